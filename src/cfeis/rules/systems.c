/* The rules of engine and evaporative systems. All are warnings: EPA may hold what a file lacks. */
#include "cfeis/rules/writing.h"

#define FOR_FIRST_SYSTEM "if this is the family's first system"

static void need_in_add(const cfeis_case *given, const char *name, const char *when)
{
    rule_need(given, name, given->record->process == 'A' ? CFEIS_WARNING : CFEIS_NOTHING, when);
}

static void need_by_the_end(const cfeis_case *given, const char *name)
{
    need_in_add(given, name, "unless EPA has a value for it");
}

static void check_engine_system(const cfeis_case *given)
{
    const cfeis_field *last = rule_field(given->record, "Federal OBD");
    for (const cfeis_field *field = rule_field(given->record, "Combustion Cycle"); field <= last;
         field++) {
        need_in_add(given, field->name, FOR_FIRST_SYSTEM);
    }
    need_by_the_end(given, "Projected Job 1 Date");
}

static void check_evaporative_system(const cfeis_case *given)
{
    need_in_add(given, "Vapor Storage System", FOR_FIRST_SYSTEM);
}

/* 0, which is no subsystem's number, where it cannot be read. */
static int subsystem_number(const cfeis_record *record)
{
    int number = rule_key(record, "Engine Family Subsystem Number", CFEIS_SUBSYSTEM_NUMBERS);
    return MOST(number, 0);
}

static void learn_subsystem(cfeis_facts *facts, const cfeis_record *record)
{
    facts->last_subsystem = subsystem_number(record);
}

static void learn_averaging(cfeis_facts *facts, const cfeis_record *record)
{
    if (record->process != 'D' && rule_is(record, "Average Flag", "Y")) {
        facts->averaged[facts->last_subsystem] = true;
    }
}

static void check_subsystem(const cfeis_case *given, const char *family, const char *system)
{
    if (given->facts->opener.layout->role == CFEIS_OPENS) {
        rule_repeat_opener(given, (const char *const[]){family, system, NULL});
    }
    need_by_the_end(given, "DF Type");
}

static void check_engine_subsystem(const cfeis_case *given)
{
    check_subsystem(given, "Engine Family Name", "Engine System Number");
    if (given->facts->averaged[subsystem_number(given->record)]) {
        need_in_add(given, "Projected Sales", "when an emission is averaged");
    }
}

static void check_evaporative_subsystem(const cfeis_case *given)
{
    check_subsystem(given, "Evaporative Family Name", "Evaporative System Number");
}

static void check_standard(const cfeis_case *given)
{
    need_by_the_end(given, "Emission Standard");
}

const cfeis_rule cfeis_system_rules[] = {
    {"E1", NULL, check_engine_system},
    {"E2", learn_subsystem, check_engine_subsystem},
    {"EG", learn_averaging, check_standard},
    {"P1", NULL, check_evaporative_system},
    {"P2", NULL, check_evaporative_subsystem},
    {"PG", NULL, check_standard},
    {0},
};
