/* Article 8(2), (2a), (4) and (5): the best that can be made of one day's rests. */
#ifndef HOURS_DAY_READING_H
#define HOURS_DAY_READING_H

#include "hours/analysis.h"

enum {
    REGULAR_REST = HOURS(11),
    REDUCED_REST = HOURS(9),
    FIRST_PART = HOURS(3),
    REDUCTIONS = 3,
    WEEKLY_REST = HOURS(24)
};

/* Where a day begins, and what has been used up since the weekly rest. */
typedef struct day_start {
    tacho_time start;
    size_t first_piece; /* the first piece of rest that ends after it */
    int reductions;
    int late_rests; /* under Article 8(2a), in this trip */
    tacho_time trip_start;
} day_start;

typedef struct day_reading {
    tacho_time deadline;
    bool as_crew;
    bool is_late;    /* under Article 8(2a) */
    rest_block rest; /* all zero if there was none */
    int minutes;     /* of it, within the day */
    int limit;
    bool is_reduced;
    bool is_split;
} day_reading;

static inline bool day_is_lawful(const day_reading *reading)
{
    return reading->minutes >= reading->limit;
}

tacho_severity day_severity(const day_reading *reading);
/* As the day would stand had the driver rested for good from `horizon` on. */
day_reading day_read(const analysis *state, const day_start *day, tacho_time horizon);

#endif
