/* A simulated vehicle unit, written from the unit's side of Appendix 7 and sharing only the
 * checksum with the master. It is strict: a request that breaks the timing table gets no answer
 * (DDP_023), and one out of turn is refused. It has no I/O and no clock. */
#ifndef SIM_UNIT_H
#define SIM_UNIT_H

#include "base/clock.h"
#include "base/random.h"
#include "ddd/file.h"

typedef enum unit_timing {
    TIMING_EXACT,    /* every limit to the microsecond, for a virtual clock */
    TIMING_TOLERANT, /* allows for a scheduler between the two ends */
    TIMING_UNPACED   /* answers at once, and minds no limit but the session's */
} unit_timing;

/* What a unit does with a request that comes while it is slow with another. */
typedef enum busy_manner {
    BUSY_IGNORES,
    BUSY_QUEUES,
    BUSY_RESTARTS
} busy_manner;

/* Over Bluetooth. Chances are in a thousand, in either direction. */
typedef struct radio_faults {
    unsigned lose_packets;
    unsigned lose_credits;
    unsigned hang_up;           /* after a packet */
    unsigned hang_up_at;        /* after that one; 0 never */
    unsigned mtu;               /* 0 for a DTCO's 240 */
    unsigned late_subscription; /* the milliseconds until one takes effect */
    bool left_open;             /* by a client that was killed */
    bool is_se5000;   /* it wants writes with a response, grants in bulk and never says 00 */
    bool has_no_card; /* so it refuses the connection */
    /* Where it plays BlueZ */
    bool is_unpaired;
    bool refuses_pairing;
    bool has_forgotten_us;
    bool has_neighbour; /* another unit is in range */
    bool has_no_adapter;
    bool is_adapter_off;
} radio_faults;

/* Chances are in frames of a thousand. */
typedef struct unit_faults {
    unsigned lose;
    unsigned damage;
    unsigned disguise; /* damage that keeps the checksum */
    unsigned repeat;
    unsigned delay;        /* beyond P2 */
    unsigned drop;         /* the line is dead for some seconds */
    unsigned pend;         /* response pending first */
    unsigned die_after;    /* this many frames; 0 never */
    unsigned highest_baud; /* that it agrees to; 0 all */
    unsigned carried_baud; /* the highest that the line carries; 0 all */
    unsigned ignored_starts;
    unsigned rejected_day_parts; /* so many acknowledges within a day get a general reject */
    bool rejects_events;
    uint8_t refusal;      /* to every transfer */
    uint8_t no_data;      /* its code for a day without data; 0 for FA */
    bool ignores_unknown; /* is silent on a TRTP that it lacks */
    bool extra_closing_part;
    bool counts_lone_frames;
    unsigned unready;        /* so many requests for data get 22 */
    uint8_t version_refusal; /* its code for TRTP 00, whatever its generation */
    bool lacks_company_card; /* what it has, but for a card, is refused with 50 */
    bool lacks_consent;      /* a card is refused with 50 */
    bool keeps_generation_1; /* for controls: a later unit says FA to TRTP 01 to 05 */
    /* Milliseconds of silence before each answer to a request for data, or with `slow_at_all` to
     * any request. */
    unsigned slow;
    bool slow_at_all;
    busy_manner when_busy;
    unsigned busy; /* seconds of silence after one "response pending", at the overview or card */
    unsigned card_pause; /* seconds of silence before a card's second part */
    unsigned left_at;    /* it is in a session at this rate, which noise too keeps alive */
    unsigned session;    /* the seconds of silence that end a session; 0 for P3 max */
    bool flow_control;   /* its pseudo-terminal was left waiting for CTS */
    radio_faults radio;
    uint64_t seed;
} unit_faults;

typedef struct sim_unit_options {
    unit_timing timing;
    bool accepts_bursts; /* requests without P4, as one real unit does */
    bool is_wireless;    /* frames come and go whole, and there is no rate */
    unit_faults faults;
    tacho_bytes cards[2]; /* the download files of the cards in its slots */
} sim_unit_options;

/* Bytes that leave one after the other at `baud`, the first from `start`. */
typedef struct unit_burst {
    microseconds start;
    unsigned baud;
    uint8_t bytes[260];
    size_t size;
    size_t sent;
} unit_burst;

typedef enum unit_stage {
    UNIT_ASLEEP,
    UNIT_COMMUNICATING,
    UNIT_IN_SESSION,
    UNIT_UPLOADING
} unit_stage;

typedef struct sim_unit {
    const tacho_file *file;
    sim_unit_options options;
    seeded_random random;
    /* Receiving */
    uint8_t request[260];
    size_t request_size;
    microseconds request_began;
    microseconds last_byte_at;
    const char *request_fault;
    /* The session */
    unit_stage stage;
    unsigned baud;
    unsigned agreed_baud;
    microseconds line_used_until;
    microseconds last_sent_at;
    byte_buffer message; /* from its TREP on */
    microseconds busy_until;
    size_t last_part; /* sent of it; 0 when none is under way */
    /* Sending */
    unit_burst queue[8];
    size_t queued;
    microseconds dead_until;
    /* For whoever watches */
    size_t frames_sent;
    size_t timing_faults;
    const char *last_timing_fault;
    size_t sessions_closed;
    size_t aborts;
    size_t foreign_requests; /* for TRTP 31 to an older unit, where it is the maker's own */
    size_t requests[TRANSFER_UNKNOWN + 1];
} sim_unit;

/* Borrows the file and the cards. */
void sim_unit_init(sim_unit *unit, const tacho_file *file, const sim_unit_options *options);
void sim_unit_free(sim_unit *unit);

/* A byte sent at `baud` whose stop bit ends at `now`. */
void sim_unit_receive(sim_unit *unit, uint8_t byte, unsigned baud, microseconds now);
/* When to fetch its next bytes: `batch` after the first has left, or at their frame's end if that
 * is sooner. INT64_MAX if it has nothing to send. */
microseconds sim_unit_next_batch_at(const sim_unit *unit, microseconds batch);
/* Appends the bytes that have left by `now`, as a receiver set to `baud` reads them. */
void sim_unit_send(sim_unit *unit, microseconds now, unsigned baud, byte_buffer *bytes);

/* The same for a wireless unit. A frame that is taken has yet to be sent: each of its packets is
 * noted as it leaves. */
void sim_unit_receive_frame(sim_unit *unit, tacho_bytes frame, microseconds now);
bool sim_unit_take_frame(sim_unit *unit, microseconds now, unit_burst *frame);
void sim_unit_note_sent(sim_unit *unit, microseconds now);

/* Between the unit's own files. */
void sim_unit_handle(sim_unit *unit, tacho_bytes data, microseconds now);
void sim_unit_reply(sim_unit *unit, tacho_bytes data, microseconds now);

static inline microseconds sim_byte_time(size_t bytes, unsigned baud)
{
    return (microseconds)bytes * 11000000 / baud;
}

/* Reads a list such as "lose=10,drop=2,baud=38400". */
tacho_status unit_faults_parse(const char *text, unit_faults *faults, tacho_error *error);

#endif
