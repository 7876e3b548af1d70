/* The master's steps up to Request Upload: ending an old session, starting one, and the rate. */
#ifndef KWP_OPENING_H
#define KWP_OPENING_H

#include "kwp/asking.h"

static inline bool kwp_is_opening(const kwp_master *master)
{
    return master->state > KWP_AT_REST && master->state <= KWP_REQUESTING_UPLOAD;
}

/* Whether the next step is to set the line's rate, and then that step. */
bool kwp_opening_sets_rate(const kwp_master *master);
kwp_action kwp_opening_set_rate(kwp_master *master, microseconds now);

void kwp_opening_accepted(kwp_master *master);
void kwp_opening_refused(kwp_master *master, uint8_t code);
void kwp_opening_unanswered(kwp_master *master);

#endif
