/* Finding the rests, and the shifts between them. */
#include "hours/crossings.h"

static void add_piece(rest_list *pieces, tacho_time start, tacho_time end, size_t next_span)
{
    if (pieces->count > 0 && pieces->items[pieces->count - 1].end == start) {
        start = pieces->items[--pieces->count].start;
    }
    LIST_PUSH(pieces, (rest_block){start, end, minutes_between(start, end), {{0}}, next_span});
}

static void keep_if_longer(const rest_block *rest, void *longest)
{
    if (rest->minutes >= SHORTEST_DAILY_REST && rest->minutes > ((rest_block *)longest)->minutes) {
        *(rest_block *)longest = *rest;
    }
}

static rest_block longest_from(const analysis *state, size_t first)
{
    rest_block longest = state->pieces.items[first];
    visit_interrupted_rests(state, first, state->result.known.end, keep_if_longer, &longest);
    return longest;
}

/* A short wait before boarding must not use up an interruption that a longer part needs. */
static rest_block rest_from(const analysis *state, size_t first)
{
    const rest_list *pieces = &state->pieces;
    rest_block whole = longest_from(state, first);
    for (size_t i = first + 1; i < pieces->count && pieces->items[i].start < whole.end; i++) {
        if (longest_from(state, i).minutes > whole.minutes) {
            return pieces->items[first];
        }
    }
    return whole;
}

void find_rests(analysis *state)
{
    tacho_span known = state->result.known;
    rest_list *pieces = &state->pieces;
    add_piece(pieces, known.start - BEYOND_THE_DATA, known.start, 0);
    for (size_t i = 0; i < state->spans.count; i++) {
        if (may_be_rest(&state->spans.items[i])) {
            add_piece(pieces, state->spans.items[i].start, state->spans.items[i].end, i + 1);
        }
    }
    add_piece(pieces, known.end, known.end + BEYOND_THE_DATA, state->spans.count);
    for (size_t i = 0; i < pieces->count;) {
        rest_block rest = rest_from(state, i);
        LIST_PUSH(&state->rests, rest);
        while (i < pieces->count && pieces->items[i].start < rest.end) {
            i++;
        }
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
