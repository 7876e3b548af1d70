/* The inside of a tacho_incident: its files, their speed and their timelines. */
#ifndef INCIDENT_INCIDENT_H
#define INCIDENT_INCIDENT_H

#include <tacho/incident.h>

#include "incident/speed_track.h"
#include "timeline/timeline.h"

#define DOWNLOAD_AT_ONCE                                                                           \
    "Download the unit at once, with its detailed speed: it need keep only the last 24 hours of "  \
    "movement"

typedef struct incident_file {
    const char *name;
    const char *sha256;
    size_t size;
    tacho_verdict verdict;
    const char *reason;
    const char *subject;
    bool is_unit;
    /* Of a unit */
    tacho_generation generation;
    tacho_time downloaded;
    const char *vin;
    const char *plate;
    const char *unit; /* its maker and numbers, or "" */
} incident_file;

typedef struct speed_transfer {
    size_t file;
    size_t offset;
    size_t size;
    tacho_check check;
    speed_standing standing;
    tacho_time oldest; /* block; END_OF_TIME without any */
    size_t undated;    /* blocks with speeds, which cannot be placed */
} speed_transfer;

struct tacho_incident {
    timeline_set vehicles; /* at most one */
    timeline_set cards;
    LIST_OF(incident_file) files;
    LIST_OF(speed_transfer) transfers;
    speed_track track;
    tacho_time events_until; /* the latest download that has events and faults */
    memory_arena arena;
    byte_buffer lent;
};

/* NULL before a unit's download is added. */
static inline const tacho_timeline *incident_vehicle(const tacho_incident *incident)
{
    return incident->vehicles.timelines.count == 0 ? NULL : incident->vehicles.timelines.items[0];
}

bool incident_accepts(const tacho_incident *incident, tacho_file *file);
/* Due after additions, and before anything is read. */
tacho_status incident_settle(tacho_incident *incident, tacho_error *error);

typedef LIST_OF(const timeline_entry *) entry_choice;

/* The events, faults and overspeeding that touch a span, in order. The caller frees `items`. */
entry_choice events_touching(const tacho_timeline *vehicle, tacho_span span);
/* The insertion whose card was in slot 1 or 2, or NULL. */
const timeline_entry *insertion_at(const tacho_timeline *vehicle, int32_t slot, tacho_time time);

/* Says that a time has no speed data, which periods near it have, and what to do. */
tacho_status incident_refuse_uncovered(const tacho_incident *incident, tacho_time time,
                                       const tacho_zone *zone, tacho_error *error);

/* "2026-10-30 14:05:09", and "14:05:09". */
time_text show_second(const tacho_zone *zone, tacho_time utc);
time_text format_clock(const tacho_zone *zone, tacho_time utc);

/* What else there is to know of a braking, in words; nothing for a plain one. */
void braking_write_remarks(const tacho_braking *braking, byte_buffer *text);
void braking_write_json_members(const tacho_braking *braking, byte_buffer *json);

#endif
