/* Opening and creating an archive. */
#include <stdlib.h>

#include "archive/entries_file.h"
#include "archive/rebuild.h"
#include "base/directory.h"
#include "base/text.h"
#include "trust/store.h"

static tacho_status refuse_foreign_index(const tacho_archive *archive, tacho_error *error)
{
    return error_set(error, TACHO_ERROR_INPUT,
                     "%s is no archive, but has a file " INDEX_FILE "; choose another folder",
                     archive->folder.text);
}

/* Where no format file vouches for it, an index must be ours, or only just begun. */
static tacho_status check_unmarked_index(const tacho_archive *archive, tacho_error *error)
{
    path_text path = archive_path(archive, INDEX_FILE);
    if (file_examine(path.text).size == 0) {
        return TACHO_OK;
    }
    database index;
    tacho_status status = database_open(&index, path.text, false, error);
    if (status == TACHO_OK &&
        database_number(&index,
                        "SELECT count(*) = 0 OR sum(name = 'cards_seen') FROM sqlite_master",
                        WITHOUT_PARAMETERS, 0) == 0) {
        status = refuse_foreign_index(archive, error);
    }
    database_close(&index);
    return status;
}

/* The format file comes last, so an archive that has it is whole. */
static tacho_status create(tacho_archive *archive, tacho_error *error)
{
    path_text marker = archive_path(archive, FORMAT_FILE);
    int lock = -1;
    tacho_status status = directory_create(archive->folder.text, error);
    status = status == TACHO_OK ? archive_lock(archive, &lock, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    if (!file_examine(marker.text).exists) {
        status = check_unmarked_index(archive, error);
        if (status == TACHO_OK && !archive_has_originals(archive)) {
            status = archive_begin_index(archive, archive_path(archive, INDEX_FILE).text, error);
        }
        status = status == TACHO_OK ? entries_bring_up_to_date(archive, error) : status;
        status = status == TACHO_OK ? archive_write_format(archive, error) : status;
        database_close(&archive->index);
        directory_remove_tree(archive_path(archive, STAGING_FOLDER).text);
    }
    file_unlock(lock);
    return status;
}

/* An archive that has lost its format file, or whose creation was cut short, is made whole. */
static tacho_status create_if_allowed(tacho_archive *archive, unsigned flags, tacho_error *error)
{
    const char *folder = archive->folder.text;
    /* In this order: another process that is creating it makes the lock before the index. */
    bool has_index = file_examine(archive_path(archive, INDEX_FILE).text).exists;
    bool is_begun = file_examine(archive_path(archive, LOCK_FILE).text).exists ||
                    archive_has_originals(archive);
    if (has_index && !is_begun) {
        return refuse_foreign_index(archive, error);
    }
    bool is_empty = file_examine(folder).is_directory && directory_is_empty(folder);
    if ((flags & TACHO_ARCHIVE_CREATE) == 0 && !is_begun && !is_empty) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "there is no archive in %s; 'tacho archive add' begins one", folder);
    }
    return create(archive, error);
}

static tacho_status open_folder(tacho_archive *archive, unsigned flags, tacho_error *error)
{
    tacho_status status = file_examine(archive_path(archive, FORMAT_FILE).text).exists
                              ? TACHO_OK
                              : create_if_allowed(archive, flags, error);
    status = status == TACHO_OK ? archive_check_format(archive, error) : status;
    if (status != TACHO_OK || (status = archive_open_index(archive, error)) == TACHO_OK) {
        return status;
    }
    status =
        archive->trouble == TROUBLE_OUTDATED ? archive_bring_up_to_date(archive, error) : status;
    bool can_wait =
        (flags & TACHO_ARCHIVE_FOR_REINDEX) != 0 && archive->trouble != TROUBLE_BEYOND_REINDEX;
    return can_wait ? TACHO_OK : status;
}

tacho_status archive_open_trusting(const char *folder, unsigned flags, tacho_trust *trust,
                                   tacho_archive **archive, tacho_error *error)
{
    *archive = NULL;
    if ((flags & ~(unsigned)(TACHO_ARCHIVE_CREATE | TACHO_ARCHIVE_FOR_REINDEX)) != 0) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "a flag is unknown to this version of tacho");
    }
    *archive = calloc(1, sizeof **archive);
    if (*archive == NULL) {
        return error_no_memory(error);
    }
    /* SQLite would take a name that begins "file:" for an address. */
    (*archive)->folder = path_printf("%s%s", text_begins_with(folder, "file:") ? "./" : "", folder);
    (*archive)->trust = trust;
    tacho_status status =
        folder[0] == '\0' || strlen(folder) > PATH_CAPACITY / 2
            ? error_set(error, TACHO_ERROR_ARGUMENT, "the archive's path is empty or too long")
            : open_folder(*archive, flags, error);
    if (status != TACHO_OK) {
        tacho_archive_close(*archive);
        *archive = NULL;
    }
    return status;
}

tacho_status tacho_archive_open(const char *folder, unsigned flags, const tacho_trust *trust,
                                tacho_archive **archive, tacho_error *error)
{
    *archive = NULL;
    tacho_trust *own = NULL;
    tacho_status status =
        trust == NULL ? tacho_trust_new(&own, error) : trust_copy(trust, &own, error);
    status = status == TACHO_OK ? archive_add_roots(folder, own, error) : status;
    status =
        status == TACHO_OK ? archive_open_trusting(folder, flags, own, archive, error) : status;
    if (status == TACHO_OK) {
        (*archive)->own_trust = own;
    } else {
        tacho_trust_free(own);
    }
    return status;
}

void tacho_archive_close(tacho_archive *archive)
{
    if (archive != NULL) {
        database_close(&archive->index);
        tacho_trust_free(archive->own_trust);
        free(archive);
    }
}
