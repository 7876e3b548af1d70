/* Anomalies to plant in a story, so that the audit can be held to a list of them. */
#ifndef SIM_PLANTS_H
#define SIM_PLANTS_H

#include "sim/story.h"

#define LOCKING_COMPANY "Invented Leasing Ltd"

/* What `tacho audit` should find. */
typedef struct planted_anomaly {
    const char *type;
    const char *what;
    bool is_warning;
    bool of_vehicle;
    tacho_text subject;
    tacho_time day;
} planted_anomaly;

/* Plants it on the latest Tuesday up to `before` that suits. It needs the days up to the Sunday
 * after, and PLANT_TWO_VEHICLES needs a `visitor`. */
void story_plant(story *told, plant_kind kind, tacho_time before);
planted_anomaly story_planted(const story *told);

/* Whether that plant lies so many days before the date. */
static inline bool is_planted(const story *told, plant_kind kind, tacho_time date, int days_after)
{
    return told->plant == kind && date == told->planted_on + days_after * DAY;
}

static inline bool is_withheld(const story *told, tacho_time date)
{
    return told->plant == PLANT_WITHHELD_DAYS && date >= told->planted_on &&
           date < told->planted_on + WITHHELD_DAYS * DAY;
}

#endif
