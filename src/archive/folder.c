/* An archive's folder: its format file, its lock, and whether it has originals. */
#include <stdlib.h>

#include "archive/archive.h"
#include "base/directory.h"
#include "base/text.h"
#include "text/charset.h"

#define FORMAT_TITLE "tacho archive format "

const char *const original_folders[ORIGINAL_FOLDER_COUNT] = {
    [FOLDER_OF_DRIVERS] = "drivers",       [FOLDER_OF_OTHER_CARDS] = "other-cards",
    [FOLDER_OF_QUARANTINE] = "quarantine", [FOLDER_OF_LOGS] = "us-logs",
    [FOLDER_OF_VEHICLES] = "vehicles",
};

bool archive_has_originals(const tacho_archive *archive)
{
    bool has = false;
    for (size_t i = 0; i < ORIGINAL_FOLDER_COUNT; i++) {
        has |= file_examine(archive_path(archive, original_folders[i]).text).exists;
    }
    return has;
}

tacho_status archive_refuse_newer(const tacho_archive *archive, tacho_error *error)
{
    return error_set(error, TACHO_ERROR_INPUT,
                     "%s is an archive of a format that is newer than this tacho; update tacho",
                     archive->folder.text);
}

tacho_status archive_check_format(const tacho_archive *archive, tacho_error *error)
{
    path_text path = archive_path(archive, FORMAT_FILE);
    byte_buffer bytes = {0};
    byte_buffer text = {0};
    tacho_status status = file_read(path.text, 4096, &bytes, error);
    const char *line =
        charset_decode_text_file(buffer_bytes(&bytes), &text) ? buffer_string(&text) : "";
    long format =
        text_begins_with(line, FORMAT_TITLE) ? strtol(line + strlen(FORMAT_TITLE), NULL, 10) : 0;
    if (status == TACHO_OK && format < 1) {
        status = error_set(error, TACHO_ERROR_INPUT,
                           "%s does not name a format of tacho's archives", path.text);
    } else if (status == TACHO_OK && format > ARCHIVE_FORMAT) {
        status = archive_refuse_newer(archive, error);
    }
    buffer_free(&bytes);
    buffer_free(&text);
    return status;
}

tacho_status archive_write_format(const tacho_archive *archive, tacho_error *error)
{
    path_text staged = archive_path(archive, STAGING_FOLDER "/" FORMAT_FILE);
    path_text line = path_printf(FORMAT_TITLE "%d\n", ARCHIVE_FORMAT);
    tacho_status status = directory_create(archive_path(archive, STAGING_FOLDER).text, error);
    status =
        status == TACHO_OK ? file_replace(staged.text, bytes_of_text(line.text), error) : status;
    return status == TACHO_OK
               ? file_put_in_place(staged.text, archive_path(archive, FORMAT_FILE).text, error)
               : status;
}

tacho_status archive_lock(tacho_archive *archive, int *lock, tacho_error *error)
{
    return archive_is_stand_in(archive)
               ? error_copy(error, &archive->unwritable)
               : file_lock(archive_path(archive, LOCK_FILE).text, lock, error);
}

tacho_status archive_add_roots(const char *folder, tacho_trust *trust, tacho_error *error)
{
    path_text roots = path_join(folder, ROOTS_FOLDER);
    return file_examine(roots.text).is_directory && !directory_is_empty(roots.text)
               ? tacho_trust_add(trust, roots.text, error)
               : TACHO_OK;
}
