/* Finding a saved sheet's header, and reading its cells. */
#include "text/sheet.h"

#include <strings.h>

#include "base/zone.h"
#include "text/charset.h"
#include "text/translate.h"

bool is_one_of(const char *text, const char *const *words)
{
    while (*words != NULL && strcasecmp(text, *words) != 0) {
        words++;
    }
    return *words != NULL;
}

static const csv_row *current_row(const sheet *read)
{
    return &read->table.rows.items[read->place];
}

size_t sheet_line(const sheet *read)
{
    return current_row(read)->line;
}

const char *sheet_cell(const sheet *read, size_t column)
{
    return csv_cell(&read->table, current_row(read), read->columns[column]);
}

/* False unless the row names the columns that are needed. `*twice` names a repeated one. */
static bool read_header(const sheet *read, size_t columns[MOST_SHEET_COLUMNS], const char **twice)
{
    const csv_row *row = current_row(read);
    bool has_needed = true;
    *twice = NULL;
    for (size_t column = 0; column < read->layout->count; column++) {
        const char *name = read->layout->names[column];
        columns[column] = SIZE_MAX;
        for (size_t i = 0; i < row->cell_count; i++) {
            if (strcasecmp(csv_cell(&read->table, row, i), name) == 0) {
                *twice = columns[column] == SIZE_MAX ? *twice : name;
                columns[column] = i;
            }
        }
        has_needed &= column >= read->layout->needed || columns[column] != SIZE_MAX;
    }
    return has_needed;
}

static tacho_status refuse_headless(const sheet *read, tacho_error *error)
{
    byte_buffer names = {0};
    for (size_t i = 0; i < read->layout->needed; i++) {
        /* TRANSLATORS: Before the last item of a list. Keep the spaces. */
        buffer_text(&names, i == 0 ? "" : i + 1 == read->layout->needed ? tr(" and ") : ", ");
        buffer_text(&names, read->layout->names[i]);
    }
    tacho_status status =
        error_set(error, TACHO_ERROR_INPUT, "%s has no row with the column names %s",
                  read->options.name, buffer_string(&names));
    buffer_free(&names);
    return status;
}

/* The separator is the one under which a header appears. Rows above it are titles. */
static tacho_status find_header(sheet *read, tacho_bytes text, tacho_error *error)
{
    for (const char *separator = ",;\t|"; *separator != '\0'; separator++) {
        csv_rows_free(&read->table);
        tacho_status status = csv_rows_parse(&read->table, text, *separator, error);
        if (status != TACHO_OK) {
            return status;
        }
        for (read->place = 0; read->place < read->table.rows.count; read->place++) {
            const char *twice = NULL;
            if (read_header(read, read->columns, &twice)) {
                return twice == NULL ? TACHO_OK
                                     : error_set(error, TACHO_ERROR_INPUT,
                                                 "%s, line %zu: there are two columns '%s'",
                                                 read->options.name, sheet_line(read), twice);
            }
        }
    }
    return refuse_headless(read, error);
}

/* Sheets pasted one below the other repeat their header. */
static bool repeats_header(const sheet *read)
{
    size_t columns[MOST_SHEET_COLUMNS];
    const char *twice = NULL;
    return read_header(read, columns, &twice) &&
           memcmp(columns, read->columns, read->layout->count * sizeof columns[0]) == 0;
}

bool sheet_next(sheet *read)
{
    do {
        read->place++;
    } while (read->place < read->table.rows.count && repeats_header(read));
    return read->place < read->table.rows.count;
}

/* A date that can be read in one order only shows how the file's others are meant. */
static date_order order_shown(sheet read)
{
    while (sheet_next(&read)) {
        for (size_t column = 0; column < read.layout->count; column++) {
            if ((read.layout->time_columns & 1U << column) == 0) {
                continue;
            }
            written_time time = spreadsheet_time_read(sheet_cell(&read, column));
            if ((time.day_first == TACHO_NO_TIME) != (time.month_first == TACHO_NO_TIME)) {
                return time.day_first == TACHO_NO_TIME ? ORDER_MONTH_FIRST : ORDER_DAY_FIRST;
            }
        }
    }
    return ORDER_UNKNOWN;
}

tacho_status typed_time_read(const csv_options *options, const char *what, const char *text,
                             tacho_time *time, tacho_error *error)
{
    written_time written = spreadsheet_time_read(text);
    *time = options->order == ORDER_MONTH_FIRST ? written.month_first : written.day_first;
    /* `what` is the name of a column or an option, which is English everywhere. */
    if (options->order == ORDER_UNKNOWN && written.day_first != written.month_first) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         /* TRANSLATORS: The first %s is a column's English name, such as start. */
                         "the %s '%.60s' is ambiguous: day or month may come first; give --dates "
                         "day-first or month-first, or write 2026-10-05",
                         what, text);
    }
    if (*time == TACHO_NO_TIME) {
        return error_set(
            error, TACHO_ERROR_ARGUMENT,
            written.day_first == written.month_first
                ? tr("the %s '%.60s' is not a date and time, such as 2026-10-05 06:00")
                : tr("the %s '%.60s' has day and month in another order than the other dates"),
            what, text);
    }
    if (!written.has_offset && zone_readings(options->zone, *time) != 1) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "the %s '%.60s' is ambiguous or does not exist, since the clocks changed "
                         "then; add the offset, such as +02:00",
                         what, text);
    }
    *time = written.has_offset ? *time : zone_utc(options->zone, *time);
    return TACHO_OK;
}

tacho_status sheet_time(const sheet *read, size_t column, tacho_time *time, tacho_error *error)
{
    tacho_error cause;
    return typed_time_read(&read->options, read->layout->names[column], sheet_cell(read, column),
                           time, &cause) == TACHO_OK
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_INPUT, "%s, line %zu: %s", read->options.name,
                           sheet_line(read), cause.message);
}

tacho_status sheet_open(sheet *read, tacho_bytes bytes, const sheet_layout *layout,
                        const csv_options *options, tacho_error *error)
{
    byte_buffer text = {0};
    *read = (sheet){.options = *options, .layout = layout};
    tacho_status status =
        charset_decode_text_file(bytes, &text) && !bytes_begin_with(bytes, BYTES('P', 'K', 3, 4))
            ? find_header(read, buffer_bytes(&text), error)
            : error_set(error, TACHO_ERROR_INPUT, "%s is not text; save the sheet as CSV",
                        options->name);
    buffer_free(&text);
    if (status == TACHO_OK && read->table.unclosed_line != 0) {
        return error_set(error, TACHO_ERROR_INPUT, "%s, line %zu: a quotation mark is never closed",
                         options->name, read->table.unclosed_line);
    }
    if (status == TACHO_OK && options->order == ORDER_UNKNOWN) {
        read->options.order = order_shown(*read);
    }
    return status;
}

void sheet_close(sheet *read)
{
    csv_rows_free(&read->table);
}
