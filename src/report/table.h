/* A timeline as rows and columns, whatever they are then written as. */
#ifndef REPORT_TABLE_H
#define REPORT_TABLE_H

#include "hours/timesheet.h"
#include "review/review.h"

/* Every table's rows are of this one type; a column picks a field. */
typedef struct table_row {
    timeline_entry entry;
    tacho_time date;
    const char *type;
    const char *title; /* of the type, or of a country */
    const char *grade;
    const char *code_hex;
    const char *article;
    const char *innocent;
    const char *advice;
    const char *doubt;
    const char *entered;
    const char *duty_status;
    const char *of;
    const char *name;
    const char *subject;
    int32_t minutes[TACHO_UNKNOWN + 1];
    int32_t duration;
    int32_t limit;
    int32_t count;
    int32_t distance;
    int32_t crew, manual, card_inserted, out_of_scope, ferry, presumed, disproved, withheld;
    timesheet_row time;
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
    MOST_COLUMNS = 22
};

typedef enum table_source {
    FROM_TIMELINE,
    FROM_FINDINGS,
    FROM_BOTH
} table_source;

typedef enum table_subjects {
    OF_ALL,
    OF_EACH_KIND_APART, /* in a workbook, vehicles beside drivers get a sheet of their own */
    OF_DRIVERS_IF_ANY,
    OF_DRIVERS
} table_subjects;

struct table_walk;

typedef struct table {
    const char *name;
    bool (*rows)(struct table_walk *walk);
    unsigned entry_kinds;
    table_column columns[MOST_COLUMNS]; /* ending with a nameless one */
    table_source source;
    table_subjects whose;
    bool names_subject; /* even if there is only one */
} table;

#define TABLE_NAMES                                                                                \
    "days|activities|vehicles|insertions|events|overspeed|places|positions|borders|loads|"         \
    "conditions|calibrations|speed|infringements|audit|entries|timesheet|months|countries"

extern const table tables[];
extern const size_t table_count;

const table *table_named(const char *name);
bool table_has_positions(const table *which);

/* Whether US logs give it rows. */
bool table_takes_logs(const table *which);

/* The table's columns, and with several subjects whose each row is. Returns how many. */
size_t table_columns(const table *which, bool of_several, bool with_logs,
                     table_column columns[MOST_COLUMNS]);

typedef void row_visitor(const table_row *row, void *context);
/* False if memory ran out. */
bool table_visit(const table *which, const review_subject *subject, row_visitor *visit,
                 void *context);
/* The entries of those kinds that touch the range, in order of time. */
void entries_visit(unsigned kinds, const tacho_timeline *timeline, const view_range *range,
                   row_visitor *visit, void *context);

#endif
