/* The rules of tests and of shift schedules. */
#include "cfeis/rules/writing.h"

#include "cfeis/values.h"

enum {
    TWO_DIGITS = 100,
    DURABILITY = 2,
    DIESEL = 9,
    PROPERTY_COUNT = 5
};

static const char *const properties[PROPERTY_COUNT] = {
    "Fuel Density", "Fuel Specific Gravity", "Fuel Net Heating Value",
    "Fuel Blend Carbon Weight Fraction", "Exhaust Carbon Weight Fraction"};

/* The document gives these ranges by a fuel's name; matching T2's codes to the names is ours, so a
 * miss is a warning. {0} is no range. Phase II may take its own range or its gasoline's, and
 * methanol's 0.3745 has three decimals in the record. */
static const struct fuel {
    const char *name;
    int codes[5];
    double ranges[PROPERTY_COUNT][2];
} fuels[] = {
    {"gasoline", {6, 17, 22, 24, 25}, {{6, 6.4}, {0.719, 0.77}, {18284, 19000}, {0.835, 0.886}}},
    {"Phase II gasoline", {23}, {{0}, {0.719, 0.77}, {17000, 19000}, {0.835, 0.886}, {0, 1}}},
    {"diesel", {DIESEL}, {{7, 7.3}, {0.844, 0.882}, {18300, 19100}, {0.864, 0.873}}},
    {"methanol", {34}, {{6.5, 6.7}, {0.79, 0.8}, {8000, 9000}, {0.374, 0.375}, {0.8, 1}}},
    {"a methanol blend",
     {30, 31, 32, 33},
     {{6, 6.5}, {0.74, 0.79}, {8000, 18000}, {0.374, 0.88}, {0.8, 1}}},
    {"natural gas", {41}, {{1, 10}, {0}, {20000, 40000}, {0.75, 0.77}}},
    {"another alcohol", {39}, {{5, 7}, {0}, {8000, 18000}}},
};

static const struct fuel *fuel_of(int code)
{
    for (size_t i = 0; code > 0 && i < COUNT_OF(fuels); i++) {
        for (size_t j = 0; j < COUNT_OF(fuels[i].codes); j++) {
            if (fuels[i].codes[j] == code) {
                return &fuels[i];
            }
        }
    }
    return NULL;
}

static void learn_fuel(cfeis_facts *facts, const cfeis_record *record)
{
    int fuel = rule_key(record, "VI Fuel Type", TWO_DIGITS);
    facts->test_fuel = fuel > 0 ? fuel : facts->test_fuel;
}

/* Where the file does not name the fuel, it may be diesel after all. */
static void need_unless_diesel(const cfeis_case *given, const char *name, int fuel)
{
    if (fuel != DIESEL && rule_mark(given->record, name) == CFEIS_REQUIRED) {
        rule_need(given, name, fuel > 0 ? CFEIS_ERROR : CFEIS_WARNING,
                  "unless the fuel is 09, diesel");
    }
}

static void warn_if_given(const cfeis_case *given, const char *name, const char *only_for)
{
    if (rule_has(given->record, name)) {
        RULE_REPORT(given, name, CFEIS_WARNING, CFEIS_NOT_APPLICABLE, "it is only for %s",
                    only_for);
    }
}

/* -1 where T1 does not say. */
static int of_test(const cfeis_case *given, const char *name)
{
    return rule_key(&given->facts->opener, name, TWO_DIGITS);
}

static void warn_unless_durability(const cfeis_case *given, const char *name)
{
    int purpose = of_test(given, "Test Purpose");
    if (purpose >= 0 && purpose != DURABILITY) {
        warn_if_given(given, name, "durability tests, of purpose 02");
    }
}

static void check_test(const cfeis_case *given)
{
    if (rule_is(given->record, "Calculate Deterioration Factors", "Y")) {
        warn_unless_durability(given, "Calculate Deterioration Factors");
    }
}

static void check_site(const cfeis_case *given)
{
    static const int evaporative_procedures[] = {6, 13, 14, 16, 17};
    int fuel = rule_key(given->record, "VI Fuel Type", TWO_DIGITS);
    for (size_t i = 0; i < COUNT_OF(evaporative_procedures); i++) {
        if (of_test(given, "Test Procedure") == evaporative_procedures[i]) {
            warn_if_given(given, "Test Analysis Site", "tests that are not evaporative");
            warn_if_given(given, "Dyno Site", "tests that are not evaporative");
        }
    }
    warn_if_given(given, "Reason for Confirmation", "tests that EPA ran");
    need_unless_diesel(given, "Fuel Batch Id", fuel);
    need_unless_diesel(given, "Fuel Calibration Number", fuel);
}

static void check_conditions(const cfeis_case *given)
{
    static const char *const names[] = {"Wait Time", "Warm Up", "Restarts", "Precondition Type"};
    int procedure = of_test(given, "Test Procedure");
    bool is_short = procedure == 12 || (procedure >= 71 && procedure <= 79);
    warn_unless_durability(given, "Average Code");
    for (size_t i = 0; procedure >= 0 && !is_short && i < COUNT_OF(names); i++) {
        warn_if_given(given, names[i], "short tests");
    }
}

/* What is outside the range of every fuel has been reported already. */
static void check_property(const cfeis_case *given, const struct fuel *fuel, size_t property)
{
    const char *name = properties[property];
    const char *text = rule_text(given->record, name);
    const double *range = fuel->ranges[property];
    double value = 0;
    if (range[1] > 0 && cfeis_code_of(rule_field(given->record, name), text) != NULL &&
        rule_number(given->record, name, &value) && (value < range[0] || value > range[1])) {
        RULE_REPORT(given, name, CFEIS_WARNING, CFEIS_OUT_OF_RANGE,
                    "'%s' is out of range for %s; allowed: %g to %g", text, fuel->name, range[0],
                    range[1]);
    }
}

static void check_fuel(const cfeis_case *given)
{
    const struct fuel *fuel = fuel_of(given->facts->test_fuel);
    need_unless_diesel(given, "Fuel Batch Effective Date", given->facts->test_fuel);
    need_unless_diesel(given, "Fuel Batch Ineffective Date", given->facts->test_fuel);
    need_unless_diesel(given, "Fuel Batch Calibration Date", given->facts->test_fuel);
    for (size_t i = 0; fuel != NULL && i < PROPERTY_COUNT; i++) {
        check_property(given, fuel, i);
    }
}

static void check_model_year(const cfeis_case *given)
{
    if (rule_is(given->record, "Deletion Code", "D")) {
        rule_need(given, "Model Year", CFEIS_ERROR, "with deletion code D");
    }
}

/* EPA numbers a new point itself, and finds an old one by its number and its time. */
static void check_shift_point(const cfeis_case *given)
{
    if (given->record->process == 'M') {
        rule_need(given, "Shift Point Number", CFEIS_ERROR, "to modify a point");
        rule_need(given, "Shift Time", CFEIS_ERROR, "to modify a point");
    } else if (given->record->process == 'A') {
        rule_forbid(given, "Shift Point Number", CFEIS_ERROR, "for a new point");
    }
    if (!rule_is(given->record, "Shift Action Code", "99")) {
        rule_forbid(given, "Shift Point Screen Text", CFEIS_ERROR, "unless the action is 99");
    }
}

const cfeis_rule cfeis_test_rules[] = {
    {"T1", NULL, check_test},
    {"T2", learn_fuel, check_site},
    {"T3", NULL, check_conditions},
    {"T4", NULL, check_fuel},
    {"S8", NULL, check_model_year},
    {"SP", NULL, check_shift_point},
    {0},
};
