/* Adding the second to what is read of a date and time. */
#include "text/typed_instant.h"

#include "base/bytes.h"
#include "base/zone.h"
#include "text/spreadsheet_time.h"

#define DIGITS "0123456789"

/* Negative unless the clock is written as H:MM or H:MM:SS. */
static int second_of(const char *text)
{
    const char *colon = strchr(text, ':');
    const char *hour = colon;
    while (hour != NULL && hour > text && strchr(DIGITS, hour[-1]) != NULL) {
        hour--;
    }
    if (colon == NULL || colon - hour > 2 || hour == text || strchr(" Tt", hour[-1]) == NULL ||
        strspn(colon + 1, DIGITS) != 2 || colon[3] == '.' || colon[3] == ',') {
        return -1;
    }
    if (colon[3] != ':') {
        return 0;
    }
    return strspn(colon + 4, DIGITS) == 2 && colon[4] < '6'
               ? 10 * (colon[4] - '0') + (colon[5] - '0')
               : -1;
}

tacho_status instant_parse(const char *text, const tacho_zone *zone, tacho_time *instant,
                           tacho_error *error)
{
    written_time written = spreadsheet_time_read(text);
    tacho_time minute = MOST(written.day_first, written.month_first);
    tacho_time other = LEAST(written.day_first, written.month_first);
    int second = second_of(text);
    if (minute == TACHO_NO_TIME || second < 0 || (other != minute && other != TACHO_NO_TIME)) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "'%.60s' is no certain date and time; write it as 2026-10-30 14:05:09",
                         text);
    }
    if (!written.has_offset && zone_readings(zone, minute) != 1) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "the clocks changed in %s at '%.60s', so it came twice or never; add the "
                         "offset, such as +02:00",
                         zone_name(zone), text);
    }
    *instant = (written.has_offset ? minute : zone_utc(zone, minute)) + second;
    return TACHO_OK;
}
