/* A line cut into the fields of its layout. */
#ifndef CFEIS_RECORD_H
#define CFEIS_RECORD_H

#include "cfeis/lines.h"
#include "cfeis/table.h"

/* Columns as UTF-8. Returned by value. */
typedef struct cfeis_text {
    char text[4 * CFEIS_COLUMNS_HELD + 1];
} cfeis_text;

typedef struct cfeis_record {
    cfeis_line line;
    const cfeis_layout *layout; /* NULL if columns 1-2 name none */
    const cfeis_subsystem *subsystem;
    bool misplaced;
    char process; /* by which it is judged; '\0' if that is unknown */
    cfeis_span places[CFEIS_MOST_FIELDS];
    size_t starts[CFEIS_MOST_FIELDS]; /* in `values` */
    char values[4 * CFEIS_COLUMNS_HELD + CFEIS_MOST_FIELDS];
} cfeis_record;

/* As cfeis_layout_named, by columns 1-2. */
const cfeis_layout *cfeis_layout_of(const cfeis_line *line, const cfeis_subsystem **subsystem);

/* Cuts record->line, which stands in a transaction of that subsystem or in none. A record without a
 * process code of its own takes `inherited`. */
void cfeis_record_cut(cfeis_record *record, const cfeis_subsystem *within, char inherited);

/* Trimmed; "" if it is blank. The field is one of the record's layout. */
const char *cfeis_value(const cfeis_record *record, const cfeis_field *field);
cfeis_span cfeis_place(const cfeis_record *record, const cfeis_field *field);

/* The next text after that column which no field holds; {0, 0} if there is none. */
cfeis_span cfeis_stray_after(const cfeis_record *record, size_t column);
cfeis_text cfeis_text_at(const cfeis_line *line, cfeis_span span);
/* The first column there that is not printable ASCII, or 0. */
size_t cfeis_foreign_column(const cfeis_line *line, cfeis_span span);

#endif
