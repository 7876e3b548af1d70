/* One request and its reply, under the timing table and its error handling (Appendix 7, 2.2.4 and
 * 2.2.5). It has no I/O and no clock. */
#ifndef KWP_EXCHANGE_H
#define KWP_EXCHANGE_H

#include "kwp/frame.h"

/* DDP_019 */
#define KWP_P2_MIN MILLISECONDS(20)
#define KWP_P2_MAX MILLISECONDS(1000)
#define KWP_P3_MIN MILLISECONDS(10)
#define KWP_P3_MAX MILLISECONDS(5000)
#define KWP_P4_MIN MILLISECONDS(5)
#define KWP_P5_MAX SECONDS(20 * 60)

/* DDP_027 */
#define KWP_TRANSMISSIONS 3

typedef enum kwp_action_kind {
    KWP_WAIT,     /* hand in what arrives until `until` */
    KWP_SEND,     /* write `bytes`, and step again as soon as they are written */
    KWP_SET_BAUD, /* let the output drain, then change to `baud` */
    KWP_FINISHED
} kwp_action_kind;

typedef struct kwp_action {
    kwp_action_kind kind;
    microseconds until;
    tacho_bytes bytes;
    unsigned baud;
} kwp_action;

typedef enum kwp_phase {
    KWP_IDLE,
    KWP_QUIETING, /* P3 before a transmission */
    KWP_SENDING,
    KWP_AWAITING,
    KWP_SILENT, /* every transmission went unanswered */
    KWP_GARBLED /* or was answered wrongly */
} kwp_phase;

typedef struct kwp_exchange {
    unsigned baud;
    bool bursts; /* P4 is left out, until the unit first fails to answer */
    kwp_phase phase;
    kwp_frame request;
    bool expects_reply;
    unsigned transmissions;
    unsigned most_transmissions;
    size_t sent;
    size_t just_written;
    microseconds next_byte;
    microseconds line_busy_until; /* the last stop bit in either direction */
    microseconds not_before;
    microseconds quiet_by; /* stray bytes may delay a transmission until then */
    microseconds quiet_span;
    microseconds reply_by;
    microseconds pending_since;
    bool is_pending;
    bool is_last_extension;
    bool pended_too_long;
    bool heard_something;
    bool may_get_late_reply;
    kwp_scanner scanner;
    size_t unframed; /* bytes since the request or the last frame */
    /* Over the exchange's life */
    size_t retransmissions;
    size_t strays; /* bytes and frames that came out of turn */
} kwp_exchange;

void kwp_exchange_init(kwp_exchange *exchange, bool bursts);
/* `most_transmissions` of 0 sends once and expects no reply. */
void kwp_exchange_begin(kwp_exchange *exchange, tacho_bytes data, unsigned most_transmissions);
/* KWP_FINISHED once the phase is IDLE, SILENT or GARBLED. */
kwp_action kwp_exchange_step(kwp_exchange *exchange, microseconds now);

/* True if the byte ends a sound frame that may be the reply. The caller then says which it is with
 * one of the four calls below. */
bool kwp_exchange_take(kwp_exchange *exchange, uint8_t byte, microseconds now);
void kwp_exchange_accept(kwp_exchange *exchange);
/* An answer to something earlier: the right one may still come. */
void kwp_exchange_ignore(kwp_exchange *exchange);
/* A wrong answer: ask again (DDP_026). */
void kwp_exchange_reject(kwp_exchange *exchange);
/* Response pending: wait `span` more, but no longer than `limit` since the first. */
void kwp_exchange_extend(kwp_exchange *exchange, microseconds now, microseconds span,
                         microseconds limit);

/* Keeps the line silent for `span` after its last use. */
void kwp_exchange_pause(kwp_exchange *exchange, microseconds span);
/* No further transmission, and no long wait. */
void kwp_exchange_give_up(kwp_exchange *exchange, microseconds now);

#endif
