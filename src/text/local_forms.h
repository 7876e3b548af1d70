/* Dates, times and numbers as the reader's language writes them. English keeps ISO dates, which
 * nobody can misread. Addresses, form fields and JSON use base/calendar.h instead. */
#ifndef TEXT_LOCAL_FORMS_H
#define TEXT_LOCAL_FORMS_H

#include "base/zone.h"
#include "text/decimal.h"
#include "text/translate.h"

time_text show_day(tacho_time day);                            /* 2026-10-31, 31.10.2026 */
time_text show_short_day(tacho_time day);                      /* Sat 31 Oct, Sa 31.10. */
time_text show_month(tacho_time day);                          /* Oct 2026 */
time_text show_moment(const tacho_zone *zone, tacho_time utc); /* Sat 2026-10-31 17:42 */
time_text show_minute(tacho_time local);                       /* 2026-10-31 17:42 */
time_text show_duration(int64_t minutes);                      /* 4 h 30, 45 min */
time_text show_number(int64_t number);                         /* 12345, 12.345 */
decimal_text show_decimal(double number, int places);          /* 1.25, 1,25 */
const char *show_weekday(tacho_time day);                      /* Sat */

#endif
