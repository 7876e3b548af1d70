/* The speed graph and the plot of positions. */
#include <stdlib.h>

#include "report/drawings.h"
#include "report/html.h"
#include "report/table.h"

enum {
    GRAPH_LEFT = 70,
    GRAPH_WIDTH = GRAPH_LEFT + MINUTES_PER_DAY + 30,
    GRAPH_BASE = 270,
    UNITS_PER_KMH = 2,
    HIGHEST_SHOWN = 130,
    PLOT_WIDTH = 1000,
    PLOT_HEIGHT = 520,
    PLOT_MARGIN = 50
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
         "<figure class=speed><figcaption><b>%s %s</b> "
         "highest speed of each minute, at most %d km/h</figcaption>"
         "<svg viewBox=\"0 0 %d %d\" role=img aria-label=\"Speed by minute\">",
         weekday_name(date), format_day(date).text, top, GRAPH_WIDTH, GRAPH_BASE + 30);
    for (int speed = 0; speed <= 120; speed += 40) {
        html(out,
             "<path class=grid d=\"M%d %dh%d\"/><text class=\"figure faint\" x=%d y=%d>%d</text>",
             GRAPH_LEFT, GRAPH_BASE - speed * UNITS_PER_KMH, MINUTES_PER_DAY, GRAPH_LEFT - 10,
             GRAPH_BASE + 6 - speed * UNITS_PER_KMH, speed);
    }
    for (int hour = 0; hour <= 24; hour += 2) {
        html(out, "<text class=hour x=%d y=%d>%d</text>", GRAPH_LEFT + hour * 60, GRAPH_BASE + 26,
             hour);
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
             "<text class=\"figure faint\" x=%d y=%d>limiter %d</text>",
             GRAPH_LEFT, GRAPH_BASE - limit * UNITS_PER_KMH, MINUTES_PER_DAY,
             GRAPH_LEFT + MINUTES_PER_DAY, GRAPH_BASE - 8 - limit * UNITS_PER_KMH, limit);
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

typedef struct plot {
    LIST_OF(timeline_entry) points;
    double south, north, west, east;
    double across; /* units for a degree of longitude */
    double up;
} plot;

static void gather_position(const table_row *row, void *context)
{
    plot *map = context;
    const timeline_entry *point = &row->entry;
    map->south = LEAST(map->south, point->latitude);
    map->north = MOST(map->north, point->latitude);
    map->west = LEAST(map->west, point->longitude);
    map->east = MOST(map->east, point->longitude);
    LIST_PUSH(&map->points, *point);
}

static int across(const plot *map, double longitude)
{
    return (int)(PLOT_WIDTH / 2.0 + (longitude - (map->west + map->east) / 2) * map->across);
}

static int down(const plot *map, double latitude)
{
    return (int)(PLOT_HEIGHT / 2.0 - (latitude - (map->south + map->north) / 2) * map->up);
}

static void draw_grid(byte_buffer *out, const plot *map)
{
    int step = map->across > 60 ? 1 : map->across > 25 ? 2 : map->across > 10 ? 5 : 20;
    for (int degrees = -180; degrees <= 180; degrees += step) {
        int x = across(map, degrees);
        int y = down(map, degrees);
        if (x > PLOT_MARGIN && x < PLOT_WIDTH - 20) {
            html(out, "<path class=grid d=\"M%d 0V%d\"/><text class=hour x=%d y=%d>%d°%s</text>", x,
                 PLOT_HEIGHT - 20, x, PLOT_HEIGHT - 4, abs(degrees), degrees < 0 ? "W" : "E");
        }
        if (y > 10 && y < PLOT_HEIGHT - 25 && abs(degrees) <= 90) {
            html(out, "<path class=grid d=\"M40 %dH%d\"/><text class=faint x=0 y=%d>%d°%s</text>",
                 y, PLOT_WIDTH, y + 4, abs(degrees), degrees < 0 ? "S" : "N");
        }
    }
}

bool draw_positions(byte_buffer *out, const tacho_timeline *timeline, const view_range *range)
{
    plot map = {.south = 90, .north = -90, .west = 180, .east = -180};
    table_visit(table_named("positions"), &(review_subject){.range = range, .timeline = timeline},
                gather_position, &map);
    if (map.points.count == 0) {
        return false;
    }
    /* The cosine of the middle latitude, near enough. */
    double radians = (map.south + map.north) / 2 * 3.14159265 / 180;
    double narrowing =
        MOST(1 - radians * radians / 2 + radians * radians * radians * radians / 24, 0.1);
    map.up = LEAST((PLOT_HEIGHT - 2 * PLOT_MARGIN) / MOST(map.north - map.south, 1),
                   (PLOT_WIDTH - 2 * PLOT_MARGIN) / (MOST(map.east - map.west, 1) * narrowing));
    map.across = map.up * narrowing;
    html(out, "<figure class=plot><svg viewBox=\"0 0 %d %d\" role=img aria-label=\"Positions\">",
         PLOT_WIDTH, PLOT_HEIGHT);
    draw_grid(out, &map);
    html(out, "<path class=route d=\"");
    for (size_t i = 0; i < map.points.count; i++) {
        html(out, "%s%d %d", i == 0 ? "M" : "L", across(&map, map.points.items[i].longitude),
             down(&map, map.points.items[i].latitude));
    }
    html(out, "\"/>");
    for (size_t i = 0; i < map.points.count; i++) {
        const timeline_entry *point = &map.points.items[i];
        html(out, "<circle class=spot cx=%d cy=%d r=4><title>%s</title></circle>",
             across(&map, point->longitude), down(&map, point->latitude),
             format_moment(range->zone, point->start).text);
    }
    html(out,
         "</svg><figcaption>%zu recorded positions, joined in their order by straight lines."
         "</figcaption></figure>\n",
         map.points.count);
    out->failed |= map.points.failed;
    free(map.points.items);
    return true;
}
