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

/* Units overrun those limits. One has said "response pending" once, and then nothing for a minute.
 */
#define KWP_LONG_SILENCE SECONDS(90)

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

/* A unit may be slow at one of these and quick at the others. */
typedef enum kwp_request_sort {
    KWP_SORT_TRANSFER,
    KWP_SORT_ACKNOWLEDGE,
    KWP_SORT_OTHER,
    KWP_SORT_COUNT
} kwp_request_sort;

/* How long to go on asking. */
typedef struct kwp_patience {
    unsigned transmissions; /* 0 sends once and expects no reply */
    /* After the last of them, if an earlier one timed out. With 0 no time-out lengthens a wait. */
    microseconds last_wait;
} kwp_patience;

typedef struct kwp_exchange {
    unsigned baud;
    bool bursts;      /* P4 is left out, until the unit first fails to answer */
    bool is_wireless; /* over Bluetooth: whole frames, no rate, and longer waits */
    bool is_in_step;  /* the caller knows that no earlier request is still to be answered */
    kwp_phase phase;
    kwp_frame request;
    kwp_request_sort sort;
    kwp_patience patience;
    bool expects_reply;
    unsigned transmissions;
    unsigned time_outs;
    size_t sent;
    size_t just_written;
    microseconds next_byte;
    microseconds line_busy_until; /* the last stop bit in either direction */
    microseconds not_before;
    microseconds quiet_by; /* stray bytes may delay a transmission until then */
    microseconds quiet_span;
    microseconds first_sent_at;
    microseconds last_sent_at;
    microseconds reply_by;
    microseconds frame_began;
    microseconds pending_since;
    bool is_pending;
    bool went_quiet; /* after "response pending" */
    bool is_last_extension;
    bool pended_too_long;
    bool heard_something;
    /* A request that was sent twice may be answered twice: within this span, or with
     * `may_owe_replies` later than the session could be kept waiting. */
    microseconds late_reply_span;
    bool may_owe_replies;
    microseconds
        backlog; /* that it may spend on those copies before it turns to the next request */
    kwp_scanner scanner;
    size_t unframed; /* bytes since the request or the last frame */
    /* Over the exchange's life */
    microseconds lateness[KWP_SORT_COUNT]; /* that this unit is given on top of P2 */
    bool has_heard;
    microseconds last_heard_at;
    size_t retransmissions;
    size_t strays; /* bytes and frames that came out of turn */
} kwp_exchange;

void kwp_exchange_init(kwp_exchange *exchange, bool bursts);
void kwp_exchange_begin(kwp_exchange *exchange, tacho_bytes data, kwp_patience patience);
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

/* The link knows that the request was lost, so its reply is not waited for. */
void kwp_exchange_missed(kwp_exchange *exchange, microseconds now);

/* For how long the request in hand has been without its reply. */
microseconds kwp_exchange_waited(const kwp_exchange *exchange, microseconds now);
/* Keeps the line silent for `span` after its last use. */
void kwp_exchange_pause(kwp_exchange *exchange, microseconds span);
/* No further transmission, and no long wait. */
void kwp_exchange_give_up(kwp_exchange *exchange, microseconds now);

#endif
