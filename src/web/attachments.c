/* What the browser saves or prints: originals, the inspector's zip, exports and reports. */
#include "archive/extract.h"
#include "base/text.h"
#include "office/letters.h"
#include "report/export.h"
#include "report/report.h"
#include "review/log_drivers.h"
#include "text/translate.h"
#include "web/journal.h"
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

static tacho_status log_taking(web_exchange *web, const char *what)
{
    web->deed = arena_printf(&web->arena, "took %s%s%s", what, web->query[0] == '\0' ? "" : ": ",
                             web->query);
    return journal_begin(web);
}

tacho_status send_original(web_exchange *web)
{
    examined_file found = {0};
    tacho_status status = lookup_original(web, &found);
    if (status == TACHO_OK) {
        web->type = TYPE_BYTES;
        web->save_as = path_name(found.archived.path);
        web->out = found.bytes;
        found.bytes = (byte_buffer){0};
        status =
            log_taking(web, arena_printf(&web->arena, "the original %s", found.archived.sha256));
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
    tacho_status status = web_selection_with_logs(web, &selection);
    status =
        status == TACHO_OK ? web_choice(web, "names", namings, COUNT_OF(namings), &naming) : status;
    extraction work = {
        .archive = web->archive, .selection = &selection, .naming = (tacho_naming)naming};
    output_stream *stream = web_stream(web);
    /* The name tells of a loss, and goes out before the first file. */
    extraction trial = work;
    status = status == TACHO_OK ? extract_nothing(&trial, &web->error) : status;
    size_t lost = trial.contents.lost;
    extraction_free(&trial);
    save_as(web, &selection, lost > 0 ? "originals-lost.zip" : "zip");
    status = status == TACHO_OK ? log_taking(web, "a zip of originals") : status;
    status = status == TACHO_OK ? extract_to_stream(&work, stream, &web->error) : status;
    if (status == TACHO_OK && lost == 0) {
        status = extraction_status(&work, web->save_as, &web->error);
    }
    extraction_free(&work);
    return status;
}

static tacho_status open_review(web_exchange *web, const tacho_selection *selection,
                                review **opened)
{
    tacho_status status = lookup_review(web, selection, opened);
    return status == TACHO_OK && review_count(*opened) + review_count_log_drivers(*opened) == 0
               ? error_set(&web->error, TACHO_ERROR_INPUT, "%s",
                           tr("no usable file has data of that period"))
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
        return web_refuse(web, HTTP_BAD_REQUEST, tr("'table' must be one of %s"), TABLE_NAMES);
    }
    return status == TACHO_OK ? export_check(options, &web->error) : status;
}

tacho_status send_export(web_exchange *web)
{
    tacho_selection selection;
    export_options options;
    const char *ending = NULL;
    tacho_status status = web_selection_with_logs(web, &selection);
    status = status == TACHO_OK ? read_export_options(web, &options, &ending) : status;
    if (status != TACHO_OK) {
        return status;
    }
    review *opened = NULL;
    output_stream *stream = web_stream(web);
    save_as(web, &selection, ending);
    status = open_review(web, &selection, &opened);
    status = status == TACHO_OK ? log_taking(web, "an export") : status;
    status = status == TACHO_OK ? export_review(opened, &options, stream, &web->error) : status;
    review_close(opened);
    return status;
}

tacho_status send_report(web_exchange *web)
{
    tacho_selection selection;
    review *opened = NULL;
    output_stream *stream = web_stream(web);
    web->has_own_style = true;
    report_kind kind = web_parameter(web, "timesheet") != NULL ? REPORT_TIMESHEET : REPORT_FULL;
    tacho_status status = web_selection(web, &selection);
    status = status == TACHO_OK ? open_review(web, &selection, &opened) : status;
    status = status == TACHO_OK ? log_taking(web, "a report") : status;
    if (status == TACHO_OK) {
        status = letters_write_report(web->archive, opened, kind, !web->user.is_program, stream,
                                      &web->error);
    }
    review_close(opened);
    return status;
}
