/* The table of the rules' settings. */
#include "archive/rule_settings.h"

#include <stdlib.h>

#include "base/text.h"

tacho_status archive_read_rules(tacho_archive *archive, stored_rules *rules, tacho_error *error)
{
    query rows = database_query(&archive->index,
                                "SELECT driver, name, value, driver || '|' || name || '|' || value"
                                " FROM entered.rule_settings ORDER BY driver",
                                WITHOUT_PARAMETERS);
    while (query_next(&rows)) {
        for (rule_setting which = 0; which < RULE_SETTING_COUNT; which++) {
            if (text_equal(rule_setting_specs[which].name, query_text(&rows, 1))) {
                LIST_PUSH(&rules->rows,
                          (stored_rule){arena_text(&rules->arena, query_text(&rows, 0)), which,
                                        arena_text(&rules->arena, query_text(&rows, 2))});
                rules->mark += bytes_hash(bytes_of_text(query_text(&rows, 3)));
            }
        }
    }
    tacho_status status = database_status(&archive->index, error);
    return status == TACHO_OK && (rules->rows.failed || rules->arena.failed)
               ? error_no_memory(error)
               : status;
}

void stored_rules_free(stored_rules *rules)
{
    free(rules->rows.items);
    arena_free(&rules->arena);
    *rules = (stored_rules){0};
}

rule_settings stored_rules_for(const stored_rules *rules, const char *driver)
{
    rule_settings settings = {{""}};
    for (size_t i = 0; i < rules->rows.count; i++) {
        const stored_rule *row = &rules->rows.items[i];
        if (row->driver[0] == '\0' || (driver != NULL && text_equal(row->driver, driver))) {
            TEXT_COPY(settings.values[row->which], row->value);
        }
    }
    return settings;
}

tacho_status archive_write_rules(tacho_archive *archive, const char *driver,
                                 const rule_settings *changes, unsigned unset, tacho_error *error)
{
    database *index = &archive->index;
    tacho_status status = archive_open_index(archive, error);
    if (status != TACHO_OK) {
        return status;
    }
    database_script(index, "BEGIN IMMEDIATE");
    for (rule_setting which = 0; which < RULE_SETTING_COUNT; which++) {
        const parameter values[] = {TEXT(driver == NULL ? "" : driver),
                                    TEXT(rule_setting_specs[which].name),
                                    TEXT(changes->values[which])};
        if (changes->values[which][0] != '\0') {
            database_run(index, "INSERT OR REPLACE INTO entered.rule_settings VALUES (?1, ?2, ?3)",
                         values, 3);
        } else if ((unset & 1U << which) != 0) {
            database_run(index, "DELETE FROM entered.rule_settings WHERE driver = ?1 AND name = ?2",
                         values, 2);
        }
    }
    database_script(index, "COMMIT");
    return database_status(index, error);
}
