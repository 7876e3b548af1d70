/* Hours of service. Each answer is worked out from 49 CFR 395. */
#include "base/random.h"
#include "eld/logs.h"
#include "hours/us/check.h"

#define START ((tacho_time)1791158400) /* 2026-10-05 00:00 */

static void free_hours(void *hours)
{
    tacho_us_hours_free(hours);
}

/* Words such as D5.5: driving, on duty (N), sleeper or off (F), with hours. */
static tacho_us_hours *checked(const char *plan, tacho_us_options options)
{
    eld_periods periods = {0};
    tacho_us_hours *hours = NULL;
    for (tacho_time now = START; *plan != '\0'; plan += *plan == ' ') {
        char *end = NULL;
        tacho_time length = (tacho_time)(strtod(plan + 1, &end) * 60 + 0.5) * MINUTE;
        tacho_activity activity = *plan == 'D'   ? TACHO_DRIVING
                                  : *plan == 'N' ? TACHO_WORK
                                                 : TACHO_REST;
        LIST_PUSH(&periods, (tacho_period){now, now + length, activity,
                                           *plan == 'S' ? TACHO_SLEEPER_BERTH : 0, NULL, NULL});
        now += length;
        plan = end;
    }
    assert_ok(tacho_us_hours_check(periods.items, periods.count, &options, &hours, &error));
    free(periods.items);
    free_at_exit(free_hours, hours);
    return hours;
}

static void expect_with(tacho_us_options options, const char *plan, const char *wanted)
{
    byte_buffer text = {0};
    size_t count = 0;
    const tacho_us_violation *found = tacho_us_violations(checked(plan, options), &count);
    for (size_t i = 0; i < count; i++) {
        buffer_printf(&text, "%s%s@%g", i > 0 ? " " : "", found[i].rule,
                      (double)(found[i].span.start - START) / HOUR);
    }
    const char *result = (const char *)kept(&text).data;
    cr_expect_str_eq(result, wanted, "%s: '%s', not '%s'", plan, result, wanted);
}

#define EXPECT(plan, wanted, ...)                                                                  \
    expect_with((tacho_us_options){.zone = NULL, __VA_ARGS__}, plan, wanted)
#define FIVE_DAYS_OF_12 "N12 F12 N12 F12 N12 F12 N12 F12 N12 F12 "

Test(hours, only_driving_beyond_a_limit_is_a_violation)
{
    EXPECT("N2.5 D8 N0.25 F0.25 D3 N5", "", );
    EXPECT("D8 F0.5 D3.25", "driving-11@11.5", );
    EXPECT("N6 D4 F3 D2", "window-14@14", );
    EXPECT("N15 D1 F1 D1", "window-14@15", );
    EXPECT("D4 F0.4 D4.5", "break-30@8.4", );
    EXPECT("D7 F4 S6 D7", "", );
    EXPECT("D7 F4 S5.9 D1", "window-14@16.9", );
}

Test(hours, a_split_counts_from_the_end_of_its_first_rest)
{
    EXPECT("D5 F2 D6 S8 D5 N1", "", );
    EXPECT("D5 F2 D6 S8 D6 N1", "driving-11@26", );
    EXPECT("N4 D5 F3 D5 S7 N4 D5", "", );
    EXPECT("N4 D5 F3 D5 S7 N5 D5", "window-14@33", );
    EXPECT("D5 S7 D5 F3 D6 S7 D5 F3 D6", "", );
    /* Seven hours, but not in a row; and nine in all. */
    EXPECT("N4 D5 F3 D5 S4 F0.5 S3", "window-14@14", );
    EXPECT("D5 F2 D3 S7 D1 S0.5 N1 F1", "", );
    EXPECT("N4 D5 F2 D4 S7 N1", "window-14@14", );
    /* A full rest can be the second of a pair, but never the first. */
    EXPECT("N2 D5 F2 D6 S10", "", );
    EXPECT("N2 D5 F2 D6 F10", "window-14@14", );
    EXPECT("D1 S10 N2 D5 F2 D6 F10", "window-14@25", );
}

Test(hours, the_pairing_is_searched_for)
{
    /* The nearer rest is too short to save the window; the earlier one does. */
    EXPECT("N2 D4 F5 D3 F2 D3 S8 N1", "", );
    /* Here only the nearer one leaves driving for afterwards. */
    EXPECT("D2 F3 D4 F2 D2 S8 D8", "", );
}

/* Of one choice of pairs, straight from 395.1(g)(1)(iii). `mate[i]` is the first rest of the pair
 * that rest i ends, or -1. */
enum {
    RESTS = 6
};

typedef struct tour {
    int work[RESTS], driving[RESTS], rest[RESTS], mate[RESTS];
    bool in_sleeper[RESTS];
} tour;

static bool is_lawful(const tour *plan)
{
    for (int block = 0; block < RESTS; block++) {
        int first = 0;
        int driven = 0;
        int elapsed = 0;
        for (int i = 0; i < block; i++) {
            first = plan->mate[i] >= 0 ? plan->mate[i] + 1 : first;
        }
        for (int i = first; i <= block; i++) {
            bool is_paired = plan->mate[i] >= 0;
            for (int later = i; later < RESTS; later++) {
                is_paired = is_paired || plan->mate[later] == i;
            }
            driven += plan->driving[i];
            elapsed +=
                plan->work[i] + plan->driving[i] + (i == block || is_paired ? 0 : plan->rest[i]);
        }
        if (driven > 11 || elapsed > 14) {
            return false;
        }
    }
    return true;
}

static bool has_lawful_pairing(tour *plan, int rest, int earliest)
{
    if (rest == RESTS) {
        return is_lawful(plan);
    }
    for (int first = earliest; first < rest; first++) {
        bool has_long_sleep = (plan->in_sleeper[first] && plan->rest[first] >= 7) ||
                              (plan->in_sleeper[rest] && plan->rest[rest] >= 7);
        plan->mate[rest] = first;
        if (has_long_sleep && plan->rest[first] + plan->rest[rest] >= 10 &&
            has_lawful_pairing(plan, rest + 1, rest)) {
            return true;
        }
    }
    plan->mate[rest] = -1;
    return has_lawful_pairing(plan, rest + 1, earliest);
}

Test(hours, the_search_agrees_with_trying_every_pairing)
{
    seeded_random random = {15};
    size_t lawful = 0;
    for (int round = 0; round < 2000; round++) {
        tour plan;
        byte_buffer words = {0};
        for (int i = 0; i < RESTS; i++) {
            plan.in_sleeper[i] = random_chance(&random, 450);
            plan.work[i] = random_between(&random, 0, 2);
            plan.driving[i] = random_between(&random, 1, 5);
            plan.rest[i] = i + 1 == RESTS       ? 10
                           : plan.in_sleeper[i] ? random_between(&random, 6, 9)
                                                : random_between(&random, 2, 4);
            buffer_printf(&words, "N%d D%d %c%d ", plan.work[i], plan.driving[i],
                          plan.in_sleeper[i] ? 'S' : 'F', plan.rest[i]);
        }
        bool wanted = has_lawful_pairing(&plan, 0, 0);
        const tacho_us_hours *hours = checked(buffer_string(&words), (tacho_us_options){0});
        cr_assert_eq(hours->violations.count == 0, wanted, "%s", buffer_string(&words));
        lawful += wanted;
        buffer_free(&words);
    }
    cr_expect(lawful > 200 && lawful < 1800, "%zu", lawful);
}

Test(hours, the_cycle_goes_by_the_days_of_the_carrier)
{
    EXPECT(FIVE_DAYS_OF_12 "D1", "cycle-60@120", .cycle_days = 7);
    EXPECT(FIVE_DAYS_OF_12 "N8 D3", "cycle-70@130", );
    EXPECT(FIVE_DAYS_OF_12 "F22 D1", "", .cycle_days = 7);
    EXPECT(FIVE_DAYS_OF_12 "F21.9 D1", "cycle-60@141.9", .cycle_days = 7);
    EXPECT(FIVE_DAYS_OF_12 "F12 D1", "", .cycle_days = 7, .restart_24 = true);
    EXPECT(FIVE_DAYS_OF_12 "F20 N1 F27 D5", "", .cycle_days = 7);
    EXPECT(FIVE_DAYS_OF_12 "F20 N1 F26 D5", "cycle-60@167", .cycle_days = 7);
    /* From 06:00, only the first six hours have dropped out. */
    EXPECT(FIVE_DAYS_OF_12 "F20 N1 F27 D6", "cycle-60@173", .cycle_days = 7, .has_day_start = true,
           .day_start = 6 * HOUR);
}

Test(hours, passengers_and_exceptions)
{
    EXPECT("D10 F8 D10.5", "driving-10@28", .passengers = true);
    EXPECT("N7 F6 D4 N3 D2", "duty-15@21", .passengers = true);
    EXPECT("D5 S4 D5 S4 D5 S4 D6", "driving-10@32", .passengers = true);
    EXPECT("D5 F4 D5 S4 D1 F1", "driving-10@18", .passengers = true);
    EXPECT(FIVE_DAYS_OF_12 "F22 D1", "cycle-60@142", .passengers = true, .cycle_days = 7);
    EXPECT("N2.5 D8 F0.5 D5.5", "driving-11@16 window-14@16", .always_adverse = true);
    EXPECT("D7 F1 D6 F10 D7 F1 D6", "driving-11@36", .adverse_days = &(tacho_time){START},
           .adverse_day_count = 1);
    EXPECT("D11", "", .short_haul = true);
    EXPECT("N10 D6 F10 N10 D6 F34 N10 D6", "window-14@40", .sixteen_hour_day = true);
    EXPECT("N10 D6 N1", "window-14@14", .sixteen_hour_day = true);
    EXPECT("N5 F5 D15.5", "driving-15@25 duty-20@25", .alaska = true);
    EXPECT(FIVE_DAYS_OF_12 "N12 F12 D9", "cycle-80@152", .alaska = true);
}

Test(hours, what_is_left)
{
    const tacho_us_remaining *left =
        tacho_us_hours_left(checked("N1 D5 F1 D2", (tacho_us_options){0}));
    cr_expect(left->driving == 4 * HOUR && left->duty == 5 * HOUR &&
              left->before_break == 6 * HOUR);
    cr_expect(left->cycle == 62 * HOUR && left->driving_now == 4 * HOUR);
    cr_expect_eq(left->cycle_known_from, START + WEEK);
    left = tacho_us_hours_left(checked("D5 F3 N1 D4 S7", (tacho_us_options){0}));
    cr_expect(left->driving == 7 * HOUR && left->duty == 9 * HOUR);
    left = tacho_us_hours_left(checked("D5 F34", (tacho_us_options){0}));
    cr_expect(left->driving == 11 * HOUR && left->cycle == 70 * HOUR);
}

static json_t *first_violation(const char *text)
{
    write_scratch("log.csv", bytes_of_text(text));
    return json_array_get(
        json_lines(expect_status(1, run_tacho("eld", "hours", "--json", "log.csv")).out), 0);
}

Test(hours, a_violation_on_doubtful_data_says_so)
{
    const char *late = sealed(replaced(SAMPLE, "120000,300", "160000,300"));
    json_t *found = first_violation(late);
    cr_expect_str_eq(string_in(found, "rule"), "break-30");
    cr_expect_str_eq(string_in(found, "start"), "2026-10-12T15:00:00-05:00");
    cr_expect(json_is_null(json_object_get(found, "doubt")));
    assert_contains(string_in(first_violation(replaced(late, "070000", "064000")), "doubt"),
                    "line 15");
    found = first_violation(sealed(HEADER EVENT("1", "1,4", "030000") EVENT("2", "1,1", "080000")
                                       EVENT("3", "1,3", "110000") TRAILER));
    assert_contains(string_in(found, "doubt"), "next rest");
}

Test(hours, a_changed_or_unreadable_header_casts_doubt)
{
    const char *late = replaced(SAMPLE, "120000,300", "160000,300");
    assert_contains(
        string_in(first_violation(replaced(sealed(late), "Haulage,8", "Haulage,7")), "doubt"),
        "line 5, of the header");
    assert_contains(
        string_in(first_violation(sealed(replaced(late, "000000,05", "000000,CST"))), "doubt"),
        "offset from UTC");
}

Test(hours, driving_that_is_only_carried_on_to_the_end_is_in_doubt)
{
    json_t *found = first_violation(sealed(HEADER EVENT("1", "1,3", "090000") TRAILER));
    cr_expect_str_eq(string_in(found, "rule"), "break-30");
    assert_contains(string_in(found, "doubt"), "without any event");
    found = first_violation(
        sealed(HEADER EVENT("2", "2,1", "170000") EVENT("1", "1,3", "090000") TRAILER));
    cr_expect(json_is_null(json_object_get(found, "doubt")));
}

static outcome check_plan(const char *rows)
{
    write_scratch("plan.csv", bytes_of_text(formatted("Start;End;Status\n%s", rows)));
    return run_tacho("eld", "hours", "--json", "--activities", "plan.csv");
}

Test(hours, plans_are_read_in_the_time_that_they_are_written_in)
{
    assert_contains(expect_status(1, check_plan("10/15/2026 6:00 AM;10/15/2026 3:00 PM;D\n")).out,
                    "\"start\":\"2026-10-15T14:00:00\"");
    assert_contains(
        expect_status(1, check_plan("2026-10-15T06:00-07:00;2026-10-15T15:00-07:00;Driving\n")).out,
        "\"start\":\"2026-10-15T14:00:00-07:00\"");
    assert_contains(expect_status(3, check_plan("2026-10-15T06:00-07:00;2026-10-15T15:00;D\n")).err,
                    "--tz");
    assert_contains(expect_status(3, check_plan("2026-10-15 06:00;2026-10-15 07:00;nap\n")).err,
                    "line 2");
    assert_contains(expect_status(3, check_plan("2026-10-15 06:00;2026-10-15 08:00;ON\n"
                                                "2026-10-15 07:00;2026-10-15 09:00;SB\n"))
                        .err,
                    "overlaps");
    /* The night on which the clocks go back has an hour more. */
    expect_status(0, check_plan("2026-11-01 00:00;2026-11-01 08:00;driving\n"));
    expect_status(1,
                  run_tacho("eld", "hours", "--activities", "plan.csv", "--tz", "America/Chicago"));
    expect_status(2, run_tacho("eld", "hours", "--activities", "plan.csv", "--cycle", "80"));
    expect_status(2, run_tacho("eld", "hours", "--activities", "plan.csv", "--day-start", "25:00"));
}
