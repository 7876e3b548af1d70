/* What must hold of any schedule, tried on seeded ones. */
#include "base/random.h"
#include "hours/schedule.h"

enum {
    SEEDS = 40,
    WEEKS = 20
};

static void drive_with_breaks(period_list *periods, seeded_random *random, int driving,
                              bool may_split)
{
    while (driving > 0) {
        int stint = random_between(random, HM(3, 30), HM(4, 30));
        stint = LEAST(stint, driving);
        bool split = may_split && random_chance(random, 400) && stint > 1;
        spend(periods, TACHO_DRIVING, stint / 2, 0);
        spend(periods, TACHO_REST, split ? 15 : 0, 0);
        spend(periods, TACHO_DRIVING, stint - stint / 2, 0);
        spend(periods, TACHO_REST, split ? 30 : 45, 0);
        driving -= stint;
    }
}

/* Days run from 06:00 to 19:00 at most, three a week to 21:00. A week of six days leaves 33 h or
 * more, and the five-day week after it 57 h, which makes that up. Returns the driving. */
static int add_lawful_week(period_list *periods, seeded_random *random, int days, int allowed,
                           bool may_split)
{
    tacho_time monday = monday_of(schedule_end(periods) + 3 * DAY);
    int driven = 0;
    int extensions = 2;
    int reductions = 3;
    for (int day = 0; day < days; day++) {
        bool extended = random_chance(random, 400) && extensions-- > 0;
        bool reduced = random_chance(random, 500) && reductions-- > 0;
        int driving = HOURS(extended ? 10 : 9) - (int)random_below(random, 2) * 47;
        tacho_time start = monday + day * DAY + 6 * HOUR;
        driving = LEAST(driving, allowed - driven);
        rest_until(periods, start);
        spend(periods, TACHO_WORK, random_between(random, 1, 15), 0);
        drive_with_breaks(periods, random, driving, may_split);
        spend(periods, TACHO_AVAILABILITY,
              minutes_between(schedule_end(periods), start + (reduced ? 15 : 13) * HOUR), 0);
        driven += driving;
    }
    return driven;
}

static period_list lawful_schedule(seeded_random *random, bool split_breaks)
{
    period_list periods = {0};
    int driven = 0;
    for (int week = 0, days = 5; week < WEEKS; week++) {
        days = days == 5 && random_chance(random, 500) ? 6 : 5;
        driven = add_lawful_week(&periods, random, days, LEAST(HOURS(56), HOURS(90) - driven),
                                 split_breaks);
    }
    return periods;
}

static const tacho_hours *check(const tacho_period *periods, size_t count,
                                const tacho_hours_options *options)
{
    tacho_hours *hours = NULL;
    assert_ok(tacho_hours_check(periods, count, options, &hours, &error));
    free_at_exit(release_hours, hours);
    return hours;
}

static void expect_lawful(const tacho_hours *hours, uint64_t seed)
{
    cr_expect(hours->infringement_count == 0, "seed %d: %s", (int)seed,
              hours->infringement_count == 0 ? "" : hours->infringements[0].explanation);
}

Test(properties, a_lawful_schedule_has_no_infringement_under_any_derogation)
{
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        period_list periods = lawful_schedule(&(seeded_random){seed}, true);
        expect_lawful(check(periods.items, periods.count, &goods), seed);
        expect_lawful(check(periods.items, periods.count, &international), seed);
        expect_lawful(check(periods.items, periods.count, &coach), seed);
        free(periods.items);
    }
}

/* Breaks are whole here: unknown time is taken for rest, not for driving and a first part. */
Test(properties, losing_data_never_makes_an_infringement)
{
    for (uint64_t seed = 1; seed <= 4 * (uint64_t)SEEDS; seed++) {
        seeded_random random = {seed};
        period_list periods = lawful_schedule(&random, false);
        for (int hole = 0; hole < 6; hole++) {
            size_t first = random_below(&random, periods.count);
            size_t end = first + random_below(&random, hole < 2 ? 120 : 20);
            for (size_t i = first; i < LEAST(end, periods.count); i++) {
                periods.items[i].activity = TACHO_UNKNOWN;
            }
        }
        size_t skipped = random_below(&random, 100);
        size_t count = periods.count - skipped - random_below(&random, 100);
        expect_lawful(check(periods.items + skipped, count, &goods), seed);
        free(periods.items);
    }
}

Test(properties, any_schedule_gives_ordered_infringements_beyond_their_limits)
{
    static const int longest[] = {HOURS(1), HOURS(6), HOURS(14), HOURS(100)};
    const tacho_hours_options *options[] = {&goods, &international, &coach};
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        seeded_random random = {seed};
        period_list periods = {0};
        for (int i = 0; i < 150; i++) {
            tacho_activity activity = (tacho_activity)random_below(&random, TACHO_UNKNOWN + 1);
            int minutes = random_between(&random, 1, longest[random_below(&random, 4)]);
            spend(&periods, activity, minutes,
                  random_below(&random, 128) & (TACHO_CREW | TACHO_FERRY));
        }
        const tacho_hours *hours = check(periods.items, periods.count, options[seed % 3]);
        cr_assert_gt(hours->infringement_count, 0);
        for (size_t i = 0; i < hours->infringement_count; i++) {
            const tacho_infringement *found = &hours->infringements[i];
            cr_assert(found->start < found->end && found->measured_minutes >= 0 &&
                          found->measured_minutes != found->limit_minutes &&
                          tacho_hours_charged(hours, i) >= MOST(found->start, hours->known.start) &&
                          tacho_hours_charged(hours, i) <= hours->known.end &&
                          (i == 0 || found[-1].start <= found->start),
                      "seed %d: %s", (int)seed, found->explanation);
        }
        free(periods.items);
    }
}
