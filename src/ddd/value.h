/* Reading and building values, beyond what the public header offers. */
#ifndef DDD_VALUE_H
#define DDD_VALUE_H

#include "base/arena.h"
#include "ddd/schema.h"

#define NO_VALUE ((tacho_value){NULL, NULL})

static inline tacho_value value_member(tacho_value record, size_t index)
{
    const type_member *member = &record.type->members[index];
    return (tacho_value){member->type, (char *)record.data + member->offset};
}

/* Of a value that is STORED_INTEGER. */
static inline uint32_t value_integer(tacho_value value)
{
    const unsigned long *number = value.data;
    return (uint32_t)*number;
}

/* A time with every bit set is as unset as one with none. */
static inline tacho_time stored_time(uint32_t seconds)
{
    return seconds == UINT32_MAX ? TACHO_NO_TIME : seconds;
}

static inline uint32_t number_at(tacho_value value, const char *path)
{
    return tacho_value_number(tacho_value_at(value, path));
}

static inline tacho_time time_at(tacho_value value, const char *path)
{
    return tacho_value_time(tacho_value_at(value, path));
}

static inline tacho_text text_at(tacho_value value, const char *path)
{
    return tacho_value_text(tacho_value_at(value, path));
}

/* The first value of a type in a record, at any depth, or the record itself. Generations name the
 * same field differently, but its type stays. */
tacho_value value_find(tacho_value value, const char *type_name);
/* The first field whose name begins with `prefix`. */
tacho_value value_at_prefix(tacho_value record, const char *prefix);
/* Whether a FullCardNumber, with or without its generation, names no card. */
bool value_is_empty_slot(tacho_value card);
#define TENTHS_PER_DEGREE 600
/* As tacho_value_degrees, exactly. */
bool value_tenths_of_minutes(tacho_value value, int32_t *tenths);
/* Whether a distance or odometer reading has every bit set. */
bool value_is_unknown(tacho_value value);
/* The first time in a record that is set. */
tacho_time value_first_time(tacho_value record);

/* A value with Appendix 2's defaults: zeros, and spaces in text. Open lists are empty. */
tacho_value value_new(memory_arena *arena, const tacho_type *type);
/* Like reading, setting an absent value does nothing: one call serves every generation. */
void value_set_number(tacho_value value, int64_t number);
void value_set_degrees(tacho_value value, double degrees);
/* Text in the field's own form: a code page is chosen, digits become BCD. */
void value_set_text(tacho_value value, const char *text);
/* Copies into a field of fixed size. An open one keeps pointing at `bytes`. */
void value_set_octets(tacho_value value, tacho_bytes bytes);
/* Sets every byte: FF is "unknown". */
void value_fill(tacho_value value, uint8_t byte);
/* Adds an item of the list's own type. The list keeps pointing at it. */
void value_append(memory_arena *arena, tacho_value list, tacho_value item);
/* Adds a new item and returns it. */
tacho_value value_append_new(memory_arena *arena, tacho_value list);
/* The list's items, to reorder; value_shorten then drops the last ones. */
void **value_items(tacho_value list);
void value_shorten(tacho_value list, size_t count);

static inline void set_number_at(tacho_value value, const char *path, int64_t number)
{
    value_set_number(tacho_value_at(value, path), number);
}

static inline void set_text_at(tacho_value value, const char *path, const char *text)
{
    value_set_text(tacho_value_at(value, path), text);
}

#endif
