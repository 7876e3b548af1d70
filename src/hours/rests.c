/* Finding the rests, and the shifts between them. */
#include <stdlib.h>

#include "hours/analysis.h"

/* Longer than any rule looks ahead or back. */
#define BEYOND_THE_DATA (6 * WEEK)

enum {
    LONGEST_FERRY_INTERRUPTION = 60
};

static void add_rest(analysis *state, tacho_time start, tacho_time end, size_t next_span)
{
    rest_block *last = state->rests.count == 0 ? NULL : &state->rests.items[state->rests.count - 1];
    if (last != NULL && last->end == start) {
        *last = (rest_block){last->start, end, minutes_between(last->start, end), {{0}}, next_span};
    } else {
        LIST_PUSH(&state->rests,
                  (rest_block){start, end, minutes_between(start, end), {{0}}, next_span});
    }
}

static bool has_crossing(const analysis *state, tacho_time start, tacho_time end)
{
    for (size_t i = periods_find(&state->spans, start);
         i < state->spans.count && state->spans.items[i].start < end; i++) {
        if ((state->spans.items[i].flags & TACHO_FERRY) != 0) {
            return true;
        }
    }
    return false;
}

/* Article 4(g): after 3 h earlier in the same day, nine more make a regular daily rest. */
static bool follows_first_part(const analysis *state, size_t first)
{
    const rest_block *rests = state->rests.items;
    for (size_t i = first; i-- > 1 && rests[first].start - rests[i].start <= 15 * HOUR &&
                           rests[i].minutes < HOURS(9);) {
        if (rests[i].minutes >= HOURS(3)) {
            return true;
        }
    }
    return false;
}

/* Article 9(1): `parts` rests from `first` as one, if they make a regular daily rest or more. */
static rest_block joined_around_crossing(const analysis *state, size_t first, size_t parts)
{
    const rest_block *rests = state->rests.items + first;
    rest_block whole = rests[0];
    for (size_t i = 1; i < parts && first + i < state->rests.count; i++) {
        whole.interruptions[i - 1] = (tacho_span){rests[i - 1].end, rests[i].start};
        whole.minutes += rests[i].minutes;
        whole.end = rests[i].end;
        whole.next_span = rests[i].next_span;
    }
    bool qualifies =
        first + parts <= state->rests.count &&
        minutes_between(whole.start, whole.end) - whole.minutes <= LONGEST_FERRY_INTERRUPTION &&
        whole.minutes >= (follows_first_part(state, first) ? HOURS(9) : HOURS(11)) &&
        has_crossing(state, whole.start, whole.end);
    return qualifies ? whole : (rest_block){0};
}

static void join_ferry_rests(analysis *state)
{
    LIST_OF(rest_block) joined = {0};
    for (size_t i = 0; i < state->rests.count; i++) {
        size_t parts = joined_around_crossing(state, i, 3).minutes > 0 ? 3 : 2;
        rest_block whole = joined_around_crossing(state, i, parts);
        /* A short wait before boarding must not use up an interruption that a longer part needs. */
        if (whole.minutes == 0 || joined_around_crossing(state, i + 1, 3).minutes > whole.minutes) {
            LIST_PUSH(&joined, state->rests.items[i]);
        } else {
            LIST_PUSH(&joined, whole);
            i += parts - 1;
        }
    }
    state->rests.failed |= joined.failed;
    if (!joined.failed && joined.count > 0) {
        memcpy(state->rests.items, joined.items, joined.count * sizeof *joined.items);
        state->rests.count = joined.count;
    }
    free(joined.items);
}

void find_rests(analysis *state)
{
    tacho_span known = state->result.known;
    add_rest(state, known.start - BEYOND_THE_DATA, known.start, 0);
    for (size_t i = 0; i < state->spans.count; i++) {
        if (may_be_rest(&state->spans.items[i])) {
            add_rest(state, state->spans.items[i].start, state->spans.items[i].end, i + 1);
        }
    }
    add_rest(state, known.end, known.end + BEYOND_THE_DATA, state->spans.count);
    if (has_crossing(state, known.start, known.end)) {
        join_ferry_rests(state);
    }
}

void find_shifts(analysis *state)
{
    const rest_block *before = &state->rests.items[0];
    for (size_t i = 1; i < state->rests.count; i++) {
        const rest_block *rest = &state->rests.items[i];
        if (rest->minutes >= SHIFT_ENDING_REST) {
            LIST_PUSH(&state->shifts,
                      (shift){before->end, rest->start, before->next_span,
                              periods_find(&state->spans, rest->start),
                              minutes_spent(state, before->end, rest->start, false)});
            before = rest;
        }
    }
}
