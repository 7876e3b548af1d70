/* The printout of a US log: Appendix A 4.8.1.3, and the graph grid of 395.8. */
#ifndef REPORT_ELD_REPORT_H
#define REPORT_ELD_REPORT_H

#include "eld/log.h"

/* One day of the driver's profile or of the unidentified one. */
typedef struct eld_day_sheet {
    const tacho_eld *log;
    tacho_time date;
    tacho_span span;             /* all its 24 hours */
    const tacho_eld_day *totals; /* NULL for the unidentified profile */
    const tacho_us_hours *hours; /* or NULL */
    tacho_time oldest_listed[2]; /* of the diagnostics, and of the malfunctions */
} eld_day_sheet;

/* These two need asset_eld_css. */
void eld_draw_grid(byte_buffer *out, const eld_day_sheet *sheet);
void eld_write_day(byte_buffer *out, const eld_day_sheet *sheet);
extern const char asset_eld_css[];

void eld_report_begin(byte_buffer *out, const char *title);
/* `days` are the first and the last date to show; TACHO_NO_TIME leaves an end open. */
tacho_status eld_report_add(byte_buffer *out, const tacho_eld *log, const tacho_us_options *options,
                            tacho_span days, tacho_error *error);
void eld_report_end(byte_buffer *out);

/* The position in the chronicle of the first row at or after a moment. */
size_t eld_first_row_from(const tacho_eld *log, tacho_time utc);

#endif
