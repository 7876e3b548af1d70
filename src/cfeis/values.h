/* What a field's text means: a number, a date or a code. Texts come trimmed. */
#ifndef CFEIS_VALUES_H
#define CFEIS_VALUES_H

#include "base/buffer.h"
#include "cfeis/table.h"

#define CFEIS_DATE_FORMS "YYYYMMDD, MMDDYYYY or MM/DD/YY, from 1970 to 2100"

typedef struct cfeis_number {
    double value;
    bool has_point;
    int decimals; /* as written */
} cfeis_number;

/* A sign if any, then up to 15 digits with a point if any. */
bool cfeis_number_read(const char *text, cfeis_number *number);
/* The same, for a field of numbers whose type admits it. */
bool cfeis_field_number(const cfeis_field *field, const char *text, cfeis_number *number);
bool cfeis_date_read(const char *text, tacho_time *day);

/* Codes of digits are compared as numbers, and others without their blanks. */
bool cfeis_codes_equal(const char *a, const char *b);
/* The code or range that allows the text, or NULL. */
const cfeis_code *cfeis_code_of(const cfeis_field *field, const char *text);
bool cfeis_erases(const cfeis_field *field, const char *text);

bool cfeis_has_meanings(const cfeis_field *field);
/* Whether its values are nothing but ranges of numbers. */
bool cfeis_is_quantity(const cfeis_field *field);
/* "1 to 9, X or W". A list of more than `most` is cut short. */
void cfeis_describe_values(byte_buffer *text, const cfeis_field *field, size_t most);

#endif
