/* Finding files in the index. */
#include <stdlib.h>

#include "archive/archive.h"
#include "base/text.h"
#include "text/translate.h"

/* A unit's file without days still has the events and speeds of the time before it. */
#define UNIT_REACHES_BACK (90 * DAY)

tacho_archived_file archived_file_of(const query *row)
{
    bool is_log = query_number(row, 2) == KIND_OF_LOGS;
    return (tacho_archived_file){query_text(row, 0),
                                 query_text(row, 1),
                                 (tacho_kind)query_choice(row, 2, TACHO_VEHICLE_UNIT),
                                 (tacho_generation)query_number(row, 3),
                                 (tacho_verdict)query_choice(row, 4, TACHO_AUTHENTIC),
                                 query_text(row, 5),
                                 query_text(row, 6),
                                 query_text(row, 7),
                                 query_text(row, 8),
                                 query_number(row, 9),
                                 query_number(row, 10),
                                 query_number(row, 11),
                                 (uint64_t)query_number(row, 12),
                                 query_number(row, 13) != 0,
                                 query_number(row, 14) < 0 ? TACHO_NO_BLOCK
                                                           : (size_t)query_number(row, 14),
                                 (tacho_dating)query_choice(row, 15, TACHO_DATED_BY_TACHO),
                                 query_text(row, 16),
                                 query_number(row, 17),
                                 is_log,
                                 is_log && query_number(row, 4) == TACHO_UNTRUSTED};
}

tacho_status visit_archived_files(query *rows, tacho_file_visitor *visit, void *context,
                                  tacho_error *error)
{
    while (query_next(rows)) {
        tacho_archived_file file = archived_file_of(rows);
        visit(&file, context);
    }
    return database_status(rows->base, error);
}

tacho_archived_file archived_file_copy(const tacho_archived_file *file, memory_arena *arena)
{
    tacho_archived_file copy = *file;
    const char **texts[] = {&copy.sha256, &copy.path,       &copy.reason, &copy.subject,
                            &copy.name,   &copy.identifier, &copy.source};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        *texts[i] = arena_text(arena, *texts[i]);
    }
    return copy;
}

/* Whom a name is looked for among. */
typedef struct candidates {
    database *index;
    bool of_vehicle;
    bool with_logs;
} candidates;

/* `search` is fields with '|' between them. */
static bool choose_matching(candidates among, const char *pattern)
{
    static const char count[] =
        "SELECT (SELECT count(*) FROM chosen) + (SELECT count(*) FROM chosen_logs)";
    database *index = among.index;
    int64_t before = database_number(index, count, WITHOUT_PARAMETERS, 0);
    database_run(index,
                 "INSERT OR IGNORE INTO chosen SELECT kind, subject FROM files"
                 " WHERE (kind = ?1) = ?2 AND verdict > 0 AND instr('|' || search || '|', ?3) > 0"
                 " AND (kind <> ?4 OR ?5)",
                 WITH(NUMBER(TACHO_VEHICLE_UNIT), NUMBER(among.of_vehicle), TEXT(pattern),
                      NUMBER(KIND_OF_LOGS), NUMBER(among.with_logs)));
    if (among.of_vehicle && among.with_logs) {
        database_run(index,
                     "INSERT OR IGNORE INTO chosen_logs SELECT file FROM log_vehicles"
                     " WHERE instr(search || '|', ?1) > 0",
                     WITH(TEXT(pattern)));
    }
    return database_number(index, count, WITHOUT_PARAMETERS, 0) > before;
}

/* A whole number, plate or name is meant alone, even where it is also part of another. Any of a
 * driver's cards finds the others. */
static bool choose(candidates among, const char *name)
{
    byte_buffer buffer = {0};
    buffer_search_key(&buffer, name);
    const char *key = buffer_string(&buffer);
    bool may_be_card = !among.of_vehicle && buffer.size == CARD_NUMBER_LENGTH;
    bool found = buffer.size > 0 && buffer.size < PATH_CAPACITY / 2 &&
                 (choose_matching(among, path_printf("|%s|", key).text) ||
                  (may_be_card &&
                   choose_matching(among, path_printf("%.*s|", CARD_HOLDER_LENGTH, key).text)) ||
                  choose_matching(among, key));
    buffer_free(&buffer);
    return found;
}

static void choose_nobody(database *index)
{
    database_script(index, "DELETE FROM chosen; DELETE FROM chosen_logs");
}

static tacho_status refuse_unknown(database *index, bool of_vehicle, const char *name,
                                   tacho_error *error)
{

    bool has_logs = choose((candidates){index, of_vehicle, true}, name);
    choose_nobody(index);
    return has_logs ? error_set(error, TACHO_ERROR_ARGUMENT,
                                of_vehicle ? tr("the archive has only US logs of the vehicle '%s', "
                                                "and this is not for those")
                                           : tr("the archive has only US logs of the driver '%s', "
                                                "and this is not for those"),
                                name)
                    : error_set(error, TACHO_ERROR_ARGUMENT,
                                of_vehicle ? tr("the archive has no vehicle '%s'; 'tacho archive "
                                                "list' shows who is in it")
                                           : tr("the archive has no driver '%s'; 'tacho archive "
                                                "list' shows who is in it"),
                                name);
}

tacho_status archive_choose_subjects(tacho_archive *archive, const tacho_selection *selection,
                                     tacho_error *error)
{
    database *index = &archive->index;
    tacho_status status = archive_open_index(archive, error);
    if (status != TACHO_OK) {
        return status;
    }
    bool with_logs = (selection->verdicts & TACHO_WITH_LOGS) != 0;
    choose_nobody(index);
    if (selection->driver == NULL && selection->vehicle == NULL) {
        database_run(
            index,
            "INSERT INTO chosen SELECT DISTINCT kind, subject FROM files WHERE kind <> ?1 OR ?2",
            WITH(NUMBER(KIND_OF_LOGS), NUMBER(with_logs)));
    }
    bool lacks_driver = selection->driver != NULL &&
                        !choose((candidates){index, false, with_logs}, selection->driver);
    bool lacks_vehicle = selection->vehicle != NULL &&
                         !choose((candidates){index, true, with_logs}, selection->vehicle);
    status = database_status(index, error);
    return status != TACHO_OK ? status
           : lacks_driver     ? refuse_unknown(index, false, selection->driver, error)
           : lacks_vehicle    ? refuse_unknown(index, true, selection->vehicle, error)
                              : TACHO_OK;
}

static tacho_time end_of(const tacho_selection *selection)
{
    return selection->to == TACHO_NO_TIME ? END_OF_TIME : selection->to + DAY;
}

tacho_status archive_visit_chosen_logs(tacho_archive *archive, const tacho_selection *selection,
                                       tacho_file_visitor *visit, void *context, tacho_error *error)
{
    query rows = database_query(
        &archive->index,
        "SELECT " FILE_COLUMNS " FROM files WHERE kind = ?1"
        " AND (id IN chosen_logs OR subject IN (SELECT subject FROM chosen WHERE chosen.kind = ?1))"
        " AND iif(last_day > 0, last_day, downloaded) >= ?2"
        " AND iif(first_day > 0, first_day, downloaded) < ?3 ORDER BY subject, downloaded, sha256",
        WITH(NUMBER(KIND_OF_LOGS), NUMBER(selection->from), NUMBER(end_of(selection))));
    return visit_archived_files(&rows, visit, context, error);
}

tacho_status tacho_archive_list(tacho_archive *archive, const tacho_selection *selection,
                                tacho_file_visitor *visit, void *context, tacho_error *error)
{
    tacho_status status = archive_choose_subjects(archive, selection, error);
    if (status != TACHO_OK) {
        return status;
    }
    unsigned verdicts = selection->verdicts & ~(unsigned)TACHO_WITH_LOGS;
    /* A file without days counts as of its download. */
    query rows = database_query(
        &archive->index,
        "SELECT " FILE_COLUMNS " FROM chosen CROSS JOIN files USING (kind, subject)"
        " WHERE kind <> ?6 AND (?1 >> verdict) & 1 AND iif(last_day > 0, last_day, downloaded) >= "
        "?2"
        " AND iif(first_day > 0, first_day, downloaded - iif(kind = ?4, ?5, 0)) < ?3"
        " ORDER BY kind, subject, downloaded, sha256",
        WITH(NUMBER(verdicts == 0 ? EVERY_VERDICT & ~(1U << TACHO_UNREADABLE) : verdicts),
             NUMBER(selection->from), NUMBER(end_of(selection)), NUMBER(TACHO_VEHICLE_UNIT),
             NUMBER(UNIT_REACHES_BACK), NUMBER(KIND_OF_LOGS)));
    status = visit_archived_files(&rows, visit, context, error);
    return status == TACHO_OK && verdicts != selection->verdicts
               ? archive_visit_chosen_logs(archive, selection, visit, context, error)
               : status;
}

tacho_status archive_search_files(tacho_archive *archive, const char *words,
                                  tacho_file_visitor *visit, void *context, tacho_error *error)
{
    byte_buffer key = {0};
    buffer_search_key(&key, words);
    query rows = database_query(&archive->index,
                                "SELECT " FILE_COLUMNS " FROM files WHERE instr(search, ?1) > 0"
                                " ORDER BY downloaded DESC, id DESC",
                                WITH(TEXT(buffer_string(&key))));
    buffer_free(&key);
    return visit_archived_files(&rows, visit, context, error);
}

bool archive_find_file(tacho_archive *archive, const char *sha256, memory_arena *arena,
                       tacho_archived_file *file)
{
    query row =
        database_query(&archive->index, "SELECT " FILE_COLUMNS " FROM files WHERE sha256 = ?1",
                       WITH(TEXT(sha256)));
    bool found = query_next(&row);
    if (found) {
        tacho_archived_file borrowed = archived_file_of(&row);
        *file = archived_file_copy(&borrowed, arena);
    }
    query_end(&row);
    return found;
}

bool archive_has_files(tacho_archive *archive)
{
    return database_number(&archive->index, "SELECT 1 FROM files", WITHOUT_PARAMETERS, 0) != 0;
}

void file_list_keep(const tacho_archived_file *file, void *list)
{
    file_list *kept = list;
    LIST_PUSH(&kept->files, archived_file_copy(file, &kept->arena));
}

tacho_status archive_select(tacho_archive *archive, const tacho_selection *selection,
                            file_list *list, tacho_error *error)
{
    tacho_status status = tacho_archive_list(archive, selection, file_list_keep, list, error);
    return status == TACHO_OK && (list->files.failed || list->arena.failed) ? error_no_memory(error)
                                                                            : status;
}

size_t file_list_end_of_subject(const file_list *list, size_t first)
{
    const tacho_archived_file *files = list->files.items;
    size_t end = first + 1;
    while (end < list->files.count && files[first].subject[0] != '\0' &&
           text_equal(files[end].subject, files[first].subject)) {
        end++;
    }
    return end;
}

void file_list_free(file_list *list)
{
    free(list->files.items);
    arena_free(&list->arena);
    *list = (file_list){0};
}
