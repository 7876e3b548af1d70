/* Choosing the originals that tell of an incident. */
#include "archive/incidents.h"

#include "incident/scene.h"

#define LOOK_BACK ((DAYS_LOOKED_BACK + 1) * DAY)

static tacho_status add(const tacho_archive *archive, const tacho_archived_file *archived,
                        tacho_incident *incident, tacho_error *error)
{
    tacho_file *file = NULL;
    tacho_verification *verification = NULL;
    tacho_status status = archive_open_original(archive, archived, &file, error);
    status = status == TACHO_OK ? tacho_verify(archive->trust, file, &verification, error) : status;
    if (status == TACHO_OK) {
        status = tacho_incident_add(incident, file, archived->path, verification, error);
    }
    tacho_verification_free(verification);
    tacho_file_free(file);
    return status;
}

/* Whether the unit had overwritten that time at the latest download so far. */
static bool has_moved_on(const tacho_incident *incident, tacho_time time)
{
    const speed_transfer *latest = incident->transfers.count == 0
                                       ? NULL
                                       : &incident->transfers.items[incident->transfers.count - 1];
    return latest != NULL && latest->standing == SPEED_PROVEN && latest->oldest >= time &&
           latest->oldest != END_OF_TIME;
}

tacho_status archive_load_speeds(const tacho_archive *archive, const tacho_archived_file *files,
                                 size_t count, tacho_span span, tacho_incident *incident,
                                 tacho_error *error)
{
    tacho_status status = TACHO_OK;
    for (size_t i = 0; status == TACHO_OK && i < count; i++) {
        /* The last of the earlier ones tells where the speed data end. */
        bool is_too_early = i + 1 < count && files[i + 1].downloaded < span.start - LOOK_BACK;
        bool has_its_days =
            files[i].first_day != TACHO_NO_TIME && files[i].first_day < span.end + DAY;
        if (!is_too_early && (has_its_days || !has_moved_on(incident, span.end))) {
            status = add(archive, &files[i], incident, error);
        }
    }
    return status;
}

static tacho_status load_card(tacho_archive *archive, const timeline_entry *insertion,
                              tacho_time at, tacho_incident *incident, tacho_error *error)
{
    tacho_text subject = card_subject(insertion->card_nation, insertion->card);
    tacho_selection selection = {
        .driver = subject.text, .from = day_of(at - LOOK_BACK), .to = day_of(at)};
    file_list list = {0};
    tacho_status status = archive_select(archive, &selection, &list, error);
    /* An archive need not have this driver. */
    status = status == TACHO_ERROR_ARGUMENT ? TACHO_OK : status;
    bool is_whole = false;
    for (size_t i = 0; status == TACHO_OK && !is_whole && i < list.files.count; i++) {
        const tacho_archived_file *file = &list.files.items[i];
        status = is_usable(file) ? add(archive, file, incident, error) : TACHO_OK;
        is_whole = file->counts && file->last_day > at + DAY;
    }
    file_list_free(&list);
    return status;
}

tacho_status archive_load_crew(tacho_archive *archive, tacho_time at, tacho_incident *incident,
                               tacho_error *error)
{
    tacho_status status = incident_settle(incident, error);
    const tacho_timeline *vehicle = incident_vehicle(incident);
    for (int32_t slot = 1; status == TACHO_OK && vehicle != NULL && slot <= 2; slot++) {
        const timeline_entry *insertion = insertion_at(vehicle, slot, at);
        status = insertion == NULL ? TACHO_OK : load_card(archive, insertion, at, incident, error);
    }
    return status;
}
