/* CardDriverActivity (Appendix 1, 2.17): day records of any length in a cyclic buffer. */
#ifndef DDD_ACTIVITY_RING_H
#define DDD_ACTIVITY_RING_H

#include "base/buffer.h"
#include "ddd/value.h"

/* Places are counted from `start`, where the oldest record begins. */
typedef struct activity_ring {
    tacho_bytes bytes; /* fewer than `size` where the file is cut */
    size_t size;
    size_t start;
    size_t newest; /* `size` where the pointer is of no use */
    size_t next;
    size_t previous_length;
    bool searching;
    /* The first fault met, at this offset in the EF. */
    const char *damage;
    size_t damage_offset;
} activity_ring;

typedef struct ring_day {
    size_t place;
    size_t length;
    tacho_time date;
} ring_day;

/* `contents` is the EF, or what is left of its `full_size` bytes. */
void activity_ring_open(activity_ring *ring, tacho_bytes contents, size_t full_size);

/* The next day, oldest first. After a broken record the walk goes on at the next sound one. It
 * never passes a byte twice. */
bool activity_ring_next(activity_ring *ring, ring_day *day);

/* A record's bytes in one piece. */
tacho_bytes activity_ring_record(const activity_ring *ring, ring_day day, memory_arena *arena);

/* Appends the EF for a list of CardActivityDailyRecord, written from offset `start` as a card
 * would: the oldest days give way. */
void activity_ring_encode(tacho_value days, size_t ring_size, size_t start, byte_buffer *out);

/* One ActivityChangeInfo (2.1). */
typedef struct activity_change {
    bool co_driver_slot;
    bool crew; /* on a card that is out: the activity was entered by hand */
    bool card_out;
    unsigned activity; /* 0 rest, 1 availability, 2 work, 3 driving */
    unsigned minute;
} activity_change;

static inline activity_change activity_change_read(uint16_t word)
{
    return (activity_change){(word & 0x8000) != 0, (word & 0x4000) != 0, (word & 0x2000) != 0,
                             word >> 11 & 3U, word & 0x7FFU};
}

static inline uint16_t activity_change_word(activity_change change)
{
    return (uint16_t)((change.co_driver_slot ? 0x8000U : 0) | (change.crew ? 0x4000U : 0) |
                      (change.card_out ? 0x2000U : 0) | change.activity << 11 | change.minute);
}

#endif
