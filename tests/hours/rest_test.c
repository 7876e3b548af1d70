/* Articles 8 and 9 of Regulation 561/2006, with the scales of Regulation 2016/403. */
#include "hours/schedule.h"

static const legal_scale nine_hours = {"daily-rest", HOURS(9), {HM(8, 59), HM(7, 59), HM(6, 59)}};

Test(daily_rest, scale_where_it_may_be_reduced)
{
    expect_scale(&goods, "A13 R# A13", 0, nine_hours);
}

Test(daily_rest, scale_after_three_reductions)
{
    expect_scale(&goods, THRICE(REDUCED_DAY) "A13 R# A13", 0,
                 (legal_scale){"daily-rest", HOURS(11), {HM(10, 59), HM(9, 59), HM(8, 29)}});
}

Test(daily_rest, scale_of_the_second_part)
{
    expect_scale(&goods, THRICE(REDUCED_DAY) "A6 R3 A6 R# A13", 0, nine_hours);
    expect_found(&goods, "", THRICE(REDUCED_DAY) "A6 R2:59 A6 R9 A13",
                 "daily-rest 540/660 serious");
    expect_found(&goods, "", THRICE(REDUCED_DAY) "A6 R9 A6 R3 A6", "daily-rest 540/660 serious");
}

Test(daily_rest, scale_of_a_crew)
{
    expect_scale(&goods, "D4c A13c D4c R# A13", 0, nine_hours);
}

Test(daily_rest, only_the_part_within_24_hours_counts)
{
    expect_found(&goods, "", "A15 R12 A1", "");
    expect_found(&goods, "", "A15:01 R12 A1", "daily-rest 539/540 minor");
    expect_found(&goods, "", "A30 R12 A1", "daily-rest 0/540 very-serious");
}

Test(daily_rest, after_a_missed_one_the_periods_follow_one_another)
{
    expect_found(&goods, "", "A3 R4 A19 R11 A1", "daily-rest 240/540 very-serious");
    expect_found(&goods, "", "A3 R4 A32 R11 A1", "daily-rest 240/540 very-serious");
    expect_found(&goods, "", "A3 R4 A32:01 R11 A1",
                 "daily-rest 240/540 very-serious; daily-rest 539/540 minor");
    /* A rest is divided between the two periods, unless it is the missed one itself. */
    expect_found(&goods, "", "A22 R6 A20 R11 A1",
                 "daily-rest 120/540 very-serious; daily-rest 240/540 very-serious");
    expect_found(&goods, "", "A17 R8 A15 R9 A1", "daily-rest 420/540 serious");
}

Test(daily_rest, a_weekly_rest_renews_the_reductions)
{
    expect_found(&goods, "", THRICE(REDUCED_DAY) "A1 R45 " THRICE(REDUCED_DAY) "A1", "");
}

Test(daily_rest, a_crew_may_be_one_driver_for_the_first_hour)
{
    expect_found(&goods, "daily-rest", "D1 A17c D3c R9 A1", "");
    expect_found(&goods, "daily-rest", "D1:01 A17c D2:59c R9 A1",
                 "daily-rest 180/540 very-serious");
    expect_found(&goods, "daily-rest", "D1c A17c D3:01c R9 A1", "daily-rest 539/540 minor");
}

Test(daily_rest, driving_alone_after_a_short_rest_does_not_undo_the_crew)
{
    expect_found(&goods, "daily-rest", "D3c A18c R9 D2 R11 A1", "");
    expect_found(&goods, "daily-rest", "D3c A18c R8:59 D2 R11 A1", "daily-rest 539/540 minor");
}

Test(daily_rest, a_ferry_may_interrupt_it_twice_for_an_hour_in_all)
{
    expect_found(&goods, "daily-rest", "A12 R2 D0:30f R7f D0:30 R2 A9", "");
    expect_found(&goods, "daily-rest", "A12 R2 D0:30f R7f D0:31 R2 A9",
                 "daily-rest 420/540 serious");
    expect_found(&goods, "daily-rest", "A12 R2 D0:30 R7 D0:30 R2 A9", "daily-rest 420/540 serious");
    expect_found(&goods, "daily-rest", "A12 R2 D0:30f R7f D0:30 R1:59 A9",
                 "daily-rest 420/540 serious");
    expect_found(&goods, "daily-rest", "A12 R2 D0:10f R5f D0:10 R2 D0:10 R2 A9",
                 "daily-rest 300/540 very-serious");
}

Test(daily_rest, a_coach_may_take_it_within_25_hours)
{
    expect_found(&coach, "daily-rest", "D7 A9 R9 B119", "");
    expect_found(&goods, "daily-rest", "D7 A9 R9 B119", "daily-rest 480/540 minor");
    expect_found(&coach, "daily-rest", "D7:01 A8:59 R9 B119", "daily-rest 480/540 minor");
    expect_found(&coach, "daily-rest", "D7 A9:01 R9 B119", "daily-rest 479/540 serious");
    expect_found(&coach, "daily-rest", "A1 R45 D7 A9 R9 B119 R45 A1", "");
    expect_found(&coach, "daily-rest", "A1 R45 D7 A9 R9 B118:59 R45 A1",
                 "daily-rest 480/540 minor");
    expect_found(&coach, "daily-rest", "A1 R45 " TWICE("A16 R9") "B142 R90 A1", "");
    expect_found(&coach, "daily-rest", "A1 R45 " TWICE("A16 R9") "B141:59 R90 A1",
                 "daily-rest 480/540 minor");
}

Test(weekly_rest, scale_where_it_may_be_reduced)
{
    expect_scale(&goods, REGULAR_WEEK "B100 R# B100 R90 B20", 0,
                 (legal_scale){"weekly-rest", HOURS(24), {HM(23, 59), HM(21, 59), HM(19, 59)}});
}

Test(weekly_rest, scale_where_a_regular_one_is_due)
{
    expect_scale(&goods, REGULAR_WEEK REDUCED_WEEK "B100 R# B100 R90 B20", 0,
                 (legal_scale){"weekly-rest", HOURS(45), {HM(44, 59), HM(41, 59), HM(35, 59)}});
}

Test(weekly_rest, scale_of_lateness)
{
    expect_scale(
        &goods, REGULAR_WEEK "B# R45 B100", 0,
        (legal_scale){"weekly-rest-late", HOURS(144), {HM(144, 1), HOURS(147), HOURS(156)}});
}

Test(weekly_rest, one_that_falls_in_two_weeks_counts_in_only_one)
{
    /* Two rests begin on a Sunday. With the next a week later, they would have to serve three
     * weeks. */
    const char *before = REGULAR_WEEK TWICE("B140 R45");
    expect_found(&goods, "", formatted("%s B89 R45 " REGULAR_WEEK "B9", before), "");
    const tacho_hours *hours = checked(formatted("%s B140 R45 B72 R45 B9", before), &goods);
    cr_assert_eq(hours->infringement_count, 1);
    cr_expect_str_eq(hours->infringements[0].rule, "weekly-rest");
}

Test(weekly_rest, a_week_without_one_is_graded_by_the_rest_that_was_taken)
{
    expect_found(&goods, "", REGULAR_WEEK THRICE("B140 R45") "B72 R45 B9",
                 "weekly-rest 2700/4140 minor");
}

Test(weekly_rest, the_lightest_grade_comes_before_the_fewest_findings)
{
    for (int weeks = 3; weeks <= 20; weeks++) {
        const tacho_hours *hours =
            checked(formatted("R6 %s A1", repeated("B128 R40", weeks)), &goods);
        const char *found = listed(hours, "");
        cr_expect_eq(occurrences(found, "weekly-rest 2400/2700 serious"), (size_t)(weeks - 1) / 2,
                     "%d weeks: %s", weeks, found);
        cr_expect_eq(occurrences(found, "serious"), (size_t)(weeks - 1) / 2, "%s", found);
    }
    /* Of two reduced ones, the longer is taken for the regular. */
    expect_found(&goods, "", REGULAR_WEEK "B100 R44 A1 R11 A1 R11 B100 R24 B80 R90 B9",
                 "weekly-rest 2640/2700 minor");
}

Test(weekly_rest, a_night_is_never_called_one)
{
    expect_found(&goods, "", "B109 R17 B100 R90 B9", "weekly-rest-late 13560/8640 very-serious");
    /* Each of these rests would be long enough, if it stood out. */
    expect_found(&goods, "", formatted("%s A3 R90 B9", repeated("A3 R21", 9)),
                 "weekly-rest-late 13140/8640 very-serious");
}

Test(weekly_rest, resting_a_minute_late_does_not_excuse_reductions_in_a_row)
{
    const char *found =
        listed(checked(REGULAR_WEEK REDUCED_WEEK THRICE("B144:01 R24") "B123 R45 B9", &goods),
               "weekly-rest");
    assert_contains(found, "/2700 very-serious");
    assert_contains(found, "weekly-rest-late 8641/8640 minor");
}

Test(weekly_rest, a_ferry_may_interrupt_it)
{
    expect_found(&goods, "weekly", REGULAR_WEEK "B100 R12 W1f R12f B100 R90 B20", "");
}

Test(compensation, is_due_by_the_end_of_the_third_week_after)
{
    const char *before = REGULAR_WEEK REDUCED_WEEK TWICE(REGULAR_WEEK);
    expect_found(&goods, "", formatted("%s B102 R66 " REGULAR_WEEK "B9", before), "");
    expect_found(&goods, "", formatted("%s B102:01 R65:59 " REGULAR_WEEK "B9", before),
                 "weekly-rest-compensation 1259/1260 minor");
    /* A night of 11 h had two to spare. */
    expect_found(&goods, "", formatted("%s " REGULAR_WEEK "B102 R66 B9", before),
                 "weekly-rest-compensation 120/1260 minor");
}

Test(compensation, is_attached_to_nine_hours_in_one_piece)
{
    const char *after = THRICE(REGULAR_WEEK) "B9";
    expect_found(&goods, "", formatted(REGULAR_WEEK "B128 R40 B40 R14 B69 R45 %s", after), "");
    expect_found(&goods, "", formatted(REGULAR_WEEK "B128 R40 B40 R13:59 B69:01 R45 %s", after),
                 "weekly-rest-compensation 299/300 minor");
}

Test(compensation, not_yet_due_is_owed)
{
    const tacho_hours *hours = checked(REGULAR_WEEK REDUCED_WEEK "B50", &goods);
    cr_expect_eq(hours->infringement_count, 0);
    cr_expect_eq(hours->left.compensation_owed, HOURS(21));
    cr_expect_eq(hours->left.compensation_due, FIRST_MONDAY + 5 * WEEK);
}

Test(international, two_reduced_rests_may_follow_each_other)
{
    const char *words = REGULAR_WEEK TWICE(REDUCED_WEEK) "B81 R87 " TWICE(REGULAR_WEEK) "B9";
    expect_found(&international, "", words, "");
    expect_found(&goods, "", words, "weekly-rest 1440/2700 very-serious");
}

Test(international, their_compensation_precedes_the_next_rest)
{
    expect_found(&international, "",
                 REGULAR_WEEK TWICE(REDUCED_WEEK) REGULAR_WEEK "B81 R87 " REGULAR_WEEK "B9",
                 "weekly-rest-compensation 120/2520 very-serious");
}

Test(twelve_days, scale_of_lateness)
{
    expect_scale(
        &coach, REGULAR_WEEK "B# R90 B100", 0,
        (legal_scale){"weekly-rest-late", HOURS(288), {HM(288, 1), HOURS(291), HOURS(300)}});
    expect_found(&coach, "", REGULAR_WEEK "B288 R90 B100", "");
    expect_found(&goods, "", REGULAR_WEEK "B288 R90 B100",
                 "weekly-rest-late 17280/8640 very-serious");
}

Test(twelve_days, scale_of_the_rest_after)
{
    expect_scale(&coach, REGULAR_WEEK "B288 R# B100 R90 B9", 0,
                 (legal_scale){"weekly-rest", HOURS(69), {HM(68, 59), HOURS(67), HOURS(65)}});
}

Test(twelve_days, scale_of_driving_alone_at_night)
{
    expect_scale(&coach, REGULAR_WEEK "D# R11 B200 R90 B9", 0,
                 (legal_scale){"break", HOURS(3), {0, HM(3, 1), HM(4, 30)}});
    expect_found(&coach, "break", REGULAR_WEEK "D4c R11 B200 R90 B9", "");
    expect_found(&coach, "break", REGULAR_WEEK "A6 D4 R11 B200 R90 B9", "");
}

Test(twelve_days, the_night_limit_holds_only_within_each_postponement)
{
    expect_found(&coach, "break",
                 REGULAR_WEEK "D3:10 R11 B200 / D3:20 R11 B100 / D3:30 R11 B200 / B9",
                 "break 190/180 serious; break 210/180 serious");
}

Test(twelve_days, driving_at_night_does_not_hide_a_graver_stint)
{
    /* From 02:30, so 3 h 30 of it are at night. */
    expect_found(&coach, "break", REGULAR_WEEK "A2:30 D5:59 R11 B200 R90 B9",
                 "break 210/180 serious");
    expect_found(&coach, "break", REGULAR_WEEK "A2:30 D6 R11 B200 R90 B9",
                 "break 360/270 very-serious");
}

Test(missing_data, may_have_been_rest_and_is_listed)
{
    const tacho_hours *hours = checked("U5 B100 U45 B100 D20p", &goods);
    cr_expect_eq(hours->infringement_count, 0);
    cr_assert_eq(hours->gap_count, 1);
    cr_expect_eq(hours->gaps[0].start, FIRST_MONDAY + 105 * HOUR);
    cr_expect_eq(hours->gaps[0].end, FIRST_MONDAY + 150 * HOUR);
    cr_expect_eq(hours->known.end, FIRST_MONDAY + 250 * HOUR);
    cr_expect_eq(checked("", &goods)->infringement_count, 0);
    cr_expect_eq(checked("R9", &goods)->infringement_count, 0);
}

Test(missing_data, does_not_excuse_what_is_known)
{
    expect_found(&goods, "", "A13 U8 A13", "daily-rest 480/540 minor");
    expect_found(&goods, "", "B145", "weekly-rest-late 8700/8640 minor");
}
