/* Reading values. */
#include "ddd/value.h"

#include <stdio.h>

#include "base/text.h"
#include "ddd/asn1_runtime.h"
#include "text/charset.h"

static bool stored_as(tacho_value value, type_storage storage)
{
    return value.type != NULL && value.type->storage == storage;
}

bool tacho_value_exists(tacho_value value)
{
    return value.type != NULL;
}

const char *tacho_value_type(tacho_value value)
{
    return value.type == NULL ? "" : value.type->name;
}

static tacho_value member_named(tacho_value record, const char *name, size_t length, bool whole)
{
    for (size_t i = 0; stored_as(record, STORED_RECORD) && i < record.type->member_count; i++) {
        const type_member *member = &record.type->members[i];
        if ((whole ? member->name_length == length : member->name_length >= length) &&
            memcmp(member->name, name, length) == 0) {
            return value_member(record, i);
        }
    }
    return NO_VALUE;
}

tacho_value tacho_value_at(tacho_value value, const char *path)
{
    for (const char *dot = strchr(path, '.'); dot != NULL; dot = strchr(path, '.')) {
        value = member_named(value, path, (size_t)(dot - path), true);
        path = dot + 1;
    }
    return member_named(value, path, strlen(path), true);
}

tacho_value value_at_prefix(tacho_value record, const char *prefix)
{
    return member_named(record, prefix, strlen(prefix), false);
}

tacho_value value_find(tacho_value value, const char *type_name)
{
    if (value.type == NULL || text_equal(value.type->name, type_name)) {
        return value;
    }
    for (size_t i = 0; i < value.type->member_count; i++) {
        tacho_value found = value_find(value_member(value, i), type_name);
        if (found.type != NULL) {
            return found;
        }
    }
    return NO_VALUE;
}

size_t tacho_value_count(tacho_value value)
{
    if (stored_as(value, STORED_LIST)) {
        return value.data == NULL ? 0 : (size_t)_A_SEQUENCE_FROM_VOID(value.data)->count;
    }
    return value.type == NULL ? 0 : value.type->member_count;
}

tacho_value tacho_value_item(tacho_value value, size_t index)
{
    if (value.type == NULL || index >= tacho_value_count(value)) {
        return NO_VALUE;
    }
    if (value.type->storage == STORED_RECORD) {
        return value_member(value, index);
    }
    return (tacho_value){value.type->element, _A_SEQUENCE_FROM_VOID(value.data)->array[index]};
}

const char *tacho_value_item_name(tacho_value value, size_t index)
{
    bool is_field = value.type != NULL && index < value.type->member_count;
    return is_field ? value.type->members[index].name : "";
}

tacho_bytes tacho_value_octets(tacho_value value)
{
    if (!stored_as(value, STORED_OCTETS)) {
        return NO_BYTES;
    }
    const OCTET_STRING_t *octets = value.data;
    return (tacho_bytes){octets->buf, (size_t)octets->size};
}

uint32_t tacho_value_number(tacho_value value)
{
    if (stored_as(value, STORED_INTEGER)) {
        return value_integer(value);
    }
    uint32_t number = 0;
    if (value.type != NULL && value.type->form == FORM_BCD_COUNTER) {
        byte_cursor digits = cursor_over(tacho_value_octets(value));
        while (cursor_left(&digits) > 0) {
            uint8_t pair = cursor_u8(&digits);
            number = number * 100 + (pair >> 4) * 10U + (pair & 15U);
        }
    }
    return number;
}

const char *tacho_value_code_name(tacho_value value)
{
    if (value.type == NULL || value.type->codes == NULL) {
        return NULL;
    }
    return code_name(value.type->codes, (uint8_t)tacho_value_number(value));
}

tacho_time tacho_value_time(tacho_value value)
{
    bool is_time = value.type != NULL && value.type->form == FORM_TIME;
    return is_time ? stored_time(tacho_value_number(value)) : TACHO_NO_TIME;
}

tacho_time value_first_time(tacho_value record)
{
    tacho_time time = tacho_value_time(record);
    for (size_t i = 0; time == TACHO_NO_TIME && i < tacho_value_count(record); i++) {
        time = value_first_time(tacho_value_item(record, i));
    }
    return time;
}

bool value_tenths_of_minutes(tacho_value value, int32_t *tenths)
{
    if (value.type == NULL ||
        (value.type->form != FORM_LATITUDE && value.type->form != FORM_LONGITUDE)) {
        return false;
    }
    uint32_t bits = bytes_number(tacho_value_octets(value), 0, 3);
    bool negative = bits >= 0x800000;
    uint32_t size = negative ? 0x1000000 - bits : bits;
    /* Unknown is 7FFFFF, or one more than the range. */
    if (size > (value.type->form == FORM_LATITUDE ? 90000U : 180000U)) {
        return false;
    }
    *tenths = (int32_t)(size / 1000 * TENTHS_PER_DEGREE + size % 1000) * (negative ? -1 : 1);
    return true;
}

bool tacho_value_degrees(tacho_value value, double *degrees)
{
    int32_t tenths = 0;
    bool known = value_tenths_of_minutes(value, &tenths);
    if (known) {
        *degrees = (double)tenths / TENTHS_PER_DEGREE;
    }
    return known;
}

bool value_is_unknown(tacho_value value)
{
    return value.type != NULL && value.type->form == FORM_MEASURE &&
           tacho_value_number(value) == UINT32_MAX >> (32 - 8 * value.type->size);
}

bool value_is_empty_slot(tacho_value card)
{
    tacho_value number = value_find(card, "CardNumber");
    uint32_t type = tacho_value_number(value_find(card, "EquipmentType"));
    return (type == 0 || type == 0xFF) && tacho_value_text(number).text[0] == '\0';
}

static tacho_bytes without_padding(tacho_bytes text)
{
    /* FF is a letter in most code pages, so it is filler only where it runs to the end. */
    while (text.size > 0 && text.data[text.size - 1] == 0xFF) {
        text.size--;
    }
    while (text.size > 0 && (text.data[text.size - 1] | 0x20) == 0x20) {
        text.size--;
    }
    return text;
}

static void write_characters(tacho_text *result, unsigned code_page, tacho_bytes bytes)
{
    size_t size = 0;
    bytes = bytes_slice(without_padding(bytes), 0, (sizeof result->text - 1) / 3);
    for (size_t i = 0; i < bytes.size; i++) {
        uint8_t byte = bytes.data[i];
        if (byte >= 0x20 && byte < 0x7F) {
            result->text[size++] = (char)byte;
            continue;
        }
        uint32_t character = byte < 0x20    ? 0x2400U + byte
                             : byte == 0x7F ? 0x2421
                                            : code_page_character(code_page, byte);
        size += utf8_put(character_is_control(character) ? REPLACEMENT_CHARACTER : character,
                         result->text + size);
    }
    result->text[size] = '\0';
}

static void write_digits(tacho_text *result, tacho_bytes bytes)
{
    size_t count = LEAST(bytes.size, (sizeof result->text - 1) / 2);
    for (size_t i = 0; i < count; i++) {
        result->text[2 * i] = "0123456789ABCDEF"[bytes.data[i] >> 4];
        result->text[2 * i + 1] = "0123456789ABCDEF"[bytes.data[i] & 15];
    }
    result->text[2 * count] = '\0';
}

static void write_date(tacho_text *result, tacho_value date)
{
    uint32_t year = bytes_number(tacho_value_octets(value_member(date, 0)), 0, 2);
    uint32_t month = bytes_number(tacho_value_octets(value_member(date, 1)), 0, 1);
    uint32_t day = bytes_number(tacho_value_octets(value_member(date, 2)), 0, 1);
    uint32_t whole = year << 16 | month << 8 | day;
    if (whole != 0 && whole != UINT32_MAX) {
        snprintf(result->text, sizeof result->text, "%04X-%02X-%02X", year, month, day);
    }
}

tacho_text tacho_value_text(tacho_value value)
{
    tacho_text result;
    result.text[0] = '\0';
    switch (value.type == NULL ? FORM_PLAIN : value.type->form) {
    case FORM_ASCII:
        write_characters(&result, 1, tacho_value_octets(value));
        break;
    case FORM_CODED_TEXT: {
        /* Units write Latin-1 under the code pages that mean "none". */
        uint32_t page = tacho_value_number(value_member(value, 0));
        write_characters(&result, page == 0 || page == 0xFF ? 1 : page,
                         tacho_value_octets(value_member(value, 1)));
        break;
    }
    case FORM_BCD:
    case FORM_BCD_COUNTER:
        if (!bytes_all(tacho_value_octets(value), 0xFF)) {
            write_digits(&result, tacho_value_octets(value));
        }
        break;
    case FORM_DATE:
        write_date(&result, value);
        break;
    default:
        break;
    }
    return result;
}
