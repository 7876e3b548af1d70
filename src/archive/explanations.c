/* The table of explanations. */
#include "archive/explanations.h"

#include "base/text.h"

_Static_assert(EXPLAINED_LEAVE == 0 && EXPLAINED_SICKNESS == 1 && EXPLAINED_WORK == 2 &&
                   EXPLAINED_SWITCH_ERROR == 3 && EXPLAINED_DEPARTURE == 4,
               "kinds are stored");

tacho_status archive_one_driver(tacho_archive *archive, const char *words, tacho_text *subject,
                                tacho_error *error)
{
    tacho_status status =
        archive_choose_subjects(archive, &(tacho_selection){.driver = words}, error);
    if (status != TACHO_OK) {
        return status;
    }
    size_t count = 0;
    query rows = database_query(&archive->index, "SELECT subject FROM chosen WHERE kind = ?1",
                                WITH(NUMBER(TACHO_DRIVER_CARD)));
    for (; query_next(&rows); count++) {
        TEXT_COPY(subject->text, query_text(&rows, 0));
    }
    status = database_status(&archive->index, error);
    return status != TACHO_OK || count == 1
               ? status
               : error_set(error, TACHO_ERROR_ARGUMENT,
                           "'%.60s' fits %zu drivers; give a card number", words, count);
}

tacho_status archive_add_explanations(tacho_archive *archive, explanation_list *entries,
                                      int64_t *known_up_to, tacho_error *error)
{
    database *index = &archive->index;
    tacho_status status = archive_open_index(archive, error);
    if (status != TACHO_OK) {
        return status;
    }
    database_script(index, "BEGIN IMMEDIATE");
    *known_up_to =
        database_number(index, "SELECT max(id) FROM entered.explanations", WITHOUT_PARAMETERS, 0);
    for (size_t i = 0; i < entries->count; i++) {
        explanation *entry = &entries->items[i];
        const parameter values[] = {TEXT(entry->subject),      NUMBER(entry->kind),
                                    NUMBER(entry->span.start), NUMBER(entry->span.end),
                                    TEXT(entry->reason),       TEXT(entry->author),
                                    NUMBER(entry->entered)};
        entry->id =
            database_number(index,
                            "SELECT id FROM entered.explanations WHERE undone = 0"
                            " AND (subject, kind, start, finish, reason) = (?1, ?2, ?3, ?4, ?5)",
                            values, COUNT_OF(values) - 2, 0);
        if (entry->id == 0) {
            database_run(index,
                         "INSERT INTO entered.explanations (subject, kind, start, finish, reason, "
                         "author, entered)"
                         " VALUES (?,?,?,?,?,?,?)",
                         values, COUNT_OF(values));
            entry->id = database_last_row(index);
        }
    }
    database_script(index, "COMMIT");
    return database_status(index, error);
}

tacho_status archive_undo_explanation(tacho_archive *archive, int64_t id, const char *author,
                                      tacho_time now, tacho_error *error)
{
    database *index = &archive->index;
    tacho_status status = archive_open_index(archive, error);
    if (status != TACHO_OK) {
        return status;
    }
    database_run(
        index,
        "UPDATE entered.explanations SET undone = ?2, undone_by = ?3 WHERE id = ?1 AND undone = 0",
        WITH(NUMBER(id), NUMBER(now), TEXT(author)));
    bool has_changed = database_number(index, "SELECT changes()", WITHOUT_PARAMETERS, 0) > 0;
    status = database_status(index, error);
    return status != TACHO_OK || has_changed
               ? status
               : error_set(error, TACHO_ERROR_ARGUMENT, "there is no entry %lld to undo",
                           (long long)id);
}

tacho_status archive_explanations(tacho_archive *archive, const tacho_selection *selection,
                                  bool with_undone, explanation_visitor *visit, void *context,
                                  tacho_error *error)
{
    bool is_of_all = selection->driver == NULL && selection->vehicle == NULL;
    tacho_status status = is_of_all ? archive_open_index(archive, error)
                                    : archive_choose_subjects(archive, selection, error);
    if (status != TACHO_OK) {
        return status;
    }
    query rows = database_query(
        &archive->index,
        "SELECT id, kind, start, finish, subject, author, entered, reason, undone, undone_by"
        " FROM entered.explanations WHERE (?1 OR undone = 0) AND finish > ?2 AND start < ?3"
        " AND (?4 OR subject IN (SELECT subject FROM chosen)) ORDER BY subject, id",
        WITH(NUMBER(with_undone), NUMBER(selection->from),
             NUMBER(selection->to == TACHO_NO_TIME ? END_OF_TIME : selection->to + DAY),
             NUMBER(is_of_all)));
    while (query_next(&rows)) {
        visit(&(explanation){query_number(&rows, 0),
                             (explanation_kind)query_choice(&rows, 1, EXPLANATION_KIND_COUNT - 1),
                             {query_number(&rows, 2), query_number(&rows, 3)},
                             query_text(&rows, 4),
                             query_text(&rows, 5),
                             query_number(&rows, 6),
                             query_text(&rows, 7),
                             query_number(&rows, 8),
                             query_text(&rows, 9)},
              context);
    }
    return database_status(&archive->index, error);
}
