/* The pages and the API, over HTTP. */
#include "base/clock.h"
#include "web/client.h"

static tacho_bytes small_card(void)
{
    return invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
}

Test(pages, an_empty_archive_shows_how_to_begin)
{
    office served = open_office("2026-10-30");
    assert_contains(page_at(served, "/"), "The archive is empty");
    assert_contains(page_at(served, "/drivers"), "none yet");
    assert_contains(page_at(served, "/files"), "none yet");
    assert_contains(page_at(served, "/today/due"), "Nothing is due");
    cr_assert_str_eq(page_at(served, "/api/vehicles"), "[]\n");
    cr_assert_eq(ask(served, "GET", "/inspection.zip", NO_BYTES).status, 422);
    close_office(served);
}

Test(pages, an_upload_is_added_once_and_comes_back_unchanged)
{
    office served = open_office("2026-10-30");
    tacho_bytes card = small_card();
    json_t *report = upload(served, card);
    cr_assert_str_eq(string_in(report, "outcome"), "added");
    cr_assert_str_eq(string_in(upload(served, card), "outcome"), "duplicate");
    cr_assert_str_eq(string_in(upload(served, bytes_of_text("a letter")), "outcome"), "skipped");
    cr_assert_str_eq(string_in(upload(served, NO_BYTES), "outcome"), "skipped");
    const char *original = formatted("/files/%s/original", string_in(report, "sha256"));
    cr_assert(bytes_equal(ask(served, "GET", original, NO_BYTES).body, card));

    http_answer zip = ask(served, "GET", "/inspection.zip?names=france", NO_BYTES);
    const char **files = unpacked(zip.body);
    assert_contains(files[0], ".C1B");
    cr_assert(bytes_equal(contents_of(files[0]), card));
    cr_assert_str_eq(string_in(upload(served, zip.body), "outcome"), "duplicate");
    close_office(served);
}

Test(pages, a_changed_file_is_on_the_first_page_and_its_block_is_named)
{
    office served = open_office("2026-10-30");
    tacho_bytes card = small_card();
    size_t offset =
        file_card_block(parsed(card, 0), EF_IDENTIFICATION, TACHO_GENERATION_1)->about.offset + 80;
    const char *hash = string_in(upload(served, spliced(card, offset, 1, hex("23"))), "sha256");
    assert_contains(page_at(served, "/"), hash);
    const char *page = page_at(served, formatted("/files/%s", hash));
    cr_assert_eq(occurrences(page, ">invalid</span></td>"), 1);
    assert_contains(page, "has been changed");
    json_t *file = json_at(served, formatted("/api/files/%s", hash));
    cr_assert_str_eq(string_in(json_object_get(file, "verification"), "verdict"), "invalid");
    close_office(served);
}

Test(pages, a_root_that_was_added_is_not_called_european)
{
    office served = open_office("2026-10-30");
    json_t *report = upload(served, invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2));
    const char *page = page_at(served, formatted("/files/%s", string_in(report, "sha256")));
    cr_assert_null(strstr(page, "European root"));
    cr_assert_eq(occurrences(page, "<li>other root"), 2);
    assert_contains(page, "a root that was added here");
    close_office(served);
}

/* Regulation 581/2010: a card downloaded on 30 October is due on 27 November. */
Test(pages, an_overdue_card_is_shown_until_its_driver_has_left)
{
    office served = open_office("2026-11-30");
    const char *subject = string_in(upload(served, small_card()), "subject");
    assert_contains(page_at(served, "/"), "3 days overdue");
    assert_contains(page_at(served, "/drivers"), "3 days overdue");
    cr_assert_str_eq(string_in(json_array_get(json_at(served, "/api/due"), 0), "due"),
                     "2026-11-27");
    const char *gone = formatted("/api/gone?driver=%s&day=2026-11-02", subject);
    cr_assert_eq(ask(served, "POST", gone, NO_BYTES).status, 200);
    assert_contains(page_at(served, "/"), "Nothing is due");
    assert_contains(page_at(served, "/drivers"), "left 2026-11-02");
    cr_assert_eq(ask(served, "POST", formatted("/api/back?driver=%s", subject), NO_BYTES).status,
                 200);
    assert_contains(page_at(served, "/"), "3 days overdue");
    close_office(served);
}

Test(pages, days_between_two_downloads_show_as_missing)
{
    office served = open_office("2026-10-30");
    story told = small_story(TACHO_GENERATION_2_2);
    json_t *later = upload(served, invented(&told, TACHO_VEHICLE_UNIT));
    told.now -= 10 * DAY;
    json_t *earlier = upload(served, invented(&told, TACHO_VEHICLE_UNIT));
    size_t between =
        (size_t)((at(string_in(later, "firstDay")) - at(string_in(earlier, "lastDay"))) / DAY) - 1;
    const char *page = page_at(served, formatted("/vehicles/%s", string_in(later, "subject")));
    /* One is in the legend. */
    cr_assert_geq(occurrences(page, "<rect class=missing") - 1, between);
    cr_assert_leq(occurrences(page, "<rect class=missing") - 1, between + 1);
    assert_contains(page_at(served, "/"), "no download covers");
    assert_contains(page_at(served, "/api/gaps"), "missing-days");
    close_office(served);
}

Test(pages, markup_in_a_name_or_a_search_stays_text)
{
    office served = open_office("2026-11-30");
    json_t *report = upload(served, card_named_in_markup());
    cr_assert_str_eq(string_in(report, "verdict"), "authentic");
    const char *const targets[] = {"/",
                                   "/drivers",
                                   "/files",
                                   "/inspection",
                                   "/report",
                                   "/vehicles?q=%22%3E%3Cimg+src=x",
                                   formatted("/drivers/%s", string_in(report, "subject")),
                                   formatted("/files/%s", string_in(report, "sha256"))};
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        const char *page = page_at(served, targets[i]);
        assert_contains(page, "&#60;img src=x");
        cr_assert_null(strstr(page, "<img"), "%s", targets[i]);
    }
    close_office(served);
}

Test(pages, lists_are_searched_and_paged)
{
    office served = open_office("2026-10-30");
    const char *number = NULL;
    for (uint32_t i = 1; i <= 53; i++) {
        story told = small_story(TACHO_GENERATION_1);
        told.number = i;
        number = string_in(upload(served, invented(&told, TACHO_DRIVER_CARD)), "cardNumber");
    }
    cr_assert_eq(occurrences(page_at(served, "/drivers"), "href=\"/drivers/"), 50);
    cr_assert_eq(occurrences(page_at(served, "/drivers?page=2"), "href=\"/drivers/"), 3);
    assert_contains(page_at(served, "/files?page=999"), "51 to 53 of 53");
    cr_assert_eq(occurrences(page_at(served, formatted("/drivers?q=%s", number)), "<tr><td>"), 1);
    cr_assert_eq(occurrences(page_at(served, formatted("/files?q=%s", number)), "<tr><td"), 1);
    cr_assert_eq(json_array_size(json_at(served, "/api/drivers")), 53);
    close_office(served);
}

Test(pages, an_export_is_that_of_the_command)
{
    office served = open_office("2026-10-30");
    upload(served, small_card());
    cr_assert_str_eq(page_at(served, "/export?table=activities&from=2026-10-26"),
                     expect_status(0, run_tacho("export", "--archive", scratch("archive"),
                                                "--table", "activities", "--from", "2026-10-26"))
                         .out);
    assert_contains(ask(served, "GET", "/export?format=xlsx", NO_BYTES).head, "\"tacho.xlsx\"");
    close_office(served);
}

Test(pages, a_bad_request_is_explained)
{
    static const struct {
        const char *target;
        int status;
        const char *words;
    } cases[] = {{"/api/files?from=yesterday", 400, "must be a day"},
                 {"/report?from=2026-10-02&to=2026-10-01", 400, "ends before"},
                 {"/inspection.zip?driver=nobody", 404, "no such driver"},
                 {"/inspection.zip?names=mars", 400, "cannot be"},
                 {"/export?table=x", 400, "must be one of"},
                 {"/export?table=days&format=gpx", 400, "no positions"},
                 {"/today/x", 404, "no such page"}};
    office served = open_office("2026-10-30");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        http_answer answer = ask(served, "GET", cases[i].target, NO_BYTES);
        cr_assert_eq(answer.status, cases[i].status, "%s", cases[i].target);
        assert_contains(answer.text, cases[i].words);
    }
    close_office(served);
}

static json_t *await_download(office served)
{
    for (;; clock_sleep(MILLISECONDS(50))) {
        json_t *download = json_at(served, "/api/download");
        if (!text_equal(string_in(download, "state"), "running")) {
            return download;
        }
    }
}

Test(pages, a_download_leaves_the_pages_free_and_can_be_cancelled)
{
    office served = open_office("2026-10-30");
    cr_assert_eq(ask(served, "POST", "/api/download/unit", NO_BYTES).status, 202);
    json_t *without_cable = await_download(served);
    cr_assert_str_eq(string_in(without_cable, "state"), "failed");
    assert_contains(string_in(without_cable, "message"), scratch("unit"));

    /* At this rate it would take minutes. */
    process unit = start_unit("--faults", "baud=9600");
    cr_assert_eq(ask(served, "POST", "/api/download/unit", NO_BYTES).status, 202);
    cr_assert_eq(ask(served, "POST", "/api/download/unit", NO_BYTES).status, 409);
    cr_assert_str_eq(string_in(upload(served, small_card()), "outcome"), "added");
    assert_contains(page_at(served, "/"), "<h1>Today");
    cr_assert_str_eq(string_in(json_at(served, "/api/download"), "state"), "running");
    cr_assert_eq(ask(served, "POST", "/api/download/cancel", NO_BYTES).status, 200);
    cr_assert_str_eq(string_in(await_download(served), "state"), "cancelled");
    close_office(served);
    stop_process(unit, SIGTERM);
}
