/* The names of the rules and of their sets. */
#include <stdio.h>

#include "base/text.h"
#include "hours/check.h"
#include "text/translate.h"

/* In the order of their bits. */
static const char *const set_names[] = {"driving", "working", "records"};

static const struct known_rule {
    const char *name;
    const char *title;
    unsigned set;
} rules[] = {
    {"break", TR_LATER("Break from driving"), TACHO_RULES_DRIVING},
    {"daily-driving", TR_LATER("Daily driving"), TACHO_RULES_DRIVING},
    {"weekly-driving", TR_LATER("Weekly driving"), TACHO_RULES_DRIVING},
    {"fortnight-driving", TR_LATER("Driving in two weeks"), TACHO_RULES_DRIVING},
    {"daily-rest", TR_LATER("Daily rest"), TACHO_RULES_DRIVING},
    {"weekly-rest", TR_LATER("Weekly rest"), TACHO_RULES_DRIVING},
    {"weekly-rest-late", TR_LATER("Late weekly rest"), TACHO_RULES_DRIVING},
    {"weekly-rest-compensation", TR_LATER("Compensation of weekly rest"), TACHO_RULES_DRIVING},
    {"working-break", TR_LATER("Break from work"), TACHO_RULES_WORKING},
    {"working-week", TR_LATER("Weekly working time"), TACHO_RULES_WORKING},
    {"working-night", TR_LATER("Night work"), TACHO_RULES_WORKING},
    {"missing-entry", TR_LATER("Missing manual entry"), TACHO_RULES_RECORDS},
    {"missing-country", TR_LATER("Missing country"), TACHO_RULES_RECORDS},
    {"no-card", TR_LATER("Driving without a card"), TACHO_RULES_RECORDS},
};

static struct known_rule find_rule(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        if (text_equal(name, rules[i].name)) {
            return rules[i];
        }
    }
    return (struct known_rule){name, name, 0};
}

const char *hours_rule_title(const char *rule)
{
    return find_rule(rule).title;
}

unsigned hours_rule_set(const char *rule)
{
    return find_rule(rule).set;
}

tacho_status rule_sets_parse(const char *list, uint8_t *sets, tacho_error *error)
{
    *sets = 0;
    for (const char *next = list + strspn(list, ", "); *next != '\0' || *sets == 0;) {
        char name[32];
        size_t length = strcspn(next, ", ");
        text_copy(name, LEAST(length + 1, sizeof name), next);
        int index = text_index(set_names, COUNT_OF(set_names), name);
        if (index < 0) {
            return error_set(error, TACHO_ERROR_ARGUMENT,
                             "there is no set of rules '%s'; list any of driving, working and "
                             "records, with commas",
                             name);
        }
        *sets |= (uint8_t)(1U << index);
        next += length + strspn(next + length, ", ");
    }
    return TACHO_OK;
}

tacho_text rule_sets_text(unsigned sets)
{
    tacho_text list = {{0}};
    for (size_t i = 0; i < COUNT_OF(set_names); i++) {
        size_t length = strlen(list.text);
        if (((sets == 0 ? USUAL_RULE_SETS : sets) & 1U << i) != 0) {
            snprintf(list.text + length, sizeof list.text - length, "%s%s", length == 0 ? "" : ",",
                     set_names[i]);
        }
    }
    return list;
}
