/* The choices by which hours are judged, as text: an archive stores them, for all and for one
 * driver, and a command's options go over them. */
#ifndef HOURS_SETTINGS_H
#define HOURS_SETTINGS_H

#include "hours/check.h"

typedef enum rule_setting {
    RULE_SETS,
    RULE_ZONE, /* of the night */
    RULE_NIGHT,
    RULE_NIGHT_PERIOD,
    RULE_REFERENCE_WEEKS,
    RULE_INTERNATIONAL,
    RULE_OCCASIONAL_PASSENGER,
    RULE_TOLERANCE,
    RULE_SETTING_COUNT
} rule_setting;

typedef struct rule_setting_spec {
    const char *name;
    const char *usual; /* "" for none */
} rule_setting_spec;

extern const rule_setting_spec rule_setting_specs[RULE_SETTING_COUNT];

/* Starts as {0}, in which nothing is set. */
typedef struct rule_settings {
    char values[RULE_SETTING_COUNT][48];
} rule_settings;

/* Checks a value, and keeps it in its one spelling. TACHO_ERROR_ARGUMENT says what it may be. */
tacho_status rule_settings_set(rule_settings *settings, rule_setting which, const char *value,
                               tacho_error *error);
/* What `upper` sets takes the place of what `settings` has. */
void rule_settings_overlay(rule_settings *settings, const rule_settings *upper);
/* What is set, or else the usual. */
const char *rule_setting_value(const rule_settings *settings, rule_setting which);
uint64_t rule_settings_hash(const rule_settings *settings);

typedef struct chosen_rules {
    tacho_hours_options options;
    int tolerance; /* minutes by which a limit may be passed without being shown */
} chosen_rules;

/* `zone` is that of weeks and printed times. */
tacho_status rule_settings_resolve(const rule_settings *settings, const tacho_zone *zone,
                                   chosen_rules *rules, tacho_error *error);

#endif
