/* The table of arrivals. */
#include "archive/arrivals.h"

file_arrival arrivals_read(database *index, const char *sha256, memory_arena *arena)
{
    file_arrival all = {.source = ""};
    query rows = database_query(index,
                                "SELECT source, arrived, taken, taken_by FROM entered.arrivals"
                                " WHERE sha256 = ?1 ORDER BY id",
                                WITH(TEXT(sha256)));
    for (bool is_first = true; query_next(&rows); is_first = false) {
        file_arrival next = {is_first ? arena_text(arena, query_text(&rows, 0)) : "",
                             query_number(&rows, 1), query_number(&rows, 2),
                             (tacho_dating)query_choice(&rows, 3, TACHO_DATED_BY_TACHO)};
        all = is_first ? next : arrivals_joined(all, next);
    }
    return all;
}

void arrivals_write(database *index, const char *sha256, const file_arrival *arrival,
                    bool was_known)
{
    if (was_known) {
        database_run(index,
                     "INSERT INTO entered.arrivals (sha256, source, arrived, taken, taken_by)"
                     " SELECT ?1, '', 0, 0, 0"
                     " WHERE NOT EXISTS (SELECT 1 FROM entered.arrivals WHERE sha256 = ?1)",
                     WITH(TEXT(sha256)));
    }
    database_run(index,
                 "INSERT OR IGNORE INTO entered.arrivals (sha256, source, arrived, taken, taken_by)"
                 " VALUES (?,?,?,?,?)",
                 WITH(TEXT(sha256), TEXT(arrival->source), NUMBER(arrival->arrived),
                      NUMBER(arrival->taken), NUMBER(arrival->taken_by)));
}

void arrivals_erase(database *index, const char *sha256)
{
    database_run(index, "DELETE FROM entered.arrivals WHERE sha256 = ?1", WITH(TEXT(sha256)));
}
