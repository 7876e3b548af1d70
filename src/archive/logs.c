/* Finding, opening and naming an archive's US logs. */
#include "archive/logs.h"

#include <ctype.h>

#include "base/json.h"
#include "base/text.h"
#include "text/translate.h"

enum {
    SUFFIX_START = 16,
    SUFFIX_LENGTH = 9
};

const char *consistency_in_words(bool is_consistent)
{
    return is_consistent ? TR_LATER("consistent") : TR_LATER("not consistent");
}

eld_name log_file_name(const tacho_eld *log, const tacho_archived_file *file)
{
    const char *given = source_file_name(file->source);
    bool has_suffix =
        strlen(given) >= SUFFIX_START && given[SUFFIX_START - 1] == '-' &&
        strspn(given + SUFFIX_START, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ") == SUFFIX_LENGTH;
    char suffix[SUFFIX_LENGTH + 1];
    TEXT_COPY(suffix, has_suffix ? given + SUFFIX_START : file->sha256);
    for (char *at = suffix; *at != '\0'; at++) {
        *at = (char)toupper((unsigned char)*at);
    }
    return eld_file_name(log, suffix);
}

void log_write_json_members(const tacho_archived_file *file, byte_buffer *json)
{
    json_put_string(json, "sha256", file->sha256);
    json_put_string(json, "path", file->path);
    json_put_string(json, "kind", "eld");
    json_put_null(json, "verdict");
    json_put_bool(json, "consistent", file->is_consistent);
    json_put_string(json, "reason", file->is_consistent ? NULL : file->reason);
    json_put_text(json, "subject", file->subject);
    json_put_text(json, "name", file->name);
    json_put_text(json, "licenceNumber", file->identifier);
    json_put_day(json, "firstDay", file->first_day);
    json_put_day(json, "lastDay", file->last_day);
    json_put_time(json, "created", file->downloaded);
    json_put_number(json, "size", (int64_t)file->size);
    json_put_text(json, "source", file->source);
    json_put_time(json, "arrived", file->arrived);
}

tacho_status archive_open_log(const tacho_archive *archive, const tacho_archived_file *archived,
                              tacho_eld **log, tacho_error *error)
{
    byte_buffer bytes = {0};
    *log = NULL;
    tacho_status status = archive_read_original(archive, archived, &bytes, error);
    status = status == TACHO_OK
                 ? tacho_eld_parse(bytes.data, bytes.size, archived->path, log, error)
                 : status;
    buffer_free(&bytes);
    return status;
}

tacho_status archive_select_logs(tacho_archive *archive, const tacho_selection *selection,
                                 file_list *list, tacho_error *error)
{
    tacho_selection with_logs = *selection;
    with_logs.verdicts = TACHO_WITH_LOGS;
    tacho_status status = archive_choose_subjects(archive, &with_logs, error);
    status = status == TACHO_OK
                 ? archive_visit_chosen_logs(archive, selection, file_list_keep, list, error)
                 : status;
    return status == TACHO_OK && (list->files.failed || list->arena.failed) ? error_no_memory(error)
                                                                            : status;
}

bool archive_has_logs(tacho_archive *archive)
{
    return database_number(&archive->index, "SELECT 1 FROM files WHERE kind = ?1",
                           WITH(NUMBER(KIND_OF_LOGS)), 0) != 0;
}

tacho_status archive_log_drivers(tacho_archive *archive, subject_list *list, tacho_error *error)
{
    memory_arena *arena = &list->arena;
    query rows = database_query(
        &archive->index,
        "SELECT subject, name, identifier, search, count(*), sum(verdict = ?2), max(last_day)"
        " FROM files WHERE kind = ?1 AND subject <> '' GROUP BY subject ORDER BY subject",
        WITH(NUMBER(KIND_OF_LOGS), NUMBER(TACHO_INVALID)));
    while (query_next(&rows)) {
        LIST_PUSH(&list->subjects,
                  (archive_subject){.subject = arena_text(arena, query_text(&rows, 0)),
                                    .name = arena_text(arena, query_text(&rows, 1)),
                                    .identifier = arena_text(arena, query_text(&rows, 2)),
                                    .search = arena_text(arena, query_text(&rows, 3)),
                                    .files = (size_t)query_number(&rows, 4),
                                    .doubtful_files = (size_t)query_number(&rows, 5),
                                    .recorded = query_number(&rows, 6)});
    }
    tacho_status status = database_status(&archive->index, error);
    return status == TACHO_OK && (list->subjects.failed || arena->failed) ? error_no_memory(error)
                                                                          : status;
}
