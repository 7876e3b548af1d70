/* A stream read as lines of columns, in constant memory however long a line is. */
#ifndef CFEIS_LINES_H
#define CFEIS_LINES_H

#include <stdio.h>

#include "base/bytes.h"
#include "base/error.h"

enum {
    CFEIS_COLUMNS_HELD = 256 /* the longest record has 99 */
};

/* A column is a character, not a byte, so that one accented letter does not shift the rest. */
typedef struct cfeis_line {
    size_t number;
    size_t length;      /* up to the last column that is not blank, held or not */
    const char *oddity; /* of the file's encoding or line ends, where first seen; or NULL */
    uint32_t columns[CFEIS_COLUMNS_HELD];
} cfeis_line;

/* Blank beyond what is held. */
static inline uint32_t cfeis_column(const cfeis_line *line, size_t column)
{
    return column <= LEAST(line->length, CFEIS_COLUMNS_HELD) ? line->columns[column - 1] : ' ';
}

/* Sets a column beyond the line's end, or one that is blank. */
void cfeis_line_put(cfeis_line *line, size_t column, uint32_t character);

/* False stops the reading. */
typedef bool cfeis_line_visitor(const cfeis_line *line, void *context);

/* Takes ASCII, and also what an editor may make of it: UTF-8, UTF-16, UTF-32 or Latin-1, with any
 * line ends. Fails on what is not text. */
tacho_status cfeis_read_lines(FILE *stream, const char *name, cfeis_line_visitor *visit,
                              void *context, tacho_error *error);

#endif
