/* Numbers filled with zeros, text to the left, and dates as they were given. */
#include "cfeis/spelling.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/calendar.h"
#include "base/text.h"
#include "cfeis/values.h"

enum {
    MOST_DECIMALS = 15
};

#define LARGEST_NUMBER 1e15

typedef struct digits {
    char text[48];
} digits;

static digits with_decimals(double size, int decimals)
{
    digits written;
    snprintf(written.text, sizeof written.text, "%#.*f", decimals, size);
    return written;
}

/* -1 if no field could hold it. */
static int decimals_needed(double size)
{
    for (int decimals = 0; size < LARGEST_NUMBER && decimals <= MOST_DECIMALS; decimals++) {
        if (strtod(with_decimals(size, decimals).text, NULL) == size) {
            return decimals;
        }
    }
    return -1;
}

/* A sign has no column of its own, so there may be too little room for the field's form. Then the
 * zero before the point gives way, then zeros after it, and at last the point. */
static digits fitted(double size, int needed, const cfeis_field *field, size_t room)
{
    digits written = {""};
    for (int decimals = MOST(needed, field->decimals); decimals >= needed; decimals--) {
        written = with_decimals(size, decimals);
        if (strlen(written.text) > room && size < 1 && decimals > 0) {
            memmove(written.text, written.text + 1, strlen(written.text));
        }
        if (strlen(written.text) <= room) {
            break;
        }
    }
    size_t length = strlen(written.text);
    if (written.text[length - 1] == '.' && (field->type != CFEIS_REAL || length > room)) {
        written.text[length - 1] = '\0';
    }
    return written;
}

void cfeis_spell_number(byte_buffer *text, const cfeis_field *field, double number)
{
    bool negative = number < 0;
    double size = negative ? -number : number + 0.0; /* the sum has no sign, even of -0 */
    int needed = decimals_needed(size);
    if (needed < 0) {
        buffer_printf(text, "%.17g", number);
        return;
    }
    size_t room = cfeis_width(field->columns) - negative;
    digits written = fitted(size, needed, field, room);
    bool is_filled =
        field->type == CFEIS_TEXT ? field->lists[0] != NULL : field->type != CFEIS_DATE;
    buffer_text(text, negative ? "-" : "");
    buffer_fill(text, '0', is_filled ? room - LEAST(room, strlen(written.text)) : 0);
    buffer_text(text, written.text);
}

void cfeis_spell_text(byte_buffer *text, const cfeis_field *field, const char *value)
{
    byte_buffer trimmed = {0};
    buffer_text(&trimmed, value + strspn(value, " "));
    while (trimmed.size > 0 && trimmed.data[trimmed.size - 1] == ' ') {
        trimmed.size--;
    }
    value = buffer_string(&trimmed);
    cfeis_number number;
    tacho_time day = 0;
    if (cfeis_field_number(field, value, &number)) {
        cfeis_spell_number(text, field, number.value);
    } else if (field->type == CFEIS_DATE && parse_day(value, &day)) {
        civil_time civil = civil_from_time(day);
        buffer_printf(text, "%04d%02d%02d", civil.year, civil.month, civil.day);
    } else {
        buffer_text(text, value);
    }
    text->failed |= trimmed.failed;
    buffer_free(&trimmed);
}
