/* An incident's report, table or record, for the browser. */
#include "web/page_incident.h"

#include "archive/incidents.h"
#include "base/text.h"
#include "report/incident_report.h"
#include "text/translate.h"
#include "text/typed_instant.h"

#define MOST_SECONDS 3600

static const char *vehicle_address(web_exchange *web, const char *subject)
{
    return arena_printf(&web->arena, "/vehicles/%s", web_encoded(web, subject));
}

const char *incident_address(web_exchange *web, const char *subject)
{
    return arena_printf(&web->arena, "%s/incident?at=", vehicle_address(web, subject));
}

static tacho_status read_seconds(web_exchange *web, const char *name, int64_t *seconds)
{
    const char *text = web_parameter(web, name);
    return text == NULL || parse_integer(text, 0, MOST_SECONDS, seconds)
               ? TACHO_OK
               : web_refuse(web, HTTP_BAD_REQUEST, tr("'%s' must be from 0 to %d seconds"), name,
                            MOST_SECONDS);
}

static tacho_status read_options(web_exchange *web, tacho_incident_options *options)
{
    const char *at = web_parameter(web, "at");
    int64_t before = USUAL_SECONDS_BEFORE;
    int64_t after = USUAL_SECONDS_AFTER;
    *options = (tacho_incident_options){.zone = web->zone};
    tacho_status status = at == NULL ? web_refuse(web, HTTP_BAD_REQUEST, tr("'at' is missing"))
                                     : instant_parse(at, options->zone, &options->at, &web->error);
    status = status == TACHO_OK ? read_seconds(web, "before", &before) : status;
    status = status == TACHO_OK ? read_seconds(web, "after", &after) : status;
    options->first = options->at - before;
    options->last = options->at + after;
    return status;
}

static tacho_status load(web_exchange *web, const tacho_incident_options *options,
                         tacho_incident *incident)
{
    file_list list = {0};
    tacho_status status =
        archive_select(web->archive, &(tacho_selection){.vehicle = web->item}, &list, &web->error);
    /* A selection also takes parts of plates, which could be several vehicles'. */
    bool is_known = list.files.count > 0;
    for (size_t i = 0; i < list.files.count; i++) {
        is_known &= text_equal(list.files.items[i].subject, web->item);
    }
    if (status == TACHO_ERROR_ARGUMENT || (status == TACHO_OK && !is_known)) {
        status = web_refuse(web, HTTP_NOT_FOUND, tr("the archive has no such vehicle"));
    }
    if (status == TACHO_OK) {
        status = archive_load_speeds(web->archive, list.files.items, list.files.count,
                                     (tacho_span){options->first, options->last + 1}, incident,
                                     &web->error);
    }
    file_list_free(&list);
    return status == TACHO_OK ? archive_load_crew(web->archive, options->at, incident, &web->error)
                              : status;
}

static tacho_status write_answer(web_exchange *web, const incident_scene *scene, unsigned format,
                                 const char *ending)
{
    const char *vehicle = vehicle_address(web, web->item);
    time_text day = format_day(zone_local(scene->zone, scene->at));
    scene_links links = {
        arena_printf(&web->arena, "%s?to=%s&speed=%s#speed", vehicle, day.text, day.text),
        arena_printf(&web->arena, "%s/incident?before=%d&after=%d&at=", vehicle,
                     (int)(scene->at - scene->shown.start),
                     (int)(scene->shown.end - 1 - scene->at))};
    web->has_own_style = format == TACHO_INCIDENT_HTML;
    if (!web->has_own_style) {
        byte_buffer name = {0};
        buffer_file_name_part(&name, scene->record.title);
        web->type = TYPE_BYTES;
        web->save_as = arena_printf(&web->arena, "%s.%s", buffer_string(&name), ending);
        buffer_free(&name);
    }
    return scene_write(scene, (tacho_incident_format)format, &links, &web->out, &web->error);
}

tacho_status send_incident(web_exchange *web)
{
    static const char *const formats[] = {"html", "csv", "json"};
    tacho_incident_options options;
    tacho_incident *incident = NULL;
    incident_scene *scene = NULL;
    unsigned format = 0;
    tacho_status status = read_options(web, &options);
    status = status == TACHO_OK ? web_choice(web, "format", formats, COUNT_OF(formats), &format)
                                : status;
    status = status == TACHO_OK ? tacho_incident_new(&incident, &web->error) : status;
    status = status == TACHO_OK ? load(web, &options, incident) : status;
    status = status == TACHO_OK ? scene_new(incident, &options, &scene, &web->error) : status;
    status = status == TACHO_OK ? write_answer(web, scene, format, formats[format]) : status;
    scene_free(scene);
    tacho_incident_free(incident);
    return status;
}
