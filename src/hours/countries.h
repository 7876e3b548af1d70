/* Regulation 165/2014, Article 34(7): a driver's places, and the working days they belong to. */
#ifndef HOURS_COUNTRIES_H
#define HOURS_COUNTRIES_H

#include "hours/analysis.h"

enum {
    /* So much driving may come before the entry at the start, and after that at the end. A day with
     * no more needs none. */
    SHUNTING = 15
};

/* The time between two rests of 9 h, if it has more driving than that. */
typedef struct driven_day {
    tacho_time start;
    tacho_time end;
    tacho_time departure; /* when the shunting at the start is over */
    tacho_time arrival;   /* when that at the end begins */
    int driving;
} driven_day;

typedef struct country_check {
    analysis *state;
    const tacho_timeline *timeline;
    LIST_OF(const timeline_entry *) places; /* the driver's, in order */
    LIST_OF(driven_day) days;
} country_check;

/* EntryTypeDailyWorkPeriod has beginnings and ends by turns. */
static inline bool is_end_place(const timeline_entry *place)
{
    return place->code % 2 != 0;
}

/* Of the unit, or of the card's application, that gave it. */
static inline tacho_generation place_generation(const timeline_entry *place)
{
    return (tacho_generation)(place->rank & ((1U << RANK_TIME_SHIFT) - 1));
}

static inline bool is_same_download(const timeline_entry *one, const timeline_entry *other)
{
    return one->rank >> RANK_TIME_SHIFT == other->rank >> RANK_TIME_SHIFT;
}

bool has_unknown_time(const analysis *state, tacho_time start, tacho_time end);
void check_borders(const country_check *check);

#endif
