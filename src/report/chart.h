/* Line charts as inline SVG, which stay legible in black and white. */
#ifndef REPORT_CHART_H
#define REPORT_CHART_H

#include "incident/series.h"

typedef struct chart_axis {
    const char *label;
    double least;
    double most;
    double least_step; /* between ticks */
} chart_axis;

/* Starts as {out, height, {label}, {label}}, and then has 0 on both axes. */
typedef struct chart {
    byte_buffer *out;
    int height;
    chart_axis x;
    chart_axis y;
} chart;

/* Before it is opened: makes room for the known points. */
void chart_fit(chart *drawn, const series *points);
void chart_open(chart *drawn, const char *title, const char *caption);
void chart_close(const chart *drawn);

/* An unknown value breaks the line. `style` is a class of incident.css. */
void chart_line(const chart *drawn, const series *points, const char *style);
void chart_dots(const chart *drawn, const series *points);
void chart_crosses(const chart *drawn, const series *points);
/* Between two series that have the same times and gaps. */
void chart_band(const chart *drawn, const series *low, const series *high);
/* A vertical line. Marks of different `row`s do not write over each other. */
void chart_mark(const chart *drawn, double x, const char *label, int row);
/* A rectangle of the full height, whose tag is left open for attributes or contents. */
void chart_begin_column(const chart *drawn, double from, double to);

#endif
