/* The first run, the choice of language and zone, the settings and upkeep. */
#include <unistd.h>

#include "base/clock.h"
#include "support/archives.h"
#include "web/desk.h"

static json_t *add_a_card(office served)
{
    return upload(served, invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
}

static const char *language_with(office served, const char *headers)
{
    http_answer answer =
        ask_as(served, formatted("Authorization: Bearer %s\r\n%s\r\n", served.token, headers),
               "GET /add", NO_BYTES);
    return text_after(answer.text, "<html lang=", ">");
}

Test(settings, the_first_run_is_offered_and_stores_all_or_nothing)
{
    office served = open_office("2026-10-30");
    add_a_card(served);
    assert_contains(page_at(served, "/"), "<h1>Today");
    assert_contains(page_at(served, "/"), "/first-run");
    const char *released = page_at(served, "/api/audit");
    http_answer refused =
        post_form(served, "/first-run", "company=Invented&language=pl&zone=Mars&preset=PL");
    cr_assert_eq(refused.status, 400);
    assert_contains(refused.text, "no time zone &#39;Mars&#39;");
    assert_contains(refused.text, "name=company value=\"Invented\"");
    assert_contains(page_at(served, "/settings"), "name=keep-months value=\"12\"");

    const char *today = submit(served, "/first-run", FIRST_RUN "&preset=PL");
    assert_contains(today, "Invented Haulage");
    assert_contains(today, "times in Europe/Warsaw");
    cr_assert_null(strstr(today, "/first-run"));
    assert_contains(page_at(served, "/settings"), "name=keep-months value=\"120\"");
    assert_contains(page_at(served, "/first-run"), "value=\"\" checked>As they are now");
    cr_assert_str_eq(page_at(served, "/api/audit"), released);
    cr_assert_str_eq(page_at(served, "/export?table=activities"),
                     run_tacho("export", "--table", "activities", IN_OFFICE).out);

    cr_assert_eq(post_form(served, "/settings", FIRST_RUN "&keep-months=11").status, 400);
    submit(served, "/settings", FIRST_RUN "&card-days=21");
    cr_assert_str_eq(
        string_in(row_with(json_at(served, "/api/due"), "type", "card-download"), "due"),
        "2026-11-20");
    close_office(served);
}

Test(settings, the_language_is_the_cookies_the_companys_or_the_browsers)
{
    office served = open_office("2026-10-30");
    cr_expect_str_eq(language_with(served, "Accept-Language: cs, en;q=0.5, pl-PL;q=0.85"), "pl");
    cr_expect_str_eq(language_with(served, "Accept-Language: de;q=0, *"), "en");
    submit(served, "/first-run", "company=Invented&language=es&zone=Europe/Madrid");
    cr_expect_str_eq(language_with(served, "Accept-Language: pl"), "es");
    http_answer chosen = post_form(served, "/language", "shown-language=uk&back=/drivers");
    assert_contains(chosen.head, "Location: /drivers\r");
    cr_expect_str_eq(language_with(served, formatted("Cookie: %s",
                                                     text_after(chosen.head, "Set-Cookie: ", ";"))),
                     "uk");
    assert_contains(
        post_form(served, "/language", "shown-language=uk&back=//elsewhere.invalid").head,
        "Location: /\r");
    assert_contains(ask(served, "POST", "/api/gone", NO_BYTES).text, "name either a driver");
    close_office(served);
}

Test(settings, one_driver_has_rules_of_its_own_until_they_are_taken_away)
{
    office served = open_office("2026-10-30");
    const char *driver = string_in(add_a_card(served), "subject");
    submit(served, "/settings/rules", "night=2");
    assert_contains(
        submit(served, "/settings/rules", formatted("driver=%s&night=1&tolerance=5", driver)),
        "Night is 01:00");
    assert_contains(page_at(served, "/settings/rules"), formatted("rules?driver=%s", driver));
    cr_assert_eq(post_form(served, "/settings/rules", "night=3&tolerance=30").status, 400);
    assert_contains(
        submit(served, "/settings/rules", formatted("driver=%s&night=&tolerance=", driver)),
        "Night is 02:00");
    close_office(served);
}

static const char *upkeep_after(office served, const char *job, const char *fields)
{
    submit(served, formatted("/upkeep/%s", job), fields);
    while (text_equal(string_in(json_at(served, "/api/upkeep"), "state"), "running")) {
        clock_sleep(MILLISECONDS(10));
    }
    return page_at(served, "/upkeep");
}

static office office_in(int days)
{
    return open_office(formatted("%s", format_day(clock_utc() + days * DAY).text));
}

Test(upkeep, today_warns_until_there_is_a_backup_and_again_when_it_is_old)
{
    office served = office_in(1);
    add_a_card(served);
    assert_contains(page_at(served, "/"), "No backup of this archive");
    cr_assert_eq(post_form(served, "/upkeep/backup", "").status, 409);
    submit(served, "/settings", formatted(FIRST_RUN "&backup-folder=%s", scratch("copy")));
    assert_contains(upkeep_after(served, "backup", ""), "Files: 1. Problems: 0.");
    expect_status(0, run_tacho("archive", "restore", "copy", "--archive", "restored", "--trust",
                               test_roots()));
    cr_assert_eq(count_files(scratch("restored/drivers")), 1);
    cr_assert_null(strstr(page_at(served, "/"), "backup"));
    close_office(served);
    served = office_in(10);
    assert_contains(page_at(served, "/"), " days old.");
    close_office(served);
}

Test(upkeep, a_check_that_waits_holds_up_no_page_or_entry_and_names_what_is_lost)
{
    office served = open_office("2026-10-30");
    json_t *card = add_a_card(served);
    cr_assert_eq(unlink(scratch(formatted("archive/%s", string_in(card, "path")))), 0);
    int lock = -1;
    assert_ok(file_lock(scratch("archive/lock"), &lock, &error));
    assert_contains(submit(served, "/upkeep/check", ""), "<progress max=");
    cr_assert_eq(post_form(served, "/upkeep/reindex", "").status, 409);
    submit(served, "/roster", formatted("subject=%s&new-depot=North", string_in(card, "subject")));
    submit(served, "/upkeep/stop", "");
    file_unlock(lock);
    while (!text_equal(string_in(json_at(served, "/api/upkeep"), "state"), "stopped")) {
        clock_sleep(MILLISECONDS(10));
    }
    assert_contains(upkeep_after(served, "check", ""),
                    formatted("%s: it is missing", string_in(card, "path")));
    close_office(served);
}

Test(upkeep, a_lost_index_is_rebuilt_from_the_page)
{
    office served = open_office("2026-10-30");
    add_a_card(served);
    cr_assert_eq(unlink(scratch("archive/index.sqlite")), 0);
    assert_contains(page_at(served, "/upkeep"), "has no index");
    assert_contains(upkeep_after(served, "reindex", ""), "The index is rebuilt");
    cr_assert_eq(json_array_size(json_at(served, "/api/files")), 1);
    close_office(served);
}

Test(upkeep, a_prune_deletes_only_what_was_shown)
{
    office served = open_office("2026-10-30");
    upload(served, contents_of(invent_download(TACHO_DRIVER_CARD, 1, "2020-03-02 19:00", 3)));
    const char *shown = formatted(
        "shown=%s", text_after(page_at(served, "/upkeep/prune"), "name=shown value=", " "));
    upload(served, contents_of(invent_download(TACHO_DRIVER_CARD, 2, "2020-03-02 19:00", 3)));
    cr_assert_eq(post_form(served, "/upkeep/prune", shown).status, 409);
    cr_assert_eq(json_array_size(json_at(served, "/api/files")), 2);
    shown = formatted("shown=%s",
                      text_after(page_at(served, "/upkeep/prune"), "name=shown value=", " "));
    assert_contains(upkeep_after(served, "prune", shown), "Files: 2. Problems: 0.");
    cr_assert_eq(json_array_size(json_at(served, "/api/files")), 0);
    close_office(served);
}
