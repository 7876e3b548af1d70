/* One walker over the schema gives the JSON of every type. */
#include <stdio.h>

#include "base/json.h"
#include "base/text.h"
#include "base/threads.h"
#include "ddd/activity_ring.h"
#include "ddd/file.h"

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

static void write_code(byte_buffer *json, uint32_t code, const char *name)
{
    buffer_text(json, "{\"code\":");
    buffer_decimal(json, code);
    if (name == NULL) {
        buffer_text(json, ",\"name\":null}");
        return;
    }
    buffer_text(json, ",\"name\":\"");
    buffer_text(json, name);
    buffer_text(json, "\"}");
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
    tacho_text digits = tacho_value_text(value);
    if (digits.text[0] != '\0' && digits.text[strspn(digits.text, "0123456789")] == '\0') {
        buffer_decimal(json, tacho_value_number(value));
    } else {
        json_put_text(json, NULL, digits.text);
    }
}

static void write_key(byte_buffer *json, const type_member *member, bool first)
{
    if (buffer_reserve(json, member->name_length + 4)) {
        uint8_t *at = json->data + json->size;
        at[0] = first ? '{' : ',';
        at[1] = '"';
        memcpy(at + 2, member->name, member->name_length);
        at[member->name_length + 2] = '"';
        at[member->name_length + 3] = ':';
        json->size += member->name_length + 4;
    }
}

static void write_plain(byte_buffer *json, tacho_value value, bool on_card)
{
    const tacho_type *type = value.type;
    switch (type->storage) {
    case STORED_INTEGER:
        buffer_decimal(json, tacho_value_number(value));
        break;
    case STORED_OCTETS:
        json_put_hex(json, NULL, tacho_value_octets(value));
        break;
    case STORED_RECORD:
        for (size_t i = 0; i < type->member_count; i++) {
            write_key(json, &type->members[i], i == 0);
            if (type->form == FORM_CODED_TEXT && i == 1) {
                json_put_text(json, NULL, tacho_value_text(value).text);
            } else {
                value_write_json(value_member(value, i), on_card, json);
            }
        }
        buffer_byte(json, '}');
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
    double degrees = 0;
    switch (value.type->form) {
    case FORM_CODE:
        write_code(json, tacho_value_number(value), tacho_value_code_name(value));
        return;
    case FORM_FLAG:
        json_put_bool(json, NULL, tacho_value_number(value) != 0);
        return;
    case FORM_TIME:
        json_put_time(json, NULL, tacho_value_time(value));
        return;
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
        if (tacho_value_degrees(value, &degrees)) {
            buffer_degrees(json, degrees);
        } else {
            json_put_null(json, NULL);
        }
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
    if (value_is_unknown(value) ||
        (value.type->form == FORM_CARD_NUMBER && value_is_empty_slot(value))) {
        json_put_null(json, NULL);
    } else {
        write_plain(json, value, on_card);
    }
}
