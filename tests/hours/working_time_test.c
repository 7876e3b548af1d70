/* Directive 2002/15, with the scales of Regulation 2016/403. */
#include "ddd/codes.h"
#include "hours/schedule.h"

#define TEN_HOURS "R6 W5 R1 W5 | "
#define FIFTY_HOURS THRICE(TEN_HOURS) TWICE(TEN_HOURS)

Test(working_break, is_due_after_six_hours)
{
    expect_found(&goods, "", "R6 W6", "");
    expect_found(&goods, "", "R6 W6:01", "working-break 0/30 very-serious");
    expect_found(&goods, "", "R6 W6 R0:30 W1", "");
    expect_found(&goods, "", "R6 W6:01 R0:30 W1", "working-break 361/360 minor");
}

Test(working_break, scale_up_to_nine_hours)
{
    expect_scale(&goods, "W5 R# W4", 0, (legal_scale){"working-break", 30, {29, 20}});
    /* A piece under 15 minutes is none. */
    expect_found(&goods, "working-break", "W5 R0:14 W4", "working-break 0/30 very-serious");
}

Test(working_break, scale_above_nine_hours)
{
    expect_scale(&goods, "W5 R# W4:01", 0, (legal_scale){"working-break", 45, {44, 30, 20}});
}

Test(working_break, must_interrupt_the_work)
{
    expect_found(&goods, "", "R6 W3 R0:15 W3 R0:15 W3", "");
    expect_found(&goods, "", "R6 A1 R1 W7 R1 A1", "working-break 0/30 very-serious");
}

Test(working_break, may_lie_in_doubtful_time_next_to_the_shift)
{
    expect_found(&goods, "", "R6 W4 R0:15 W3 U30 W1", "working-break 15/30 serious");
    expect_found(&goods, "", "R6 W4 R0:15 W3 U30d W1", "");
    expect_found(&goods, "", "R6 W1 U30w W4 R0:15 W3", "");
    expect_found(&goods, "", "R6 W7 U30d W1", "working-break 420/360 minor");
}

Test(working_week, scale_of_sixty_hours)
{
    expect_scale(&goods, FIFTY_HOURS "W#", HOURS(50),
                 (legal_scale){"working-week", HOURS(60), {HM(60, 1), HOURS(65), HOURS(70)}});
}

static const char *amid_weeks(const char *usual, const char *middle)
{
    const char *weeks = "";
    for (int i = 0; i < 16; i++) {
        weeks = formatted("%s%s / ", weeks, usual);
    }
    return formatted("%s%s / %s", weeks, middle, weeks);
}

Test(working_week, scale_once_the_average_is_used_up)
{
    expect_scale(&goods, amid_weeks(TWICE("W12 | W12 |"), TWICE("W12 | W12 |") "W#"), HOURS(48),
                 (legal_scale){"working-week", HOURS(48), {HM(48, 1), HOURS(56), HOURS(60)}});
}

#define WEEK_OF_58 TWICE("W12 | W12 |") "W10 /"
#define WEEK_OF_38 TWICE("W12 |") TWICE("W7 |") "/"

Test(working_week, the_average_is_of_the_weeks_that_end_with_it)
{
    const char *over = "working-week 3480/2880 serious";
    expect_found(&goods, "working-week", formatted("%s", repeated(WEEK_OF_58, 17)), over);
    cr_expect_eq(
        occurrences(listed(checked(repeated(WEEK_OF_58, 26), &goods), "working-week"), over), 10);
    expect_found(&goods, "working-week",
                 formatted("%s %s", repeated(WEEK_OF_38, 17), repeated(WEEK_OF_58, 8)), "");
    expect_found(&goods, "working-week",
                 formatted("%s %s", repeated(WEEK_OF_38, 17), repeated(WEEK_OF_58, 9)), over);
}

Test(working_week, weeks_outside_the_data_give_no_average)
{
    expect_found(&goods, "working-week", repeated(WEEK_OF_58, 16), "");
    expect_found(&(tacho_hours_options){.reference_weeks = 26}, "working-week",
                 repeated(WEEK_OF_58, 25), "");
    expect_found(&(tacho_hours_options){.reference_weeks = 4}, "working-week",
                 repeated(WEEK_OF_58, 4), "working-week 3480/2880 serious");
}

Test(working_week, light_weeks_that_come_too_late_do_not_hide_the_excess)
{
    expect_found(&goods, "working-week",
                 formatted("%s %s", repeated(WEEK_OF_58, 14), repeated(WEEK_OF_38, 9)),
                 "working-week 3480/2880 serious");
    expect_found(&goods, "working-week", formatted("%s / / / / W1", repeated(WEEK_OF_58, 15)),
                 "working-week 3480/2880 serious");
}

Test(working_night, counts_24_hours_from_the_start_of_a_shift_with_night_work)
{
    const char *words = "W9 R9:30 W9 R11 W1";
    expect_found(&goods, "working-night", words, "working-night 870/600 very-serious");
    expect_found(&(tacho_hours_options){.night_period = TACHO_NIGHT_SHIFT}, "working-night", words,
                 "");
    expect_found(&goods, "working-night", "W9 R14 W9", "");
    expect_found(&goods, "working-night", "R6 W9 R11 W9", "");
    /* The same hours are not charged for two periods. */
    expect_found(&goods, "working-night", "W1 R12 W12", "working-night 720/600 serious");
    expect_found(&goods, "working-night", "W1 R12 W13",
                 "working-night 720/600 serious; working-night 780/600 very-serious");
    expect_found(&goods, "working-night", "A1 U23d W9 R9:30 W9", "");
}

Test(working_night, is_told_in_its_own_zone)
{
    const tacho_zone *warsaw = nation_zone("PL");
    const tacho_hours_options polish = {.night_zone = warsaw};
    expect_found(&goods, "working-night", "R3 W11", "working-night 660/600 serious");
    expect_found(&polish, "working-night", "R3 W11", "");
    expect_found(&(tacho_hours_options){.zone = warsaw}, "working-night", "R3 W11", "");
    expect_found(&polish, "working-night", "R12:30 W11", "working-night 660/600 serious");
    const tacho_hours *hours = checked("R12:30 W5 R1 W5:30", &polish);
    cr_expect_str_eq(tacho_hours_night_zone(hours), "Europe/Warsaw");
    assert_contains(hours->infringements[0].explanation, "Mon 2026-01-05 12:30");
    assert_contains(hours->infringements[0].explanation, "04:00 in Europe/Warsaw");
}

Test(working_night, every_nation_has_a_zone)
{
    for (uint32_t code = 1; code < 0xFD; code++) {
        cr_expect((nation_zone(nation_alpha(code)) != NULL) == (nation_names[code] != NULL), "%02X",
                  code);
    }
    cr_expect_str_eq(zone_name(nation_zone("FR")), "Atlantic/Faroe");
    cr_expect_str_eq(zone_name(nation_zone("P")), "Europe/Lisbon");
    cr_expect_str_eq(zone_name(nation_zone("KG")), "Asia/Bishkek");
    cr_expect_null(nation_zone("EUR"));
}

Test(working_night, scale)
{
    expect_scale(&goods, "R3:59 W#", 0,
                 (legal_scale){"working-night", HOURS(10), {HM(10, 1), HOURS(11), HOURS(13)}});
}

Test(working_night, is_four_hours_from_the_chosen_one)
{
    expect_found(&goods, "working-night", "R4 W11", "");
    expect_found(&goods, "working-night", "R13 W11", "");
    expect_found(&goods, "working-night", "R13:01 W11", "working-night 660/600 serious");
    expect_found(&(tacho_hours_options){.night_begins = 1}, "working-night", "R4 W11",
                 "working-night 660/600 serious");
}

Test(arguments, are_checked)
{
    tacho_hours *hours = NULL;
    tacho_period overlapping[] = {{.start = DAY, .end = 3 * DAY}, {.start = DAY, .end = 2 * DAY}};
    cr_expect_eq(tacho_hours_check(overlapping, 2, &goods, &hours, NULL), TACHO_ERROR_ARGUMENT);
    const tacho_hours_options wrong[] = {
        {.night_begins = 4}, {.night_period = 2}, {.reference_weeks = 27}, {.rule_sets = 8}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        cr_expect_eq(tacho_hours_check(overlapping, 1, &wrong[i], &hours, NULL),
                     TACHO_ERROR_ARGUMENT);
    }
}
