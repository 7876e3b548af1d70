/* Directive 2002/15, with the scales of Regulation 2016/403. */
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
    cr_expect_eq(
        tacho_hours_check(overlapping, 1, &(tacho_hours_options){.night_begins = 4}, &hours, NULL),
        TACHO_ERROR_ARGUMENT);
}
