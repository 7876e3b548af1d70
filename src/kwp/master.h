/* The IDE's side of a vehicle unit download (Appendix 7, 2.2), as a state machine without I/O or a
 * clock. Begin an operation, then call kwp_master_step and do what it says until it ends. */
#ifndef KWP_MASTER_H
#define KWP_MASTER_H

#include "ddd/transfers.h"
#include "kwp/exchange.h"
#include "kwp/generation.h"

typedef enum kwp_outcome {
    KWP_DONE,
    KWP_REFUSED, /* with `refusal` */
    KWP_NO_ANSWER,
    KWP_BAD_ANSWERS,
    KWP_STAYED_BUSY,
    KWP_OUT_OF_STEP, /* answers to earlier requests may still come: close, and open again */
    KWP_ABORTED
} kwp_outcome;

typedef enum kwp_state {
    KWP_AT_REST,
    /* A session that was left open */
    KWP_SEEKING_RATE,
    KWP_EXITING_OLD,
    KWP_STOPPING_OLD,
    /* A new one */
    KWP_RESETTING_RATE,
    KWP_STARTING,
    KWP_OPENING_SESSION,
    KWP_OFFERING_RATE,
    KWP_CONFIRMING_RATE,
    KWP_SWITCHING_RATE,
    KWP_REQUESTING_UPLOAD,
    KWP_REQUESTING_DATA,
    KWP_ACKNOWLEDGING,
    KWP_ABORTING,
    KWP_EXITING,
    KWP_STOPPING
} kwp_state;

typedef struct kwp_master {
    kwp_exchange exchange;
    kwp_state state;
    kwp_outcome outcome;
    uint8_t refusal;
    bool refused_amid_message; /* so the unit does have the data */
    /* The last transfer as DDP_034 stores it: 76, the TREP, the data. */
    byte_buffer transfer;
    /* Known once an overview has come. */
    tacho_generation generation;
    generation_search search;
    bool version_was_ignored; /* so an older generation is only presumed */
    bool has_answered;
    bool in_session;     /* the unit has answered, and has not been told to stop */
    size_t highest_rate; /* index into kwp_rates */
    size_t offered_rate;
    size_t sought_rate;
    bool is_recovering;
    unsigned repeats; /* of the request in hand, after refusals */
    bool bears_p5;    /* set by the caller: silence amid a card is waited out for all of P5 */
    transfer_kind kind;
    uint8_t trtp;
    uint16_t next_part;
    tacho_generation tried_generation;
    unsigned unanswered_probes;
    bool refuses_in_words; /* it has said 12, so its silence means something else */
    bool aborting;
} kwp_master;

/* `highest_baud` of 0 allows every rate. `bursts` leaves out P4. */
void kwp_master_init(kwp_master *master, unsigned highest_baud, bool bursts);
/* For Bluetooth, where there is no rate to agree on. */
void kwp_master_init_wireless(kwp_master *master);
void kwp_master_free(kwp_master *master);

/* Start, session, the fastest rate that works, upload. Also after a session that was lost. */
void kwp_master_open(kwp_master *master);
/* The same for a unit that did not answer it, and may still be in a session at another rate. */
void kwp_master_recover(kwp_master *master);
/* One transfer. `parameter` is the day of activities, or a card's slot or 0. Ask for the version
 * and then the overview first: they find the generation. */
void kwp_master_transfer(kwp_master *master, transfer_kind kind, uint32_t parameter);
void kwp_master_close(kwp_master *master);
/* Ends the operation soon, telling the unit where it is amid a message. */
void kwp_master_abort(kwp_master *master, microseconds now);

/* How long "response pending" is borne for the request in hand. */
microseconds kwp_master_longest_busy(const kwp_master *master);

kwp_action kwp_master_step(kwp_master *master, microseconds now);
void kwp_master_receive(kwp_master *master, tacho_bytes bytes, microseconds now);

#endif
