/* The archive's limits. */
#include "archive/entries.h"

#include "text/translate.h"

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
               : error_set(error, TACHO_ERROR_ARGUMENT, tr("%s must be from %d to %d"), rule->name,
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
