/* Duty statuses from a saved sheet with the columns start, end and status. */
#ifndef HOURS_US_PLAN_H
#define HOURS_US_PLAN_H

#include "eld/log.h"
#include "text/sheet.h"

/* Without a zone, the times are taken as written: `*utc_offset` is theirs, or 0 if they have
 * none. */
tacho_status us_plan_parse(tacho_bytes bytes, const csv_options *options, eld_periods *periods,
                           int32_t *utc_offset, tacho_error *error);

#endif
