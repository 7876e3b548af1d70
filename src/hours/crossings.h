/* Article 9(1): rests that are interrupted for a ferry or a train. */
#ifndef HOURS_CROSSINGS_H
#define HOURS_CROSSINGS_H

#include "hours/analysis.h"

enum {
    MOST_INTERRUPTIONS = 2,
    LONGEST_INTERRUPTION = 60 /* all together */
};

static inline int interrupted_minutes(const rest_block *rest)
{
    return minutes_between(rest->start, rest->end) - rest->minutes;
}

static inline int interruption_count(const rest_block *rest)
{
    return (rest->interruptions[0].end != 0) + (rest->interruptions[1].end != 0);
}

/* One of the pieces of rest, had the driver rested for good from `horizon` on. False if there would
 * be none at that index. */
bool piece_until(const analysis *state, size_t index, tacho_time horizon, rest_block *piece);

typedef void rest_visitor(const rest_block *rest, void *context);
/* Each way of joining the piece at `first` with later ones around a crossing. A piece that is
 * passed over, such as a halt on the ramp, is part of an interruption. */
void visit_interrupted_rests(const analysis *state, size_t first, tacho_time horizon,
                             rest_visitor *visit, void *context);

#endif
