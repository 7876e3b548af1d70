/* Compact JSON, written straight into a buffer. A `key` is ours and needs no escaping; it is NULL
 * for an array's item and for the outermost value. */
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include "base/buffer.h"
#include "base/calendar.h"

/* Starts a value: a comma where one is due, then the key. */
static inline void json_key(byte_buffer *json, const char *key)
{
    uint8_t last = json->size == 0 ? '\n' : json->data[json->size - 1];
    if (last != '\n' && last != '{' && last != '[' && last != ':' && last != ',') {
        buffer_byte(json, ',');
    }
    if (key != NULL) {
        buffer_byte(json, '"');
        buffer_text(json, key);
        buffer_text(json, "\":");
    }
}

static inline void json_open_object(byte_buffer *json, const char *key)
{
    json_key(json, key);
    buffer_byte(json, '{');
}

static inline void json_close_object(byte_buffer *json)
{
    buffer_byte(json, '}');
}

static inline void json_open_array(byte_buffer *json, const char *key)
{
    json_key(json, key);
    buffer_byte(json, '[');
}

static inline void json_close_array(byte_buffer *json)
{
    buffer_byte(json, ']');
}

/* Closes the object that fills a line. */
static inline void json_close_line(byte_buffer *json)
{
    buffer_text(json, "}\n");
}

void json_put_null(byte_buffer *json, const char *key);
void json_put_bool(byte_buffer *json, const char *key, bool value);
void json_put_number(byte_buffer *json, const char *key, int64_t number);
/* NULL is null. Control characters are escaped, so the result is safe on a terminal. */
void json_put_string(byte_buffer *json, const char *key, const char *text);
/* The same, and an empty text is null too. */
void json_put_text(byte_buffer *json, const char *key, const char *text);
void json_put_hex(byte_buffer *json, const char *key, tacho_bytes bytes);
/* TACHO_NO_TIME is null. */
void json_put_time(byte_buffer *json, const char *key, tacho_time time);
void json_put_day(byte_buffer *json, const char *key, tacho_time time);
void json_put_degrees(byte_buffer *json, const char *key, double degrees);

#define QUOTED_TIME_LENGTH (ISO_TIME_LENGTH + 2)
/* Into room that is already there. Returns the end. */
static inline uint8_t *write_quoted_time(uint8_t *at, tacho_time time)
{
    at[0] = '"';
    write_iso_time(time, (char *)at + 1);
    at[QUOTED_TIME_LENGTH - 1] = '"';
    return at + QUOTED_TIME_LENGTH;
}

/* Six decimals, whatever the locale. */
void buffer_millionths(byte_buffer *buffer, int32_t millionths);
void buffer_degrees(byte_buffer *buffer, double degrees);

#endif
