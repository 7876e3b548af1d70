/* The codes of fuel economy records and car lines. */
#include "cfeis/table/rows.h"

const cfeis_code cfeis_combustion_codes[] = {
    CODE("G", "piston engine, Otto cycle"),
    CODE("R", "rotary engine, Otto cycle"),
    CODE("D", "diesel engine"),
    CODE("2", "two-stroke engine"),
    CODE("T", "turbine"),
    CODE("H", "hybrid of engine and electric motor"),
    CODE("E", "electric"),
    CODE("A", "other"),
    {0},
};

const cfeis_code cfeis_injection_codes[] = {
    CODE("N", "not injected"),
    CODE("S", "injected at one point"),
    CODE("M", "injected at several points"),
    {0},
};

const cfeis_code cfeis_charged_codes[] = {
    CODE("Y", "yes"),
    CODE("N", "no"),
    CODE("C", "yes, and the charge air is cooled"),
    {0},
};

const cfeis_code cfeis_compliance_codes[] = {
    CODE("1", "passenger vehicles, domestic"),
    CODE("2", "passenger vehicles, imported"),
    CODE("7", "trucks, domestic"),
    CODE("8", "trucks, imported"),
    {0},
};

const cfeis_code cfeis_transmission_codes[] = {
    CODE("C4", "manual, 4 gears with creeper"),
    CODE("M3", "manual, 3 gears"),
    CODE("B3", "C4 as well as M3"),
    CODE("C5", "manual, 5 gears with creeper"),
    CODE("M4", "manual, 4 gears without creeper"),
    CODE("B4", "C5 as well as M4"),
    CODE("M5", "manual, 5 gears"),
    CODE("M6", "manual, 6 gears"),
    CODE("A3", "automatic, 3 gears without lock-up"),
    CODE("L3", "automatic, 3 gears with lock-up"),
    CODE("A4", "automatic, 4 gears without lock-up"),
    CODE("L4", "automatic, 4 gears with lock-up"),
    CODE("AV", "automatic with a variable ratio"),
    CODE("S2", "semi-automatic, 2 gears"),
    CODE("S3", "semi-automatic, 3 gears"),
    CODE("S4", "semi-automatic, 4 gears"),
    CODE("S5", "semi-automatic, 5 gears"),
    {0},
};

const cfeis_code cfeis_drive_codes[] = {
    CODE("4", "all four wheels"),
    CODE("F", "front wheels"),
    CODE("R", "rear wheels"),
    {0},
};

const cfeis_code cfeis_overdrive_codes[] = {
    CODE("1", "none: every ratio is 1 or more"),
    CODE("2", "the highest gear's ratio is under 1"),
    CODE("3", "switched electrically"),
    CODE("4", "engaged by a computer"),
    CODE("5", "engaged by a computer, and can be switched off"),
    {0},
};

const cfeis_code cfeis_lockout_codes[] = {
    CODE("Y", "yes"),
    CODE("N", "no"),
    CODE("L", "yes, and it can be locked out"),
    {0},
};

const cfeis_code cfeis_modes_codes[] = {
    CODE("V", "stepless, set by the driver"),
    CODE("C", "several ratios, chosen by a computer"),
    CODES_FROM("1", "9", "so many modes for the driver to choose"),
    {0},
};

const cfeis_code cfeis_lockup_codes[] = {
    CODE("N", "does not vary"),
    CODE("V", "varies steplessly"),
    CODE("C", "set by a computer"),
    CODES_FROM("1", "9", "so many ranges of engine speed"),
    {0},
};

const cfeis_code cfeis_guzzler_codes[] = {
    CODE("N", "not exempt"),
    CODE("1", "rated above 6000 lb gross, unloaded"),
    CODE("2", "emergency vehicle"),
    CODE("3", "under the IRS's alternative rates"),
    CODE("4", "lengthened by a small manufacturer"),
    {0},
};

const cfeis_code cfeis_displacement_unit_codes[] = {
    CODE("C", "cubic centimetres"),
    CODE("L", "litres"),
    {0},
};

const cfeis_code cfeis_fuel_usage_codes[] = {
    CODE("R", "unleaded, regular grade"),
    CODE("P", "unleaded, premium grade"),
    CODE("D", "diesel"),
    CODE("C", "compressed natural gas"),
    {0},
};

const cfeis_code cfeis_gear_range_codes[] = {
    CODES_FROM("1", "9", "the range of that number"),
    GUESS("0", "without overdrive"),
    GUESS("O", "without overdrive"),
    CODE("N", "with overdrive"),
    CODE("L", "the lowest ratios"),
    CODE("H", "the highest ratios"),
    {0},
};

const cfeis_code cfeis_lockup_range_codes[] = {
    CODES_FROM("1", "9", "the range of that number"),
    CODE("L", "the lowest engine speeds"),
    CODE("H", "the highest engine speeds"),
    {0},
};

const cfeis_code cfeis_altitude_codes[] = {
    CODE("1", "low"),
    CODE("2", "high"),
    CODE("3", "any"),
    {0},
};

const cfeis_code cfeis_city_highway_codes[] = {
    CODE("C", "city"),
    CODE("H", "highway"),
    {0},
};

const cfeis_code cfeis_suppression_codes[] = {
    CODE("2", "reserved for certification staff"),
    GUESS("5", "police vehicle"),
    CODE("9", "belongs to another index, and serves here to work out a new model type"),
    {0},
};

const cfeis_code cfeis_class_codes[] = {
    CODE("01", "two-seater"),
    CODE("02", "minicompact car"),
    CODE("03", "subcompact car"),
    GUESS("04", "compact car"),
    CODE("05", "midsize car"),
    GUESS("06", "large car"),
    GUESS("07", "station wagon, small"),
    CODE("08", "station wagon, midsize"),
    CODE("09", "station wagon, large"),
    CODE("10", "small pick-up, two-wheel drive"),
    CODE("11", "small pick-up, four-wheel drive"),
    CODE("12", "standard pick-up, two-wheel drive"),
    CODE("13", "standard pick-up, four-wheel drive"),
    CODE("14", "cargo van"),
    CODE("15", "passenger van"),
    CODE("16", "reserved"),
    CODE("17", "special purpose, two-wheel drive"),
    CODE("18", "special purpose, four-wheel drive"),
    CODE("19", "special purpose, chassis and cab"),
    {0},
};

const cfeis_code cfeis_origin_codes[] = {
    CODE("D", "domestic"),
    CODE("I", "imported"),
    {0},
};
