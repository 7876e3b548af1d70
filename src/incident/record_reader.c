/* Reading the members of a record's objects. */
#include "incident/record_reader.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"

void reader_refuse(record_reader *reader, const json_t *object, const char *format, ...)
{
    if (!reader_is_sound(reader)) {
        return;
    }
    char cause[320];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    error_describe(&reader->fault, TACHO_ERROR_INPUT, "%s, line %zu: %s%s%s", reader->document.name,
                   json_document_line(&reader->document, object),
                   reader->key == NULL ? "" : reader->key, reader->key == NULL ? "" : ": ", cause);
}

void reader_expect_object(record_reader *reader, const json_t *parent, json_t *object,
                          const char *const *keys)
{
    const char *unknown = json_unknown_key(object, keys);
    if (!json_is_object(object)) {
        reader_refuse(reader, parent, "an object with '%s' is expected", keys[0]);
    } else if (unknown != NULL) {
        reader_refuse(reader, object, "'%.60s' is not a key that belongs here", unknown);
    }
}

json_t *reader_member(const json_t *object, const char *key)
{
    json_t *member = jansson.json_object_get(object, key);
    return json_is_null(member) ? NULL : member;
}

const char *reader_text(record_reader *reader, const json_t *object, const char *key)
{
    const json_t *member = reader_member(object, key);
    if (member != NULL && !json_is_string(member)) {
        reader_refuse(reader, object, "'%s' must be a text in quotation marks", key);
    }
    return jansson.json_string_value(member);
}

double reader_number(record_reader *reader, const json_t *object, const char *key)
{
    const json_t *member = reader_member(object, key);
    double number = jansson.json_number_value(member);
    if (json_is_number(member) && magnitude(number) <= LARGEST_DECIMAL) {
        return number;
    }
    if (member != NULL) {
        reader_refuse(reader, object,
                      "'%s' must be a number of at most nine digits, without quotation marks", key);
    }
    return NO_NUMBER;
}

json_t *reader_array(record_reader *reader, const json_t *object, const char *key)
{
    json_t *member = reader_member(object, key);
    if (member != NULL && !json_is_array(member)) {
        reader_refuse(reader, object, "'%s' must be a list", key);
    }
    return member;
}

int reader_choice(record_reader *reader, const json_t *object, const char *key,
                  const char *const *names, size_t count)
{
    const char *text = reader_text(reader, object, key);
    int choice = text == NULL ? -1 : text_index(names, count, text);
    if (text != NULL && choice < 0) {
        byte_buffer all = {0};
        for (size_t i = 0; i < count; i++) {
            buffer_printf(&all, "%s'%s'", i == 0 ? "" : ", ", names[i]);
        }
        reader_refuse(reader, object, "'%s' must be one of %s, not '%.60s'", key,
                      buffer_string(&all), text);
        buffer_free(&all);
    }
    return choice;
}

void reader_expect_text(record_reader *reader, const json_t *object, const char *key,
                        const char *expected)
{
    const char *text = reader_text(reader, object, key);
    if (text != NULL && expected == NULL) {
        reader_refuse(reader, object, "it has no %s, so not '%.60s'", key, text);
    } else if (text != NULL && !text_equal(text, expected)) {
        reader_refuse(reader, object, "the %s is '%s', not '%.60s'", key, expected, text);
    }
}
