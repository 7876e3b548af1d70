/* Article 9(1) of Regulation 561/2006. */
#include "hours/schedule.h"

Test(ferry, a_halt_on_the_ramp_is_part_of_the_interruption)
{
    expect_found(&goods, "", "A12 R2 D0:04f R0:02f D0:06f R7f D0:10 R2 A9", "");
    expect_found(&goods, "", "A12 R2 D0:04 R0:02 W0:03 R0:05 D0:06 R7f D0:05 R0:09 D0:05 R2 A9",
                 "");
    expect_found(&goods, "", "A12 R2 D0:20f R0:10f D0:20f R7f D0:10 R2 A9", "");
    expect_found(&goods, "", "A12 R2 D0:20f R0:11f D0:20f R7f D0:10 R2 A9",
                 "daily-rest 420/540 serious");
    expect_found(&goods, "weekly",
                 REGULAR_WEEK "B100 R5 D0:05 R0:02 D0:05 R12f D0:10 R7 B100 R90 B9", "");
}

Test(ferry, either_part_of_a_split_rest_may_be_interrupted)
{
    expect_found(&goods, "", THRICE(REDUCED_DAY) "A4 R1 D0:10f R2f A6 R9 A9", "");
    expect_found(&goods, "", THRICE(REDUCED_DAY) "A4 R1 D0:10f R1:59f A6 R9 A9",
                 "daily-rest 540/660 serious");
    expect_found(&goods, "", THRICE(REDUCED_DAY) "A4 R1 D0:10 R2 A6 R9 A9",
                 "daily-rest 540/660 serious");
    expect_found(&goods, "", "A4 R3 A6 R2 D0:10f R5f D0:10 R2 A9", "");
}

Test(ferry, the_two_interruptions_and_the_hour_are_for_both_parts)
{
    expect_found(&goods, "", "A4 R1 D0:30f R2f A6 R2 D0:30f R7f A9", "");
    expect_found(&goods, "", "A4 R1 D0:30f R2f A6 R2 D0:31f R7f A9", "daily-rest 420/540 serious");
    expect_found(&goods, "", "A4 R1 D0:10f R2f A6 R1 D0:10f R7f D0:10 R1 A9",
                 "daily-rest 420/540 serious");
}

Test(ferry, an_interrupted_rest_must_be_regular_within_the_day)
{
    expect_found(&goods, "", "A12:20 R2 D0:20f R7f D0:20 R2 A9", "");
    expect_found(&goods, "", "A12:21 R2 D0:20f R7f D0:20 R2 A9", "daily-rest 659/660 minor");
    expect_found(&goods, "", "A14 R2 D0:20f R7f D0:20 R2 A9", "daily-rest 560/660 serious");
    expect_found(&goods, "", "D1c A17:20c R2 D0:20f R7f D0:20 R2 A9", "");
    /* Nine hours in one piece are a reduced rest, whatever follows. */
    expect_found(&goods, "", "A14:30 R9f D0:20 R2 A9", "");
    expect_found(&goods, "", THRICE("A14:30 R9f D0:20 R2") "A15 R9 A9",
                 "daily-rest 540/660 serious");
}

Test(ferry, the_entry_may_be_lost_with_doubtful_time)
{
    expect_found(&goods, "", "A12 R2 D0:30 U7 D0:30 R2 A9", "daily-rest 420/540 serious");
    expect_found(&goods, "", "A12 R2 D0:30 U7d D0:30 R2 A9", "");
}
