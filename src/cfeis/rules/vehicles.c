/* The rules of test vehicles. */
#include "cfeis/rules/writing.h"

enum {
    TWO_DIGITS = 100,
    DURABILITY = 2,
    DIESEL_ENGINE = 3,
    LEAST_CUBIC_INCHES = 40,
    MOST_CUBIC_INCHES = 500
};

static int purpose_of(const cfeis_case *given)
{
    return rule_key(&given->facts->opener, "Vehicle Purpose", TWO_DIGITS);
}

/* For a rule between records. Outside an Add, EPA may hold what the file leaves out. */
static cfeis_severity certain_in_add(const cfeis_case *given)
{
    bool all_new = given->record->process == 'A' && given->facts->opener.process == 'A';
    return all_new ? CFEIS_ERROR : CFEIS_WARNING;
}

static void learn_engine(cfeis_facts *facts, const cfeis_record *record)
{
    facts->has_timing |= rule_has(record, "Ignition Timing #1");
    facts->diesel_engine |= rule_key(record, "Engine Type Code", TWO_DIGITS) == DIESEL_ENGINE;
}

static void learn_fuel(cfeis_facts *facts, const cfeis_record *record)
{
    static const struct {
        const char *code;
        cfeis_severity gasoline;
        cfeis_severity diesel;
    } fuels[] = {{"G", CFEIS_ERROR, CFEIS_NOTHING},
                 {"GM", CFEIS_WARNING, CFEIS_NOTHING},
                 {"GE", CFEIS_WARNING, CFEIS_NOTHING},
                 {"D", CFEIS_NOTHING, CFEIS_ERROR},
                 {"CD", CFEIS_NOTHING, CFEIS_WARNING}};
    const char *name = "Emission Standards Fuel Type Code";
    facts->has_fuel |= record->process != 'D' && rule_has(record, name);
    for (size_t i = 0; record->process != 'D' && i < COUNT_OF(fuels); i++) {
        if (rule_is(record, name, fuels[i].code)) {
            facts->gasoline = MOST(facts->gasoline, fuels[i].gasoline);
            facts->diesel = MOST(facts->diesel, fuels[i].diesel);
        }
    }
}

static void learn_coastdown(cfeis_facts *facts, const cfeis_record *record)
{
    facts->has_coastdown |= record->process != 'D' && rule_has(record, "MFR Coastdown Time");
}

static void check_vehicle(const cfeis_case *given)
{
    if (given->record->process == 'N' && purpose_of(given) == DURABILITY) {
        RULE_REPORT(given, "Process Code", CFEIS_ERROR, CFEIS_DEPENDENCY,
                    "N (change) is not allowed for a durability vehicle, of purpose 02");
    }
    /* A warning, since the scan has lost the end of this rule. */
    if (given->record->process == 'A' && !given->facts->has_fuel) {
        cfeis_finding finding =
            cfeis_finding_at(given->record, NULL, CFEIS_WARNING, CFEIS_DEPENDENCY);
        finding.confidence = CFEIS_INFERRED;
        cfeis_report(given->findings, finding, "no VF gives the vehicle a fuel");
    }
}

static void check_displacement(const cfeis_case *given)
{
    const cfeis_record *record = given->record;
    double size = 0;
    if ((rule_is(record, "Displacement Units", "CID") ||
         rule_is(record, "Displacement Units", "E")) &&
        rule_number(record, "Displacement", &size) &&
        (size < LEAST_CUBIC_INCHES || size > MOST_CUBIC_INCHES)) {
        RULE_REPORT(given, "Displacement", CFEIS_ERROR, CFEIS_DEPENDENCY,
                    "'%s' is out of range for cubic inches; allowed: %d to %d",
                    rule_text(record, "Displacement"), LEAST_CUBIC_INCHES, MOST_CUBIC_INCHES);
    }
}

/* Purposes 09 and 22 are certifications too, but the document may not mean them. */
static void check_engine_type(const cfeis_case *given)
{
    int purpose = purpose_of(given);
    int type = rule_key(given->record, "Engine Type Code", TWO_DIGITS);
    cfeis_severity severity = purpose >= 1 && purpose <= 3    ? CFEIS_ERROR
                              : purpose == 9 || purpose == 22 ? CFEIS_WARNING
                                                              : CFEIS_NOTHING;
    if (type == 0 || type > DIESEL_ENGINE) {
        RULE_REPORT(given, "Engine Type Code", severity, CFEIS_DEPENDENCY,
                    "%02d is not for a certification vehicle; allowed: 01 to 03", type);
    }
}

static void check_engine(const cfeis_case *given)
{
    check_displacement(given);
    check_engine_type(given);
    if (rule_has(given->record, "Ignition Timing #1")) {
        rule_need(given, "Ignition Timing #1 Before/After Code", CFEIS_ERROR, "with a timing");
        rule_need(given, "Ignition Timing RPM", CFEIS_ERROR, "with a timing");
        rule_need(given, "Ignition Timing RPM Tolerance", CFEIS_WARNING,
                  "with a timing, unless the tolerance is uneven");
    }
}

static void check_idle(const cfeis_case *given)
{
    double idle = 0;
    if (!given->facts->has_timing) {
        const char *when = "without Ignition Timing #1 in V2";
        rule_forbid(given, "Ignition Timing Degree Tolerance", certain_in_add(given), when);
        rule_forbid(given, "Ignition Timing Gear Code", certain_in_add(given), when);
    }
    if (rule_number(given->record, "Idle RPM", &idle) && idle > 0) {
        rule_need(given, "Idle Gear Code", CFEIS_ERROR, "with an Idle RPM above 0");
    }
}

static void check_tyres(const cfeis_case *given)
{
    static const char *const names[] = {"Tire Manufacturer", "Tire Construction Code",
                                        "Recommended In-Use Front Tire Pressure",
                                        "Recommended In-Use Rear Tire Pressure"};
    for (size_t i = 0; given->facts->has_coastdown && i < COUNT_OF(names); i++) {
        rule_need(given, names[i], certain_in_add(given), "when a VT has a coastdown time");
    }
}

/* A vehicle said to burn both fuels is held to the rule of neither. */
static void check_canister(const cfeis_case *given)
{
    const cfeis_facts *facts = given->facts;
    const char *name = "Evaporative Emission Code";
    if (purpose_of(given) == DURABILITY) {
        rule_forbid(given, name, CFEIS_ERROR, "for a durability vehicle");
    } else if (facts->gasoline == CFEIS_NOTHING) {
        rule_forbid(given, name, facts->diesel_engine ? CFEIS_ERROR : facts->diesel,
                    "for a diesel");
    } else if (facts->diesel == CFEIS_NOTHING && given->record->process == 'A') {
        cfeis_severity severity = purpose_of(given) < 0 ? CFEIS_WARNING : facts->gasoline;
        rule_need(given, name, severity, "for a gasoline vehicle");
    }
}

static void check_tanks(const cfeis_case *given)
{
    if (rule_has(given->record, "MFR Nominal Main Fuel Tank Capacity") ||
        rule_has(given->record, "MFR Nominal Auxiliary Fuel Tank Capacity")) {
        rule_need(given, "MFR Fuel Tank Capacity Units Code", CFEIS_ERROR, "with a capacity");
    }
}

const cfeis_rule cfeis_vehicle_rules[] = {
    {"V1", NULL, check_vehicle},   {"V2", learn_engine, check_engine},
    {"V3", NULL, check_idle},      {"V5", NULL, check_tyres},
    {"VP", NULL, check_canister},  {"VF", learn_fuel, check_tanks},
    {"VT", learn_coastdown, NULL}, {0},
};
