/* Integrating, filtering and resampling a series. */
#include "incident/series.h"

#define PI 3.14159265358979323846
#define ROOT_OF_TWO 1.41421356237309504880
#define LONGEST_FILTERED_STEP_MS 4
/* Times are transcribed with few places. */
#define STEP_TOLERANCE 0.05
#define PULSE_SPAN_MS 20
#define PULSE_KMH 0.8

series_point series_extreme(const series *points)
{
    series_point extreme = NO_POINT;
    for (size_t i = 0; i < points->count; i++) {
        double value = points->items[i].value;
        if (!isnan(value) && !(magnitude(value) <= magnitude(extreme.value))) {
            extreme = points->items[i];
        }
    }
    return extreme;
}

series series_integral(const series *points, double from, double scale, double longest_step)
{
    series sums = {.failed = points->failed};
    const series_point *before = NULL;
    double sum = 0;
    for (size_t i = 0; i < points->count; i++) {
        const series_point *point = &points->items[i];
        if (before != NULL && (isnan(point->value) || point->time - before->time > longest_step)) {
            break;
        }
        if (before != NULL) {
            sum += (before->value + point->value) / 2 * (point->time - before->time) * scale;
        }
        if (!isnan(point->value)) {
            LIST_PUSH(&sums, (series_point){point->time, sum});
            before = point->time >= from ? point : NULL;
        }
    }
    /* One value alone has no area. */
    sums.count = sums.count >= 2 && sums.items[sums.count - 2].time >= from ? sums.count : 0;
    return sums;
}

/* Lambert's continued fraction, which is exact to a double below a right angle. Linking libm for
 * this one call would lengthen every start. */
static double tangent(double angle)
{
    double tail = 0;
    for (int odd = 25; odd >= 3; odd -= 2) {
        tail = angle * angle / (odd - tail);
    }
    return angle / (1 - tail);
}

filter_coefficients cfc60_coefficients(double step_ms)
{
    double w = tangent(PI * 60 * 2.0775 * step_ms / 1000);
    double d = 1 + ROOT_OF_TWO * w + w * w;
    return (filter_coefficients){w * w / d, -2 * (w * w - 1) / d,
                                 (-1 + ROOT_OF_TWO * w - w * w) / d};
}

static void filter_once(series_point *points, size_t count, bool backward, filter_coefficients by)
{
    double first = points[backward ? count - 1 : 0].value;
    double x[2] = {first, first};
    double y[2] = {first, first};
    for (size_t i = 0; i < count; i++) {
        double *value = &points[backward ? count - 1 - i : i].value;
        double filtered = by.a0 * (*value + 2 * x[0] + x[1]) + by.b1 * y[0] + by.b2 * y[1];
        x[1] = x[0];
        x[0] = *value;
        y[1] = y[0];
        y[0] = *value = filtered;
    }
}

bool series_filter_cfc60(series *points)
{
    series_part known = series_known(points);
    size_t count = known.end - known.first;
    if (count < 3) {
        return false;
    }
    series_point *first = points->items + known.first;
    double step = (first[count - 1].time - first->time) / (double)(count - 1);
    bool suits = step < LONGEST_FILTERED_STEP_MS - 1e-6;
    for (size_t i = 1; i < count; i++) {
        suits &= !isnan(first[i].value) &&
                 magnitude(first[i].time - first[i - 1].time - step) <= STEP_TOLERANCE * step;
    }
    if (suits) {
        filter_once(first, count, false, cfc60_coefficients(step));
        filter_once(first, count, true, cfc60_coefficients(step));
    }
    return suits;
}

static double slot_of(double time)
{
    int64_t size = to_millionths(SLOT_MS);
    int64_t millionths = to_millionths(time);
    int64_t slots = millionths / size + (millionths % size > 0);
    return (double)slots * SLOT_MS;
}

series series_in_slots(const series *points)
{
    series slots = {.failed = points->failed};
    for (size_t i = 0; i < points->count;) {
        double slot = slot_of(points->items[i].time);
        double sum = 0;
        int known = 0;
        for (; i < points->count && slot_of(points->items[i].time) == slot; i++) {
            sum += isnan(points->items[i].value) ? 0 : points->items[i].value;
            known += !isnan(points->items[i].value);
        }
        LIST_PUSH(&slots, (series_point){slot, known == 0 ? NO_NUMBER : sum / known});
    }
    return slots;
}

/* On the line between two points; before the first, delta-V is 0. `*next` only moves on. */
static double value_at(const series_point *points, size_t *next, double time)
{
    while (points[*next].time < time) {
        ++*next;
    }
    const series_point *after = &points[*next];
    if (*next == 0 || after->time == time) {
        return after->time == time ? after->value : 0;
    }
    const series_point *before = after - 1;
    return before->value +
           (after->value - before->value) * (time - before->time) / (after->time - before->time);
}

void series_find_pulse(const series *delta_v, double *t0, double *tend)
{
    series_part known = series_known(delta_v);
    size_t earlier = 0;
    *t0 = *tend = NO_NUMBER;
    for (size_t i = known.first; i < known.end && isnan(*tend); i++) {
        series_point point = delta_v->items[i];
        double change = magnitude(point.value - value_at(delta_v->items + known.first, &earlier,
                                                         point.time - PULSE_SPAN_MS));
        if (isnan(*t0) && change > PULSE_KMH) {
            *t0 = point.time;
        } else if (!isnan(*t0) && change <= PULSE_KMH) {
            *tend = point.time;
        }
    }
}
