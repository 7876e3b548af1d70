/* Reading the settings of the rules. */
#include "hours/settings.h"

#include "base/text.h"
#include "text/translate.h"

const rule_setting_spec rule_setting_specs[RULE_SETTING_COUNT] = {
    [RULE_SETS] = {"rules", "driving,working"},
    [RULE_ZONE] = {"tz", ""},
    [RULE_NIGHT] = {"night", "0"},
    [RULE_NIGHT_PERIOD] = {"night-period", "24h"},
    [RULE_REFERENCE_WEEKS] = {"reference-weeks", "17"},
    [RULE_INTERNATIONAL] = {"international", "no"},
    [RULE_OCCASIONAL_PASSENGER] = {"occasional-passenger", "no"},
    [RULE_TOLERANCE] = {"tolerance", "0"},
};

/* The least by which an infringement of the rules on driving and rest can be serious, less one. */
#define MOST_TOLERANCE 29

static tacho_status read_number(rule_setting which, const char *value, int least, int most,
                                const char *why, int *number, tacho_error *error)
{
    int64_t read = 0;
    if (!parse_integer(value, least, most, &read)) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         /* TRANSLATORS: An option, its least and greatest value, and one of the
                            endings that follow. */
                         "--%s takes %d to %d%s", rule_setting_specs[which].name, least, most, why);
    }
    *number = (int)read;
    return TACHO_OK;
}

static tacho_status read_either(rule_setting which, const char *value, const char *first,
                                const char *second, bool *is_second, tacho_error *error)
{
    *is_second = text_equal(value, second);
    return *is_second || text_equal(value, first)
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_ARGUMENT, "--%s takes %s or %s",
                           rule_setting_specs[which].name, first, second);
}

static tacho_status read_zone(const char *value, const tacho_zone **zone, tacho_error *error)
{
    *zone = value[0] == '\0' ? NULL : zone_shared(value);
    return *zone != NULL || value[0] == '\0'
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_ARGUMENT,
                           "there is no time zone '%.60s'; give one such as Europe/Warsaw", value);
}

static tacho_status read_setting(rule_setting which, const char *value, chosen_rules *rules,
                                 tacho_error *error)
{
    tacho_hours_options *options = &rules->options;
    tacho_status status = TACHO_OK;
    int number = 0;
    bool by_shift = false;
    switch (which) {
    case RULE_SETS:
        return rule_sets_parse(value, &options->rule_sets, error);
    case RULE_ZONE:
        return read_zone(value, &options->night_zone, error);
    case RULE_NIGHT:
        status = read_number(which, value, 0, 3,
                             /* TRANSLATORS: Ends "--%s takes %d to %d". */
                             tr(", so that it ends by 07:00"), &number, error);
        options->night_begins = (unsigned)number;
        return status;
    case RULE_NIGHT_PERIOD:
        status = read_either(which, value, "24h", "shift", &by_shift, error);
        options->night_period = by_shift ? TACHO_NIGHT_SHIFT : TACHO_NIGHT_24_HOURS;
        return status;
    case RULE_REFERENCE_WEEKS:
        status = read_number(which, value, 1, MOST_REFERENCE_WEEKS,

                             /* TRANSLATORS: Ends "--%s takes %d to %d". */
                             tr(", which is the six months that Directive 2002/15 allows"), &number,
                             error);
        options->reference_weeks = (uint8_t)number;
        return status;
    case RULE_INTERNATIONAL:
        return read_either(which, value, "no", "yes", &options->international, error);
    case RULE_OCCASIONAL_PASSENGER:
        return read_either(which, value, "no", "yes", &options->occasional_passenger, error);
    default:
        return read_number(which, value, 0, MOST_TOLERANCE,
                           /* TRANSLATORS: Ends "--%s takes %d to %d". */
                           tr(" minutes"), &rules->tolerance, error);
    }
}

tacho_status rule_settings_set(rule_settings *settings, rule_setting which, const char *value,
                               tacho_error *error)
{
    chosen_rules rules = {.tolerance = 0};
    tacho_status status = read_setting(which, value, &rules, error);
    if (status == TACHO_OK) {
        tacho_text sets = rule_sets_text(rules.options.rule_sets);
        TEXT_COPY(settings->values[which], which == RULE_SETS ? sets.text : value);
    }
    return status;
}

void rule_settings_overlay(rule_settings *settings, const rule_settings *upper)
{
    for (rule_setting which = 0; which < RULE_SETTING_COUNT; which++) {
        if (upper->values[which][0] != '\0') {
            TEXT_COPY(settings->values[which], upper->values[which]);
        }
    }
}

const char *rule_setting_value(const rule_settings *settings, rule_setting which)
{
    return settings->values[which][0] == '\0' ? rule_setting_specs[which].usual
                                              : settings->values[which];
}

uint64_t rule_settings_hash(const rule_settings *settings)
{
    uint64_t hash = 0;
    for (rule_setting which = 0; which < RULE_SETTING_COUNT; which++) {
        hash = hash * 31 + bytes_hash(bytes_of_text(rule_setting_value(settings, which)));
    }
    return hash;
}

tacho_status rule_settings_resolve(const rule_settings *settings, const tacho_zone *zone,
                                   chosen_rules *rules, tacho_error *error)
{
    tacho_status status = TACHO_OK;
    *rules = (chosen_rules){.options = {.zone = zone}};
    for (rule_setting which = 0; status == TACHO_OK && which < RULE_SETTING_COUNT; which++) {
        status = read_setting(which, rule_setting_value(settings, which), rules, error);
    }
    return status;
}
