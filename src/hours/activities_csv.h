/* A plan or hand-kept records, as a spreadsheet saved them (docs/hours.md). */
#ifndef HOURS_ACTIVITIES_CSV_H
#define HOURS_ACTIVITIES_CSV_H

#include "text/sheet.h"
#include "timeline/timeline.h"

/* Appends the rows, in order of time. Errors name the line. */
tacho_status activities_parse(tacho_bytes bytes, const csv_options *options, period_list *periods,
                              tacho_error *error);

#endif
