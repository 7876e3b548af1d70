/* A bar for each day. Only the bars stretch, so the words stay legible at any width and zoom. */
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "report/day_row.h"
#include "report/drawings.h"
#include "report/html.h"
#include "text/local_forms.h"

/* A unit of a bar is a minute wide. */
enum {
    ROW_HEIGHT = 54,
    BASELINE = 42,
    PIN_WIDTH = 44
};

static const int heights[] = {[TACHO_REST] = 5,
                              [TACHO_AVAILABILITY] = 14,
                              [TACHO_WORK] = 24,
                              [TACHO_DRIVING] = 36,
                              [TACHO_UNKNOWN] = 36};

bool shown_days(const tacho_timeline *timeline, const view_range *range, tacho_span *days)
{
    if (timeline->days.count == 0) {
        return false;
    }
    tacho_time first = timeline->days.items[0].date;
    tacho_time last = timeline->days.items[timeline->days.count - 1].date;
    /* The edges of the UTC days lie in a neighbouring local day, which counts if it was used. */
    const period_list *periods = &timeline->periods[0];
    for (size_t i = 0; i < periods->count; i++) {
        const tacho_period *period = &periods->items[i];
        bool at_edge = period->start < first + DAY || period->end > last;
        tacho_activity activity = recorded_activity(period);
        if (at_edge && activity != TACHO_REST && activity != TACHO_UNKNOWN) {
            first = LEAST(first, day_of(zone_local(range->zone, period->start)));
            last = MOST(last, day_of(zone_local(range->zone, period->end - 1)));
        }
    }
    days->start = MOST(first, range->from);
    days->end = LEAST(last, range->to == TACHO_NO_TIME ? END_OF_TIME : range->to) + DAY;
    return days->start < days->end;
}

void draw_legend(byte_buffer *out, bool for_vehicle)
{
    html(out, "<p class=legend>");
    for (int activity = TACHO_UNKNOWN; activity >= 0; activity--) {
        tacho_activity shown = activity == 0 ? TACHO_UNKNOWN : (tacho_activity)(activity - 1);
        html(out,
             "<span><svg viewBox=\"0 0 44 40\" aria-hidden=true>"
             "<path class=%s d=\"M2 38h40v-%dh-40z\"/></svg>%s</span>",
             tacho_activity_name(shown), heights[shown], tr(tacho_activity_name(shown)));
    }
    html(out,
         "<span><svg viewBox=\"0 0 44 40\" aria-hidden=true>"
         "<path class=mark d=\"M2 30h40\"/></svg>%s</span></p>\n",
         for_vehicle ? tr("driving without a card") : tr("infringement"));
}

/* Of the day's width, for what must not stretch. */
static time_text share_of(int minute)
{
    time_text share;
    int hundredths = minute * 10000 / MINUTES_PER_DAY;
    snprintf(share.text, sizeof share.text, "%d.%02d%%", hundredths / 100, hundredths % 100);
    return share;
}

static void draw_activities(byte_buffer *out, const day_row *row)
{
    for (tacho_activity activity = TACHO_REST; activity <= TACHO_UNKNOWN; activity++) {
        bool opened = false;
        for (size_t i = 0; i < row->count; i++) {
            if (recorded_activity(&row->periods[i]) != activity) {
                continue;
            }
            int start = place_of(row, row->periods[i].start);
            int width = MOST(place_of(row, row->periods[i].end) - start, 0);
            if (!opened) {
                html(out, "<path class=%s d=\"", tacho_activity_name(activity));
            }
            opened = true;
            html(out, "M%d %dh%dv-%dh-%dz", start, BASELINE, width, heights[activity], width);
        }
        buffer_text(out, opened ? "\"/>" : "");
    }
}

/* Over the bars, at full height, for the pointer. */
static void draw_periods(byte_buffer *out, const day_row *row)
{
    for (size_t i = 0; i < row->count; i++) {
        const tacho_period *period = &row->periods[i];
        int start = place_of(row, period->start);
        int width = MOST(place_of(row, period->end) - start, 0);
        if (is_driving_without_card(period)) {
            html(out, "<path class=mark d=\"M%d %dh%d\"/>", start, BASELINE + 7, width);
        }
        if (unrecorded_in_words(period) != NULL) {
            html(out, "<path class=%s d=\"M%d %dh%dv-36h-%dz\"/>",
                 is_entered(period) ? "entered" : "doubted", start, BASELINE, width, width);
        }
        html(out, "<rect x=%d width=%d height=%d><title>", start, width, BASELINE + 3);
        write_period(out, row, period);
        html(out, "</title></rect>");
    }
}

static void draw_reasons(byte_buffer *out, const day_row *row)
{
    enum {
        MINUTES_FOR_A_LETTER = 22
    };
    for (size_t i = 0; i < row->count; i++) {
        const char *reason = unrecorded_in_words(&row->periods[i]);
        int start = reason == NULL ? 0 : place_of(row, row->periods[i].start);
        int end = reason == NULL ? 0 : place_of(row, row->periods[i].end);
        if (reason != NULL && end - start >= (int)utf8_length(reason) * MINUTES_FOR_A_LETTER) {
            html(out, "<text class=hour x=%s y=58%%>%s</text>", share_of((start + end) / 2).text,
                 reason);
        }
    }
}

/* One that lasts for days is marked where it became a fact. */
static void draw_marks(byte_buffer *out, const day_row *row, const person_hours *person)
{
    size_t number = 0;
    int taken_until = 0;
    for (size_t i = 0; person != NULL && i < person->findings.count; i++) {
        const judged_finding *judged = &person->findings.items[i];
        const tacho_infringement *found = &judged->finding.found;
        bool listed = is_shown(person, judged, row->range);
        bool is_long = found->end - found->start > 30 * HOUR;
        tacho_time end = LEAST(is_long ? judged->finding.charged + MINUTE : found->end,
                               LEAST(range_end(row->range), person->known.end));
        tacho_time start = is_long ? end - HOUR : found->start;
        number += listed;
        if (!listed || start >= row->span.end || end <= row->span.start) {
            continue;
        }
        int pin = MOST(place_of(row, start) - PIN_WIDTH / 2, taken_until + PIN_WIDTH / 2);
        taken_until = pin + PIN_WIDTH / 2;
        html(out,
             "<g><title>%zu. %s</title><line class=mark x1=%s x2=%s y1=91%% y2=91%% />"
             "<circle class=pin cx=%s cy=40%% r=8 /><text class=pin x=%s y=40%% "
             "dy=3.5>%zu</text></g>",
             number, found->explanation, share_of(place_of(row, start)).text,
             share_of(place_of(row, end)).text, share_of(pin).text, share_of(pin).text, number);
    }
}

static void write_totals(byte_buffer *out, const tacho_day *day)
{
    html(out, "<span class=sums>");
    if (day == NULL) {
        html(out, "<small>%s</small>", tr("no record"));
    }
    for (int column = 0; day != NULL && column < 2; column++) {
        int minutes = day->minutes[column == 0 ? TACHO_DRIVING : TACHO_WORK];
        html(out, "<span>");
        if (minutes > 0) {
            html(out, "%d:%d%d", minutes / 60, minutes % 60 / 10, minutes % 10);
        }
        html(out, " </span>");
    }
    if (day != NULL && day->distance_km > 0) {
        html(out, "<span>%d</span>", (int)day->distance_km);
    }
    html(out, "</span>");
}

static day_row row_of(const tacho_timeline *timeline, const view_range *range, tacho_time date)
{
    const period_list *periods = &timeline->periods[0];
    day_row row = {.range = range,
                   .date = date,
                   .span = {zone_utc(range->zone, date), zone_utc(range->zone, date + DAY)},
                   .of_vehicle = timeline->kind == TACHO_VEHICLE_UNIT};
    for (size_t i = periods_find(periods, row.span.start);
         i < periods->count && periods->items[i].start < row.span.end; i++) {
        row.periods = row.count++ == 0 ? &periods->items[i] : row.periods;
    }
    return row;
}

static void draw_day(byte_buffer *out, const day_row *row, const tacho_day *totals,
                     const person_hours *person)
{
    html(out,
         "<details class=day><summary><span class=date>%s</span><svg aria-hidden=true>"
         "<svg viewBox=\"0 0 %d %d\" preserveAspectRatio=none><path class=ruled d=\"M0 %dh%d\"/>",
         show_short_day(row->date).text, MINUTES_PER_DAY, ROW_HEIGHT, ROW_HEIGHT / 2,
         MINUTES_PER_DAY);
    draw_activities(out, row);
    draw_periods(out, row);
    html(out, "</svg>");
    draw_reasons(out, row);
    draw_marks(out, row, person);
    html(out, "</svg>");
    write_totals(out, totals);
    html(out, "</summary>");
    list_periods(out, row);
    html(out, "</details>\n");
}

/* The style sheet reads the choice of zoom, so it needs no script. */
static void open_week(byte_buffer *out, tacho_time monday, const tacho_day *days, size_t count)
{
    int driving = 0;
    int work = 0;
    for (size_t i = 0; i < count; i++) {
        driving += days[i].minutes[TACHO_DRIVING];
        work += days[i].minutes[TACHO_WORK];
    }
    html(out,
         "<figure class=week><figcaption><span><b>%s</b> %s</span><label class=zoom>%s <select>"
         "<option>1×<option class=near>3×<option class=nearest>10×</select></label></figcaption>"
         "<div class=days><div><div class=scale aria-hidden=true><span class=date></span>"
         "<span class=hours>",
         phrase(tr("Week of %s"), show_day(monday).text).text,
         phrase(tr("driving %s, other work %s"), show_duration(driving).text,
                show_duration(work).text)
             .text,
         tr("Zoom"));
    for (int hour = 0; hour < 24; hour++) {
        html(out, "<i>%d</i>", hour);
    }
    html(out,
         "</span><span class=sums><span>%s</span><span>%s</span><span>%s</span></span></div>\n",
         tr_in("narrow column", "driving"), tr_in("narrow column", "work"), tr("km"));
}

void draw_weeks(byte_buffer *out, const tacho_timeline *timeline, const view_range *range,
                const person_hours *person)
{
    tacho_span shown;
    if (!shown_days(timeline, range, &shown)) {
        return;
    }
    day_totals days = timeline_recorded_days(timeline, range->zone);
    size_t next = 0;
    out->failed |= days.failed;
    while (next < days.count && days.items[next].date < shown.end) {
        if (days.items[next].date < shown.start) {
            next++;
            continue;
        }
        /* A week without any record is left out. */
        tacho_time monday = monday_of(days.items[next].date);
        tacho_time end = LEAST(monday + WEEK, shown.end);
        size_t count = 0;
        while (next + count < days.count && days.items[next + count].date < end) {
            count++;
        }
        open_week(out, monday, days.items + next, count);
        for (tacho_time date = MOST(monday, shown.start); date < end; date += DAY) {
            day_row row = row_of(timeline, range, date);
            bool is_recorded = next < days.count && days.items[next].date == date;
            draw_day(out, &row, is_recorded ? &days.items[next++] : NULL, person);
        }
        html(out, "</div></div></figure>\n");
    }
    free(days.items);
}
