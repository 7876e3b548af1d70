/* A vehicle unit's transfers (Appendix 7, 2.2.6) and their record arrays (Appendix 1, 2.120). */
#ifndef DDD_TRANSFERS_H
#define DDD_TRANSFERS_H

#include "base/buffer.h"
#include "ddd/value.h"

/* The low half of a TREP. */
typedef enum transfer_kind {
    TRANSFER_VERSION = 0,
    TRANSFER_OVERVIEW = 1,
    TRANSFER_ACTIVITIES = 2,
    TRANSFER_EVENTS = 3,
    TRANSFER_SPEED = 4,
    TRANSFER_TECHNICAL = 5,
    TRANSFER_CARD = 6,
    TRANSFER_UNKNOWN
} transfer_kind;

enum {
    TRANSFER_MARK = 0x76, /* the SID that begins each stored transfer (DDP_034) */
    TRANSFER_HEADER_SIZE = 2,
    ARRAY_HEADER_SIZE = 5,
    ARRAY_MEMBER_STATE_CERTIFICATE = 0x04,
    ARRAY_SIGNATURE = 0x08,
    ARRAY_UNIT_CERTIFICATE = 0x0F
};

transfer_kind transfer_kind_of(unsigned trep);
tacho_generation transfer_generation_of(unsigned trep);
uint8_t transfer_trep(transfer_kind kind, tacho_generation generation);
/* "Overview", "Activities"... */
const char *transfer_name(transfer_kind kind);
/* The generation 1 layout. */
const tacho_type *transfer_type_g1(transfer_kind kind);
/* The record types of a generation 2 transfer, in order, up to and with the signature. */
tacho_bytes transfer_arrays(transfer_kind kind, tacho_generation generation);
/* The transfer that a record type begins the signed part of, or TRANSFER_UNKNOWN. */
transfer_kind transfer_begun_by(unsigned record_type);

typedef struct record_array {
    uint8_t record_type;
    size_t record_size;
    size_t count;
    tacho_bytes records;
} record_array;

/* Where the bytes end inside it, the cursor is overrun and `records` is what there is. */
record_array record_array_read(byte_cursor *cursor);
/* The longest layout that fits records of this size, or NULL. */
const tacho_type *record_array_type(unsigned record_type, size_t record_size);
/* An empty array of that generation, with its header filled in. */
tacho_value record_array_new(memory_arena *arena, unsigned record_type,
                             tacho_generation generation);

/* A transfer's contents, walked. */
typedef struct transfer_extent {
    size_t size;
    bool cut;
    tacho_bytes authority_certificate;
    tacho_bytes unit_certificate;
    tacho_bytes signed_bytes;
    tacho_bytes signature;
    bool malformed; /* its arrays are not those of this transfer */
} transfer_extent;

/* `contents` begin after the TREP and may run on into later transfers. */
transfer_extent transfer_walk(unsigned trep, tacho_bytes contents);

/* The date with which an activities transfer begins. */
tacho_time transfer_day(unsigned trep, tacho_bytes contents);

#endif
