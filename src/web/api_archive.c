/* The archive as JSON. The objects are those of the commands' --json. */
#include "archive/entries.h"
#include "base/json.h"
#include "base/text.h"
#include "text/translate.h"
#include "trust/verification.h"
#include "web/lookup.h"
#include "web/page_logs.h"
#include "web/routes.h"

static tacho_status close_list(web_exchange *web, tacho_status status)
{
    buffer_text(&web->out, "]\n");
    return status;
}

static void write_duty(const tacho_duty *duty, void *context)
{
    web_exchange *web = context;
    json_open_object(&web->out, NULL);
    duty_write_json_members(duty, web->today, &web->out);
    json_close_object(&web->out);
}

tacho_status api_due(web_exchange *web)
{
    json_open_array(&web->out, NULL);
    return close_list(web,
                      tacho_archive_due(web->archive, web->today, write_duty, web, &web->error));
}

static void write_gap(const tacho_gap *gap, void *json)
{
    json_open_object(json, NULL);
    gap_write_json_members(gap, json);
    json_close_object(json);
}

tacho_status api_gaps(web_exchange *web)
{
    tacho_selection selection;
    tacho_status status = web_selection_with_logs(web, &selection);
    json_open_array(&web->out, NULL);
    return close_list(
        web, status == TACHO_OK
                 ? tacho_archive_gaps(web->archive, &selection, write_gap, &web->out, &web->error)
                 : status);
}

static tacho_status write_subjects(web_exchange *web, bool of_vehicles)
{
    byte_buffer *json = &web->out;
    subject_list list = {0};
    tacho_status status = lookup_subjects(web, of_vehicles, &list);
    json_open_array(json, NULL);
    for (size_t i = 0; i < list.subjects.count; i++) {
        const archive_subject *who = &list.subjects.items[i];
        json_open_object(json, NULL);
        json_put_string(json, "subject", who->subject);
        json_put_string(json, "name", who->name);
        json_put_text(json, of_vehicles ? "vin" : "cardNumber", who->identifier);
        json_put_number(json, "files", (int64_t)who->files);
        json_put_number(json, "notAuthentic", (int64_t)who->doubtful_files);
        json_put_day(json, "lastDownloadDay", who->downloaded);
        json_put_day(json, of_vehicles ? "nextCalibrationDay" : "cardExpiryDay", who->expires);
        json_put_day(json, "gone", who->gone);
        json_close_object(json);
    }
    subject_list_free(&list);
    return close_list(web, status);
}

tacho_status api_drivers(web_exchange *web)
{
    return write_subjects(web, false);
}

tacho_status api_vehicles(web_exchange *web)
{
    return write_subjects(web, true);
}

static void write_file(const tacho_archived_file *file, void *json)
{
    json_open_object(json, NULL);
    archived_file_write_json_members(file, json);
    json_close_object(json);
}

tacho_status api_files(web_exchange *web)
{
    tacho_selection selection;
    tacho_status status = web_selection_with_logs(web, &selection);
    json_open_array(&web->out, NULL);
    if (status == TACHO_OK) {
        status = tacho_archive_list(web->archive, &selection, write_file, &web->out, &web->error);
    }
    return close_list(web, status);
}

tacho_status api_file(web_exchange *web)
{
    if (web_item_is_log(web)) {
        return api_log_file(web);
    }
    examined_file found = {0};
    tacho_status status = lookup_verified(web, &found);
    if (status == TACHO_OK) {
        json_open_object(&web->out, NULL);
        archived_file_write_json_members(&found.archived, &web->out);
        json_open_object(&web->out, "verification");
        verification_write_json_members(found.verification, found.file, &web->out);
        json_close_object(&web->out);
        json_close_line(&web->out);
    }
    examined_file_free(&found);
    return status;
}

static void write_loss(const tacho_archived_file *file, tacho_fault_kind kind, void *json)
{
    json_open_object(json, NULL);
    json_put_string(json, "problem", kind == TACHO_FILE_MISSING ? "missing" : "changed");
    archived_file_write_json_members(file, json);
    json_close_object(json);
}

tacho_status api_lost(web_exchange *web)
{
    json_open_array(&web->out, NULL);
    return close_list(web, archive_losses(web->archive, write_loss, &web->out, &web->error));
}

tacho_status api_quarantine(web_exchange *web)
{
    json_open_array(&web->out, NULL);
    return close_list(
        web, tacho_archive_list(web->archive, &QUARANTINE, write_file, &web->out, &web->error));
}

static bool write_intake(const tacho_intake_report *report, void *json)
{
    json_open_object(json, NULL);
    intake_write_json_members(report, json);
    json_close_object(json);
    return true;
}

/* The name is kept as the source, and may date a card. The archive names a file by what is in it.
 */
tacho_status api_add(web_exchange *web)
{
    const char *given = web_parameter(web, "name");
    char name[256];
    text_copy_printable(name, sizeof name, given == NULL ? "upload" : given);
    json_open_array(&web->out, NULL);
    return close_list(web, archive_add_bytes(web->archive, name, buffer_bytes(&web->body),
                                             write_intake, &web->out, &web->error));
}

static tacho_status mark(web_exchange *web, tacho_time day)
{
    tacho_selection selection = {.driver = web_parameter(web, "driver"),
                                 .vehicle = web_parameter(web, "vehicle")};
    if ((selection.driver == NULL) == (selection.vehicle == NULL)) {
        return web_refuse(web, HTTP_BAD_REQUEST, "%s", tr("name either a driver or a vehicle"));
    }
    marked_subject who = {.name = {""}};
    tacho_status status = archive_mark_gone(web->archive, &selection, day, &who, &web->error);
    if (status == TACHO_OK) {
        web->deed =
            arena_printf(&web->arena, "marked %s as %s%s", who.name.text,
                         day == TACHO_NO_TIME ? "ours again" : "gone since ", format_day(day).text);
    }
    json_open_object(&web->out, NULL);
    json_put_string(&web->out, "name", who.name.text);
    json_put_day(&web->out, "gone", day);
    json_close_line(&web->out);
    return status;
}

tacho_status api_mark_gone(web_exchange *web)
{
    tacho_time day = web->today;
    tacho_status status = web_day(web, "day", &day);
    return status == TACHO_OK ? mark(web, day) : status;
}

tacho_status api_mark_back(web_exchange *web)
{
    return mark(web, TACHO_NO_TIME);
}
