#include "kwp/master.h"

enum {
    /* DDP_020 sets no limit, and units can be slow to wake. */
    START_TRANSMISSIONS = 5
};

/* The confirmation must have left an adapter's buffer before the rate changes. */
#define BEFORE_SWITCH MILLISECONDS(20)
#define AFTER_SWITCH MILLISECONDS(100)
/* Silence for P3 max ends the unit's session and returns it to 9600 Bd. */
#define SESSION_EXPIRY (KWP_P3_MAX + MILLISECONDS(250))
/* A unit may answer an abort, and that must not pass for the next reply. */
#define AFTER_ABORT (5 * KWP_P2_MIN)
#define LONGEST_BUSY SECONDS(5 * 60)

void kwp_master_init(kwp_master *master, unsigned highest_baud, bool bursts)
{
    *master = (kwp_master){.highest_rate = KWP_RATE_COUNT - 1};
    while (highest_baud != 0 && master->highest_rate > 0 &&
           kwp_rates[master->highest_rate] > highest_baud) {
        master->highest_rate--;
    }
    kwp_exchange_init(&master->exchange, bursts);
}

void kwp_master_free(kwp_master *master)
{
    buffer_free(&master->transfer);
}

static void ask(kwp_master *master, kwp_state state, tacho_bytes data)
{
    bool answered = state != KWP_CONFIRMING_RATE && state != KWP_ABORTING;
    master->state = state;
    kwp_exchange_begin(&master->exchange, data,
                       state == KWP_STARTING ? START_TRANSMISSIONS
                       : answered            ? KWP_TRANSMISSIONS
                                             : 0);
}

static void finish(kwp_master *master, kwp_outcome outcome)
{
    master->state = KWP_AT_REST;
    master->outcome = master->aborting ? KWP_ABORTED : outcome;
    master->aborting = false;
}

void kwp_master_open(kwp_master *master)
{
    if (master->in_session) {
        kwp_exchange_pause(&master->exchange, SESSION_EXPIRY);
    }
    master->in_session = false;
    master->state = KWP_RESETTING_RATE;
}

static void request_upload(kwp_master *master)
{
    ask(master, KWP_REQUESTING_UPLOAD,
        BYTES(KWP_REQUEST_UPLOAD, 0, 0, 0, 0, 0, 0xFF, 0xFF, 0xFF, 0xFF));
}

static void offer_rate(kwp_master *master, size_t rate)
{
    master->offered_rate = rate;
    if (rate == 0) {
        request_upload(master);
    } else {
        ask(master, KWP_OFFERING_RATE, KWP_RATE_OFFER(rate));
    }
}

static void request_data(kwp_master *master, tacho_generation generation, uint32_t parameter)
{
    master->tried_generation = generation;
    master->trtp = transfer_trep(master->kind, generation);
    master->next_part = 1;
    master->transfer.size = 0;
    if (master->kind == TRANSFER_ACTIVITIES) {
        ask(master, KWP_REQUESTING_DATA,
            BYTES(KWP_TRANSFER_DATA, master->trtp, (uint8_t)(parameter >> 24),
                  (uint8_t)(parameter >> 16), (uint8_t)(parameter >> 8), (uint8_t)parameter));
    } else if (master->kind == TRANSFER_CARD && parameter != 0) {
        ask(master, KWP_REQUESTING_DATA,
            BYTES(KWP_TRANSFER_DATA, master->trtp, (uint8_t)parameter));
    } else {
        ask(master, KWP_REQUESTING_DATA, BYTES(KWP_TRANSFER_DATA, master->trtp));
    }
}

void kwp_master_transfer(kwp_master *master, transfer_kind kind, uint32_t parameter)
{
    /* To an older unit 31 is the maker's own, so it is sent only after a version has come. */
    tacho_generation guess = master->has_version ? TACHO_GENERATION_2_2 : TACHO_GENERATION_2_1;
    master->kind = kind;
    master->refusal = 0;
    master->refused_amid_message = false;
    request_data(master, master->generation == TACHO_GENERATION_NONE ? guess : master->generation,
                 parameter);
}

void kwp_master_close(kwp_master *master)
{
    if (master->in_session) {
        ask(master, KWP_EXITING, BYTES(KWP_TRANSFER_EXIT));
    } else {
        finish(master, KWP_DONE);
    }
}

void kwp_master_abort(kwp_master *master, microseconds now)
{
    bool closing = master->state >= KWP_ABORTING;
    if (master->state != KWP_AT_REST && !closing && !master->aborting) {
        master->aborting = true;
        kwp_exchange_give_up(&master->exchange, now);
    }
}

static bool is_probing(const kwp_master *master)
{
    bool seeks_generation =
        master->kind == TRANSFER_OVERVIEW && master->generation == TACHO_GENERATION_NONE;
    return master->state == KWP_REQUESTING_DATA &&
           (master->kind == TRANSFER_VERSION || seeks_generation);
}

static bool probe_older_generation(kwp_master *master)
{
    bool goes_on = is_probing(master) && master->kind == TRANSFER_OVERVIEW &&
                   master->tried_generation > TACHO_GENERATION_1;
    if (goes_on) {
        request_data(master, master->tried_generation - 1, 0);
    }
    return goes_on;
}

static void acknowledge(kwp_master *master, kwp_state state, uint16_t counter)
{
    ask(master, state,
        BYTES(KWP_ACKNOWLEDGE, TRANSFER_MARK, (uint8_t)(counter >> 8), (uint8_t)counter));
}

static void end_transfer(kwp_master *master)
{
    if (master->kind == TRANSFER_VERSION) {
        master->has_version = true;
        master->generation = TACHO_GENERATION_NONE;
    }
    if (master->kind == TRANSFER_OVERVIEW) {
        master->generation = master->tried_generation;
    }
    finish(master, KWP_DONE);
}

static void on_accepted(kwp_master *master)
{
    master->has_answered = true;
    master->in_session = master->state != KWP_STOPPING;
    switch (master->aborting ? KWP_AT_REST : master->state) {
    case KWP_STARTING:
        ask(master, KWP_OPENING_SESSION, BYTES(KWP_START_SESSION, KWP_DEFAULT_SESSION));
        break;
    case KWP_OPENING_SESSION:
        offer_rate(master, master->highest_rate);
        break;
    case KWP_OFFERING_RATE:
        ask(master, KWP_CONFIRMING_RATE, BYTES(KWP_LINK_CONTROL, KWP_SWITCH_RATE, 0x03));
        break;
    case KWP_EXITING:
        ask(master, KWP_STOPPING, BYTES(KWP_STOP_COMMUNICATION));
        break;
    default:
        finish(master, KWP_DONE);
        break;
    }
}

static bool is_whole(const kwp_master *master, tacho_bytes transfer)
{
    tacho_bytes contents = bytes_from(transfer, TRANSFER_HEADER_SIZE);
    transfer_extent extent = transfer_walk(master->trtp, contents);
    return extent.signature.size > 0 && extent.size == contents.size;
}

static void on_refused(kwp_master *master, uint8_t code)
{
    bool opening = master->state == KWP_OPENING_SESSION || master->state == KWP_REQUESTING_UPLOAD;
    /* The unit did it the first time, and only its answer was lost. */
    bool done_already =
        opening && code == KWP_CONDITIONS_NOT_CORRECT && master->exchange.transmissions > 1;
    if (done_already || master->state >= KWP_EXITING) {
        on_accepted(master);
    } else if (master->state == KWP_OFFERING_RATE && !master->aborting) {
        offer_rate(master, master->offered_rate - 1);
    } else if (master->state == KWP_ACKNOWLEDGING &&
               (code == KWP_SUB_FUNCTION_NOT_SUPPORTED ||
                is_whole(master, buffer_bytes(&master->transfer)))) {
        /* DDP_018: there are no further sub-messages. */
        end_transfer(master);
    } else {
        master->refused_amid_message = master->state == KWP_ACKNOWLEDGING;
        /* Of the answers to several generations' requests, keep the one that tells a reason. */
        if (!is_probing(master) || kwp_means_unsupported(master->refusal)) {
            master->refusal = code;
        }
        if (master->aborting || !probe_older_generation(master)) {
            master->transfer.size = 0;
            finish(master, KWP_REFUSED);
        }
    }
}

static void on_unanswered(kwp_master *master)
{
    const kwp_exchange *exchange = &master->exchange;
    bool amid_message = master->state == KWP_ACKNOWLEDGING;
    if (master->aborting && amid_message) {
        acknowledge(master, KWP_ABORTING, KWP_ABORT_COUNTER);
    } else if (master->aborting) {
        finish(master, KWP_ABORTED);
    } else if (master->state == KWP_OFFERING_RATE) {
        offer_rate(master, master->offered_rate - 1);
    } else if (master->state == KWP_REQUESTING_UPLOAD && master->offered_rate > 0 &&
               !exchange->is_pending) {
        /* The unit agreed to a rate that the line does not carry. */
        master->highest_rate = master->offered_rate - 1;
        kwp_master_open(master);
    } else if (master->state == KWP_EXITING) {
        on_accepted(master);
    } else if (is_probing(master) && exchange->phase == KWP_SILENT &&
               master->unanswered_probes++ > 0 &&
               (master->kind == TRANSFER_VERSION ||
                master->tried_generation > TACHO_GENERATION_1)) {
        /* Silence here once more, on a fresh session: an old unit that ignores what it lacks. */
        master->version_was_ignored |= master->kind == TRANSFER_VERSION;
        on_refused(master, KWP_SUB_FUNCTION_NOT_SUPPORTED);
    } else {
        finish(master, exchange->pended_too_long        ? KWP_STAYED_BUSY
                       : exchange->phase == KWP_GARBLED ? KWP_BAD_ANSWERS
                                                        : KWP_NO_ANSWER);
    }
}

static void on_data(kwp_master *master, tacho_bytes data)
{
    kwp_exchange *exchange = &master->exchange;
    bool full = data.size == KWP_LONGEST_DATA;
    bool first = master->state == KWP_REQUESTING_DATA;
    uint32_t counter = bytes_number(data, 2, 2);
    /* Data of exactly 253 bytes fill a frame without a counter. Only their structure tells. */
    bool counted = !first || (full && (counter == 1 || !is_whole(master, data)));
    /* One unit sends an empty closing part even after a reply without a counter. */
    bool stray_closing_part =
        first && data.size == 4 && (master->kind != TRANSFER_VERSION || counter == 2);
    if (stray_closing_part || (counted && (first ? counter != 1 : counter < master->next_part))) {
        kwp_exchange_ignore(exchange);
        return;
    }
    if (counted && (counter != master->next_part || counter == KWP_ABORT_COUNTER - 1)) {
        kwp_exchange_reject(exchange);
        return;
    }
    kwp_exchange_accept(exchange);
    buffer_append(&master->transfer, bytes_slice(data, 0, first ? 2 : 0));
    buffer_append(&master->transfer, bytes_from(data, counted ? 4 : 2));
    master->next_part++;
    if (!counted || !full) {
        end_transfer(master);
    } else if (master->aborting) {
        acknowledge(master, KWP_ABORTING, KWP_ABORT_COUNTER);
    } else {
        acknowledge(master, KWP_ACKNOWLEDGING, master->next_part);
    }
}

static void on_frame(kwp_master *master, tacho_bytes data, microseconds now)
{
    kwp_exchange *exchange = &master->exchange;
    uint32_t asked = bytes_number(kwp_frame_data(&exchange->request), 0, 1);
    uint32_t service = bytes_number(data, 0, 1);
    uint32_t subject = bytes_number(data, 1, 1);
    uint8_t code = (uint8_t)bytes_number(data, 2, 1);
    bool transferring = master->state == KWP_REQUESTING_DATA || master->state == KWP_ACKNOWLEDGING;
    bool negative = service == KWP_NEGATIVE && data.size == 3;
    if (negative && code == KWP_RESPONSE_PENDING &&
        (subject == asked || (transferring && subject == KWP_TRANSFER_DATA))) {
        bool card = transferring && master->kind == TRANSFER_CARD;
        kwp_exchange_extend(exchange, now, card ? KWP_P5_MAX : KWP_P3_MAX,
                            card ? KWP_P5_MAX : LONGEST_BUSY);
    } else if (negative && subject == asked) {
        kwp_exchange_accept(exchange);
        on_refused(master, code);
    } else if (transferring && service == TRANSFER_MARK && data.size >= 2 &&
               subject == master->trtp) {
        on_data(master, data);
    } else if (!transferring && service == asked + KWP_POSITIVE) {
        kwp_exchange_accept(exchange);
        on_accepted(master);
    } else {
        kwp_exchange_ignore(exchange);
    }
}

void kwp_master_receive(kwp_master *master, tacho_bytes bytes, microseconds now)
{
    for (size_t i = 0; i < bytes.size; i++) {
        if (kwp_exchange_take(&master->exchange, bytes.data[i], now)) {
            kwp_frame frame = master->exchange.scanner.frame;
            on_frame(master, kwp_frame_data(&frame), now);
        }
    }
}

static kwp_action set_rate(kwp_master *master, size_t rate)
{
    master->exchange.baud = kwp_rates[rate];
    return (kwp_action){.kind = KWP_SET_BAUD, .baud = kwp_rates[rate]};
}

kwp_action kwp_master_step(kwp_master *master, microseconds now)
{
    kwp_exchange *exchange = &master->exchange;
    while (master->state != KWP_AT_REST) {
        if (master->state == KWP_RESETTING_RATE && master->aborting) {
            finish(master, KWP_ABORTED);
            break;
        }
        if (master->state == KWP_RESETTING_RATE) {
            ask(master, KWP_STARTING, BYTES(KWP_START_COMMUNICATION));
            return set_rate(master, 0);
        }
        if (master->state == KWP_SWITCHING_RATE) {
            if (now < exchange->line_busy_until + BEFORE_SWITCH) {
                return (kwp_action){.kind = KWP_WAIT,
                                    .until = exchange->line_busy_until + BEFORE_SWITCH};
            }
            kwp_exchange_pause(exchange, BEFORE_SWITCH + AFTER_SWITCH);
            request_upload(master);
            return set_rate(master, master->offered_rate);
        }
        kwp_action action = kwp_exchange_step(exchange, now);
        if (action.kind != KWP_FINISHED) {
            return action;
        }
        if (exchange->phase != KWP_IDLE) {
            on_unanswered(master);
        } else if (master->state == KWP_CONFIRMING_RATE) {
            master->state = KWP_SWITCHING_RATE;
        } else {
            kwp_exchange_pause(exchange, AFTER_ABORT);
            finish(master, KWP_ABORTED);
        }
    }
    return (kwp_action){.kind = KWP_FINISHED};
}
