/* Archived files as timelines. */
#include "archive/archive.h"
#include "archive/dating.h"

/* The 48-hour average spans 17 weeks, and a reduced rest may be made up for in the next three. */
#define RULES_LOOK_BACK (20 * WEEK)
#define RULES_LOOK_AHEAD (5 * WEEK)

tacho_selection selection_with_context(tacho_selection selection, bool for_rules)
{
    selection.from = MOST(selection.from - (for_rules ? RULES_LOOK_BACK : DAY), TACHO_NO_TIME);
    if (selection.to != TACHO_NO_TIME) {
        selection.to += for_rules ? RULES_LOOK_AHEAD : DAY;
    }
    return selection;
}

/* The file's hash vouches for what the index says of its signatures. Only one that does not count
 * is verified again, to learn which of its duplicate blocks do. */
tacho_status archive_open_usable(const tacho_archive *archive, const tacho_archived_file *archived,
                                 tacho_file **file, tacho_error *error)
{
    tacho_verification *verification = NULL;
    tacho_status status = archive_open_original(archive, archived, file, error);
    if (status == TACHO_OK && !archived->counts) {
        status = tacho_verify(archive->trust, *file, &verification, error);
    }
    if (status == TACHO_OK) {
        file_mark_failed(*file, archived->failed_block);
        card_end_days_at(*file, archived->last_day);
    }
    tacho_verification_free(verification);
    return status;
}

static tacho_status load(const tacho_archive *archive, const tacho_archived_file *archived,
                         timeline_set *set, tacho_error *error)
{
    tacho_file *file = NULL;
    tacho_status status = archive_open_usable(archive, archived, &file, error);
    if (status == TACHO_OK) {
        status =
            timeline_set_add(set, file, archived->path, archived->verdict, archived->reason, error);
    }
    tacho_file_free(file);
    return status;
}

tacho_status archive_load_files(const tacho_archive *archive, const tacho_archived_file *files,
                                size_t count, timeline_set *set, tacho_error *error)
{
    tacho_status status = TACHO_OK;
    set->proven_only = true;
    for (size_t i = 0; status == TACHO_OK && i < count; i++) {
        status = is_usable(&files[i]) ? load(archive, &files[i], set, error) : TACHO_OK;
    }
    return status == TACHO_OK ? timeline_set_settle(set, error) : status;
}

tacho_status archive_load_timelines(tacho_archive *archive, const tacho_selection *selection,
                                    timeline_set *set, tacho_file_visitor *doubt, void *context,
                                    tacho_error *error)
{
    file_list list = {0};
    tacho_status status = archive_select(archive, selection, &list, error);
    for (size_t i = 0; status == TACHO_OK && doubt != NULL && i < list.files.count; i++) {
        const tacho_archived_file *file = &list.files.items[i];
        if (file->verdict != TACHO_AUTHENTIC &&
            (file->kind == TACHO_VEHICLE_UNIT || card_signs(file->kind))) {
            doubt(file, context);
        }
    }
    if (status == TACHO_OK) {
        status = archive_load_files(archive, list.files.items, list.files.count, set, error);
    }
    file_list_free(&list);
    return status;
}
