/* Each day's minutes and distance. */
#include <stdlib.h>

#include "timeline/day_source.h"

static uint16_t minutes_within(const tacho_period *period, tacho_time start, tacho_time end)
{
    return (uint16_t)((LEAST(period->end, end) - MOST(period->start, start)) / MINUTE);
}

static tacho_day total_between(const period_list *periods, tacho_time start, tacho_time end)
{
    tacho_day day = {.minutes = {[TACHO_UNKNOWN] = (uint16_t)((end - start) / MINUTE)}};
    for (size_t i = periods_find(periods, start);
         i < periods->count && periods->items[i].start < end; i++) {
        const tacho_period *period = &periods->items[i];
        uint16_t minutes = minutes_within(period, start, end);
        day.minutes[TACHO_UNKNOWN] -= minutes;
        day.minutes[period->activity] += minutes;
    }
    return day;
}

int32_t timeline_distance(const tacho_timeline *timeline, tacho_span span, int32_t before,
                          int32_t after)
{
    const entry_list *calibrations = &timeline->entries[ENTRY_CALIBRATION];
    int32_t distance = after - before;
    for (size_t i = 0; timeline->kind == TACHO_VEHICLE_UNIT && i < calibrations->count; i++) {
        const timeline_entry *made = &calibrations->items[i];
        if (made->start >= span.start && made->start < span.end && sets_odometer(made)) {
            distance -= made->odometer_after - made->odometer;
        }
    }
    tacho_time possible = FASTEST_VEHICLE_KMH * MOST(span.end - span.start, HOUR) / HOUR;
    /* A new unit is set from nothing to where the old one stood. */
    distance = distance < 0 ? after - before : distance;
    return before < 0 || after < 0 || distance < 0 || distance > possible ? UNKNOWN_NUMBER
                                                                          : distance;
}

/* A second record of a date adds to the first. A card's first application also has what was driven
 * in generation 1 vehicles. */
static int32_t distance_on_card(const day_source *sources, size_t count)
{
    const day_source *best = &sources[count - 1];
    int32_t most = best->distance;
    int32_t in_ring = 0;
    for (size_t i = 0; i < count; i++) {
        bool follows = i > 0 && sources[i].ring == sources[i - 1].ring;
        if (!follows || !bytes_equal(sources[i].words, sources[i - 1].words)) {
            in_ring = (follows ? MOST(in_ring, 0) : 0) + sources[i].distance;
        }
        if (sources[i].rank >> RANK_TIME_SHIFT == best->rank >> RANK_TIME_SHIFT &&
            sources[i].card == best->card &&
            (follows || !bytes_equal(sources[i].words, best->words))) {
            most = MOST(most, in_ring);
        }
    }
    return most;
}

/* On the day that a card is renewed, each of the two has its own share. */
static int32_t recorded_distance(const day_source *sources, size_t count)
{
    int32_t sum = UNKNOWN_NUMBER;
    for (size_t end = count; end > 0; end--) {
        size_t later = end;
        while (later < count && sources[later].card != sources[end - 1].card) {
            later++;
        }
        bool is_repeated =
            end < count && bytes_equal(sources[end - 1].words, sources[count - 1].words);
        int32_t share =
            later < count || is_repeated ? UNKNOWN_NUMBER : distance_on_card(sources, end);
        sum = share < 0 ? sum : MOST(sum, 0) + share;
    }
    return sum;
}

void timeline_add_totals(tacho_timeline *timeline, const day_source *sources, size_t count)
{
    const day_source *best = &sources[count - 1];
    tacho_day day = total_between(&timeline->periods[0], best->date, best->date + DAY);
    timeline_day facts = {.date = best->date,
                          .odometer = best->odometer > 0 ? best->odometer : UNKNOWN_NUMBER,
                          .lock = best->lock,
                          .is_withheld = true,
                          .is_running = best->presumed_from < MINUTES_PER_DAY};
    for (size_t i = 0; i < count; i++) {
        facts.is_withheld &= sources[i].is_withheld;
    }
    day.date = best->date;
    day.distance_km = recorded_distance(sources, count);
    const timeline_day *before = timeline->day_facts.count == 0
                                     ? NULL
                                     : &timeline->day_facts.items[timeline->day_facts.count - 1];
    if (!best->on_card && before != NULL && before->date == day.date - DAY && !before->is_running) {
        day.distance_km = timeline_distance(timeline, (tacho_span){day.date, day.date + DAY},
                                            before->odometer, facts.odometer);
    }
    LIST_PUSH(&timeline->days, day);
    LIST_PUSH(&timeline->day_facts, facts);
}

void timeline_recount_days(tacho_timeline *timeline)
{
    day_totals days = {.failed = timeline->days.failed};
    __typeof__(timeline->day_facts) facts = {.failed = timeline->day_facts.failed};
    const period_list *periods = &timeline->periods[0];
    tacho_time date = timeline->days.count == 0 ? 0 : timeline->days.items[0].date;
    for (size_t next = 0; next < LEAST(timeline->days.count, timeline->day_facts.count);
         date += DAY) {
        bool is_recorded = timeline->days.items[next].date == date;
        if (is_recorded ||
            periods_minutes(periods, (tacho_span){date, date + DAY}, is_entered) > 0) {
            tacho_day day = total_between(periods, date, date + DAY);
            day.date = date;
            day.distance_km = is_recorded ? timeline->days.items[next].distance_km : UNKNOWN_NUMBER;
            LIST_PUSH(&days, day);
            LIST_PUSH(&facts, is_recorded
                                  ? timeline->day_facts.items[next]
                                  : (timeline_day){.date = date, .odometer = UNKNOWN_NUMBER});
        }
        next += is_recorded;
    }
    free(timeline->days.items);
    free(timeline->day_facts.items);
    timeline->days = days;
    timeline->day_facts = facts;
}

day_totals timeline_local_days(const tacho_timeline *timeline, const tacho_zone *zone)
{
    day_totals days = {0};
    for (size_t i = 0; i < timeline->days.count; i++) {
        const tacho_day *own = &timeline->days.items[i];
        for (tacho_time date = day_of(zone_local(zone, own->date));
             date <= day_of(zone_local(zone, own->date + DAY - 1)); date += DAY) {
            if (days.count == 0 || days.items[days.count - 1].date < date) {
                tacho_day day = total_between(&timeline->periods[0], zone_utc(zone, date),
                                              zone_utc(zone, date + DAY));
                day.date = date;
                day.distance_km = UNKNOWN_NUMBER;
                LIST_PUSH(&days, day);
            }
            /* Distance is recorded by the UTC day, and cannot be divided otherwise. */
            if (date == own->date && !days.failed) {
                days.items[days.count - 1].distance_km = own->distance_km;
            }
        }
    }
    return days;
}

day_totals timeline_recorded_days(const tacho_timeline *timeline, const tacho_zone *zone)
{
    const period_list *periods = &timeline->periods[0];
    day_totals days = timeline_local_days(timeline, zone);
    for (size_t i = 0; i < days.count; i++) {
        tacho_day *day = &days.items[i];
        tacho_time start = zone_utc(zone, day->date);
        tacho_time end = zone_utc(zone, day->date + DAY);
        for (size_t j = periods_find(periods, start);
             j < periods->count && periods->items[j].start < end; j++) {
            const tacho_period *period = &periods->items[j];
            if ((period->flags & TACHO_PRESUMED) != 0) {
                day->minutes[period->activity] -= minutes_within(period, start, end);
                day->minutes[TACHO_UNKNOWN] += minutes_within(period, start, end);
            }
        }
    }
    return days;
}
