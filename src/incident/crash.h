/* What follows from a recorder's data: filtered pulses, delta-V, distance, and remarks. */
#ifndef INCIDENT_CRASH_H
#define INCIDENT_CRASH_H

#include <tacho/incident.h>

#include "incident/record.h"
#include "incident/series.h"

/* A longer step between two speeds is a gap. */
#define LONGEST_SPEED_STEP_S 2

typedef struct crash_axis {
    const char *name;
    element_id delta_v;
    element_id raw_delta_v;
    element_id g;
    element_id raw_g;
    element_id stated;
    element_id stated_time;
} crash_axis;

/* Longitudinal, then lateral. */
extern const crash_axis crash_axes[2];

/* A series has no points where the record has no such data. */
typedef struct crash_pulse {
    series recorded;   /* delta-V, as fine as the source has it */
    size_t padding;    /* the zeros that `recorded` fell to at its end, which are left out */
    series raw_g;      /* before any filter of ours */
    series filtered_g; /* by CFC 60 */
    series integrated; /* delta-V from raw_g */
    series filtered;   /* the same through the filter */
} crash_pulse;

series record_series(const event_record *record, element_id id);

/* False if memory ran out. pulse_free follows in any case. */
bool pulse_read(crash_pulse *pulse, const event_record *record, const crash_axis *axis);
void pulse_free(crash_pulse *pulse);

/* A recorded one wins over a derived one. */
static inline const series *pulse_best_delta_v(const crash_pulse *pulse)
{
    return pulse->recorded.count > 0   ? &pulse->recorded
           : pulse->filtered.count > 0 ? &pulse->filtered
                                       : &pulse->integrated;
}

/* Filters G, puts delta-V in its slots, derives what is missing, and adds remarks. Doing it again
 * changes nothing. */
tacho_status crash_complete(event_record *record, tacho_error *error);

/* `title` is the record's own. */
tacho_status crash_summarise(const event_record *record, tacho_edr_event *event,
                             tacho_error *error);
void crash_write_json_members(const tacho_edr_event *event, byte_buffer *json);

#endif
