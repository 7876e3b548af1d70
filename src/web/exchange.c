#include "web/exchange.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/text.h"
#include "text/translate.h"

#define LARGEST_FORM ((size_t)16 << 20)

const char *web_header(const web_exchange *web, const char *name)
{
    return web->look_up(web->connection, PART_HEADER, name);
}

/* Up to one of the `ends`. NULL for a zero byte, which would cut the text short unseen. */
static const char *decode_field(const char *text, const char *ends, byte_buffer *out)
{
    for (; *text != '\0' && strchr(ends, *text) == NULL; text++) {
        if (*text == '%' && isxdigit((uint8_t)text[1]) && isxdigit((uint8_t)text[2])) {
            uint8_t byte = (uint8_t)strtoul((char[]){text[1], text[2], '\0'}, NULL, 16);
            if (byte == 0) {
                return NULL;
            }
            buffer_byte(out, byte);
            text += 2;
        } else {
            buffer_byte(out, *text == '+' ? ' ' : (uint8_t)*text);
        }
    }
    buffer_byte(out, '\0');
    return text;
}

tacho_status web_read_form(web_exchange *web)
{
    const char *type = web_header(web, "Content-Type");
    if (type == NULL || !text_begins_with(type, "application/x-www-form-urlencoded")) {
        return TACHO_OK;
    }
    if (web->body.size > LARGEST_FORM) {
        return web_refuse(web, HTTP_TOO_LARGE, "%s", tr("the form is too large"));
    }
    const char *next = buffer_string(&web->body);
    next = strlen(next) == web->body.size ? next : NULL;
    while (next != NULL && *next != '\0') {
        next = decode_field(next, "=&", &web->form);
        next = next == NULL ? NULL : decode_field(next + (*next == '='), "&", &web->form);
        next = next == NULL ? NULL : next + (*next == '&');
    }
    if (next == NULL || web->form.failed || !utf8_is_valid(buffer_bytes(&web->form))) {
        web->form.size = 0;
        return web_refuse(web, HTTP_BAD_REQUEST, "%s", tr("the form is not text in UTF-8"));
    }
    return TACHO_OK;
}

const char *web_next_value(const web_exchange *web, const char *name, const char *previous)
{
    const char *form = (const char *)web->form.data;
    size_t at = previous == NULL ? 0 : (size_t)(previous - form) + strlen(previous) + 1;
    while (at < web->form.size) {
        const char *value = form + at + strlen(form + at) + 1;
        if (text_equal(form + at, name)) {
            return value;
        }
        at = (size_t)(value - form) + strlen(value) + 1;
    }
    return NULL;
}

const char *web_parameter(const web_exchange *web, const char *name)
{
    const char *value = web->look_up(web->connection, PART_PARAMETER, name);
    value = value == NULL ? web_next_value(web, name, NULL) : value;
    return value == NULL || value[0] == '\0' ? NULL : value;
}

tacho_status web_see_other(web_exchange *web, const char *location)
{
    web->status = HTTP_SEE_OTHER;
    web->location = arena_text(&web->arena, location);
    return TACHO_OK;
}

tacho_status web_day(web_exchange *web, const char *name, tacho_time *day)
{
    const char *value = web_parameter(web, name);
    return value == NULL || parse_day(value, day)
               ? TACHO_OK
               : web_refuse(web, HTTP_BAD_REQUEST, tr("'%s' must be a day such as 2026-10-31"),
                            name);
}

tacho_status web_choice(web_exchange *web, const char *name, const char *const *names, size_t count,
                        unsigned *choice)
{
    const char *value = web_parameter(web, name);
    int index = value == NULL ? 0 : text_index(names, count, value);
    *choice = (unsigned)MOST(index, 0);
    return index >= 0 ? TACHO_OK
                      : web_refuse(web, HTTP_BAD_REQUEST, tr("'%s' cannot be '%.80s'; try '%s'"),
                                   name, value, names[0]);
}

static tacho_status read_selection(web_exchange *web, unsigned verdicts, tacho_selection *selection)
{
    *selection = (tacho_selection){.driver = web_parameter(web, "driver"),
                                   .vehicle = web_parameter(web, "vehicle"),
                                   .verdicts = verdicts};
    tacho_status status = web_day(web, "from", &selection->from);
    status = status == TACHO_OK ? web_day(web, "to", &selection->to) : status;
    if (status == TACHO_OK && selection->to != TACHO_NO_TIME && selection->to < selection->from) {
        return web_refuse(web, HTTP_BAD_REQUEST, "%s", tr("the period ends before it begins"));
    }
    if (status == TACHO_OK && (selection->driver != NULL || selection->vehicle != NULL)) {
        status = archive_choose_subjects(web->archive, selection, &web->error);
        if (status == TACHO_ERROR_ARGUMENT) {
            return web_refuse(web, HTTP_NOT_FOUND, "%s",
                              tr("the archive has no such driver or vehicle; check the spelling"));
        }
    }
    return status;
}

tacho_status web_selection(web_exchange *web, tacho_selection *selection)
{
    return read_selection(web, 0, selection);
}

tacho_status web_selection_with_logs(web_exchange *web, tacho_selection *selection)
{
    return read_selection(web, TACHO_WITH_LOGS, selection);
}

const char *web_encoded(web_exchange *web, const char *text)
{
    byte_buffer encoded = {0};
    for (const char *next = text; *next != '\0'; next++) {
        unsigned letter = (uint8_t)*next | 0x20U;
        if ((letter >= 'a' && letter <= 'z') || strchr("0123456789-_.", *next) != NULL) {
            buffer_byte(&encoded, (uint8_t)*next);
        } else {
            buffer_printf(&encoded, "%%%02X", (uint8_t)*next);
        }
    }
    const char *kept = arena_text(&web->arena, buffer_string(&encoded));
    web->out.failed |= encoded.failed;
    buffer_free(&encoded);
    return kept;
}

void web_exchange_free(web_exchange *web)
{
    buffer_free(&web->body);
    buffer_free(&web->form);
    buffer_free(&web->out);
    arena_free(&web->arena);
}
