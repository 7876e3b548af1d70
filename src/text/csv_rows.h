/* Text split into rows and trimmed cells, by libcsv. */
#ifndef TEXT_CSV_ROWS_H
#define TEXT_CSV_ROWS_H

#include "base/arena.h"
#include "base/buffer.h"

typedef struct csv_row {
    size_t line;
    size_t first_cell;
    size_t cell_count;
} csv_row;

/* Starts as {0}. Rows without any text are left out. */
typedef struct csv_rows {
    LIST_OF(csv_row) rows;
    LIST_OF(const char *) cells;
    memory_arena arena;
    size_t unclosed_line; /* of a row whose quotation runs to the end of the text; or 0 */
    /* While parsing */
    size_t line;
    size_t first_line; /* of the row */
    size_t row_start;
} csv_rows;

tacho_status csv_rows_parse(csv_rows *table, tacho_bytes text, char separator, tacho_error *error);
/* "" beyond the row's end. */
const char *csv_cell(const csv_rows *table, const csv_row *row, size_t column);
void csv_rows_free(csv_rows *table);

#endif
