#include "ddd/activity_ring.h"

#include "base/calendar.h"
#include "ddd/codec.h"
#include "text/translate.h"

enum {
    POINTERS_SIZE = 4,
    /* The fields of a day record that the walk needs before it can be decoded. */
    PREVIOUS_LENGTH_AT = 0,
    LENGTH_AT = 2,
    DATE_AT = 4,
    HEAD_SIZE = 12,
    LONGEST_RECORD = HEAD_SIZE + 2 * MINUTES_PER_DAY
};

static size_t offset_of(const activity_ring *ring, size_t place)
{
    size_t offset = ring->start + place;
    while (offset >= ring->size) {
        offset -= ring->size;
    }
    return offset;
}

static uint32_t number_in(const activity_ring *ring, size_t place, size_t size)
{
    size_t offset = offset_of(ring, place);
    size_t before_end = LEAST(size, ring->size - offset);
    uint32_t number = bytes_number(ring->bytes, offset, before_end);
    size_t wrapped = size - before_end;
    return wrapped == 0 ? number : number << (8 * wrapped) | bytes_number(ring->bytes, 0, wrapped);
}

static bool is_present(const activity_ring *ring, size_t place, size_t length)
{
    return ring->bytes.size >= ring->size || offset_of(ring, place) + length <= ring->bytes.size;
}

static void note_damage(activity_ring *ring, size_t offset, const char *cause)
{
    if (ring->damage == NULL) {
        ring->damage = cause;
        ring->damage_offset = offset;
    }
}

static inline bool fits(const activity_ring *ring, size_t place, size_t length)
{
    size_t end = place < ring->newest ? ring->newest : ring->size;
    return length >= HEAD_SIZE && length % 2 == 0 && place + length <= end &&
           is_present(ring, place, length);
}

static bool has_likely_date(const activity_ring *ring, size_t place)
{
    tacho_time date = number_in(ring, place + DATE_AT, 4);
    return date >= YEAR_2000 && date % DAY == 0;
}

/* Stricter than the walk itself, since here any bytes may pose as a record. */
static bool looks_like_record(const activity_ring *ring, size_t place)
{
    size_t length = number_in(ring, place + LENGTH_AT, 2);
    return length <= LONGEST_RECORD && fits(ring, place, length) && has_likely_date(ring, place) &&
           number_in(ring, place + PREVIOUS_LENGTH_AT, 2) <= LONGEST_RECORD;
}

static size_t find_record(const activity_ring *ring, size_t from)
{
    size_t place = from;
    while (place <= ring->newest && place < ring->size && !looks_like_record(ring, place)) {
        place++;
    }
    return place <= ring->newest ? place : ring->size;
}

void activity_ring_open(activity_ring *ring, tacho_bytes contents, size_t full_size)
{
    *ring = (activity_ring){.bytes = bytes_from(contents, POINTERS_SIZE)};
    if (contents.size < POINTERS_SIZE || full_size < POINTERS_SIZE + HEAD_SIZE) {
        return;
    }
    ring->size = full_size - POINTERS_SIZE;
    size_t oldest = bytes_number(contents, 0, 2);
    size_t newest = bytes_number(contents, 2, 2);
    ring->start = oldest % ring->size;
    if (oldest >= ring->size) {
        note_damage(ring, 0, TR_LATER("the pointer to the oldest day lies outside the ring"));
        ring->start = newest < ring->size ? newest + 1 : 0;
        ring->searching = true;
    }
    ring->newest = (newest + ring->size - ring->start) % ring->size;
    if (newest >= ring->size) {
        note_damage(ring, 2, TR_LATER("the pointer to the newest day lies outside the ring"));
        ring->newest = ring->size;
    }
    bool never_used = oldest == newest && number_in(ring, LENGTH_AT, 2) == 0;
    if ((never_used && !has_likely_date(ring, 0)) || bytes_all(ring->bytes, 0xFF)) {
        *ring = (activity_ring){0};
    }
}

/* The record after a broken one may still know where that began. */
static size_t mend_length(activity_ring *ring, size_t place)
{
    size_t following = find_record(ring, place + 1);
    size_t length = following - place;
    if (following < ring->size && number_in(ring, following + PREVIOUS_LENGTH_AT, 2) == length &&
        fits(ring, place, length) && has_likely_date(ring, place)) {
        return length;
    }
    ring->next = following;
    return 0;
}

/* Every card that is opened has its days walked, and nearly all are like this: in one piece, and
 * chained to the one before. */
static bool take_plain_record(activity_ring *ring, ring_day *day)
{
    size_t place = ring->next;
    if (ring->previous_length == 0 || place >= ring->newest) {
        return false;
    }
    tacho_bytes head = bytes_slice(ring->bytes, offset_of(ring, place), HEAD_SIZE);
    size_t length = bytes_number(head, LENGTH_AT, 2);
    if (head.size < HEAD_SIZE ||
        bytes_number(head, PREVIOUS_LENGTH_AT, 2) != ring->previous_length ||
        !fits(ring, place, length)) {
        return false;
    }
    *day = (ring_day){place, length, bytes_number(head, DATE_AT, 4)};
    ring->previous_length = length;
    ring->next = place + length;
    return true;
}

/* Kept apart, so that a plain record does not pay for its stack frame. */
__attribute__((noinline)) static bool take_any_record(activity_ring *ring, ring_day *day)
{
    if (ring->searching) {
        ring->next = find_record(ring, ring->next);
        ring->searching = false;
    }
    while (ring->next < ring->size && ring->next <= ring->newest) {
        size_t place = ring->next;
        size_t length = number_in(ring, place + LENGTH_AT, 2);
        bool unchained = ring->previous_length != 0 &&
                         number_in(ring, place + PREVIOUS_LENGTH_AT, 2) != ring->previous_length;
        if (ring->newest == ring->size && unchained && is_present(ring, place, HEAD_SIZE)) {
            break;
        }
        if (!fits(ring, place, length) || (unchained && !has_likely_date(ring, place))) {
            if (is_present(ring, place, LEAST(MOST(length, HEAD_SIZE), ring->size))) {
                note_damage(ring, POINTERS_SIZE + offset_of(ring, place),
                            TR_LATER("a day record has an impossible length"));
            }
            length = mend_length(ring, place);
        }
        ring->previous_length = length;
        if (length > 0) {
            *day = (ring_day){place, length, number_in(ring, place + DATE_AT, 4)};
            ring->next = place + length;
            return true;
        }
    }
    return false;
}

bool activity_ring_next(activity_ring *ring, ring_day *day)
{
    return take_plain_record(ring, day) || take_any_record(ring, day);
}

tacho_bytes activity_ring_record(const activity_ring *ring, ring_day day, memory_arena *arena)
{
    tacho_bytes head = bytes_slice(ring->bytes, offset_of(ring, day.place), day.length);
    if (head.size == day.length) {
        return head;
    }
    byte_buffer joined = {0};
    buffer_append(&joined, head);
    buffer_append(&joined, bytes_slice(ring->bytes, 0, day.length - head.size));
    arena->failed |= joined.failed;
    tacho_bytes record = arena_copy(arena, buffer_bytes(&joined));
    buffer_free(&joined);
    return record;
}

static size_t encoded_length(tacho_value day)
{
    return HEAD_SIZE + tacho_value_octets(tacho_value_at(day, "activityChangeInfo")).size;
}

void activity_ring_encode(tacho_value days, size_t ring_size, size_t start, byte_buffer *out)
{
    size_t first = tacho_value_count(days);
    for (size_t used = 0; first > 0; first--) {
        used += encoded_length(tacho_value_item(days, first - 1));
        if (used > ring_size) {
            break;
        }
    }
    for (size_t i = 0; i < first; i++) {
        start += encoded_length(tacho_value_item(days, i));
    }
    byte_buffer records = {0};
    size_t length = 0;
    for (size_t i = first; i < tacho_value_count(days); i++) {
        tacho_value day = tacho_value_item(days, i);
        set_number_at(day, "activityPreviousRecordLength", (int64_t)length);
        length = encoded_length(day);
        set_number_at(day, "activityRecordLength", (int64_t)length);
        codec_encode(day, &records);
    }
    start = records.size == 0 || ring_size == 0 ? 0 : start % ring_size;
    buffer_number(out, (uint32_t)start, 2);
    buffer_number(out, (uint32_t)((start + records.size - length) % MOST(ring_size, 1)), 2);
    buffer_fill(&records, 0, ring_size - LEAST(records.size, ring_size));
    buffer_append(out, bytes_from(buffer_bytes(&records), ring_size - start));
    buffer_append(out, bytes_slice(buffer_bytes(&records), 0, ring_size - start));
    out->failed |= records.failed;
    buffer_free(&records);
}
