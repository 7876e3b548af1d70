/* Where the vehicle was between the moments at which a record says so. */
#include "timeline/country_time.h"

#include <stdlib.h>

#include "base/text.h"

/* A place is entered a little after the work begins, and a little before it ends. */
#define AROUND_AN_ENTRY (30 * MINUTE)
/* The longest working day that the rules allow a single driver. */
#define LONGEST_SHIFT (15 * HOUR)

typedef struct waypoint {
    tacho_time time;
    const char *before;
    const char *after;
    int32_t odometer;
    bool ends_work;
    bool is_crossing;
} waypoint;

typedef struct leg {
    tacho_span span;
    const char *country;
    int32_t km; /* or UNKNOWN_NUMBER */
} leg;

typedef LIST_OF(waypoint) waypoint_list;
typedef LIST_OF(leg) leg_list;

static bool is_same_country(const char *a, const char *b)
{
    return a == NULL || b == NULL ? a == b : text_equal(a, b);
}

static int by_time(const void *a, const void *b)
{
    const waypoint *first = a;
    const waypoint *second = b;
    return first->time != second->time ? ORDER_OF(first->time, second->time)
                                       : ORDER_OF(second->ends_work, first->ends_work);
}

static waypoint_list waypoints_of(const tacho_timeline *timeline)
{
    waypoint_list points = {0};
    const entry_list *places = &timeline->entries[ENTRY_PLACE];
    const entry_list *crossings = &timeline->entries[ENTRY_BORDER_CROSSING];
    for (size_t i = 0; i < places->count; i++) {
        const timeline_entry *place = &places->items[i];
        if (place->country != NULL) {
            LIST_PUSH(&points,
                      (waypoint){place->start - place->start % MINUTE, place->country,
                                 place->country, place->odometer, place->code % 2 != 0, false});
        }
    }
    for (size_t i = 0; i < crossings->count; i++) {
        const timeline_entry *crossing = &crossings->items[i];
        LIST_PUSH(&points, (waypoint){crossing->start - crossing->start % MINUTE, crossing->country,
                                      crossing->country_entered, crossing->odometer, false, true});
    }
    LIST_SORT(&points, by_time);
    return points;
}

static void add_leg(leg_list *legs, tacho_time end, const char *country, int32_t km)
{
    tacho_time start = legs->count == 0 ? 0 : legs->items[legs->count - 1].span.end;
    if (start < end) {
        LIST_PUSH(legs, (leg){{start, end}, country, km});
    }
}

static void add_legs_between(leg_list *legs, const tacho_timeline *timeline, const waypoint *from,
                             const waypoint *to)
{
    tacho_span span = {from->time, to->time};
    int driving = periods_minutes(&timeline->periods[0], span, is_recorded_driving);
    /* Article 34(7): a second beginning within a shift is the entry at the first stop after a
     * border. */
    bool is_border_entry = !from->ends_work && !to->ends_work && !to->is_crossing &&
                           span.end - span.start < LONGEST_SHIFT;
    /* After a week of driving without any entry, the same country proves nothing. */
    bool is_followed = driving * MINUTE < 2 * LONGEST_SHIFT;
    if (is_followed && (is_same_country(from->after, to->before) || is_border_entry)) {
        add_leg(legs, to->time, from->after,
                from->odometer > 0 ? timeline_distance(timeline, span, from->odometer, to->odometer)
                                   : UNKNOWN_NUMBER);
        return;
    }
    if (from->ends_work) {
        add_leg(legs, LEAST(from->time + AROUND_AN_ENTRY, to->time), from->after, UNKNOWN_NUMBER);
    }
    add_leg(legs, to->ends_work || to->is_crossing ? to->time : to->time - AROUND_AN_ENTRY, NULL,
            UNKNOWN_NUMBER);
    add_leg(legs, to->time, to->before, UNKNOWN_NUMBER);
}

/* They follow each other from the beginning of time to its end. */
static leg_list legs_of(const tacho_timeline *timeline)
{
    waypoint_list points = waypoints_of(timeline);
    leg_list legs = {.failed = points.failed};
    for (size_t i = 0; i < points.count; i++) {
        const waypoint *point = &points.items[i];
        if (i == 0) {
            add_leg(&legs, point->time - AROUND_AN_ENTRY, NULL, UNKNOWN_NUMBER);
            add_leg(&legs, point->time, point->before, UNKNOWN_NUMBER);
        } else {
            add_legs_between(&legs, timeline, point - 1, point);
        }
        if (i + 1 == points.count) {
            add_leg(&legs, point->time + AROUND_AN_ENTRY, point->after, UNKNOWN_NUMBER);
        }
    }
    add_leg(&legs, END_OF_TIME, NULL, UNKNOWN_NUMBER);
    free(points.items);
    return legs;
}

/* A crew's second member is available while the vehicle moves. */
static bool is_under_way(const tacho_period *period)
{
    return is_recorded_driving(period) || (recorded_activity(period) == TACHO_AVAILABILITY &&
                                           (period->flags & TACHO_CO_DRIVER_SLOT) != 0);
}

static country_day *row_for(country_days *rows, size_t first, tacho_time date, const char *country)
{
    for (size_t i = first; i < rows->count; i++) {
        if (is_same_country(rows->items[i].country, country)) {
            return &rows->items[i];
        }
    }
    LIST_PUSH(rows, (country_day){.date = date, .country = country});
    return rows->failed ? NULL : &rows->items[rows->count - 1];
}

/* Until the day is shared out, `distance_km` is in tenths of a kilometre. */
static void add_part(country_days *rows, size_t first, tacho_time date, const period_list *periods,
                     const leg *whole, tacho_span part)
{
    enum {
        USUAL_TENTHS_A_MINUTE = 11
    };
    for (size_t i = periods_find(periods, part.start);
         i < periods->count && periods->items[i].start < part.end; i++) {
        const tacho_period *period = &periods->items[i];
        tacho_activity activity = recorded_activity(period);
        country_day *row = activity == TACHO_REST || activity == TACHO_UNKNOWN
                               ? NULL
                               : row_for(rows, first, date, whole->country);
        if (row != NULL) {
            row->minutes[activity] +=
                (int32_t)((LEAST(period->end, part.end) - MOST(period->start, part.start)) /
                          MINUTE);
        }
    }
    int64_t moving = periods_minutes(periods, part, is_under_way);
    country_day *row = moving == 0 ? NULL : row_for(rows, first, date, whole->country);
    if (row != NULL) {
        row->distance_km +=
            (int32_t)(whole->km < 0 ? moving * USUAL_TENTHS_A_MINUTE
                                    : moving * whole->km * 10 /
                                          periods_minutes(periods, whole->span, is_under_way));
    }
}

/* The day's recorded distance, in proportion to what the odometer shows for each country. */
static void share_distance(country_days *rows, size_t first, const tacho_day *day)
{
    int64_t whole = 0;
    for (size_t i = first; i < rows->count; i++) {
        whole += rows->items[i].distance_km;
    }
    if (whole == 0 && day->distance_km > 0) {
        country_day *row =
            rows->count == first + 1 ? &rows->items[first] : row_for(rows, first, day->date, NULL);
        if (row != NULL) {
            row->distance_km = 1;
            whole = 1;
        }
    }
    int64_t so_far = 0;
    int32_t shared = 0;
    for (size_t i = first; i < rows->count; i++) {
        so_far += rows->items[i].distance_km;
        int32_t due = whole == 0 ? 0 : (int32_t)((so_far * day->distance_km + whole / 2) / whole);
        rows->items[i].distance_km = day->distance_km < 0 ? UNKNOWN_NUMBER : due - shared;
        shared = due;
    }
}

country_days timeline_country_days(const tacho_timeline *timeline, const view_range *range)
{
    leg_list legs = legs_of(timeline);
    day_totals days = timeline_recorded_days(timeline, range->zone);
    country_days rows = {.failed = legs.failed || days.failed};
    size_t next = 0;
    for (size_t i = 0; !rows.failed && i < days.count; i++) {
        const tacho_day *day = &days.items[i];
        if (!range_has_day(range, day->date)) {
            continue;
        }
        tacho_span span = {zone_utc(range->zone, day->date),
                           zone_utc(range->zone, day->date + DAY)};
        size_t first = rows.count;
        while (legs.items[next].span.end <= span.start) {
            next++;
        }
        for (size_t j = next; j < legs.count && legs.items[j].span.start < span.end; j++) {
            const leg *whole = &legs.items[j];
            add_part(&rows, first, day->date, &timeline->periods[0], whole,
                     (tacho_span){MOST(span.start, whole->span.start),
                                  LEAST(span.end, whole->span.end)});
        }
        share_distance(&rows, first, day);
    }
    free(legs.items);
    free(days.items);
    return rows;
}
