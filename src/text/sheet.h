/* A table as a spreadsheet saved it: any encoding and separator, titles above the header, and dates
 * in any spelling. Errors name the line. */
#ifndef TEXT_SHEET_H
#define TEXT_SHEET_H

#include "text/csv_rows.h"
#include "text/spreadsheet_time.h"

typedef struct csv_options {
    const char *name;       /* for messages */
    const tacho_zone *zone; /* of times without an offset */
    date_order order;
} csv_options;

enum {
    MOST_SHEET_COLUMNS = 16
};

typedef struct sheet_layout {
    const char *const *names; /* the needed columns first */
    size_t count;
    size_t needed;
    unsigned time_columns; /* a bit for each */
} sheet_layout;

typedef struct sheet {
    csv_options options;
    const sheet_layout *layout;
    csv_rows table;
    size_t place; /* of the header, and then of the current row */
    size_t columns[MOST_SHEET_COLUMNS];
} sheet;

/* sheet_close follows in any case. */
tacho_status sheet_open(sheet *read, tacho_bytes bytes, const sheet_layout *layout,
                        const csv_options *options, tacho_error *error);
void sheet_close(sheet *read);

/* Moves to the next row of data. False after the last. */
bool sheet_next(sheet *read);
size_t sheet_line(const sheet *read);
/* "" where the sheet lacks that column. */
const char *sheet_cell(const sheet *read, size_t column);
/* In UTC. */
tacho_status sheet_time(const sheet *read, size_t column, tacho_time *time, tacho_error *error);

/* The same for a text from elsewhere, which `what` names. */
tacho_status typed_time_read(const csv_options *options, const char *what, const char *text,
                             tacho_time *time, tacho_error *error);

bool is_one_of(const char *text, const char *const *words);
/* In any letter case. */
#define IS_ONE_OF(text, ...) is_one_of(text, (const char *const[]){__VA_ARGS__, NULL})

#endif
