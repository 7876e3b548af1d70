#include "archive/entries.h"

#include "base/text.h"

/* Regulation 581/2010 sets the first two, and a state may ask for less. Article 10(5) of Regulation
 * 561/2006 sets the last, and a state may ask for more. */
const setting_rule setting_rules[SETTING_COUNT] = {
    [SETTING_CARD_DAYS] = {"card-days", 28, 1, 366},
    [SETTING_UNIT_DAYS] = {"unit-days", 90, 1, 366},
    [SETTING_WARN_DAYS] = {"warn-days", 5, 0, 366},
    [SETTING_NOTICE_DAYS] = {"notice-days", 30, 0, 366},
    [SETTING_KEEP_MONTHS] = {"keep-months", 12, 12, 1200},
};

archive_settings archive_read_settings(tacho_archive *archive)
{
    archive_settings settings;
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const setting_rule *rule = &setting_rules[i];
        int64_t value =
            database_number(&archive->index, "SELECT value FROM entered.settings WHERE name = ?1",
                            WITH(TEXT(rule->name)), rule->usual);
        settings.values[i] = (int)LEAST(MOST(value, rule->least), rule->most);
    }
    return settings;
}

tacho_status setting_check(archive_setting setting, int64_t value, tacho_error *error)
{
    const setting_rule *rule = &setting_rules[setting];
    return value >= rule->least && value <= rule->most
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_ARGUMENT, "%s must be from %d to %d", rule->name,
                           rule->least, rule->most);
}

tacho_status archive_write_setting(tacho_archive *archive, archive_setting setting, int64_t value,
                                   tacho_error *error)
{
    tacho_status status = setting_check(setting, value, error);
    if (status == TACHO_OK) {
        database_run(&archive->index, "REPLACE INTO entered.settings VALUES (?1, ?2)",
                     WITH(TEXT(setting_rules[setting].name), NUMBER(value)));
        status = database_status(&archive->index, error);
    }
    return status;
}

typedef struct match {
    size_t count;
    tacho_text subject;
    tacho_text name;
} match;

static void consider(match *found, const query *row)
{
    found->count++;
    TEXT_COPY(found->subject.text, query_text(row, 0));
    TEXT_COPY(found->name.text, query_text(row, 1));
}

/* A card seen in our vehicles may belong to an agency driver who will never be downloaded. */
static void find_among_cards_seen(database *index, const char *wanted, match *found)
{
    byte_buffer key = {0};
    buffer_search_key(&key, wanted);
    query rows = database_query(index, "SELECT subject, name FROM cards_seen GROUP BY subject",
                                WITHOUT_PARAMETERS);
    while (query_next(&rows)) {
        byte_buffer own = {0};
        buffer_search_key(&own,
                          path_printf("%s|%s", query_text(&rows, 0), query_text(&rows, 1)).text);
        const char *holder = strchr(query_text(&rows, 0), '-');
        if (key.size > 0 && (strstr(buffer_string(&own), buffer_string(&key)) != NULL ||
                             (holder != NULL && is_same_holder(holder + 1, wanted)))) {
            consider(found, &rows);
        }
        buffer_free(&own);
    }
    buffer_free(&key);
}

tacho_status archive_mark_gone(tacho_archive *archive, const tacho_selection *selection,
                               tacho_time day, tacho_text *name, tacho_error *error)
{
    database *index = &archive->index;
    match found = {0};
    /* A name that fits no file may still be that of a card seen. */
    tacho_status status = archive_choose_subjects(archive, selection, error);
    if (status != TACHO_OK && status != TACHO_ERROR_ARGUMENT) {
        return status;
    }
    query rows =
        database_query(index,
                       "SELECT subject, name, max(reaches)"
                       " FROM chosen CROSS JOIN files USING (kind, subject) GROUP BY subject",
                       WITHOUT_PARAMETERS);
    while (query_next(&rows)) {
        consider(&found, &rows);
    }
    if (found.count == 0 && selection->driver != NULL) {
        find_among_cards_seen(index, selection->driver, &found);
    }
    if (found.count == 1 && day == TACHO_NO_TIME) {
        database_run(index, "DELETE FROM entered.departures WHERE subject = ?1",
                     WITH(TEXT(found.subject.text)));
    } else if (found.count == 1) {
        database_run(index, "REPLACE INTO entered.departures VALUES (?1, ?2)",
                     WITH(TEXT(found.subject.text), NUMBER(day)));
    }
    *name = found.name;
    status = database_status(index, error);
    if (status == TACHO_OK && found.count != 1) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "'%s' fits %s; give the card number or VIN",
                         selection->driver != NULL ? selection->driver : selection->vehicle,
                         found.count == 0 ? "nobody in the archive" : "more than one");
    }
    return status;
}
