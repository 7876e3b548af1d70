/* Bytes to values and back. A type of fixed size goes through the generated unaligned PER codec,
 * which at full width is the download format. An open type is stepped through, since its count is
 * not a PER length: it is the noOf... field in front of the list, or else the room that is left. */
#ifndef DDD_CODEC_H
#define DDD_CODEC_H

#include "base/buffer.h"
#include "ddd/value.h"

typedef enum decode_order {
    /* Rings oldest first, without their unused slots. */
    DECODE_IN_TIME_ORDER,
    /* Every slot where it lies, so that encoding gives the same bytes. Day records still come
     * oldest first. */
    DECODE_AS_STORED
} decode_order;

typedef struct decode_input {
    tacho_bytes bytes;
    size_t full_size;   /* more than bytes.size where the file is cut */
    size_t record_size; /* more than the type's where a record array says so; else 0 */
    decode_order order;
} decode_input;

/* Moves the cursor past one value whose lists are all counted. */
void codec_skip(const tacho_type *type, byte_cursor *cursor);

/* A list cut short yields the records that are whole. Absent if the fixed fields are not there.
 * Open octets point into the input. */
tacho_value codec_decode(memory_arena *arena, const tacho_type *type, decode_input input);

static inline tacho_value codec_decode_bytes(memory_arena *arena, const tacho_type *type,
                                             tacho_bytes bytes)
{
    return codec_decode(arena, type, (decode_input){bytes, bytes.size, 0, DECODE_AS_STORED});
}

/* Sets the noOf... fields from their lists, and appends the value. The activity ring is not
 * written here: see activity_ring_encode. */
void codec_encode(tacho_value value, byte_buffer *out);

/* A slot never written holds only fillers, and perhaps code page 1. No time since 1987 does. */
bool codec_slot_is_unused(tacho_bytes slot);

/* Whether the field at `index` of a record counts the open list that follows it. */
bool codec_field_is_count(const tacho_type *record, size_t index);

#endif
