/* What a driver or a vehicle did, minute by minute, merged from any number of downloads. */
#ifndef TACHO_TIMELINE_H
#define TACHO_TIMELINE_H

#include <tacho/trust.h>

TACHO_BEGIN_DECLARATIONS

typedef enum tacho_activity {
    TACHO_REST,
    TACHO_AVAILABILITY,
    TACHO_WORK,
    TACHO_DRIVING,
    TACHO_UNKNOWN /* the card was out and nothing was entered, or the day has no record */
} tacho_activity;

/* "rest", "availability", "work", "driving", "unknown". */
const char *tacho_activity_name(tacho_activity activity);

enum tacho_period_flags {
    TACHO_CO_DRIVER_SLOT = 1 << 0,
    TACHO_CREW = 1 << 1,
    TACHO_CARD_OUT = 1 << 2,
    TACHO_MANUAL_ENTRY = 1 << 3,
    /* The last activity before a download, carried on to midnight for want of its end. */
    TACHO_PRESUMED = 1 << 4,
    TACHO_OUT_OF_SCOPE = 1 << 5,
    TACHO_FERRY = 1 << 6,
    /* Unknown, because the file disproves what it records: recording had stopped. */
    TACHO_DISPROVED = 1 << 7,
    /* Unknown, because the unit kept the day from the company that downloaded it. */
    TACHO_WITHHELD = 1 << 8,
    /* Not what was recorded, but what someone entered in the office. */
    TACHO_ENTERED = 1 << 9
};

typedef struct tacho_period {
    tacho_time start;
    tacho_time end;
    tacho_activity activity;
    unsigned flags;
    const char *vehicle; /* the plate, or NULL */
    const char *card;    /* in a vehicle's timeline, the number of the card in the slot; or NULL */
} tacho_period;

typedef struct tacho_day {
    tacho_time date;
    int32_t distance_km;                 /* negative where unknown */
    uint16_t minutes[TACHO_UNKNOWN + 1]; /* by activity, presumed time included */
} tacho_day;

typedef struct tacho_timeline tacho_timeline;

tacho_status tacho_timeline_new(tacho_timeline **timeline, tacho_error *error);
void tacho_timeline_free(tacho_timeline *timeline);

/* Copies what the file records. Where downloads overlap, each minute is taken from one: a known
 * activity before an unknown one, then the better `verdict`, then a recording before a manual
 * entry, then driving, then the later download. A stray day is left out, and time that the file
 * disproves is unknown; <tacho/audit.h> names both. TACHO_ERROR_ARGUMENT: the file is someone
 * else's, or cannot be told to be the same driver's or vehicle's. */
tacho_status tacho_timeline_add(tacho_timeline *timeline, tacho_file *file, tacho_verdict verdict,
                                tacho_error *error);

/* In order and without holes, and lent until the next addition. A vehicle's are those of its driver
 * slot. */
tacho_status tacho_timeline_periods(tacho_timeline *timeline, const tacho_period **periods,
                                    size_t *count, tacho_error *error);
/* One for each UTC day that has a record, lent likewise. */
tacho_status tacho_timeline_days(tacho_timeline *timeline, const tacho_day **days, size_t *count,
                                 tacho_error *error);

TACHO_END_DECLARATIONS

#endif
