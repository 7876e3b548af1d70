#include "hours/activities_csv.h"

#include <stdlib.h>
#include <strings.h>

#include "base/charset.h"
#include "hours/csv_rows.h"

enum column {
    COLUMN_START,
    COLUMN_END,
    COLUMN_ACTIVITY,
    COLUMN_CREW,
    COLUMN_FERRY,
    COLUMN_OUT_OF_SCOPE,
    COLUMN_PRESUMED,
    COLUMN_DISPROVED,
    COLUMN_WITHHELD,
    COLUMN_COUNT
};

static const char *const column_names[] = {"start",    "end",       "activity",
                                           "crew",     "ferry",     "out_of_scope",
                                           "presumed", "disproved", "withheld"};

typedef struct numbered_period {
    tacho_period period;
    size_t line;
} numbered_period;

typedef struct sheet {
    csv_options options;
    csv_rows table;
    size_t header;
    size_t columns[COLUMN_COUNT];
    LIST_OF(numbered_period) rows;
} sheet;

static bool is_one_of(const char *text, const char *const *words)
{
    while (*words != NULL && strcasecmp(text, *words) != 0) {
        words++;
    }
    return *words != NULL;
}

#define IS_ONE_OF(text, ...) is_one_of(text, (const char *const[]){__VA_ARGS__, NULL})

/* False unless the row names the three columns that are needed. `*twice` names a repeated one. */
static bool read_header(const csv_rows *table, const csv_row *row, size_t columns[COLUMN_COUNT],
                        const char **twice)
{
    *twice = NULL;
    for (size_t column = 0; column < COLUMN_COUNT; column++) {
        columns[column] = SIZE_MAX;
        for (size_t i = 0; i < row->cell_count; i++) {
            if (strcasecmp(csv_cell(table, row, i), column_names[column]) == 0) {
                *twice = columns[column] == SIZE_MAX ? *twice : column_names[column];
                columns[column] = i;
            }
        }
    }
    return columns[COLUMN_START] != SIZE_MAX && columns[COLUMN_END] != SIZE_MAX &&
           columns[COLUMN_ACTIVITY] != SIZE_MAX;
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
        for (read->header = 0; read->header < read->table.rows.count; read->header++) {
            const csv_row *row = &read->table.rows.items[read->header];
            const char *twice = NULL;
            if (read_header(&read->table, row, read->columns, &twice)) {
                return twice == NULL ? TACHO_OK
                                     : error_set(error, TACHO_ERROR_INPUT,
                                                 "%s, line %zu: there are two columns '%s'",
                                                 read->options.name, row->line, twice);
            }
        }
    }
    return error_set(error, TACHO_ERROR_INPUT,
                     "%s has no row with the column names start, end and activity",
                     read->options.name);
}

static const char *cell_of(const sheet *read, const csv_row *row, enum column column)
{
    return csv_cell(&read->table, row, read->columns[column]);
}

/* A date that can be read in one order only shows how the file's others are meant. */
static void settle_order(sheet *read)
{
    for (size_t i = read->header + 1;
         read->options.order == ORDER_UNKNOWN && i < read->table.rows.count; i++) {
        for (enum column column = COLUMN_START; column <= COLUMN_END; column++) {
            written_time time =
                spreadsheet_time_read(cell_of(read, &read->table.rows.items[i], column));
            if ((time.day_first == TACHO_NO_TIME) != (time.month_first == TACHO_NO_TIME)) {
                read->options.order =
                    time.day_first == TACHO_NO_TIME ? ORDER_MONTH_FIRST : ORDER_DAY_FIRST;
            }
        }
    }
}

static tacho_status read_time(const sheet *read, const csv_row *row, enum column column,
                              tacho_time *time, tacho_error *error)
{
    const char *text = cell_of(read, row, column);
    written_time written = spreadsheet_time_read(text);
    *time = read->options.order == ORDER_MONTH_FIRST ? written.month_first : written.day_first;
    const char *fault = NULL;
    if (read->options.order == ORDER_UNKNOWN && written.day_first != written.month_first) {
        fault = "is ambiguous: day or month may come first; give --dates day-first or month-first, "
                "or write 2026-10-05";
    } else if (*time == TACHO_NO_TIME) {
        fault = written.day_first == written.month_first
                    ? "is not a date and time, such as 2026-10-05 06:00"
                    : "has day and month in another order than the other dates";
    } else if (!written.has_offset && zone_readings(read->options.zone, *time) != 1) {
        fault = "is ambiguous or does not exist, since the clocks changed then; add the offset, "
                "such as +02:00";
    }
    if (fault != NULL) {
        return error_set(error, TACHO_ERROR_INPUT, "%s, line %zu: the %s '%.60s' %s",
                         read->options.name, row->line, column_names[column], text, fault);
    }
    *time = written.has_offset ? *time : zone_utc(read->options.zone, *time);
    return TACHO_OK;
}

static tacho_status read_activity(const sheet *read, const csv_row *row, tacho_period *period,
                                  tacho_error *error)
{
    static const unsigned flags[] = {[COLUMN_CREW] = TACHO_CREW,
                                     [COLUMN_FERRY] = TACHO_FERRY,
                                     [COLUMN_OUT_OF_SCOPE] = TACHO_OUT_OF_SCOPE,
                                     [COLUMN_PRESUMED] = TACHO_PRESUMED,
                                     [COLUMN_DISPROVED] = TACHO_DISPROVED,
                                     [COLUMN_WITHHELD] = TACHO_WITHHELD};
    const char *name = cell_of(read, row, COLUMN_ACTIVITY);
    name = IS_ONE_OF(name, "break") ? "rest" : IS_ONE_OF(name, "other work") ? "work" : name;
    while (period->activity <= TACHO_UNKNOWN &&
           !IS_ONE_OF(name, tacho_activity_name(period->activity))) {
        period->activity++;
    }
    if (period->activity > TACHO_UNKNOWN) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "%s, line %zu: '%.60s' is no activity; use driving, work, availability, "
                         "rest or unknown",
                         read->options.name, row->line, name);
    }
    for (enum column column = COLUMN_CREW; column < COLUMN_COUNT; column++) {
        const char *text = cell_of(read, row, column);
        if (IS_ONE_OF(text, "yes", "y", "true", "1", "1.0", "x", "wahr", "vrai",
                      column_names[column])) {
            period->flags |= flags[column];
        } else if (!IS_ONE_OF(text, "", "no", "n", "false", "0", "0.0", "-", "falsch", "faux",
                              "single")) {
            return error_set(error, TACHO_ERROR_INPUT,
                             "%s, line %zu: %s is '%.60s'; write yes or no", read->options.name,
                             row->line, column_names[column], text);
        }
    }
    return TACHO_OK;
}

static tacho_status read_row(sheet *read, const csv_row *row, tacho_error *error)
{
    size_t columns[COLUMN_COUNT];
    const char *twice = NULL;
    /* Sheets pasted one below the other repeat their header. */
    if (read_header(&read->table, row, columns, &twice) &&
        memcmp(columns, read->columns, sizeof columns) == 0) {
        return TACHO_OK;
    }
    numbered_period numbered = {.line = row->line};
    tacho_period *period = &numbered.period;
    tacho_status status = read_time(read, row, COLUMN_START, &period->start, error);
    status = status == TACHO_OK ? read_time(read, row, COLUMN_END, &period->end, error) : status;
    status = status == TACHO_OK ? read_activity(read, row, period, error) : status;
    if (status == TACHO_OK && period->end < period->start) {
        return error_set(error, TACHO_ERROR_INPUT, "%s, line %zu: it ends before it starts",
                         read->options.name, row->line);
    }
    if (status == TACHO_OK && period->start < period->end) {
        LIST_PUSH(&read->rows, numbered);
    }
    return status;
}

static int by_start_then_line(const void *a, const void *b)
{
    const numbered_period *first = a;
    const numbered_period *second = b;
    return first->period.start != second->period.start
               ? ORDER_OF(first->period.start, second->period.start)
               : ORDER_OF(first->line, second->line);
}

static tacho_status put_in_order(sheet *read, period_list *periods, tacho_error *error)
{
    LIST_SORT(&read->rows, by_start_then_line);
    const numbered_period *rows = read->rows.items;
    for (size_t i = 0; i < read->rows.count; i++) {
        if (i > 0 && rows[i].period.start < rows[i - 1].period.end) {
            return error_set(error, TACHO_ERROR_INPUT, "%s, line %zu: it overlaps line %zu from %s",
                             read->options.name, rows[i].line, rows[i - 1].line,
                             format_moment(read->options.zone, rows[i].period.start).text);
        }
        LIST_PUSH(periods, rows[i].period);
    }
    if (read->rows.failed || periods->failed) {
        return error_no_memory(error);
    }
    return read->rows.count > 0
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_INPUT, "%s has no activities below its header",
                           read->options.name);
}

tacho_status activities_parse(tacho_bytes bytes, const csv_options *options, period_list *periods,
                              tacho_error *error)
{
    sheet read = {.options = *options};
    byte_buffer text = {0};
    tacho_status status =
        charset_decode_text_file(bytes, &text) && !bytes_begin_with(bytes, BYTES('P', 'K', 3, 4))
            ? find_header(&read, buffer_bytes(&text), error)
            : error_set(error, TACHO_ERROR_INPUT, "%s is not text; save the sheet as CSV",
                        options->name);
    if (status == TACHO_OK && read.table.unclosed_line != 0) {
        status =
            error_set(error, TACHO_ERROR_INPUT, "%s, line %zu: a quotation mark is never closed",
                      options->name, read.table.unclosed_line);
    }
    if (status == TACHO_OK) {
        settle_order(&read);
    }
    for (size_t i = read.header + 1; status == TACHO_OK && i < read.table.rows.count; i++) {
        status = read_row(&read, &read.table.rows.items[i], error);
    }
    status = status == TACHO_OK ? put_in_order(&read, periods, error) : status;
    free(read.rows.items);
    csv_rows_free(&read.table);
    buffer_free(&text);
    return status;
}
