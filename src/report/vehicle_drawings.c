/* The speed graphs. */
#include "report/drawings.h"
#include "report/html.h"
#include "text/local_forms.h"

enum {
    GRAPH_LEFT = 70,
    GRAPH_WIDTH = GRAPH_LEFT + MINUTES_PER_DAY + 30,
    GRAPH_BASE = 270,
    UNITS_PER_KMH = 2,
    HIGHEST_SHOWN = 130
};

static tacho_time local_day_of(const view_range *range, const timeline_entry *entry)
{
    return day_of(zone_local(range->zone, entry->start));
}

static int highest_of(tacho_bytes speeds)
{
    int highest = 0;
    for (size_t i = 0; i < speeds.size; i++) {
        highest = speeds.data[i] == UNKNOWN_SPEED ? highest : MOST(highest, speeds.data[i]);
    }
    return highest;
}

static void draw_speed_day(byte_buffer *out, const view_range *range, const timeline_entry *blocks,
                           size_t count, int limit)
{
    tacho_time date = local_day_of(range, blocks);
    int top = 0;
    for (size_t i = 0; i < count; i++) {
        top = MOST(top, highest_of(blocks[i].speeds));
    }
    html(out,
         "<figure class=speed><figcaption><b>%s %s</b> %s</figcaption>"
         "<svg viewBox=\"0 0 %d %d\" role=img aria-label=\"%s\">",
         show_weekday(date), show_day(date).text,
         phrase(tr("highest speed of each minute, at most %d km/h"), top).text, GRAPH_WIDTH,
         GRAPH_BASE + 45, tr("Speed by minute"));
    for (int speed = 0; speed <= 120; speed += 40) {
        html(out,
             "<path class=grid d=\"M%d %dh%d\"/><text class=\"figure faint\" x=%d y=%d>%d</text>",
             GRAPH_LEFT, GRAPH_BASE - speed * UNITS_PER_KMH, MINUTES_PER_DAY, GRAPH_LEFT - 10,
             GRAPH_BASE + 6 - speed * UNITS_PER_KMH, speed);
    }
    for (int hour = 0; hour <= 24; hour += 2) {
        html(out, "<text class=hour x=%d y=%d dy=1em>%d</text>", GRAPH_LEFT + hour * 60,
             GRAPH_BASE + 2, hour);
    }
    html(out, "<path class=trace d=\"");
    for (size_t i = 0; i < count; i++) {
        int place = GRAPH_LEFT + (int)((zone_local(range->zone, blocks[i].start) - date) / MINUTE);
        if (i == 0 || blocks[i].start != blocks[i - 1].start + MINUTE) {
            html(out, "M%d %d", place, GRAPH_BASE);
        }
        html(out, "V%dh1",
             GRAPH_BASE - LEAST(highest_of(blocks[i].speeds), HIGHEST_SHOWN) * UNITS_PER_KMH);
        if (i + 1 == count || blocks[i + 1].start != blocks[i].start + MINUTE) {
            html(out, "V%dz", GRAPH_BASE);
        }
    }
    html(out, "\"/>");
    if (limit > 0 && limit <= HIGHEST_SHOWN) {
        html(out,
             "<path class=limit d=\"M%d %dh%d\"/>"
             "<text class=\"figure faint\" x=%d y=%d>%s</text>",
             GRAPH_LEFT, GRAPH_BASE - limit * UNITS_PER_KMH, MINUTES_PER_DAY,
             GRAPH_LEFT + MINUTES_PER_DAY, GRAPH_BASE - 8 - limit * UNITS_PER_KMH,
             phrase(tr("limiter %d"), limit).text);
    }
    html(out, "</svg></figure>\n");
}

/* The limiter's setting by the last calibration before a moment. */
static int limit_at(const entry_list *calibrations, tacho_time time)
{
    int limit = UNKNOWN_NUMBER;
    for (size_t i = 0; i < calibrations->count && calibrations->items[i].start <= time; i++) {
        limit = calibrations->items[i].highest_speed;
    }
    return limit;
}

bool draw_speeds(byte_buffer *out, const tacho_timeline *timeline, const view_range *range,
                 size_t most_days)
{
    const entry_list *blocks = &timeline->entries[ENTRY_SPEEDS];
    const entry_list *calibrations = &timeline->entries[ENTRY_CALIBRATION];
    size_t end = blocks->count;
    while (end > 0 && blocks->items[end - 1].start >= range_end(range)) {
        end--;
    }
    size_t first = end;
    for (size_t days = 0; first > 0 && blocks->items[first - 1].start >= range_start(range);
         first--) {
        days += first == end || local_day_of(range, &blocks->items[first - 1]) !=
                                    local_day_of(range, &blocks->items[first]);
        if (days > most_days) {
            break;
        }
    }
    for (size_t start = first, next = first; start < end; start = next) {
        while (next < end && local_day_of(range, &blocks->items[next]) ==
                                 local_day_of(range, &blocks->items[start])) {
            next++;
        }
        draw_speed_day(out, range, blocks->items + start, next - start,
                       limit_at(calibrations, blocks->items[next - 1].start));
    }
    return first < end;
}
