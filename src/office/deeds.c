/* Writing and reading the log. */
#include "office/deeds.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/arena.h"
#include "base/calendar.h"
#include "base/text.h"

enum {
    LONGEST_DEED = 2000,
    READ_AT_ONCE = 500
};

static const char *or_nothing(const char *text)
{
    return text == NULL ? "" : text;
}

int64_t deed_note(account_store *store, deed_outcome outcome, const char *format, ...)
{
    char given[LONGEST_DEED];
    char what[LONGEST_DEED];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(given, sizeof given, format, arguments);
    va_end(arguments);
    text_copy_printable(what, sizeof what, given);
    const deed_author *author = &store->author;
    database_run(&store->base, "INSERT INTO deeds VALUES (NULL,?,?,?,?,?,?)",
                 WITH(NUMBER(store->now), TEXT(or_nothing(author->name)), NUMBER(author->way),
                      TEXT(or_nothing(author->address)), TEXT(what), NUMBER(outcome)));
    return database_last_row(&store->base);
}

void deed_conclude(account_store *store, int64_t id, deed_outcome outcome, const char *what)
{
    char printable[LONGEST_DEED];
    text_copy_printable(printable, sizeof printable, what);
    database_run(&store->base,
                 "UPDATE deeds SET outcome = ?2, what = ?3 WHERE id = ?1 AND outcome = 0",
                 WITH(NUMBER(id), NUMBER(outcome), TEXT(printable)));
}

static size_t read_deeds(account_store *store, const deed_filter *filter, memory_arena *arena,
                         logged_deed *deeds)
{
    query rows = database_query(
        &store->base,
        "SELECT * FROM deeds WHERE id < ?1 AND (?2 IS NULL OR who = ?2 COLLATE NOCASE)"
        " AND (?3 IS NULL OR instr(lower(who || ' ' || what || ' ' || address), lower(?3)))"
        " AND time >= ?4 AND (?5 = 0 OR time < ?5) ORDER BY id DESC LIMIT ?6",
        WITH(NUMBER(filter->before), TEXT(filter->who), TEXT(filter->words), NUMBER(filter->from),
             NUMBER(filter->until), NUMBER(LEAST(filter->most, READ_AT_ONCE))));
    size_t count = 0;
    while (query_next(&rows)) {
        deeds[count++] = (logged_deed){query_number(&rows, 0),
                                       query_number(&rows, 1),
                                       {arena_text(arena, query_text(&rows, 2)),
                                        (way_in)query_choice(&rows, 3, BY_PRINTED_TOKEN),
                                        arena_text(arena, query_text(&rows, 4))},
                                       arena_text(arena, query_text(&rows, 5)),
                                       (deed_outcome)query_choice(&rows, 6, DEED_REFUSED)};
    }
    return count;
}

/* No query is open during a visit, or a reader that pauses would keep everybody from writing. */
tacho_status deeds_each(account_store *store, deed_filter filter, deed_visitor *visit,
                        void *context, tacho_error *error)
{
    logged_deed deeds[READ_AT_ONCE];
    bool failed = false;
    filter.before = filter.before == 0 ? INT64_MAX : filter.before;
    filter.most = filter.most == 0 ? INT64_MAX : filter.most;
    for (size_t count = READ_AT_ONCE; count == READ_AT_ONCE && !failed;) {
        memory_arena arena = {0};
        count = read_deeds(store, &filter, &arena, deeds);
        failed = arena.failed;
        for (size_t i = 0; i < count && !failed; i++) {
            visit(&deeds[i], context);
            filter.before = deeds[i].id;
            filter.most--;
        }
        arena_free(&arena);
    }
    return failed ? error_no_memory(error) : accounts_status(store, error);
}

tacho_status deeds_forget(account_store *store, tacho_time day, tacho_error *error)
{
    accounts_begin(store);
    database_run(&store->base, "DELETE FROM deeds WHERE time < ?1", WITH(NUMBER(day)));
    int64_t count = database_number(&store->base, "SELECT changes()", WITHOUT_PARAMETERS, 0);
    deed_note(store, DEED_DONE, "deleted the log's entries before %s, %lld in all",
              format_day(day).text, (long long)count);
    return accounts_end(store, TACHO_OK, error);
}
