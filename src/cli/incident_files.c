/* Where incidents are read from, and written to. */
#include <stdlib.h>

#include "archive/incidents.h"
#include "base/text.h"
#include "cli/archive.h"
#include "cli/incident.h"
#include "text/translate.h"

exit_status choose_incident_format(const arguments *given, tacho_incident_format *format)
{
    static const char *const endings[] = {".html", ".csv", ".json", ".htm"};
    const char *output = option_text(given, "output");
    *format = option_given(given, "json") && !option_given(given, "format")
                  ? TACHO_INCIDENT_JSON_LINE
                  : (tacho_incident_format)option_choice(given, "format");
    if (output == NULL || option_given(given, "format") || strchr(path_name(output), '.') == NULL) {
        return EXIT_DONE;
    }
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        if (text_ends_with_any_case(output, endings[i])) {
            *format = (tacho_incident_format)(i % TACHO_INCIDENT_JSON_LINE);
            return EXIT_DONE;
        }
    }
    exit_status status = refuse_to_replace_download(output);
    return status != EXIT_DONE
               ? status
               : usage_error(given,
                             "%s must end in .html, .csv or .json; a browser prints the "
                             "report as PDF",
                             output);
}

exit_status deliver_text(const arguments *given, const char *text)
{
    tacho_error error;
    const char *path = option_text(given, "output");
    if (path == NULL || text_equal(path, "-")) {
        byte_buffer copy = {0};
        buffer_text(&copy, text);
        return print_buffer(&copy);
    }
    exit_status status = refuse_to_replace_download(path);
    return status == EXIT_DONE ? conclude(file_replace(path, bytes_of_text(text), &error), &error)
                               : status;
}

static exit_status refuse_several(const incident_request *request, const char *one,
                                  const char *other)
{
    return usage_error(request->given,
                       "an instant is of one vehicle, and there are %s and %s; choose with "
                       "--vehicle",
                       one, other);
}

typedef struct loose_files {
    incident_request *request;
    LIST_OF(tacho_incident *) vehicles;
} loose_files;

static bool is_chosen(const arguments *given, const tacho_summary *summary)
{
    const char *which = option_text(given, "vehicle");
    if (which == NULL) {
        return true;
    }
    byte_buffer wanted = {0};
    byte_buffer known = {0};
    buffer_search_key(&wanted, which);
    buffer_search_key(&known, summary->registration);
    buffer_byte(&known, '\n');
    buffer_search_key(&known, summary->vin);
    bool fits = strstr(buffer_string(&known), buffer_string(&wanted)) != NULL;
    buffer_free(&wanted);
    buffer_free(&known);
    return fits;
}

/* NULL if memory ran out. */
static tacho_incident *incident_for(loose_files *loose, tacho_file *file)
{
    for (size_t i = 0; i < loose->vehicles.count; i++) {
        if (incident_accepts(loose->vehicles.items[i], file)) {
            return loose->vehicles.items[i];
        }
    }
    tacho_incident *incident = NULL;
    if (tacho_incident_new(&incident, NULL) == TACHO_OK) {
        LIST_PUSH(&loose->vehicles, incident);
    }
    if (loose->vehicles.failed) {
        tacho_incident_free(incident);
        return NULL;
    }
    return incident;
}

static exit_status add_file(const arguments *given, const opened_file *opened, void *context)
{
    loose_files *loose = context;
    tacho_error error;
    if (opened->file->is_unit ? !is_chosen(given, tacho_file_summary(opened->file))
                              : loose->request->at == TACHO_NO_TIME) {
        return EXIT_DONE;
    }
    tacho_incident *incident = incident_for(loose, opened->file);
    return conclude(incident == NULL ? error_no_memory(&error)
                                     : tacho_incident_add(incident, opened->file, opened->path,
                                                          opened->verification, &error),
                    &error);
}

/* An unreadable file is a failure: a result without it would look complete. */
static exit_status from_files(incident_request *request, vehicle_handler *handle)
{
    loose_files loose = {.request = request};
    exit_status status = for_each_file(request->given, add_file, &loose);
    tacho_incident **vehicles = loose.vehicles.items;
    bool has_vehicle = loose.vehicles.count > 0 && incident_vehicle(vehicles[0]) != NULL;
    if (status == EXIT_DONE && !has_vehicle && option_given(request->given, "vehicle")) {
        status = usage_error(request->given, "no file is of a vehicle '%s'",
                             option_text(request->given, "vehicle"));
    } else if (status == EXIT_DONE && request->at != TACHO_NO_TIME && loose.vehicles.count > 1) {
        status = refuse_several(request, incident_vehicle(vehicles[0])->title,
                                incident_vehicle(vehicles[1])->title);
    }
    for (size_t i = 0; i < loose.vehicles.count; i++) {
        status = status == EXIT_DONE && has_vehicle ? handle(request, vehicles[i]) : status;
        tacho_incident_free(vehicles[i]);
    }
    free(vehicles);
    return status;
}

static exit_status from_archived(incident_request *request, tacho_archive *archive,
                                 const tacho_archived_file *files, size_t count,
                                 vehicle_handler *handle)
{
    tacho_error error;
    tacho_incident *incident = NULL;
    tacho_status status = tacho_incident_new(&incident, &error);
    if (status == TACHO_OK) {
        status = archive_load_speeds(archive, files, count, request->span, incident, &error);
    }
    if (status == TACHO_OK && request->at != TACHO_NO_TIME) {
        status = archive_load_crew(archive, request->at, incident, &error);
    }
    for (size_t i = 0; status == TACHO_OK && i < incident->files.count; i++) {
        const incident_file *file = &incident->files.items[i];
        if (file->verdict != TACHO_AUTHENTIC) {
            say(tr("%s is not authentic (%s): %s"), file->name,
                tr(tacho_verdict_name(file->verdict)), tr_again(file->reason).text);
        }
    }
    exit_status ended = status == TACHO_OK ? handle(request, incident) : fail(&error);
    tacho_incident_free(incident);
    return ended;
}

static void keep_units(const tacho_archived_file *file, void *list)
{
    if (file->kind == TACHO_VEHICLE_UNIT) {
        file_list_keep(file, list);
    }
}

static exit_status from_archive(incident_request *request, vehicle_handler *handle)
{
    tacho_error error;
    opened_archive opened;
    file_list list = {0};
    tacho_selection selection = {.vehicle = option_text(request->given, "vehicle")};
    exit_status status = open_archive(request->given, 0, &opened);
    if (status == EXIT_DONE) {
        tacho_status listed =
            tacho_archive_list(opened.archive, &selection, keep_units, &list, &error);
        status = conclude(list.files.failed || list.arena.failed ? error_no_memory(&error) : listed,
                          &error);
    }
    const tacho_archived_file *files = list.files.items;
    for (size_t first = 0, end = 0; status == EXIT_DONE && first < list.files.count; first = end) {
        end = file_list_end_of_subject(&list, first);
        status = request->at != TACHO_NO_TIME && end < list.files.count
                     ? refuse_several(request, files[first].name, files[end].name)
                     : from_archived(request, opened.archive, files + first, end - first, handle);
    }
    file_list_free(&list);
    close_archive(&opened);
    return status;
}

exit_status for_each_vehicle(incident_request *request, vehicle_handler *handle)
{
    bool has_archive = option_given(request->given, "archive");
    if (has_archive == (request->given->operand_count > 0)) {
        return usage_error(request->given, "give either files or --archive");
    }
    return has_archive ? from_archive(request, handle) : from_files(request, handle);
}
