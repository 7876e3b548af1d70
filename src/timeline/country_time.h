/* Time and distance in each country, by day, from border crossings and entries of a place. */
#ifndef TIMELINE_COUNTRY_TIME_H
#define TIMELINE_COUNTRY_TIME_H

#include "timeline/timeline.h"

typedef struct country_day {
    tacho_time date;
    const char *country; /* NULL where the records do not tell */
    int32_t minutes[TACHO_UNKNOWN + 1];
    int32_t distance_km; /* negative where the day's is unknown */
} country_day;

typedef LIST_OF(country_day) country_days;

#define COUNTRY_ENTRY_KINDS (1U << ENTRY_PLACE | 1U << ENTRY_BORDER_CROSSING)

/* A day's rows add up to its driving, work, availability and distance. The caller frees `items`. */
country_days timeline_country_days(const tacho_timeline *timeline, const view_range *range);

#endif
