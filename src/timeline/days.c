/* Day records into periods: where several tell of one minute, it comes from the best. */
#include <stdlib.h>

#include "timeline/day_source.h"

/* The higher wins: what had happened, what is known, the better verdict, a recording over a manual
 * entry, driving over all else, the later download, and within one download the busier activity.
 * Unknown time with a reason comes before that without. */
static uint64_t merit_of(const stretch *part, uint64_t rank)
{
    /* Of two guesses the better download's counts, even if it says that the card was out. */
    if ((part->flags & TACHO_PRESUMED) != 0) {
        return rank;
    }
    bool is_known = part->activity != TACHO_UNKNOWN;
    uint64_t merit = 2U | is_known;
    merit = merit << 3 | rank >> RANK_VERDICT_SHIFT;
    merit = merit << 1 | ((part->flags & TACHO_MANUAL_ENTRY) == 0);
    merit = merit << 1 | (part->activity == TACHO_DRIVING);
    merit = merit << RANK_VERDICT_SHIFT | (rank & (((uint64_t)1 << RANK_VERDICT_SHIFT) - 1));
    return merit << 2 | (is_known ? part->activity : (part->flags & TACHO_DISPROVED) != 0);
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

static void add_stretches(stretch_list *parts, const day_source *source, unsigned slot)
{
    if (source->is_withheld) {
        LIST_PUSH(parts, (stretch){0, MINUTES_PER_DAY, TACHO_UNKNOWN, TACHO_WITHHELD, 0});
    }
    for (size_t word = word_of_slot(source, slot, 0), next = 0; word < word_count(source);
         word = next) {
        next = word_of_slot(source, slot, word + 1);
        stretch part = stretch_between(source, word, next);
        add_stretch(parts, part, part.start, LEAST(part.end, source->presumed_from), source->rank);
        part.flags |= TACHO_PRESUMED;
        add_stretch(parts, part, MOST(part.start, source->presumed_from), part.end, source->rank);
    }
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
        /* Days without a record are part of a stop that leads into them. */
        tacho_period last = periods->items[periods->count - 1];
        periods_append(periods, (tacho_period){last.end, date, TACHO_UNKNOWN,
                                               last.flags & TACHO_DISPROVED, NULL, NULL});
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

/* The same words need be read only once. But what an earlier download disproved must be handed on
 * where the later has lost the proof: an event, or the day before its first. */
static bool is_outdone(const day_source *source, day_source *next)
{
    if (next->presumed_from < source->presumed_from || !bytes_equal(source->words, next->words)) {
        return false;
    }
    if (next->stopped == NULL && source->stopped != NULL &&
        (memchr(source->stopped, FLAW_SESSION_NOT_CLOSED, word_count(source)) != NULL ||
         (next->order == next->ring && source->presumed_from == MINUTES_PER_DAY &&
          source->stopped[0] != FLAW_NONE))) {
        next->stopped = source->stopped;
    }
    return true;
}

void timeline_merge_days(tacho_timeline *timeline)
{
    LIST_SORT(&timeline->day_sources, by_date_then_rank);
    timeline_drop_known_strays(timeline);
    day_source *sources = timeline->day_sources.items;
    timeline->periods[0].count = timeline->periods[1].count = timeline->days.count =
        timeline->day_facts.count = timeline->overlaps.count = 0;
    stretch_list parts = {0};
    for (size_t first = 0, end = 0; first < timeline->day_sources.count; first = end) {
        while (end < timeline->day_sources.count && sources[end].date == sources[first].date) {
            end++;
        }
        for (unsigned slot = 0; slot < (sources[first].on_card ? 1U : 2U); slot++) {
            parts.count = 0;
            for (size_t i = first; i < end; i++) {
                if (i + 1 == end || !is_outdone(&sources[i], &sources[i + 1])) {
                    add_stretches(&parts, &sources[i], slot);
                }
            }
            merge_slot(&timeline->periods[slot], sources[first].date, &parts);
        }
        timeline_find_overlaps(timeline, sources + first, end - first);
        timeline_add_totals(timeline, sources + first, end - first);
    }
    timeline->days.failed |= parts.failed;
    free(parts.items);
}
