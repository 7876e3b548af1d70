/* Files whose records cannot be taken as they stand. */
#include "archive/dating.h"
#include "base/clock.h"
#include "sim/plants.h"
#include "support/archives.h"
#include "support/records.h"

#define EACH_GENERATION(generation)                                                                \
    for (tacho_generation generation = TACHO_GENERATION_1; (generation) <= TACHO_GENERATION_2_2;   \
         (generation)++)

static const json_t *vehicles_duty(const char *today)
{
    return row_with(json_lines(run_archive("due", "--all", "--json", "--today", today).out), "of",
                    "vehicle");
}

static void begin_anew(void)
{
    expect_status(0, run_program("rm", "-rf", "fleet"));
}

Test(withheld, the_days_are_no_cover_and_the_unit_stays_due)
{
    EACH_GENERATION(generation)
    {
        begin_anew();
        write_scratch("unit.ddd", unit_withholding(generation, "2026-10-27", 4));
        cr_assert_eq(count_rows(archive_rows(0, "add", "unit.ddd"), "verdict", "authentic"), 1);
        const json_t *duty = vehicles_duty("2026-11-01");
        cr_assert_str_eq(string_in(duty, "status"), "due");
        cr_assert(json_is_true(json_object_get(duty, "withheld")));
        json_t *gaps = archive_rows(1, "gaps", "--from", "2026-10-27", "--to", "2026-10-30");
        cr_assert_eq(json_array_size(gaps), 1);
        cr_assert_eq(number_in(row_with(gaps, "lock", LOCKING_COMPANY), "days"), 4);
        assert_contains(expect_status(1, run_archive("gaps")).out, "company card");
    }
}

Test(withheld, a_deadline_runs_from_the_last_day_that_was_given)
{
    write_scratch("unit.ddd", unit_withholding(TACHO_GENERATION_1, "2026-10-27", 10));
    expect_status(0, run_archive("add", "unit.ddd"));
    cr_assert_str_eq(string_in(vehicles_duty("2026-11-01"), "last"), "2026-10-27");
}

Test(withheld, days_in_between_are_one_gap_until_another_download_has_them)
{
    write_scratch("unit.ddd", unit_withholding(TACHO_GENERATION_2_2, "2026-10-20", 14));
    expect_status(0, run_archive("add", "unit.ddd"));
    cr_assert_str_eq(string_in(vehicles_duty("2026-11-01"), "last"), "2026-10-30");
    json_t *gaps = archive_rows(1, "gaps");
    cr_assert_eq(json_array_size(gaps), 1);
    cr_assert_str_eq(string_in(row_with(gaps, "from", "2026-10-20"), "to"), "2026-10-23");
    story told = small_story(TACHO_GENERATION_2_2);
    told.begins -= WEEK;
    told.unit_days = 14;
    expect_status(
        0, run_archive("add", write_scratch("whole.ddd", invented(&told, TACHO_VEHICLE_UNIT))));
    expect_status(0, run_archive("gaps"));
}

static size_t days_asked_of(const char *unit_file, const char *capture)
{
    process unit = start_unit("--unpaced", "--once", unit_file);
    run_tacho("download", "vu", "--port", scratch("unit"), "--fast", "--capture", capture,
              IN_ARCHIVE);
    finish_process(unit);
    return occurrences(text_of(scratch(capture)), "80 EE F0 06 36 32");
}

Test(withheld, our_own_download_puts_off_nothing_and_asks_for_them_again)
{
    write_scratch("unit.ddd", unit_withholding(TACHO_GENERATION_2_2, "2026-10-27", 4));
    cr_assert_eq(days_asked_of("unit.ddd", "first"), 4);
    cr_assert_str_eq(string_in(vehicles_duty("2026-11-01"), "status"), "due");
    cr_assert_eq(days_asked_of("unit.ddd", "second"), 4);
}

Test(withheld, they_are_asked_for_again_even_after_months)
{
    expect_status(0,
                  run_archive("add", write_scratch("old.ddd", unit_withholding(TACHO_GENERATION_2_2,
                                                                               "2026-10-27", 4))));
    story told = small_story(TACHO_GENERATION_2_2);
    told.now += 96 * DAY;
    told.previous_download = told.now - WEEK;
    told.unit_days = 110;
    write_scratch("unit.ddd", invented(&told, TACHO_VEHICLE_UNIT));
    cr_assert_eq(days_asked_of("unit.ddd", "capture"), 100);
}

static tacho_bytes with_signature_spoilt(tacho_bytes unit, size_t block)
{
    const tacho_block *about = tacho_file_block(parsed(unit, 0), block);
    return joined(with_last_byte_changed(bytes_slice(unit, 0, about->offset + about->size)),
                  bytes_from(unit, about->offset + about->size));
}

Test(one_transfer, the_days_that_verify_count_unless_it_is_the_overview)
{
    EACH_GENERATION(generation)
    {
        const tacho_file *unit = parsed(invented_small(TACHO_VEHICLE_UNIT, generation), 0);
        for (size_t i = generation == TACHO_GENERATION_2_2; i < unit->blocks.count; i++) {
            const file_block *block = &unit->blocks.items[i];
            begin_anew();
            write_scratch("unit.ddd", with_signature_spoilt(unit->bytes, i));
            const json_t *row = row_with(archive_rows(0, "add", "unit.ddd"), "verdict", "invalid");
            bool counts = block->transfer != TRANSFER_OVERVIEW;
            cr_assert_eq(json_is_true(json_object_get(row, "counts")), counts);
            json_t *gaps = json_lines(
                run_archive("gaps", "--json", "--from", "2026-10-28", "--to", "2026-10-29").out);
            bool is_a_day =
                block->about.day != TACHO_NO_TIME && block->about.day < day_of(TEST_NOW);
            cr_assert_eq(json_array_size(gaps) == 0 ? 0
                                                    : number_in(json_array_get(gaps, 0), "days"),
                         counts ? is_a_day : 2);
            cr_assert_str_eq(string_in(vehicles_duty("2026-11-01"), "status"),
                             counts ? "ok" : "due");
        }
    }
}

Test(one_transfer, two_that_fail_or_a_cut_file_count_for_nothing)
{
    tacho_bytes unit = invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1);
    write_scratch("in/two.ddd", with_signature_spoilt(with_last_byte_changed(unit), 4));
    write_scratch("in/cut.ddd", bytes_slice(with_signature_spoilt(unit, 4), 0, unit.size - 9));
    expect_status(0, run_archive("add", "in"));
    cr_assert_str_eq(string_in(vehicles_duty("2026-11-01"), "type"), "never-downloaded");
}

/* Without the roots, too: the index knows which transfer it is. */
Test(one_transfer, an_export_has_what_verifies_and_warns)
{
    tacho_bytes unit = invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1);
    expect_status(0, run_archive("add", write_scratch("unit.ddd", with_signature_spoilt(unit, 2))));
    outcome days = expect_status(0, run_tacho("export", "--archive", "fleet", "--table", "days"));
    assert_contains(days.out, "2026-10-28");
    cr_assert_null(strstr(days.out, "2026-10-29"));
    assert_contains(days.err, "not authentic");
}

Test(one_transfer, failing_technical_data_name_no_calibration)
{
    tacho_bytes unit = invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2);
    expect_status(0, run_archive("add", write_scratch("unit.ddd", with_last_byte_changed(unit))));
    json_t *duties = json_lines(run_archive("due", "--all", "--json").out);
    cr_assert_eq(count_rows(duties, "type", "unit-download"), 1);
    cr_assert_eq(count_rows(duties, "type", "calibration"), 0);
}

Test(card_within, both_are_filed_and_the_original_stays_whole)
{
    EACH_GENERATION(generation)
    {
        begin_anew();
        tacho_bytes card = invented_small(TACHO_DRIVER_CARD, generation);
        tacho_bytes unit = invented_small(TACHO_VEHICLE_UNIT, generation);
        tacho_bytes both = generation == TACHO_GENERATION_2_1
                               ? joined(joined(hex("76 06"), card), unit)
                               : joined(unit, joined(hex("76 06"), card));
        json_t *rows = archive_rows(0, "add", write_scratch("both.ddd", both));
        cr_assert_eq(count_rows(rows, "verdict", "authentic"), 2);
        cr_assert_str_eq(string_in(row_with(rows, "kind", "driver-card"), "datedBy"), "unit");
        cr_assert(bytes_equal(contents_of(files_in(scratch("fleet/vehicles"))[0]), both));
        cr_assert(bytes_equal(contents_of(files_in(scratch("fleet/drivers"))[0]), card));
        expect_status(0, run_archive("due", "--today", "2026-11-01"));
        cr_assert_eq(json_array_size(archive_rows(0, "reindex")), 2);
        cr_assert_eq(count_rows(archive_rows(0, "add", "both.ddd"), "outcome", "duplicate"), 2);
        assert_contains(expect_status(0, run_archive("check")).err, "2 files checked");
    }
}

Test(card_within, a_forged_one_does_not_cost_the_unit_its_cover)
{
    tacho_bytes card =
        with_last_byte_changed(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
    write_scratch("both.ddd", joined(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1),
                                     joined(hex("76 06"), card)));
    cr_assert_eq(count_rows(archive_rows(0, "add", "both.ddd"), "verdict", "invalid"), 2);
    json_t *duties = archive_rows(1, "due", "--today", "2026-11-01");
    cr_assert_eq(json_array_size(duties), 1);
    cr_assert_str_eq(string_in(row_with(duties, "of", "driver"), "type"), "never-downloaded");
}

static const char *day_from_today(int days)
{
    if (clock_utc() < EARLIEST_TRUE_CLOCK) {
        cr_skip_test("this machine's clock is earlier than tacho");
    }
    return formatted("%s", format_day(clock_utc() + days * DAY).text);
}

Test(wrong_clock, a_last_day_after_the_arrival_puts_off_nothing_and_covers_nothing)
{
    const char *last = day_from_today(-40);
    write_scratch("card.ddd", card_with_days(TACHO_GENERATION_2_2,
                                             DAYS(formatted("%s" USUAL_DAY, last),
                                                  formatted("%s" USUAL_DAY, day_from_today(3)))));
    expect_status(0, run_archive("add", "card.ddd"));
    for (int turn = 0; turn < 2; turn++) {
        cr_assert_str_eq(
            string_in(row_with(archive_rows(1, "due"), "type", "card-download"), "last"), last);
        json_t *gaps = archive_rows(1, "gaps", "--from", last, "--to", day_from_today(-1));
        cr_assert_eq(number_in(json_array_get(gaps, 0), "days"), 39);
        expect_status(0, run_archive("reindex"));
    }
    const char *days = expect_status(0, run_tacho("export", "--table", "days", IN_ARCHIVE)).out;
    cr_assert(strstr(days, last) != NULL && strstr(days, day_from_today(3)) == NULL, "%s", days);
}

Test(wrong_clock, a_unit_that_is_a_year_ahead_stays_due)
{
    expect_status(
        0, run_archive("add", invent_download(TACHO_VEHICLE_UNIT, 1, day_from_today(365), 3)));
    cr_assert_str_eq(string_in(vehicles_duty(day_from_today(0)), "status"), "due");
}

Test(odometer, a_workshops_setting_is_no_jump)
{
    story told = small_story(TACHO_GENERATION_1);
    told.begins = TEST_NOW - 60 * DAY;
    told.unit_days = 14;
    story_plant(&told, PLANT_ODOMETER_SET, TEST_NOW - WEEK);
    expect_status(
        0, run_archive("add", write_scratch("unit.ddd", invented(&told, TACHO_VEHICLE_UNIT))));
    expect_status(0, run_archive("gaps"));
}

static json_t *corpus_answer(const char *name, const char *question)
{
    const char *roots = corpus_path("certs/roots");
    expect_status(0, run_tacho("archive", "add", "--archive", name, "--trust", roots,
                               corpus_path(formatted("records/%s.ddd", name))));
    return json_lines(text_equal(question, "due")
                          ? run_tacho("archive", "due", "--archive", name, "--json", "--all",
                                      "--today", "2026-11-02")
                                .out
                          : run_tacho("archive", question, "--archive", name, "--json").out);
}

Test(corpus, each_of_the_records_gives_its_right_value)
{
    cr_assert_str_eq(
        string_in(row_with(corpus_answer("vu-days-withheld", "due"), "of", "vehicle"), "status"),
        "due");
    cr_assert_eq(number_in(json_array_get(corpus_answer("vu-days-withheld", "gaps"), 0), "days"),
                 3);
    cr_assert_eq(
        count_rows(corpus_answer("vu-technical-signature", "due"), "type", "unit-download"), 1);
    cr_assert_eq(count_rows(corpus_answer("vu-then-card", "list"), "verdict", "authentic"), 2);
    cr_assert_eq(count_rows(corpus_answer("card-future-day", "list"), "lastDay", "2026-10-30"), 1);
    cr_assert_eq(count_rows(corpus_answer("card-no-link", "due"), "type", "card-download"), 1);
    cr_assert_eq(count_rows(corpus_answer("vu-odometer-set", "gaps"), "type", "odometer-jump"), 0);
}
