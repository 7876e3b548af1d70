/* Arithmetic on values over time. Nothing is integrated or filtered across a gap. */
#ifndef INCIDENT_SERIES_H
#define INCIDENT_SERIES_H

#include "base/buffer.h"
#include "text/decimal.h"

/* What 1 g gives in a millisecond. */
#define KMH_PER_G_MS (9.80665 * 3.6 / 1000)

typedef struct series_point {
    double time;
    double value; /* NaN in a gap */
} series_point;

#define NO_POINT ((series_point){NO_NUMBER, NO_NUMBER})

/* In order of time. The caller frees the `items` of one that is returned. */
typedef LIST_OF(series_point) series;

typedef struct series_part {
    size_t first;
    size_t end;
} series_part;

/* From the first known value to the last. */
static inline series_part series_known(const series *points)
{
    series_part known = {0, points->count};
    while (known.first < known.end && isnan(points->items[known.first].value)) {
        known.first++;
    }
    while (known.end > known.first && isnan(points->items[known.end - 1].value)) {
        known.end--;
    }
    return known;
}

/* The first value of greatest size. */
series_point series_extreme(const series *points);

/* By trapezoids, times `scale`, from the first known value at or after `from` up to a gap or a step
 * longer than `longest_step`. Known values before it give 0. */
series series_integral(const series *points, double from, double scale, double longest_step);

/* y[i] = a0 (x[i] + 2 x[i-1] + x[i-2]) + b1 y[i-1] + b2 y[i-2] */
typedef struct filter_coefficients {
    double a0;
    double b1;
    double b2;
} filter_coefficients;

/* SAE J211's channel frequency class 60, for a step of under 4 ms. */
filter_coefficients cfc60_coefficients(double step_ms);
/* Filters forward and backward, as if the first and the last value had lasted. False, with nothing
 * changed, unless the known values come at even steps of under 4 ms. */
bool series_filter_cfc60(series *points);

#define SLOT_MS 10
/* J1698's slots: that of t has the mean of the values in (t - 10 ms, t]. */
series series_in_slots(const series *points);

/* When delta-V first changes by over 0.8 km/h in 20 ms, and when it next does no more. */
void series_find_pulse(const series *delta_v, double *t0, double *tend);

#endif
