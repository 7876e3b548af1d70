/* Records that a person types, and what is derived from their pulses. */
#include <math.h>

#include "incident/records.h"
#include "incident/series.h"

Test(record, a_value_gets_its_code_and_a_code_its_value)
{
    tacho_edr *edr = edr_at(typed_record(
        "{'key': 'speed', 'samples': [{'time': -1, 'value': 80.5}, {'time': 0, 'code': '3d'}]},"
        "{'key': 'odometer', 'value': 900000}, {'key': 'door_lock', 'value': 'locked'},"
        "{'key': 'vin', 'code': '3039415A494F5130303030303030303030'},"
        "{'key': 'srs_status', 'samples': [{'seat': 13, 'device': '1', 'code': '12', 'value': "
        "2}]}"));
    json_t *record = edr_record(edr, 0);
    cr_assert_str_eq(each_of(record, "speed", "code"), "51 3D ");
    cr_assert_str_eq(each_of(record, "speed", "value"), "80.5 61 ");
    cr_assert_str_eq(string_in(element_in(record, "speed"), "origin"), "entered");
    cr_assert_str_eq(string_in(element_in(record, "odometer"), "code"), "FFFE");
    cr_assert_eq(number_in(element_in(record, "odometer"), "value"), 900000);
    cr_assert_str_eq(string_in(element_in(record, "door_lock"), "code"), "1");
    cr_assert_str_eq(string_in(element_in(record, "vin"), "value"), "09AZIOQ0000000000");
    cr_assert_str_eq(each_of(record, "srs_status", "code"), "13 ");
    cr_assert_str_eq(each_of(record, "seat", "code"), "13 ");
    assert_contains(string_in(record, "about"), "own container");
    assert_near(tacho_edr_event_at(edr, 0)->distance_m, 141.5 / 7.2, 1e-9);
    cr_assert_null(tacho_edr_event_at(edr, 1));
}

Test(record, each_fault_names_its_line_and_cause)
{
    static const char *const faults[][2] = {
        {"{'key': 'hour', 'value': 11, 'code': '11'}",
         "line 2: hour: the code 11 does not match the value 11, whose code is 0B"},
        {"{'key': 'speed', 'samples': [\n\n{'time': 0, 'value': 80, 'code': 'FE'}]}",
         "line 4: speed: the code FE"},
        {"{'key': 'hour', 'value': 24, 'code': '17'}", "whose code is FE"},
        {"{'key': 'hour', 'value': 24, 'state': 'valid'}", "out of range"},
        {"{'key': 'hour', 'code': '17', 'state': 'invalid'}", "whose code is FE"},
        {"{'key': 'hour', 'code': 'FF', 'state': 'valid'}", "its value is missing"},
        {"{'key': 'vin', 'state': 'valid', 'code': 'FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF'}",
         "missing"},
        {"{'key': 'hour', 'value': 2, 'state': 'not available'}", "but has a value"},
        {"{'key': 'month', 'code': '00'}", "not one of its codes"},
        {"{'key': 'hour', 'code': '1'}", "not one of its codes"},
        {"{'key': 'cabin_temperature', 'code': '20'}", "not one of its codes"},
        {"{'key': 'hour', 'value': '3'}", "must be a number"},
        {"{'key': 'hour', 'value': 1e300}", "must be a number"},
        {"{'key': 'srs_lamp', 'value': 1, 'meaning': 'off'}", "the meaning is 'on'"},
        {"{'key': 'speed', 'unit': 'mph'}", "the unit is 'km/h', not 'mph'"},
        {"{'key': 'speed', 'value': 80}", "belong in 'samples'"},
        {"{'key': 'speed', 'samples': [{'value': 80}]}", "needs its 'time'"},
        {"{'key': 'speed', 'samples': [{'time': 0}, {'time': 0}]}", "does not come after"},
        {"{'key': 'speed', 'samples': [80]}", "an object with 'time'"},
        {"{'key': 'hour', 'valeu': 3}", "'valeu' is not a key"},
        {"{'key': 'sped'}", "'sped' does not exist"},
        {"{'key': 'hour'},\n{'key': 'hour'}", "line 3: the element 'hour' is there twice"},
        {"{'key': 'buckle', 'samples': [{'seat': 41, 'value': 1}]}", "needs its 'seat'"},
        {"{'key': 'buckle', 'samples': [{'seat': 11}, {'seat': 11}]}", "there twice"},
        {"{'key': 'srs_status', 'samples': [{'seat': 11, 'device': 'D'}]}", "needs its 'device'"},
        {"{'key': 'srs_time', 'samples': [{'seat': 11, 'device': '0', 'value': 9}]}", "no status"},
        {"{'key': 'year', 'value': 2026}, {'key': 'month', 'value': 2},\n{'key': 'day', 'value': "
         "29}",
         "line 3: day"},
        {"{'key': 'hour',}", "line 2: this is not JSON"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        assert_contains(refusal_of(typed_record(faults[i][0])), faults[i][1]);
    }
    assert_contains(refusal_of(write_scratch("a", bytes_of_text("[]"))), "no record of tacho's");
    const char *newer = double_quoted("{'container': 'tacho-j1698', 'version': 2, 'more': 1}");
    assert_contains(refusal_of(write_scratch("a", bytes_of_text(newer))), "of version 2");
}

Test(record, its_texts_stay_text)
{
    const char *text = double_quoted(
        "{'container': 'tacho-j1698', 'remarks': ['<img>'], 'source': {'title': "
        "'</style><img>\\u001b',"
        "'timeZero': '<img>', 'files': [{'name': '<img>', 'sha256': '<img>', 'verdict': '<img>'}]},"
        "'elements': [{'key': 'vin', 'value': '=<img>', 'note': '<img>'}, {'key': 'srs_status',"
        "'samples': [{'seat': 11, 'device': 'E', 'deviceName': '=<img>', 'value': 1}]}]}");
    tacho_edr *edr = edr_at(write_scratch("a.json", bytes_of_text(text)));
    const char *report = edr_text(edr, 0, TACHO_INCIDENT_HTML);
    cr_assert_null(strstr(report, "<img"));
    cr_assert_eq(occurrences(report, "</style>"), 1);
    cr_assert_null(strchr(edr_text(edr, 0, TACHO_INCIDENT_CSV), '='));
    cr_assert_null(strchr(expect_status(0, run_tacho("edr", "a.json")).out, 0x1B));
}

/* -30 g from 0 to 100 ms. */
static tacho_edr *half_sine(int step, int last)
{
    byte_buffer samples = {0};
    for (int time = -100; time <= last; time += step) {
        buffer_printf(&samples, "%s{'time': %d, 'value': %.6f}", time == -100 ? "" : ",", time,
                      time < 0 || time > 100 ? 0 : -30 * sin(M_PI * time / 100));
    }
    return edr_at(typed_record(formatted("{'key': 'max_delta_v_time', 'value': 101},"
                                         "{'key': 'g_longitudinal', 'samples': [%s]}",
                                         (const char *)kept(&samples).data)));
}

Test(pulse, the_coefficients_of_cfc_60)
{
    filter_coefficients at_1_ms = cfc60_coefficients(1);
    assert_near(at_1_ms.a0, 0.0971846, 5e-8);
    assert_near(at_1_ms.b1, 0.9455740, 5e-8);
    assert_near(at_1_ms.b2, -0.3343125, 5e-8);
    for (int tenths = 1; tenths < 40; tenths++) {
        double w = tan(M_PI * 60 * 2.0775 * tenths / 1e4);
        assert_near(cfc60_coefficients(tenths / 10.0).a0, w * w / (1 + sqrt(2) * w + w * w), 1e-12);
    }
}

Test(pulse, the_worked_half_sine)
{
    tacho_edr *edr = half_sine(1, 300);
    const tacho_edr_event *event = tacho_edr_event_at(edr, 0);
    assert_near(event->peak_g, -30.00, 0.005);
    /* The filter overshoots a little before it settles. */
    assert_near(event->filtered_max_delta_v_kmh, -67.42, 0.02);
    cr_assert(event->t0_ms == 7 && event->tend_ms == 114);
    cr_assert(isnan(event->series_max_delta_v_kmh) && isnan(event->stated_max_delta_v_kmh));
    json_t *record = edr_record(edr, 0);
    json_t *at_0 =
        json_array_get(json_object_get(element_in(record, "g_longitudinal"), "samples"), 100);
    assert_near(real_in(at_0, "value"), -0.40, 0.005);
    json_t *delta_v = element_in(record, "delta_v_longitudinal");
    cr_assert_str_eq(string_in(delta_v, "origin"), "derived");
    assert_near(real_in(json_array_get(json_object_get(delta_v, "samples"), 40), "value"), -67.42,
                0.005);
    cr_assert_eq(json_array_size(json_object_get(delta_v, "samples")), 41);
    cr_assert_eq(json_array_size(json_object_get(element_in(record, "g_time"), "samples")), 401);
    const char *text = edr_text(edr, 0, TACHO_INCIDENT_JSON);
    cr_assert_str_eq(
        edr_text(edr_at(write_scratch("b.json", bytes_of_text(text))), 0, TACHO_INCIDENT_JSON),
        text);
}

Test(pulse, samples_4_ms_apart_are_not_filtered)
{
    tacho_edr *edr = half_sine(4, 300);
    cr_assert(isnan(tacho_edr_event_at(edr, 0)->filtered_max_delta_v_kmh));
    assert_near(tacho_edr_event_at(edr, 0)->integrated_max_delta_v_kmh, -67.42, 0.1);
    assert_contains(string_in(element_in(edr_record(edr, 0), "g_longitudinal"), "note"),
                    "Not filtered");
}

Test(pulse, the_time_of_the_maximum_stands_in_for_a_tend_that_is_not_recorded)
{
    tacho_edr *edr = half_sine(1, 80);
    cr_assert_eq(tacho_edr_event_at(edr, 0)->tend_ms, 101);
    assert_contains(edr_text(edr, 0, TACHO_INCIDENT_HTML), "stands in for Tend");
    cr_assert(isnan(tacho_edr_event_at(half_sine(1, 105), 0)->tend_ms));
}

Test(pulse, part_of_a_slot_goes_to_the_later_one)
{
    json_t *record = edr_record(
        edr_at(typed_record("{'key': 'delta_v_longitudinal', 'samples': [{'time': -10, 'value': 0},"
                            "{'time': -9, 'value': -1}, {'time': 110, 'value': -2},"
                            "{'time': 111, 'value': -3}, {'time': 116, 'value': -6}]}")),
        0);
    cr_assert_str_eq(each_of(record, "delta_v_longitudinal", "time"), "-10 0 110 120 ");
    cr_assert_str_eq(each_of(record, "delta_v_longitudinal", "value"), "0 -1 -2 -4.5 ");
    cr_assert_str_eq(each_of(record, "raw_delta_v_longitudinal", "value"), "0 -1 -2 -3 -6 ");
}
