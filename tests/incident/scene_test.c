/* The table, the record and the report of an instant. */
#include "incident/records.h"
#include "incident/units.h"
#include "sim/plants.h"

/* A column of the CSV, with a space after each cell; "-" for an empty one. */
static const char *column_of(const char *csv, int column)
{
    byte_buffer all = {0};
    for (const char *line = strchr(csv, '\n') + 1; *line != '\0'; line = strchr(line, '\n') + 1) {
        const char *cell = line;
        for (int i = 0; i < column; i++) {
            cell = strchr(cell, ',') + 1;
        }
        int length = (int)strcspn(cell, ",\n");
        buffer_printf(&all, "%.*s ", MOST(length, 1), length == 0 ? "-" : cell);
    }
    return (const char *)kept(&all).data;
}

enum {
    OFFSET = 1,
    SPEED,
    DISTANCE,
    ACCELERATION,
    PROVEN = 7,
    NOTE
};

#define table_of(at, before, after, ...)                                                           \
    written(INCIDENT_OF(unit_with(BLOCKS(__VA_ARGS__))), at, before, after, TACHO_INCIDENT_CSV)

static json_t *record_at(tacho_incident *incident, tacho_time at)
{
    return json_of(written(incident, at, 60, 30, TACHO_INCIDENT_JSON));
}

Test(scene, the_worked_example)
{
    const char *csv = table_of(TEN + 29, 9, 0, EXAMPLE_STOP);
    assert_contains(csv, "time,offset_s,speed_kmh,distance_m,acceleration_ms2,");
    assert_contains(csv, "\n2026-10-30T10:00:26Z,-3,36,10.6,-5.00,10.00,-0.51,yes,\n");
    cr_assert_str_eq(column_of(csv, OFFSET), "-9 -8 -7 -6 -5 -4 -3 -2 -1 0 ");
    cr_assert_str_eq(column_of(csv, DISTANCE), "129.2 106.4 83.8 61.4 40.4 23.1 10.6 3.2 0.4 0.0 ");
    cr_assert_str_eq(column_of(csv, ACCELERATION),
                     "- 0.00 -0.28 -0.28 -2.50 -4.72 -5.00 -5.28 -3.89 -0.83 ");
}

Test(scene, nothing_is_integrated_across_a_gap)
{
    const char *csv =
        table_of(TEN + 62, 4, 4, BLOCK(TEN, 0, 36), BLOCK(TEN + 61, 2, 36, FF, 230, 36));
    cr_assert_str_eq(column_of(csv, SPEED), "36 36 - 36 36 36 - - 36 ");
    cr_assert_str_eq(column_of(csv, DISTANCE), "- - - 10.0 0.0 10.0 - - - ");
    cr_assert_str_eq(column_of(csv, ACCELERATION), "- 0.00 - - 0.00 0.00 - - - ");
    assert_contains(column_of(csv, NOTE),
                    "no speed data - - - stored as unknown (FF) 230 is beyond");
}

Test(scene, a_second_with_two_speeds_has_none_unless_a_signature_decides)
{
    const char *csv = table_of(TEN + 61, 3, 0, BLOCK(TEN, 0, 36), BLOCK(TEN + 59, 0, 37, 36));
    cr_assert_str_eq(column_of(csv, DISTANCE), "- - 10.0 0.0 ");
    cr_assert_str_eq(column_of(csv, NOTE), "- disputed: 36 or 37 km/h - - ");
    tacho_bytes genuine = unit_with(BLOCKS(BLOCK(TEN, 0, 36)));
    tacho_incident *both = INCIDENT_OF(with_forged_speed(genuine, 5, 20), genuine);
    csv = written(both, TEN + 6, 2, 0, TACHO_INCIDENT_CSV);
    cr_assert_str_eq(column_of(csv, SPEED), "36 36 36 ");
    cr_assert_str_eq(column_of(csv, PROVEN), "yes yes yes ");
    assert_contains(csv, "worse signature has 20");
    const char *report = written(both, TEN + 6, 2, 0, TACHO_INCIDENT_HTML);
    cr_assert_null(strstr(report, "Not proven"));
    assert_contains(report, "The records disagree");
}

Test(scene, the_verdict_is_that_of_the_bytes_used)
{
    tacho_bytes genuine = unit_with(BLOCKS(EXAMPLE_STOP));
    const char *report = written(INCIDENT_OF(genuine), TEN + 29, 9, 0, TACHO_INCIDENT_HTML);
    assert_contains(report, sha256_of(genuine).text);
    assert_contains(report, "good\">valid</span>");
    cr_assert_null(strstr(report, "class=\"notice"));
    tacho_incident *forged = INCIDENT_OF(with_forged_speed(genuine, 50, 1));
    assert_contains(written(forged, TEN + 29, 9, 0, TACHO_INCIDENT_HTML), "these speeds fails");
    assert_contains(written(forged, TEN + 29, 9, 0, TACHO_INCIDENT_JSON), "No valid signature");
    cr_assert_str_eq(column_of(written(forged, TEN, 0, 0, TACHO_INCIDENT_CSV), PROVEN), "no ");
    /* Its last byte is of the technical data's signature. */
    tacho_bytes other =
        spliced(genuine, genuine.size - 1, 1, BYTES(genuine.data[genuine.size - 1] ^ 1));
    report = written(INCIDENT_OF(other), TEN + 29, 9, 0, TACHO_INCIDENT_HTML);
    assert_contains(report, "bad\">invalid</span>");
    assert_contains(report, "good\">valid</span>");
    assert_contains(report, "Not every file is authentic");
}

Test(scene, the_record_has_only_what_a_unit_knows)
{
    tacho_incident *incident =
        INCIDENT_OF(unit_with(BLOCKS(BLOCK(TEN, 52, 82, 71, FF, 230, 17, 3, 0))));
    json_t *record = record_at(incident, TEN + 58);
    cr_assert_eq(json_array_size(json_object_get(record, "elements")), 59);
    cr_assert_str_eq(each_of(record, "speed", "time"), "-8 -7 -6 -5 -4 -3 -2 -1 0 1 2 3 4 5 ");
    cr_assert_str_eq(each_of(record, "speed", "code"),
                     "52 52 52 47 FF FE 11 03 00 00 FF FF FF FF ");
    cr_assert_str_eq(string_in(element_in(record, "vin"), "value"), "TESTVEH1CLE000001");
    cr_assert_str_eq(string_in(element_in(record, "year"), "code"), "7E");
    cr_assert_str_eq(string_in(element_in(record, "second"), "code"), "3A");
    cr_assert_str_eq(string_in(element_in(record, "second"), "coding"), "guessed");
    cr_assert_str_eq(string_in(element_in(record, "hour"), "origin"), "entered");
    static const char *const never[] = {
        "delta_v_longitudinal", "g_longitudinal", "max_delta_v", "brake", "seat",
        "battery_off",          "hours"};
    for (size_t i = 0; i < COUNT_OF(never); i++) {
        cr_assert_str_eq(string_in(element_in(record, never[i]), "state"), "not available");
    }
    const char *text = written(incident, TEN + 58, 0, 0, TACHO_INCIDENT_JSON);
    tacho_edr *again = edr_at(write_scratch("record.json", bytes_of_text(text)));
    cr_assert_str_eq(edr_text(again, 0, TACHO_INCIDENT_JSON), text);
    assert_contains(edr_text(again, 0, TACHO_INCIDENT_HTML), "said to be authentic");
}

Test(scene, the_odometer_and_position_are_given_only_where_speed_data_lead_to_them)
{
    story told = small_story(TACHO_GENERATION_2_2);
    story_day day = story_day_from(&told, TEN);
    /* The morning's loading, whose record is the last before the lorry leaves. */
    tacho_time in = day.date + day.spans[0].minute * MINUTE + 55;
    tacho_bytes blocks[] = {BLOCK(in - 5, 20, 0, 120), BLOCK(in + 55, 0, 120),
                            BLOCK(in + 600, 0, 120), NO_BYTES};
    tacho_incident *incident = INCIDENT_OF(unit_of_story(&told, blocks));
    json_t *standing = record_at(incident, in + 10);
    double latitude = real_in(element_in(standing, "latitude_degree"), "value") +
                      real_in(element_in(standing, "latitude_minute"), "value") / 60 +
                      real_in(element_in(standing, "latitude_second"), "value") / 3600;
    assert_near(latitude, day.from.latitude, 1.0 / 1200);
    cr_assert_str_eq(string_in(element_in(standing, "longitude_hemisphere"), "meaning"), "east");
    /* 9 s at 120 km/h, and the half second that leads up to them. */
    json_t *moving = record_at(incident, in + 25);
    assert_near(real_in(element_in(moving, "odometer"), "value"), day.odometer_before + 0.3167,
                1e-3);
    cr_assert_str_eq(string_in(element_in(moving, "odometer"), "origin"), "derived");
    cr_assert_str_eq(string_in(element_in(moving, "latitude_degree"), "state"), "not available");
    json_t *beyond_gap = record_at(incident, in + 630);
    cr_assert_str_eq(string_in(element_in(beyond_gap, "odometer"), "code"), "FFFF");
}

Test(scene, the_driver_and_the_hours_before_come_from_the_unit_and_the_card)
{
    story told = small_story(TACHO_GENERATION_2_2);
    story_day day = story_day_from(&told, TEN);
    tacho_time at = day.date + (day.spans[THIRD_STINT].minute + 20) * MINUTE;
    tacho_bytes unit = unit_of_story(&told, BLOCKS(BLOCK(at, 0, 80)));
    const char *report = written(INCIDENT_OF(unit), at + 30, 9, 0, TACHO_INCIDENT_HTML);
    assert_contains(report, story_card_number(&told, TACHO_DRIVER_CARD).text);
    assert_contains(report, formatted("driving, since %s", format_minute(at - 20 * MINUTE).text));
    assert_contains(report, "all recorded as rest</small><td class=number>20 min<");
    assert_contains(report, "From this unit alone");
    int driven = (int)(day.spans[FIRST_STINT + 1].minute - day.spans[FIRST_STINT].minute +
                       day.spans[SECOND_STINT + 1].minute - day.spans[SECOND_STINT].minute + 20);
    const char *since_night =
        formatted("recorded as rest</small><td class=number>%s<", format_duration(driven).text);
    assert_contains(report, formatted("none %s", since_night));
    tacho_bytes card = invented(&told, TACHO_DRIVER_CARD);
    report = written(INCIDENT_OF(card, unit), at + 30, 9, 0, TACHO_INCIDENT_HTML);
    assert_contains(report, formatted("all %s", since_night));
    assert_contains(report, sha256_of(card).text);
}

Test(scene, a_day_that_was_not_downloaded_has_no_driver)
{
    const char *report = written(INCIDENT_OF(unit_with(BLOCKS(BLOCK(TEN - WEEK, 0, 80)))),
                                 TEN - WEEK, 0, 9, TACHO_INCIDENT_HTML);
    cr_assert_eq(occurrences(report, "Not known: the files have no activities"), 2);
    cr_assert_null(strstr(report, "No card"));
}

static const char *report_on_plant(plant_kind plant, int story_days, tacho_time *at)
{
    story told = small_story(TACHO_GENERATION_2_2);
    told.begins = day_of(TEN) - story_days * DAY;
    told.unit_days = 5;
    told.plant = plant;
    told.planted_on = monday_of(TEN) + DAY;
    story_day day = story_day_from(&told, told.planted_on);
    *at = day.date + (day.spans[THE_BREAK].minute + 20) * MINUTE;
    return written(INCIDENT_OF(unit_of_story(&told, BLOCKS(BLOCK(*at, 0, 80)))), *at, 0, 9,
                   TACHO_INCIDENT_HTML);
}

Test(scene, the_report_tells_of_the_calibration_the_clock_events_and_the_audit)
{
    tacho_time at = 0;
    const char *report = report_on_plant(PLANT_SENSOR_IN_BREAK, 400, &at);
    assert_contains(report, "<b>not yet due</b>");
    assert_contains(report, "315/70 R22.5");
    assert_contains(report, "bears on speed");
    assert_contains(report, "<b>at the instant</b>");
    assert_contains(report, "The audit has a warning near this time");
    assert_contains(report_on_plant(PLANT_NO_INSPECTION, 735, &at), "<b>overdue</b>");
    assert_contains(report_on_plant(PLANT_CONSTANTS_JUMP, 400, &at), "with nothing to explain it");
    report = report_on_plant(PLANT_CLOCK_SET, 400, &at);
    assert_contains(report, formatted("Clock last set before it<td>%s", format_day(at).text));
}

Test(scene, without_speed_data_it_names_the_periods_that_have_some)
{
    tacho_incident *incident =
        INCIDENT_OF(unit_with(BLOCKS(BLOCK(TEN, 0, 5), BLOCK(TEN + HOUR, 0, 5))));
    tacho_error error;
    const char *text = NULL;
    tacho_incident_options options = {.at = TEN + 30 * MINUTE};
    cr_assert_eq(tacho_incident_write(incident, &options, TACHO_INCIDENT_HTML, &text, &error),
                 TACHO_ERROR_INPUT);
    assert_contains(error.message, "10:00:00 to 2026-10-30 10:00:59");
    assert_contains(error.message, "11:00:00 to 2026-10-30 11:00:59");
    assert_contains(error.message, "24 hours of movement");
    options.first = options.at + 1;
    cr_assert_eq(tacho_incident_write(incident, &options, TACHO_INCIDENT_HTML, &text, &error),
                 TACHO_ERROR_ARGUMENT);
    assert_contains(written(incident, TEN + 70, 60, 0, TACHO_INCIDENT_HTML),
                    "cover the instant itself");
    const tacho_span *periods = NULL;
    size_t count = 0;
    cr_assert_eq(tacho_incident_periods(incident, &periods, &count, NULL), TACHO_OK);
    cr_assert(count == 2 && periods[1].start == TEN + HOUR && periods[1].end == TEN + HOUR + 60);
}
