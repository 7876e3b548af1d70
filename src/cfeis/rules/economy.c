/* The rules of fleet averages and labels, whose F and G records are alike, and of car lines. */
#include "cfeis/rules/writing.h"

enum {
    LAST_YEAR_OF_OLD_ADJUSTMENTS = 2007
};

static void learn_class(cfeis_facts *facts, const cfeis_record *record)
{
    int key = rule_key(record, "Transmission Class", CFEIS_CLASSES);
    if (key >= 0) {
        facts->classes[key] = true;
    }
}

static void learn_configuration(cfeis_facts *facts, const cfeis_record *record)
{
    int key = rule_key(record, "Transmission Configuration", CFEIS_CONFIGURATIONS);
    if (key >= 0) {
        facts->configurations[key] = true;
    }
}

static int subconfiguration_of(const cfeis_record *record)
{
    int dvc = rule_key(record, "DVC", CFEIS_DVCS);
    int rlc = rule_key(record, "RLC", CFEIS_RLCS);
    return dvc < 0 || rlc < 0 ? -1 : dvc * CFEIS_RLCS + rlc;
}

static void learn_subconfiguration(cfeis_facts *facts, const cfeis_record *record)
{
    int key = subconfiguration_of(record);
    if (key >= 0) {
        facts->subconfigurations[key / 8] |= (uint8_t)(1U << key % 8);
    }
}

/* F or G. */
static char family_of(const cfeis_case *given)
{
    return given->record->layout->name[0];
}

static void link_class(const cfeis_case *given)
{
    int key = rule_key(given->record, "Transmission Class", CFEIS_CLASSES);
    if (key >= 0 && !given->facts->classes[key]) {
        RULE_REPORT(given, "Transmission Class", CFEIS_ERROR, CFEIS_BROKEN_LINK,
                    "no %c2 of this transaction has class %02d", family_of(given), key);
    }
}

static void link_subconfiguration(const cfeis_case *given)
{
    int key = rule_key(given->record, "Transmission Configuration", CFEIS_CONFIGURATIONS);
    link_class(given);
    if (key >= 0 && !given->facts->configurations[key]) {
        RULE_REPORT(given, "Transmission Configuration", CFEIS_ERROR, CFEIS_BROKEN_LINK,
                    "no %cR or %cL of this transaction has configuration %02d", family_of(given),
                    family_of(given), key);
    }
}

/* A warning, since only the document's list of changes implies this link. */
static void link_test(const cfeis_case *given)
{
    int key = subconfiguration_of(given->record);
    if (key >= 0 && (given->facts->subconfigurations[key / 8] >> key % 8 & 1) == 0) {
        RULE_REPORT(given, "DVC", CFEIS_WARNING, CFEIS_BROKEN_LINK,
                    "no %cF of this transaction has DVC %03d with RLC %02d", family_of(given),
                    key / CFEIS_RLCS, key % CFEIS_RLCS);
    }
}

/* After its configuration, the record has the range's number and then a figure for each gear. */
static void need_range_number(const cfeis_case *given)
{
    const cfeis_layout *layout = given->record->layout;
    const cfeis_field *range = rule_field(given->record, "Transmission Configuration") + 1;
    for (const cfeis_field *gear = range + 1; gear < layout->fields + layout->field_count; gear++) {
        if (cfeis_value(given->record, gear)[0] != '\0') {
            rule_need(given, range->name, CFEIS_ERROR, "with a figure for any gear");
            return;
        }
    }
}

static double combined(double city, double highway)
{
    return 1 / (0.55 / city + 0.45 / highway);
}

static void compare_figure(const cfeis_case *given, const char *name, double expected,
                           double tolerance)
{
    double stated = 0;
    tolerance += 1e-9;
    if (rule_number(given->record, name, &stated) &&
        (stated < expected - tolerance || stated > expected + tolerance)) {
        RULE_REPORT(given, name, CFEIS_WARNING, CFEIS_MISMATCH,
                    "it is %s, but the unrounded city and highway figures give %.4f",
                    rule_text(given->record, name), expected);
    }
}

/* These formulas are not the document's. They hold for nearly all labels that EPA published until
 * the adjustments changed. */
static void check_label(const cfeis_case *given)
{
    double city = 0;
    double highway = 0;
    link_class(given);
    if (rule_key(&given->facts->opener, "Model Year", LAST_YEAR_OF_OLD_ADJUSTMENTS + 1) < 0) {
        return;
    }
    bool has_city = rule_number(given->record, "Unrounded Unadjusted City FE", &city) && city > 0;
    bool has_highway =
        rule_number(given->record, "Unrounded Unadjusted Hwy FE", &highway) && highway > 0;
    if (has_city) {
        compare_figure(given, "Rounded Adjusted City FE", 0.90 * city, 0.5);
    }
    if (has_highway) {
        compare_figure(given, "Rounded Adjusted Hwy FE", 0.78 * highway, 0.5);
    }
    if (has_city && has_highway) {
        compare_figure(given, "Unrounded Unadjusted Comb FE", combined(city, highway), 0.001);
        compare_figure(given, "Rounded Adjusted Comb FE", combined(0.90 * city, 0.78 * highway),
                       0.5);
    }
}

static void check_volumes(const cfeis_case *given)
{
    static const char *const pairs[][2] = {{"2-DR Passenger Vol", "2-DR Luggage Vol"},
                                           {"4-DR Passenger Vol", "4-DR Luggage Vol"},
                                           {"HB Passenger Vol", "HB Luggage Vol"}};
    rule_repeat_opener(given, (const char *const[]){"Manufacturer Code", "Model Year",
                                                    "Division Code", "Car Line Code", NULL});
    /* Classes 02 to 09 are the passenger cars with more than two seats. */
    if (given->record->process == 'A' && rule_key(&given->facts->opener, "Class Code", 10) >= 2) {
        rule_need(given, "Avg Passenger Vol", CFEIS_ERROR, "to add a car of class 02 to 09");
        rule_need(given, "Avg Luggage Vol", CFEIS_ERROR, "to add a car of class 02 to 09");
    }
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (rule_has(given->record, pairs[i][0])) {
            rule_need(given, pairs[i][1], CFEIS_ERROR, "with that body's passenger volume");
        } else if (rule_has(given->record, pairs[i][1])) {
            rule_need(given, pairs[i][0], CFEIS_ERROR, "with that body's luggage volume");
        }
    }
}

const cfeis_rule cfeis_economy_rules[] = {
    {"F2 G2", learn_class, NULL},
    {"FM", NULL, link_class},
    {"GM", NULL, check_label},
    {"FR FL GR GL", learn_configuration, need_range_number},
    {"FF GF", learn_subconfiguration, link_subconfiguration},
    {"FT GT", NULL, link_test},
    {"C2", NULL, check_volumes},
    {0},
};
