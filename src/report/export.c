#include "report/export.h"

static const table *chosen_table(const export_options *options)
{
    if (options->table != NULL || options->format == FORMAT_XLSX) {
        return options->table;
    }
    return table_named(options->format == FORMAT_CSV ? "days" : "positions");
}

unsigned export_left_out(const export_options *options)
{
    const table *which = chosen_table(options);
    return which == NULL ? 0 : ALL_BUT_ACTIVITIES & ~which->entry_kinds;
}

tacho_status export_check(const export_options *options, tacho_error *error)
{
    if (options->format >= FORMAT_GEOJSON && !table_has_positions(chosen_table(options))) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "the table '%s' has no positions to put on a map; use positions, "
                         "places, borders or loads",
                         options->table->name);
    }
    return TACHO_OK;
}

tacho_status export_tables(const table_view *view, const export_options *options, byte_buffer *out,
                           tacho_error *error)
{
    tacho_status status = export_check(options, error);
    if (status != TACHO_OK) {
        return status;
    }
    switch (options->format) {
    case FORMAT_CSV:
        export_csv(chosen_table(options), view, options, out);
        break;
    case FORMAT_GEOJSON:
        export_geojson(chosen_table(options), view, out);
        break;
    case FORMAT_GPX:
        export_gpx(chosen_table(options), view, out);
        break;
    case FORMAT_XLSX:
        status = export_workbook(options->table, view, out, error);
        break;
    }
    return status == TACHO_OK ? buffer_status(out, error) : status;
}
