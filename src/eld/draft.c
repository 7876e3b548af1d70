/* Collecting rows, and spelling values as the file needs them. */
#include "eld/draft.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"

tacho_status eld_draft_begin(eld_draft *draft, tacho_error *error)
{
    *draft = (eld_draft){calloc(1, sizeof *draft->log), "unidentified", false, false};
    return draft->log == NULL ? error_no_memory(error) : TACHO_OK;
}

void eld_draft_add(eld_draft *draft, eld_kind kind, uint32_t place, const char *const *values)
{
    tacho_bytes fields[ELD_MOST_FIELDS];
    for (size_t i = 0; i < eld_layouts[kind].count; i++) {
        fields[i] = bytes_of_text(values[i]);
    }
    eld_row row = eld_row_make(&draft->log->arena, kind, fields, eld_layouts[kind].count);
    row.line = place;
    LIST_PUSH(&draft->log->rows, row);
}

static uint32_t plain_form(uint32_t character)
{
    switch (character) {
    case ',':
    case '\r':
    case '\n':
        return ';';
    case '\t':
    case 0xA0:
        return ' ';
    case 0x2018:
    case 0x2019:
        return '\'';
    case 0x2013:
    case 0x2014:
        return '-';
    default:
        return character_without_accent(character);
    }
}

uint32_t eld_spell(const char *text, byte_buffer *value)
{
    size_t start = value->size;
    while (*text != '\0') {
        text += text[0] == '\r' && text[1] == '\n';
        uint32_t given = utf8_next(&text);
        uint32_t character = plain_form(given);
        bool is_combining_accent = given >= 0x300 && given <= 0x36F;
        if ((character < ' ' || character > '~') && !is_combining_accent) {
            return given;
        }
        if (!is_combining_accent && (character != ' ' || value->size > start)) {
            buffer_byte(value, (uint8_t)character);
        }
    }
    while (value->size > start && value->data[value->size - 1] == ' ') {
        value->size--;
    }
    return 0;
}

static time_text three_pairs(int first, int second, int third)
{
    time_text digits;
    snprintf(digits.text, sizeof digits.text, "%02d%02d%02d", first, second, third);
    return digits;
}

time_text eld_spell_date(tacho_time local)
{
    civil_time civil = civil_from_time(local);
    return three_pairs(civil.month, civil.day, civil.year % 100);
}

time_text eld_spell_time(tacho_time local)
{
    civil_time civil = civil_from_time(local);
    return three_pairs(civil.hour, civil.minute, civil.second);
}

time_text eld_spell_decimal(int64_t units, int places)
{
    time_text number;
    int64_t size = units < 0 ? -units : units;
    int64_t one = places == 1 ? 10 : 100;
    snprintf(number.text, sizeof number.text, "%s%" PRId64 ".%0*d", units < 0 ? "-" : "",
             size / one, places, (int)(size % one));
    return number;
}
