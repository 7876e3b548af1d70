#include <stdlib.h>

#include "base/text.h"
#include "report/drawings.h"
#include "report/html.h"
#include "report/report.h"

const char *rule_title(const char *rule)
{
    static const char *const titles[][2] = {
        {"break", "Break from driving"},
        {"daily-driving", "Daily driving"},
        {"weekly-driving", "Weekly driving"},
        {"fortnight-driving", "Driving in two weeks"},
        {"daily-rest", "Daily rest"},
        {"weekly-rest", "Weekly rest"},
        {"weekly-rest-late", "Late weekly rest"},
        {"weekly-rest-compensation", "Compensation of weekly rest"},
        {"working-break", "Break from work"},
        {"working-week", "Weekly working time"},
        {"working-night", "Night work"},
    };
    for (size_t i = 0; i < COUNT_OF(titles); i++) {
        if (text_equal(rule, titles[i][0])) {
            return titles[i][1];
        }
    }
    return rule;
}

void html_severity(byte_buffer *out, tacho_severity severity)
{
    static const char *const words[] = {"minor", "serious", "very serious", "most serious"};
    html(out, "<span class=\"badge %s\">%s</span>", severity == TACHO_MINOR ? "warn" : "bad",
         words[severity]);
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
    html(out,
         "<dl class=totals><div><dt>days driven</dt><dd>%zu</dd></div>"
         "<div><dt>distance</dt><dd>%zu km</dd></div>",
         days_driven, distance);
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        html(out, "<div><dt>%s</dt><dd>%s</dd></div>", tacho_activity_name(order[i]),
             format_duration(minutes[order[i]]).text);
    }
    html(out, "</dl>\n");
    out->failed |= days.failed;
    free(days.items);
}

void section_infringements(byte_buffer *out, const tacho_hours *hours, const view_range *range)
{
    size_t number = 0;
    html(out, "<h2>Infringements</h2>\n");
    for (size_t i = 0; i < hours->infringement_count; i++) {
        const tacho_infringement *found = &hours->infringements[i];
        if (!range_touches(range, found->start, found->end)) {
            continue;
        }
        if (number++ == 0) {
            html_open_table(out, ">No.|Rule|Seriousness|What happened");
        }
        html(out, "<tr><td class=number>%zu</td><td class=whole>%s<br><small>%s</small></td><td>",
             number, rule_title(found->rule), found->article);
        html_severity(out, found->severity);
        html(out, "</td><td>%s</td></tr>\n", found->explanation);
    }
    if (number == 0) {
        html(out, "<p>None was found in this period.</p>\n");
    } else {
        html_close_table(out);
    }
}

void section_gaps(byte_buffer *out, const tacho_hours *hours, const view_range *range)
{
    size_t count = 0;
    for (size_t i = 0; i < hours->gap_count; i++) {
        const tacho_span *gap = &hours->gaps[i];
        if (!range_touches(range, gap->start, gap->end)) {
            continue;
        }
        if (count++ == 0) {
            html(out, "<h2>Time to explain</h2><p>Nothing is recorded for these times. "
                      "They were taken for rest.</p><ul class=columns>\n");
        }
        html(out, "<li>%s to %s (%s)</li>\n", format_moment(range->zone, gap->start).text,
             format_moment(range->zone, gap->end).text,
             format_duration((gap->end - gap->start) / MINUTE).text);
    }
    buffer_text(out, count > 0 ? "</ul>\n" : "");
}

void section_allowance(byte_buffer *out, const tacho_hours *hours, const tacho_zone *zone)
{
    const tacho_allowance *left = &hours->left;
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

void section_letter(byte_buffer *out, const tacho_timeline *timeline, const tacho_hours *hours,
                    const view_range *range)
{
    size_t count = 0;
    tacho_span days;
    html(out, "<section class=letter><h2>Letter to the driver</h2><p>To %s, card %s",
         timeline->title, timeline->identifier);
    /* It is printed on a page of its own, and filed apart. */
    if (shown_days(timeline, range, &days)) {
        html(out, "<br>Period: %s to %s", format_day(days.start).text,
             format_day(days.end - DAY).text);
    }
    html(out, "</p>\n");
    for (size_t i = 0; i < hours->infringement_count; i++) {
        const tacho_infringement *found = &hours->infringements[i];
        if (!range_touches(range, found->start, found->end)) {
            continue;
        }
        if (count++ == 0) {
            html(out,
                 "<p>We have checked the data of your driver card against the rules on driving, "
                 "rest and working time. They show the following, with times in %s:</p><ol>\n",
                 zone_name(range->zone));
        }
        html(out, "<li><b>%s</b> (%s). %s</li>\n", rule_title(found->rule), found->article,
             found->explanation);
    }
    if (count == 0) {
        html(out, "<p>We have checked the data of your driver card against the rules on driving, "
                  "rest and working time, and found no infringement in this period.</p>\n");
    } else {
        html(out, "</ol><p>Please keep to these rules. If you had a reason, such as reaching a "
                  "safe place to stop, or if a record is wrong, say so below and hand in your "
                  "printout.</p>\n");
    }
    html(out, "<div class=remarks>Driver's remarks</div>"
              "<p>Signing confirms that this letter was received and discussed.</p>"
              "<div class=signatures><div>Date and driver's signature</div>"
              "<div>Date and signature for the company</div></div></section>\n");
}
