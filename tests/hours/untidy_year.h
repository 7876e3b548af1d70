/* An invented year of a driver who breaks every rule now and then. */
#ifndef TESTS_HOURS_UNTIDY_YEAR_H
#define TESTS_HOURS_UNTIDY_YEAR_H

#include "base/random.h"
#include "hours/schedule.h"

static inline void add_untidy_shift(period_list *periods, seeded_random *random, int usual_driving)
{
    unsigned flags = random_chance(random, 40) ? TACHO_CREW : 0;
    spend(periods, TACHO_WORK, random_between(random, 5, 40), flags);
    for (int left = usual_driving + random_between(random, -90, 90); left > 0;) {
        int stint = random_between(random, 60, random_chance(random, 60) ? HM(5, 30) : HM(4, 30));
        stint = LEAST(stint, left);
        left -= stint;
        spend(periods, TACHO_DRIVING, stint, flags);
        spend(periods, TACHO_WORK, random_chance(random, 400) ? random_between(random, 5, 90) : 0,
              flags);
        spend(periods, TACHO_REST,
              random_chance(random, 900) ? random_between(random, 45, 60)
                                         : random_between(random, 5, 200),
              flags);
        spend(periods, TACHO_AVAILABILITY,
              random_chance(random, flags != 0 ? 800 : 50) ? random_between(random, 20, 240) : 0,
              flags);
    }
    spend(periods, TACHO_WORK, random_between(random, 1, 20), flags);
}

static inline void add_untidy_night(period_list *periods, seeded_random *random)
{
    if (random_chance(random, 50)) {
        spend(periods, TACHO_REST, random_between(random, 30, 180), 0);
        spend(periods, TACHO_DRIVING, random_between(random, 5, 35), TACHO_FERRY);
        spend(periods, TACHO_REST, random_between(random, HOURS(5), HOURS(9)), TACHO_FERRY);
        spend(periods, TACHO_DRIVING, random_between(random, 5, 35), 0);
        spend(periods, TACHO_REST, random_between(random, 30, 240), 0);
    } else {
        spend(periods, random_chance(random, 30) ? TACHO_UNKNOWN : TACHO_REST,
              random_chance(random, 60) ? random_between(random, HOURS(4), HOURS(9))
                                        : random_between(random, HOURS(9), HOURS(15)),
              0);
    }
}

/* Its weekly rests drift through the days of the week. */
static inline period_list untidy_year(uint64_t seed)
{
    seeded_random random = {seed};
    period_list periods = {0};
    int usual_driving = random_between(&random, HOURS(7), HOURS(9));
    while (schedule_end(&periods) < FIRST_MONDAY + 52 * WEEK) {
        for (int days = random_chance(&random, 100) ? 7 : random_between(&random, 4, 6); days > 0;
             days--) {
            add_untidy_shift(&periods, &random, usual_driving);
            if (days > 1) {
                add_untidy_night(&periods, &random);
            }
        }
        spend(&periods, TACHO_REST,
              random_chance(&random, 450) ? random_between(&random, HOURS(19), HOURS(45))
                                          : random_between(&random, HOURS(45), HOURS(70)),
              0);
    }
    return periods;
}

/* What had been recorded by then. The caller frees the items. */
static inline period_list recorded_until(const period_list *periods, tacho_time end)
{
    period_list known = {0};
    for (size_t i = 0; i < periods->count && periods->items[i].start < end; i++) {
        tacho_period period = periods->items[i];
        period.end = LEAST(period.end, end);
        LIST_PUSH(&known, period);
    }
    return known;
}

#endif
