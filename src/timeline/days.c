/* Day records into periods: where several tell of one day, each minute comes from the best. */
#include <stdlib.h>

#include "ddd/activity_ring.h"
#include "timeline/timeline.h"

/* A stretch of one source's day, in minutes. */
typedef struct stretch {
    uint16_t start;
    uint16_t end;
    tacho_activity activity;
    unsigned flags;
    uint64_t merit;
} stretch;

typedef LIST_OF(stretch) stretch_list;

/* The higher wins: what had happened, what is known, the better verdict, a recording over a manual
 * entry, and then the rest of the source's rank. */
static uint64_t merit_of(const stretch *part, uint64_t rank)
{
    uint64_t lower_bits = ((uint64_t)1 << RANK_VERDICT_SHIFT) - 1;
    /* Of two guesses the better download's counts, even if it says that the card was out. */
    if ((part->flags & TACHO_PRESUMED) != 0) {
        return rank;
    }
    return (uint64_t)1 << 62 | (uint64_t)(part->activity != TACHO_UNKNOWN) << 61 |
           (rank & ~lower_bits) << 1 |
           (uint64_t)((part->flags & TACHO_MANUAL_ENTRY) == 0) << RANK_VERDICT_SHIFT |
           (rank & lower_bits);
}

static stretch stretch_of(activity_change change, bool on_card)
{
    stretch part = {.start = (uint16_t)change.minute, .activity = (tacho_activity)change.activity};
    if (on_card && change.card_out) {
        part.activity = change.crew ? part.activity : TACHO_UNKNOWN;
        part.flags = TACHO_CARD_OUT | (change.crew ? TACHO_MANUAL_ENTRY : 0);
    } else {
        part.flags = (change.co_driver_slot ? TACHO_CO_DRIVER_SLOT : 0) |
                     (change.crew ? TACHO_CREW : 0) | (change.card_out ? TACHO_CARD_OUT : 0U);
    }
    return part;
}

static void add_stretch(stretch_list *parts, stretch part, unsigned start, unsigned end,
                        uint64_t rank)
{
    if (start < end) {
        part.start = (uint16_t)start;
        part.end = (uint16_t)end;
        part.merit = merit_of(&part, rank);
        LIST_PUSH(parts, part);
    }
}

/* Read from the last word back, so that after a clock was set back the later record counts. */
static void add_stretches(stretch_list *parts, const day_source *source, unsigned slot)
{
    unsigned end = MINUTES_PER_DAY;
    for (size_t offset = source->words.size; offset >= 2; offset -= 2) {
        activity_change change =
            activity_change_read((uint16_t)bytes_number(source->words, offset - 2, 2));
        if (change.minute >= end || (!source->on_card && change.co_driver_slot != slot)) {
            continue;
        }
        stretch part = stretch_of(change, source->on_card);
        add_stretch(parts, part, change.minute, LEAST(end, source->presumed_from), source->rank);
        part.flags |= TACHO_PRESUMED;
        add_stretch(parts, part, MOST(change.minute, source->presumed_from), end, source->rank);
        end = change.minute;
    }
}

void periods_append(period_list *periods, tacho_period period)
{
    tacho_period *last = periods->count == 0 ? NULL : &periods->items[periods->count - 1];
    if (last != NULL && last->end == period.start && last->activity == period.activity &&
        last->flags == period.flags && last->vehicle == period.vehicle &&
        last->card == period.card) {
        last->end = period.end;
    } else if (period.start < period.end) {
        LIST_PUSH(periods, period);
    }
}

size_t periods_find(const period_list *periods, tacho_time time)
{
    size_t low = 0;
    for (size_t high = periods->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (periods->items[middle].end <= time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void merge_slot(period_list *periods, tacho_time date, const stretch_list *parts)
{
    static const stretch nothing = {.activity = TACHO_UNKNOWN};
    const stretch *best[MINUTES_PER_DAY];
    for (size_t minute = 0; minute < MINUTES_PER_DAY; minute++) {
        best[minute] = &nothing;
    }
    for (size_t i = 0; i < parts->count; i++) {
        const stretch *part = &parts->items[i];
        for (size_t minute = part->start; minute < part->end; minute++) {
            best[minute] = part->merit >= best[minute]->merit ? part : best[minute];
        }
    }
    if (periods->count > 0) {
        periods_append(periods, (tacho_period){periods->items[periods->count - 1].end, date,
                                               TACHO_UNKNOWN, 0, NULL, NULL});
    }
    for (tacho_time start = 0, end = 1; start < MINUTES_PER_DAY; end++) {
        if (end == MINUTES_PER_DAY || best[end] != best[start]) {
            periods_append(periods,
                           (tacho_period){date + start * MINUTE, date + end * MINUTE,
                                          best[start]->activity, best[start]->flags, NULL, NULL});
            start = end;
        }
    }
}

static int by_date_then_rank(const void *a, const void *b)
{
    const day_source *first = a;
    const day_source *second = b;
    if (first->date != second->date) {
        return ORDER_OF(first->date, second->date);
    }
    return first->rank != second->rank ? ORDER_OF(first->rank, second->rank)
                                       : ORDER_OF(first->order, second->order);
}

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

/* `sources` are one day's, the best last. */
static void add_totals(tacho_timeline *timeline, const day_source *sources, size_t count)
{
    const day_source *best = &sources[count - 1];
    tacho_day day = total_between(&timeline->periods[0], best->date, best->date + DAY);
    timeline_day facts = {best->date, best->odometer > 0 ? best->odometer : UNKNOWN_NUMBER,
                          !best->on_card && day.minutes[TACHO_UNKNOWN] == MINUTES_PER_DAY,
                          best->presumed_from < MINUTES_PER_DAY};
    day.date = best->date;
    day.distance_km = best->distance;
    /* A card's first application also has what was driven in generation 1 vehicles. */
    for (size_t i = 0; i < count; i++) {
        if (sources[i].rank >> RANK_TIME_SHIFT == best->rank >> RANK_TIME_SHIFT &&
            !bytes_equal(sources[i].words, best->words)) {
            day.distance_km = MOST(day.distance_km, sources[i].distance);
        }
    }
    const timeline_day *before = timeline->day_facts.count == 0
                                     ? NULL
                                     : &timeline->day_facts.items[timeline->day_facts.count - 1];
    if (before != NULL && before->date == day.date - DAY && !before->is_running &&
        before->odometer > 0 && facts.odometer >= before->odometer) {
        day.distance_km = facts.odometer - before->odometer;
    }
    LIST_PUSH(&timeline->days, day);
    LIST_PUSH(&timeline->day_facts, facts);
}

void timeline_merge_days(tacho_timeline *timeline)
{
    LIST_SORT(&timeline->day_sources, by_date_then_rank);
    const day_source *sources = timeline->day_sources.items;
    timeline->periods[0].count = timeline->periods[1].count = timeline->days.count =
        timeline->day_facts.count = 0;
    stretch_list parts = {0};
    for (size_t first = 0, end = 0; first < timeline->day_sources.count; first = end) {
        while (end < timeline->day_sources.count && sources[end].date == sources[first].date) {
            end++;
        }
        for (unsigned slot = 0; slot < (sources[first].on_card ? 1U : 2U); slot++) {
            parts.count = 0;
            for (size_t i = first; i < end; i++) {
                bool outdone = i + 1 < end &&
                               sources[i + 1].presumed_from >= sources[i].presumed_from &&
                               bytes_equal(sources[i].words, sources[i + 1].words);
                if (!outdone) {
                    add_stretches(&parts, &sources[i], slot);
                }
            }
            merge_slot(&timeline->periods[slot], sources[first].date, &parts);
        }
        add_totals(timeline, sources + first, end - first);
    }
    timeline->days.failed |= parts.failed;
    free(parts.items);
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
