/* What makes each table's rows. Each is false if memory ran out. */
#ifndef REPORT_TABLE_ROWS_H
#define REPORT_TABLE_ROWS_H

#include "report/table.h"

typedef struct table_walk {
    const table *which;
    const review_subject *subject;
    row_visitor *visit;
    void *context;
    table_row row; /* it starts with whose it is */
    char code_hex[4];
} table_walk;

bool rows_of_days(table_walk *walk);
bool rows_of_activities(table_walk *walk);
bool rows_of_entries(table_walk *walk);
bool rows_of_infringements(table_walk *walk);
bool rows_of_audit(table_walk *walk);
bool rows_of_explanations(table_walk *walk);
bool rows_of_timesheet(table_walk *walk);
bool rows_of_months(table_walk *walk);
bool rows_of_countries(table_walk *walk);

#endif
