/* An invented fleet: lorries with their drivers, downloaded more or less on time. */
#ifndef SIM_FLEET_H
#define SIM_FLEET_H

#include "sim/plants.h"

typedef struct fleet_plan {
    unsigned vehicles;
    unsigned months; /* of downloads */
    tacho_time today;
    uint64_t seed;
    unsigned planted; /* anomalies: one in each of the first vehicles, the kinds in turn */
} fleet_plan;

/* Writes the downloads into a folder, on all cores. Any `progress` hears of each vehicle. */
tacho_status invent_fleet(const fleet_plan *plan, const char *folder,
                          void (*progress)(unsigned vehicles, void *context), void *context,
                          size_t *files, tacho_error *error);

/* What is planted in that vehicle, from 1 to `planted`, or in its driver's card. */
planted_anomaly fleet_planted(const fleet_plan *plan, unsigned number);

#endif
