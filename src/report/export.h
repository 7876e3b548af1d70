/* Tables as files. Text from a download stays text in each: no formula, no markup. */
#ifndef REPORT_EXPORT_H
#define REPORT_EXPORT_H

#include "report/table.h"

#define FORMAT_NAMES "csv|xlsx|geojson|gpx"

typedef enum export_format {
    FORMAT_CSV,
    FORMAT_XLSX,
    FORMAT_GEOJSON,
    FORMAT_GPX
} export_format;

typedef struct export_options {
    export_format format;
    const table *table; /* NULL: every table for XLSX, positions for a map, days for CSV */
    char separator;     /* 0: a comma */
    bool for_excel;     /* a byte-order mark, CRLF, and times and decimals that it recognises */
} export_options;

/* The entry kinds that such an export has no use for. */
unsigned export_left_out(const export_options *options);
tacho_status export_check(const export_options *options, tacho_error *error);
tacho_status export_tables(const table_view *view, const export_options *options, byte_buffer *out,
                           tacho_error *error);

/* The formats. `which` may be NULL only for the workbook. */
void export_csv(const table *which, const table_view *view, const export_options *options,
                byte_buffer *out);
void export_geojson(const table *which, const table_view *view, byte_buffer *out);
void export_gpx(const table *which, const table_view *view, byte_buffer *out);
tacho_status export_workbook(const table *which, const table_view *view, byte_buffer *out,
                             tacho_error *error);

#endif
