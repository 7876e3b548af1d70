/* Opening an archived file for a timeline. */
#include "archive/archive.h"
#include "archive/dating.h"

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
