#include "web/exchange.h"

#include "base/text.h"

const char *web_parameter(const web_exchange *web, const char *name)
{
    const char *value = web->look_up(web->connection, PART_PARAMETER, name);
    return value == NULL || value[0] == '\0' ? NULL : value;
}

tacho_status web_day(web_exchange *web, const char *name, tacho_time *day)
{
    const char *value = web_parameter(web, name);
    return value == NULL || parse_day(value, day)
               ? TACHO_OK
               : web_refuse(web, HTTP_BAD_REQUEST, "'%s' must be a day such as 2026-10-31", name);
}

tacho_status web_choice(web_exchange *web, const char *name, const char *const *names, size_t count,
                        unsigned *choice)
{
    const char *value = web_parameter(web, name);
    int index = value == NULL ? 0 : text_index(names, count, value);
    *choice = (unsigned)MOST(index, 0);
    return index >= 0 ? TACHO_OK
                      : web_refuse(web, HTTP_BAD_REQUEST, "'%s' cannot be '%.80s'; try '%s'", name,
                                   value, names[0]);
}

tacho_status web_selection(web_exchange *web, tacho_selection *selection)
{
    *selection = (tacho_selection){.driver = web_parameter(web, "driver"),
                                   .vehicle = web_parameter(web, "vehicle")};
    tacho_status status = web_day(web, "from", &selection->from);
    status = status == TACHO_OK ? web_day(web, "to", &selection->to) : status;
    if (status == TACHO_OK && selection->to != TACHO_NO_TIME && selection->to < selection->from) {
        return web_refuse(web, HTTP_BAD_REQUEST, "the period ends before it begins");
    }
    if (status == TACHO_OK && (selection->driver != NULL || selection->vehicle != NULL)) {
        status = archive_choose_subjects(web->archive, selection, &web->error);
        if (status == TACHO_ERROR_ARGUMENT) {
            return web_refuse(web, HTTP_NOT_FOUND,
                              "the archive has no such driver or vehicle; check the spelling");
        }
    }
    return status;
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
    buffer_free(&web->out);
    arena_free(&web->arena);
}
