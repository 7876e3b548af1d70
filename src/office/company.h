/* Whose archive it is, and the deadlines of its country. */
#ifndef OFFICE_COMPANY_H
#define OFFICE_COMPANY_H

#include "archive/entries.h"
#include "text/translate.h"

enum {
    LONGEST_COMPANY_NAME = 100
};

typedef struct office_company {
    char name[4 * LONGEST_COMPANY_NAME + 1]; /* "" before the first run */
    bool has_language;
    language speaks;        /* English unless it has one */
    const tacho_zone *zone; /* the archive's setting "tz", or NULL */
} office_company;

/* The caller asks database_status whether these failed. */
office_company office_read_company(tacho_archive *archive);
/* "" before the first run. */
const char *office_company_name(tacho_archive *archive, memory_arena *arena);
/* Where the page makes its backups, or "". */
path_text office_backup_folder(tacho_archive *archive);

/* As someone typed them. What is NULL stays as it is. */
typedef struct company_changes {
    const char *name;
    const char *language;
    const char *zone;
    const char *backup_folder;
    const archive_settings *limits;
} company_changes;

/* Stores all or none. TACHO_ERROR_ARGUMENT says what is wrong. */
tacho_status office_change_company(tacho_archive *archive, const company_changes *changes,
                                   tacho_error *error);

typedef struct national_preset {
    const char *code;
    const char *country; /* for tr() */
    int card_days;
    int unit_days;
    int keep_months;
} national_preset;

/* The first is the Union's. */
extern const national_preset national_presets[];
extern const size_t national_preset_count;

/* Lays the preset of that code over the limits. False if there is none. */
bool preset_apply(const char *code, archive_settings *limits);

#endif
