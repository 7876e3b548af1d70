/* The moment at which an infringement is charged, so that checking each week shows it once. */
#include "hours/untidy_year.h"

static void expect_charged(const tacho_hours_options *options, const char *rule, const char *words,
                           const char *moment)
{
    const tacho_hours *hours = checked(words, options);
    const char *found = "";
    for (size_t i = 0; i < hours->infringement_count; i++) {
        if (text_equal(hours->infringements[i].rule, rule)) {
            found = formatted("%s%s", found, format_minute(tacho_hours_charged(hours, i)).text);
        }
    }
    cr_expect(text_equal(found, moment), "%s: '%s', not '%s'", words, found, moment);
    cr_expect_eq(tacho_hours_charged(hours, hours->infringement_count), TACHO_NO_TIME);
}

Test(charged, too_much_at_the_first_minute_beyond_the_limit)
{
    expect_charged(&goods, "break", "R6 D4 W1 D2", "2026-01-05 11:30");
    expect_charged(&goods, "daily-driving", "R20 D11", "2026-01-06 06:00");
    expect_charged(&goods, "daily-driving", "D9:10 | D9:50 | D9:55", "2026-01-07 09:00");
    expect_charged(&goods, "weekly-driving", THRICE(NINE NINE) "D3", "2026-01-11 02:00");
    expect_charged(&goods, "fortnight-driving", THRICE(NINE NINE) "/ " TWICE(NINE NINE) "D3",
                   "2026-01-16 00:00");
    expect_charged(&goods, "working-break", "R6 W7", "2026-01-05 12:00");
    expect_charged(&goods, "working-week", THRICE("W11 | W11 |"), "2026-01-10 05:00");
    expect_charged(&goods, "working-night", "R2 W11", "2026-01-05 12:00");
    expect_charged(&goods, "working-night", "R12 W13", "2026-01-06 00:00");
}

Test(charged, too_little_once_nothing_could_make_it_good)
{
    expect_charged(&goods, "working-break", "R6 W5 R0:15 W3 R12 W1", "2026-01-05 14:15");
    expect_charged(&goods, "daily-rest", "A16 R12 A1", "2026-01-05 15:00");
    expect_charged(&goods, "daily-rest", "A13 R8 A5", "2026-01-05 21:00");
    expect_charged(&goods, "daily-rest", THRICE(REDUCED_DAY) "A14 R12 A1", "2026-01-08 13:00");
    expect_charged(&goods, "daily-rest", "D1c A22c R12 A1", "2026-01-05 21:00");
    expect_charged(&goods, "daily-rest", "A12 R2 D0:30f R7f D0:30 R1:59 A9", "2026-01-05 23:59");
    expect_charged(&goods, "weekly-rest-late", "B150 R45 B9", "2026-01-11 00:00");
    /* Had the night before gone on, it would have been in time. */
    expect_charged(&goods, "weekly-rest-late", "B133 R13 A5 R45 B9", "2026-01-11 02:00");
    /* The 21 h had to begin at 03:00, but the night until 11:00 could have been their start. */
    expect_charged(&goods, "weekly-rest-compensation",
                   REGULAR_WEEK REDUCED_WEEK TWICE(REGULAR_WEEK) "B50 R45 B49 R11 B20 R45 B9",
                   "2026-02-08 11:00");
}

Test(charged, the_second_of_two_reduced_weekly_rests_when_its_week_ends)
{
    const char *words = REGULAR_WEEK "B100 R40 B120 R38 A1 R11 A1 R11 A1 R11 A5 R11 B40 R90 B9";
    expect_found(&goods, "", words, "weekly-rest 2280/2700 serious");
    expect_charged(&goods, "weekly-rest", words, "2026-01-25 23:59");
}

Test(charged, night_driving_once_the_postponement_is_one)
{
    expect_charged(&coach, "break", REGULAR_WEEK "D4 R11 B201 R96 B9", "2026-01-18 15:00");
    expect_charged(&coach, "break", REGULAR_WEEK "D4 R11 B135 R96 B9", "2026-01-21 02:59");
    /* Six hours late, and no more than that. */
    expect_charged(&coach, "break", REGULAR_WEEK "D4 R11 B135 R45 B9", "");
    expect_charged(&coach, "break", REGULAR_WEEK "D4 R11 B135", "");
}

static tacho_hours *check_until(const period_list *year, tacho_time end,
                                const tacho_hours_options *options)
{
    period_list known = recorded_until(year, end);
    tacho_hours *hours = NULL;
    assert_ok(tacho_hours_check(known.items, known.count, options, &hours, &error));
    free(known.items);
    return hours;
}

/* Lateness that was still running may become a short weekly rest, charged at the same moment. */
static bool is_same_offence(const hours_finding *one, const hours_finding *other)
{
    return one->charged == other->charged &&
           strncmp(one->found.rule, other->found.rule, strlen("weekly-rest")) == 0;
}

static size_t times_shown(const tacho_hours *hours, const view_range *range,
                          const hours_finding *offence)
{
    size_t count = 0;
    for (size_t i = 0; i < hours->infringement_count; i++) {
        const hours_finding *finding = &hours_findings(hours)[i];
        count += finding_is_in_range(finding, range) && is_same_offence(finding, offence);
    }
    return count;
}

/* A shift that is under way can still get its breaks, and a ferry's rest can still fail. */
static bool was_open(const period_list *year, const hours_finding *finding, tacho_time end)
{
    bool on_ferry = false;
    for (size_t i = periods_find(year, end - 12 * HOUR);
         i < year->count && year->items[i].start < end; i++) {
        on_ferry |= (year->items[i].flags & TACHO_FERRY) != 0;
    }
    return text_equal(finding->found.rule, "working-break")
               ? finding->found.end > end - SHIFT_ENDING_REST * MINUTE
               : text_equal(finding->found.rule, "daily-driving") && on_ferry;
}

/* With only the data of that time, and only --from. Returns how many offences the week has. */
static size_t compare_week(const period_list *year, const tacho_hours *whole, tacho_time monday,
                           const tacho_hours_options *options, uint64_t seed)
{
    const view_range since = {.from = monday};
    const view_range week = {.from = monday, .to = monday + 6 * DAY};
    tacho_hours *then = check_until(year, monday + WEEK, options);
    const tacho_hours *both[] = {whole, then};
    size_t count = 0;
    for (size_t side = 0; side < COUNT_OF(both); side++) {
        for (size_t i = 0; i < both[side]->infringement_count; i++) {
            const hours_finding *finding = &hours_findings(both[side])[i];
            bool is_shown = finding_is_in_range(finding, side == 0 ? &week : &since);
            count += is_shown && side == 0;
            if (is_shown && !was_open(year, finding, monday + WEEK) &&
                times_shown(then, &since, finding) != times_shown(whole, &week, finding)) {
                cr_expect_fail("seed %d, week of %s: %s", (int)seed, format_day(monday).text,
                               finding->found.explanation);
            }
        }
    }
    tacho_hours_free(then);
    return count;
}

Test(charged, a_year_checked_week_by_week_shows_each_offence_once)
{
    static const char *const rules[] = {
        "break",         "daily-driving", "weekly-driving",   "fortnight-driving",
        "daily-rest",    "weekly-rest",   "weekly-rest-late", "weekly-rest-compensation",
        "working-break", "working-week",  "working-night",    "missing-entry"};
    bool was_broken[COUNT_OF(rules)] = {false};
    size_t by_night = 0;
    for (uint64_t seed = 1; seed <= 36; seed++) {
        tacho_hours_options options = {.international = seed % 3 == 0,
                                       .occasional_passenger = seed > 24,
                                       .rule_sets = ALL_RULE_SETS};
        period_list year = untidy_year(seed);
        tacho_hours *whole = check_until(&year, END_OF_TIME, &options);
        size_t shown = 0;
        for (tacho_time monday = FIRST_MONDAY; monday <= whole->known.end; monday += WEEK) {
            shown += compare_week(&year, whole, monday, &options, seed);
        }
        cr_expect_eq(shown, whole->infringement_count);
        for (size_t i = 0; i < whole->infringement_count; i++) {
            was_broken[text_index(rules, COUNT_OF(rules), whole->infringements[i].rule)] = true;
            by_night += text_equal(whole->infringements[i].article, "561/2006 Art. 8(6a)(d)");
        }
        tacho_hours_free(whole);
        free(year.items);
    }
    cr_expect_gt(by_night, 0);
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        cr_expect(was_broken[i], "no year breaks %s", rules[i]);
    }
}
