/* What rules are written with. They name fields as the table does. */
#ifndef CFEIS_RULES_WRITING_H
#define CFEIS_RULES_WRITING_H

#include "cfeis/rules/rules.h"

/* A record that is being judged. */
typedef struct cfeis_case {
    const cfeis_record *record;
    const cfeis_facts *facts;
    cfeis_findings *findings;
} cfeis_case;

/* Either function may be NULL. A list of rules ends with {0}. */
typedef struct cfeis_rule {
    const char *records; /* such as "FR GR" */
    void (*learn)(cfeis_facts *facts, const cfeis_record *record);
    void (*apply)(const cfeis_case *given);
} cfeis_rule;

extern const cfeis_rule cfeis_economy_rules[], cfeis_system_rules[], cfeis_test_rules[],
    cfeis_vehicle_rules[];

const cfeis_field *rule_field(const cfeis_record *record, const char *name);
const char *rule_text(const cfeis_record *record, const char *name);
bool rule_has(const cfeis_record *record, const char *name);
bool rule_is(const cfeis_record *record, const char *name, const char *code);
/* False if it is blank or no number. */
bool rule_number(const cfeis_record *record, const char *name, double *number);
/* -1 unless it is a whole number from 0 to below `limit`. */
int rule_key(const cfeis_record *record, const char *name, int limit);
cfeis_mark rule_mark(const cfeis_record *record, const char *name);

/* Reports the field if it is blank, unless the process does not take it: "it is needed <when>". */
void rule_need(const cfeis_case *given, const char *name, cfeis_severity severity,
               const char *when);
/* Reports the field if it is not blank: "it must be blank <when>". */
void rule_forbid(const cfeis_case *given, const char *name, cfeis_severity severity,
                 const char *when);
/* Warns of each of these fields, ending with NULL, that differs from the opening record's. */
void rule_repeat_opener(const cfeis_case *given, const char *const *names);

#define RULE_REPORT(given, name, severity, problem, ...)                                           \
    cfeis_report(                                                                                  \
        (given)->findings,                                                                         \
        cfeis_finding_at((given)->record, rule_field((given)->record, name), severity, problem),   \
        __VA_ARGS__)

#endif
