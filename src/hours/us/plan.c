/* A plan's rows as duty statuses. */
#include "hours/us/plan.h"

#include <stdlib.h>

#include "base/text.h"

enum {
    PLAN_START,
    PLAN_END,
    PLAN_STATUS,
    PLAN_COLUMNS,
    SHORTEST_DATE = 10
};

typedef struct plan_row {
    tacho_period period;
    size_t line;
} plan_row;

typedef struct plan_reader {
    sheet table;
    LIST_OF(plan_row) rows;
    bool has_offsets;
    int32_t utc_offset;
} plan_reader;

/* In any letter case, and with any spaces and punctuation. */
static bool read_status(const char *text, tacho_period *period)
{
    static const struct {
        const char *spellings;
        tacho_activity activity;
        unsigned flags;
    } statuses[] = {{" offduty off ", TACHO_REST, 0},
                    {" sleeper sleeperberth sb ", TACHO_REST, TACHO_SLEEPER_BERTH},
                    {" driving drive d ", TACHO_DRIVING, 0},
                    {" onduty on ondutynotdriving ", TACHO_WORK, 0},
                    {" personalconveyance pc ", TACHO_REST, TACHO_PERSONAL_CONVEYANCE},
                    {" yardmove ym ", TACHO_WORK, TACHO_YARD_MOVE},
                    {" unknown ", TACHO_UNKNOWN, 0}};
    char word[32] = " ";
    size_t length = 1;
    for (; *text != '\0' && length + 2 < sizeof word; text++) {
        if (strchr(" -_(),.", *text) == NULL) {
            word[length++] = (char)(*text >= 'A' && *text <= 'Z' ? *text | 0x20 : *text);
        }
    }
    word[length] = ' ';
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        if (strstr(statuses[i].spellings, word) != NULL) {
            period->activity = statuses[i].activity;
            period->flags = statuses[i].flags;
            return true;
        }
    }
    return false;
}

/* The difference that the text's last sign and what follows it make. */
static int32_t offset_in(const char *text)
{
    char local[64];
    TEXT_COPY(local, text);
    for (size_t i = strlen(local); i-- > SHORTEST_DATE;) {
        if (local[i] == '+' || local[i] == '-') {
            local[i] = '\0';
            written_time with = spreadsheet_time_read(text);
            written_time without = spreadsheet_time_read(local);
            tacho_time offset = with.day_first == TACHO_NO_TIME
                                    ? without.month_first - with.month_first
                                    : without.day_first - with.day_first;
            return offset > -DAY && offset < DAY ? (int32_t)offset : 0;
        }
    }
    return 0;
}

static tacho_status read_time(plan_reader *plan, size_t column, tacho_time *time,
                              tacho_error *error)
{
    const sheet *table = &plan->table;
    const char *text = sheet_cell(table, column);
    tacho_status status = sheet_time(table, column, time, error);
    if (status != TACHO_OK || table->options.zone != NULL) {
        return status;
    }
    bool has_offset = spreadsheet_time_read(text).has_offset;
    if (plan->rows.count == 0 && column == PLAN_START) {
        plan->has_offsets = has_offset;
        plan->utc_offset = has_offset ? offset_in(text) : 0;
    }
    return has_offset == plan->has_offsets && (!has_offset || offset_in(text) == plan->utc_offset)
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_INPUT,
                           "%s, line %zu: '%.60s' has another offset than the first time; name "
                           "the home terminal's zone with --tz",
                           table->options.name, sheet_line(table), text);
}

static tacho_status read_plan_row(plan_reader *plan, tacho_error *error)
{
    const char *name = plan->table.options.name;
    const char *status_text = sheet_cell(&plan->table, PLAN_STATUS);
    plan_row row = {.line = sheet_line(&plan->table)};
    tacho_status status = read_time(plan, PLAN_START, &row.period.start, error);
    status = status == TACHO_OK ? read_time(plan, PLAN_END, &row.period.end, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    if (!read_status(status_text, &row.period)) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "%s, line %zu: '%.60s' is no duty status; use driving, on-duty, sleeper "
                         "or off-duty",
                         name, row.line, status_text);
    }
    if (row.period.end < row.period.start) {
        return error_set(error, TACHO_ERROR_INPUT, "%s, line %zu: it ends before it starts", name,
                         row.line);
    }
    LIST_PUSH(&plan->rows, row);
    return plan->rows.failed ? error_no_memory(error) : TACHO_OK;
}

static int by_start_and_end(const void *a, const void *b)
{
    const tacho_period *first = &((const plan_row *)a)->period;
    const tacho_period *second = &((const plan_row *)b)->period;
    return first->start != second->start ? ORDER_OF(first->start, second->start)
                                         : ORDER_OF(first->end, second->end);
}

static tacho_status join_rows(plan_reader *plan, eld_periods *periods, tacho_error *error)
{
    const char *name = plan->table.options.name;
    LIST_SORT(&plan->rows, by_start_and_end);
    for (size_t i = 0; i < plan->rows.count; i++) {
        const plan_row *row = &plan->rows.items[i];
        if (i > 0 && row->period.start < row[-1].period.end) {
            return error_set(error, TACHO_ERROR_INPUT, "%s, line %zu: it overlaps line %zu", name,
                             row->line, row[-1].line);
        }
        eld_periods_append(periods, row->period);
    }
    if (periods->count == 0 && !periods->failed) {
        return error_set(error, TACHO_ERROR_INPUT, "%s has no duty status below its header", name);
    }
    return periods->failed ? error_no_memory(error) : TACHO_OK;
}

tacho_status us_plan_parse(tacho_bytes bytes, const csv_options *options, eld_periods *periods,
                           int32_t *utc_offset, tacho_error *error)
{
    static const char *const names[] = {"start", "end", "status"};
    static const sheet_layout layout = {names, PLAN_COLUMNS, PLAN_COLUMNS,
                                        1U << PLAN_START | 1U << PLAN_END};
    plan_reader plan = {.utc_offset = 0};
    if (tacho_eld_recognise(bytes.data, bytes.size)) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "%s is an ELD output file; give it without --activities", options->name);
    }
    tacho_status status = sheet_open(&plan.table, bytes, &layout, options, error);
    while (status == TACHO_OK && sheet_next(&plan.table)) {
        status = read_plan_row(&plan, error);
    }
    status = status == TACHO_OK ? join_rows(&plan, periods, error) : status;
    *utc_offset = plan.utc_offset;
    free(plan.rows.items);
    sheet_close(&plan.table);
    return status;
}
