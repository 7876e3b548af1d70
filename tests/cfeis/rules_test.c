/* Links, dependencies and counts: each where it holds and where it is broken. */
#include "cfeis/submissions.h"

#define assert_sketch(lines, expected) assert_findings(sketch(lines), expected)

#define ENGINE "V2|Displacement=120.0"
#define TIMED ENGINE "|Ignition Timing #1=10.0"
#define TIMED_FULLY                                                                                \
    TIMED "|Ignition Timing #1 Before/After Code=B|Ignition Timing RPM=700"                        \
          "|Ignition Timing RPM Tolerance=50"

/* F and G records have the same rules, so '#' stands for each in turn. */
static void assert_twins(const char *lines, const char *expected)
{
    for (const char *letter = "FG"; *letter != '\0'; letter++) {
        char *own = (char *)formatted("%s", lines);
        for (char *mark = own; (mark = strchr(mark, '#')) != NULL;) {
            *mark = *letter;
        }
        assert_sketch(own, expected);
    }
}

Test(rules, links_resolve_in_any_order)
{
    assert_twins("#1\n#2\n#M\n#R\n#F\n#T\nZZ", "");
    assert_twins("#1\n#T\n#F\n#L\n#M|Transmission Class=01\n#2\nZZ", "");
}

Test(rules, a_broken_link_is_reported_on_the_record_that_refers)
{
    assert_twins(
        "#1\n#2|Transmission Class=2\n#M\n#R\n#F\nZZ",
        "3 error broken-link Transmission Class\n5 error broken-link Transmission Class\n");
    assert_twins("#1\n#2\n#R|Transmission Configuration=2\n#F\nZZ",
                 "4 error broken-link Transmission Configuration\n");
    assert_twins("#1\n#2\n#R\n#F|DVC=2\n#F|RLC=2\n#T\nZZ", "6 warning broken-link DVC\n");
    assert_twins("#1\n#2\nZZ\n#1\n#M\nZZ", "5 error broken-link Transmission Class\n");
}

Test(rules, a_key_is_repeated)
{
    assert_sketch("C1\nC2|Car Line Code=001\nZZ", "");
    assert_sketch("C1\nC2|Car Line Code=2\nZZ", "2 warning broken-link Car Line Code\n");
    assert_sketch("E1M\nE2M|Engine Family Name=B\nZZ",
                  "2 warning broken-link Engine Family Name\n");
    assert_sketch("P1M\nP2M|Evaporative System Number=2\nZZ",
                  "2 warning broken-link Evaporative System Number\n");
    assert_sketch("E2M\nE2M|Engine Family Name=B\nZZ", "");
}

Test(rules, gears_need_their_range)
{
    assert_twins("#1\n#R|Gear Ratio Sixth=0.700\n#L|Lock-up RPM First=900\nZZ",
                 "2 error dependency Gear Range Number\n3 error dependency Lock-up Range Number\n");
    assert_twins("#1\n#R|Gear Ratio First=3.100|Gear Range Number=O\nZZ", "");
}

Test(rules, volumes)
{
    assert_errors("C1\nC2|2-DR Passenger Vol=80|HB Luggage Vol=12\nZZ",
                  "2 dependency 2-DR Luggage Vol\n2 dependency HB Passenger Vol\n");
    assert_errors("C1|Class Code=02\nC2|Avg Luggage Vol=9.0\nZZ",
                  "2 dependency Avg Passenger Vol\n");
    assert_errors("C1|Class Code=09\nC2|Avg Passenger Vol=90.0\nZZ",
                  "2 dependency Avg Luggage Vol\n");
    assert_errors("C1|Class Code=01\nC2\nZZ\nC1|Class Code=10\nC2\nZZ\nC1M|Class Code=02\nC2\nZZ",
                  "");
}

Test(rules, ignition_timing_and_idle)
{
    assert_sketch("V1\n" TIMED "\nVF\nZZ",
                  "2 error dependency Ignition Timing #1 Before/After Code\n"
                  "2 error dependency Ignition Timing RPM\n"
                  "2 warning dependency Ignition Timing RPM Tolerance\n");
    assert_errors("V1\n" ENGINE
                  "\nV3|Ignition Timing Degree Tolerance=2|Ignition Timing Gear Code=N\nZZ",
                  "3 dependency Ignition Timing Degree Tolerance\n"
                  "3 dependency Ignition Timing Gear Code\n");
    assert_sketch("V1\nV3|Ignition Timing Gear Code=N\n" TIMED_FULLY "\nVF\nZZ", "");
    assert_sketch("V1M\nV3|Ignition Timing Gear Code=N\nZZ",
                  "2 warning dependency Ignition Timing Gear Code\n");
    assert_errors("V1\nV3|Idle Gear Code=|Idle RPM Tolerance=\nZZ",
                  "2 dependency Idle Gear Code\n");
}

Test(rules, tyres_and_tanks)
{
    assert_errors("V1\nV5|Tire Manufacturer=|Recommended In-Use Rear Tire Pressure=\n"
                  "VT|MFR Coastdown Time=14.20\nZZ",
                  "2 dependency Tire Manufacturer\n"
                  "2 dependency Recommended In-Use Rear Tire Pressure\n");
    assert_errors("V1\nV5|Tire Manufacturer=|Tire Construction Code=\nVT\nZZ", "");
    assert_errors("V1M\nVFM|MFR Nominal Auxiliary Fuel Tank Capacity=8.0\nZZ",
                  "2 dependency MFR Fuel Tank Capacity Units Code\n");
    assert_sketch("V1\nZZ", "1 warning dependency -\n");
}

Test(rules, engines_and_purposes)
{
    assert_errors("V1\nV2|Displacement=39.9\nV2|Displacement=500.1|Displacement Units=CID\nZZ",
                  "2 dependency Displacement\n3 dependency Displacement\n");
    assert_errors("V1\nV2|Displacement=40.0\nV2|Displacement=500.0\n"
                  "V2|Displacement=1998.0|Displacement Units=CC\nZZ",
                  "");
    assert_errors("V1|Vehicle Purpose=03\n" ENGINE "|Engine Type Code=04\nZZ",
                  "2 dependency Engine Type Code\n");
    assert_sketch("V1|Vehicle Purpose=22\n" ENGINE "|Engine Type Code=04\nVF\nZZ",
                  "2 warning dependency Engine Type Code\n");
    assert_errors("V1N|Vehicle Purpose=02\nZZ", "1 dependency Process Code\n");
    assert_errors("V1M|Vehicle Purpose=02\nZZ\nV1N|Vehicle Purpose=01\nZZ", "");
}

Test(rules, the_emission_code_is_for_gasoline_vehicles)
{
    const char *broken = "2 dependency Evaporative Emission Code\n";
    assert_errors("V1\nVP|Evaporative Emission Code=\nVF\nZZ", broken);
    assert_errors("V1\nVP\nVF|Emission Standards Fuel Type Code=D\nZZ", broken);
    assert_errors("V1\nVP\n" ENGINE "|Engine Type Code=03\nZZ", broken);
    assert_errors("V1|Vehicle Purpose=02\nVP\nVF\nZZ", broken);
    assert_errors("V1|Vehicle Purpose=02\nVP|Evaporative Emission Code=\nVF\nZZ", "");
    assert_errors("V1\nVP|Evaporative Emission Code=\nVF|Emission Standards Fuel Type Code=D\nZZ",
                  "");
    assert_errors("V1M\nVPA\nVFD|Emission Standards Fuel Type Code=D\nZZ", "");
}

Test(rules, a_batch_is_named_unless_it_is_diesel)
{
    const char *lines = "T1\nT4|Fuel Batch Effective Date=|Fuel Batch Ineffective Date="
                        "|Fuel Batch Calibration Date=\nT2|Fuel Batch Id=|Fuel Calibration Number=";
    assert_errors(
        formatted("%s\nZZ", lines),
        "2 dependency Fuel Batch Effective Date\n2 dependency Fuel Batch Ineffective Date\n"
        "2 dependency Fuel Batch Calibration Date\n3 dependency Fuel Batch Id\n"
        "3 dependency Fuel Calibration Number\n");
    assert_sketch(formatted("%s|VI Fuel Type=09\nZZ", lines), "");
    assert_sketch("T1M\nT2|Fuel Batch Id=\nT4\nZZ", "2 warning dependency Fuel Batch Id\n");
}

Test(rules, shift_points_and_years)
{
    assert_errors("S1\nSP|Shift Action Code=12|Shift Point Screen Text=GO\nZZ",
                  "2 dependency Shift Point Screen Text\n");
    assert_errors("S1\nSP|Shift Action Code=99|Shift Point Screen Text=GO\nZZ", "");
    assert_errors("S1\nSP|Shift Point Number=4\nZZ", "2 dependency Shift Point Number\n");
    assert_errors("S1M\nSP|Shift Point Number=\nZZ",
                  "2 missing Shift Point Number\n2 dependency Shift Point Number\n");
    assert_errors("S1N\nS8|Deletion Code=D|Model Year=\nZZ",
                  "2 missing Model Year\n2 dependency Model Year\n");
}

Test(rules, what_only_epa_can_know_is_a_warning)
{
    const char *found = findings_in(sketch("E1\nZZ"));
    cr_assert_eq(occurrences(found, "1 warning dependency "), 10);
    assert_contains(found, "Federal OBD\n1 warning dependency Projected Job 1 Date\n");
    assert_sketch("P1\nP2\nPG\nZZ", "1 warning dependency Vapor Storage System\n"
                                    "2 warning dependency DF Type\n"
                                    "3 warning dependency Emission Standard\n");
    assert_sketch("E2|DF Type=1\nE2|DF Type=1|Engine Family Subsystem Number=2\n"
                  "EG|Emission Standard=0.4|Average Flag=Y\nZZ",
                  "2 warning dependency Projected Sales\n");
    assert_sketch("E1M\nE2M\nEGM|Average Flag=Y\nZZ", "");
}

static void assert_most(const char *opener, const char *comment, int most)
{
    const char *lines = opener;
    for (int i = 0; i < most; i++) {
        lines = formatted("%s\n%s", lines, comment);
    }
    assert_errors(formatted("%s\nZZ\n%s\nZZ", lines, lines), "");
    assert_errors(formatted("%s\n%s\n%s\nZZ", lines, comment, comment),
                  formatted("%d too-many -\n", most + 2));
}

Test(rules, comments_are_counted)
{
    assert_most("T1", "TC", 12);
    assert_most("X1", "XC", 12);
    assert_most("S1", "SC", 10);
}

Test(rules, fields_of_other_tests_are_warned_of)
{
    assert_sketch(
        "T1|Calculate Deterioration Factors=Y\nT2|Reason for Confirmation=1|Dyno Site=D1\n"
        "T3|Average Code=A|Warm Up=5\nZZ",
        "1 warning not-applicable Calculate Deterioration Factors\n"
        "2 warning not-applicable Reason for Confirmation\n"
        "3 warning not-applicable Average Code\n3 warning not-applicable Warm Up\n");
    assert_sketch("T1|Test Purpose=2|Test Procedure=71|Calculate Deterioration Factors=Y\n"
                  "T3|Average Code=A|Warm Up=5\nZZ",
                  "");
    assert_sketch("T1|Test Procedure=6\nT2|Dyno Site=D1\nZZ",
                  "2 warning not-applicable Dyno Site\n");
}

Test(rules, a_fuels_properties_suit_it)
{
    static const char *const cases[][4] = {
        {"06", "Fuel Density", "6.400", "6.401"},
        {"09", "Fuel Specific Gravity", "0.844", "0.843"},
        {"23", "Fuel Specific Gravity", "0.770", "0.771"},
        {"23", "Fuel Net Heating Value", "17000", "16999"},
        {"34", "Fuel Blend Carbon Weight Fraction", "0.375", "0.376"},
        {"31", "Exhaust Carbon Weight Fraction", "0.800", "0.799"},
        {"41", "Fuel Net Heating Value", "20000", "19100"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *start = formatted("T1\nT2|VI Fuel Type=%s\nT4|%s", cases[i][0], cases[i][1]);
        assert_sketch(formatted("%s=%s\nZZ", start, cases[i][2]), "");
        assert_sketch(formatted("%s=%s\nZZ", start, cases[i][3]),
                      formatted("3 warning out-of-range %s\n", cases[i][1]));
    }
}

/* 20 and 30 mpg are 23.5294 combined; adjusted, they are 18, 23.4 and 20.086. */
Test(rules, a_labels_figures_agree_until_2007)
{
    const char *model = "G2\nGM|Unrounded Unadjusted City FE=20.0|Unrounded Unadjusted Hwy FE=30.0";
    const char *wrong = "|Unrounded Unadjusted Comb FE=23.5306|Rounded Adjusted City FE=19"
                        "|Rounded Adjusted Hwy FE=24|Rounded Adjusted Comb FE=21\nZZ";
    assert_sketch(
        formatted("G1\n%s|Unrounded Unadjusted Comb FE=23.5300|Rounded Adjusted City FE=18"
                  "|Rounded Adjusted Hwy FE=23|Rounded Adjusted Comb FE=20\nZZ",
                  model),
        "");
    const char *found = findings_in(sketch(formatted("G1|Model Year=2007\n%s%s", model, wrong)));
    cr_assert_eq(occurrences(found, "3 warning mismatch"), 4);
    assert_sketch(formatted("G1|Model Year=2008\n%s%s", model, wrong), "");
}
