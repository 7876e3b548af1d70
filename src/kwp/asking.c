#include "kwp/asking.h"

enum {
    /* DDP_020 sets no limit, and units can be slow to wake. */
    START_TRANSMISSIONS = 5
};

/* With the two waits before it, a unit has 20 seconds for any answer. */
#define LAST_WAIT SECONDS(16)
#define LAST_WAIT_FOR_START MILLISECONDS(4300)
#define REPEAT_PAUSE MILLISECONDS(500)

bool kwp_is_probing(const kwp_master *master)
{
    bool seeks_generation =
        master->kind == TRANSFER_OVERVIEW && master->generation == TACHO_GENERATION_NONE;
    return master->state == KWP_REQUESTING_DATA &&
           (master->kind == TRANSFER_VERSION || seeks_generation);
}

static microseconds last_wait_for_data(const kwp_master *master)
{
    if (master->kind == TRANSFER_CARD) {
        return master->bears_p5 && master->state == KWP_ACKNOWLEDGING ? KWP_P5_MAX
                                                                      : KWP_LONG_SILENCE;
    }
    /* Once a long wait has been in vain, this may be an old unit that ignores what it lacks. Its
     * session must last until the next request. */
    bool may_ignore =
        kwp_is_probing(master) && master->unanswered_probes > 0 && !master->search.has_version &&
        !master->refuses_in_words &&
        (master->kind == TRANSFER_VERSION || master->tried_generation == TACHO_GENERATION_2_1);
    return may_ignore ? 0 : LAST_WAIT;
}

static kwp_patience patience_for(const kwp_master *master)
{
    switch (master->state) {
    case KWP_CONFIRMING_RATE:
    case KWP_ABORTING:
        return (kwp_patience){0};
    case KWP_EXITING_OLD:
        return (kwp_patience){.transmissions = 1};
    case KWP_STARTING:
        if (master->is_recovering) {
            return (kwp_patience){2, LAST_WAIT_FOR_START};
        }
        return (kwp_patience){
            master->exchange.is_wireless ? KWP_TRANSMISSIONS : START_TRANSMISSIONS, 0};
    case KWP_OPENING_SESSION:
        return (kwp_patience){KWP_TRANSMISSIONS, LAST_WAIT};
    case KWP_REQUESTING_UPLOAD:
        /* Silence at a new rate leads to a wait for the session's end in any case. */
        return (kwp_patience){KWP_TRANSMISSIONS,
                              master->offered_rate > 0 ? KWP_SESSION_EXPIRY : LAST_WAIT};
    default:
        return (kwp_patience){KWP_TRANSMISSIONS,
                              kwp_is_transferring(master) ? last_wait_for_data(master) : 0};
    }
}

void kwp_ask(kwp_master *master, kwp_state state, tacho_bytes data)
{
    master->state = state;
    master->repeats = 0;
    kwp_exchange_begin(&master->exchange, data, patience_for(master));
}

bool kwp_ask_again(kwp_master *master, unsigned most)
{
    if (master->repeats >= most || master->aborting) {
        return false;
    }
    kwp_frame request = master->exchange.request;
    kwp_exchange_pause(&master->exchange, ++master->repeats * REPEAT_PAUSE);
    kwp_exchange_begin(&master->exchange, kwp_frame_data(&request), patience_for(master));
    return true;
}

void kwp_finish(kwp_master *master, kwp_outcome outcome)
{
    master->state = KWP_AT_REST;
    master->outcome = master->aborting ? KWP_ABORTED : outcome;
    master->aborting = false;
    master->is_recovering = false;
}

void kwp_finish_unanswered(kwp_master *master)
{
    const kwp_exchange *exchange = &master->exchange;
    kwp_finish(master, exchange->pended_too_long        ? KWP_STAYED_BUSY
                       : exchange->phase == KWP_GARBLED ? KWP_BAD_ANSWERS
                                                        : KWP_NO_ANSWER);
}
