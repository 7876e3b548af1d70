/* What is due, what is missing, and what a download then asks for. */
#include "support/archives.h"

static const char *status_on(const char *day, const char *type)
{
    json_t *rows = json_lines(run_archive("due", "--all", "--json", "--today", day).out);
    return string_in(row_with(rows, "type", type), "status");
}

Test(due, a_card_has_28_days_and_a_unit_90)
{
    invent_downloads(2);
    expect_status(0, run_archive("add", "in"));
    cr_assert_str_empty(expect_status(0, run_archive("due", "--today", "2026-11-01")).out);
    cr_assert_str_eq(status_on("2026-11-27", "card-download"), "due");
    cr_assert_str_eq(status_on("2026-11-28", "card-download"), "overdue");
    cr_assert_str_eq(status_on("2026-11-28", "unit-download"), "ok");
    cr_assert_str_eq(status_on("2027-01-28", "unit-download"), "due");
    cr_assert_str_eq(status_on("2027-01-29", "unit-download"), "overdue");
    cr_assert_str_eq(status_on("2031-01-01", "card-expiry"), "overdue");
    cr_assert_str_eq(status_on("2031-01-01", "calibration"), "overdue");
    expect_status(1, run_archive("due", "--today", "2026-11-01", "--card-days", "1"));
}

Test(due, a_card_seen_in_a_vehicle_is_due_until_its_driver_has_left)
{
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-30 19:00", 3);
    expect_status(0, run_archive("add", "in"));
    const json_t *duty =
        row_with(archive_rows(1, "due", "--today", "2026-11-01"), "type", "never-downloaded");
    expect_status(0, run_archive("retire", "--driver", string_in(duty, "subject")));
    expect_status(0, run_archive("due", "--today", "2026-11-01"));
    expect_status(0, run_archive("retire", "--driver", string_in(duty, "subject"), "--undo"));
    expect_status(1, run_archive("due", "--today", "2026-11-01"));
}

Test(due, a_download_that_broke_off_after_its_days_is_noted_and_postpones_nothing)
{
    const char *whole = invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-30 19:00", 3);
    const tacho_file *file = parsed(contents_of(whole), 0);
    write_scratch(
        "cut.ddd.partial",
        bytes_slice(file->bytes, 0, file_best_block(file, TRANSFER_EVENTS)->about.offset));
    assert_contains(run_tacho("verify", "--trust", test_roots(), "cut.ddd.partial").out,
                    "broke off");
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-06-30 19:00", 3);
    cr_assert_eq(remove(whole), 0);
    expect_status(0, run_archive("add", "in", "cut.ddd.partial"));
    cr_assert_str_eq(status_on("2026-11-01", "unit-download"), "overdue");
}

Test(gaps, days_between_downloads_are_missing_and_a_forged_overview_covers_none)
{
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-09 19:00", 5);
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-30 19:00", 5);
    expect_status(0, run_archive("add", "in"));
    const char *between = invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-27 19:00", 25);
    tacho_bytes whole = contents_of(between);
    size_t plate =
        (size_t)((const uint8_t *)memmem(whole.data, whole.size, "SIM 101", 7) - whole.data);
    write_scratch("altered.ddd", spliced(whole, plate, 1, BYTES('T')));
    expect_status(0, run_archive("add", "altered.ddd"));
    /* The 9th was still running when it was taken. */
    const json_t *gap = row_with(archive_rows(1, "gaps"), "type", "missing-days");
    cr_assert_str_eq(string_in(gap, "from"), "2026-10-09");
    cr_assert_str_eq(string_in(gap, "to"), "2026-10-25");
    expect_status(0, run_archive("add", between));
    expect_status(0, run_archive("gaps"));
}

Test(gaps, a_move_in_the_yard_is_driving_without_a_card)
{
    story told = story_usual(1, TACHO_GENERATION_1, TEST_NOW);
    told.unit_days = 360;
    told.speed_minutes = 1;
    told.lapses = 200;
    write_scratch("in/unit.ddd", invented(&told, TACHO_VEHICLE_UNIT));
    expect_status(0, run_archive("add", "in"));
    json_t *gaps = archive_rows(1, "gaps");
    size_t moves = 0;
    for (story_day day = story_day_from(&told, day_of(TEST_NOW) - 359 * DAY); day.date < TEST_NOW;
         day = story_next_day(&told, &day)) {
        if (day.without_card) {
            moves++;
            cr_assert_eq(number_in(row_with(gaps, "from", format_day(day.date).text), "minutes"),
                         YARD_MOVE_LENGTH);
        }
    }
    cr_assert_eq(json_array_size(gaps), moves);
}

Test(gaps, an_odometer_that_goes_back_is_a_jump)
{
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-23 19:00", 5);
    story replaced = small_story(TACHO_GENERATION_1);
    replaced.number = 1;
    replaced.begins = at("2026-10-01");
    write_scratch("in/replaced.ddd", invented(&replaced, TACHO_VEHICLE_UNIT));
    expect_status(0, run_archive("add", "in"));
    cr_assert_lt(number_in(row_with(archive_rows(1, "gaps"), "type", "odometer-jump"), "km"), 0);
    cr_assert_eq(
        count_rows(json_lines(run_archive("due", "--all", "--json").out), "type", "unit-download"),
        1);
}

/* Requests for a day: SID 36, TRTP 32, four bytes (DDP_011). */
static size_t days_asked_on(const char *day)
{
    process unit =
        start_unit("--unpaced", "--once", "--today", day, "--days", "40", "--speed", "5");
    expect_status(0, run_tacho("download", "vu", "--port", scratch("unit"), "--fast", "--capture",
                               day, IN_ARCHIVE));
    finish_process(unit);
    return occurrences(text_of(scratch(day)), "80 EE F0 06 36 32");
}

Test(download, a_week_later_it_asks_for_eight_days)
{
    cr_assert_eq(days_asked_on("2026-10-23"), 40);
    cr_assert_eq(days_asked_on("2026-10-30"), 8);
    cr_assert_eq(count_rows(archive_rows(0, "list"), "verdict", "authentic"), 2);
    cr_assert_eq(count_files(scratch("fleet/incoming")), 0);
    expect_status(0, run_archive("gaps"));
}

Test(gaps, a_period_that_is_asked_about_has_gaps_at_its_ends_too)
{
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-09 19:00", 5);
    expect_status(0, run_archive("add", "in"));
    expect_status(0, run_archive("gaps", "--from", "2026-10-05", "--to", "2026-10-08"));
    json_t *gaps = archive_rows(1, "gaps", "--from", "2026-10-01", "--to", "2026-10-31");
    cr_assert_eq(json_array_size(gaps), 2);
    cr_assert_eq(number_in(row_with(gaps, "from", "2026-10-01"), "days"), 4);
    cr_assert_eq(number_in(row_with(gaps, "from", "2026-10-09"), "days"), 23);
}

Test(due, a_driver_who_returns_is_due_again)
{
    invent_download(TACHO_DRIVER_CARD, 1, "2026-09-25 19:00", 3);
    expect_status(0, run_archive("add", "in"));
    expect_status(0, run_archive("retire", "--driver", "SIM", "--on", "2026-09-27"));
    expect_status(0, run_archive("due", "--today", "2026-12-01"));
    invent_download(TACHO_DRIVER_CARD, 1, "2026-10-30 19:00", 3);
    expect_status(0, run_archive("add", "in"));
    cr_assert_str_eq(status_on("2026-12-01", "card-download"), "overdue");
}

Test(due, a_day_from_a_wrong_clock_puts_off_nothing)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    tacho_bytes ring = file_card_block(parsed(card, 0), EF_ACTIVITY, TACHO_GENERATION_1)->contents;
    /* Two pointers, then the oldest record: two lengths and its date. */
    size_t date = 4 + bytes_number(ring, 0, 2) + 4;
    write_scratch("in/card.ddd", with_card_file(card, EF_ACTIVITY, TACHO_GENERATION_1,
                                                spliced(ring, date, 4, hex("7FE81780"))));
    const json_t *added = row_with(archive_rows(0, "add", "in"), "verdict", "authentic");
    cr_assert_str_eq(string_in(added, "lastDay"), "2026-10-30");
    cr_assert_str_eq(status_on("2026-11-28", "card-download"), "overdue");
}
