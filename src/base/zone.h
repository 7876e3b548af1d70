/* Local time. A NULL zone is UTC. "Local" times are civil times counted as if they were UTC. */
#ifndef BASE_ZONE_H
#define BASE_ZONE_H

#include "base/calendar.h"

/* Opened at its first use by any thread, and kept for good. NULL if there is no such zone. */
const tacho_zone *zone_shared(const char *name);

const char *zone_name(const tacho_zone *zone);
tacho_time zone_local(const tacho_zone *zone, tacho_time utc);
/* The earlier where the clocks went back; the moment of the change where they skipped it. */
tacho_time zone_utc(const tacho_zone *zone, tacho_time local);
/* How many moments have this local time: 0, 1 or 2. */
int zone_readings(const tacho_zone *zone, tacho_time local);

/* "Mon 2026-10-05 06:00" */
time_text format_moment(const tacho_zone *zone, tacho_time utc);
/* ISO 8601, with Z or the zone's offset. */
time_text format_zoned_iso(const tacho_zone *zone, tacho_time utc);

#endif
