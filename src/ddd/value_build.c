/* Building and changing values. */
#include "base/text.h"
#include "ddd/asn1_runtime.h"
#include "ddd/value.h"
#include "text/charset.h"

static void set_defaults(memory_arena *arena, tacho_value value)
{
    const tacho_type *type = value.type;
    if (type->storage == STORED_OCTETS) {
        OCTET_STRING_t *octets = value.data;
        octets->buf = arena_allocate(arena, type->size + 1);
        octets->size = octets->buf == NULL ? 0 : (int)type->size;
    }
    for (size_t i = 0; i < type->member_count; i++) {
        set_defaults(arena, value_member(value, i));
    }
    for (size_t i = 0; i < type->fixed_length; i++) {
        value_append_new(arena, value);
    }
    if (type->form == FORM_ASCII || type->form == FORM_CODED_TEXT) {
        value_fill(type->form == FORM_ASCII ? value : value_member(value, 1), ' ');
    }
}

tacho_value value_new(memory_arena *arena, const tacho_type *type)
{
    void *data = type == NULL ? NULL : arena_allocate(arena, type->struct_size);
    if (data == NULL) {
        return NO_VALUE;
    }
    set_defaults(arena, (tacho_value){type, data});
    return (tacho_value){type, data};
}

void value_set_number(tacho_value value, int64_t number)
{
    if (value.type == NULL) {
        return;
    }
    if (value.type->storage == STORED_INTEGER) {
        uint64_t mask = ((uint64_t)1 << (8 * value.type->size)) - 1;
        *(unsigned long *)value.data = (unsigned long)((uint64_t)number & mask);
    } else if (value.type->storage == STORED_OCTETS) {
        OCTET_STRING_t *octets = value.data;
        bool decimal = value.type->form == FORM_BCD || value.type->form == FORM_BCD_COUNTER;
        uint64_t rest = (uint64_t)number;
        for (int i = octets->size - 1; i >= 0; i--) {
            octets->buf[i] = (uint8_t)(decimal ? rest / 10 % 10 << 4 | rest % 10 : rest);
            rest /= decimal ? 100 : 256;
        }
    }
}

void value_set_degrees(tacho_value value, double degrees)
{
    int64_t tenths_of_minutes =
        (int64_t)((degrees < 0 ? -degrees : degrees) * TENTHS_PER_DEGREE + 0.5);
    int64_t size =
        tenths_of_minutes / TENTHS_PER_DEGREE * 1000 + tenths_of_minutes % TENTHS_PER_DEGREE;
    value_set_number(value, degrees < 0 ? -size : size);
}

void value_set_text(tacho_value value, const char *text)
{
    if (value.type == NULL) {
        return;
    }
    bool coded = value.type->form == FORM_CODED_TEXT;
    if (coded || value.type->form == FORM_ASCII) {
        OCTET_STRING_t *octets = (coded ? value_member(value, 1) : value).data;
        unsigned page = code_page_encode(text, octets->buf, (size_t)octets->size);
        value_set_number(coded ? value_member(value, 0) : NO_VALUE, page);
    } else if (value.type->form == FORM_DATE) {
        int64_t digits = 0;
        for (; *text != '\0'; text++) {
            digits = *text == '-' ? digits : digits * 10 + (*text - '0');
        }
        value_set_number(value_member(value, 0), digits / 10000);
        value_set_number(value_member(value, 1), digits / 100 % 100);
        value_set_number(value_member(value, 2), digits % 100);
    }
}

void value_set_octets(tacho_value value, tacho_bytes bytes)
{
    if (value.type == NULL || value.type->storage != STORED_OCTETS) {
        return;
    }
    OCTET_STRING_t *octets = value.data;
    if (type_is_open(value.type)) {
        octets->buf = (uint8_t *)bytes.data;
        octets->size = (int)bytes.size;
    } else if (bytes.size > 0 && octets->size > 0) {
        memcpy(octets->buf, bytes.data, LEAST(bytes.size, (size_t)octets->size));
    }
}

void value_fill(tacho_value value, uint8_t byte)
{
    if (value.type == NULL) {
        return;
    }
    tacho_bytes octets = tacho_value_octets(value);
    if (value.type->storage == STORED_INTEGER) {
        value_set_number(value, byte * (int64_t)0x01010101);
    } else if (octets.size > 0 && !type_is_open(value.type)) {
        memset(((OCTET_STRING_t *)value.data)->buf, byte, octets.size);
    }
    for (size_t i = 0; i < tacho_value_count(value); i++) {
        value_fill(tacho_value_item(value, i), byte);
    }
}

void value_append(memory_arena *arena, tacho_value list, tacho_value item)
{
    if (list.type == NULL || item.type == NULL) {
        return;
    }
    asn_anonymous_sequence_ *items = list.data;
    if (items->count == items->size) {
        int capacity = MOST(items->size * 4, 4);
        void **array = arena_allocate(arena, (size_t)capacity * sizeof *array);
        if (array == NULL) {
            return;
        }
        if (items->count > 0) {
            memcpy(array, items->array, (size_t)items->count * sizeof *array);
        }
        items->array = array;
        items->size = capacity;
    }
    items->array[items->count++] = item.data;
}

tacho_value value_append_new(memory_arena *arena, tacho_value list)
{
    tacho_value item = value_new(arena, list.type == NULL ? NULL : list.type->element);
    value_append(arena, list, item);
    return item;
}

void **value_items(tacho_value list)
{
    return _A_SEQUENCE_FROM_VOID(list.data)->array;
}

void value_shorten(tacho_value list, size_t count)
{
    if (count < tacho_value_count(list)) {
        _A_SEQUENCE_FROM_VOID(list.data)->count = (int)count;
    }
}
