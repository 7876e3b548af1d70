/* A card download (Appendix 7, 3.3) as a state machine over APDUs, without I/O or a clock. Reset
 * the card and begin an operation; then send each command and hand in its response. */
#ifndef CARD_SESSION_H
#define CARD_SESSION_H

#include "card/file_reading.h"
#include "ddd/card_files.h"

enum {
    MOST_CARD_ITEMS = 64
};

/* A file of the card, read or not. */
typedef struct card_item {
    const card_file *file;
    tacho_generation generation; /* NONE in the master file */
    uint16_t refusal;            /* SW_OK, or why the contents or their signature are missing */
    bool was_selected;
    bool may_be_corrupt;
    byte_buffer contents;
    byte_buffer signature;
} card_item;

typedef enum card_state {
    CARD_AT_REST,
    CARD_SELECTING_APPLICATION,
    CARD_SELECTING_FILE,
    CARD_READING_TYPE,
    CARD_HASHING,
    CARD_READING,
    CARD_SIGNING,
    CARD_WRITING
} card_state;

typedef enum card_operation {
    CARD_DOWNLOAD,
    CARD_READ_AGAIN,
    CARD_MARK
} card_operation;

typedef enum card_outcome {
    CARD_DONE,
    CARD_IS_NO_TACHOGRAPH_CARD,
    CARD_REFUSED /* with `refusal` */
} card_outcome;

/* What a download asks for. Only the replay of a capture from release 1.0 departs from {0}. */
typedef struct card_manner {
    bool reads_256;
    bool without_date; /* EF Card_Download is not read */
} card_manner;

typedef struct card_session {
    card_manner manner;
    card_state state;
    card_operation operation;
    card_outcome outcome;
    uint16_t refusal;
    tacho_kind kind;
    tacho_generation generation; /* the newest found so far */
    card_item items[MOST_CARD_ITEMS];
    size_t item_count;
    size_t bytes_read;
    /* The file in hand */
    card_item current;
    size_t again_index;
    tacho_generation application;
    tacho_generation selected_application;
    tacho_time mark_time;
    card_capacity capacity;
    size_t signature_size;
    apdu_exchange exchange;
    file_reading reading;
    memory_arena arena;
} card_session;

void card_session_init(card_session *session, bool t0, card_manner manner);
void card_session_free(card_session *session);

/* Every file that DDP_035 lists and a driver's Card_Download, in both applications. One that the
 * card will not give is passed over, and one that it will not sign is kept without a signature.
 * A card that refuses the second application, with `refusal`, is done as one of generation 1. */
void card_session_download(card_session *session);
/* Replaces an item by a fresh reading, if that succeeds. */
void card_session_read_again(card_session *session, size_t item);
/* Sets LastCardDownload, or resets a workshop card's counter, in both applications (DDP_039). */
void card_session_mark(card_session *session, tacho_time now);

/* Empty once the operation has ended. */
tacho_bytes card_session_command(const card_session *session);
void card_session_take(card_session *session, tacho_bytes response);

/* The items as a download file (DDP_041). Card_Download is there only if it has no refusal. */
void card_session_write(const card_session *session, byte_buffer *file);
/* Whether an item's refusal leaves out data that the download should have had. */
bool card_item_is_lost(const card_session *session, const card_item *item);

#endif
