/* An archive's settings of the rules, for all drivers and for single ones. */
#ifndef ARCHIVE_RULE_SETTINGS_H
#define ARCHIVE_RULE_SETTINGS_H

#include "archive/archive.h"
#include "hours/settings.h"

typedef struct stored_rule {
    const char *driver; /* "" for all */
    rule_setting which;
    const char *value;
} stored_rule;

/* Starts as {0}. */
typedef struct stored_rules {
    LIST_OF(stored_rule) rows; /* those for all drivers first */
    uint64_t mark;             /* changes with any of them */
    memory_arena arena;
} stored_rules;

tacho_status archive_read_rules(tacho_archive *archive, stored_rules *rules, tacho_error *error);
void stored_rules_free(stored_rules *rules);
/* A driver's own over those for all; with NULL, only those. */
rule_settings stored_rules_for(const stored_rules *rules, const char *driver);

/* Stores what `changes` sets, and takes away the settings whose bits `unset` has: all or none.
 * `driver` is a subject, or NULL for all. */
tacho_status archive_write_rules(tacho_archive *archive, const char *driver,
                                 const rule_settings *changes, unsigned unset, tacho_error *error);

#endif
