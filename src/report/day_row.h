/* One day among the day bars. */
#ifndef REPORT_DAY_ROW_H
#define REPORT_DAY_ROW_H

#include "timeline/timeline.h"

typedef struct day_row {
    const view_range *range;
    tacho_time date;
    tacho_span span;
    const tacho_period *periods; /* that touch it */
    size_t count;
    bool of_vehicle;
} day_row;

/* The minute by the clock, so that the hour lines hold on the days when it changes. */
int place_of(const day_row *row, tacho_time time);
/* Why time is unknown, or that it was not recorded; or NULL. */
const char *unrecorded_in_words(const tacho_period *period);
/* "06:00–10:30 driving, 4 h 30, AB 123" */
void write_period(byte_buffer *out, const day_row *row, const tacho_period *period);
void list_periods(byte_buffer *out, const day_row *row);

#endif
