#include <stdlib.h>

#include "report/drawings.h"
#include "report/html.h"

/* A unit of the drawing is a minute wide. */
enum {
    LABEL_WIDTH = 170,
    BAR_END = LABEL_WIDTH + MINUTES_PER_DAY,
    DRAWING_WIDTH = BAR_END + 400,
    HEAD_HEIGHT = 30,
    ROW_HEIGHT = 56,
    BASELINE = 42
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
             tacho_activity_name(shown), heights[shown], tacho_activity_name(shown));
    }
    html(out,
         "<span><svg viewBox=\"0 0 44 40\" aria-hidden=true>"
         "<path class=mark d=\"M2 30h40\"/></svg>%s</span></p>\n",
         for_vehicle ? "driving without a card" : "infringement");
}

typedef struct day_row {
    const view_range *range;
    tacho_time date;
    tacho_span span;
    int baseline;
} day_row;

/* By the clock, so that the hour lines hold on the days when it changes. */
static int place_of(const day_row *row, tacho_time time)
{
    tacho_time local =
        zone_local(row->range->zone, MOST(LEAST(time, row->span.end), row->span.start));
    return LABEL_WIDTH + (int)LEAST((local - row->date) / MINUTE, MINUTES_PER_DAY);
}

/* Why time is unknown, or that it was not recorded. */
static void draw_reason(byte_buffer *out, const day_row *row, const tacho_period *period)
{
    enum {
        ROOM_FOR_WORDS = 220
    };
    const char *reason = is_entered(period)                       ? "entered"
                         : (period->flags & TACHO_WITHHELD) != 0  ? "withheld"
                         : (period->flags & TACHO_DISPROVED) != 0 ? "recording stopped"
                                                                  : NULL;
    if (reason == NULL) {
        return;
    }
    int start = place_of(row, period->start);
    int width = place_of(row, period->end) - start;
    html(out, "<path class=%s d=\"M%d %dh%dv-36h-%dz\"><title>%s</title></path>",
         is_entered(period) ? "entered" : "doubted", start, row->baseline, width, width, reason);
    if (width >= ROOM_FOR_WORDS) {
        html(out, "<text class=hour x=%d y=%d>%s</text>", start + width / 2, row->baseline - 11,
             reason);
    }
}

static void draw_activities(byte_buffer *out, const day_row *row, const period_list *periods)
{
    size_t first = periods_find(periods, row->span.start);
    for (tacho_activity activity = TACHO_REST; activity <= TACHO_UNKNOWN; activity++) {
        bool opened = false;
        for (size_t i = first; i < periods->count && periods->items[i].start < row->span.end; i++) {
            const tacho_period *period = &periods->items[i];
            int start = place_of(row, period->start);
            int width = place_of(row, period->end) - start;
            if (recorded_activity(period) != activity || width <= 0) {
                continue;
            }
            if (!opened) {
                html(out, "<path class=%s d=\"", tacho_activity_name(activity));
            }
            opened = true;
            html(out, "M%d %dh%dv-%dh-%dz", start, row->baseline, width, heights[activity], width);
        }
        buffer_text(out, opened ? "\"/>" : "");
    }
    for (size_t i = first; i < periods->count && periods->items[i].start < row->span.end; i++) {
        if (is_driving_without_card(&periods->items[i])) {
            html(out, "<path class=mark d=\"M%d %dH%d\"/>", place_of(row, periods->items[i].start),
                 row->baseline + 7, place_of(row, periods->items[i].end));
        }
        draw_reason(out, row, &periods->items[i]);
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
        int label = MOST(place_of(row, start) - 16, taken_until + 16);
        taken_until = label + 16;
        html(out,
             "<g><title>%zu. %s</title><path class=mark d=\"M%d %dH%d\"/>"
             "<circle class=pin cx=%d cy=%d r=15 /><text class=pin x=%d y=%d>%zu</text></g>",
             number, found->explanation, place_of(row, start), row->baseline + 7,
             place_of(row, end), label, row->baseline - 20, label, row->baseline - 14, number);
    }
}

static void draw_totals(byte_buffer *out, const day_row *row, const tacho_day *day)
{
    if (day == NULL) {
        html(out, "<text class=\"figure faint\" x=%d y=%d>no record</text>", DRAWING_WIDTH,
             row->baseline - 8);
        return;
    }
    for (int column = 0; column < 2; column++) {
        int minutes = day->minutes[column == 0 ? TACHO_DRIVING : TACHO_WORK];
        if (minutes > 0) {
            html(out, "<text class=figure x=%d y=%d>%d:%d%d</text>", BAR_END + 130 * (column + 1),
                 row->baseline - 8, minutes / 60, minutes % 60 / 10, minutes % 10);
        }
    }
    if (day->distance_km > 0) {
        html(out, "<text class=figure x=%d y=%d>%d</text>", DRAWING_WIDTH, row->baseline - 8,
             (int)day->distance_km);
    }
}

static void open_week(byte_buffer *out, tacho_time monday, const tacho_day *days, size_t count,
                      int rows)
{
    int driving = 0;
    int work = 0;
    for (size_t i = 0; i < count && days[i].date < monday + WEEK; i++) {
        driving += days[i].minutes[TACHO_DRIVING];
        work += days[i].minutes[TACHO_WORK];
    }
    int height = HEAD_HEIGHT + rows * ROW_HEIGHT;
    html(out,
         "<figure class=week><figcaption><b>Week of %s</b> driving %s, other work %s</figcaption>"
         "<svg viewBox=\"0 0 %d %d\" role=img aria-label=\"Activities by day\">"
         "<path class=grid d=\"",
         format_day(monday).text, format_duration(driving).text, format_duration(work).text,
         DRAWING_WIDTH, height);
    for (int hour = 0; hour <= 24; hour += 2) {
        html(out, "M%d %dV%d", LABEL_WIDTH + hour * 60, HEAD_HEIGHT - 4, height - 8);
    }
    html(out, "\"/>");
    for (int hour = 0; hour <= 24; hour += 2) {
        html(out, "<text class=hour x=%d y=20>%d</text>", LABEL_WIDTH + hour * 60, hour);
    }
    html(out,
         "<text class=\"figure faint\" x=%d y=20>driving</text>"
         "<text class=\"figure faint\" x=%d y=20>work</text>"
         "<text class=\"figure faint\" x=%d y=20>km</text>",
         BAR_END + 130, BAR_END + 260, DRAWING_WIDTH);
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
        tacho_time first = MOST(monday, shown.start);
        tacho_time end = LEAST(monday + WEEK, shown.end);
        size_t count = 0;
        while (next + count < days.count && days.items[next + count].date < end) {
            count++;
        }
        open_week(out, monday, days.items + next, count, (int)((end - first) / DAY));
        for (tacho_time date = first; date < end; date += DAY) {
            day_row row = {range,
                           date,
                           {zone_utc(range->zone, date), zone_utc(range->zone, date + DAY)},
                           HEAD_HEIGHT + (int)((date - first) / DAY) * ROW_HEIGHT + BASELINE};
            html(out, "<text x=0 y=%d>%s %s</text>", row.baseline - 8, weekday_name(date),
                 format_day(date).text + strlen("2026-"));
            draw_activities(out, &row, &timeline->periods[0]);
            draw_marks(out, &row, person);
            draw_totals(out, &row,
                        next < days.count && days.items[next].date == date ? &days.items[next++]
                                                                           : NULL);
        }
        html(out, "</svg></figure>\n");
    }
    free(days.items);
}
