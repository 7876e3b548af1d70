/* A driver's working time by day and by month, to pay from. */
#ifndef HOURS_TIMESHEET_H
#define HOURS_TIMESHEET_H

#include "hours/findings.h"

/* Minutes. Working time is driving and other work. */
typedef struct time_sums {
    int32_t driving;
    int32_t work;
    int32_t availability;
    int32_t night;   /* of working time */
    int32_t weekend; /* the same, on Saturday and Sunday */
    int32_t entered; /* the same, that was entered in the office */
    int32_t unknown;
} time_sums;

typedef struct timesheet_row {
    tacho_time date; /* of a month, its first day */
    tacho_span duty; /* from a day's first minute of anything but rest to its last; or zeros */
    time_sums sums;
    int32_t average_week; /* of working time, over the reference period that ends with the row */
    const explanation *entry;
    /* Of a month */
    int32_t days_worked;
    int32_t days_of_leave;
    int32_t days_of_sickness;
} timesheet_row;

typedef LIST_OF(timesheet_row) timesheet_rows;

typedef struct timesheet {
    timesheet_rows days; /* those of the range with a record or an entry */
    timesheet_rows months;
} timesheet;

/* It borrows from the timeline. timesheet_free follows in any case. False if memory ran out. */
bool timesheet_make(timesheet *sheet, const tacho_timeline *timeline, const person_hours *person,
                    const view_range *range);
void timesheet_free(timesheet *sheet);

static inline tacho_time month_of(tacho_time date)
{
    return day_of(date) - (civil_from_time(date).day - 1) * DAY;
}

#endif
