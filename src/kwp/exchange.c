#include "kwp/exchange.h"

/* Over the lower limits, for a unit whose clock runs a little fast. */
#define MARGIN ((microseconds)50)
/* USB adapters hold input back, 16 ms on FTDI's. So upper limits get this on top, and a gap over
 * P1 proves nothing: only a much longer one ends a frame. */
#define ADAPTER_LATENCY MILLISECONDS(50)
#define FRAME_GAP_LIMIT MILLISECONDS(200)
/* 260 bytes at 9600 Bd, with P1 max between them (DDP_019). */
#define SLOWEST_FRAME MILLISECONDS(5500)
/* With the first, this keeps a third transmission within P3 max, for a unit that heard neither. */
#define SECOND_WAIT SECONDS(3)
#define MOST_LATENESS SECONDS(20)
#define LONGEST_PAUSE (KWP_P3_MAX - MILLISECONDS(500))
/* Over Bluetooth, working programs give an answer 5 to 15 seconds, and never ask twice. DDP_017
 * lets an acknowledge be repeated, which must then be within P3 max. */
#define WIRELESS_WAIT SECONDS(7)
#define WIRELESS_WAIT_FOR_DATA SECONDS(15)
#define WIRELESS_WAIT_FOR_PART MILLISECONDS(4500)
#define PACKET_GAP_LIMIT SECONDS(3)
#define SHORTEST_FRAME_SIZE 6
#define NEVER_USED (INT64_MIN / 2)

void kwp_exchange_init(kwp_exchange *exchange, bool bursts)
{
    *exchange = (kwp_exchange){.baud = KWP_FIRST_RATE,
                               .bursts = bursts,
                               .line_busy_until = NEVER_USED,
                               .not_before = NEVER_USED,
                               .scanner = {.target = KWP_IDE_ADDRESS}};
}

static void await_quiet(kwp_exchange *exchange, microseconds span)
{
    exchange->phase = KWP_QUIETING;
    exchange->quiet_span = span;
    exchange->quiet_by = exchange->line_busy_until + SLOWEST_FRAME;
}

void kwp_exchange_pause(kwp_exchange *exchange, microseconds span)
{
    exchange->not_before = MOST(exchange->not_before, exchange->line_busy_until + span);
}

void kwp_exchange_begin(kwp_exchange *exchange, tacho_bytes data, kwp_patience patience)
{
    /* A sub-message's counter gives a second answer away, but nothing tells one day's refusal from
     * the next day's. */
    uint32_t service = bytes_number(data, 0, 1);
    if (service != KWP_ACKNOWLEDGE && service != KWP_TRANSFER_EXIT) {
        kwp_exchange_pause(exchange, exchange->late_reply_span);
    }
    exchange->late_reply_span = 0;
    exchange->request = kwp_request(data);
    exchange->sort = service == KWP_TRANSFER_DATA ? KWP_SORT_TRANSFER
                     : service == KWP_ACKNOWLEDGE ? KWP_SORT_ACKNOWLEDGE
                                                  : KWP_SORT_OTHER;
    exchange->patience = patience;
    exchange->patience.last_wait = MOST(patience.last_wait, exchange->backlog);
    exchange->backlog = 0;
    exchange->may_owe_replies = false;
    exchange->expects_reply = patience.transmissions > 0;
    exchange->transmissions = 0;
    exchange->time_outs = 0;
    exchange->heard_something = false;
    exchange->is_pending = false;
    exchange->went_quiet = false;
    exchange->pended_too_long = false;
    await_quiet(exchange, KWP_P3_MIN + MARGIN);
}

static kwp_action wait_until(microseconds until)
{
    return (kwp_action){.kind = KWP_WAIT, .until = until};
}

/* DDP_027 and DDP_028. The rest of a bad frame may still be on its way. */
static void try_again(kwp_exchange *exchange)
{
    if (exchange->transmissions >= exchange->patience.transmissions) {
        exchange->phase = exchange->heard_something ? KWP_GARBLED : KWP_SILENT;
        return;
    }
    exchange->retransmissions++;
    await_quiet(exchange, ADAPTER_LATENCY);
}

static microseconds wireless_wait(const kwp_exchange *exchange)
{
    if (exchange->sort == KWP_SORT_TRANSFER && exchange->transmissions == 1) {
        return WIRELESS_WAIT_FOR_DATA;
    }
    return exchange->sort == KWP_SORT_ACKNOWLEDGE ? WIRELESS_WAIT_FOR_PART : WIRELESS_WAIT;
}

static microseconds reply_wait(const kwp_exchange *exchange)
{
    microseconds usual = MOST(KWP_P2_MAX + exchange->lateness[exchange->sort],
                              exchange->is_wireless ? wireless_wait(exchange) : 0);
    if (exchange->time_outs == 0 || exchange->patience.last_wait == 0) {
        return usual;
    }
    microseconds last = exchange->patience.last_wait;
    microseconds longer = exchange->went_quiet ? MOST(last, KWP_LONG_SILENCE)
                          : exchange->transmissions >= exchange->patience.transmissions
                              ? last
                              : SECOND_WAIT;
    return MOST(usual, longer);
}

/* The time is taken after the write, so a late write cannot shorten the next gap. */
static void note_written(kwp_exchange *exchange, microseconds now)
{
    exchange->line_busy_until =
        now + (exchange->is_wireless ? 0 : wire_time(exchange->just_written, exchange->baud));
    exchange->next_byte = exchange->line_busy_until + KWP_P4_MIN + MARGIN;
    exchange->just_written = 0;
    if (exchange->sent == exchange->request.size) {
        exchange->phase = exchange->expects_reply ? KWP_AWAITING : KWP_IDLE;
        exchange->last_sent_at = exchange->line_busy_until;
        if (exchange->transmissions == 1) {
            exchange->first_sent_at = exchange->last_sent_at;
        }
        exchange->reply_by = exchange->last_sent_at + reply_wait(exchange) + ADAPTER_LATENCY;
        exchange->unframed = 0;
        exchange->is_last_extension = false;
        kwp_scanner_reset(&exchange->scanner);
    }
}

static microseconds reply_deadline(const kwp_exchange *exchange)
{
    if (kwp_scanner_is_inside(&exchange->scanner)) {
        return exchange->line_busy_until +
               (exchange->is_wireless ? PACKET_GAP_LIMIT : FRAME_GAP_LIMIT);
    }
    /* A header begun in time may still be coming at the pace of P1. */
    if (exchange->unframed > 0 && exchange->unframed < SHORTEST_FRAME_SIZE) {
        return MOST(exchange->reply_by, exchange->line_busy_until + ADAPTER_LATENCY);
    }
    /* A reply with a damaged header has come and gone: waiting out P5 would bring no other. */
    return exchange->unframed >= SHORTEST_FRAME_SIZE
               ? LEAST(exchange->reply_by, exchange->line_busy_until + KWP_P2_MAX + ADAPTER_LATENCY)
               : exchange->reply_by;
}

static void time_out(kwp_exchange *exchange)
{
    if (kwp_scanner_is_inside(&exchange->scanner)) {
        exchange->heard_something = true;
    } else {
        exchange->time_outs++;
        exchange->late_reply_span = KWP_P2_MAX;
        exchange->bursts = exchange->bursts && (exchange->is_pending || exchange->is_wireless);
    }
    if (exchange->unframed < SHORTEST_FRAME_SIZE) {
        if (exchange->is_last_extension || exchange->went_quiet) {
            exchange->transmissions =
                MOST(exchange->transmissions, exchange->patience.transmissions);
        }
        exchange->pended_too_long = exchange->is_last_extension;
        exchange->went_quiet = exchange->is_pending && exchange->patience.last_wait > 0;
    }
    try_again(exchange);
}

kwp_action kwp_exchange_step(kwp_exchange *exchange, microseconds now)
{
    if (exchange->just_written > 0) {
        note_written(exchange, now);
    }
    if (exchange->phase == KWP_AWAITING) {
        if (now < reply_deadline(exchange)) {
            return wait_until(reply_deadline(exchange));
        }
        time_out(exchange);
    }
    if (exchange->phase == KWP_QUIETING) {
        microseconds quiet =
            LEAST(exchange->line_busy_until, exchange->quiet_by) + exchange->quiet_span;
        if (now < MOST(quiet, exchange->not_before)) {
            return wait_until(MOST(quiet, exchange->not_before));
        }
        exchange->phase = KWP_SENDING;
        exchange->transmissions++;
        exchange->sent = 0;
        exchange->next_byte = now;
    }
    if (exchange->phase != KWP_SENDING) {
        return (kwp_action){.kind = KWP_FINISHED};
    }
    if (now < exchange->next_byte) {
        return wait_until(exchange->next_byte);
    }
    tacho_bytes bytes = bytes_slice(kwp_frame_bytes(&exchange->request), exchange->sent,
                                    exchange->bursts ? SIZE_MAX : 1);
    exchange->sent += bytes.size;
    exchange->just_written = bytes.size;
    return (kwp_action){.kind = KWP_SEND, .bytes = bytes};
}

bool kwp_exchange_take(kwp_exchange *exchange, uint8_t byte, microseconds now)
{
    exchange->line_busy_until = MOST(exchange->line_busy_until, now);
    exchange->has_heard = true;
    exchange->last_heard_at = now;
    /* What comes before the request has left cannot answer it. */
    if (exchange->phase != KWP_AWAITING) {
        exchange->strays++;
        return false;
    }
    /* A frame begun in time may end late, but a stream of them cannot hold us for ever. */
    if (now > exchange->reply_by + SLOWEST_FRAME) {
        kwp_exchange_reject(exchange);
        return false;
    }
    kwp_scan scan = kwp_scanner_take(&exchange->scanner, byte);
    exchange->frame_began = exchange->scanner.frame.size == 1 ? now : exchange->frame_began;
    exchange->unframed = scan == KWP_SCAN_MORE ? exchange->unframed + 1 : 0;
    if (scan == KWP_SCAN_BAD_CHECKSUM) {
        kwp_exchange_reject(exchange);
    }
    return scan == KWP_SCAN_FRAME;
}

/* A reply soon after a second transmission shows only that a frame was lost. A later one shows a
 * slow unit, whose next request is then not repeated in vain. */
static void learn_pace(kwp_exchange *exchange)
{
    microseconds *lateness = &exchange->lateness[exchange->sort];
    bool is_late = exchange->frame_began - exchange->last_sent_at > KWP_P2_MAX + ADAPTER_LATENCY ||
                   (exchange->time_outs > 1 && exchange->patience.last_wait > 0 &&
                    exchange->sort == KWP_SORT_TRANSFER);
    *lateness = is_late ? LEAST(exchange->frame_began - exchange->first_sent_at, MOST_LATENESS)
                        : *lateness * 3 / 4;
}

void kwp_exchange_accept(kwp_exchange *exchange)
{
    if (!exchange->is_pending) {
        learn_pace(exchange);
    }
    if (exchange->time_outs > 0 && exchange->sort == KWP_SORT_TRANSFER) {
        microseconds span = exchange->frame_began - exchange->first_sent_at + FRAME_GAP_LIMIT;
        bool outlasts_pause = span > LONGEST_PAUSE || exchange->time_outs > 1;
        exchange->may_owe_replies = outlasts_pause && !exchange->is_in_step;
        exchange->backlog = outlasts_pause ? span * exchange->time_outs : 0;
        exchange->late_reply_span = LEAST(span, LONGEST_PAUSE);
    }
    exchange->phase = KWP_IDLE;
    exchange->is_pending = false;
}

void kwp_exchange_ignore(kwp_exchange *exchange)
{
    exchange->strays++;
    exchange->heard_something = true;
}

void kwp_exchange_reject(kwp_exchange *exchange)
{
    exchange->heard_something = true;
    try_again(exchange);
}

void kwp_exchange_extend(kwp_exchange *exchange, microseconds now, microseconds span,
                         microseconds limit)
{
    if (!exchange->is_pending) {
        exchange->is_pending = true;
        exchange->pending_since = now;
    }
    if (exchange->patience.transmissions == 0) {
        return;
    }
    span = exchange->went_quiet ? MOST(span, KWP_LONG_SILENCE) : span;
    exchange->reply_by = LEAST(now + span, exchange->pending_since + limit) + ADAPTER_LATENCY;
    exchange->is_last_extension = now + span >= exchange->pending_since + limit;
}

void kwp_exchange_missed(kwp_exchange *exchange, microseconds now)
{
    if (exchange->phase == KWP_AWAITING) {
        exchange->reply_by = LEAST(exchange->reply_by, now);
    }
}

microseconds kwp_exchange_waited(const kwp_exchange *exchange, microseconds now)
{
    bool is_asked = exchange->phase == KWP_AWAITING ||
                    (exchange->phase == KWP_QUIETING && exchange->transmissions > 0);
    return is_asked && !kwp_scanner_is_inside(&exchange->scanner) ? now - exchange->first_sent_at
                                                                  : 0;
}

void kwp_exchange_give_up(kwp_exchange *exchange, microseconds now)
{
    exchange->patience = (kwp_patience){0};
    exchange->reply_by = LEAST(exchange->reply_by, MOST(now, exchange->last_sent_at + KWP_P2_MAX));
    exchange->not_before = LEAST(exchange->not_before, now);
    if (exchange->phase == KWP_QUIETING) {
        exchange->phase = KWP_SILENT;
    }
}
