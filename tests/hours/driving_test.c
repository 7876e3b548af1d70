/* Articles 6 and 7 of Regulation 561/2006, with the scales of Regulation 2016/403. */
#include "hours/schedule.h"

Test(breaks, scale)
{
    expect_scale(&goods, "D# R0:45 D1", 0,
                 (legal_scale){"break", HM(4, 30), {HM(4, 31), HOURS(5), HOURS(6)}});
}

Test(breaks, are_45_minutes_or_15_and_then_30)
{
    expect_found(&goods, "break", "D4:30 R0:45 D4:30", "");
    expect_found(&goods, "break", "D4:30 R0:44 D0:01", "break 271/270 minor");
    expect_found(&goods, "break", "D2 R0:15 D2:30 R0:30 D4:30", "");
    expect_found(&goods, "break", "D2 R0:14 D2:30 R0:31 D1", "break 330/270 serious");
    expect_found(&goods, "break", "D2 R0:16 D2:30 R0:29 D1", "break 330/270 serious");
    expect_found(&goods, "break", "D2 R0:30 D2:30 R0:15 D1", "break 330/270 serious");
    expect_found(&goods, "break", "D1 R0:15 D1 R0:15 D1 R0:15 D2", "break 300/270 serious");
}

Test(breaks, a_coach_may_split_them_otherwise)
{
    expect_found(&coach, "break", "D2 R0:30 D2:30 R0:15 D1", "");
    expect_found(&coach, "break", "D2 R0:20 D2:30 R0:25 D1", "");
    expect_found(&coach, "break", "D2 R0:20 D2:30 R0:24 D1", "break 330/270 serious");
    expect_found(&coach, "break", "D2 R0:31 D2:30 R0:14 D1", "break 330/270 serious");
}

Test(breaks, what_counts_as_one)
{
    expect_found(&goods, "break", "D4 W1 D1", "break 300/270 serious");
    expect_found(&goods, "break", "D4 A1 D1", "break 300/270 serious");
    expect_found(&goods, "break", "D4c A0:45c D4c", "");
    expect_found(&goods, "break", "D4 R0:20 U0:25 D4", "");
}

Test(breaks, out_of_scope_driving_is_work)
{
    expect_found(&goods, "", "R6 D4:30 D1:30o", "");
    expect_found(&goods, "", "R6 D4:30 D1:31o", "working-break 0/30 very-serious");
}

Test(breaks, the_first_part_may_lie_in_doubtful_time)
{
    expect_found(&goods, "break", "D1 U5 D3 R0:30 D3", "break 360/270 very-serious");
    expect_found(&goods, "break", "D1 U5d D3 R0:30 D3", "");
    expect_found(&goods, "break", "U24w D3 R0:30 D3", "");
    expect_found(&goods, "break", "D1 U5d D3 R0:29 D3", "break 360/270 very-serious");
    expect_found(&goods, "break", "D1 U5d D1 R0:30 D3 R0:30 D2", "break 300/270 serious");
}

Test(breaks, the_sentence_gives_the_times)
{
    const tacho_infringement *found = checked("R6 D5", &goods)->infringements;
    cr_assert_str_eq(found->article, "561/2006 Art. 7");
    assert_contains(found->explanation, "Mon 2026-01-05 06:00 and Mon 2026-01-05 11:00");
}

Test(daily_driving, scale_of_an_extended_day)
{
    expect_scale(
        &goods, "D#", 0,
        (legal_scale){"daily-driving", HOURS(10), {HM(10, 1), HOURS(11), HOURS(12), HOURS(15)}});
}

Test(daily_driving, scale_of_a_third_long_day)
{
    expect_scale(&goods, TEN TEN "D#", 0,
                 (legal_scale){"daily-driving", HOURS(9), {HM(9, 1), HOURS(10)}});
    expect_found(&goods, "daily-driving", THRICE("D10:59 |"),
                 TWICE("daily-driving 659/600 minor;") "daily-driving 659/540 serious");
    expect_found(&goods, "daily-driving", THRICE("D11 |"),
                 TWICE("daily-driving 660/600 serious;") "daily-driving 660/540 very-serious");
    expect_found(&goods, "daily-driving", THRICE("D13:29 |"),
                 TWICE("daily-driving 809/600 very-serious;") "daily-driving 809/540 very-serious");
    expect_found(&goods, "daily-driving", THRICE("D13:30 |"),
                 TWICE("daily-driving 810/600 very-serious;") "daily-driving 810/540 most-serious");
}

Test(daily_driving, extensions_are_spent_as_they_are_driven)
{
    expect_found(&goods, "daily-driving", "D9:10 | " TEN TEN, "daily-driving 600/540 serious");
    expect_found(&goods, "daily-driving", TEN TEN "D9:10", "daily-driving 550/540 minor");
    /* The tenth hour is still Sunday's. */
    expect_found(&goods, "daily-driving", TEN TEN "R110 D9:30 W1", "daily-driving 570/540 minor");
    expect_found(&goods, "daily-driving", TEN TEN "/ " TEN TEN, "");
    /* Sunday 20:00 into Monday */
    expect_found(&goods, "daily-driving", TEN TEN "R116 D10 | " TEN, "");
    expect_found(&goods, "daily-driving", TEN TEN "R116 D9:30 | " TEN TEN,
                 "daily-driving 600/540 serious");
}

Test(daily_driving, seven_hours_of_rest_end_the_day)
{
    expect_found(&goods, "daily-driving", "D6 R7 D6", "");
    expect_found(&goods, "daily-driving", "D6 R6:59 D6", "daily-driving 720/600 very-serious");
}

Test(weekly_driving, scale)
{
    expect_scale(
        &goods, THRICE(NINE NINE) "D#", HOURS(54),
        (legal_scale){"weekly-driving", HOURS(56), {HM(56, 1), HOURS(60), HOURS(65), HOURS(70)}});
}

Test(weekly_driving, the_week_ends_at_midnight_in_the_zone)
{
    tacho_zone *zone = NULL;
    assert_ok(tacho_zone_open("Europe/Berlin", &zone, &error));
    const char *words = THRICE(NINE NINE) "R21 D4";
    expect_found(&goods, "weekly-driving", words, "weekly-driving 3420/3360 minor");
    expect_found(&(tacho_hours_options){.zone = zone}, "weekly-driving", words, "");
    tacho_zone_free(zone);
}

Test(fortnight_driving, scale)
{
    expect_scale(&goods, THRICE(NINE NINE) "/ " TWICE(NINE NINE) "D#", HOURS(90),
                 (legal_scale){"fortnight-driving",
                               HOURS(90),
                               {HM(90, 1), HOURS(100), HOURS(105), HM(112, 30)}});
}

Test(left, after_part_of_a_day)
{
    tacho_allowance left = checked(TEN "R6 D4 R0:45 D1", &goods)->left;
    cr_expect_eq(left.driving_before_break, HM(3, 30));
    cr_expect_eq(left.driving_today, HOURS(5));
    cr_expect_eq(left.driving_this_week, HOURS(41));
    cr_expect_eq(left.driving_this_fortnight, HOURS(75));
    cr_expect_eq(left.extensions_this_week, 1);
    cr_expect_eq(left.reduced_daily_rests, 3);
    cr_expect_eq(left.daily_rest_due, at("2026-01-06 21:00"));
    cr_expect_eq(left.weekly_rest_due, at("2026-01-11 00:00"));
}

Test(left, the_fortnight_caps_the_week)
{
    tacho_allowance left = checked(THRICE(NINE NINE) "/ " THRICE(NINE) "D4", &goods)->left;
    cr_expect_eq(left.driving_this_week, HOURS(5));
    cr_expect_eq(left.driving_today, HOURS(5));
}

Test(left, driving_must_end_before_a_rest_is_due)
{
    tacho_allowance left = checked("D2 R0:45 A11 D0:45", &goods)->left;
    cr_expect_eq(left.driving_today, 30);
    cr_expect_eq(left.driving_before_break, 30);
    /* Three hours until then, of which the break takes 45 min, or 30 after a first part. */
    cr_expect_eq(checked("A8 D4", &goods)->left.driving_today, HM(2, 15));
    cr_expect_eq(checked("A7:45 D2 R0:15 D2", &goods)->left.driving_today, HM(2, 30));
    cr_expect_eq(checked(THRICE(REDUCED_DAY) "A12", &goods)->left.driving_today, HOURS(1));
    cr_expect_eq(checked("B120 A2 R20 A1", &goods)->left.driving_today, HOURS(1));
}

Test(left, is_nothing_while_a_rest_is_overdue)
{
    cr_expect_eq(checked("A16", &goods)->left.driving_today, 0);
    cr_expect_eq(checked("A26", &goods)->left.driving_today, 0);
    cr_expect_eq(checked("A26", &goods)->left.daily_rest_due, at("2026-01-05 15:00"));
    cr_expect_eq(checked("A26 R9", &goods)->left.driving_today, HOURS(10));
    cr_expect_eq(checked(THRICE(REDUCED_DAY) "A13 R10", &goods)->left.driving_today, 0);
    cr_expect_eq(checked(THRICE(REDUCED_DAY) "A13 R11", &goods)->left.driving_today, HOURS(10));
}

Test(left, a_day_begins_after_an_early_rest)
{
    tacho_allowance left = checked("D2 R11 D1", &goods)->left;
    cr_expect_eq(left.daily_rest_due, at("2026-01-06 04:00"));
    cr_expect_eq(left.driving_today, HOURS(9));
}
