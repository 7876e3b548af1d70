/* One walker over the schema gives the JSON of every type. */
#include <stdio.h>

#include "base/json.h"
#include "base/text.h"
#include "base/threads.h"
#include "ddd/activity_ring.h"
#include "ddd/file.h"

enum {
    /* For a key's punctuation and the longest thing that a number becomes. */
    NUMBER_ROOM = LONGEST_CODE_NAME + 48
};

/* A card holds thousands of activity changes, so all but their time is written beforehand. */
static struct change_text {
    char text[144];
    size_t length;
} change_texts[2][32];

static void prepare_change_texts(void)
{
    static const char *const activities[] = {"rest", "availability", "work", "driving"};
    for (unsigned i = 0; i < 64; i++) {
        activity_change change = activity_change_read((uint16_t)(i << 11));
        bool off_card = i >= 32 && change.card_out;
        const char *status =
            off_card ? (change.crew ? "manual" : "unknown") : (change.crew ? "crew" : "single");
        struct change_text *prepared = &change_texts[i / 32][i % 32];
        prepared->length = (size_t)snprintf(
            prepared->text, sizeof prepared->text,
            "{\"time\":\"00:00\",\"slot\":\"%s\",\"drivingStatus\":\"%s\",\"cardStatus\":\"%s\","
            "\"activity\":\"%s%s\"},",
            slot_names[change.co_driver_slot], status, change.card_out ? "out" : "in",
            off_card && !change.crew ? "unknown\",\"selected\":\"" : "",
            activities[change.activity]);
    }
}

static void write_activity_changes(byte_buffer *json, tacho_bytes words, bool on_card)
{
    static thread_once once = THREAD_ONCE_INIT;
    thread_run_once(&once, prepare_change_texts);
    buffer_byte(json, '[');
    if (!buffer_reserve(json, words.size / 2 * sizeof change_texts[0][0].text)) {
        return;
    }
    for (size_t offset = 0; offset + 2 <= words.size; offset += 2) {
        uint16_t word = (uint16_t)bytes_number(words, offset, 2);
        const struct change_text *prepared = &change_texts[on_card][word >> 11];
        unsigned minute = activity_change_read(word).minute;
        uint8_t *text = json->data + json->size;
        memcpy(text, prepared->text, sizeof prepared->text);
        uint8_t *clock = text + strlen("{\"time\":\"");
        write_two_digits(clock, minute / 60);
        write_two_digits(clock + 3, minute % 60);
        json->size += prepared->length;
    }
    json->size -= words.size >= 2;
    buffer_byte(json, ']');
}

static void write_speeds(byte_buffer *json, tacho_bytes speeds)
{
    buffer_byte(json, '[');
    for (size_t i = 0; i < speeds.size; i++) {
        json_put_number(json, NULL, speeds.data[i]);
    }
    buffer_byte(json, ']');
}

/* Most keys and names are two overlapping moves, which is cheaper than a call to memcpy. */
static inline uint8_t *put_short(uint8_t *at, const char *text, size_t length)
{
    if (length >= 8 && length <= 16) {
        memcpy(at, text, 8);
        memcpy(at + length - 8, text + length - 8, 8);
    } else if (length >= 16 && length <= 32) {
        memcpy(at, text, 16);
        memcpy(at + length - 16, text + length - 16, 16);
    } else {
        memcpy(at, text, length);
    }
    return at + length;
}

#define PUT_LITERAL(at, text) ((uint8_t *)memcpy(at, text, sizeof(text) - 1) + sizeof(text) - 1)

static inline uint8_t *put_code(uint8_t *at, uint32_t code, const char *name)
{
    at = write_decimal(PUT_LITERAL(at, "{\"code\":"), code);
    if (name == NULL) {
        return PUT_LITERAL(at, ",\"name\":null}");
    }
    at = put_short(PUT_LITERAL(at, ",\"name\":\""), name, strnlen(name, LONGEST_CODE_NAME));
    return PUT_LITERAL(at, "\"}");
}

/* Most fields are stored as a number. This writes one into room that is already there. */
__attribute__((always_inline)) static inline uint8_t *put_number(uint8_t *at, tacho_value value)
{
    uint32_t number = value_integer(value);
    switch (value.type->form) {
    case FORM_TIME:
        return stored_time(number) == TACHO_NO_TIME ? PUT_LITERAL(at, "null")
                                                    : write_quoted_time(at, number);
    case FORM_CODE:
        return put_code(at, number, code_name(value.type->codes, (uint8_t)number));
    case FORM_FLAG:
        return number != 0 ? PUT_LITERAL(at, "true") : PUT_LITERAL(at, "false");
    case FORM_MEASURE:
        return value_is_unknown(value) ? PUT_LITERAL(at, "null") : write_decimal(at, number);
    default:
        return write_decimal(at, number);
    }
}

static inline bool is_simple_number(const tacho_type *type)
{
    return type->storage == STORED_INTEGER && type->form != FORM_SLOTS &&
           type->form != FORM_CONTROL_TYPE;
}

static void write_coordinate(byte_buffer *json, tacho_value value)
{
    int32_t tenths = 0;
    if (value_tenths_of_minutes(value, &tenths)) {
        int64_t half = tenths < 0 ? -TENTHS_PER_DEGREE / 2 : TENTHS_PER_DEGREE / 2;
        buffer_millionths(json, (int32_t)((tenths * (int64_t)1000000 + half) / TENTHS_PER_DEGREE));
    } else {
        json_put_null(json, NULL);
    }
}

static void write_slots(byte_buffer *json, uint32_t code)
{
    buffer_byte(json, '{');
    json_put_number(json, "code", code);
    json_put_string(json, "driverSlot", slot_card_names[code & 15]);
    json_put_string(json, "coDriverSlot", slot_card_names[code >> 4 & 15]);
    buffer_byte(json, '}');
}

static void write_control_type(byte_buffer *json, uint32_t code)
{
    static const char *const names[] = {"cardDownloading", "vuDownloading", "printing", "display",
                                        "roadsideCalibrationChecking"};
    buffer_byte(json, '{');
    json_put_number(json, "code", code);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        json_put_bool(json, names[i], (code & 0x80U >> i) != 0);
    }
    buffer_byte(json, '}');
}

/* Digits that are not decimal stay visible as text. */
static void write_counter(byte_buffer *json, tacho_value value)
{
    tacho_bytes pairs = tacho_value_octets(value);
    bool is_decimal = true;
    for (size_t i = 0; i < pairs.size; i++) {
        is_decimal = is_decimal && pairs.data[i] >> 4 <= 9 && (pairs.data[i] & 15) <= 9;
    }
    if (is_decimal) {
        buffer_decimal(json, tacho_value_number(value));
    } else {
        json_put_text(json, NULL, tacho_value_text(value).text);
    }
}

static void write_record(byte_buffer *json, tacho_value record, bool on_card)
{
    const type_member *members = record.type->members;
    for (size_t i = 0, count = record.type->member_count; i < count; i++) {
        tacho_value field = value_member(record, i);
        size_t name_length = members[i].name_length;
        if (!buffer_reserve(json, name_length + NUMBER_ROOM)) {
            return;
        }
        uint8_t *start = json->data + json->size;
        start[0] = i == 0 ? '{' : ',';
        start[1] = '"';
        uint8_t *at = PUT_LITERAL(put_short(start + 2, members[i].name, name_length), "\":");
        if (is_simple_number(field.type)) {
            json->size += (size_t)(put_number(at, field) - start);
            continue;
        }
        json->size += (size_t)(at - start);
        if (record.type->form == FORM_CODED_TEXT) {
            json_put_text(json, NULL, tacho_value_text(record).text);
        } else {
            value_write_json(field, on_card, json);
        }
    }
    buffer_byte(json, '}');
}

static void write_plain(byte_buffer *json, tacho_value value, bool on_card)
{
    switch (value.type->storage) {
    case STORED_INTEGER:
        if (buffer_reserve(json, NUMBER_ROOM)) {
            json->size = (size_t)(put_number(json->data + json->size, value) - json->data);
        }
        break;
    case STORED_OCTETS:
        json_put_hex(json, NULL, tacho_value_octets(value));
        break;
    case STORED_RECORD:
        write_record(json, value, on_card);
        break;
    case STORED_LIST:
        buffer_byte(json, '[');
        for (size_t i = 0, count = tacho_value_count(value); i < count; i++) {
            json_key(json, NULL);
            value_write_json(tacho_value_item(value, i), on_card, json);
        }
        buffer_byte(json, ']');
        break;
    }
}

void value_write_json(tacho_value value, bool on_card, byte_buffer *json)
{
    switch (value.type->form) {
    case FORM_ASCII:
    case FORM_BCD:
    case FORM_DATE:
        json_put_text(json, NULL, tacho_value_text(value).text);
        return;
    case FORM_BCD_COUNTER:
        write_counter(json, value);
        return;
    case FORM_LONGITUDE:
    case FORM_LATITUDE:
        write_coordinate(json, value);
        return;
    case FORM_SLOTS:
        write_slots(json, tacho_value_number(value));
        return;
    case FORM_CONTROL_TYPE:
        write_control_type(json, tacho_value_number(value));
        return;
    case FORM_SPEEDS:
        write_speeds(json, tacho_value_octets(value));
        return;
    case FORM_ACTIVITY_CHANGES:
        write_activity_changes(json, tacho_value_octets(value), on_card);
        return;
    default:
        break;
    }
    if (value.type->form == FORM_CARD_NUMBER && value_is_empty_slot(value)) {
        json_put_null(json, NULL);
    } else {
        write_plain(json, value, on_card);
    }
}
