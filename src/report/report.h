/* Reports, and the sections of them that the office page shows too. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "base/stream.h"
#include "review/review.h"
#include "text/translate.h"

typedef enum report_kind {
    REPORT_FULL,
    REPORT_TIMESHEET, /* a page for each driver and month */
    REPORT_LETTERS    /* a letter for each driver with activities in the period */
} report_kind;

/* Starts as {0}. The callbacks are about letters, and are called on the caller's thread. */
typedef struct report_options {
    const char *company;
    /* The language of a driver's letter; without this, the thread's. `on_card` is the one that the
     * card prefers, or `otherwise` if tacho lacks that. A full report's letters then come last. */
    language (*language_of)(const char *driver_subject, language on_card, void *context);
    const language *otherwise; /* NULL for the thread's */
    /* With `language_of`: the drivers of a batch. The others' files are not opened, and one whose
     * files cannot be read gets a notice in place of the letter. */
    bool (*is_in_batch)(const char *driver_subject, void *context);
    /* Asked once of each finding that could be put to the driver, which none in doubt and no
     * departure is; each that it allows is in the letter. The language is then the letter's. */
    bool (*includes)(const review_subject *subject, const judged_finding *judged, void *context);
    bool only_with_findings; /* a driver with nothing to answer for gets no letter */
    void *context;
} report_options;

/* One HTML file that needs nothing else, with a report for each driver and vehicle. */
tacho_status report_write_with(review *opened, report_kind kind, const report_options *options,
                               output_stream *stream, tacho_error *error);

static inline tacho_status report_letters(review *opened, const report_options *options,
                                          output_stream *stream, tacho_error *error)
{
    return report_write_with(opened, REPORT_LETTERS, options, stream, error);
}

/* What a security policy must say to let a report's one script show its print button. */
#define REPORT_SCRIPT_POLICY "script-src 'sha256-AvuzTlaTGCARMWPSVVBMjZUbix5TlyWNrcvzdkaa+7Y='"

/* For another document with the reports' style and print button. */
void report_open_document(byte_buffer *out, const char *title);
void report_close_document(byte_buffer *out);

void section_unproven(byte_buffer *out, const tacho_timeline *timeline);
void section_totals(byte_buffer *out, const tacho_timeline *timeline, const view_range *range);
void section_audit(byte_buffer *out, const review_subject *subject);
void section_entries(byte_buffer *out, const review_subject *subject);
void section_infringements(byte_buffer *out, const review_subject *subject);
/* The legend and the day bars, with the infringements marked. */
void section_activities(byte_buffer *out, const review_subject *subject);
void section_gaps(byte_buffer *out, const person_hours *person, const view_range *range);
void section_allowance(byte_buffer *out, const tacho_allowance *left, const tacho_zone *zone);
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
const char *severity_in_words(tacho_severity severity);
void html_severity(byte_buffer *out, tacho_severity severity);
void html_weight(byte_buffer *out, tacho_weight weight);
/* The badges of an infringement that is doubted or explained. */
void html_reservations(byte_buffer *out, const judged_finding *judged);
void html_footer(byte_buffer *out);

#endif
