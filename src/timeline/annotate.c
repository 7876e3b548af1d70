/* What the entries say of the periods: the vehicle, the card, out of scope, ferry. */
#include <stdlib.h>

#include "base/text.h"
#include "timeline/timeline.h"

/* A later end belongs to another crossing. */
#define LONGEST_CROSSING WEEK

typedef LIST_OF(tacho_span) marked_spans;

static tacho_time whole_minute(tacho_time time)
{
    return time - time % MINUTE;
}

/* Requirement 62: a card going in or out, in either slot, ends an out-of-scope condition. */
static tacho_time next_card_change(const period_list *periods, tacho_time start)
{
    size_t first = periods_find(periods, start + MINUTE);
    for (size_t i = first; i < periods->count; i++) {
        const tacho_period *period = &periods->items[i];
        if (((period->flags ^ periods->items[first].flags) & TACHO_CARD_OUT) != 0 ||
            period->activity == TACHO_UNKNOWN) {
            return period->start;
        }
    }
    return END_OF_TIME;
}

static marked_spans out_of_scope_spans(const tacho_timeline *timeline)
{
    const entry_list *conditions = &timeline->entries[ENTRY_CONDITION];
    marked_spans spans = {0};
    for (size_t i = 0; i < conditions->count; i++) {
        int32_t code = conditions->items[i].code;
        tacho_time time = whole_minute(conditions->items[i].start);
        tacho_span *last = spans.count == 0 ? NULL : &spans.items[spans.count - 1];
        if (code == CONDITION_OUT_OF_SCOPE_BEGIN && (last == NULL || time >= last->end)) {
            tacho_time in_driver_slot = next_card_change(&timeline->periods[0], time);
            tacho_time in_other_slot = next_card_change(&timeline->periods[1], time);
            /* A slot of which nothing is known ends nothing. */
            in_other_slot = in_other_slot > time ? in_other_slot : END_OF_TIME;
            LIST_PUSH(&spans, (tacho_span){time, LEAST(in_driver_slot, in_other_slot)});
        } else if (code == CONDITION_OUT_OF_SCOPE_END && last != NULL) {
            last->end = LEAST(time, last->end);
        }
    }
    return spans;
}

/* Generation 1 records no end of a crossing, so one without an end marks only its first minute. */
static marked_spans ferry_spans(const entry_list *conditions)
{
    marked_spans spans = {0};
    for (size_t i = 0; i < conditions->count; i++) {
        int32_t code = conditions->items[i].code;
        tacho_time time = whole_minute(conditions->items[i].start);
        tacho_span *last = spans.count == 0 ? NULL : &spans.items[spans.count - 1];
        if (code == CONDITION_FERRY_BEGIN && (last == NULL || time >= last->end)) {
            LIST_PUSH(&spans, (tacho_span){time, time + MINUTE});
        } else if (code == CONDITION_FERRY_END && last != NULL &&
                   last->end == last->start + MINUTE && time - last->start < LONGEST_CROSSING) {
            last->end = MOST(time, last->end);
        }
    }
    return spans;
}

static void apply_spans(period_list *periods, marked_spans spans, unsigned flag)
{
    period_list marked = {.failed = periods->failed || spans.failed};
    size_t next = 0;
    for (size_t i = 0; spans.count > 0 && i < periods->count; i++) {
        for (tacho_period rest = periods->items[i]; rest.start < rest.end;) {
            while (next < spans.count && spans.items[next].end <= rest.start) {
                next++;
            }
            tacho_period part = rest;
            if (next < spans.count) {
                const tacho_span *span = &spans.items[next];
                bool inside = span->start <= rest.start;
                part.flags |= inside ? flag : 0;
                part.end = LEAST(rest.end, inside ? span->end : span->start);
            }
            periods_append(&marked, part);
            rest.start = part.end;
        }
    }
    if (spans.count > 0) {
        free(periods->items);
        *periods = marked;
    }
    free(spans.items);
}

/* Names each period by the latest use or insertion that had begun and not ended. */
static void name_periods(period_list *periods, const entry_list *uses, int32_t slot)
{
    const timeline_entry *current = NULL;
    size_t next = 0;
    for (size_t i = 0; i < periods->count; i++) {
        tacho_period *period = &periods->items[i];
        tacho_time begun_by = period->start + MINUTE;
        for (; next < uses->count && whole_minute(uses->items[next].start) <= begun_by; next++) {
            current = uses->items[next].slot == slot ? &uses->items[next] : current;
        }
        bool in_use =
            current != NULL && (current->end == TACHO_NO_TIME || current->end >= period->start);
        if (in_use && (period->flags & TACHO_CARD_OUT) == 0 && period->activity != TACHO_UNKNOWN) {
            period->vehicle = current->vehicle;
            period->card = current->card;
        }
    }
}

void timeline_annotate_periods(tacho_timeline *timeline)
{
    const entry_list *conditions = &timeline->entries[ENTRY_CONDITION];
    period_list *periods = &timeline->periods[0];
    apply_spans(periods, out_of_scope_spans(timeline), TACHO_OUT_OF_SCOPE);
    apply_spans(periods, ferry_spans(conditions), TACHO_FERRY);
    if (timeline->kind != TACHO_VEHICLE_UNIT) {
        name_periods(periods, &timeline->entries[ENTRY_VEHICLE_USE], UNKNOWN_NUMBER);
        return;
    }
    for (int32_t slot = 0; slot < 2; slot++) {
        name_periods(&timeline->periods[slot], &timeline->entries[ENTRY_INSERTION], slot + 1);
        for (size_t i = 0; i < timeline->periods[slot].count; i++) {
            timeline->periods[slot].items[i].vehicle = timeline->title;
        }
    }
}

static int by_start(const void *a, const void *b)
{
    return ORDER_OF(((const tacho_period *)a)->start, ((const tacho_period *)b)->start);
}

period_list timeline_periods_of_card(const tacho_timeline *vehicle, const char *card)
{
    period_list periods = {0};
    for (size_t slot = 0; slot < 2; slot++) {
        for (size_t i = 0; i < vehicle->periods[slot].count; i++) {
            const tacho_period *period = &vehicle->periods[slot].items[i];
            if (period->card != NULL && is_same_holder(period->card, card)) {
                LIST_PUSH(&periods, *period);
            }
        }
    }
    LIST_SORT(&periods, by_start);
    /* A card that changes slots may be in both for a minute. */
    size_t kept = 0;
    for (size_t i = 0; i < periods.count; i++) {
        tacho_period period = periods.items[i];
        period.start = kept == 0 ? period.start : MOST(period.start, periods.items[kept - 1].end);
        periods.items[kept] = period;
        kept += period.start < period.end;
    }
    periods.count = kept;
    return periods;
}
