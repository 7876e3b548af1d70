/* The reminders' record among the archive's entries. */
#include "office/remind_ledger.h"

#include "text/local_forms.h"

/* By then a case that was told has left the days that a digest looks at. */
#define REMEMBERED_FOR ((ANSWERED_FOR_DAYS + 31) * DAY)

reminder_outcome ledger_outcome(tacho_archive *archive, const char *address, tacho_time day)
{
    query row = database_query(
        &archive->index, "SELECT outcome FROM entered.reminders WHERE day = ? AND address = ?",
        WITH(NUMBER(day), TEXT(address)));
    int outcome = query_next(&row) ? query_choice(&row, 0, REMINDER_SENT) : REMINDER_NONE;
    query_end(&row);
    return (reminder_outcome)outcome;
}

/* A later download may move one end of a finding. */
bool ledger_has_told(tacho_archive *archive, const char *address, const finding_place *place)
{
    return database_number(&archive->index,
                           "SELECT 1 FROM entered.told WHERE address = ? AND subject = ?"
                           " AND topic = ? AND (start = ? OR finish = ?) AND severity >= ?",
                           WITH(TEXT(address), TEXT(place->subject), TEXT(place->topic),
                                NUMBER(place->span.start), NUMBER(place->span.end),
                                NUMBER(place->severity)),
                           0) != 0;
}

tacho_status ledger_claim(tacho_archive *archive, const char *address, tacho_time day,
                          bool *is_ours, tacho_error *error)
{
    database *index = &archive->index;
    /* Otherwise a power cut could undo the claim. */
    database_script(index, "PRAGMA entered.synchronous = EXTRA");
    database_run(
        index,
        "INSERT INTO entered.reminders VALUES (?1, ?2, ?3, '') ON CONFLICT (day, address)"
        " DO UPDATE SET outcome = ?3, cause = '' WHERE outcome = ?4",
        WITH(NUMBER(day), TEXT(address), NUMBER(REMINDER_IN_DOUBT), NUMBER(REMINDER_FAILED)));
    *is_ours = database_number(index, "SELECT changes()", WITHOUT_PARAMETERS, 0) == 1;
    return database_status(index, error);
}

tacho_status ledger_settle(tacho_archive *archive, const reminder_record *record,
                           const digest_cases *cases, tacho_error *error)
{
    database *index = &archive->index;
    database_script(index, "BEGIN");
    database_run(
        index, "UPDATE entered.reminders SET outcome = ?, cause = ? WHERE day = ? AND address = ?",
        WITH(NUMBER(record->outcome), TEXT(record->cause), NUMBER(record->day),
             TEXT(record->address)));
    for (size_t i = 0; record->outcome == REMINDER_SENT && i < cases->count; i++) {
        const finding_place *place = &cases->items[i]->place;
        database_run(index, "REPLACE INTO entered.told VALUES (?, ?, ?, ?, ?, ?, ?)",
                     WITH(TEXT(record->address), TEXT(place->subject), TEXT(place->topic),
                          NUMBER(place->span.start), NUMBER(place->span.end),
                          NUMBER(place->severity), NUMBER(record->day)));
    }
    database_run(index, "DELETE FROM entered.told WHERE day < ?",
                 WITH(NUMBER(record->day - REMEMBERED_FOR)));
    database_script(index, "COMMIT");
    return database_status(index, error);
}

tacho_status ledger_each_latest(tacho_archive *archive, reminder_visitor *visit, void *context,
                                tacho_error *error)
{
    query rows = database_query(&archive->index,
                                "SELECT address, day, outcome, cause FROM entered.reminders WHERE"
                                " day = (SELECT max(day) FROM entered.reminders) ORDER BY address",
                                WITHOUT_PARAMETERS);
    while (query_next(&rows)) {
        visit(&(reminder_record){query_text(&rows, 0), query_number(&rows, 1),
                                 (reminder_outcome)query_choice(&rows, 2, REMINDER_SENT),
                                 query_text(&rows, 3)},
              context);
    }
    return database_status(&archive->index, error);
}

phrase_text reminder_in_words(const reminder_record *record)
{
    time_text day = show_day(record->day);
    switch (record->outcome) {
    case REMINDER_SENT:
        return phrase(tr("The reminder of %s was sent to %s."), day.text, record->address);
    case REMINDER_FAILED:
        return phrase(tr("The reminder of %s could not be sent to %s: %s"), day.text,
                      record->address, record->cause);
    case REMINDER_IN_DOUBT:
        return phrase(tr("The reminder of %s may not have reached %s: %s"), day.text,
                      record->address,
                      record->cause[0] != '\0'
                          ? record->cause
                          : tr("it is under way, or its sending was cut short; it is not sent "
                               "again"));
    default:
        return phrase(tr("There is nothing to tell %s."), record->address);
    }
}
