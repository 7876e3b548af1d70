/* Finding the rules of a record. */
#include "cfeis/rules/writing.h"

static const cfeis_rule *const lists[] = {cfeis_economy_rules, cfeis_system_rules, cfeis_test_rules,
                                          cfeis_vehicle_rules};

static const cfeis_rule *rule_of(const cfeis_record *record)
{
    static const cfeis_rule none = {0};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (const cfeis_rule *rule = lists[i]; rule->records != NULL; rule++) {
            if (strstr(rule->records, record->layout->name) != NULL) {
                return rule;
            }
        }
    }
    return &none;
}

void cfeis_rules_learn(cfeis_facts *facts, const cfeis_record *record)
{
    const cfeis_rule *rule = rule_of(record);
    if (facts->opener.layout == NULL) {
        facts->opener = *record;
    }
    if (rule->learn != NULL) {
        rule->learn(facts, record);
    }
}

void cfeis_rules_apply(const cfeis_facts *facts, const cfeis_record *record,
                       cfeis_findings *findings)
{
    const cfeis_rule *rule = rule_of(record);
    if (rule->apply != NULL) {
        rule->apply(&(cfeis_case){record, facts, findings});
    }
}
