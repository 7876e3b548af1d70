#include "archive/facts.h"

static void erase_row(database *index, int64_t id)
{
    database_run(index,
                 "DELETE FROM cover WHERE file = ?1"
                 " AND (kind, subject) = (SELECT kind, subject FROM files WHERE id = ?1)",
                 WITH(NUMBER(id)));
    database_run(index,
                 "DELETE FROM oddities WHERE file = ?1"
                 " AND subject = (SELECT subject FROM files WHERE id = ?1)",
                 WITH(NUMBER(id)));
    database_run(index, "DELETE FROM cards_seen WHERE file = ?1", WITH(NUMBER(id)));
    database_run(index, "DELETE FROM infringements WHERE file = ?1", WITH(NUMBER(id)));
    database_run(index, "DELETE FROM files WHERE id = ?1", WITH(NUMBER(id)));
}

void facts_erase(database *index, const tacho_archived_file *file)
{
    static const char find[] = "SELECT id FROM files WHERE sha256 = ?1 OR path = ?2";
    int64_t id = 0;
    while ((id = database_number(index, find, WITH(TEXT(file->sha256), TEXT(file->path)), 0)) !=
           0) {
        erase_row(index, id);
    }
}

void facts_move(database *index, const tacho_archived_file *file)
{
    int64_t other = database_number(index, "SELECT id FROM files WHERE sha256 != ?1 AND path = ?2",
                                    WITH(TEXT(file->sha256), TEXT(file->path)), 0);
    if (other != 0) {
        erase_row(index, other);
    }
    database_run(index, "UPDATE files SET path = ?2 WHERE sha256 = ?1",
                 WITH(TEXT(file->sha256), TEXT(file->path)));
}

void facts_write(database *index, const archive_facts *facts)
{
    const tacho_archived_file *file = &facts->file;
    facts_erase(index, file);
    database_run(index,
                 "INSERT INTO files (" FILE_COLUMNS ", search, reaches, newest, expires)"
                 " VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)",
                 WITH(TEXT(file->sha256), TEXT(file->path), NUMBER(file->kind),
                      NUMBER(file->generation), NUMBER(file->verdict), TEXT(file->reason),
                      TEXT(file->subject), TEXT(file->name), TEXT(file->identifier),
                      NUMBER(file->first_day), NUMBER(file->last_day), NUMBER(file->downloaded),
                      NUMBER(file->size), TEXT(facts->search), NUMBER(facts->reaches),
                      NUMBER(facts->newest), NUMBER(facts->expires)));
    int64_t id = database_last_row(index);
    for (size_t i = 0; i < facts->cover.count; i++) {
        const covered_run *run = &facts->cover.items[i];
        database_run(index, "INSERT INTO cover VALUES (?,?,?,?,?,?,?,?)",
                     WITH(NUMBER(id), NUMBER(file->kind), TEXT(file->subject),
                          NUMBER(run->first_day), NUMBER(run->last_day),
                          NUMBER(run->first_odometer), NUMBER(run->first_driving),
                          NUMBER(run->last_odometer)));
    }
    for (size_t i = 0; i < facts->oddities.count; i++) {
        const oddity *odd = &facts->oddities.items[i];
        database_run(index, "INSERT INTO oddities VALUES (?,?,?,?,?)",
                     WITH(TEXT(file->subject), NUMBER(odd->day), NUMBER(odd->kind), NUMBER(id),
                          NUMBER(odd->amount)));
    }
    for (size_t i = 0; i < facts->cards.count; i++) {
        const card_sighting *card = &facts->cards.items[i];
        database_run(index, "INSERT INTO cards_seen VALUES (?,?,?,?,?)",
                     WITH(TEXT(card->subject), NUMBER(id), TEXT(card->name), NUMBER(card->first),
                          NUMBER(card->last)));
    }
    for (size_t i = 0; i < facts->infringements.count; i++) {
        const tacho_infringement *found = &facts->infringements.items[i];
        database_run(index, "INSERT OR IGNORE INTO infringements VALUES (?,?,?,?,?,?,?,?,?)",
                     WITH(NUMBER(id), NUMBER(found->start), TEXT(found->rule), NUMBER(found->end),
                          NUMBER(found->measured_minutes), NUMBER(found->limit_minutes),
                          NUMBER(found->severity), TEXT(found->article), TEXT(found->explanation)));
    }
}
