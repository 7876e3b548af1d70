#include "kwp/opening.h"

/* The confirmation must have left an adapter's buffer before the rate changes. */
#define BEFORE_SWITCH MILLISECONDS(20)
#define AFTER_SWITCH MILLISECONDS(100)

void kwp_master_open(kwp_master *master)
{
    if (master->in_session) {
        kwp_exchange_pause(&master->exchange, KWP_SESSION_EXPIRY);
    }
    master->in_session = false;
    master->state = KWP_RESETTING_RATE;
}

/* Whether or not it has been told to stop, silence is what surely returns a unit to 9600 Bd. */
static void start_after_silence(kwp_master *master)
{
    master->in_session = true;
    kwp_master_open(master);
}

/* A download that was killed leaves the unit at its rate. Requests at 9600 Bd are noise to it then,
 * and may keep it there; after a card it may stay for all of P5. */
void kwp_master_recover(kwp_master *master)
{
    master->is_recovering = true;
    master->sought_rate = master->has_answered ? master->offered_rate : master->highest_rate;
    master->state = KWP_SEEKING_RATE;
    if (!master->has_answered && master->sought_rate == 0) {
        start_after_silence(master);
    }
}

static void seek_lower(kwp_master *master)
{
    if (master->has_answered || master->sought_rate <= 1) {
        start_after_silence(master);
    } else {
        master->sought_rate--;
        master->state = KWP_SEEKING_RATE;
    }
}

static void request_upload(kwp_master *master)
{
    kwp_ask(master, KWP_REQUESTING_UPLOAD,
            BYTES(KWP_REQUEST_UPLOAD, 0, 0, 0, 0, 0, 0xFF, 0xFF, 0xFF, 0xFF));
}

static void offer_rate(kwp_master *master, size_t rate)
{
    master->offered_rate = rate;
    if (rate == 0) {
        request_upload(master);
    } else {
        kwp_ask(master, KWP_OFFERING_RATE, KWP_RATE_OFFER(rate));
    }
}

bool kwp_opening_sets_rate(const kwp_master *master)
{
    return master->state == KWP_SEEKING_RATE || master->state == KWP_RESETTING_RATE ||
           master->state == KWP_SWITCHING_RATE;
}

kwp_action kwp_opening_set_rate(kwp_master *master, microseconds now)
{
    kwp_exchange *exchange = &master->exchange;
    size_t rate = 0;
    if (master->state == KWP_SEEKING_RATE) {
        rate = master->sought_rate;
        kwp_ask(master, KWP_EXITING_OLD, BYTES(KWP_TRANSFER_EXIT));
    } else if (master->state == KWP_RESETTING_RATE) {
        kwp_ask(master, KWP_STARTING, BYTES(KWP_START_COMMUNICATION));
    } else if (now < exchange->line_busy_until + BEFORE_SWITCH) {
        return (kwp_action){.kind = KWP_WAIT, .until = exchange->line_busy_until + BEFORE_SWITCH};
    } else {
        rate = master->offered_rate;
        kwp_exchange_pause(exchange, BEFORE_SWITCH + AFTER_SWITCH);
        request_upload(master);
    }
    exchange->baud = kwp_rates[rate];
    return (kwp_action){.kind = KWP_SET_BAUD, .baud = kwp_rates[rate]};
}

void kwp_opening_accepted(kwp_master *master)
{
    master->has_answered = true;
    master->in_session = master->state != KWP_STOPPING_OLD;
    switch (master->aborting ? KWP_AT_REST : master->state) {
    case KWP_EXITING_OLD:
        master->offered_rate = master->sought_rate;
        kwp_ask(master, KWP_STOPPING_OLD, BYTES(KWP_STOP_COMMUNICATION));
        break;
    case KWP_STOPPING_OLD:
        start_after_silence(master);
        break;
    case KWP_STARTING:
        master->offered_rate = 0;
        kwp_ask(master, KWP_OPENING_SESSION, BYTES(KWP_START_SESSION, KWP_DEFAULT_SESSION));
        break;
    case KWP_OPENING_SESSION:
        offer_rate(master, master->highest_rate);
        break;
    case KWP_OFFERING_RATE:
        kwp_ask(master, KWP_CONFIRMING_RATE, BYTES(KWP_LINK_CONTROL, KWP_SWITCH_RATE, 0x03));
        break;
    default:
        kwp_finish(master, KWP_DONE);
        break;
    }
}

void kwp_opening_refused(kwp_master *master, uint8_t code)
{
    bool is_not_ready = code == KWP_CONDITIONS_NOT_CORRECT;
    /* The unit did it the first time, and only its answer was lost. */
    bool done_already =
        is_not_ready && master->exchange.transmissions > 1 &&
        (master->state == KWP_OPENING_SESSION || master->state == KWP_REQUESTING_UPLOAD);
    if (done_already || master->state < KWP_RESETTING_RATE) {
        kwp_opening_accepted(master);
    } else if (master->state == KWP_OFFERING_RATE && !master->aborting) {
        offer_rate(master, master->offered_rate - 1);
    } else if (!is_not_ready || !kwp_ask_again(master, 2)) {
        master->has_answered = true;
        master->refusal = code;
        kwp_finish(master, KWP_REFUSED);
    }
}

void kwp_opening_unanswered(kwp_master *master)
{
    if (master->state == KWP_EXITING_OLD) {
        seek_lower(master);
    } else if (master->state == KWP_STOPPING_OLD) {
        start_after_silence(master);
    } else if (master->state == KWP_OFFERING_RATE) {
        offer_rate(master, master->offered_rate - 1);
    } else if (master->state == KWP_REQUESTING_UPLOAD && master->offered_rate > 0 &&
               !master->exchange.is_pending) {
        /* The unit agreed to a rate that the line does not carry. */
        master->highest_rate = master->offered_rate - 1;
        master->is_recovering = false;
        kwp_master_open(master);
    } else {
        kwp_finish_unanswered(master);
    }
}
