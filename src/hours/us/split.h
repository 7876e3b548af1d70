/* The split sleeper (395.1(g)): which rests of a shift to pair. */
#ifndef HOURS_US_SPLIT_H
#define HOURS_US_SPLIT_H

#include "hours/us/check.h"

#define SHORTEST_SPLIT_REST (2 * HOUR)

/* Work, and the rest after it. That is long enough for a pair, unless it ends the record. */
typedef struct work_block {
    const stint *first;
    const stint *end;
    tacho_time rest;
    tacho_time sleeper; /* the most of it in a row */
    tacho_time driving_limit;
    tacho_time duty_limit;
    bool opens_pair;
    bool closes_pair;
} work_block;

typedef struct shift_clocks {
    tacho_time driving;
    tacho_time duty;
} shift_clocks;

/* Starts as {0}. */
typedef struct shift_count {
    shift_clocks now;
    shift_clocks since_first_rest; /* of the pair that is open */
} shift_count;

typedef struct shift_overruns {
    overrun driving;
    overrun duty;
} shift_overruns;

void shift_work(const us_rules *rules, const work_block *block, shift_count *count,
                shift_overruns *over);
void shift_rest(const us_rules *rules, tacho_time rest, bool closes_pair, bool opens_pair,
                shift_count *count);

/* Marks the pairs that leave the fewest and lightest violations, and then the most time. The blocks
 * follow a full rest, and only the last may end in one. False when memory runs out. */
bool split_choose(const tacho_us_hours *hours, work_block *blocks, size_t count);

#endif
