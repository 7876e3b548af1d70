/* Reading a record's fields by name, and the findings that many rules make. */
#include "cfeis/rules/writing.h"

#include <stdlib.h>

#include "cfeis/values.h"

const cfeis_field *rule_field(const cfeis_record *record, const char *name)
{
    const cfeis_field *field = cfeis_field_named(record->layout, name);
    if (field == NULL) {
        abort(); /* a misspelt name in a rule, whatever the input */
    }
    return field;
}

const char *rule_text(const cfeis_record *record, const char *name)
{
    return cfeis_value(record, rule_field(record, name));
}

bool rule_has(const cfeis_record *record, const char *name)
{
    return rule_text(record, name)[0] != '\0';
}

bool rule_is(const cfeis_record *record, const char *name, const char *code)
{
    return cfeis_codes_equal(rule_text(record, name), code);
}

bool rule_number(const cfeis_record *record, const char *name, double *number)
{
    cfeis_number read;
    bool is_number = cfeis_number_read(rule_text(record, name), &read);
    *number = read.value;
    return is_number;
}

int rule_key(const cfeis_record *record, const char *name, int limit)
{
    cfeis_number read;
    bool is_whole = cfeis_number_read(rule_text(record, name), &read) && !read.has_point;
    return is_whole && read.value >= 0 && read.value < limit ? (int)read.value : -1;
}

cfeis_mark rule_mark(const cfeis_record *record, const char *name)
{
    return cfeis_mark_of(record->subsystem, rule_field(record, name), record->process);
}

void rule_need(const cfeis_case *given, const char *name, cfeis_severity severity, const char *when)
{
    if (!rule_has(given->record, name) && rule_mark(given->record, name) != CFEIS_UNAVAILABLE) {
        RULE_REPORT(given, name, severity, CFEIS_DEPENDENCY, "it is blank, but is needed %s", when);
    }
}

void rule_forbid(const cfeis_case *given, const char *name, cfeis_severity severity,
                 const char *when)
{
    if (rule_has(given->record, name)) {
        RULE_REPORT(given, name, severity, CFEIS_DEPENDENCY, "it must be blank %s", when);
    }
}

void rule_repeat_opener(const cfeis_case *given, const char *const *names)
{
    const cfeis_record *opener = &given->facts->opener;
    for (; *names != NULL; names++) {
        const char *own = rule_text(given->record, *names);
        const char *first = rule_text(opener, *names);
        if (own[0] != '\0' && first[0] != '\0' && !cfeis_codes_equal(own, first)) {
            RULE_REPORT(given, *names, CFEIS_WARNING, CFEIS_BROKEN_LINK,
                        "'%s' is not the '%s' of the %s before it", own, first,
                        opener->layout->name);
        }
    }
}
