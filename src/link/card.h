/* A card in a reader. */
#ifndef LINK_CARD_H
#define LINK_CARD_H

#include <tacho/download.h>

#include "base/buffer.h"
#include "base/clock.h"

typedef struct card_link card_link;

typedef struct card_calls {
    /* Resets the card (DDP_036), appends its ATR and sets `t0`. */
    tacho_status (*reset)(card_link *link, byte_buffer *atr, tacho_error *error);
    /* Appends the response, with its status words. */
    tacho_status (*transmit)(card_link *link, tacho_bytes command, byte_buffer *response,
                             tacho_error *error);
    void (*close)(card_link *link);
} card_calls;

struct card_link {
    const card_calls *calls;
    const char *name;
    bool t0;
};

static inline void card_close(card_link *link)
{
    if (link != NULL) {
        link->calls->close(link);
    }
}

/* A session with the PC/SC service. */
typedef struct card_service card_service;

enum {
    MOST_READERS = 16
};

typedef struct reader_state {
    char name[256];
    bool has_card;
    bool is_mute;
    /* Changes whenever a card is inserted or withdrawn, even between two looks. */
    unsigned events;
} reader_state;

typedef struct reader_list {
    reader_state readers[MOST_READERS];
    size_t count;
} reader_list;

tacho_status card_service_open(card_service **service, tacho_error *error);
void card_service_close(card_service *service);
/* The readers as they are after waiting up to `patience` for a change since the last look. */
tacho_status card_service_look(card_service *service, microseconds patience, reader_list *list,
                               tacho_error *error);

/* How a program holds a card. */
typedef enum card_hold {
    HOLD_SHARED,      /* it merely has it open */
    HOLD_TRANSACTION, /* others may have it open, but must wait */
    HOLD_EXCLUSIVE
} card_hold;

/* Asked several times a second while another program stands in the way. False gives up. */
typedef bool keep_waiting(void *context);

/* Has the card to itself: exclusively, or if another program has it open, within a transaction.
 * `waits` may be NULL. */
tacho_status card_connect(const char *reader, keep_waiting *waits, void *context, card_link **link,
                          tacho_error *error);
/* Holds the card as another program might, until the link is closed. */
tacho_status card_occupy(const char *reader, card_hold hold, card_link **link, tacho_error *error);

#endif
