#include "web/routes.h"

#include "base/clock.h"
#include "base/json.h"
#include "base/text.h"
#include "web/layout.h"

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

typedef struct route {
    const char *method;
    const char *pattern; /* a '*' stands for one part of the path */
    web_handler *handle;
    bool needs_archive;
} route;

static const route routes[] = {
    {"GET", "/", page_today, true},
    {"GET", "/today/*", page_topic, true},
    {"GET", "/drivers", page_drivers, true},
    {"GET", "/drivers/*", page_driver, true},
    {"GET", "/vehicles", page_vehicles, true},
    {"GET", "/vehicles/*", page_vehicle, true},
    {"GET", "/files", page_files, true},
    {"GET", "/files/*", page_file, true},
    {"GET", "/files/*/original", send_original, true},
    {"GET", "/add", page_add, false},
    {"GET", "/inspection", page_inspection, true},
    {"GET", "/inspection/contents", page_zip_contents, true},
    {"GET", "/inspection.zip", send_inspection_zip, true},
    {"GET", "/export", send_export, true},
    {"GET", "/report", send_report, true},
    {"GET", "/office.css", send_style, false},
    {"GET", "/office.js", send_script, false},
    {"GET", "/icon.svg", send_icon, false},
    {"GET", "/api/due", api_due, true},
    {"GET", "/api/gaps", api_gaps, true},
    {"GET", "/api/infringements", api_infringements, true},
    {"GET", "/api/audit", api_audit, true},
    {"GET", "/api/drivers", api_drivers, true},
    {"GET", "/api/vehicles", api_vehicles, true},
    {"GET", "/api/files", api_files, true},
    {"GET", "/api/files/*", api_file, true},
    {"GET", "/api/lost", api_lost, true},
    {"GET", "/api/quarantine", api_quarantine, true},
    {"POST", "/api/files", api_add, true},
    {"POST", "/api/gone", api_mark_gone, true},
    {"POST", "/api/back", api_mark_back, true},
    {"GET", "/api/devices", api_devices, false},
    {"GET", "/api/download", api_download, false},
    {"POST", "/api/download/card", api_download_card, false},
    {"POST", "/api/download/unit", api_download_unit, false},
    {"POST", "/api/download/cancel", api_download_cancel, false},
};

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
    for (size_t i = 0; i < COUNT_OF(routes); i++) {
        if (path_fits(web, routes[i].pattern)) {
            if (text_equal(method, routes[i].method)) {
                return follow(web, &routes[i]);
            }
            allowed = routes[i].method;
        }
    }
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
    web->today =
        day_of(web->options->today != TACHO_NO_TIME ? web->options->today
                                                    : zone_local(web->options->zone, clock_utc()));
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
    web->has_own_style = false;
    if (is_api(web)) {
        write_json_error(web);
        return;
    }
    web->type = TYPE_HTML;
    page_begin(web, SECTION_NONE, "That did not work");
    html(&web->out, "<h1>That did not work</h1><p class=\"notice bad sentence\">%s.</p>\n",
         web->error.message);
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
