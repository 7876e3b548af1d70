/* The four charts of an incident. */
#include <stdlib.h>

#include "report/chart.h"
#include "report/incident_report.h"
#include "text/translate.h"

enum {
    /* With more seconds than this, one is too narrow to click on. */
    MOST_LINKED_SECONDS = 600
};

typedef struct banded_series {
    series middle;
    series low;
    series high;
} banded_series;

static void add_banded(banded_series *band, double x, double y, double low, double high)
{
    y = isnan(x) ? NO_NUMBER : y;
    LIST_PUSH(&band->middle, (series_point){x, y});
    LIST_PUSH(&band->low, (series_point){x, isnan(y) ? y : low});
    LIST_PUSH(&band->high, (series_point){x, isnan(y) ? y : high});
}

static void add_speed(banded_series *band, double x, double kmh)
{
    add_banded(band, x, kmh, MOST(kmh - SPEED_TOLERANCE_KMH, 0), kmh + SPEED_TOLERANCE_KMH);
}

static double offset_of(const incident_scene *scene, const scene_row *row)
{
    return (double)(row->time - scene->at);
}

static chart over_time(byte_buffer *out, const incident_scene *scene, int height, const char *unit)
{
    return (chart){out,
                   height,
                   {tr("seconds from the instant"), (double)(scene->shown.start - scene->at),
                    (double)(scene->shown.end - 1 - scene->at), 1},
                   {unit, .least_step = 1}};
}

static void shade_gaps(const chart *drawn, const incident_scene *scene)
{
    const scene_row *rows = scene->rows.items;
    for (size_t first = 0, end = 0; first < scene->rows.count; first = end + 1) {
        for (end = first; end < scene->rows.count && isnan(rows[end].kmh);) {
            end++;
        }
        if (end > first) {
            chart_begin_column(drawn, offset_of(scene, &rows[first]) - 1,
                               offset_of(scene, &rows[end - 1]) + 1);
            html(drawn->out, " class=void />");
        }
    }
}

/* Leaves the chart open, and frees the band. */
static void open_with_band(chart *drawn, banded_series *band, const char *title,
                           const char *caption)
{
    chart_fit(drawn, &band->low);
    chart_fit(drawn, &band->high);
    chart_open(drawn, title, caption);
    chart_band(drawn, &band->low, &band->high);
    chart_line(drawn, &band->middle, "curve");
    chart_dots(drawn, &band->middle);
    chart_mark(drawn, 0, tr("chosen instant"), 0);
    drawn->out->failed |= band->middle.failed;
    free(band->middle.items);
    free(band->low.items);
    free(band->high.items);
}

/* The keyboard has the links above the report instead. */
static void link_seconds(const chart *drawn, const incident_scene *scene, const scene_links *links)
{
    for (size_t i = 0; scene->rows.count <= MOST_LINKED_SECONDS && i < scene->rows.count; i++) {
        const scene_row *row = &scene->rows.items[i];
        html(drawn->out, "<a tabindex=-1 href=\"%s%s#speed\">", links->instant,
             format_iso(row->time).text);
        chart_begin_column(drawn, offset_of(scene, row) - 0.5, offset_of(scene, row) + 0.5);
        html(drawn->out, "><title>%s</title></rect></a>",
             format_clock(scene->zone, row->time).text);
    }
}

static void add_rivals(series *rivals, double x, const speed_second *second)
{
    for (size_t i = 0; i < second->rival_count; i++) {
        LIST_PUSH(rivals, (series_point){x, second->rivals[i]});
    }
    if (second->state == SECOND_DISPUTED) {
        LIST_PUSH(rivals, (series_point){x, second->kmh});
    }
}

static void draw_speed(byte_buffer *out, const incident_scene *scene, const scene_links *links)
{
    banded_series band = {.middle = {0}};
    series rivals = {0};
    for (size_t i = 0; i < scene->rows.count; i++) {
        const scene_row *row = &scene->rows.items[i];
        add_speed(&band, offset_of(scene, row), row->kmh);
        add_rivals(&rivals, offset_of(scene, row), &row->second);
    }
    chart drawn = over_time(out, scene, 250, "km/h");
    chart_fit(&drawn, &rivals);
    open_with_band(
        &drawn, &band, tr("Speed against time"),
        rivals.count > 0 ?
                         /* TRANSLATORS: Continues a chart's title. */
            tr("with the legal tolerance of ±6 km/h. Crosses are readings that are not used.")
                         :
                         /* TRANSLATORS: Continues a chart's title. */
            tr("with the legal tolerance of ±6 km/h, which is not promised under hard braking."));
    shade_gaps(&drawn, scene);
    chart_crosses(&drawn, &rivals);
    if (links != NULL) {
        link_seconds(&drawn, scene, links);
    }
    chart_close(&drawn);
    free(rivals.items);
}

static void draw_distance(byte_buffer *out, const incident_scene *scene)
{
    banded_series band = {.middle = {0}};
    for (size_t i = 0; i < scene->rows.count; i++) {
        const scene_row *row = &scene->rows.items[i];
        double offset = offset_of(scene, row);
        double error = magnitude(offset) * SPEED_TOLERANCE_KMH / KMH_PER_MS;
        /* No speed is below 0, so no distance crosses the instant. */
        add_banded(&band, offset, row->metres,
                   offset > 0 ? MOST(row->metres - error, 0) : row->metres - error,
                   offset < 0 ? LEAST(row->metres + error, 0) : row->metres + error);
    }
    chart drawn = over_time(out, scene, 190, "m");
    open_with_band(
        &drawn, &band, tr("Distance against time"),

        /* TRANSLATORS: Continues a chart's title. */
        tr("negative before the instant. The band is what ±6 km/h throughout would give."));
    shade_gaps(&drawn, scene);
    chart_close(&drawn);
}

static void draw_speed_by_distance(byte_buffer *out, const incident_scene *scene, tacho_span span,
                                   const char *caption)
{
    banded_series band = {.middle = {0}};
    for (size_t i = 0; i < scene->rows.count; i++) {
        const scene_row *row = &scene->rows.items[i];
        if (row->time >= span.start && row->time < span.end) {
            add_speed(&band, row->metres, row->kmh);
        }
    }
    chart drawn = {
        out, 160, {tr("metres from the instant"), .least_step = 1}, {"km/h", .least_step = 1}};
    open_with_band(&drawn, &band, tr("Speed against distance"), caption);
    chart_close(&drawn);
}

static void draw_acceleration(byte_buffer *out, const incident_scene *scene)
{
    series steps = {0};
    for (size_t i = 1; i < scene->rows.count; i++) {
        const scene_row *row = &scene->rows.items[i];
        LIST_PUSH(&steps, (series_point){offset_of(scene, row) - 1, row->acceleration});
        LIST_PUSH(&steps, (series_point){offset_of(scene, row), row->acceleration});
    }
    chart drawn = over_time(out, scene, 160, "m/s²");
    drawn.y.least = -1;
    drawn.y.most = 1;
    chart_fit(&drawn, &steps);
    chart_open(&drawn, tr("Acceleration"),

               /* TRANSLATORS: Continues a chart's title. */
               tr("the mean of each second. Storage alone makes it uncertain by 0.28 m/s²."));
    shade_gaps(&drawn, scene);
    chart_line(&drawn, &steps, "curve");
    chart_mark(&drawn, 0, tr("chosen instant"), 0);
    chart_close(&drawn);
    free(steps.items);
}

void section_scene_charts(byte_buffer *out, const incident_scene *scene, const scene_links *links)
{
    html(out, "<h2 id=speed>%s</h2>\n", tr("Speed, distance and acceleration"));
    if (links != NULL && scene->rows.count <= MOST_LINKED_SECONDS) {
        html(out, "<p class=\"aside on-screen\">%s</p>\n",
             tr("A click on the first chart chooses that second."));
    }
    if (isnan(scene->rows.items[0].metres) ||
        isnan(scene->rows.items[scene->rows.count - 1].metres)) {
        html(out, "<p class=aside>%s</p>\n",
             tr("Grey seconds have no certain speed, and no distance is given beyond them."));
    }
    draw_speed(out, scene, links);
    if (!isnan(scene_instant(scene)->metres)) {
        draw_distance(out, scene);
        draw_speed_by_distance(out, scene, scene->shown,

                               /* TRANSLATORS: Continues a chart's title. */
                               tr("as far as speed data are unbroken. The band is ±6 km/h."));
    }
    tacho_span near = {scene->at - RECORD_SECONDS_BEFORE, scene->at + RECORD_SECONDS_AFTER + 1};
    if (!isnan(scene_instant(scene)->metres) &&
        scene->at - scene->shown.start > 3 * RECORD_SECONDS_BEFORE) {
        draw_speed_by_distance(out, scene, near,

                               /* TRANSLATORS: Continues a chart's title. */
                               tr("enlarged, from 8 s before to 5 s after. Each dot is a second."));
    }
    draw_acceleration(out, scene);
}
