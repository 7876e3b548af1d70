/* `tacho incident` and `tacho edr`, as users run them. */
#include "incident/records.h"
#include "incident/units.h"
#include "support/archives.h"

#define run_incident(...) run_tacho("incident", "--trust", test_roots(), __VA_ARGS__)

static void write_stop(void)
{
    write_scratch("in/stop.ddd", unit_with(BLOCKS(EXAMPLE_STOP)));
}

Test(incident_command, the_simulator_invents_one_hard_stop_and_otherwise_none)
{
    static const char *const generations[] = {"1", "2.1", "2.2"};
    for (size_t i = 0; i < COUNT_OF(generations); i++) {
        expect_status(0,
                      run_tacho("sim", "vu", "--hard-stop", "--days", "2", "--today", "2026-10-30",
                                "--generation", generations[i], "-o", generations[i]));
        json_t *found = json_lines(expect_status(0, run_incident("--json", generations[i])).out);
        cr_assert_eq(json_array_size(found), 1);
        cr_assert_eq(number_in(json_array_get(found, 0), "toKmh"), 0);
        cr_assert(json_is_true(json_object_get(json_array_get(found, 0), "proven")));
    }
    expect_status(0, run_tacho("sim", "vu", "--days", "2", "--today", "2026-10-30", "-o", "calm"));
    cr_assert_str_empty(expect_status(0, run_incident("--json", "calm")).out);
    assert_contains(expect_status(0, run_incident("calm")).out,
                    "no braking in them reaches 3 m/s²");
    expect_status(2, run_tacho("sim", "vu", "--hard-stop", "calm", "-o", "other"));
}

Test(incident_command, it_lists_brakings_and_periods)
{
    write_stop();
    json_t *found =
        json_array_get(json_lines(expect_status(0, run_incident("--json", "in", "in")).out), 0);
    cr_assert_str_eq(string_in(found, "start"), "2026-10-30T10:00:23Z");
    cr_assert_str_eq(string_in(found, "end"), "2026-10-30T10:00:29Z");
    cr_assert_eq(number_in(found, "fromKmh"), 80);
    assert_near(real_in(found, "greatestDeceleration"), 5.28, 1e-9);
    assert_near(real_in(found, "distanceM"), 61.4, 1e-9);
    const char *text = expect_status(0, run_incident("in", "--tz", "Europe/Berlin")).out;
    assert_contains(text, "speed data from 2026-10-30 11:00:00 to 2026-10-30 11:00:59");
    assert_contains(text, "11:00:23   80 to   0");
    cr_assert_str_empty(expect_status(0, run_incident("in", "--json", "--threshold", "5,3")).out);
    assert_contains(expect_status(0, run_incident("in", "--json", "--periods")).out,
                    "\"end\":\"2026-10-30T10:01:00Z\"");
    assert_contains(expect_status(3, run_incident("in", "--to", "2026-10-29")).err,
                    "of those days");
}

Test(incident_command, the_instant_is_read_to_the_second_in_its_zone)
{
    static const char *const spellings[] = {"2026-10-30 11:00:29", "2026-10-30T10:00:29Z",
                                            "2026-10-30T12:00:29+02:00", "30.10.2026 11:00:29"};
    write_stop();
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        expect_status(0, run_incident("in", "--tz", "Europe/Berlin", "--at", spellings[i],
                                      "--before", "9", "--after", "0", "-o", "a.CSV"));
        assert_contains(text_of(scratch("a.CSV")), "\n2026-10-30T11:00:20+01:00,-9,82,129.2,,");
        cr_assert_eq(occurrences(text_of(scratch("a.CSV")), "\n"), 11);
    }
    static const char *const unsure[] = {"2026-10-30",          "03/04/2026 10:00",
                                         "2026-10-25 02:30:00", "2026-10-30 10.00.29",
                                         "2026-10-30 10:00:60", "2026-10-30 100029+01:00"};
    for (size_t i = 0; i < COUNT_OF(unsure); i++) {
        assert_contains(
            expect_status(2, run_incident("in", "--tz", "Europe/Berlin", "--at", unsure[i])).err,
            unsure[i]);
    }
}

Test(incident_command, without_speed_data_it_says_what_there_is_and_what_to_do)
{
    write_stop();
    const char *said =
        expect_status(3, run_incident("in", "--at", "2026-10-29 10:00", "-o", "a.html")).err;
    assert_contains(said, "speed data from 2026-10-30 10:00:00 to 2026-10-30 10:00:59");
    assert_contains(said, "Download the unit at once");
    cr_assert_not(file_examine(scratch("a.html")).exists);
    write_scratch("card.ddd", invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
    assert_contains(expect_status(3, run_incident("card.ddd")).err, "at once");
    assert_contains(expect_status(3, run_incident("card.ddd", "--at", "2026-10-30 10:00")).err,
                    "at once");
}

Test(incident_command, wrong_usage_loses_nothing)
{
    write_stop();
    tacho_bytes before = contents_of(scratch("in/stop.ddd"));
    expect_status(3, run_incident("in", "--at", "2026-10-30 10:00", "-o", "in/stop.ddd"));
    expect_status(
        3, run_incident("in", "--at", "2026-10-30 10:00", "--format", "csv", "-o", "in/stop.ddd"));
    cr_assert(bytes_equal(contents_of(scratch("in/stop.ddd")), before));
    assert_contains(
        expect_status(2, run_incident("in", "--at", "2026-10-30 10:00", "-o", "a.pdf")).err,
        ".html");
    assert_contains(expect_status(2, run_incident("in", "-o", "a.html")).err, "--at");
    assert_contains(expect_status(2, run_incident("in", "--threshold", "-3")).err, "m/s²");
    assert_contains(expect_status(2, run_incident("in", "--vehicle", "XY")).err, "'XY'");
    expect_status(3, run_incident("in", "missing.ddd"));
}

Test(incident_command, an_archive_gives_what_its_files_give)
{
    story later = small_story(TACHO_GENERATION_2_2);
    later.now += 3 * WEEK;
    /* A unit keeps speed for longer than the days that it is asked for. */
    write_scratch("in/later.ddd",
                  unit_of_story(&later, BLOCKS(BLOCK(TEN - 60, 0, 82), EXAMPLE_STOP)));
    write_stop();
    tacho_bytes card = invented(&later, TACHO_DRIVER_CARD);
    write_scratch("in/card.ddd", card);
    invent_download(TACHO_VEHICLE_UNIT, 2, "2026-10-30 19:00", 2);
    expect_status(0, run_archive("add", "in"));
    const char *listed = expect_status(0, run_incident("--archive", "fleet", "--json")).out;
    cr_assert_eq(occurrences(listed, "\n"), 1);
    cr_assert_str_eq(listed, expect_status(0, run_incident("in", "--json")).out);
#define INSTANT "--at", "2026-10-30 10:00:29"
    assert_contains(expect_status(2, run_incident("--archive", "fleet", INSTANT)).err, "--vehicle");
    assert_contains(expect_status(2, run_incident("in", INSTANT)).err, "--vehicle");
    const char *table = expect_status(0, run_incident("--archive", "fleet", "--vehicle", "sim 101",
                                                      INSTANT, "--format", "csv"))
                            .out;
    cr_assert_null(strstr(table, "no speed data"));
    cr_assert_str_eq(table, expect_status(0, run_incident("in", "--vehicle", "sim101", INSTANT,
                                                          "--format", "csv"))
                                .out);
    assert_contains(
        expect_status(0, run_incident("--archive", "fleet", "--vehicle", "101", INSTANT)).out,
        sha256_of(card).text);
}

Test(incident_command, the_corpus_has_no_hard_braking_but_in_one_real_minute)
{
    cr_assert_str_empty(expect_status(0, run_incident("--json", corpus_path("clean"))).out);
    /* Its publisher gave every block the same time. */
    json_t *found = json_lines(expect_status(0, run_incident("--json", corpus_path("public"))).out);
    cr_assert_eq(json_array_size(found), 1);
    cr_assert_str_eq(string_in(json_array_get(found, 0), "doubt"), "disputed");
}

Test(edr_command, it_lists_events_and_writes_the_one_that_is_chosen)
{
    write_scratch("t/EDREVENT.csv", bytes_of_text("CASEID,VEHNO,EDRSUMMNO,EDREVENTNO,MAXDVLONG\n"
                                                  "7,1,1,1,-41.86\n7,2,1,1,997\n"));
    outcome listed = expect_status(0, run_tacho("edr", "t", "--json"));
    json_t *events = json_lines(listed.out);
    assert_contains(listed.err, "no table EDRPRECRASH");
    assert_near(real_in(json_array_get(events, 0), "statedMaxDeltaVKmh"), -41.86, 1e-9);
    cr_assert_eq(number_in(json_array_get(events, 1), "vehicle"), 2);
    cr_assert(json_is_null(json_object_get(json_array_get(events, 1), "statedMaxDeltaVKmh")));
    assert_contains(expect_status(2, run_tacho("edr", "t", "--case", "7", "-o", "a.json")).err,
                    "2 events fit");
    assert_contains(expect_status(2, run_tacho("edr", "t", "--case", "8")).err, "no such event");
    expect_status(3, run_tacho("edr", "t", "--vehicle", "1", "-o", "t/EDREVENT.csv"));
    expect_status(0, run_tacho("edr", "t", "--vehicle", "1", "-o", "a.json"));
    cr_assert(json_equal(json_of(expect_status(0, run_tacho("edr", "a.json", "--json")).out),
                         json_array_get(events, 0)));
    assert_contains(expect_status(0, run_tacho("edr", "a.json", "--format", "csv")).out,
                    "\nmax_delta_v,,,,,-41.86,km/h,55,no,valid,recorded\n");
    expect_status(3, run_tacho("edr", "a.json", "-o", "a.json"));
    assert_contains(
        expect_status(3, run_tacho("edr", typed_record("{'key': 'day', 'code': '00'}"))).err,
        "line 2");
}

Test(edr_command, the_seeds_of_the_fuzzers_are_sound)
{
    write_scratch("t/EDRPRECRASH.csv", contents_of(source_path("tests/incident/all-tables.csv")));
    assert_contains(expect_status(0, run_tacho("edr", "t")).out, "80.5   74.0    10.7");
    assert_contains(
        expect_status(0, run_tacho("edr", source_path("tests/incident/typed.json"))).out,
        "80.5   74.0    10.7   -41.9");
}
