/* Finding files in the index. */
#include <stdlib.h>

#include "archive/archive.h"
#include "base/text.h"

/* A unit's file without days still has the events and speeds of the time before it. */
#define UNIT_REACHES_BACK (90 * DAY)

tacho_archived_file archived_file_of(const query *row)
{
    return (tacho_archived_file){query_text(row, 0),
                                 query_text(row, 1),
                                 (tacho_kind)query_number(row, 2),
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
                                 query_number(row, 17)};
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

/* `search` is fields with '|' between them. */
static bool choose_matching(database *index, bool of_vehicle, const char *pattern)
{
    static const char count[] = "SELECT count(*) FROM chosen";
    int64_t before = database_number(index, count, WITHOUT_PARAMETERS, 0);
    database_run(index,
                 "INSERT OR IGNORE INTO chosen SELECT kind, subject FROM files"
                 " WHERE (kind = ?1) = ?2 AND verdict > 0 AND instr('|' || search || '|', ?3) > 0",
                 WITH(NUMBER(TACHO_VEHICLE_UNIT), NUMBER(of_vehicle), TEXT(pattern)));
    return database_number(index, count, WITHOUT_PARAMETERS, 0) > before;
}

/* A whole number, plate or name is meant alone, even where it is also part of another. Any of a
 * driver's cards finds the others. */
static bool choose(database *index, const char *name, bool of_vehicle)
{
    byte_buffer buffer = {0};
    buffer_search_key(&buffer, name);
    const char *key = buffer_string(&buffer);
    bool may_be_card = !of_vehicle && buffer.size == CARD_NUMBER_LENGTH;
    bool found =
        buffer.size > 0 && buffer.size < PATH_CAPACITY / 2 &&
        (choose_matching(index, of_vehicle, path_printf("|%s|", key).text) ||
         (may_be_card &&
          choose_matching(index, of_vehicle, path_printf("%.*s|", CARD_HOLDER_LENGTH, key).text)) ||
         choose_matching(index, of_vehicle, key));
    buffer_free(&buffer);
    return found;
}

static tacho_status refuse_unknown(const char *what, const char *name, tacho_error *error)
{
    return error_set(error, TACHO_ERROR_ARGUMENT,
                     "the archive has no %s '%s'; 'tacho archive list' shows who is in it", what,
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
    database_script(index, "DELETE FROM chosen");
    if (selection->driver == NULL && selection->vehicle == NULL) {
        database_script(index, "INSERT INTO chosen SELECT DISTINCT kind, subject FROM files");
    }
    bool lacks_driver = selection->driver != NULL && !choose(index, selection->driver, false);
    bool lacks_vehicle = selection->vehicle != NULL && !choose(index, selection->vehicle, true);
    status = database_status(index, error);
    return status != TACHO_OK ? status
           : lacks_driver     ? refuse_unknown("driver", selection->driver, error)
           : lacks_vehicle    ? refuse_unknown("vehicle", selection->vehicle, error)
                              : TACHO_OK;
}

tacho_status tacho_archive_list(tacho_archive *archive, const tacho_selection *selection,
                                tacho_file_visitor *visit, void *context, tacho_error *error)
{
    tacho_status status = archive_choose_subjects(archive, selection, error);
    if (status != TACHO_OK) {
        return status;
    }
    /* A file without days counts as of its download. */
    query rows = database_query(
        &archive->index,
        "SELECT " FILE_COLUMNS " FROM chosen CROSS JOIN files USING (kind, subject)"
        " WHERE (?1 >> verdict) & 1 AND iif(last_day > 0, last_day, downloaded) >= ?2"
        " AND iif(first_day > 0, first_day, downloaded - iif(kind = ?4, ?5, 0)) < ?3"
        " ORDER BY kind, subject, downloaded, sha256",
        WITH(NUMBER(selection->verdicts == 0 ? EVERY_VERDICT & ~(1U << TACHO_UNREADABLE)
                                             : selection->verdicts),
             NUMBER(selection->from),
             NUMBER(selection->to == TACHO_NO_TIME ? END_OF_TIME : selection->to + DAY),
             NUMBER(TACHO_VEHICLE_UNIT), NUMBER(UNIT_REACHES_BACK)));
    return visit_archived_files(&rows, visit, context, error);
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

void file_list_free(file_list *list)
{
    free(list->files.items);
    arena_free(&list->arena);
    *list = (file_list){0};
}
