/* The index: what the originals say, and so what can be derived again at any time. */
#include "archive/archive.h"
#include "archive/entries_file.h"

/* Raise it when the same originals should give other rows. An index of another derivation, or of
 * another schema, is rebuilt by whoever opens it. */
#define DERIVATION 1

/* A rebuild reads these numbers from the index before it, so they must stay. */
_Static_assert(TACHO_KIND_UNKNOWN == 0 && TACHO_DRIVER_CARD == 1 && TACHO_WORKSHOP_CARD == 2 &&
                   TACHO_CONTROL_CARD == 3 && TACHO_COMPANY_CARD == 4 && TACHO_VEHICLE_UNIT == 6,
               "kinds are stored");
_Static_assert(TACHO_GENERATION_NONE == 0 && TACHO_GENERATION_1 == 1 && TACHO_GENERATION_2_1 == 2 &&
                   TACHO_GENERATION_2_2 == 3,
               "generations are stored");
_Static_assert(TACHO_UNREADABLE == 0 && TACHO_INVALID == 1 && TACHO_UNTRUSTED == 2 &&
                   TACHO_INCOMPLETE == 3 && TACHO_AUTHENTIC == 4,
               "verdicts are stored");

/* So must the columns of `files` up to `expires`. */
static const char index_schema[] =
    "CREATE TABLE files (id INTEGER PRIMARY KEY,"
    " sha256 TEXT NOT NULL UNIQUE, path TEXT NOT NULL UNIQUE,"
    " kind INTEGER, generation INTEGER, verdict INTEGER, reason TEXT,"
    " subject TEXT, name TEXT, identifier TEXT,"
    " first_day INTEGER, last_day INTEGER, downloaded INTEGER, size INTEGER,"
    " counts INTEGER, failed_block INTEGER, dated_by INTEGER, source TEXT, arrived INTEGER,"
    " search TEXT, reaches INTEGER, newest INTEGER, expires INTEGER,"
    " recorded INTEGER, merit INTEGER, plate TEXT, is_stale INTEGER);"

    "CREATE INDEX files_by_subject ON files (kind, subject, verdict, merit, search);"
    "CREATE INDEX files_by_plate ON files (plate, downloaded) WHERE plate IS NOT NULL;"

    "CREATE TABLE cover (file INTEGER, kind INTEGER, subject TEXT,"
    " first_day INTEGER, last_day INTEGER,"
    " first_odometer INTEGER, first_driving INTEGER, last_odometer INTEGER,"
    " PRIMARY KEY (kind, subject, first_day, file)) WITHOUT ROWID;"

    "CREATE TABLE withheld (subject TEXT, day INTEGER, file INTEGER, company TEXT,"
    " PRIMARY KEY (subject, day, file)) WITHOUT ROWID;"

    "CREATE TABLE oddities (subject TEXT, day INTEGER, kind INTEGER, file INTEGER, amount INTEGER,"
    " PRIMARY KEY (subject, day, kind, file)) WITHOUT ROWID;"

    /* The drivers' cards in a unit's file, and the vehicles in a card's. */
    "CREATE TABLE cards_seen (subject TEXT, file INTEGER, name TEXT,"
    " first_seen INTEGER, last_seen INTEGER,"
    " PRIMARY KEY (subject, file)) WITHOUT ROWID;"
    "CREATE INDEX cards_seen_by_file ON cards_seen (file);"

    "CREATE TABLE vehicles_seen (plate TEXT, vin TEXT, file INTEGER, name TEXT,"
    " first_seen INTEGER, last_seen INTEGER,"
    " PRIMARY KEY (plate, vin, file)) WITHOUT ROWID;"
    "CREATE INDEX vehicles_seen_by_file ON vehicles_seen (file);"

    "CREATE TABLE log_vehicles (file INTEGER PRIMARY KEY, search TEXT);";

static const char temporary_schema[] =
    "PRAGMA temp_store = MEMORY;"
    "CREATE TEMP TABLE chosen (kind INTEGER, subject TEXT, PRIMARY KEY (kind, subject));"
    "CREATE TEMP TABLE chosen_logs (file INTEGER PRIMARY KEY);"
    "CREATE TEMP TABLE left_out (file INTEGER PRIMARY KEY)";

/* It is kept in the header, where it can be read whatever the tables are. */
static int derivation_mark(void)
{
    return (int)((bytes_hash(bytes_of_text(index_schema)) + DERIVATION) % INT32_MAX);
}

static tacho_status prepare(tacho_archive *archive, tacho_error *error)
{
    database_script(&archive->index, temporary_schema);
    tacho_status status = database_status(&archive->index, error);
    if (status == TACHO_OK && (status = entries_attach(archive, error)) != TACHO_OK) {
        archive->trouble = TROUBLE_BEYOND_REINDEX;
    }
    return status;
}

tacho_status archive_begin_index(tacho_archive *archive, const char *path, tacho_error *error)
{
    database *index = &archive->index;
    database_close(index);
    tacho_status status = path == NULL ? TACHO_OK : file_remove(path, error);
    if (status == TACHO_OK && path != NULL) {
        status = file_remove(path_printf("%s-journal", path).text, error);
    }
    status = status == TACHO_OK ? database_open(index, path, true, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    database_script(index, "BEGIN");
    database_script(index, index_schema);
    database_script(index, path_printf("PRAGMA user_version = %d; PRAGMA application_id = %d",
                                       ARCHIVE_FORMAT, derivation_mark())
                               .text);
    database_script(index, "COMMIT");
    return prepare(archive, error);
}

static tacho_status check_and_prepare(tacho_archive *archive, tacho_error *error)
{
    database *index = &archive->index;
    if (database_number(index, "PRAGMA user_version", WITHOUT_PARAMETERS, 0) > ARCHIVE_FORMAT) {
        archive->trouble = TROUBLE_BEYOND_REINDEX;
        return archive_refuse_newer(archive, error);
    }
    int64_t mark = database_number(index, "PRAGMA application_id", WITHOUT_PARAMETERS, 0);
    tacho_status status = prepare(archive, error);
    if (status == TACHO_OK && mark != derivation_mark()) {
        archive->trouble = TROUBLE_OUTDATED;
        return error_set(error, TACHO_ERROR_INPUT,
                         "another version of tacho has made the index of %s; start this one again",
                         archive->folder.text);
    }
    return status;
}

tacho_status archive_open_index(tacho_archive *archive, tacho_error *error)
{
    path_text path = archive_path(archive, INDEX_FILE);
    file_facts facts = file_examine(path.text);
    if (archive->index.handle != NULL &&
        (facts.identity == archive->index_identity || archive_is_stand_in(archive))) {
        return TACHO_OK;
    }
    database_close(&archive->index);
    archive->index_identity = facts.identity;
    archive->trouble = TROUBLE_OF_INDEX;
    if (facts.size == 0) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "%s has no index; 'tacho archive reindex' rebuilds it from the originals",
                         archive->folder.text);
    }
    tacho_status status = database_open(&archive->index, path.text, false, error);
    status = status == TACHO_OK ? check_and_prepare(archive, error) : status;
    if (status != TACHO_OK) {
        database_close(&archive->index);
    }
    return status;
}
