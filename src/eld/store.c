/* Putting a file into a folder, or onto an officer's USB drive, under the rule's name. */
#include <stdio.h>

#include "base/files.h"
#include "base/text.h"
#include "eld/log.h"

enum {
    MOST_NAMESAKES = 100000,
    LONGEST_SUFFIX = 9
};

#define LARGEST_VERIFICATION_FILE ((size_t)1 << 20)

static path_text path_in(const char *folder, const tacho_eld *log, const char *suffix)
{
    return path_printf("%s.csv", path_join(folder, eld_file_name(log, suffix).text).text);
}

tacho_status tacho_eld_store(const tacho_eld *log, const char *folder, const char *suffix,
                             tacho_eld_path *stored, tacho_error *error)
{
    if (suffix != NULL &&
        (strlen(suffix) > LONGEST_SUFFIX ||
         suffix[strspn(suffix, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ")] != '\0')) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "a name ends in up to nine of 0-9 and A-Z, not in '%s'", suffix);
    }
    if (log->summary.created == TACHO_NO_TIME || log->header[ELD_DRIVER] == NULL) {
        return error_set(error, TACHO_ERROR_INPUT, "%s has no driver and date to be named by",
                         log->name);
    }
    path_text path = path_in(folder, log, suffix == NULL ? "" : suffix);
    for (unsigned i = 1; suffix == NULL && i < MOST_NAMESAKES && file_examine(path.text).exists;
         i++) {
        char number[16];
        snprintf(number, sizeof number, "%09u", i);
        path = path_in(folder, log, number);
    }
    if (file_examine(path.text).exists) {
        return error_set(error, TACHO_ERROR_OUTPUT, "%s exists, and is not replaced", path.text);
    }
    path_text written;
    tacho_status status = file_write_new(path.text, buffer_bytes(&log->bytes), &written, error);
    if (status == TACHO_OK && stored != NULL) {
        TEXT_COPY(stored->text, written.text);
    }
    return status;
}

static tacho_status require_contents(const char *path, tacho_bytes wanted, const char *otherwise,
                                     tacho_error *error)
{
    byte_buffer found = {0};
    tacho_error cause = {TACHO_OK, "it differs"};
    bool is_same =
        file_read(path, wanted.size + LARGEST_VERIFICATION_FILE, &found, &cause) == TACHO_OK &&
        bytes_equal(buffer_bytes(&found), wanted);
    buffer_free(&found);
    return is_same ? TACHO_OK
                   : error_set(error, TACHO_ERROR_DEVICE, "%s: %s (%s)", path, otherwise,
                               cause.message);
}

tacho_status tacho_eld_save_to_drive(const tacho_eld *log, const tacho_eld_drive *drive,
                                     tacho_eld_path *stored, tacho_error *error)
{
    byte_buffer reference = {0};
    tacho_eld_path path;
    if (drive->authenticated_user == NULL || log->summary.username[0] == '\0' ||
        !text_equal(drive->authenticated_user, log->summary.username)) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "only the driver of %s, authenticated again, may save it to a drive",
                         log->name);
    }
    tacho_status status = file_read(drive->reference, LARGEST_VERIFICATION_FILE, &reference, error);
    if (status == TACHO_OK) {
        status = require_contents(path_join(drive->folder, drive->verification_name).text,
                                  buffer_bytes(&reference),
                                  "this is no verified drive, and nothing was written", error);
    }
    buffer_free(&reference);
    status = status == TACHO_OK ? tacho_eld_store(log, drive->folder, NULL, &path, error) : status;
    if (status == TACHO_OK) {
        status = require_contents(path.text, buffer_bytes(&log->bytes),
                                  "the drive did not keep the file", error);
    }
    if (status == TACHO_OK && stored != NULL) {
        *stored = path;
    }
    return status;
}
