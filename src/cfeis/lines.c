/* Turning a stream's bytes into characters, and those into lines. */
#include "cfeis/lines.h"

#include <errno.h>

#include "base/text.h"

enum {
    BLOCK_SIZE = 16384,
    LONGEST_CHARACTER = 4,
    BYTE_ORDER_MARK = 0xFEFF,
    DOS_END_OF_FILE = 0x1A
};

typedef struct source {
    FILE *stream;
    uint8_t block[BLOCK_SIZE + LONGEST_CHARACTER];
    size_t place;
    size_t size;
    size_t unit; /* bytes of a character, or 1 for UTF-8 */
    bool big_endian;
} source;

/* Keeps a whole character ahead. False at the end. */
static bool has_more(source *from)
{
    if (from->size - from->place < LONGEST_CHARACTER && !feof(from->stream) &&
        !ferror(from->stream)) {
        from->size -= from->place;
        memmove(from->block, from->block + from->place, from->size);
        from->place = 0;
        from->size += fread(from->block + from->size, 1, BLOCK_SIZE - from->size, from->stream);
        memset(from->block + from->size, 0, LONGEST_CHARACTER);
    }
    return from->place < from->size;
}

/* A record begins in ASCII, so zero bytes tell a wide encoding even without a mark. */
static void detect_encoding(source *from)
{
    uint32_t start =
        has_more(from) ? bytes_number((tacho_bytes){from->block, from->size}, 0, 4) : 0;
    uint32_t half = start >> 16;
    from->big_endian = half == BYTE_ORDER_MARK || half >> 8 == 0;
    if (start == 0) {
        from->unit = 1;
    } else if (half == 0 || (start & 0xFFFF) == 0) {
        from->unit = 4;
    } else {
        from->unit = from->big_endian || half == 0xFFFE || (half & 0xFF) == 0 ? 2 : 1;
    }
}

static uint32_t next_wide(source *from)
{
    uint32_t character = 0;
    for (size_t i = 0; i < from->unit; i++) {
        size_t byte = from->big_endian ? i : from->unit - 1 - i;
        character = character << 8 | from->block[from->place + byte];
    }
    from->place = LEAST(from->place + from->unit, from->size);
    bool is_surrogate = character >= 0xD800 && character <= 0xDFFF;
    return is_surrogate || character > 0x10FFFF ? REPLACEMENT_CHARACTER : character;
}

static uint32_t next_character(source *from)
{
    if (from->unit > 1) {
        return next_wide(from);
    }
    const char *start = (const char *)from->block + from->place;
    const char *end = start;
    uint32_t character = from->block[from->place] < 0x80 ? 0 : utf8_next(&end);
    if (end - start < 2) {
        return from->block[from->place++]; /* ASCII, or else Latin-1 */
    }
    from->place += (size_t)(end - start);
    return character;
}

void cfeis_line_put(cfeis_line *line, size_t column, uint32_t character)
{
    if (character == ' ') {
        return;
    }
    for (size_t i = line->length; i < LEAST(column, CFEIS_COLUMNS_HELD); i++) {
        line->columns[i] = ' ';
    }
    if (column <= CFEIS_COLUMNS_HELD) {
        line->columns[column - 1] = character;
    }
    line->length = MOST(line->length, column);
}

typedef enum line_end {
    END_OF_FILE,
    END_BY_LINE_FEED,
    END_BY_RETURN_ALONE,
    END_BY_ZERO
} line_end;

static line_end after_return(source *from)
{
    if (!has_more(from)) {
        return END_BY_RETURN_ALONE;
    }
    size_t place = from->place;
    if (next_character(from) == '\n') {
        return END_BY_LINE_FEED;
    }
    from->place = place;
    return END_BY_RETURN_ALONE;
}

static line_end read_line(source *from, cfeis_line *line)
{
    for (size_t column = 1; has_more(from);) {
        uint32_t character = next_character(from);
        if (character == '\n' || character == 0) {
            return character == 0 ? END_BY_ZERO : END_BY_LINE_FEED;
        }
        if (character == '\r') {
            return after_return(from);
        }
        if (character == BYTE_ORDER_MARK && column == 1) {
            line->oddity =
                line->oddity != NULL ? line->oddity : "a byte-order mark begins the line";
        } else if (character != DOS_END_OF_FILE || has_more(from)) {
            cfeis_line_put(line, column++, character);
        }
    }
    return END_OF_FILE;
}

tacho_status cfeis_read_lines(FILE *stream, const char *name, cfeis_line_visitor *visit,
                              void *context, tacho_error *error)
{
    source from = {.stream = stream};
    detect_encoding(&from);
    cfeis_line line = {.oddity = from.unit == 2   ? "the file is in UTF-16"
                                 : from.unit == 4 ? "the file is in UTF-32"
                                                  : NULL};
    bool return_seen = false;
    for (bool wanted = true; wanted && has_more(&from); line.oddity = NULL) {
        line.number++;
        line.length = 0;
        line_end end = read_line(&from, &line);
        if (end == END_BY_ZERO) {
            return error_set(error, TACHO_ERROR_INPUT,
                             "%s, line %zu: it has a zero byte, so the file is not text", name,
                             line.number);
        }
        if (end == END_BY_RETURN_ALONE && !return_seen && line.oddity == NULL) {
            line.oddity = "the line ends with CR alone";
            return_seen = true;
        }
        wanted = (end == END_OF_FILE && line.length == 0) || visit(&line, context);
    }
    if (ferror(stream)) {
        return error_set(error, TACHO_ERROR_INPUT, "cannot read %s: %s", name, strerror(errno));
    }
    return TACHO_OK;
}
