/* The company's entries. */
#include "office/company.h"

#include "archive/rule_settings.h"
#include "base/text.h"
#include "office/typed_text.h"

/* docs/page.md gives each one's source. */
const national_preset national_presets[] = {
    {"EU", TR_LATER("European Union"), 28, 90, 12}, {"A", TR_LATER("Austria"), 28, 90, 24},
    {"D", TR_LATER("Germany"), 28, 90, 12},         {"PL", TR_LATER("Poland"), 28, 90, 120},
    {"E", TR_LATER("Spain"), 28, 90, 12},
};
const size_t national_preset_count = COUNT_OF(national_presets);

bool preset_apply(const char *code, archive_settings *limits)
{
    for (size_t i = 0; i < national_preset_count; i++) {
        if (text_equal(code, national_presets[i].code)) {
            limits->values[SETTING_CARD_DAYS] = national_presets[i].card_days;
            limits->values[SETTING_UNIT_DAYS] = national_presets[i].unit_days;
            limits->values[SETTING_KEEP_MONTHS] = national_presets[i].keep_months;
            return true;
        }
    }
    return false;
}

static path_text read_value(tacho_archive *archive, const char *name)
{
    query row = database_query(&archive->index, "SELECT value FROM entered.company WHERE name = ?1",
                               WITH(TEXT(name)));
    path_text value = path_printf("%s", query_next(&row) ? query_text(&row, 0) : "");
    query_end(&row);
    return value;
}

office_company office_read_company(tacho_archive *archive)
{
    office_company company = {.speaks = ENGLISH};
    TEXT_COPY(company.name, read_value(archive, "name").text);
    company.has_language = language_parse(read_value(archive, "language").text, &company.speaks);
    query row = database_query(
        &archive->index, "SELECT value FROM entered.rule_settings WHERE driver = '' AND name = ?1",
        WITH(TEXT(rule_setting_specs[RULE_ZONE].name)));
    company.zone = query_next(&row) ? zone_shared(query_text(&row, 0)) : NULL;
    query_end(&row);
    return company;
}

const char *office_company_name(tacho_archive *archive, memory_arena *arena)
{
    return arena_text(arena, read_value(archive, "name").text);
}

path_text office_backup_folder(tacho_archive *archive)
{
    return read_value(archive, "backup-folder");
}

static tacho_status check_changes(const company_changes *changes, byte_buffer *name,
                                  tacho_error *error)
{
    language speaks = ENGLISH;
    rule_settings rules = {{""}};
    tacho_status status = typed_line(changes->name, LONGEST_COMPANY_NAME, name, error);
    if (status == TACHO_OK && changes->name != NULL && name->size == 0) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "%s", tr("the company's name is missing"));
    }
    if (changes->language != NULL && !language_parse(changes->language, &speaks)) {
        return error_set(error, TACHO_ERROR_ARGUMENT, tr("there is no language '%.20s'"),
                         changes->language);
    }
    if (changes->backup_folder != NULL && strlen(changes->backup_folder) > PATH_CAPACITY / 2) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "%s", tr("the folder's path is too long"));
    }
    if (status == TACHO_OK && changes->zone != NULL) {
        status = changes->zone[0] == '\0'
                     ? error_set(error, TACHO_ERROR_ARGUMENT, "%s", tr("the time zone is missing"))
                     : rule_settings_set(&rules, RULE_ZONE, changes->zone, error);
    }
    for (archive_setting i = 0; status == TACHO_OK && changes->limits != NULL && i < SETTING_COUNT;
         i++) {
        status = setting_check(i, changes->limits->values[i], error);
    }
    return status;
}

static void write_value(database *index, const char *name, const char *value)
{
    if (value != NULL) {
        database_run(index, "REPLACE INTO entered.company VALUES (?1, ?2)",
                     WITH(TEXT(name), TEXT(value)));
    }
}

tacho_status office_change_company(tacho_archive *archive, const company_changes *changes,
                                   tacho_error *error)
{
    database *index = &archive->index;
    byte_buffer name = {0};
    tacho_status status = check_changes(changes, &name, error);
    if (status == TACHO_OK) {
        database_script(index, "BEGIN");
        write_value(index, "name", changes->name == NULL ? NULL : buffer_string(&name));
        write_value(index, "language", changes->language);
        write_value(index, "backup-folder", changes->backup_folder);
        if (changes->zone != NULL) {
            database_run(index, "REPLACE INTO entered.rule_settings VALUES ('', ?1, ?2)",
                         WITH(TEXT(rule_setting_specs[RULE_ZONE].name), TEXT(changes->zone)));
        }
        for (archive_setting i = 0;
             status == TACHO_OK && changes->limits != NULL && i < SETTING_COUNT; i++) {
            status = archive_write_setting(archive, i, changes->limits->values[i], error);
        }
    }
    if (status == TACHO_OK) {
        database_script(index, "COMMIT");
        status = database_status(index, error);
    }
    buffer_free(&name);
    return status;
}
