/* The roster's table. */
#include "office/roster.h"

#include <stdlib.h>

#include "base/text.h"
#include "office/company.h"
#include "office/typed_text.h"

static int by_subject(const void *a, const void *b)
{
    return strcmp(((const roster_row *)a)->subject, ((const roster_row *)b)->subject);
}

tacho_status roster_read(tacho_archive *archive, office_roster *roster, tacho_error *error)
{
    memory_arena *arena = &roster->arena;
    const char *depot = "";
    query rows = database_query(
        &archive->index, "SELECT subject, depot, language FROM entered.roster ORDER BY depot",
        WITHOUT_PARAMETERS);
    while (query_next(&rows)) {
        if (!text_equal(depot, query_text(&rows, 1))) {
            depot = arena_text(arena, query_text(&rows, 1));
            LIST_PUSH(&roster->depots, depot);
        }
        LIST_PUSH(&roster->rows, (roster_row){arena_text(arena, query_text(&rows, 0)), depot,
                                              arena_text(arena, query_text(&rows, 2))});
    }
    LIST_SORT(&roster->rows, by_subject);
    bool failed = roster->rows.failed || roster->depots.failed || arena->failed;
    tacho_status status = database_status(&archive->index, error);
    return status == TACHO_OK && failed ? error_no_memory(error) : status;
}

void roster_free(office_roster *roster)
{
    free(roster->rows.items);
    free((void *)roster->depots.items);
    arena_free(&roster->arena);
    *roster = (office_roster){0};
}

roster_row roster_row_of(const office_roster *roster, const char *subject)
{
    roster_row blank = {subject, "", ""};
    const roster_row *row =
        roster->rows.count == 0
            ? NULL
            : bsearch(&blank, roster->rows.items, roster->rows.count, sizeof blank, by_subject);
    return row == NULL ? blank : *row;
}

bool roster_is_at(const office_roster *roster, const char *subject, const char *depot)
{
    return depot == NULL || text_equal(roster_row_of(roster, subject).depot, depot);
}

/* So that "Lodz" does not become a second depot beside "Łódź". */
static const char *known_spelling(const office_roster *roster, const char *depot)
{
    byte_buffer wanted = {0};
    byte_buffer known = {0};
    buffer_search_key(&wanted, depot);
    for (size_t i = 0; wanted.size > 0 && i < roster->depots.count; i++) {
        known.size = 0;
        buffer_search_key(&known, roster->depots.items[i]);
        depot = bytes_equal(buffer_bytes(&known), buffer_bytes(&wanted)) ? roster->depots.items[i]
                                                                         : depot;
    }
    buffer_free(&wanted);
    buffer_free(&known);
    return depot;
}

static tacho_status write_rows(database *index, const char *const *subjects, size_t count,
                               const char *depot, const char *speaks, tacho_error *error)
{
    database_script(index, "BEGIN");
    for (size_t i = 0; i < count; i++) {
        database_run(index,
                     "INSERT INTO entered.roster VALUES (?1, coalesce(?2, ''), coalesce(?3, ''))"
                     " ON CONFLICT (subject) DO UPDATE"
                     " SET depot = coalesce(?2, depot), language = coalesce(?3, language)",
                     WITH(TEXT(subjects[i]), TEXT(depot), TEXT(speaks)));
    }
    database_script(index, "COMMIT");
    return database_status(index, error);
}

tacho_status roster_change(tacho_archive *archive, const char *const *subjects, size_t count,
                           const char *depot, const char *speaks, tacho_error *error)
{
    language chosen = ENGLISH;
    if (speaks != NULL && speaks[0] != '\0' && !language_parse(speaks, &chosen)) {
        return error_set(error, TACHO_ERROR_ARGUMENT, tr("there is no language '%.20s'"), speaks);
    }
    office_roster roster = {0};
    byte_buffer line = {0};
    tacho_status status = typed_line(depot, LONGEST_DEPOT, &line, error);
    status = status == TACHO_OK ? roster_read(archive, &roster, error) : status;
    if (status == TACHO_OK) {
        status = write_rows(&archive->index, subjects, count,
                            depot == NULL ? NULL : known_spelling(&roster, buffer_string(&line)),
                            speaks, error);
    }
    roster_free(&roster);
    buffer_free(&line);
    return status;
}

static bool read_preferred_language(tacho_file *card, language *preferred)
{
    file_block *block = file_best_block(card, EF_IDENTIFICATION);
    if (block == NULL) {
        return false;
    }
    tacho_value holder = block_record(card, block, "DriverCardHolderIdentification");
    tacho_text code = tacho_value_text(tacho_value_at(holder, "cardHolderPreferredLanguage"));
    return language_parse(code.text, preferred);
}

language roster_usual_language(tacho_archive *archive, const char *driver)
{
    language speaks = office_read_company(archive).speaks;
    tacho_file *card = NULL;
    query row = database_query(&archive->index,
                               "SELECT " FILE_COLUMNS " FROM files WHERE kind = ?1 AND subject = ?2"
                               " ORDER BY merit DESC LIMIT 1",
                               WITH(NUMBER(TACHO_DRIVER_CARD), TEXT(driver)));
    if (query_next(&row)) {
        tacho_archived_file best = archived_file_of(&row);
        if (archive_open_original(archive, &best, &card, NULL) == TACHO_OK) {
            read_preferred_language(card, &speaks);
        }
    }
    query_end(&row);
    tacho_file_free(card);
    return speaks;
}
