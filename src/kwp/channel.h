/* The credits of the ITS interface's download service, as a state machine without I/O or a clock.
 * Hand in requests and indications, call channel_step, and do what it says. */
#ifndef KWP_CHANNEL_H
#define KWP_CHANNEL_H

#include "kwp/packets.h"

#define ITS_DOWNLOAD_SERVICE "eef90782-55dd-4388-b80b-695aba7a69b5"
#define ITS_FIFO_UUID "29d3a479-1592-47df-80a4-afa742d369bb"
#define ITS_CREDITS_UUID "db9c4128-bff3-41fe-a306-fb6f9a8aeb2d"

typedef enum its_characteristic {
    ITS_CREDITS,
    ITS_FIFO,
    ITS_CHARACTERISTIC_COUNT
} its_characteristic;

enum {
    /* In place of credits: a refusal, or the end. */
    ITS_CLOSE = 0xFF
};

typedef enum channel_stage {
    CHANNEL_SHUT,
    CHANNEL_OPENING, /* the first grant is out */
    CHANNEL_OPEN,
    /* It has failed, and stays so until it is reopened. */
    CHANNEL_UNANSWERED,
    CHANNEL_STARVED, /* the unit gives no credit for a request */
    CHANNEL_REFUSED,
    CHANNEL_ENDED /* by the unit */
} channel_stage;

typedef enum channel_action_kind {
    CHANNEL_WAIT,   /* hand in what arrives until `until` */
    CHANNEL_WRITE,  /* write `bytes` to `target`, and step again as soon as they are written */
    CHANNEL_MISSED, /* the last request did not arrive; whether to repeat it is the master's say */
    CHANNEL_FAILED  /* the stage tells how */
} channel_action_kind;

typedef struct channel_action {
    channel_action_kind kind;
    microseconds until;
    its_characteristic target;
    tacho_bytes bytes;
} channel_action;

/* Starts as {0}, once both characteristics are subscribed to. */
typedef struct its_channel {
    channel_stage stage;
    bool must_close;
    unsigned openings;
    microseconds stage_ends;
    /* Our requests */
    unsigned credits;
    request_packet waiting[4];
    size_t waiting_count;
    microseconds waiting_since;
    request_packet written;
    microseconds written_at;
    bool is_unheeded;    /* neither a credit nor a packet has come since */
    bool gives_receipts; /* it returns each packet's credit at once, as a DTCO does */
    /* The unit's packets. Grants and packets can be lost, so its credits have bounds. */
    unsigned unit_has_least;
    unsigned unit_has_most;
    bool is_least_doubtful;
    uint8_t grant;
    bool has_just_granted;
    microseconds granted_at;
    microseconds deaf_until;
    microseconds last_packet_at; /* in either direction */
    packet_order order;
} its_channel;

/* False if the frame is too long for a packet. One that is still waiting is not queued twice. */
bool channel_send(its_channel *channel, tacho_bytes frame, microseconds now);
/* Returns the part of the value that belongs to the unit's frames. */
tacho_bytes channel_receive(its_channel *channel, its_characteristic source, tacho_bytes value,
                            microseconds now);
channel_action channel_step(its_channel *channel, microseconds now);

/* Whether the unit may take it for open, so that ITS_CLOSE is due before leaving. */
bool channel_needs_closing(const its_channel *channel);
/* Begins again, with both sides' credits at none. */
void channel_reopen(its_channel *channel, bool closes_first);

#endif
