/* The master's requests, and how long it waits for each. */
#ifndef KWP_ASKING_H
#define KWP_ASKING_H

#include "kwp/master.h"

/* Silence for P3 max ends the unit's session and returns it to 9600 Bd. */
#define KWP_SESSION_EXPIRY (KWP_P3_MAX + MILLISECONDS(250))

void kwp_ask(kwp_master *master, kwp_state state, tacho_bytes data);
/* Repeats a refused request after a pause. False once it has been repeated `most` times. */
bool kwp_ask_again(kwp_master *master, unsigned most);
void kwp_finish(kwp_master *master, kwp_outcome outcome);
/* Ends the operation by how the request in hand went unanswered. */
void kwp_finish_unanswered(kwp_master *master);

static inline bool kwp_is_transferring(const kwp_master *master)
{
    return master->state == KWP_REQUESTING_DATA || master->state == KWP_ACKNOWLEDGING;
}

/* Whether the request in hand is one by which the generation is found. */
bool kwp_is_probing(const kwp_master *master);

#endif
