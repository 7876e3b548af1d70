/* Dates and times as spreadsheets write them. */
#ifndef TEXT_SPREADSHEET_TIME_H
#define TEXT_SPREADSHEET_TIME_H

#include "base/calendar.h"

/* How 03/04/2026 is meant. */
typedef enum date_order {
    ORDER_UNKNOWN,
    ORDER_DAY_FIRST,
    ORDER_MONTH_FIRST
} date_order;

typedef struct written_time {
    /* The time by each order; TACHO_NO_TIME where that gives none. Most spellings give the same. */
    tacho_time day_first;
    tacho_time month_first;
    bool has_offset; /* the times are UTC, and otherwise local */
} written_time;

/* Seconds are dropped. */
written_time spreadsheet_time_read(const char *text);

#endif
