/* Pictures as SVG within HTML. They take their colours from the style sheet, so they need no
 * inline style, which the office page forbids. */
#ifndef REPORT_DRAWINGS_H
#define REPORT_DRAWINGS_H

#include "hours/findings.h"

/* The range's days from the timeline's first to its last, as local midnights. False if none. */
bool shown_days(const tacho_timeline *timeline, const view_range *range, tacho_span *days);

void draw_legend(byte_buffer *out, bool for_vehicle);
/* A bar for each day, by week. Height tells the activity as colour does. Infringements, if `person`
 * is given, are marked with their number among those that are shown. A day opens to a list. */
void draw_weeks(byte_buffer *out, const tacho_timeline *timeline, const view_range *range,
                const person_hours *person);
/* A graph for each of the latest `most_days` days that have detailed speed. False if none has. */
bool draw_speeds(byte_buffer *out, const tacho_timeline *timeline, const view_range *range,
                 size_t most_days);
/* The positions in their order, over the outlines of countries. False if there are none. */
bool draw_positions(byte_buffer *out, const tacho_timeline *timeline, const view_range *range);

/* A day's bar for a terminal: a character for each `minutes`, by what fills most of them. */
void draw_day_as_text(byte_buffer *out, const period_list *periods, tacho_span day, int minutes,
                      bool in_colour);
void draw_legend_as_text(byte_buffer *out, bool in_colour);

#endif
