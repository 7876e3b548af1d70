/* A plan's rows as periods. */
#include "hours/activities_csv.h"

#include <stdlib.h>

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

typedef LIST_OF(numbered_period) numbered_periods;

static tacho_status read_activity(const sheet *read, tacho_period *period, tacho_error *error)
{
    static const unsigned flags[] = {[COLUMN_CREW] = TACHO_CREW,
                                     [COLUMN_FERRY] = TACHO_FERRY,
                                     [COLUMN_OUT_OF_SCOPE] = TACHO_OUT_OF_SCOPE,
                                     [COLUMN_PRESUMED] = TACHO_PRESUMED,
                                     [COLUMN_DISPROVED] = TACHO_DISPROVED,
                                     [COLUMN_WITHHELD] = TACHO_WITHHELD};
    const char *name = sheet_cell(read, COLUMN_ACTIVITY);
    name = IS_ONE_OF(name, "break") ? "rest" : IS_ONE_OF(name, "other work") ? "work" : name;
    while (period->activity <= TACHO_UNKNOWN &&
           !IS_ONE_OF(name, tacho_activity_name(period->activity))) {
        period->activity++;
    }
    if (period->activity > TACHO_UNKNOWN) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "%s, line %zu: '%.60s' is no activity; use driving, work, availability, "
                         "rest or unknown",
                         read->options.name, sheet_line(read), name);
    }
    for (enum column column = COLUMN_CREW; column < COLUMN_COUNT; column++) {
        const char *text = sheet_cell(read, column);
        if (IS_ONE_OF(text, "yes", "y", "true", "1", "1.0", "x", "wahr", "vrai",
                      column_names[column])) {
            period->flags |= flags[column];
        } else if (!IS_ONE_OF(text, "", "no", "n", "false", "0", "0.0", "-", "falsch", "faux",
                              "single")) {
            return error_set(error, TACHO_ERROR_INPUT,
                             "%s, line %zu: %s is '%.60s'; write yes or no", read->options.name,
                             sheet_line(read), column_names[column], text);
        }
    }
    return TACHO_OK;
}

static tacho_status read_row(const sheet *read, numbered_periods *rows, tacho_error *error)
{
    numbered_period numbered = {.line = sheet_line(read)};
    tacho_period *period = &numbered.period;
    tacho_status status = sheet_time(read, COLUMN_START, &period->start, error);
    status = status == TACHO_OK ? sheet_time(read, COLUMN_END, &period->end, error) : status;
    status = status == TACHO_OK ? read_activity(read, period, error) : status;
    if (status == TACHO_OK && period->end < period->start) {
        return error_set(error, TACHO_ERROR_INPUT, "%s, line %zu: it ends before it starts",
                         read->options.name, numbered.line);
    }
    if (status == TACHO_OK && period->start < period->end) {
        LIST_PUSH(rows, numbered);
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

static tacho_status put_in_order(const sheet *read, numbered_periods *numbered,
                                 period_list *periods, tacho_error *error)
{
    LIST_SORT(numbered, by_start_then_line);
    const numbered_period *rows = numbered->items;
    for (size_t i = 0; i < numbered->count; i++) {
        if (i > 0 && rows[i].period.start < rows[i - 1].period.end) {
            return error_set(error, TACHO_ERROR_INPUT, "%s, line %zu: it overlaps line %zu from %s",
                             read->options.name, rows[i].line, rows[i - 1].line,
                             format_moment(read->options.zone, rows[i].period.start).text);
        }
        LIST_PUSH(periods, rows[i].period);
    }
    if (numbered->failed || periods->failed) {
        return error_no_memory(error);
    }
    return numbered->count > 0
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_INPUT, "%s has no activities below its header",
                           read->options.name);
}

tacho_status activities_parse(tacho_bytes bytes, const csv_options *options, period_list *periods,
                              tacho_error *error)
{
    static const sheet_layout layout = {column_names, COLUMN_COUNT, COLUMN_ACTIVITY + 1,
                                        1U << COLUMN_START | 1U << COLUMN_END};
    sheet read;
    numbered_periods rows = {0};
    tacho_status status = sheet_open(&read, bytes, &layout, options, error);
    while (status == TACHO_OK && sheet_next(&read)) {
        status = read_row(&read, &rows, error);
    }
    status = status == TACHO_OK ? put_in_order(&read, &rows, periods, error) : status;
    free(rows.items);
    sheet_close(&read);
    return status;
}
