/* The codes of vehicles. */
#include "cfeis/table/rows.h"

const cfeis_code cfeis_vehicle_type_codes[] = {
    CODE("LDV", "light-duty vehicle"),
    CODE("LDT", "light-duty truck"),
    {0},
};

const cfeis_code cfeis_drive_steering_codes[] = {
    CODE("1", "rear wheels, steered from the left"),
    CODE("2", "rear wheels, steered from the right"),
    CODE("3", "front wheels, steered from the left"),
    CODE("4", "front wheels, steered from the right"),
    CODE("5", "all four wheels, steered from the left"),
    CODE("6", "all four wheels, steered from the right"),
    {0},
};

const cfeis_code cfeis_source_codes[] = {
    CODE("01", "manufacturer"),
    {0},
};

const cfeis_code cfeis_vehicle_purpose_codes[] = {
    CODE("01", "certification: emissions"),
    CODE("02", "certification: durability"),
    CODE("03", "certification: fuel economy"),
    LOST_CODE("certification: development"),
    CODE("09", "interim certification for 1994"),
    CODE("22", "certification by an independent importer"),
    {0},
};

const cfeis_code cfeis_weight_unit_codes[] = {
    CODE("P", "pounds"),
    CODE("K", "kilograms"),
    {0},
};

const cfeis_code cfeis_engine_unit_codes[] = {
    CODE("E", "inches, or cubic inches"),
    CODE("M", "millimetres, or cubic centimetres"),
    CODE("CID", "cubic inches"),
    CODE("CC", "cubic centimetres"),
    CODE("CMM", "cubic millimetres"),
    CODE("L", "litres"),
    {0},
};

const cfeis_code cfeis_engine_type_codes[] = {
    CODE("01", NULL),
    CODE("02", "stratified charge"),
    CODE("03", "diesel"),
    CODE("04", "gas turbine"),
    CODE("05", NULL),
    CODE("06", "stirling"),
    GUESS("07", "hybrid"),
    CODE("99", "other"),
    {0},
};

const cfeis_code cfeis_before_after_codes[] = {
    CODE("A", "after"),
    CODE("B", "before"),
    {0},
};

const cfeis_code cfeis_gear_codes[] = {
    CODE("N", "neutral"),
    CODE("D", "drive"),
    CODE("P", "park"),
    {0},
};

const cfeis_code cfeis_exhaust_control_codes[] = {
    CODE("002", "modified engine"),
    CODE("005", "thermal reactor"),
    CODE("008", "exhaust recirculation"),
    CODE("010", "air pump"),
    CODE("011", "pulsed air"),
    CODE("016", "oxidation catalyst"),
    CODE("017", "reduction catalyst"),
    CODE("018", "three-way catalyst"),
    CODE("019", "air and fuel mixed in a closed loop"),
    CODE("020", "three-way catalyst in a closed loop"),
    CODE("021", "air injection in a closed loop"),
    CODE("099", "other"),
    {0},
};

const cfeis_code cfeis_evaporative_control_codes[] = {
    CODE("101", NULL),
    CODE("102", NULL),
    CODE("103", NULL),
    CODE("104", "none"),
    CODE("105", "canister, and an air cleaner with charcoal"),
    CODE("199", "other"),
    {0},
};

const cfeis_code cfeis_tire_codes[] = {
    CODE("1", "bias belted"),
    CODE("2", NULL),
    CODE("3", "bias"),
    {0},
};

const cfeis_code cfeis_vehicle_transmission_codes[] = {
    CODE("00", "manual, 4 gears with creeper"),
    CODE("01", "automatic"),
    CODE("02", "manual, 3 gears"),
    CODE("03", "manual, 4 gears without creeper"),
    GUESS("04", "manual, 5 gears"),
    CODE("05", "semi-automatic"),
    CODE("06", "automatic, 3 gears without lock-up"),
    GUESS("07", "automatic, 3 gears with lock-up"),
    CODE("08", "automatic, 4 gears without lock-up"),
    CODE("09", "automatic, 4 gears with lock-up"),
    CODE("10", "manual, 5 gears with creeper"),
    LOST_CODE("semi-automatic, 2 gears"),
    CODE("16", "semi-automatic, 3 gears"),
    CODE("17", "semi-automatic, 4 gears"),
    CODE("18", "semi-automatic, 5 gears"),
    CODE("19", "automatic with a variable ratio"),
    CODE("20", "manual, 6 gears"),
    CODE("21", "automatic, 5 gears without lock-up"),
    GUESS("22", "automatic, 5 gears with lock-up"),
    {0},
};

const cfeis_code cfeis_mode_position_codes[] = {
    CODE("P", "power"), CODE("E", "economy"), CODE("M", "mid-range"), CODE("O", "other"), {0},
};

const cfeis_code cfeis_odometer_sign_codes[] = {
    CODE("+", "multiply the reading by the factor, then add the initial value"),
    GUESS("-", "take the initial value from the reading, then multiply by the factor"),
    {0},
};

const cfeis_code cfeis_canister_type_codes[] = {
    CODE("E", "evaporative"), CODE("R", "refuelling"), CODE("B", "both"), CODE("N", "none"), {0},
};

const cfeis_code cfeis_preheating_codes[] = {
    CODE("0", "none"),
    CODE("1", "electric metallic"),
    CODE("2", "electric non-metallic"),
    CODE("3", "non-electric metallic"),
    CODE("4", "non-electric non-metallic"),
    {0},
};

const cfeis_code cfeis_tank_unit_codes[] = {
    CODE("G", "gallons"), CODE("L", "litres"),     CODE("P", "pounds"),
    CODE("GM", "grams"),  CODE("KG", "kilograms"), {0},
};

const cfeis_code cfeis_shift_light_codes[] = {
    CODE("1", "no light"),
    CODE("2", "a light, which is not followed"),
    CODE("3", "a light, which is followed"),
    LOST_CODE("a light, but shifts follow a survey's schedule"),
    {0},
};
