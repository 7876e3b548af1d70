/* The deadlines in the order in which to work on them, and who has long gone. */
#ifndef OFFICE_AGENDA_H
#define OFFICE_AGENDA_H

#include "archive/subjects.h"
#include "office/roster.h"

/* In which no file has shown a driver or vehicle: twice the longest time between a unit's
 * downloads. */
#define LONG_GONE_DAYS 180

typedef enum agenda_part {
    AGENDA_IN_TIME,   /* due, the soonest first */
    AGENDA_OVERDUE,   /* the one missed last comes first */
    AGENDA_LONG_GONE, /* one for each driver or vehicle, the one seen last first */
    AGENDA_PART_COUNT
} agenda_part;

typedef struct agenda_item {
    tacho_duty duty;
    agenda_part part;
    tacho_time last_seen; /* in its own files or in any other */
    bool has_files;
    const char *depot; /* "" for none */
} agenda_item;

/* Starts as {0}. */
typedef struct office_agenda {
    LIST_OF(agenda_item) items; /* by part */
    size_t counts[AGENDA_PART_COUNT];
    /* Of all depots */
    subject_list known;
    sighting_list sightings;
    office_roster roster;
} office_agenda;

/* `depot` is as for roster_is_at. agenda_free follows in any case. */
tacho_status agenda_read(tacho_archive *archive, tacho_time today, const char *depot,
                         office_agenda *agenda, tacho_error *error);
void agenda_free(office_agenda *agenda);

/* Marks these, all or none, as gone since they were last seen. TACHO_ERROR_ARGUMENT: one is not
 * among the long gone. */
tacho_status agenda_retire(tacho_archive *archive, const office_agenda *agenda,
                           const char *const *subjects, size_t count, tacho_error *error);

#endif
