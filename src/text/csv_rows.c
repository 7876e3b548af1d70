#include "text/csv_rows.h"

#include <stdlib.h>

#include <csv.h>

#include "base/lazy_library.h"
#include "base/text.h"

/* clang-format off */
#define FUNCTIONS(F)                                                                               \
    F(csv_init) F(csv_set_delim) F(csv_set_space_func) F(csv_parse) F(csv_set_opts) F(csv_fini)    \
    F(csv_free)
/* clang-format on */

static struct {
    FUNCTIONS(LAZY_POINTER)
} libcsv;

static const char *const function_names[] = {FUNCTIONS(LAZY_NAME) NULL};
static lazy_library library = {LIBCSV_SONAME, function_names, &libcsv, false};

static bool is_blank(uint32_t character)
{
    return character == ' ' || character == '\t' || character == '\n' || character == 0xA0 ||
           character == 0x202F || character == 0x200B || character == 0xFEFF;
}

/* Every run of blanks becomes one space, and none stays at either end. */
static void take_cell(void *bytes, size_t size, void *context)
{
    csv_rows *table = context;
    char *cell = (char *)arena_copy(&table->arena, (tacho_bytes){bytes, size}).data;
    size_t length = 0;
    bool pending_space = false;
    for (const char *rest = cell; rest != NULL && *rest != '\0';) {
        const char *start = rest;
        if (is_blank(utf8_next(&rest))) {
            pending_space = length > 0;
            continue;
        }
        cell[length] = (char)(pending_space ? ' ' : cell[length]);
        length += pending_space;
        memmove(cell + length, start, (size_t)(rest - start));
        length += (size_t)(rest - start);
        pending_space = false;
    }
    if (cell != NULL) {
        cell[length] = '\0';
        /* A leading apostrophe is how a spreadsheet is told to keep a cell as text. */
        LIST_PUSH(&table->cells, cell + (cell[0] == '\''));
    }
}

static void take_row(int terminator, void *context)
{
    (void)terminator;
    csv_rows *table = context;
    csv_row row = {table->first_line, table->row_start, table->cells.count - table->row_start};
    bool has_text = false;
    for (size_t i = 0; i < row.cell_count; i++) {
        has_text |= csv_cell(table, &row, i)[0] != '\0';
    }
    if (has_text) {
        LIST_PUSH(&table->rows, row);
    }
    table->row_start = table->cells.count;
    table->first_line = table->line + 1;
}

static int is_space(unsigned char byte)
{
    return byte == ' ';
}

tacho_status csv_rows_parse(csv_rows *table, tacho_bytes text, char separator, tacho_error *error)
{
    struct csv_parser parser;
    tacho_status status = lazy_library_load(&library, error);
    if (status != TACHO_OK || libcsv.csv_init(&parser, CSV_REPALL_NL) != 0) {
        return status != TACHO_OK ? status : error_no_memory(error);
    }
    libcsv.csv_set_delim(&parser, (unsigned char)separator);
    libcsv.csv_set_space_func(&parser, is_space);
    bool parsed = true;
    table->first_line = 1;
    /* A line at a time, so that each row knows its own. */
    while (parsed && text.size > 0) {
        const uint8_t *end = memchr(text.data, '\n', text.size);
        size_t length = end == NULL ? text.size : (size_t)(end - text.data) + 1;
        table->line++;
        parsed = libcsv.csv_parse(&parser, text.data, length, take_cell, take_row, table) == length;
        text = bytes_from(text, length);
    }
    /* Strict only now: a stray quotation mark within a cell does no harm. */
    libcsv.csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI);
    if (libcsv.csv_fini(&parser, take_cell, take_row, table) != 0) {
        table->unclosed_line = table->first_line;
    }
    libcsv.csv_free(&parser);
    return parsed && !table->arena.failed && !table->rows.failed && !table->cells.failed
               ? TACHO_OK
               : error_no_memory(error);
}

const char *csv_cell(const csv_rows *table, const csv_row *row, size_t column)
{
    return column < row->cell_count ? table->cells.items[row->first_cell + column] : "";
}

void csv_rows_free(csv_rows *table)
{
    free(table->rows.items);
    free(table->cells.items);
    arena_free(&table->arena);
    *table = (csv_rows){0};
}
