/* What the reports' files share, and the parts that only whole documents have. */
#ifndef REPORT_SECTIONS_H
#define REPORT_SECTIONS_H

#include "report/report.h"

/* Of timesheets and letters. */
#define NEEDS_OF_SHEETS                                                                            \
    ((review_needs){                                                                               \
        .findings = true, .timeline = true, .left_out = ALL_BUT_ACTIVITIES, .drivers_only = true})

/* These need a subject's timeline and its findings. */
void report_write_subject(byte_buffer *out, const review_subject *subject,
                          const report_options *options);
void report_write_timesheets(byte_buffer *out, const review_subject *subject,
                             const report_options *options);
/* False if the driver gets none. */
bool section_letter(byte_buffer *out, const review_subject *subject, const report_options *options);
/* Each driver's, as an article in its own language. */
tacho_status write_letters(review *opened, const report_options *options, output_stream *stream,
                           size_t *written, tacho_error *error);

void section_company(byte_buffer *out, const report_options *options);
/* `identity` is such as "Card 123", and `days` may be NULL. */
void section_head(byte_buffer *out, const char *kicker, const char *title, const char *identity,
                  const view_range *days, const tacho_zone *zone);
void section_signatures(byte_buffer *out);

/* In place of an empty table. */
void html_none_of_entries(byte_buffer *out, const tacho_timeline *timeline, entry_kind kind);
bool has_activities(const tacho_timeline *timeline, const view_range *range);

#endif
