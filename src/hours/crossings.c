/* Joining pieces of rest around a ferry or a train. */
#include "hours/crossings.h"

/* The entry for the crossing may have been lost with doubtful time. */
#define MAY_BE_CROSSING (TACHO_FERRY | DOUBTFUL_TIME)

typedef struct joining {
    const analysis *state;
    tacho_time horizon;
    rest_visitor *visit;
    void *context;
} joining;

bool piece_until(const analysis *state, size_t index, tacho_time horizon, rest_block *piece)
{
    const rest_block *pieces = state->pieces.items;
    if (index >= state->pieces.count || (index > 0 && pieces[index - 1].end >= horizon)) {
        return false;
    }
    *piece = pieces[index];
    if (piece->end >= horizon) {
        piece->start = LEAST(piece->start, horizon);
        piece->end = horizon + BEYOND_THE_DATA;
        piece->minutes = minutes_between(piece->start, piece->end);
    }
    return true;
}

static void join_further(const joining *search, const rest_block *rest, size_t last)
{
    int used = interruption_count(rest);
    tacho_time latest = rest->end + (LONGEST_INTERRUPTION - interrupted_minutes(rest)) * MINUTE;
    rest_block next;
    for (size_t i = last + 1;
         used < MOST_INTERRUPTIONS && piece_until(search->state, i, search->horizon, &next) &&
         next.start <= latest;
         i++) {
        rest_block longer = *rest;
        longer.interruptions[used] = (tacho_span){rest->end, next.start};
        longer.minutes += next.minutes;
        longer.end = next.end;
        longer.next_span = next.next_span;
        if (has_flag(search->state, longer.start, LEAST(longer.end, search->horizon),
                     MAY_BE_CROSSING)) {
            search->visit(&longer, search->context);
        }
        join_further(search, &longer, i);
    }
}

void visit_interrupted_rests(const analysis *state, size_t first, tacho_time horizon,
                             rest_visitor *visit, void *context)
{
    rest_block piece;
    if ((state->recorded_flags & MAY_BE_CROSSING) != 0 &&
        piece_until(state, first, horizon, &piece)) {
        join_further(&(joining){state, horizon, visit, context}, &piece, first);
    }
}
