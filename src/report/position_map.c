/* The positions, on a map. */
#include <stdlib.h>

#include "report/drawings.h"
#include "report/html.h"
#include "report/outlines.h"
#include "report/table.h"
#include "text/local_forms.h"

enum {
    PLOT_WIDTH = 1000,
    PLOT_HEIGHT = 620,
    PLOT_MARGIN = 60,
    /* The outlines bear no closer look, and less would seldom show a border. */
    LEAST_DEGREES = 3
};

typedef struct plot {
    byte_buffer *out;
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

/* A bit for each edge of the map that the point lies beyond. */
static unsigned edges_passed(const plot *map, map_point point)
{
    int x = across(map, point.longitude);
    int y = down(map, point.latitude);
    return (x < -2 ? 1U : 0) | (x > PLOT_WIDTH + 2 ? 2U : 0) | (y < -2 ? 4U : 0) |
           (y > PLOT_HEIGHT + 2 ? 8U : 0);
}

/* A point is left out if it lies beyond one edge with both its neighbours: nothing shows that. */
static void draw_outline(const map_point *ring, size_t count, void *context)
{
    const plot *map = context;
    unsigned passed_by_all = ~0U;
    for (size_t i = 0; i < count; i++) {
        passed_by_all &= edges_passed(map, ring[i]);
    }
    if (passed_by_all != 0 || count == 0) {
        return;
    }
    map_point last = ring[0];
    html(map->out, "M%d %d", across(map, last.longitude), down(map, last.latitude));
    for (size_t i = 1; i < count; i++) {
        int x = across(map, ring[i].longitude) - across(map, last.longitude);
        int y = down(map, ring[i].latitude) - down(map, last.latitude);
        if ((x != 0 || y != 0) && (edges_passed(map, last) & edges_passed(map, ring[i]) &
                                   edges_passed(map, ring[(i + 1) % count])) == 0) {
            html(map->out, "l%d %d", x, y);
            last = ring[i];
        }
    }
    html(map->out, "z");
}

static void draw_grid(byte_buffer *out, const plot *map)
{
    int step = map->across > 90 ? 1 : map->across > 45 ? 2 : map->across > 18 ? 5 : 20;
    for (int degrees = -180; degrees <= 180; degrees += step) {
        int x = across(map, degrees);
        int y = down(map, degrees);
        if (x > 2 * PLOT_MARGIN && x < PLOT_WIDTH - 40) {
            html(out, "<path class=grid d=\"M%d 0V%d\"/><text class=hour x=%d y=%d>%s</text>", x,
                 PLOT_HEIGHT, x, PLOT_HEIGHT - 6,
                 phrase(degrees < 0 ? tr("%d°W") : tr("%d°E"), abs(degrees)).text);
        }
        if (y > 35 && y < PLOT_HEIGHT - 35 && abs(degrees) <= 90) {
            html(out, "<path class=grid d=\"M0 %dH%d\"/><text class=faint x=4 y=%d>%s</text>", y,
                 PLOT_WIDTH, y - 4,
                 phrase(degrees < 0 ? tr("%d°S") : tr("%d°N"), abs(degrees)).text);
        }
    }
}

static void draw_route(byte_buffer *out, const plot *map, const tacho_zone *zone)
{
    html(out, "<path class=route d=\"");
    for (size_t i = 0; i < map->points.count; i++) {
        html(out, "%s%d %d", i == 0 ? "M" : "L", across(map, map->points.items[i].longitude),
             down(map, map->points.items[i].latitude));
    }
    html(out, "\"/>");
    for (size_t i = 0; i < map->points.count; i++) {
        const timeline_entry *point = &map->points.items[i];
        html(out, "<circle class=spot cx=%d cy=%d r=4><title>%s</title></circle>",
             across(map, point->longitude), down(map, point->latitude),
             show_moment(zone, point->start).text);
    }
}

bool draw_positions(byte_buffer *out, const tacho_timeline *timeline, const view_range *range)
{
    plot map = {.out = out, .south = 90, .north = -90, .west = 180, .east = -180};
    table_visit(table_named("positions"), &(review_subject){.range = range, .timeline = timeline},
                gather_position, &map);
    if (map.points.count == 0) {
        return false;
    }
    /* The cosine of the middle latitude, near enough. */
    double radians = (map.south + map.north) / 2 * 3.14159265 / 180;
    double narrowing =
        MOST(1 - radians * radians / 2 + radians * radians * radians * radians / 24, 0.1);
    map.up = LEAST((PLOT_HEIGHT - 2 * PLOT_MARGIN) / MOST(map.north - map.south, LEAST_DEGREES),
                   (PLOT_WIDTH - 2 * PLOT_MARGIN) /
                       (MOST(map.east - map.west, LEAST_DEGREES) * narrowing));
    map.across = map.up * narrowing;
    html(out,
         "<figure class=plot><svg viewBox=\"0 0 %d %d\" role=img aria-label=\"%s\">"
         "<path class=land d=\"",
         PLOT_WIDTH, PLOT_HEIGHT, tr("Positions"));
    map.points.failed |= !outlines_visit(draw_outline, &map);
    html(out, "\"/>");
    draw_grid(out, &map);
    draw_route(out, &map, range->zone);
    html(out, "</svg><figcaption>%s %s</figcaption></figure>\n",
         phrase(tr_count("%zu recorded position.",
                         "%zu recorded positions, joined in their order by straight lines.",
                         map.points.count),
                map.points.count)
             .text,
         tr("The outlines are Natural Earth's, and only approximate."));
    out->failed |= map.points.failed;
    free(map.points.items);
    return true;
}
