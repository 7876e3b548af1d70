/* NHTSA's tables: invented ones in their form, and real ones from beside the corpus. */
#include <math.h>
#include <stdlib.h>

#include "incident/records.h"

#define KEYS "CASEID,VEHNO,EDRSUMMNO,EDREVENTNO,"
#define POINTS KEYS "PCODE,PTIME,PVALUE\n"

static const char *table(const char *name, const char *text)
{
    write_scratch(formatted("tables/%s", name), bytes_of_text(text));
    return scratch("tables");
}

Test(nhtsa, points_are_sorted_and_their_codes_understood)
{
    table("EDRPOSTCRASH.csv",
          POINTS "7,1,1,1,2010,0,0\n7,1,1,1,2010,10,-130\n7,1,1,1,2010,20,-16098.39\n");
    tacho_edr *edr = edr_at(table(
        "EDRPRECRASH.csv",
        "PVALUE,POINTNO,PTIME,PCODE,EDREVENTNO,EDRSUMMNO,VEHNO,CASEID\n"
        "36,3,-0.5,1010,1,1,1,7\n72,2,-1,1010,1,1,1,7\n99996,1,-1.5,1010,1,1,1,7\n,4,0,1010,1,1,1,"
        "7\n"
        "50,5,9997,1010,1,1,1,7\n1,1,-1,1040,1,1,1,7\n8,1,-0.5,1040,1,1,1,7\n7,1,0,1040,1,1,1,7\n"
        "-405,1,-1,1080,1,1,1,7\n80,1,0,1080,1,1,1,7\n8,1,0,1030,1,1,1,7\n5,1,0,1999,1,1,1,7\n"));
    const tacho_edr_event *event = tacho_edr_event_at(edr, 0);
    cr_assert(event->case_id == 7 && event->speed_samples == 2 && event->last_time_s == -0.5);
    assert_near(event->distance_m, 7.5, 1e-9);
    cr_assert_eq(event->series_max_delta_v_kmh, -130);
    json_t *record = edr_record(edr, 0);
    cr_assert_str_eq(each_of(record, "speed", "code"), "FE 48 24 FF ");
    cr_assert_str_eq(each_of(record, "brake", "code"), "1 2 3 ");
    cr_assert_str_eq(each_of(record, "pedal", "code"), "08 ");
    cr_assert_str_eq(each_of(record, "steering", "value"), "405 -80 ");
    cr_assert_str_eq(each_of(record, "steering", "code"), "FE 57 ");
    cr_assert_str_eq(each_of(record, "delta_v_longitudinal", "code"), "7F FE FE ");
    const char *report = edr_text(edr, 0, TACHO_INCIDENT_HTML);
    assert_contains(report,
                    "1 point with no time is left out (the first: EDRPRECRASH.csv, line 6)");
    assert_contains(report, "unknown PCODE");
    assert_contains(report, "The table EDRREST was not among the files");
}

Test(nhtsa, a_gap_or_a_contradiction_leaves_the_distance_unknown)
{
    tacho_edr *edr = edr_at(
        table("EDRPRECRASH.csv", POINTS
              "1,1,1,1,1010,-2,36\n1,1,1,1,1010,-1,99997\n1,1,1,1,1010,0,36\n"
              "2,1,1,1,1010,-2,36\n2,1,1,1,1010,-1,36\n2,1,1,1,1010,0,36\n2,1,1,1,1010,-1,40\n"
              "3,1,1,1,1010,-1,36\n3,1,1,1,1010,0,36\n3,1,1,1,1010,-1,36\n"));
    cr_assert(isnan(tacho_edr_event_at(edr, 0)->distance_m));
    cr_assert(isnan(tacho_edr_event_at(edr, 1)->distance_m));
    assert_contains(edr_text(edr, 1, TACHO_INCIDENT_JSON), "line 6; EDRPRECRASH.csv, line 8");
    assert_near(tacho_edr_event_at(edr, 2)->distance_m, 10, 1e-9);
}

Test(nhtsa, events_and_what_lies_outside_j1698)
{
    table("EDRSUMM.csv", "CASEID,VEHNO,EDRSUMMNO,IGCYCDOWN\n7,1,1,8913\n7,1,2,999997\n");
    table("EDRPOSTCRASH.csv", POINTS "7,1,2,1,2010,0,0\n7,1,2,1,2010,10,20\n7,1,2,1,2010,20,0\n");
    tacho_edr *edr =
        edr_at(table("EDREVENT.csv", KEYS
                     "CDCEVENT,MAXDVLONG,MAXDVLAT,IGCYCRASH,FILEREC\n"
                     "7,1,1,1,97,888,997,888888,1\n7,1,1,2,1,-5,30,8909,7\n7,1,2,1,1,37,0,,\n"));
    cr_assert_eq(tacho_edr_count(edr), 3);
    cr_assert(isnan(tacho_edr_event_at(edr, 0)->stated_max_delta_v_kmh));
    json_t *first = edr_record(edr, 0);
    cr_assert_str_eq(string_in(element_in(first, "max_delta_v"), "code"), "FE");
    cr_assert_str_eq(string_in(element_in(first, "ignition_cycle_event"), "code"), "FFFE");
    cr_assert_str_eq(string_in(element_in(first, "recording_complete"), "meaning"), "yes");
    cr_assert_eq(number_in(element_in(edr_record(edr, 1), "ignition_cycle_download"), "value"),
                 8913);
    cr_assert_str_eq(string_in(element_in(edr_record(edr, 2), "ignition_cycle_download"), "code"),
                     "FFFF");
    assert_contains(edr_text(edr, 0, TACHO_INCIDENT_HTML), "not related to the crash");
    assert_contains(edr_text(edr, 0, TACHO_INCIDENT_HTML), "holds several events");
    assert_contains(edr_text(edr, 1, TACHO_INCIDENT_HTML), "a side impact");
    const char *last = edr_text(edr, 2, TACHO_INCIDENT_HTML);
    assert_contains(last, "a push from behind");
    assert_contains(last, "37.0 km/h, is not that of its series, 20.0");
    assert_contains(last, "After 10 ms the longitudinal delta-V drops");
    cr_assert_null(strstr(last, "holds several events"));
}

Test(nhtsa, restraints)
{
    tacho_edr *edr = edr_at(table(
        "EDRREST.csv", KEYS
        "LFBELT,LF1STAGEDEP,LF2STAGEDEP,LFDISPOSAL,LFCURTDEPTIME,LFBUCKDEPTIME,LFRETRACTDEPTIME,"
        "LFSIDEDEPTIME,LFPRETENDEPTIME,RFBELT,RFTRACKPOS,RFSWITCH,RF1STAGEDEP,RF2STAGEDEP,"
        "RFDISPOSAL\n"
        "7,1,1,1,1,32.5,120,1,9995,9994,8888,9997,300,0,8,1,9999,9995,1\n"));
    json_t *record = edr_record(edr, 0);
    cr_assert_str_eq(each_of(record, "srs_status", "code"), "01 13 60 71 FE E1 01 10 ");
    cr_assert_str_eq(each_of(record, "srs_status", "seat"), "11 11 11 11 11 11 13 13 ");
    cr_assert_str_eq(each_of(record, "srs_time", "code"), "21 78 FE FE ");
    cr_assert_str_eq(each_of(record, "srs_time", "value"), "32.5 120 - 300 ");
    cr_assert_str_eq(each_of(record, "buckle", "meaning"), "on off ");
    cr_assert_str_eq(each_of(record, "seat_foremost", "code"), "2 ");
    cr_assert_str_eq(string_in(element_in(record, "passenger_airbag_switch"), "meaning"), "on");
    assert_contains(edr_text(edr, 0, TACHO_INCIDENT_HTML),
                    "deployed, at 32.5 ms<td>deployed, time not known");
    const char *text = edr_text(edr, 0, TACHO_INCIDENT_JSON);
    cr_assert_str_eq(
        edr_text(edr_at(write_scratch("a.json", bytes_of_text(text))), 0, TACHO_INCIDENT_JSON),
        text);
}

Test(nhtsa, a_table_saved_from_a_spreadsheet_reads_the_same)
{
    static const char *const saved[] = {
        POINTS "9934,1,1,1,1050,-0.5,1500\n9934,1,1,1,1050,0,25.438\n",
        ("\xEF\xBB\xBFsep=;\r\nPre-crash;;\r\n\r\ncaseid;vehno;edrsummno;edreventno;pcode;ptime;"
         "pvalue\r\n"
         "9.934;1;1;1;1.050;-0,5;1.500\r\n;;;\r\n9.934;1;1;1;1.050;0;25,438\r\n"),
        POINTS "\"9,934\",1.0,1,1,1050,(0.5),\"1,500.00\"\n9934,1,1,1,1050,+0,2.5438E+01\n",
        ("CASEID\tVEHNO\tEDRSUMMNO\tEDREVENTNO\tPCODE\tPTIME\tPVALUE\r"
         "9934\t1\t1\t1\t1050\t\u22120,5\t1\u00A0500\r9934\t1\t1\t1\t1050\t0\t25,438")};
    for (size_t i = 0; i < COUNT_OF(saved); i++) {
        table("._case 9934 - edrprecrash.CSV", "\1\2");
        json_t *record = edr_record(edr_at(table("case 9934 - edrprecrash.CSV", saved[i])), 0);
        cr_assert_eq(number_in(json_object_get(record, "source"), "case"), 9934);
        cr_assert_str_eq(each_of(record, "engine_speed", "time"), "-0.5 0 ");
        cr_assert_str_eq(each_of(record, "engine_speed", "value"), "1500 25.438 ");
    }
}

Test(nhtsa, a_grouped_case_number_shows_which_mark_groups)
{
    static const char *const saved[] = {KEYS "IGCYCRASH\n\"9,934\",1,1,1,\"6,865\"\n",
                                        KEYS "IGCYCRASH\n9.934,1,1,1,6.865\n"};
    for (size_t i = 0; i < COUNT_OF(saved); i++) {
        json_t *record = edr_record(edr_at(table("EDREVENT.csv", saved[i])), 0);
        cr_assert_eq(number_in(element_in(record, "ignition_cycle_event"), "value"), 6865);
    }
}

Test(nhtsa, each_fault_names_its_line_and_cause)
{
    static const char *const faults[][2] = {
        {POINTS "7,1,1,1,1010,0,fast\n", "line 2: PVALUE 'fast' is not a number"},
        {POINTS "\n7,1,1,1,1010,0,1e50\n", "line 3: PVALUE '1e50' is not a number"},
        {POINTS "7,1,1,1,1010,0,\"1,500\"\n", "line 2: PVALUE '1,500' is ambiguous"},
        {POINTS "7,1,1,1,1010,-0.5,\"1,5\"\n", "another decimal mark"},
        {POINTS "7,1.5,1,1,1010,0,1\n", "VEHNO '1.5' is not a whole number"},
        {POINTS ",1,1,1,1010,0,1\n", "CASEID '' is not a whole number"},
        {POINTS "7,1,1,1,10", "line 2: PTIME '' is missing: the row is cut short"},
        {POINTS "7,1,1,1,1010,-0,5,80\n", "line 2: the row has more cells than the header"},
        {POINTS "7,1,1,1,1010,\"0,1\n", "line 2: a quotation mark is never closed"},
        {KEYS "PCODE,PVALUE\n", "no row with the column names"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        assert_contains(refusal_of(table("EDRPRECRASH.csv", faults[i][0])), faults[i][1]);
    }
    assert_contains(refusal_of(scratch("tables/EDRPRECRASH.csv")), "give the folder");
    assert_contains(refusal_of(scratch("")), "none of NHTSA's tables");
}

static void expect_figure(double figure, const char *expected, double tolerance)
{
    cr_expect(text_equal(expected, "-") ? isnan(figure)
                                        : fabs(figure - strtod(expected, NULL)) <= tolerance,
              "%g is not %s", figure, expected);
}

Test(nhtsa, real_cases_give_their_expected_figures_and_read_back)
{
    const char *folder = formatted("%s/../spec/j1698/nhtsa", corpus_path("."));
    if (!file_examine(folder).is_directory) {
        cr_skip_test("there are no real tables beside the corpus");
    }
    tacho_edr *edr = edr_at(folder);
    const char ***rows = rows_of(formatted("%s/expected.tsv", folder));
    size_t count = 0;
    for (; rows[count] != NULL; count++) {
        const tacho_edr_event *event = tacho_edr_event_at(edr, count);
        const double figures[] = {(double)event->case_id,
                                  (double)event->vehicle,
                                  (double)event->module,
                                  (double)event->event,
                                  (double)event->speed_samples,
                                  event->first_time_s,
                                  event->first_speed_kmh,
                                  event->last_time_s,
                                  event->last_speed_kmh,
                                  event->distance_m,
                                  event->stated_max_delta_v_kmh,
                                  event->series_max_delta_v_kmh,
                                  event->integrated_max_delta_v_kmh};
        for (size_t i = 0; i < COUNT_OF(figures); i++) {
            expect_figure(figures[i], rows[count][i], i == 9 || i == 12 ? 0.05 : 1e-9);
        }
        const char *text = edr_text(edr, count, TACHO_INCIDENT_JSON);
        tacho_edr *again = edr_at(write_scratch("a.json", bytes_of_text(text)));
        cr_assert_str_eq(edr_text(again, 0, TACHO_INCIDENT_JSON), text);
        assert_contains(edr_text(again, 0, TACHO_INCIDENT_HTML), "Longitudinal delta-V</b>");
    }
    cr_assert(count > 0 && count == tacho_edr_count(edr));
}
