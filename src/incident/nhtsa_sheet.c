/* Reading numbers from a table that a spreadsheet of any country may have saved. */
#include "incident/nhtsa_sheet.h"

#include "base/text.h"

static bool is_key(double number)
{
    return number >= 0 && number == (int32_t)number;
}

/* The first column is the case, which has no fraction. */
static bool suits(double number, size_t column)
{
    return column == KEY_CASE ? is_key(number) : !isnan(number);
}

/* A number that can be read in one way only shows how the file's others are meant. */
static decimal_mark mark_shown(sheet rows)
{
    while (sheet_next(&rows)) {
        for (size_t column = 0; column < rows.layout->count; column++) {
            written_number number = spreadsheet_number_read(sheet_cell(&rows, column));
            if (suits(number.with_point, column) != suits(number.with_comma, column)) {
                return suits(number.with_point, column) ? MARK_POINT : MARK_COMMA;
            }
        }
    }
    return MARK_UNKNOWN;
}

void nhtsa_sheet_open(nhtsa_sheet *read, tacho_bytes bytes, const sheet_layout *layout,
                      const char *name)
{
    *read = (nhtsa_sheet){.mark = MARK_UNKNOWN};
    csv_options options = {.name = name, .order = ORDER_DAY_FIRST};
    if (sheet_open(&read->rows, bytes, layout, &options, &read->fault) == TACHO_OK) {
        read->width = read->rows.table.rows.items[read->rows.place].cell_count;
        read->mark = mark_shown(read->rows);
    }
}

bool nhtsa_sheet_next(nhtsa_sheet *read)
{
    if (read->fault.status != TACHO_OK || !sheet_next(&read->rows)) {
        return false;
    }
    /* A separator within a cell would shift the values after it. */
    const csv_row *row = &read->rows.table.rows.items[read->rows.place];
    for (size_t i = read->width; i < row->cell_count; i++) {
        if (csv_cell(&read->rows.table, row, i)[0] != '\0') {
            error_describe(&read->fault, TACHO_ERROR_INPUT,
                           "%s, line %zu: the row has more cells than the header",
                           read->rows.options.name, row->line);
            return false;
        }
    }
    return true;
}

static void refuse_cell(nhtsa_sheet *read, size_t column, const char *cause)
{
    if (read->fault.status == TACHO_OK) {
        error_describe(&read->fault, TACHO_ERROR_INPUT, "%s, line %zu: %s '%.60s' %s",
                       read->rows.options.name, sheet_line(&read->rows),
                       read->rows.layout->names[column], sheet_cell(&read->rows, column), cause);
    }
}

/* A row may lack its last needed cell, as when that is empty, but no more. */
static bool is_cut_off(const sheet *rows, size_t column)
{
    return column + 1 < rows->layout->needed &&
           rows->columns[column] >= rows->table.rows.items[rows->place].cell_count;
}

double nhtsa_sheet_number(nhtsa_sheet *read, size_t column)
{
    const char *text = sheet_cell(&read->rows, column);
    if (is_cut_off(&read->rows, column)) {
        refuse_cell(read, column, "is missing: the row is cut short");
    }
    /* How SAS, R and others write a missing value. */
    if (IS_ONE_OF(text, "", ".", "NA", "N/A", "#N/A", "NaN", "NULL")) {
        return NO_NUMBER;
    }
    written_number written = spreadsheet_number_read(text);
    double number = read->mark == MARK_COMMA ? written.with_comma : written.with_point;
    if (isnan(number)) {
        refuse_cell(read, column,
                    isnan(written.with_point) && isnan(written.with_comma)
                        ? "is not a number"
                        : "has another decimal mark than the other numbers");
    } else if (read->mark == MARK_UNKNOWN && strchr(text, ',') != NULL) {
        /* A point is NHTSA's own decimal mark, so only a comma leaves doubt. */
        refuse_cell(read, column,
                    "is ambiguous: the comma may mark decimals or thousands; save the sheet "
                    "without thousands separators, or with decimal points");
    }
    return number;
}

int32_t nhtsa_sheet_key(nhtsa_sheet *read, size_t column)
{
    double number = nhtsa_sheet_number(read, column);
    if (is_key(number)) {
        return (int32_t)number;
    }
    refuse_cell(read, column, "is not a whole number");
    return 0;
}
