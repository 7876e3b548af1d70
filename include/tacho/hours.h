/* Drivers' hours (Regulation 561/2006) and working time (Directive 2002/15). Where the law leaves a
 * choice, the reading most favourable to the driver is taken; unknown time may have been rest.
 * This is not legal advice. */
#ifndef TACHO_HOURS_H
#define TACHO_HOURS_H

#include <tacho/timeline.h>

TACHO_BEGIN_DECLARATIONS

/* Regulation 2016/403, Annex I, and Directive 2006/22, Annex III. */
typedef enum tacho_severity {
    TACHO_MINOR,
    TACHO_SERIOUS,
    TACHO_VERY_SERIOUS,
    TACHO_MOST_SERIOUS
} tacho_severity;

/* "minor", "serious", "very-serious", "most-serious". */
const char *tacho_severity_name(tacho_severity severity);

/* Start from zero: goods transport, and weeks and nights in UTC. `reserved` stays zero. */
typedef struct tacho_hours_options {
    const tacho_zone *zone;
    bool international;        /* two reduced weekly rests in a row, Article 8(6) */
    bool occasional_passenger; /* Articles 7, 8(2a) and 8(6a) */
    unsigned night_begins;     /* the hour, 0 to 3, at which the four hours of night begin */
    void *reserved[4];
} tacho_hours_options;

typedef struct tacho_infringement {
    const char *rule; /* "break", "daily-driving", "weekly-rest"... */
    tacho_time start;
    tacho_time end;
    int measured_minutes;
    int limit_minutes; /* the most that is allowed; for a rest or a working break, the least */
    tacho_severity severity;
    const char *article;
    const char *explanation;
} tacho_infringement;

/* What is left at the end of the data. Driving and compensation are in minutes. Where no minute is
 * known, all is zero and the times are TACHO_NO_TIME. */
typedef struct tacho_allowance {
    tacho_time as_of;
    int driving_before_break;
    int driving_today; /* with the tenth hour, if one is left */
    int driving_this_week;
    int driving_this_fortnight;
    int extensions_this_week;
    int reduced_daily_rests;
    tacho_time daily_rest_due; /* the latest start */
    tacho_time weekly_rest_due;
    int compensation_owed;
    tacho_time compensation_due; /* of the earliest debt, or TACHO_NO_TIME */
} tacho_allowance;

typedef struct tacho_hours {
    const tacho_infringement *infringements; /* by their start */
    size_t infringement_count;
    const tacho_span *gaps; /* unknown time within the data, for the driver to explain */
    size_t gap_count;
    tacho_span known; /* from the first known minute to the last */
    tacho_allowance left;
} tacho_hours;

/* `periods` must be in order, in whole minutes and without overlap; holes and presumed time are
 * unknown. The result borrows nothing from the arguments. */
tacho_status tacho_hours_check(const tacho_period *periods, size_t count,
                               const tacho_hours_options *options, tacho_hours **hours,
                               tacho_error *error);
void tacho_hours_free(tacho_hours *hours);

TACHO_END_DECLARATIONS

#endif
