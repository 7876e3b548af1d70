/* Reports, and the sections of them that the office page shows too. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "base/stream.h"
#include "review/review.h"

typedef enum report_kind {
    REPORT_FULL,
    REPORT_TIMESHEET /* a page for each driver and month */
} report_kind;

/* One HTML file that needs nothing else, with a report for each driver and vehicle. */
tacho_status report_write(review *opened, report_kind kind, output_stream *stream,
                          tacho_error *error);
void report_open_document(byte_buffer *out, const char *title);
void report_close_document(byte_buffer *out);

/* These need a subject's timeline and its findings. */
void report_write_subject(byte_buffer *out, const review_subject *subject);
void report_write_timesheets(byte_buffer *out, const review_subject *subject);

void section_unproven(byte_buffer *out, const tacho_timeline *timeline);
void section_totals(byte_buffer *out, const tacho_timeline *timeline, const view_range *range);
void section_audit(byte_buffer *out, const review_subject *subject);
void section_entries(byte_buffer *out, const review_subject *subject);
void section_infringements(byte_buffer *out, const review_subject *subject);
/* The legend and the day bars, with the infringements marked. */
void section_activities(byte_buffer *out, const review_subject *subject);
void section_gaps(byte_buffer *out, const person_hours *person, const view_range *range);
void section_allowance(byte_buffer *out, const tacho_allowance *left, const tacho_zone *zone);
void section_letter(byte_buffer *out, const review_subject *subject);
void section_drivers_by_day(byte_buffer *out, const tacho_timeline *timeline,
                            const view_range *range);
void section_driving_without_card(byte_buffer *out, const tacho_timeline *timeline,
                                  const view_range *range);
void section_events(byte_buffer *out, const tacho_timeline *timeline, const view_range *range);
void section_calibrations(byte_buffer *out, const tacho_timeline *timeline,
                          const view_range *range);

/* In place of an empty list: "none" only for as much of the period as there were activities to look
 * at. */
void html_none_in_activities(byte_buffer *out, const tacho_timeline *timeline,
                             const view_range *range);
void html_severity(byte_buffer *out, tacho_severity severity);
void html_weight(byte_buffer *out, tacho_weight weight);
/* The badges of an infringement that is doubted or explained. */
void html_reservations(byte_buffer *out, const judged_finding *judged);
void html_footer(byte_buffer *out);

#endif
