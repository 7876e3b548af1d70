/* The inside of a tacho_edr: NHTSA's tables, or one record. */
#ifndef INCIDENT_EDR_H
#define INCIDENT_EDR_H

#include <tacho/incident.h>

#include "incident/nhtsa.h"

struct tacho_edr {
    bool is_one_record;
    nhtsa_tables tables;
    event_record record; /* the one, or the last that was asked for */
    LIST_OF(tacho_edr_event) events;
    memory_arena arena;
    byte_buffer lent;
};

/* Leaves the record of one of the `events` in `edr->record`. */
tacho_status edr_choose(tacho_edr *edr, size_t index, tacho_error *error);

#endif
