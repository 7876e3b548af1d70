#include "base/text.h"
#include "ddd/activity_ring.h"
#include "ddd/asn1_memory.h"
#include "ddd/asn1_runtime.h"
#include "ddd/codec.h"

#define NO_POINTER SIZE_MAX
/* Sorting is quadratic, so a longer ring stays as it lies. */
#define LONGEST_SORTED_RING 512

typedef struct decoder {
    memory_arena *arena;
    size_t record_size;
    decode_order order;
} decoder;

/* A value's place: the bytes that are there, out of `size`. */
typedef struct extent {
    tacho_bytes bytes;
    size_t size;
} extent;

static extent extent_slice(extent whole, size_t offset, size_t size)
{
    return (extent){bytes_slice(whole.bytes, offset, size), size};
}

bool codec_field_is_count(const tacho_type *record, size_t index)
{
    return index + 1 < record->member_count && type_is_open(record->members[index + 1].type) &&
           text_begins_with(record->members[index].name, "noOf");
}

void codec_skip(const tacho_type *type, byte_cursor *cursor)
{
    if (!type_is_open(type)) {
        cursor_take(cursor, type->size);
    }
    for (size_t i = 0; type_is_open(type) && i < type->member_count; i++) {
        if (codec_field_is_count(type, i)) {
            size_t count = cursor_number(cursor, type->members[i].type->size);
            cursor_take(cursor, count * type->members[++i].type->step);
        } else {
            codec_skip(type->members[i].type, cursor);
        }
    }
}

static inline bool decode_fixed(tacho_value value, tacho_bytes bytes)
{
    const tacho_type *type = value.type;
    asn_per_data_t bits = {.buffer = bytes.data, .nbits = 8 * LEAST(bytes.size, type->size)};
    return bytes.size >= type->size &&
           type->descriptor
                   ->uper_decoder(NULL, type->descriptor,
                                  (asn_per_constraints_t *)type->constraints, &value.data, &bits)
                   .code == RC_OK;
}

bool codec_slot_is_unused(tacho_bytes slot)
{
    for (size_t i = 0; i < slot.size; i++) {
        if (slot.data[i] > 1 && slot.data[i] != ' ' && slot.data[i] != 0xFF) {
            return false;
        }
    }
    return true;
}

/* A card's lists are short, and nearly in order already. */
static void sort_by_time(tacho_value list)
{
    void **items = value_items(list);
    tacho_time times[LONGEST_SORTED_RING];
    for (size_t i = 0, count = tacho_value_count(list); i < count; i++) {
        tacho_value moved = tacho_value_item(list, i);
        tacho_time time = value_first_time(moved);
        size_t place = i;
        for (; place > 0 && times[place - 1] > time; place--) {
            items[place] = items[place - 1];
            times[place] = times[place - 1];
        }
        items[place] = moved.data;
        times[place] = time;
    }
}

static bool decode_value(const decoder *state, tacho_value value, extent place);

static inline void decode_item(const decoder *state, tacho_value list, extent place)
{
    const tacho_type *type = list.type->element;
    tacho_value item = {type, arena_allocate(state->arena, type->struct_size)};
    if (item.data != NULL &&
        (type_is_open(type) ? decode_value(state, item, place) : decode_fixed(item, place.bytes))) {
        value_append(state->arena, list, item);
    }
}

static void decode_counted_list(const decoder *state, tacho_value list, extent place, size_t count)
{
    size_t step = MOST(list.type->step, state->record_size);
    if (list.type->storage == STORED_OCTETS) {
        byte_buffer packed = {0};
        for (size_t i = 0; i < count && (i + 1) * step <= place.bytes.size; i++) {
            buffer_append(&packed, bytes_slice(place.bytes, i * step, list.type->step));
        }
        state->arena->failed |= packed.failed;
        value_set_octets(list, arena_copy(state->arena, buffer_bytes(&packed)));
        buffer_free(&packed);
        return;
    }
    for (size_t i = 0; i < count && (i + 1) * step <= place.bytes.size; i++) {
        decode_item(state, list, extent_slice(place, i * step, step));
    }
}

/* A card's list fills its room. Without a good pointer to the newest, times give the order. */
static void decode_ring(const decoder *state, tacho_value list, extent place, size_t newest)
{
    size_t step = list.type->step;
    size_t count = place.size / step;
    bool ordered = state->order == DECODE_IN_TIME_ORDER;
    size_t oldest = ordered && newest < count ? newest + 1 : 0;
    for (size_t i = 0; i < count; i++) {
        size_t index = oldest + i < count ? oldest + i : oldest + i - count;
        extent slot = extent_slice(place, index * step, step);
        if (slot.bytes.size == step && !(ordered && codec_slot_is_unused(slot.bytes))) {
            decode_item(state, list, slot);
        }
    }
    if (ordered && newest >= count && tacho_value_count(list) <= LONGEST_SORTED_RING) {
        sort_by_time(list);
    }
}

static void decode_days(const decoder *state, tacho_value list, extent whole_file)
{
    activity_ring ring;
    activity_ring_open(&ring, whole_file.bytes, whole_file.size);
    for (ring_day day; activity_ring_next(&ring, &day);) {
        tacho_bytes record = activity_ring_record(&ring, day, state->arena);
        decode_item(state, list, (extent){record, record.size});
    }
}

static bool decode_open_record(const decoder *state, tacho_value record, extent place)
{
    const tacho_type *type = record.type;
    size_t last = type->member_count - 1;
    size_t offset = 0;
    for (size_t i = 0; i < last; i++) {
        if (!decode_fixed(value_member(record, i), bytes_from(place.bytes, offset))) {
            return false;
        }
        offset += type->members[i].type->size;
    }
    tacho_value list = value_member(record, last);
    extent rest = extent_slice(place, offset, place.size - offset);
    size_t before = last == 0 ? 0 : tacho_value_number(value_member(record, last - 1));
    if (last > 0 && codec_field_is_count(type, last - 1)) {
        decode_counted_list(state, list, rest, before);
    } else if (list.type->form == FORM_ACTIVITY_RING) {
        decode_days(state, list, place);
    } else if (last > 0 && list.type->storage == STORED_LIST) {
        decode_ring(state, list, rest, before);
    } else {
        return decode_value(state, list, rest);
    }
    return true;
}

static bool decode_value(const decoder *state, tacho_value value, extent place)
{
    const tacho_type *type = value.type;
    if (!type_is_open(type)) {
        return decode_fixed(value, place.bytes);
    }
    if (type->storage == STORED_RECORD) {
        return decode_open_record(state, value, place);
    }
    if (type->storage == STORED_OCTETS) {
        value_set_octets(value, bytes_slice(place.bytes, 0, place.size / type->step * type->step));
    } else if (type->fixed_length == 0) {
        decode_ring(state, value, place, NO_POINTER);
    }
    /* The sets of events or faults share the room equally. */
    for (size_t i = 0; i < type->fixed_length; i++) {
        size_t share = place.size / type->step * type->element->step;
        decode_item(state, value, extent_slice(place, i * share, share));
    }
    return true;
}

tacho_value codec_decode(memory_arena *arena, const tacho_type *type, decode_input input)
{
    tacho_value value = {type, type == NULL ? NULL : arena_allocate(arena, type->struct_size)};
    decoder state = {arena, input.record_size, input.order};
    extent place = {input.bytes, MOST(input.full_size, input.bytes.size)};
    asn1_arena = arena;
    bool decoded = value.data != NULL && decode_value(&state, value, place);
    asn1_arena = NULL;
    return decoded ? value : NO_VALUE;
}
