/* The UTC calendar. */
#ifndef BASE_CALENDAR_H
#define BASE_CALENDAR_H

#include <tacho/base.h>

#define MINUTE ((tacho_time)60)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define WEEK (7 * DAY)
#define MINUTES_PER_DAY 1440
/* Spreadsheets count days from 1899-12-30. */
#define SERIAL_OF_1970 25569
/* Earlier than any digital tachograph. */
#define YEAR_2000 ((tacho_time)946684800)
/* Later than any TimeReal. */
#define END_OF_TIME ((tacho_time)1 << 33)

typedef struct civil_time {
    int year, month, day, hour, minute, second;
} civil_time;

civil_time civil_from_time(tacho_time time);
tacho_time civil_to_time(civil_time civil);
/* Whether the calendar and the clock have such a moment. */
bool civil_is_valid(civil_time civil);

static inline tacho_time day_of(tacho_time time)
{
    return time - (time % DAY + DAY) % DAY;
}

/* 0 is Monday. */
static inline int weekday_of(tacho_time time)
{
    return (int)((day_of(time) / DAY % 7 + 10) % 7);
}

static inline tacho_time monday_of(tacho_time time)
{
    return day_of(time) - weekday_of(time) * DAY;
}

/* "Mon" to "Sun". */
const char *weekday_name(tacho_time time);

/* The same day of the month so many months on, or that month's last day. */
tacho_time add_months(tacho_time time, int months);

/* Returned by value, so that format_day(t).text can stand in an argument list. */
typedef struct time_text {
    char text[32];
} time_text;

time_text format_day(tacho_time time);      /* 2026-10-31 */
time_text format_minute(tacho_time time);   /* 2026-10-31 17:42 */
time_text format_iso(tacho_time time);      /* 2026-10-31T17:42:10Z */
time_text format_duration(int64_t minutes); /* 4 h 30, or 45 min */

#define ISO_TIME_LENGTH 20
/* As format_iso, without a terminator. */
void write_iso_time(tacho_time time, char text[ISO_TIME_LENGTH]);

/* Reads exactly YYYY-MM-DD, within the years that a TimeReal can hold. */
bool parse_day(const char *text, tacho_time *day);

#endif
