/* The week's work: Today's order, retiring, states, letters, entries and the roster. */
#include <stdlib.h>

#include "archive/archive.h"
#include "base/text.h"
#include "support/archives.h"
#include "web/desk.h"

#define ALL "from=2025-01-01"
#define INFRINGEMENTS "/today/infringements?" ALL
#define MARKUP "%3Cimg+src%3Dx%3E%0D%0A%3D1%2B1"
#define MARKUP_AS_TEXT "&#60;img src=x&#62; =1+1"

static const char *add_card(office served, uint32_t number, const char *day)
{
    tacho_bytes card =
        contents_of(invent_download(TACHO_DRIVER_CARD, number, formatted("%s 19:00", day), 3));
    return string_in(upload(served, card), "subject");
}

static size_t rows_at(office served, const char *target)
{
    const char *page = page_at(served, target);
    return strstr(page, "class=pager") == NULL
               ? occurrences(page, "name=finding")
               : strtoul(text_after(page, " 50 of ", "<"), NULL, 10);
}

/* The fields of a form in which the first so many rows are ticked. */
static const char *ticking(const char *page, size_t most)
{
    const char *fields = "";
    for (; most > 0 && (page = strstr(page + 1, "name=finding")) != NULL; most--) {
        fields = formatted("%s&finding=%s", fields, text_after(page, "value=\"", "\""));
    }
    return fields;
}

Test(week, today_puts_first_what_can_be_done_and_offers_the_long_gone_for_retiring)
{
    office served = open_office("2026-10-30");
    const char *gone = add_card(served, 1, "2024-03-01");
    const char *late = add_card(served, 2, "2026-08-14");
    const char *just_late = add_card(served, 3, "2026-09-30");
    const char *in_time = add_card(served, 4, "2026-10-05");
    /* The card was last downloaded as long ago, but a unit has seen it this week. */
    const char *still_here = add_card(served, 5, "2024-03-01");
    upload(served, contents_of(invent_download(TACHO_VEHICLE_UNIT, 5, "2026-10-29 19:00", 3)));
    const char *today = page_at(served, "/");
    const char *const order[] = {in_time, just_late, late, still_here};
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        today = strstr(today, order[i]);
        cr_assert_not_null(today, "%zu", i);
    }
    cr_assert_null(strstr(page_at(served, "/"), gone));
    assert_contains(page_at(served, "/today/due"), gone);
    cr_assert_eq(occurrences(page_at(served, "/retire"), "name=subject"), 1);

    cr_assert_eq(
        post_form(served, "/retire", formatted("subject=%s&subject=%s", gone, still_here)).status,
        400);
    assert_contains(page_at(served, "/retire"), gone);
    assert_contains(submit(served, "/retire", formatted("subject=%s", gone)),
                    "1 driver or vehicle was retired");
    cr_assert_null(strstr(page_at(served, "/api/due"), gone));
    add_card(served, 1, "2026-10-29");
    assert_contains(page_at(served, "/api/due"), gone);
    close_office(served);
}

/* Adds the files of an invented fleet that were downloaded before that day, as YYYYMMDD. */
static void add_fleet_until(office served, const char *day)
{
    if (!file_examine(scratch("fleet")).exists) {
        expect_status(0, run_tacho("sim", "fleet", "-o", "fleet", "--vehicles", "3", "--months",
                                   "3", "--plant", "3", "--today", "2026-10-30"));
    }
    for (const char **path = files_in(scratch("fleet")); *path != NULL; path++) {
        if (strcmp(path_name(*path) + strlen("C_"), day) < 0) {
            upload(served, contents_of(*path));
        }
    }
}

Test(week, states_outlast_later_downloads_another_zone_and_a_reindex)
{
    office served = open_office("2026-10-30");
    add_fleet_until(served, "20260905");
    const char *shown = page_at(served, "/today/infringements?from=2026-03-01");
    size_t marked = occurrences(shown, "name=finding");
    cr_assert_gt(marked, 3);
    assert_contains(
        submit(served, "/marks",
               formatted("new-state=explained&author=Ola&note=%s%s", MARKUP, ticking(shown, 50))),
        "findings were marked");
    size_t open_before = rows_at(served, INFRINGEMENTS "&state=open");

    add_fleet_until(served, "2027");
    submit(served, "/first-run", FIRST_RUN);
    expect_status(0, run_tacho("archive", "reindex", IN_OFFICE));
    cr_expect_eq(rows_at(served, INFRINGEMENTS "&state=explained"), marked);
    cr_expect_gt(rows_at(served, INFRINGEMENTS "&state=open"), open_before);
    const char *list = page_at(served, INFRINGEMENTS "&state=explained");
    const char *own =
        page_at(served, formatted("/finding?%s", text_after(list, "/finding?", "\"")));
    assert_contains(own, "Ola, ");
    assert_contains(own, MARKUP_AS_TEXT);
    cr_expect(strstr(list, "<img") == NULL && strstr(own, "<img") == NULL);

    json_t *command = json_lines(
        run_tacho("hours", "--json", "--tz", "Europe/Warsaw", "--from", "2025-01-01", IN_OFFICE)
            .out);
    assert_contains(list, "tacho hours --archive DIR --tz Europe/Warsaw");
    cr_expect_eq(rows_at(served, INFRINGEMENTS), json_array_size(command));
    cr_expect_eq(rows_at(served, INFRINGEMENTS "&topic=break"),
                 count_rows(command, "rule", "break"));
    cr_expect_eq(rows_at(served, INFRINGEMENTS "&seriousness=serious"),
                 json_array_size(command) - count_rows(command, "severity", "minor"));
    close_office(served);
}

Test(week, a_signed_finding_that_has_become_more_serious_is_work_again)
{
    office served = open_office("2026-10-30");
    add_fleet_until(served, "2027");
    const char *serious = INFRINGEMENTS "&seriousness=serious&state=open";
    const char *one = ticking(page_at(served, serious), 1);
    size_t open = rows_at(served, serious);
    submit(served, "/marks", formatted("new-state=signed%s", one));
    cr_assert_eq(rows_at(served, serious), open - 1);
    /* As if it had been minor when it was signed. */
    database stored;
    assert_ok(database_open(&stored, scratch("archive/" ENTRIES_FILE), false, &error));
    database_script(&stored, "UPDATE marks SET severity = 0");
    database_close(&stored);
    cr_assert_eq(rows_at(served, serious), open);
    assert_contains(page_at(served, INFRINGEMENTS "&state=signed"), "worse since then");
    close_office(served);
}

Test(week, a_warning_is_marked_and_opened_again_and_a_stale_form_changes_nothing)
{
    office served = open_office("2026-10-30");
    add_fleet_until(served, "2027");
    size_t open = rows_at(served, "/today/audit?state=open");
    const char *first = ticking(page_at(served, "/today/audit"), 1);
    cr_assert_eq(
        post_form(served, "/marks", formatted("new-state=explained%s%s9", first, first)).status,
        409);
    cr_assert_eq(post_form(served, "/marks", "new-state=explained").status, 400);
    cr_assert_eq(rows_at(served, "/today/audit?state=open"), open);
    submit(served, "/marks", formatted("new-state=explained%s", first));
    cr_assert_eq(rows_at(served, "/today/audit?state=open"), open - 1);
    assert_contains(page_at(served, "/"), formatted("<b>%zu</b> Records in doubt", open - 1));
    submit(served, "/marks", formatted("new-state=open%s", first));
    cr_assert_eq(rows_at(served, "/today/audit?state=open"), open);
    close_office(served);
}

Test(week, a_depots_letters_go_out_in_one_batch_in_each_drivers_language)
{
    office served = open_office("2026-10-30");
    add_fleet_until(served, "2027");
    submit(served, "/first-run", "company=" MARKUP "&language=en&zone=Europe/Warsaw");
    submit(served, "/roster",
           "subject=D-SIM10000000010&new-depot=%C5%81%C3%B3d%C5%BA&new-language=uk");
    const char *roster = submit(served, "/roster", "subject=D-SIM10000000020&new-depot=+lodz");
    cr_assert_eq(occurrences(roster, "<td class=typed>Łódź</td>"), 2);
    size_t elsewhere = rows_at(served, INFRINGEMENTS "&depot=+&state=open");

    const char *letters = submit(served, "/letters?all=open&depot=%C5%81%C3%B3d%C5%BA&" ALL, "");
    cr_assert_eq(occurrences(letters, "class=letter"), 2);
    assert_contains(letters, "lang=uk");
    assert_contains(letters, MARKUP_AS_TEXT);
    size_t issued = rows_at(served, INFRINGEMENTS "&state=letter-issued");
    cr_assert_eq(occurrences(letters, "<li>"), issued);
    cr_assert_eq(rows_at(served, INFRINGEMENTS "&depot=+&state=open"), elsewhere);

    const char *one = ticking(page_at(served, INFRINGEMENTS "&state=letter-issued"), 1);
    submit(served, "/marks", formatted("new-state=signed%s", one));
    cr_assert_eq(rows_at(served, INFRINGEMENTS "&state=signed"), 1);
    cr_assert_eq(post_form(served, "/letters", one).status, 422);
    cr_assert_str_eq(page_at(served, "/letters/1"), letters);
    cr_assert_eq(ask(served, "GET", "/letters/2", NO_BYTES).status, 404);
    close_office(served);
}

static void lose_latest_card(office served, const char *driver)
{
    json_t *files = json_of(page_at(served, formatted("/api/files?driver=%s", driver)));
    const char *path = string_in(json_array_get(files, json_array_size(files) - 1), "path");
    assert_ok(file_remove(scratch(formatted("archive/%s", path)), &error));
}

Test(week, a_lost_original_costs_only_its_own_drivers_letter)
{
    office served = open_office("2026-10-30");
    add_fleet_until(served, "2027");
    submit(served, "/roster", "subject=D-SIM10000000010&subject=D-SIM10000000020&new-depot=North");
    const char *letters = submit(served, "/letters?all=open&depot=North&" ALL, "");
    cr_assert_eq(occurrences(letters, "class=letter"), 2);
    lose_latest_card(served, "D-SIM10000000030");
    cr_assert(text_equal(page_at(served, "/letters/1"), letters));
    lose_latest_card(served, "D-SIM10000000010");
    const char *rest = page_at(served, "/letters/1");
    cr_expect_eq(occurrences(rest, "class=letter"), 1);
    cr_expect_eq(occurrences(rest, "No letter can be made for "), 1);
    close_office(served);
}

Test(week, a_letter_heeds_the_entries_whatever_its_address_says)
{
    office served = open_office("2026-10-30");
    add_fleet_until(served, "2027");
    cr_expect_null(strstr(page_at(served, INFRINGEMENTS "&as-recorded=1"), "id=all-letters"));
    const char *letters = submit(served, "/letters?all=open&driver=D-SIM10000000010&" ALL, "");
    const char *list = page_at(served, INFRINGEMENTS "&state=letter-issued&topic=break");
    const char *form =
        page_at(served, formatted("/finding?%s", text_after(list, "/finding?", "\"")));
    submit(served, "/entries",
           formatted("driver=D-SIM10000000010&kind=article-12&reason=Snow&start-day=%s",
                     text_after(form, "name=start-day value=\"", "\"")));
    size_t left = occurrences(page_at(served, "/letters/1"), "<li>");
    cr_assert_lt(left, occurrences(letters, "<li>"));
    cr_expect_eq(occurrences(page_at(served, "/letters/1?as-recorded=1"), "<li>"), left);
    close_office(served);
}

static const char *in_polish(office served, const char *target)
{
    const char *headers =
        formatted("Cookie: tacho-%u=%s; tacho-language=pl\r\n", served.port, served.token);
    return ask_as(served, headers, formatted("GET %s", target), NO_BYTES).text;
}

Test(week, a_clerk_reads_refusals_makers_codes_and_a_batchs_frame_in_her_language)
{
    office served = open_office("2026-10-30");
    add_fleet_until(served, "2027");
    submit(served, "/first-run", "company=Invented&language=de&zone=Europe/Berlin");
    const char *const refused[][2] = {
        {"/report?driver=Nobody", "pisownię"},
        {"/report?from=2026-10-02&to=2026-10-01", "okres kończy się"},
        {"/report?from=yesterday", "musi być datą"},
        {"/export?format=doc", "nie może mieć wartości"},
        {"/report?vehicle=TESTVEH1CLE000001", "przez producenta (83)"}};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        cr_expect_not_null(strstr(in_polish(served, refused[i][0]), refused[i][1]), "%zu", i);
    }
    submit(served, "/letters?all=open&" ALL, "");
    cr_expect_not_null(strstr(in_polish(served, "/letters/1"), "<html lang=pl>"));
    close_office(served);
}

static json_t *entries(void)
{
    return json_lines(expect_status(0, run_tacho("explain", "list", "--json", IN_OFFICE)).out);
}

Test(week, a_gap_leads_to_its_entry_which_is_in_the_companys_time_and_can_be_undone)
{
    office served = open_office("2026-10-30");
    story told = small_story(TACHO_GENERATION_1);
    told.begins = told.now - 4 * DAY;
    const char *driver = string_in(upload(served, invented(&told, TACHO_DRIVER_CARD)), "subject");
    told.begins -= 3 * WEEK;
    told.now -= 3 * WEEK;
    upload(served, invented(&told, TACHO_DRIVER_CARD));
    assert_contains(page_at(served, "/today/gaps"), formatted("/entries?driver=%s", driver));
    submit(served, "/first-run", FIRST_RUN);
    const char *own_page = formatted("/drivers/%s", driver);
    assert_contains(page_at(served, own_page), "aria-label=\"Explain 2026-10-14\"");
    const char *form = page_at(served, formatted("/entries?driver=%s&since=%lld&until=%lld", driver,
                                                 (long long)at("2026-10-11 22:00"),
                                                 (long long)at("2026-10-16 22:00")));
    assert_contains(form, "name=start-day value=\"2026-10-12\"");
    assert_contains(form, "name=end-day value=\"2026-10-16\"");
    cr_assert_null(strstr(page_at(served, "/entries"), "1970"));

    const char *fields = formatted(
        "driver=%s&kind=leave&reason=%s&start-day=2026-10-12&end-day=2026-10-", driver, MARKUP);
    http_answer refused = post_form(served, "/entries", formatted("%s02", fields));
    cr_assert_eq(refused.status, 400);
    assert_contains(refused.text, "name=end-day value=\"2026-10-02\"");
    assert_contains(submit(served, "/entries", formatted("%s16", fields)), MARKUP_AS_TEXT);
    assert_contains(submit(served, "/entries", formatted("%s17&end-time=00:00", fields)),
                    "entered before");
    const json_t *entry = json_array_get(entries(), 0);
    cr_assert_str_eq(string_in(entry, "start"), "2026-10-11T22:00:00Z");
    cr_assert_str_eq(string_in(entry, "end"), "2026-10-16T22:00:00Z");
    cr_assert_eq(occurrences(page_at(served, own_page), "<td class=\"day-entered"), 5);
    assert_contains(submit(served, "/entries/undo", "entry=1"), "Undone by office");
    cr_assert_eq(json_array_size(entries()), 0);
    close_office(served);
}

Test(week, an_entry_until_midnight_needs_no_last_day)
{
    office served = open_office("2026-10-30");
    submit(served, "/entries",
           formatted("driver=%s&kind=other-work&reason=Yard&start-day=2026-10-12&start-time=20:00"
                     "&end-day=&end-time=00:00",
                     add_card(served, 1, "2026-10-29")));
    cr_assert_str_eq(string_in(json_array_get(entries(), 0), "end"), "2026-10-13T00:00:00Z");
    close_office(served);
}

Test(week, a_spreadsheet_is_entered_whole_or_not_at_all)
{
    office served = open_office("2026-10-30");
    const char *sheet =
        formatted("driver;kind;start;end;reason\r\n%s;sickness;03.10.2026;04.10.2026;za\xB3\xB9"
                  "cznik\r\n",
                  add_card(served, 1, "2026-10-29"));
    const char *target = "/api/entries?name=away.csv&encoding=windows-1250&dates=day-first";
    http_answer refused = ask(served, "POST", target,
                              bytes_of_text(formatted("%sNobody;leave;05.10.2026;;x\r\n", sheet)));
    cr_assert_eq(refused.status, 422);
    assert_contains(refused.text, "away.csv, line 3");
    cr_assert_eq(json_array_size(entries()), 0);
    cr_assert_eq(
        number_in(json_of(ask(served, "POST", target, bytes_of_text(sheet)).text), "entered"), 1);
    cr_assert_str_eq(string_in(json_array_get(entries(), 0), "reason"), "załącznik");
    cr_assert_eq(
        number_in(json_of(ask(served, "POST", target, bytes_of_text(sheet)).text), "known"), 1);
    close_office(served);
}
