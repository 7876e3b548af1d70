/* Reports, and the sections of them that the office page shows too. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include <tacho/hours.h>

#include "report/table.h"

/* One HTML file that needs nothing else, with a report for each driver and vehicle of the view. */
tacho_status report_write(const table_view *view, const tacho_hours_options *options,
                          byte_buffer *out, tacho_error *error);

void section_totals(byte_buffer *out, const tacho_timeline *timeline, const view_range *range);
void section_infringements(byte_buffer *out, const tacho_hours *hours, const view_range *range);
void section_gaps(byte_buffer *out, const tacho_hours *hours, const view_range *range);
void section_allowance(byte_buffer *out, const tacho_hours *hours, const tacho_zone *zone);
void section_letter(byte_buffer *out, const tacho_timeline *timeline, const tacho_hours *hours,
                    const view_range *range);

void section_drivers_by_day(byte_buffer *out, const tacho_timeline *timeline,
                            const view_range *range);
void section_driving_without_card(byte_buffer *out, const tacho_timeline *timeline,
                                  const view_range *range);
void section_events(byte_buffer *out, const tacho_timeline *timeline, const view_range *range);
void section_calibrations(byte_buffer *out, const tacho_timeline *timeline,
                          const view_range *range);

/* A rule's name for a reader: "Daily rest". */
const char *rule_title(const char *rule);
void html_severity(byte_buffer *out, tacho_severity severity);

#endif
