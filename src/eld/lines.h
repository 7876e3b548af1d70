/* A file's bytes as text, lines and cells, whatever a spreadsheet or an editor has done to them. */
#ifndef ELD_LINES_H
#define ELD_LINES_H

#include "eld/messages.h"

typedef enum eld_change {
    CHANGE_LINE_ENDS = 1 << 0,
    CHANGE_BYTE_ORDER_MARK = 1 << 1,
    CHANGE_WIDE_ENCODING = 1 << 2,
    CHANGE_QUOTES = 1 << 3,
    CHANGE_PADDING = 1 << 4,
    CHANGE_SEPARATOR = 1 << 5,
    CHANGE_LOST_ZEROS = 1 << 6
} eld_change;

/* Appends the changes in words. */
void eld_describe_changes(unsigned changes, byte_buffer *text);

/* The file as UTF-8 without a zero byte: its own bytes, or else a copy in `converted`. */
tacho_bytes eld_decode_text(tacho_bytes bytes, byte_buffer *converted, unsigned *changes);

typedef struct eld_cell {
    tacho_bytes value; /* trimmed, and without its quotes */
    uint32_t start;    /* the field's bytes within the line */
    uint32_t end;
    unsigned weight;
    bool is_quoted;
} eld_cell;

enum {
    ELD_MOST_CELLS = 32
};

typedef struct eld_line {
    tacho_bytes text;
    uint32_t number;
    size_t count;   /* without the padding; of too many, the last cell is still the line's last */
    size_t padding; /* separators at its end */
    unsigned weight;
    bool is_ascii;
    bool is_quoted; /* as a whole */
    eld_cell cells[ELD_MOST_CELLS];
} eld_line;

typedef struct line_source {
    tacho_bytes text;
    size_t offset;
    uint32_t number;
    uint8_t separator;
} line_source;

line_source eld_lines_of(tacho_bytes text);
/* False at the end. Quotation marks hold separators together only where the line would otherwise
 * not have the `expected` number of cells. */
bool eld_next_line(line_source *source, size_t expected, eld_line *line);

/* In characters. An empty range is the column at which it would begin. */
eld_place eld_place_of(const eld_line *line, size_t start, size_t end);

static inline eld_place eld_place_of_cell(const eld_line *line, const eld_cell *cell)
{
    return eld_place_of(line, cell->start, cell->end);
}

static inline eld_place eld_place_of_line(const eld_line *line)
{
    return eld_place_of(line, 0, line->text.size);
}

#endif
