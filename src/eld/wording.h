/* The rule's codes in words, and the home terminal's time as text. */
#ifndef ELD_WORDING_H
#define ELD_WORDING_H

#include "eld/log.h"

/* Table 6, such as "Sleeper berth" or "Login". NULL if the codes have no meaning. */
const char *eld_meaning(const eld_row *row);
/* Tables 4, 7 and 8. */
const char *eld_fault_name(const eld_row *row);
const char *eld_origin_name(const eld_row *row);
const char *eld_status_name(const eld_row *row);
/* "off-duty", "sleeper", "driving", "on-duty" or "unknown". */
const char *eld_duty_name(const tacho_period *period);

/* ISO 8601 at that offset from UTC; without a zone if it is 0, which no US terminal has. */
time_text eld_format_iso(tacho_time utc, int32_t utc_offset);
void eld_put_time(byte_buffer *json, const char *key, tacho_time utc, int32_t utc_offset);
/* "06:00" */
time_text eld_format_clock(tacho_time seconds);

#endif
