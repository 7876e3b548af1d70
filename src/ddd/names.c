/* File names by the usual, French and Spanish conventions. */
#include "base/calendar.h"
#include "base/text.h"
#include "ddd/file.h"

static void add_part(byte_buffer *name, const char *text)
{
    buffer_byte(name, '_');
    size_t start = name->size;
    buffer_file_name_part(name, text);
    if (name->size == start) {
        buffer_text(name, "unknown");
    }
}

static void add_time(byte_buffer *name, civil_time at)
{
    buffer_printf(name, "_%04d%02d%02d_%02d%02d", at.year, at.month, at.day, at.hour, at.minute);
}

static void name_as_usual(byte_buffer *name, const tacho_summary *summary, civil_time at)
{
    buffer_byte(name, summary->kind == TACHO_VEHICLE_UNIT ? 'M' : 'C');
    add_time(name, at);
    if (summary->kind == TACHO_VEHICLE_UNIT) {
        add_part(name, summary->registration);
        add_part(name, summary->vin);
    } else {
        const char *rest = summary->first_names;
        char initial[5] = {0};
        if (*rest != '\0') {
            utf8_put(utf8_next(&rest), initial);
            add_part(name, initial);
        }
        add_part(name, summary->surname[0] != '\0' ? summary->surname : summary->organisation);
        add_part(name, summary->card_number);
    }
    buffer_text(name, ".DDD");
}

/* The order of 6 July 2005 allows 0-9, A-Z and '_', which also pads. */
static void add_french_field(byte_buffer *name, const char *text, size_t width)
{
    for (size_t i = 0; i < width; i++) {
        uint32_t character = *text == '\0' ? '_' : character_without_accent(utf8_next(&text));
        if (character >= 'a' && character <= 'z') {
            character -= 'a' - 'A';
        }
        bool allowed =
            (character >= 'A' && character <= 'Z') || (character >= '0' && character <= '9');
        buffer_byte(name, allowed ? (uint8_t)character : '_');
    }
}

static void name_as_in_france(byte_buffer *name, const tacho_summary *summary, civil_time at)
{
    bool unit = summary->kind == TACHO_VEHICLE_UNIT;
    add_french_field(name, summary->nation, 3);
    add_french_field(name, unit ? summary->registration : summary->card_number, unit ? 13 : 14);
    buffer_printf(name, "%02d%02d%02d%02d%02d.%s", at.year % 100, at.month, at.day, at.hour,
                  at.minute, unit ? "V1B" : "C1B");
}

static void name_as_in_spain(byte_buffer *name, const tacho_summary *summary, civil_time at)
{
    bool unit = summary->kind == TACHO_VEHICLE_UNIT;
    buffer_byte(name, unit ? 'V' : 'C');
    add_part(name, unit ? summary->registration : summary->card_number);
    add_part(name, summary->nation);
    add_time(name, at);
    buffer_text(name, ".TGD");
}

tacho_file_name tacho_name_download(const tacho_summary *summary, tacho_time downloaded,
                                    tacho_naming naming)
{
    byte_buffer text = {0};
    civil_time at = civil_from_time(downloaded);
    if (naming == TACHO_NAMING_FRANCE) {
        name_as_in_france(&text, summary, at);
    } else if (naming == TACHO_NAMING_SPAIN) {
        name_as_in_spain(&text, summary, at);
    } else {
        name_as_usual(&text, summary, at);
    }
    tacho_file_name name;
    TEXT_COPY(name.text, text.failed ? "download.DDD" : buffer_string(&text));
    buffer_free(&text);
    return name;
}
