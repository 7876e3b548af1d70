/* A period's totals, its gaps, and what is left at its end. */
#include <stdlib.h>

#include "report/drawings.h"
#include "report/html.h"
#include "report/report.h"
#include "text/local_forms.h"

static void write_total(byte_buffer *out, const char *name, const char *value)
{
    html(out, "<div><dt>%s</dt><dd>%s</dd></div>", name, value);
}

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
        write_total(out, tr("days driven"), show_number((int64_t)days_driven).text);
    }
    write_total(out, tr("distance"), phrase(tr("%s km"), show_number((int64_t)distance).text).text);
    for (size_t i = is_known ? 0 : COUNT_OF(order) - 1; i < COUNT_OF(order); i++) {
        write_total(out, tr(tacho_activity_name(order[i])), show_duration(minutes[order[i]]).text);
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
            html_heading(out, tr("Time to explain"));
            html(out, "<p>%s</p><ul class=columns>\n",
                 tr("Nothing that can be relied on is recorded for these times. They were taken "
                    "for rest."));
        }
        html(out, "<li>%s (%s)</li>\n",
             phrase(tr("%s to %s"), show_moment(range->zone, gap->start).text,
                    show_moment(range->zone, gap->end).text)
                 .text,
             show_duration((gap->end - gap->start) / MINUTE).text);
    }
    buffer_text(out, count > 0 ? "</ul>\n" : "");
}

void section_allowance(byte_buffer *out, const tacho_allowance *left, const tacho_zone *zone)
{
    if (left->as_of == TACHO_NO_TIME) {
        return;
    }
    html_heading(
        out,
        phrase(tr("Left at the end of the data, %s"), show_moment(zone, left->as_of).text).text);
    html(out, "<dl class=totals>");
    write_total(out, tr("driving today"), show_duration(left->driving_today).text);
    write_total(out, tr("this week"), show_duration(left->driving_this_week).text);
    write_total(out, tr("this fortnight"), show_duration(left->driving_this_fortnight).text);
    write_total(out, tr("daily rest begins by"), show_moment(zone, left->daily_rest_due).text);
    write_total(out, tr("weekly rest begins by"), show_moment(zone, left->weekly_rest_due).text);
    if (left->compensation_owed > 0) {
        write_total(
            out,
            phrase(tr("rest to make up by %s"), show_moment(zone, left->compensation_due).text)
                .text,
            show_duration(left->compensation_owed).text);
    }
    html(out, "</dl>\n");
}
