/* Drivers' hours (Regulation 561/2006), working time (Directive 2002/15) and the keeping of records
 * (Regulation 165/2014). Where the law leaves a choice, the reading most favourable to the driver
 * is taken; unknown time may have been rest. This is not legal advice. */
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

enum tacho_rule_sets {
    TACHO_RULES_DRIVING = 1 << 0, /* Regulation 561/2006 */
    TACHO_RULES_WORKING = 1 << 1, /* Directive 2002/15 */
    TACHO_RULES_RECORDS = 1 << 2  /* Regulation 165/2014, Article 34 */
};

/* Over what the ten hours of a day with night work are counted. */
enum tacho_night_period {
    TACHO_NIGHT_24_HOURS, /* from the start of each shift */
    TACHO_NIGHT_SHIFT
};

/* Start from zero: goods transport, driving and working time, weeks in UTC. `reserved` stays zero.
 */
typedef struct tacho_hours_options {
    const tacho_zone *zone;    /* of weeks, and of the times in explanations */
    bool international;        /* two reduced weekly rests in a row, Article 8(6) */
    bool occasional_passenger; /* Articles 7, 8(2a) and 8(6a) */
    unsigned night_begins;     /* the hour, 0 to 3, at which the four hours of night begin */
    /* NULL: `zone`; without that, the zone of the card's nation if a timeline tells it; else UTC */
    const tacho_zone *night_zone;
    uint8_t rule_sets;       /* of tacho_rule_sets; 0 for driving and working */
    uint8_t night_period;    /* a tacho_night_period */
    uint8_t reference_weeks; /* over which 48 hours are averaged, up to 26; 0 for 17 */
    void *reserved[2];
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
    int driving_today; /* with the tenth hour if one is left, and before a rest is due */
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
 * unknown. Of the rules on records, periods can break only "missing-entry". The result borrows
 * nothing from the arguments. */
tacho_status tacho_hours_check(const tacho_period *periods, size_t count,
                               const tacho_hours_options *options, tacho_hours **hours,
                               tacho_error *error);

/* Makes a new timeline keep the places that TACHO_RULES_RECORDS needs. Call it before adding. */
void tacho_hours_prepare_timeline(tacho_timeline *timeline);
/* A card's timeline under all the chosen sets. A vehicle's can break only "no-card", and has
 * nothing left. TACHO_ERROR_ARGUMENT: records are chosen, and the timeline was not prepared. */
tacho_status tacho_hours_check_timeline(tacho_timeline *timeline,
                                        const tacho_hours_options *options, tacho_hours **hours,
                                        tacho_error *error);

/* When the infringement at that index is charged: the first minute beyond the limit, or the one
 * that made it certain. To see each once, file it under this moment. TACHO_NO_TIME past the last.
 */
tacho_time tacho_hours_charged(const tacho_hours *hours, size_t index);
/* The name of the zone in which night was judged. It ends with `hours`. */
const char *tacho_hours_night_zone(const tacho_hours *hours);

void tacho_hours_free(tacho_hours *hours);

TACHO_END_DECLARATIONS

#endif
