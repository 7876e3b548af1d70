/* What the browser saves or prints: originals, the inspector's zip, exports and reports. */
#include "archive/extract.h"
#include "base/text.h"
#include "report/export.h"
#include "report/report.h"
#include "web/lookup.h"
#include "web/routes.h"

/* "tacho-Muster-2026-10-01-2026-10-31.zip" */
static void save_as(web_exchange *web, const tacho_selection *selection, const char *ending)
{
    const char *parts[] = {selection->driver, selection->vehicle, web_parameter(web, "table"),
                           web_parameter(web, "from"), web_parameter(web, "to")};
    byte_buffer name = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i] != NULL) {
            buffer_byte(&name, '-');
            buffer_file_name_part(&name, parts[i]);
        }
    }
    web->type = TYPE_BYTES;
    web->save_as = arena_printf(&web->arena, "tacho%.150s.%s", buffer_string(&name), ending);
    buffer_free(&name);
}

tacho_status send_original(web_exchange *web)
{
    examined_file found = {0};
    tacho_status status = lookup_original(web, &found);
    if (status == TACHO_OK) {
        web->type = TYPE_BYTES;
        web->save_as = path_name(found.archived.path);
        buffer_append(&web->out, buffer_bytes(&found.bytes));
    }
    examined_file_free(&found);
    return status;
}

tacho_status send_inspection_zip(web_exchange *web)
{
    static const char *const namings[] = {[TACHO_NAMING_USUAL] = "usual",
                                          [TACHO_NAMING_FRANCE] = "france",
                                          [TACHO_NAMING_SPAIN] = "spain"};
    tacho_selection selection;
    unsigned naming = 0;
    tacho_status status = web_selection(web, &selection);
    status =
        status == TACHO_OK ? web_choice(web, "names", namings, COUNT_OF(namings), &naming) : status;
    extraction work = {
        .archive = web->archive, .selection = &selection, .naming = (tacho_naming)naming};
    status = status == TACHO_OK ? extract_to_memory(&work, &web->out, &web->error) : status;
    save_as(web, &selection, work.contents.lost > 0 ? "originals-lost.zip" : "zip");
    extraction_free(&work);
    return status;
}

static tacho_status open_review(web_exchange *web, const tacho_selection *selection,
                                review **opened)
{
    tacho_status status = lookup_review(web, selection, opened);
    return status == TACHO_OK && review_count(*opened) == 0
               ? error_set(&web->error, TACHO_ERROR_INPUT, "no usable file has data of that period")
               : status;
}

/* "excel" is the separator that the user's Excel expects. */
static tacho_status read_csv_options(web_exchange *web, export_options *options)
{
    static const char *const dialects[] = {"no", "comma", "semicolon"};
    unsigned dialect = 0;
    tacho_status status = web_choice(web, "excel", dialects, COUNT_OF(dialects), &dialect);
    options->for_excel = dialect > 0;
    options->separator = dialect == 2 ? ';' : ',';
    return status;
}

static tacho_status read_export_options(web_exchange *web, export_options *options,
                                        const char **ending)
{
    static const char *const formats[] = {"csv", "xlsx", "geojson", "gpx"};
    const char *name = web_parameter(web, "table");
    unsigned format = 0;
    tacho_status status = web_choice(web, "format", formats, COUNT_OF(formats), &format);
    *ending = formats[format];
    *options = (export_options){.format = (export_format)format,
                                .table = name == NULL ? NULL : table_named(name),
                                .without_speed = web_parameter(web, "no-speed") != NULL};
    status = status == TACHO_OK ? read_csv_options(web, options) : status;
    if (name != NULL && options->table == NULL) {
        return web_refuse(web, HTTP_BAD_REQUEST, "'table' must be one of %s", TABLE_NAMES);
    }
    return status == TACHO_OK ? export_check(options, &web->error) : status;
}

tacho_status send_export(web_exchange *web)
{
    tacho_selection selection;
    export_options options;
    const char *ending = NULL;
    tacho_status status = web_selection(web, &selection);
    status = status == TACHO_OK ? read_export_options(web, &options, &ending) : status;
    if (status != TACHO_OK) {
        return status;
    }
    review *opened = NULL;
    output_stream stream = {.write = NULL};
    status = open_review(web, &selection, &opened);
    status = status == TACHO_OK ? export_review(opened, &options, &stream, &web->error) : status;
    web->out = stream.pending;
    save_as(web, &selection, ending);
    review_close(opened);
    return status;
}

tacho_status send_report(web_exchange *web)
{
    tacho_selection selection;
    review *opened = NULL;
    output_stream stream = {.write = NULL};
    report_kind kind = web_parameter(web, "timesheet") != NULL ? REPORT_TIMESHEET : REPORT_FULL;
    tacho_status status = web_selection(web, &selection);
    status = status == TACHO_OK ? open_review(web, &selection, &opened) : status;
    status = status == TACHO_OK ? report_write(opened, kind, &stream, &web->error) : status;
    web->out = stream.pending;
    web->has_own_style = true;
    review_close(opened);
    return status;
}
