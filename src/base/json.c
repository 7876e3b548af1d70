#include "base/json.h"

#include "base/text.h"

void json_put_null(byte_buffer *json, const char *key)
{
    json_key(json, key);
    buffer_text(json, "null");
}

void json_put_bool(byte_buffer *json, const char *key, bool value)
{
    json_key(json, key);
    buffer_text(json, value ? "true" : "false");
}

void json_put_number(byte_buffer *json, const char *key, int64_t number)
{
    json_key(json, key);
    buffer_decimal(json, number);
}

static bool stands_for_itself(char byte)
{
    return byte >= 0x20 && byte < 0x7F && byte != '"' && byte != '\\';
}

static void write_special_character(byte_buffer *json, const char **text)
{
    uint32_t character = utf8_next(text);
    if (character_is_control(character)) {
        buffer_printf(json, "\\u%04x", character);
        return;
    }
    if (character < 0x80) {
        buffer_byte(json, '\\');
    }
    buffer_character(json, character);
}

void json_put_string(byte_buffer *json, const char *key, const char *text)
{
    if (text == NULL) {
        json_put_null(json, key);
        return;
    }
    json_key(json, key);
    buffer_byte(json, '"');
    while (*text != '\0') {
        size_t run = 0;
        while (stands_for_itself(text[run])) {
            run++;
        }
        buffer_append(json, (tacho_bytes){(const uint8_t *)text, run});
        text += run;
        if (*text != '\0') {
            write_special_character(json, &text);
        }
    }
    buffer_byte(json, '"');
}

void json_put_text(byte_buffer *json, const char *key, const char *text)
{
    json_put_string(json, key, text == NULL || text[0] == '\0' ? NULL : text);
}

void json_put_hex(byte_buffer *json, const char *key, tacho_bytes bytes)
{
    json_key(json, key);
    buffer_byte(json, '"');
    buffer_hex(json, bytes, "");
    buffer_byte(json, '"');
}

void json_put_time(byte_buffer *json, const char *key, tacho_time time)
{
    if (time == TACHO_NO_TIME) {
        json_put_null(json, key);
        return;
    }
    json_key(json, key);
    if (buffer_reserve(json, QUOTED_TIME_LENGTH)) {
        json->size = (size_t)(write_quoted_time(json->data + json->size, time) - json->data);
    }
}

void json_put_day(byte_buffer *json, const char *key, tacho_time time)
{
    json_put_string(json, key, time == TACHO_NO_TIME ? NULL : format_day(time).text);
}

void buffer_millionths(byte_buffer *buffer, int32_t millionths)
{
    if (!buffer_reserve(buffer, sizeof "-2147.483648")) {
        return;
    }
    uint8_t *at = buffer->data + buffer->size;
    uint32_t size = millionths < 0 ? 0 - (uint32_t)millionths : (uint32_t)millionths;
    uint32_t fraction = size % 1000000;
    if (millionths < 0) {
        *at++ = '-';
    }
    at = write_decimal(at, size / 1000000);
    at[0] = '.';
    write_two_digits(at + 1, fraction / 10000);
    write_two_digits(at + 3, fraction / 100 % 100);
    write_two_digits(at + 5, fraction % 100);
    buffer->size = (size_t)(at + 7 - buffer->data);
}

void buffer_degrees(byte_buffer *buffer, double degrees)
{
    buffer_millionths(buffer, (int32_t)(degrees * 1e6 + (degrees < 0 ? -0.5 : 0.5)));
}

void json_put_degrees(byte_buffer *json, const char *key, double degrees)
{
    json_key(json, key);
    buffer_degrees(json, degrees);
}
