/* Each element's codes, at their bounds. The values are those of J1698's own tables. */
#include "incident/record.h"
#include "support/support.h"

static const struct bounds {
    const char *keys;
    double least;
    const char *least_code;
    double most;
    const char *most_code;
    const char *invalid;
    const char *not_available;
} all_bounds[] = {
    {"delta_v_longitudinal delta_v_lateral yaw_rate max_delta_v", -127, "00", 126, "FD", "FE",
     "FF"},
    {"g_longitudinal g_lateral g_time", -327.67, "0000", 327.66, "FFFD", "FFFE", "FFFF"},
    {"speed srs_time longitude_degree", 0, "00", 253, "FD", "FE", "FF"},
    {"engine_speed", 0, "00", 16192, "FD", "FE", "FF"},
    {"throttle pedal torque", 0, "00", 100, "64", "FE", "FF"},
    {"steering", -254, "00", 252, "FD", "FE", "FF"},
    {"brake abs traction_control stability_control buckle seat_foremost recorder_lamp srs_lamp "
     "passenger_airbag_lamp tire_lamp engine_lamp door_ajar door_lock battery_off cruise_control "
     "parking_brake headlights wipers passenger_airbag_switch",
     0, "0", 1, "1", "2", "3"},
    {"turn_signal", 0, "0", 2, "2", "7", "8"},
    {"gear", 0, "0", 10, "A", "E", "F"},
    {"seat", 11, "11", 33, "33", "FE", "FF"},
    {"srs_status", 0, "00", 2, "02", "FE", "FF"},
    {"max_delta_v_time", 0, "00", 632.5, "FD", "FE", "FF"},
    {"odometer", 0, "0000", 655330, "FFFD", "FFFE", "FFFF"},
    {"ignition_cycle_event ignition_cycle_download hours", 0, "0000", 65533, "FFFD", "FFFE",
     "FFFF"},
    {"latitude_degree", 0, "00", 90, "5A", "FE", "FF"},
    {"latitude_minute longitude_minute minute second", 0, "00", 59, "3B", "FE", "FF"},
    {"latitude_second longitude_second", 0, "0000", 59.99, "176F", "FFFE", "FFFF"},
    {"year", 1900, "00", 2153, "FD", "FE", "FF"},
    {"month", 1, "01", 12, "0C", "FE", "FF"},
    {"day", 1, "01", 31, "1F", "FE", "FF"},
    {"hour", 0, "00", 23, "17", "FE", "FF"},
};

static const char *code_for(element_id id, element_sample sample)
{
    event_record record;
    record_init(&record, SOURCE_ENTERED);
    record_add(&record, id, ORIGIN_ENTERED, sample);
    const element_sample *added = record.data[id].samples.items;
    const char *code = formatted("%s", sample_code(id, added).text);
    cr_assert(isnan(sample.value) || added->value == sample.value, "the value is not kept");
    record_free(&record);
    return code;
}

static const char *code_of(const char *key, double value)
{
    return code_for(element_named(key), (element_sample){.state = STATE_VALID, .value = value});
}

static element_sample decoded(const char *key, const char *code, int device)
{
    char vin[VIN_LENGTH + 1];
    element_sample sample = {.device = device};
    cr_assert(sample_from_code(element_named(key), code, &sample, vin), "%s %s", key, code);
    return sample;
}

static void expect_bounds(const char *key, const struct bounds *due)
{
    element_sample absent = {.state = STATE_NOT_AVAILABLE, .value = NO_NUMBER};
    cr_expect_str_eq(code_of(key, due->least), due->least_code, "%s", key);
    cr_expect_str_eq(code_of(key, due->most), due->most_code, "%s", key);
    cr_expect_str_eq(code_of(key, (double)to_millionths(due->least - 0.001) / 1e6), due->invalid,
                     "%s", key);
    cr_expect_str_eq(code_of(key, (double)to_millionths(due->most + 0.001) / 1e6), due->invalid,
                     "%s", key);
    cr_expect_str_eq(code_of(key, (int)due->most + 1), due->invalid, "%s", key);
    cr_expect_str_eq(code_for(element_named(key), absent), due->not_available, "%s", key);
    cr_expect_float_eq(decoded(key, due->least_code, 0).value, due->least, 1e-9, "%s", key);
    cr_expect_float_eq(decoded(key, due->most_code, 0).value, due->most, 1e-9, "%s", key);
    cr_expect_eq(decoded(key, due->invalid, 0).state, STATE_INVALID, "%s", key);
    cr_expect_eq(decoded(key, due->not_available, 0).state, STATE_NOT_AVAILABLE, "%s", key);
}

Test(coding, every_element_at_its_bounds)
{
    bool is_tested[ELEMENT_COUNT] = {[J_VIN] = true};
    for (size_t i = 0; i < COUNT_OF(all_bounds); i++) {
        for (const char *rest = all_bounds[i].keys; *rest != '\0'; rest += strspn(rest, " ")) {
            const char *key = formatted("%.*s", (int)strcspn(rest, " "), rest);
            cr_assert_lt(element_named(key), J1698_COUNT, "%s", key);
            expect_bounds(key, &all_bounds[i]);
            is_tested[element_named(key)] = true;
            rest += strlen(key);
        }
    }
    int by_coding[CODING_NONE + 1] = {0};
    for (element_id id = 0; id < J1698_COUNT; id++) {
        cr_expect_eq(is_tested[id], elements[id].coding != CODING_UNKNOWN, "%s", elements[id].key);
        by_coding[elements[id].coding]++;
    }
    cr_assert(by_coding[CODING_DEFINED] == 48 && by_coding[CODING_GUESSED] == 7 &&
              by_coding[CODING_UNKNOWN] == 4);
}

Test(coding, the_pairs_that_the_text_gives_and_halves_away_from_zero)
{
    static const struct {
        const char *key;
        double value;
        const char *code;
    } pairs[] = {{"delta_v_lateral", -126, "01"},
                 {"g_lateral", -327.66, "0001"},
                 {"speed", 100, "64"},
                 {"speed", 231, "E7"},
                 {"engine_speed", 256, "04"},
                 {"torque", 1, "01"},
                 {"steering", -80, "57"},
                 {"steering", 0, "7F"},
                 {"steering", 80, "A7"},
                 {"yaw_rate", -80, "2F"},
                 {"yaw_rate", 80, "CF"},
                 {"max_delta_v_time", 2.5, "01"},
                 {"odometer", 10, "0001"},
                 {"latitude_degree", 60, "3C"},
                 {"year", 2000, "64"},
                 {"gear", 9, "9"},
                 {"gear", 7, "E"},
                 {"seat", 14, "FE"},
                 {"seat", 20, "FE"},
                 {"speed", 80.5, "51"},
                 {"max_delta_v", -0.5, "7E"},
                 {"steering", -1, "7E"},
                 {"steering", 0.99, "7F"},
                 {"g_lateral", 1.005, "8064"},
                 {"engine_speed", 32, "01"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        cr_expect_str_eq(code_of(pairs[i].key, pairs[i].value), pairs[i].code, "pair %zu", i);
    }
}

Test(coding, a_restraint_has_its_device_in_the_high_nibble)
{
    element_sample sample = {.state = STATE_VALID, .value = DEPLOYED, .device = DEVICE_OTHER};
    cr_assert_str_eq(code_for(J_SRS_STATUS, sample), "E1");
    sample = (element_sample){.state = STATE_VALID, .value = ANOTHER_STATUS, .device = 1};
    cr_assert_str_eq(code_for(J_SRS_STATUS, sample), "13");
    cr_assert_eq(decoded("srs_status", "12", 1).value, ANOTHER_STATUS);
    cr_assert_eq(decoded("srs_status", "13", 1).value, ANOTHER_STATUS);
    cr_assert_not(sample_from_code(J_SRS_STATUS, "61", &sample, NULL));
    cr_assert_not(sample_from_code(J_SRS_STATUS, "14", &sample, NULL));
}

Test(coding, a_vin_has_17_capitals_and_digits)
{
    element_sample vin = {.state = STATE_VALID, .value = NO_NUMBER, .text = "09AZIOQ0000000000"};
    cr_assert_str_eq(code_for(J_VIN, vin), "3039415A494F5130303030303030303030");
    static const char *const bad[] = {"?????????????????", "09aZIOQ0000000000", "09AZIOQ000000000",
                                      "09AZIOQ00000000000"};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        vin.text = bad[i];
        cr_assert_eq(occurrences(code_for(J_VIN, vin), "FE"), 17);
    }
    cr_assert_eq(decoded("vin", "FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF", 0).state,
                 STATE_NOT_AVAILABLE);
}

Test(coding, no_code_is_invented_where_the_text_is_missing)
{
    static const char *const keys[] = {"ambient_temperature", "cabin_temperature", "gear_selection",
                                       "recording_complete"};
    element_sample absent = {.state = STATE_NOT_AVAILABLE, .value = NO_NUMBER};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        cr_assert_str_empty(code_of(keys[i], 1));
        cr_assert_str_eq(code_for(element_named(keys[i]), absent), i == 2 ? "3" : "FF");
    }
}
