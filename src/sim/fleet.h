/* An invented fleet: lorries with their drivers, downloaded more or less on time. */
#ifndef SIM_FLEET_H
#define SIM_FLEET_H

#include "base/error.h"

typedef struct fleet_plan {
    unsigned vehicles;
    unsigned months; /* of downloads */
    tacho_time today;
    uint64_t seed;
} fleet_plan;

/* Writes the downloads into a folder, on all cores. Any `progress` hears of each vehicle. */
tacho_status invent_fleet(const fleet_plan *plan, const char *folder,
                          void (*progress)(unsigned vehicles, void *context), void *context,
                          size_t *files, tacho_error *error);

#endif
