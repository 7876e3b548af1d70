/* Archived files as timelines. */
#include "archive/archive.h"
#include "base/text.h"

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

/* The file's hash vouches for the verdict in the index. Only a doubtful one is verified again, to
 * learn which of its blocks count. */
static tacho_status load(tacho_archive *archive, const tacho_archived_file *archived,
                         timeline_set *set, tacho_error *error)
{
    byte_buffer bytes = {0};
    tacho_file *file = NULL;
    tacho_verification *verification = NULL;
    tacho_status status = archive_read_original(archive, archived, &bytes, error);
    status = status == TACHO_OK ? file_adopt(&bytes, archived->path, 0, &file, error) : status;
    if (status == TACHO_OK && archived->verdict != TACHO_AUTHENTIC) {
        status = tacho_verify(archive->trust, file, &verification, error);
    }
    status = status == TACHO_OK ? timeline_set_add(set, file, archived->path, archived->verdict,
                                                   archived->reason, error)
                                : status;
    tacho_verification_free(verification);
    tacho_file_free(file);
    buffer_free(&bytes);
    return status;
}

tacho_status archive_load_timelines(tacho_archive *archive, const tacho_selection *selection,
                                    timeline_set *set, tacho_file_visitor *doubt, void *context,
                                    tacho_error *error)
{
    file_list list = {0};
    tacho_status status = archive_select(archive, selection, &list, error);
    for (size_t i = 0; status == TACHO_OK && i < list.files.count; i++) {
        const tacho_archived_file *file = &list.files.items[i];
        if (file->kind != TACHO_VEHICLE_UNIT && !card_signs(file->kind)) {
            continue;
        }
        if (file->verdict != TACHO_AUTHENTIC && doubt != NULL) {
            doubt(file, context);
        }
        if (file->verdict > TACHO_INVALID) {
            status = load(archive, file, set, error);
        }
    }
    file_list_free(&list);
    return status == TACHO_OK ? timeline_set_settle(set, error) : status;
}
