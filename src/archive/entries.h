/* What no original says, and so no reindex can rebuild: settings, who has left, and what our own
 * downloads learnt. */
#ifndef ARCHIVE_ENTRIES_H
#define ARCHIVE_ENTRIES_H

#include "archive/archive.h"

typedef enum archive_setting {
    SETTING_CARD_DAYS,
    SETTING_UNIT_DAYS,
    SETTING_WARN_DAYS,
    SETTING_NOTICE_DAYS,
    SETTING_KEEP_MONTHS,
    SETTING_COUNT
} archive_setting;

typedef struct setting_rule {
    const char *name;
    int usual;
    int least;
    int most;
} setting_rule;

extern const setting_rule setting_rules[SETTING_COUNT];

typedef struct archive_settings {
    int values[SETTING_COUNT];
} archive_settings;

archive_settings archive_read_settings(tacho_archive *archive);
tacho_status setting_check(archive_setting setting, int64_t value, tacho_error *error);
tacho_status archive_write_setting(tacho_archive *archive, archive_setting setting, int64_t value,
                                   tacho_error *error);

typedef struct marked_subject {
    tacho_text name;
    bool is_foreign_vehicle; /* only our drivers' cards know it */
} marked_subject;

/* Marks the one driver or vehicle that the selection names as gone since `day`, or with
 * TACHO_NO_TIME as ours again. `who` receives whom that was. */
tacho_status archive_mark_gone(tacho_archive *archive, const tacho_selection *selection,
                               tacho_time day, marked_subject *who, tacho_error *error);
/* The same for a known subject. The caller asks database_status whether it failed. */
void archive_write_departure(tacho_archive *archive, const char *subject, bool is_foreign_vehicle,
                             tacho_time day);

/* As tacho_archive_due, under other limits. */
tacho_status archive_due_under(tacho_archive *archive, const archive_settings *settings,
                               tacho_time today, tacho_duty_visitor *visit, void *context,
                               tacho_error *error);

#endif
