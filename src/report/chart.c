/* Scales, axes and lines of a chart. */
#include "report/chart.h"

#include "report/html.h"

enum {
    WIDTH = 900,
    LEFT = 58,
    RIGHT = 18,
    TOP = 22,
    BOTTOM = 40,
    MOST_X_TICKS = 14,
    UNITS_PER_Y_TICK = 26,
    MOST_DOTS = 200
};

static void widen(chart_axis *axis, double value)
{
    axis->least = LEAST(axis->least, value);
    axis->most = MOST(axis->most, value);
}

void chart_fit(chart *drawn, const series *points)
{
    drawn->out->failed |= points->failed;
    for (size_t i = 0; i < points->count; i++) {
        if (!isnan(points->items[i].value)) {
            widen(&drawn->x, points->items[i].time);
            widen(&drawn->y, points->items[i].value);
        }
    }
}

/* 1, 2 or 5 times a power of ten. */
static double tick_step(const chart_axis *axis, int most_ticks)
{
    static const double factors[] = {2, 2.5, 2};
    double least = MOST((axis->most - axis->least) / most_ticks, axis->least_step);
    double step = 0.1;
    for (size_t i = 0; step < least * (1 - 1e-9); i++) {
        step *= factors[i % COUNT_OF(factors)];
    }
    return step;
}

/* Of an axis that holds 0: the steps from there that reach its end. */
static int steps_to(double end, double step)
{
    return (int)(magnitude(end) / step + 1 - 1e-9);
}

static double x_of(const chart *drawn, double x)
{
    return LEFT + (x - drawn->x.least) / (drawn->x.most - drawn->x.least) * (WIDTH - LEFT - RIGHT);
}

static double y_of(const chart *drawn, double y)
{
    return TOP + (drawn->y.most - y) / (drawn->y.most - drawn->y.least) * drawn->height;
}

#define PLACE(number) format_decimal(number, 1).text

static void draw_y_axis(chart *drawn)
{
    double step = tick_step(&drawn->y, MOST(drawn->height / UNITS_PER_Y_TICK, 1));
    int lowest = -steps_to(drawn->y.least, step);
    int highest = MOST(steps_to(drawn->y.most, step), lowest + 1);
    drawn->y.least = lowest * step;
    drawn->y.most = highest * step;
    for (int tick = lowest; tick <= highest; tick++) {
        double y = y_of(drawn, tick * step);
        html(drawn->out, "<path class=%s d=\"M%d %sH%d\"/><text class=figure x=%d y=%s>%s</text>",
             tick == 0 ? "axis" : "grid", LEFT, PLACE(y), WIDTH - RIGHT, LEFT - 7, PLACE(y + 4.5),
             format_exact(tick * step).text);
    }
    html(drawn->out, "<text class=start x=0 y=11>%s</text>", drawn->y.label);
}

static void draw_x_axis(chart *drawn)
{
    drawn->x.most += drawn->x.most - drawn->x.least < 1e-3;
    double step = tick_step(&drawn->x, MOST_X_TICKS);
    int last = (int)(drawn->x.most / step + 1e-9);
    for (int tick = (int)(drawn->x.least / step - 1e-9); tick <= last; tick++) {
        double x = x_of(drawn, tick * step);
        html(drawn->out, "<path class=grid d=\"M%s %dv%d\"/><text x=%s y=%d>%s</text>", PLACE(x),
             TOP, drawn->height, PLACE(x), TOP + drawn->height + 17,
             format_exact(tick * step).text);
    }
    html(drawn->out, "<text x=%d y=%d>%s</text>", (WIDTH + LEFT - RIGHT) / 2,
         TOP + drawn->height + BOTTOM - 5, drawn->x.label);
}

void chart_open(chart *drawn, const char *title, const char *caption)
{
    html(drawn->out,
         "<figure class=chart><figcaption><b>%s</b> %s</figcaption>"
         "<svg viewBox=\"0 0 %d %d\" role=img aria-label=\"%s\">",
         title, caption, WIDTH, TOP + drawn->height + BOTTOM, title);
    draw_x_axis(drawn);
    draw_y_axis(drawn);
}

void chart_close(const chart *drawn)
{
    html(drawn->out, "</svg></figure>\n");
}

static void put_point(const chart *drawn, const char *command, series_point point, const char *then)
{
    html(drawn->out, "%s%s %s%s", command, PLACE(x_of(drawn, point.time)),
         PLACE(y_of(drawn, point.value)), then);
}

/* `after_each` is NULL for a line, and else what is drawn at each point. */
static void draw_path(const chart *drawn, const series *points, const char *style,
                      const char *after_each)
{
    html(drawn->out, "<path class=%s d=\"", style);
    for (size_t i = 0; i < points->count; i++) {
        bool goes_on = after_each == NULL && i > 0 && !isnan(points->items[i - 1].value);
        if (!isnan(points->items[i].value)) {
            put_point(drawn, goes_on ? "L" : "M", points->items[i], after_each);
        }
    }
    html(drawn->out, "\"/>");
}

void chart_line(const chart *drawn, const series *points, const char *style)
{
    draw_path(drawn, points, style, NULL);
}

void chart_dots(const chart *drawn, const series *points)
{
    if (points->count <= MOST_DOTS) {
        draw_path(drawn, points, "dots", "h0");
    }
}

void chart_crosses(const chart *drawn, const series *points)
{
    draw_path(drawn, points, "rivals", "m-3-3l6 6m0-6l-6 6");
}

void chart_band(const chart *drawn, const series *low, const series *high)
{
    size_t count = LEAST(low->count, high->count);
    html(drawn->out, "<path class=band d=\"");
    for (size_t first = 0, end = 0; first < count; first = end + 1) {
        for (end = first; end < count && !isnan(high->items[end].value); end++) {
            put_point(drawn, end == first ? "M" : "L", high->items[end], "");
        }
        for (size_t i = end; i-- > first;) {
            put_point(drawn, "L", low->items[i], i == first ? "z" : "");
        }
    }
    html(drawn->out, "\"/>");
}

void chart_mark(const chart *drawn, double x, const char *label, int row)
{
    if (x >= drawn->x.least && x <= drawn->x.most) {
        double place = x_of(drawn, x);
        bool is_at_right = place > WIDTH - 100;
        html(drawn->out, "<path class=instant d=\"M%s %dv%d\"/><text class=%s x=%s y=%d>%s</text>",
             PLACE(place), TOP - 16, drawn->height + 16, is_at_right ? "figure" : "start",
             PLACE(place + (is_at_right ? -5 : 5)), TOP - 6 + 20 * row, label);
    }
}

void chart_begin_column(const chart *drawn, double from, double to)
{
    double left = x_of(drawn, MOST(from, drawn->x.least));
    html(drawn->out, "<rect x=%s y=%d width=%s height=%d", PLACE(left), TOP,
         PLACE(x_of(drawn, LEAST(to, drawn->x.most)) - left), drawn->height);
}
