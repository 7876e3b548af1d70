/* A field's text: what the handbook has against it, and what can be read from it all the same. */
#ifndef ELD_VALUES_H
#define ELD_VALUES_H

#include "base/calendar.h"
#include "eld/layout.h"
#include "eld/messages.h"

/* Of a value that is trimmed and not blank. */
eld_problem eld_value_problem(const field_spec *spec, const char *choices, tacho_bytes value);

typedef struct wanted_text {
    char text[120];
} wanted_text;

/* Such as "4 to 60 characters". */
wanted_text eld_value_wanted(const field_spec *spec, const char *choices);

typedef struct eld_number {
    bool is_number;
    size_t places;
    int64_t hundredths; /* further places are dropped */
} eld_number;

eld_number eld_read_number(tacho_bytes value);

/* A whole number, of which a data tool has made 3.0. */
static inline tacho_bytes eld_without_point_zero(tacho_bytes value)
{
    value.size -=
        value.size > 2 && bytes_number(value, value.size - 2, 2) == ('.' << 8 | '0') ? 2 : 0;
    return value;
}

/* These three are negative where nothing can be read. */
int32_t eld_read_count(tacho_bytes value);
int32_t eld_read_hex(tacho_bytes value);
/* Seconds since midnight. It and the date put back the zeros that a spreadsheet has dropped. */
int32_t eld_read_time(tacho_bytes value);
/* Or TACHO_NO_TIME. */
tacho_time eld_read_date(tacho_bytes value);

enum {
    ELD_STAMP_DIGITS = 6
};

#endif
