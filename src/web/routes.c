#include "web/routes.h"

#include "base/json.h"
#include "base/text.h"
#include "text/translate.h"
#include "web/layout.h"
#include "web/locale.h"
#include "web/route.h"

extern const char asset_office_css[];
extern const char asset_office_js[];

static tacho_status send_style(web_exchange *web)
{
    web->type = "text/css; charset=utf-8";
    buffer_text(&web->out, asset_report_css);
    buffer_text(&web->out, asset_office_css);
    return TACHO_OK;
}

static tacho_status send_script(web_exchange *web)
{
    web->type = "text/javascript; charset=utf-8";
    buffer_text(&web->out, asset_office_js);
    return TACHO_OK;
}

static tacho_status send_icon(web_exchange *web)
{
    web->type = "image/svg+xml";
    buffer_text(&web->out, "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'>"
                           "<circle cx='8' cy='8' r='8' fill='#1c5d99'/>"
                           "<path d='M8 9l4-5' stroke='#fff' stroke-width='2'/></svg>");
    return TACHO_OK;
}

static const route routes[] = {
    {"GET", "/", page_today, true, RIGHT_READ},
    {"GET", "/today/*", page_topic, true, RIGHT_READ},
    {"GET", "/drivers", page_drivers, true, RIGHT_READ},
    {"GET", "/drivers/*", page_driver, true, RIGHT_READ},
    {"GET", "/vehicles", page_vehicles, true, RIGHT_READ},
    {"GET", "/vehicles/*", page_vehicle, true, RIGHT_READ},
    {"GET", "/files", page_files, true, RIGHT_READ},
    {"GET", "/files/*", page_file, true, RIGHT_READ},
    {"GET", "/files/*/original", send_original, true, RIGHT_READ},
    {"GET", "/add", page_add, false, RIGHT_UPLOAD},
    {"GET", "/inspection", page_inspection, true, RIGHT_READ},
    {"GET", "/inspection/contents", page_zip_contents, true, RIGHT_READ},
    {"GET", "/inspection.zip", send_inspection_zip, true, RIGHT_READ},
    {"GET", "/export", send_export, true, RIGHT_READ},
    {"GET", "/report", send_report, true, RIGHT_READ},
    {"GET", "/office.css", send_style, false, RIGHT_NONE},
    {"GET", "/office.js", send_script, false, RIGHT_NONE},
    {"GET", "/icon.svg", send_icon, false, RIGHT_NONE},
    {"GET", "/api/due", api_due, true, RIGHT_READ},
    {"GET", "/api/gaps", api_gaps, true, RIGHT_READ},
    {"GET", "/api/infringements", api_infringements, true, RIGHT_READ},
    {"GET", "/api/audit", api_audit, true, RIGHT_READ},
    {"GET", "/api/drivers", api_drivers, true, RIGHT_READ},
    {"GET", "/api/vehicles", api_vehicles, true, RIGHT_READ},
    {"GET", "/api/files", api_files, true, RIGHT_READ},
    {"GET", "/api/files/*", api_file, true, RIGHT_READ},
    {"GET", "/api/lost", api_lost, true, RIGHT_READ},
    {"GET", "/api/quarantine", api_quarantine, true, RIGHT_READ},
    {"POST", "/api/files", api_add, true, RIGHT_UPLOAD},
    {"POST", "/api/gone", api_mark_gone, true, RIGHT_CHANGE},
    {"POST", "/api/back", api_mark_back, true, RIGHT_CHANGE},
    {"GET", "/api/devices", api_devices, false, RIGHT_CHANGE},
    {"GET", "/api/download", api_download, false, RIGHT_CHANGE},
    {"POST", "/api/download/card", api_download_card, false, RIGHT_CHANGE},
    {"POST", "/api/download/unit", api_download_unit, false, RIGHT_CHANGE},
    {"POST", "/api/download/cancel", api_download_cancel, false, RIGHT_CHANGE},
    {.method = NULL},
};

static const route *const route_tables[] = {routes, work_routes};

static bool path_fits(web_exchange *web, const char *pattern)
{
    size_t before = strcspn(pattern, "*");
    if (pattern[before] == '\0' || strncmp(web->path, pattern, before) != 0) {
        return text_equal(web->path, pattern);
    }
    const char *item = web->path + before;
    size_t length = strcspn(item, "/");
    web->item = arena_printf(&web->arena, "%.*s", (int)length, item);
    return length > 0 && text_equal(item + length, pattern + before + 1);
}

static tacho_status follow(web_exchange *web, const route *chosen)
{
    const office_options *options = web->options;
    tacho_status status =
        chosen->needs_archive
            ? archive_open_trusting(options->folder, 0, options->trust, &web->archive, &web->error)
            : TACHO_OK;
    web_choose_locale(web);
    /* curl sends any file under the type of a form. */
    status = status == TACHO_OK && chosen->right != RIGHT_UPLOAD ? web_read_form(web) : status;
    status = status == TACHO_OK ? chosen->handle(web) : status;
    tacho_archive_close(web->archive);
    web->archive = NULL;
    web->out.failed |= web->arena.failed;
    return status == TACHO_OK ? buffer_status(&web->out, &web->error) : status;
}

static tacho_status dispatch(web_exchange *web)
{
    const char *method = text_equal(web->method, "HEAD") ? "GET" : web->method;
    const char *allowed = NULL;
    for (size_t i = 0; i < COUNT_OF(route_tables); i++) {
        for (const route *each = route_tables[i]; each->method != NULL; each++) {
            if (path_fits(web, each->pattern)) {
                if (text_equal(method, each->method)) {
                    return follow(web, each);
                }
                allowed = each->method;
            }
        }
    }
    web_choose_locale(web);
    return allowed == NULL ? web_refuse(web, HTTP_NOT_FOUND, "there is no such page")
                           : web_refuse(web, HTTP_WRONG_METHOD, "this address takes %s", allowed);
}

static bool is_api(const web_exchange *web)
{
    return text_begins_with(web->path, "/api/");
}

static void write_json_error(web_exchange *web)
{
    web->type = TYPE_JSON;
    json_open_object(&web->out, NULL);
    json_put_string(&web->out, "error", web->error.message);
    json_close_line(&web->out);
}

void routes_answer(web_exchange *web)
{
    web->type = is_api(web) ? TYPE_JSON : TYPE_HTML;
    tacho_status status = dispatch(web);
    if (status == TACHO_OK) {
        return;
    }
    if (web->status < HTTP_BAD_REQUEST) {
        web->status = status == TACHO_ERROR_ARGUMENT ? HTTP_BAD_REQUEST
                      : status == TACHO_ERROR_INPUT  ? HTTP_UNPROCESSABLE
                                                     : HTTP_FAILED;
    }
    buffer_free(&web->out);
    web->out = (byte_buffer){0};
    web->save_as = NULL;
    web->location = NULL;
    web->has_own_style = false;
    if (is_api(web)) {
        write_json_error(web);
        return;
    }
    web->type = TYPE_HTML;
    page_begin(web, SECTION_NONE, tr("That did not work"));
    html(&web->out, "<h1>%s</h1><p class=\"notice bad sentence\">%s.</p>\n",
         tr("That did not work"), web->error.message);
    page_end(web);
}

void routes_turn_away(web_exchange *web)
{
    if (is_api(web)) {
        write_json_error(web);
    } else {
        web->type = "text/plain; charset=utf-8";
        buffer_printf(&web->out, "tacho: %s\n", web->error.message);
    }
}
