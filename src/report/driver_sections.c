/* A period's totals, its gaps, and what is left at its end. */
#include <stdlib.h>

#include "report/drawings.h"
#include "report/html.h"
#include "report/report.h"

void section_totals(byte_buffer *out, const tacho_timeline *timeline, const view_range *range)
{
    static const tacho_activity order[] = {TACHO_DRIVING, TACHO_WORK, TACHO_AVAILABILITY,
                                           TACHO_REST, TACHO_UNKNOWN};
    day_totals days = timeline_recorded_days(timeline, range->zone);
    int64_t minutes[TACHO_UNKNOWN + 1] = {0};
    size_t distance = 0;
    size_t days_driven = 0;
    tacho_span shown = {0, 0};
    /* A day without a record is unknown too, so that is whatever the others leave. */
    if (shown_days(timeline, range, &shown)) {
        minutes[TACHO_UNKNOWN] =
            (zone_utc(range->zone, shown.end) - zone_utc(range->zone, shown.start)) / MINUTE;
    }
    for (size_t i = 0; i < days.count; i++) {
        const tacho_day *day = &days.items[i];
        if (day->date < shown.start || day->date >= shown.end) {
            continue;
        }
        for (size_t j = 0; j < TACHO_UNKNOWN; j++) {
            minutes[j] += day->minutes[j];
            minutes[TACHO_UNKNOWN] -= day->minutes[j];
        }
        distance += (size_t)MOST(day->distance_km, 0);
        days_driven += day->minutes[TACHO_DRIVING] > 0;
    }
    /* Where nothing is known, there was not "no driving". */
    bool is_known = minutes[TACHO_REST] + minutes[TACHO_AVAILABILITY] + minutes[TACHO_WORK] +
                        minutes[TACHO_DRIVING] >
                    0;
    html(out, "<dl class=totals>");
    if (is_known) {
        html(out, "<div><dt>days driven</dt><dd>%zu</dd></div>", days_driven);
    }
    html(out, "<div><dt>distance</dt><dd>%zu km</dd></div>", distance);
    for (size_t i = is_known ? 0 : COUNT_OF(order) - 1; i < COUNT_OF(order); i++) {
        html(out, "<div><dt>%s</dt><dd>%s</dd></div>", tacho_activity_name(order[i]),
             format_duration(minutes[order[i]]).text);
    }
    html(out, "</dl>\n");
    out->failed |= days.failed;
    free(days.items);
}

void section_gaps(byte_buffer *out, const person_hours *person, const view_range *range)
{
    size_t count = 0;
    for (size_t i = 0; i < person->gaps.count; i++) {
        const tacho_span *gap = &person->gaps.items[i];
        if (!range_touches(range, gap->start, gap->end)) {
            continue;
        }
        if (count++ == 0) {
            html(out, "<h2>Time to explain</h2><p>Nothing that can be relied on is recorded for "
                      "these times. "
                      "They were taken for rest.</p><ul class=columns>\n");
        }
        html(out, "<li>%s to %s (%s)</li>\n", format_moment(range->zone, gap->start).text,
             format_moment(range->zone, gap->end).text,
             format_duration((gap->end - gap->start) / MINUTE).text);
    }
    buffer_text(out, count > 0 ? "</ul>\n" : "");
}

void section_allowance(byte_buffer *out, const tacho_allowance *left, const tacho_zone *zone)
{
    if (left->as_of == TACHO_NO_TIME) {
        return;
    }
    html(out,
         "<h2>Left at the end of the data, %s</h2><dl class=totals>"
         "<div><dt>driving today</dt><dd>%s</dd></div>"
         "<div><dt>this week</dt><dd>%s</dd></div>"
         "<div><dt>this fortnight</dt><dd>%s</dd></div>"
         "<div><dt>daily rest begins by</dt><dd>%s</dd></div>"
         "<div><dt>weekly rest begins by</dt><dd>%s</dd></div>",
         format_moment(zone, left->as_of).text, format_duration(left->driving_today).text,
         format_duration(left->driving_this_week).text,
         format_duration(left->driving_this_fortnight).text,
         format_moment(zone, left->daily_rest_due).text,
         format_moment(zone, left->weekly_rest_due).text);
    if (left->compensation_owed > 0) {
        html(out, "<div><dt>rest to make up by %s</dt><dd>%s</dd></div>",
             format_moment(zone, left->compensation_due).text,
             format_duration(left->compensation_owed).text);
    }
    html(out, "</dl>\n");
}
