/* A timeline as rows and columns, whatever they are then written as. */
#ifndef REPORT_TABLE_H
#define REPORT_TABLE_H

#include "timeline/timeline.h"

/* Every table's rows are of this one type; a column picks a field. */
typedef struct table_row {
    timeline_entry entry;
    const char *type;
    const char *subject;
    int32_t minutes[TACHO_UNKNOWN + 1];
    int32_t duration;
    int32_t distance;
    int32_t crew, manual, card_inserted, out_of_scope, ferry, presumed;
} table_row;

typedef enum cell_type {
    CELL_TEXT,
    CELL_NUMBER,
    CELL_MINUTES,
    CELL_FLAG,
    CELL_TIME,
    CELL_DAY,
    CELL_DEGREES
} cell_type;

typedef struct table_column {
    const char *name;
    cell_type type;
    size_t offset;
} table_column;

typedef struct table_cell {
    bool is_empty;
    const char *text;
    int64_t number; /* a time, too */
    double degrees;
} table_cell;

table_cell table_cell_of(const table_row *row, const table_column *column);

enum {
    MOST_COLUMNS = 16
};

typedef struct table {
    const char *name;
    unsigned entry_kinds;
    table_column columns[MOST_COLUMNS]; /* ending with a nameless one */
} table;

#define TABLE_NAMES                                                                                \
    "days|activities|vehicles|insertions|events|overspeed|places|positions|borders|loads|"         \
    "conditions|calibrations|speed"

extern const table tables[];
extern const size_t table_count;

const table *table_named(const char *name);
bool table_has_positions(const table *which);

/* What is to be exported. */
typedef struct table_view {
    const timeline_set *set;
    view_range range;
} table_view;

/* The table's columns, and "subject" where the view has more than one. Returns how many. */
size_t table_columns(const table *which, const table_view *view,
                     table_column columns[MOST_COLUMNS]);

typedef void row_visitor(const table_row *row, void *context);

/* False if memory ran out. */
bool table_visit(const table *which, const table_view *view, row_visitor *visit, void *context);
bool table_visit_one(const table *which, const tacho_timeline *timeline, const view_range *range,
                     row_visitor *visit, void *context);

#endif
