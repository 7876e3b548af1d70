/* Opening and creating an archive. */
#include "archive/archive.h"

#include <stdlib.h>

#include "archive/entries.h"
#include "base/charset.h"
#include "base/directory.h"
#include "base/text.h"
#include "trust/store.h"

#define FORMAT_TITLE "tacho archive format "

const char *const original_folders[ORIGINAL_FOLDER_COUNT] = {
    [FOLDER_OF_DRIVERS] = "drivers",
    [FOLDER_OF_VEHICLES] = "vehicles",
    [FOLDER_OF_OTHER_CARDS] = "other-cards",
};

/* The index holds these as numbers, so another order would need another format. */
_Static_assert(TACHO_KIND_UNKNOWN == 0 && TACHO_DRIVER_CARD == 1 && TACHO_WORKSHOP_CARD == 2 &&
                   TACHO_CONTROL_CARD == 3 && TACHO_COMPANY_CARD == 4 && TACHO_VEHICLE_UNIT == 6,
               "kinds are stored");
_Static_assert(TACHO_GENERATION_NONE == 0 && TACHO_GENERATION_1 == 1 && TACHO_GENERATION_2_1 == 2 &&
                   TACHO_GENERATION_2_2 == 3,
               "generations are stored");
_Static_assert(TACHO_INVALID == 1 && TACHO_UNTRUSTED == 2 && TACHO_INCOMPLETE == 3 &&
                   TACHO_AUTHENTIC == 4,
               "verdicts are stored");
_Static_assert(TACHO_ODOMETER_JUMP == 1 && TACHO_DRIVING_WITHOUT_CARD == 2, "gaps are stored");
_Static_assert(TACHO_MINOR == 0 && TACHO_SERIOUS == 1 && TACHO_VERY_SERIOUS == 2 &&
                   TACHO_MOST_SERIOUS == 3,
               "severities are stored");

static const char index_schema[] =
    "CREATE TABLE files (id INTEGER PRIMARY KEY,"
    " sha256 TEXT NOT NULL UNIQUE, path TEXT NOT NULL UNIQUE,"
    " kind INTEGER, generation INTEGER, verdict INTEGER, reason TEXT,"
    " subject TEXT, name TEXT, identifier TEXT,"
    " first_day INTEGER, last_day INTEGER, downloaded INTEGER, size INTEGER,"
    " search TEXT, reaches INTEGER, newest INTEGER, expires INTEGER);"

    "CREATE INDEX files_by_subject ON files (kind, subject, verdict, reaches, expires, search);"

    "CREATE TABLE cover (file INTEGER, kind INTEGER, subject TEXT,"
    " first_day INTEGER, last_day INTEGER,"
    " first_odometer INTEGER, first_driving INTEGER, last_odometer INTEGER,"
    " PRIMARY KEY (kind, subject, first_day, file)) WITHOUT ROWID;"

    "CREATE TABLE oddities (subject TEXT, day INTEGER, kind INTEGER, file INTEGER, amount INTEGER,"
    " PRIMARY KEY (subject, day, kind, file)) WITHOUT ROWID;"

    "CREATE TABLE cards_seen (subject TEXT, file INTEGER, name TEXT,"
    " first_seen INTEGER, last_seen INTEGER,"
    " PRIMARY KEY (subject, file)) WITHOUT ROWID;"

    "CREATE TABLE infringements (file INTEGER, start INTEGER, rule TEXT, finish INTEGER,"
    " measured INTEGER, allowed INTEGER, severity INTEGER, article TEXT, explanation TEXT,"
    " PRIMARY KEY (file, start, rule)) WITHOUT ROWID;";

static const char entries_schema[] =
    "CREATE TABLE IF NOT EXISTS settings (name TEXT PRIMARY KEY, value INTEGER NOT NULL);"
    "CREATE TABLE IF NOT EXISTS departures (subject TEXT PRIMARY KEY, day INTEGER NOT NULL);"
    "CREATE TABLE IF NOT EXISTS downloads (subject TEXT PRIMARY KEY, day INTEGER NOT NULL);"
    "CREATE TABLE IF NOT EXISTS empty_days (subject TEXT, day INTEGER,"
    " PRIMARY KEY (subject, day)) WITHOUT ROWID;";

static tacho_status refuse_newer(const tacho_archive *archive, int64_t format, tacho_error *error)
{
    return error_set(error, TACHO_ERROR_INPUT,
                     "%s is an archive of format %d, which is newer than this tacho; update tacho",
                     archive->folder.text, (int)format);
}

static tacho_status check_format(const tacho_archive *archive, tacho_error *error)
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
        status = refuse_newer(archive, format, error);
    }
    buffer_free(&bytes);
    buffer_free(&text);
    return status;
}

static bool has_originals(const tacho_archive *archive)
{
    bool has = false;
    for (size_t i = 0; i < ORIGINAL_FOLDER_COUNT; i++) {
        has |= file_examine(archive_path(archive, original_folders[i]).text).exists;
    }
    return has;
}

/* Where they were lost, so was the retention period; the longest is then the only safe one. */
static tacho_status create_entries(const tacho_archive *archive, tacho_error *error)
{
    const setting_rule *retention = &setting_rules[SETTING_KEEP_MONTHS];
    path_text path = archive_path(archive, ENTRIES_FILE);
    bool were_lost = has_originals(archive) && file_examine(path.text).size == 0;
    database entries;
    tacho_status status = database_open(&entries, path.text, true, error);
    if (status == TACHO_OK) {
        database_script(&entries, "BEGIN");
        database_script(&entries, entries_schema);
        if (were_lost) {
            database_run(&entries, "INSERT OR IGNORE INTO settings VALUES (?1, ?2)",
                         WITH(TEXT(retention->name), NUMBER(retention->most)));
        }
        database_script(&entries, "COMMIT");
        status = database_status(&entries, error);
    }
    database_close(&entries);
    return status;
}

tacho_status archive_begin_index(tacho_archive *archive, const char *path, tacho_error *error)
{
    database_close(&archive->index);
    tacho_status status = file_remove(path, error);
    status = status == TACHO_OK ? file_remove(path_printf("%s-journal", path).text, error) : status;
    status = status == TACHO_OK ? database_open(&archive->index, path, true, error) : status;
    if (status == TACHO_OK) {
        database_script(&archive->index, "BEGIN");
        database_script(&archive->index, index_schema);
        database_script(&archive->index,
                        path_printf("PRAGMA user_version = %d", ARCHIVE_FORMAT).text);
        database_script(&archive->index, "COMMIT");
        status = database_status(&archive->index, error);
    }
    return status;
}

/* By way of the staging folder, so that a crash leaves no stray file. */
static tacho_status write_format(const tacho_archive *archive, tacho_error *error)
{
    path_text staging = archive_path(archive, STAGING_FOLDER);
    path_text staged = path_join(staging.text, FORMAT_FILE);
    path_text line = path_printf(FORMAT_TITLE "%d\n", ARCHIVE_FORMAT);
    tacho_status status = directory_create(staging.text, error);
    status =
        status == TACHO_OK ? file_replace(staged.text, bytes_of_text(line.text), error) : status;
    status = status == TACHO_OK
                 ? file_put_in_place(staged.text, archive_path(archive, FORMAT_FILE).text, error)
                 : status;
    directory_remove_tree(staging.text);
    return status;
}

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
        if (status == TACHO_OK && !has_originals(archive)) {
            status = archive_begin_index(archive, archive_path(archive, INDEX_FILE).text, error);
        }
        status = status == TACHO_OK ? create_entries(archive, error) : status;
        status = status == TACHO_OK ? write_format(archive, error) : status;
    }
    file_unlock(lock);
    return status;
}

static tacho_status attach_entries(tacho_archive *archive, tacho_error *error)
{
    path_text path = archive_path(archive, ENTRIES_FILE);
    tacho_status status =
        file_examine(path.text).size > 0 ? TACHO_OK : create_entries(archive, error);
    if (status != TACHO_OK) {
        return status;
    }
    database_run(&archive->index, "ATTACH ?1 AS entered", WITH(TEXT(path.text)));
    status = database_status(&archive->index, error);
    archive->is_beyond_reindex = status != TACHO_OK;
    return status != TACHO_ERROR_INPUT
               ? status
               : error_set(error, status,
                           "%s is damaged; restore it from a backup, or delete it and enter the "
                           "limits and who has left again",
                           path.text);
}

static tacho_status prepare_index(tacho_archive *archive, tacho_error *error)
{
    database *index = &archive->index;
    int64_t format = database_number(index, "PRAGMA user_version", WITHOUT_PARAMETERS, 0);
    archive->is_beyond_reindex = format > ARCHIVE_FORMAT;
    if (archive->is_beyond_reindex) {
        return refuse_newer(archive, format, error);
    }
    database_script(index, "PRAGMA temp_store = MEMORY;"
                           "CREATE TEMP TABLE chosen (kind INTEGER, subject TEXT,"
                           " PRIMARY KEY (kind, subject))");
    tacho_status status = database_status(index, error);
    return status == TACHO_OK ? attach_entries(archive, error) : status;
}

tacho_status archive_open_index(tacho_archive *archive, tacho_error *error)
{
    path_text path = archive_path(archive, INDEX_FILE);
    file_facts facts = file_examine(path.text);
    if (archive->index.handle != NULL && facts.identity == archive->index_identity) {
        return TACHO_OK;
    }
    database_close(&archive->index);
    archive->index_identity = facts.identity;
    if (facts.size == 0) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "%s has no index; 'tacho archive reindex' rebuilds it from the originals",
                         archive->folder.text);
    }
    tacho_status status = database_open(&archive->index, path.text, false, error);
    status = status == TACHO_OK ? prepare_index(archive, error) : status;
    if (status != TACHO_OK) {
        database_close(&archive->index);
    }
    return status;
}

tacho_status archive_lock(tacho_archive *archive, int *lock, tacho_error *error)
{
    return file_lock(archive_path(archive, LOCK_FILE).text, lock, error);
}

/* An archive that has lost its format file, or whose creation was cut short, is made whole. */
static tacho_status create_if_allowed(tacho_archive *archive, unsigned flags, tacho_error *error)
{
    const char *folder = archive->folder.text;
    /* In this order: another process that is creating it makes the lock before the index. */
    bool has_index = file_examine(archive_path(archive, INDEX_FILE).text).exists;
    bool is_begun =
        file_examine(archive_path(archive, LOCK_FILE).text).exists || has_originals(archive);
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
    status = status == TACHO_OK ? check_format(archive, error) : status;
    if (status == TACHO_OK && (status = archive_open_index(archive, error)) != TACHO_OK &&
        (flags & TACHO_ARCHIVE_FOR_REINDEX) != 0 && !archive->is_beyond_reindex) {
        return TACHO_OK;
    }
    return status;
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

tacho_status archive_add_roots(const char *folder, tacho_trust *trust, tacho_error *error)
{
    path_text roots = path_join(folder, ROOTS_FOLDER);
    return file_examine(roots.text).is_directory && !directory_is_empty(roots.text)
               ? tacho_trust_add(trust, roots.text, error)
               : TACHO_OK;
}

tacho_status tacho_archive_open(const char *folder, unsigned flags, const tacho_trust *trust,
                                tacho_archive **archive, tacho_error *error)
{
    tacho_status status = archive_open_trusting(folder, flags, NULL, archive, error);
    if (status == TACHO_OK) {
        status = trust == NULL ? tacho_trust_new(&(*archive)->own_trust, error)
                               : trust_copy(trust, &(*archive)->own_trust, error);
        (*archive)->trust = (*archive)->own_trust;
    }
    status = status == TACHO_OK ? archive_add_roots(folder, (*archive)->trust, error) : status;
    if (status != TACHO_OK) {
        tacho_archive_close(*archive);
        *archive = NULL;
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
