/* The options of `tacho hours`, and the plans of the corpus. */
#include "ddd/codes.h"
#include "hours/check.h"
#include "support/archives.h"

#define run_plan(...) run_tacho("hours", "--json", "--activities", __VA_ARGS__)

/* "break minor; ..." */
static const char *findings_of(outcome run)
{
    json_t *rows = json_lines(run.out);
    const char *text = "";
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        text = formatted("%s%s%s %s", text, i == 0 ? "" : "; ", string_in(row, "rule"),
                         string_in(row, "severity"));
    }
    cr_expect_eq(run.status, json_array_size(rows) > 0, "%s", run.err);
    return text;
}

/* From Sunday evening into Monday, and again after a night without a record. */
static void write_plan(void)
{
    write_scratch("plan.csv", bytes_of_text("start,end,activity\n"
                                            "2026-10-04 21:00,2026-10-05 02:00,driving\n"
                                            "2026-10-05 14:00,2026-10-05 20:00,work\n"));
}

Test(command, rules_chooses_the_sets)
{
    write_plan();
    cr_expect_str_eq(findings_of(run_plan("plan.csv")), "break serious; working-night serious");
    cr_expect_str_eq(findings_of(run_plan("plan.csv", "--rules", "driving")), "break serious");
    cr_expect_str_eq(findings_of(run_plan("plan.csv", "--rules", "records,working")),
                     "working-night serious; missing-entry very-serious");
    cr_expect_str_eq(findings_of(run_plan("plan.csv", "--night-period", "shift")), "break serious");
    cr_expect_str_eq(rule_sets_text(0).text, "driving,working");
    cr_expect_str_eq(rule_sets_text(TACHO_RULES_RECORDS).text, "records");
}

Test(command, a_plan_can_mark_time_as_doubtful)
{
    write_scratch("plan.csv", bytes_of_text("start,end,activity,disproved,withheld\n"
                                            "2026-10-05 06:00,2026-10-05 07:00,work,no,no\n"
                                            "2026-10-05 07:00,2026-10-06 06:00,unknown,yes,no\n"
                                            "2026-10-06 06:00,2026-10-06 07:00,work,no,no\n"
                                            "2026-10-06 07:00,2026-10-07 06:00,unknown,no,yes\n"
                                            "2026-10-07 06:00,2026-10-07 07:00,work,no,no\n"));
    cr_expect_str_eq(findings_of(run_plan("plan.csv", "--rules", "records")), "");
}

Test(command, wrong_choices_are_named)
{
    write_plan();
    assert_contains(expect_status(2, run_plan("plan.csv", "--rules", "driving,rest")).err,
                    "'rest'");
    assert_contains(expect_status(2, run_plan("plan.csv", "--rules", ",")).err, "records");
    assert_contains(expect_status(2, run_plan("plan.csv", "--reference-weeks", "27")).err, "26");
    assert_contains(expect_status(2, run_plan("plan.csv", "--reference-weeks", "0")).err, "1 to");
    assert_contains(expect_status(2, run_plan("plan.csv", "--night-zone", "Mars")).err, "'Mars'");
}

Test(command, an_infringement_belongs_to_the_day_on_which_it_is_charged)
{
    write_plan();
    cr_expect_str_eq(findings_of(run_plan("plan.csv", "--to", "2026-10-04")), "");
    json_t *found = json_of(run_plan("plan.csv", "--from", "2026-10-05", "--rules", "driving").out);
    cr_expect_str_eq(string_in(found, "start"), "2026-10-04T21:00:00Z");
    cr_expect_str_eq(string_in(found, "chargedAt"), "2026-10-05T01:30:00Z");
    cr_expect_str_eq(string_in(found, "nightZone"), "UTC");
}

static const char *night_zone_in(outcome run)
{
    return string_in(json_array_get(json_lines(run.out), 0), "nightZone");
}

Test(command, night_is_that_of_the_cards_nation_unless_a_zone_is_given)
{
    story told = small_story(TACHO_GENERATION_1);
    const char *own = zone_name(nation_zone(nation_alpha(story_people_of(&told).nation)));
    const char *card = write_scratch("card.ddd", invented(&told, TACHO_DRIVER_CARD));
    const char *unit = write_scratch("unit.ddd", invented(&told, TACHO_VEHICLE_UNIT));
    cr_expect_str_eq(night_zone_in(run_tacho("hours", "--json", "--remaining", card)), own);
    cr_expect_str_eq(night_zone_in(run_tacho("hours", "--json", "--remaining", unit)), own);
    cr_expect_str_eq(
        night_zone_in(run_tacho("hours", "--json", "--remaining", "--tz", "UTC", card)), "UTC");
    const char *text = run_tacho("hours", card).out;
    assert_contains(text, formatted("in %s, by the card's nation", own));
    assert_contains(text, "(UTC)");
    text = run_tacho("hours", "--tz", "Europe/Rome", "--night-zone", "Asia/Baku", card).out;
    assert_contains(text, "04:00 in Asia/Baku.");
    assert_contains(text, "(Europe/Rome)");
}

Test(command, a_vehicle_answers_for_driving_without_a_card)
{
    story told = small_story(TACHO_GENERATION_2_2);
    told.lapses = 400;
    told.begins = day_of(TEST_NOW) - 100 * DAY;
    told.unit_days = 90;
    size_t moves = 0;
    for (story_day day = story_day_from(&told, day_of(TEST_NOW) - 80 * DAY);
         day.date < day_of(TEST_NOW); day = story_next_day(&told, &day)) {
        moves += day.without_card > 0;
    }
    const char *unit = write_scratch("unit.ddd", invented(&told, TACHO_VEHICLE_UNIT));
    json_t *rows = json_lines(run_tacho("hours", "--json", "--rules", "records", "--from",
                                        format_day(TEST_NOW - 80 * DAY).text, unit)
                                  .out);
    cr_assert_gt(moves, 0);
    cr_assert_eq(count_rows(rows, "rule", "no-card"), moves);
    const json_t *row = row_with(rows, "rule", "no-card");
    cr_expect_eq(number_in(row, "measuredMinutes"), YARD_MOVE_LENGTH);
    cr_expect_str_eq(string_in(row, "name"), story_people_of(&told).plate);
    cr_expect_null(strstr(run_tacho("hours", "--json", unit).out, "no-card"));
}

Test(command, the_plans_of_the_corpus_give_their_answers)
{
    static const char *const plans[][3] = {
        {"third-extension", "2026-03-04", "daily-driving minor"},
        {"second-reduced-week", "2026-03-16", "weekly-rest serious"},
        {"weekends-of-40h", "2026-01-01", "weekly-rest serious; weekly-rest serious"},
        {"26-weeks-of-58h", "2026-06-29", "working-week serious"},
        {"night-24h", "2026-01-01", "working-night very-serious"},
        {"one-missed-rest-twice", "2026-01-01", "daily-rest very-serious"},
        {"ferry-ramp-stop", "2026-01-01", ""},
        {"ferry-split-first-part", "2026-01-01", ""},
        {"ferry-rest-too-late", "2026-01-01", "daily-rest serious"}};
    for (size_t i = 0; i < COUNT_OF(plans); i++) {
        const char *path = corpus_path(formatted("hours/%s.csv", plans[i][0]));
        cr_expect_str_eq(findings_of(run_plan(path, "--from", plans[i][1])), plans[i][2], "%s",
                         path);
    }
    const char *path = corpus_path("hours/remaining-past-rest-deadline.csv");
    cr_expect_eq(number_in(json_of(run_plan(path, "--remaining").out), "drivingTodayMinutes"), 30);
}
