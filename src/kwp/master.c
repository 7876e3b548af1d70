#include "kwp/master.h"

#include "kwp/opening.h"

/* A unit may answer an abort, and that must not pass for the next reply. */
#define AFTER_ABORT (5 * KWP_P2_MIN)
#define LONGEST_BUSY SECONDS(5 * 60)

enum {
    COUNTED_HEADER_SIZE = TRANSFER_HEADER_SIZE + 2
};

void kwp_master_init(kwp_master *master, unsigned highest_baud, bool bursts)
{
    *master = (kwp_master){.highest_rate = KWP_RATE_COUNT - 1};
    while (highest_baud != 0 && master->highest_rate > 0 &&
           kwp_rates[master->highest_rate] > highest_baud) {
        master->highest_rate--;
    }
    kwp_exchange_init(&master->exchange, bursts);
}

void kwp_master_init_wireless(kwp_master *master)
{
    kwp_master_init(master, KWP_FIRST_RATE, true);
    master->exchange.is_wireless = true;
}

void kwp_master_free(kwp_master *master)
{
    buffer_free(&master->transfer);
}

static void request_data(kwp_master *master, tacho_generation generation, uint32_t parameter)
{
    master->tried_generation = generation;
    master->trtp = transfer_trep(master->kind, generation);
    master->next_part = 1;
    master->transfer.size = 0;
    if (master->kind == TRANSFER_ACTIVITIES) {
        kwp_ask(master, KWP_REQUESTING_DATA,
                BYTES(KWP_TRANSFER_DATA, master->trtp, (uint8_t)(parameter >> 24),
                      (uint8_t)(parameter >> 16), (uint8_t)(parameter >> 8), (uint8_t)parameter));
    } else if (master->kind == TRANSFER_CARD && parameter != 0) {
        kwp_ask(master, KWP_REQUESTING_DATA,
                BYTES(KWP_TRANSFER_DATA, master->trtp, (uint8_t)parameter));
    } else {
        kwp_ask(master, KWP_REQUESTING_DATA, BYTES(KWP_TRANSFER_DATA, master->trtp));
    }
}

void kwp_master_transfer(kwp_master *master, transfer_kind kind, uint32_t parameter)
{
    tacho_generation guess = generation_search_begin(&master->search);
    master->kind = kind;
    master->refusal = 0;
    master->refused_amid_message = false;
    request_data(master, master->generation == TACHO_GENERATION_NONE ? guess : master->generation,
                 parameter);
}

void kwp_master_close(kwp_master *master)
{
    if (master->in_session) {
        kwp_ask(master, KWP_EXITING, BYTES(KWP_TRANSFER_EXIT));
    } else {
        kwp_finish(master, KWP_DONE);
    }
}

/* However the unit takes a request to close, the next step is the same. */
static void go_on_closing(kwp_master *master)
{
    master->in_session = master->state == KWP_EXITING;
    if (master->in_session) {
        kwp_ask(master, KWP_STOPPING, BYTES(KWP_STOP_COMMUNICATION));
    } else {
        kwp_finish(master, KWP_DONE);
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

static void acknowledge(kwp_master *master, kwp_state state, uint16_t counter)
{
    kwp_ask(master, state,
            BYTES(KWP_ACKNOWLEDGE, TRANSFER_MARK, (uint8_t)(counter >> 8), (uint8_t)counter));
}

static void end_transfer(kwp_master *master)
{
    if (master->kind == TRANSFER_VERSION) {
        master->search = (generation_search){.has_version = true};
        if (master->generation != TACHO_GENERATION_2_2) {
            master->generation = TACHO_GENERATION_NONE;
        }
    }
    if (master->kind == TRANSFER_OVERVIEW) {
        master->generation = master->tried_generation;
    }
    kwp_finish(master, KWP_DONE);
}

/* Whether the bytes after a header of that size are exactly one transfer. */
static bool is_whole(const kwp_master *master, tacho_bytes message, size_t header_size)
{
    tacho_bytes contents = bytes_from(message, header_size);
    transfer_extent extent = transfer_walk(master->trtp, contents);
    bool has_end = master->kind == TRANSFER_VERSION ? !extent.cut : extent.signature.size > 0;
    return has_end && extent.size == contents.size;
}

static bool has_come_whole(const kwp_master *master)
{
    return master->state == KWP_ACKNOWLEDGING &&
           is_whole(master, buffer_bytes(&master->transfer), TRANSFER_HEADER_SIZE);
}

static void end_refused(kwp_master *master, uint8_t code)
{
    master->refused_amid_message = master->state == KWP_ACKNOWLEDGING;
    master->refusal = code == 0 ? KWP_SUB_FUNCTION_NOT_SUPPORTED : code;
    master->transfer.size = 0;
    kwp_finish(master, KWP_REFUSED);
}

/* Only 12 to the version means an older unit (DDP_028a). A unit that has just been switched on, or
 * is still reading the company card, refuses in other ways for a moment. */
static unsigned repeats_for_probe(const kwp_master *master, uint8_t code)
{
    bool of_version = master->kind == TRANSFER_VERSION;
    if (code == KWP_CONDITIONS_NOT_CORRECT || (of_version && code == KWP_UPLOAD_NOT_ACCEPTED)) {
        return 2;
    }
    return of_version && code != 0 && code != KWP_SUB_FUNCTION_NOT_SUPPORTED;
}

/* The code is 0 where the unit ignores the request. */
static void on_probe_refused(kwp_master *master, uint8_t code)
{
    master->refuses_in_words |= code == KWP_SUB_FUNCTION_NOT_SUPPORTED;
    if (master->exchange.may_owe_replies) {
        kwp_finish(master, KWP_OUT_OF_STEP);
        return;
    }
    if (kwp_ask_again(master, repeats_for_probe(master, code))) {
        return;
    }
    if (master->kind == TRANSFER_VERSION) {
        master->search.version_refusal = code;
        master->version_was_ignored |= code == 0;
        end_refused(master, code);
        return;
    }
    tacho_generation next = generation_search_next(&master->search, master->tried_generation, code);
    if (next == TACHO_GENERATION_NONE || master->aborting) {
        end_refused(master, master->search.reason);
    } else {
        kwp_exchange_pause(&master->exchange, master->search.is_confirming ? KWP_P2_MAX / 2 : 0);
        request_data(master, next, 0);
    }
}

static void on_refused(kwp_master *master, uint8_t code)
{
    if (kwp_is_opening(master)) {
        kwp_opening_refused(master, code);
    } else if (master->state >= KWP_EXITING) {
        go_on_closing(master);
    } else if (kwp_is_probing(master)) {
        on_probe_refused(master, code);
    } else if ((master->state == KWP_ACKNOWLEDGING && code == KWP_SUB_FUNCTION_NOT_SUPPORTED) ||
               has_come_whole(master)) {
        /* DDP_018: there are no further sub-messages. */
        end_transfer(master);
    } else {
        end_refused(master, code);
    }
}

static void on_unanswered(kwp_master *master)
{
    if (master->aborting && master->state == KWP_ACKNOWLEDGING) {
        acknowledge(master, KWP_ABORTING, KWP_ABORT_COUNTER);
    } else if (master->aborting) {
        kwp_finish(master, KWP_ABORTED);
    } else if (kwp_is_opening(master)) {
        kwp_opening_unanswered(master);
    } else if (master->state == KWP_EXITING) {
        go_on_closing(master);
    } else if (has_come_whole(master)) {
        /* Only the empty last part of DDP_004 is missing. */
        end_transfer(master);
    } else if (kwp_is_probing(master) && master->exchange.phase == KWP_SILENT &&
               !master->exchange.is_pending && !master->refuses_in_words &&
               master->unanswered_probes++ > 0 &&
               (master->kind == TRANSFER_VERSION ||
                master->tried_generation > TACHO_GENERATION_1)) {
        /* Silence here once more, on a fresh session: an old unit that ignores what it lacks. */
        on_probe_refused(master, 0);
    } else {
        kwp_finish_unanswered(master);
    }
}

/* By DDP_003 a full frame has a counter and a lone short one has none, and data may begin with
 * 00 01. Only where the transfer's structure fits nothing else is it taken the other way. */
static bool begins_with_counter(const kwp_master *master, tacho_bytes data)
{
    uint32_t counter = bytes_number(data, 2, 2);
    if (data.size == KWP_LONGEST_DATA) {
        return counter == 1 || !is_whole(master, data, TRANSFER_HEADER_SIZE);
    }
    /* A card has no length to go by, but neither has it an EF 0001. */
    return counter == 1 && data.size > COUNTED_HEADER_SIZE &&
           (master->kind == TRANSFER_CARD || (!is_whole(master, data, TRANSFER_HEADER_SIZE) &&
                                              is_whole(master, data, COUNTED_HEADER_SIZE)));
}

static void on_data(kwp_master *master, tacho_bytes data)
{
    kwp_exchange *exchange = &master->exchange;
    bool first = master->state == KWP_REQUESTING_DATA;
    uint32_t counter = bytes_number(data, 2, 2);
    bool counted = !first || begins_with_counter(master, data);
    /* One unit sends an empty closing part even after a reply without a counter. */
    bool stray_closing_part = first && data.size == COUNTED_HEADER_SIZE &&
                              (master->kind != TRANSFER_VERSION || counter == 2);
    if (stray_closing_part || (counted && (first ? counter != 1 : counter < master->next_part))) {
        kwp_exchange_ignore(exchange);
        return;
    }
    if (counted && (counter != master->next_part || counter == KWP_ABORT_COUNTER - 1)) {
        kwp_exchange_reject(exchange);
        return;
    }
    kwp_exchange_accept(exchange);
    buffer_append(&master->transfer, bytes_slice(data, 0, first ? TRANSFER_HEADER_SIZE : 0));
    buffer_append(&master->transfer,
                  bytes_from(data, counted ? COUNTED_HEADER_SIZE : TRANSFER_HEADER_SIZE));
    master->next_part++;
    if (!counted || data.size < KWP_LONGEST_DATA) {
        end_transfer(master);
    } else if (master->aborting) {
        acknowledge(master, KWP_ABORTING, KWP_ABORT_COUNTER);
    } else {
        acknowledge(master, KWP_ACKNOWLEDGING, master->next_part);
    }
}

microseconds kwp_master_longest_busy(const kwp_master *master)
{
    bool gets_p5 = master->kind == TRANSFER_CARD || master->exchange.is_wireless;
    return kwp_is_transferring(master) && gets_p5 ? KWP_P5_MAX : LONGEST_BUSY;
}

static void on_frame(kwp_master *master, tacho_bytes data, microseconds now)
{
    kwp_exchange *exchange = &master->exchange;
    uint32_t asked = bytes_number(kwp_frame_data(&exchange->request), 0, 1);
    uint32_t service = bytes_number(data, 0, 1);
    uint32_t subject = bytes_number(data, 1, 1);
    uint8_t code = (uint8_t)bytes_number(data, 2, 1);
    bool transferring = kwp_is_transferring(master);
    bool negative = service == KWP_NEGATIVE && data.size == 3;
    /* The download that was broken off may have left the unit busy with its last request. */
    bool may_be_busy_with_data = transferring || master->state == KWP_EXITING_OLD;
    if (negative && code == KWP_RESPONSE_PENDING &&
        (subject == asked || (may_be_busy_with_data && subject == KWP_TRANSFER_DATA))) {
        microseconds limit = kwp_master_longest_busy(master);
        bool may_say_it_once = limit == KWP_P5_MAX || exchange->is_wireless;
        kwp_exchange_extend(exchange, now, may_say_it_once ? limit : KWP_P3_MAX, limit);
    } else if (negative && subject == asked) {
        kwp_exchange_accept(exchange);
        on_refused(master, code);
    } else if (transferring && service == TRANSFER_MARK && data.size >= 2 &&
               subject == master->trtp) {
        on_data(master, data);
    } else if (!transferring && service == asked + KWP_POSITIVE) {
        kwp_exchange_accept(exchange);
        (kwp_is_opening(master) ? kwp_opening_accepted : go_on_closing)(master);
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

kwp_action kwp_master_step(kwp_master *master, microseconds now)
{
    kwp_exchange *exchange = &master->exchange;
    while (master->state != KWP_AT_REST) {
        if (master->aborting && master->state != KWP_SWITCHING_RATE &&
            kwp_opening_sets_rate(master)) {
            kwp_finish(master, KWP_ABORTED);
            break;
        }
        if (kwp_opening_sets_rate(master)) {
            return kwp_opening_set_rate(master, now);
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
            kwp_finish(master, KWP_ABORTED);
        }
    }
    return (kwp_action){.kind = KWP_FINISHED};
}
