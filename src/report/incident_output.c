/* An incident or a recorder's event in the format that is asked for. */
#include "incident/crash.h"
#include "incident/edr.h"
#include "report/incident_report.h"

static tacho_status refuse_format(tacho_error *error)
{
    return error_set(error, TACHO_ERROR_ARGUMENT, "there is no such format");
}

tacho_status scene_write(const incident_scene *scene, tacho_incident_format format,
                         const scene_links *links, byte_buffer *out, tacho_error *error)
{
    if (format == TACHO_INCIDENT_HTML) {
        write_incident_report(out, scene, links);
    } else if (format == TACHO_INCIDENT_CSV) {
        scene_write_csv(scene, out);
    } else {
        return recorder_write(&scene->record, format, out, error);
    }
    return buffer_status(out, error);
}

tacho_status recorder_write(const event_record *record, tacho_incident_format format,
                            byte_buffer *out, tacho_error *error)
{
    tacho_edr_event event;
    if (format == TACHO_INCIDENT_JSON || format == TACHO_INCIDENT_JSON_LINE) {
        record_write_json(record, format == TACHO_INCIDENT_JSON_LINE, out);
    } else if (format == TACHO_INCIDENT_CSV) {
        record_write_csv(record, out);
    } else if (format != TACHO_INCIDENT_HTML) {
        return refuse_format(error);
    } else if (crash_summarise(record, &event, error) == TACHO_OK) {
        write_recorder_report(out, record, &event);
    } else {
        out->failed = true;
    }
    return buffer_status(out, error);
}

static byte_buffer *emptied(byte_buffer *lent)
{
    buffer_free(lent);
    *lent = (byte_buffer){0};
    return lent;
}

tacho_status tacho_incident_write(tacho_incident *incident, const tacho_incident_options *options,
                                  tacho_incident_format format, const char **text,
                                  tacho_error *error)
{
    incident_scene *scene = NULL;
    byte_buffer *out = emptied(&incident->lent);
    tacho_status status = scene_new(incident, options, &scene, error);
    status = status == TACHO_OK ? scene_write(scene, format, NULL, out, error) : status;
    *text = status == TACHO_OK ? buffer_string(out) : "";
    scene_free(scene);
    return status;
}

tacho_status tacho_edr_write(tacho_edr *edr, size_t index, tacho_incident_format format,
                             const char **text, tacho_error *error)
{
    byte_buffer *out = emptied(&edr->lent);
    tacho_status status = index < edr->events.count
                              ? edr_choose(edr, index, error)
                              : error_set(error, TACHO_ERROR_ARGUMENT, "there is no such event");
    status = status == TACHO_OK ? recorder_write(&edr->record, format, out, error) : status;
    *text = status == TACHO_OK ? buffer_string(out) : "";
    return status;
}
