#include "support/archives.h"

Test(results, no_output_takes_the_place_of_a_download)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    write_scratch("in/card", card);
    expect_status(0, run_archive("add", "in"));
    expect_status(3, run_tacho("report", "in/card", "-o", "in/card"));
    expect_status(3, run_tacho("export", "in/card", "-o", "in/card"));
    expect_status(3, run_archive("extract", "-o", "in/card"));
    cr_assert(bytes_equal(contents_of(scratch("in/card")), card));
}

Test(results, an_unreadable_file_gives_no_result_that_looks_complete)
{
    invent_downloads(1);
    outcome ended = expect_status(3, run_tacho("export", "in", "absent.ddd"));
    assert_contains(ended.err, "absent.ddd");
    cr_assert_str_empty(ended.out);
}

Test(results, control_characters_in_a_name_never_reach_the_terminal)
{
    write_scratch("in/\033[2Jcard.ddd", invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
    const outcome runs[] = {run_tacho("info", "--days", "in"), run_tacho("verify", "in"),
                            run_tacho("hours", "in"), run_archive("add", "in")};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        const char *all = formatted("%s%s", runs[i].out, runs[i].err);
        assert_contains(all, "[2Jcard.ddd");
        cr_assert_null(strchr(all, '\033'));
    }
}

Test(results, hours_exits_with_1_and_prints_one_object_for_each_infringement)
{
    write_scratch("plan.csv",
                  bytes_of_text("start,end,activity\n2026-10-05 06:00,2026-10-05 10:31,driving\n"));
    json_t *found =
        json_of(expect_status(1, run_tacho("hours", "--json", "--activities", "plan.csv")).out);
    cr_assert_str_eq(string_in(found, "rule"), "break");
    cr_assert_eq(number_in(found, "measuredMinutes"), 271);
    cr_assert_eq(number_in(found, "limitMinutes"), 270);
    cr_assert_str_empty(expect_status(0, run_tacho("hours", "--json", "--activities", "plan.csv",
                                                   "--from", "2026-10-06"))
                            .out);
}

Test(results, hours_says_when_its_files_are_not_authentic)
{
    const char *card = invent_download(TACHO_DRIVER_CARD, 1, "2026-10-30 19:00", 0);
    assert_contains(run_tacho("hours", card).out, "Not proven: a file behind this is untrusted");
    assert_contains(run_tacho("hours", "--json", "--remaining", card).out,
                    "\"verdict\":\"untrusted\"");
    const char *proven = run_tacho("hours", "--trust", test_roots(), card).out;
    assert_contains(proven, "infringement");
    cr_assert_null(strstr(proven, "Not proven"));
}

Test(results, the_archive_gives_the_same_days_as_its_files)
{
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-23 19:00", 10);
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-30 19:00", 10);
    expect_status(0, run_archive("add", "in"));
    const char *from_files =
        expect_status(0, run_tacho("export", "in", "--from", "2026-10-20", "--trust", test_roots()))
            .out;
    assert_contains(from_files, "2026-10-20");
    cr_assert_null(strstr(from_files, "2026-10-19"));
    cr_assert_str_eq(
        run_tacho("export", "--vehicle", "SIM", "--from", "2026-10-20", IN_ARCHIVE).out,
        from_files);
}

Test(results, a_name_that_fits_nobody_is_wrong_usage_even_beside_one_that_does)
{
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-30 19:00", 10);
    expect_status(0, run_archive("add", "in"));
    assert_contains(expect_status(2, run_tacho("export", "--driver", "Nobody", IN_ARCHIVE)).err,
                    "no driver 'Nobody'");
    outcome ended =
        expect_status(2, run_tacho("export", "--driver", "Nobody", "--vehicle", "SIM", IN_ARCHIVE));
    cr_assert_str_empty(ended.out);
    expect_status(3, run_tacho("export", "--vehicle", "SIM", "--from", "2027-01-01", IN_ARCHIVE));
}

Test(results, the_demo_downloads_verifies_and_archives)
{
    const char *shown = expect_status(0, run_tacho("demo", "-o", "trial")).out;
    assert_contains(shown, "simulated");
    assert_contains(shown, "overdue");
    assert_contains(shown, "(recording-stopped), warning");
    assert_contains(shown, "accepted: Information");
    expect_status(0, run_tacho("verify", "--trust", "trial/archive/roots", "trial/downloads"));
    expect_status(0, run_tacho("archive", "check", "--archive", "trial/archive"));
}

Test(results, a_zip_and_a_new_archive_are_named_as_such)
{
    invent_downloads(1);
    assert_contains(expect_status(0, run_archive("add", "in")).err, "began an archive in fleet");
    cr_assert_null(strstr(expect_status(0, run_archive("extract", "-o", "all.zip")).err, "began"));
    assert_contains(expect_status(3, run_tacho("verify", "all.zip")).out, "unpack it");
    cr_assert_eq(number_in(row_with(archive_rows(0, "set"), "name", "card-days"), "value"), 28);
}

Test(results, hours_name_the_archives_subject_from_a_card_and_from_a_unit)
{
    const char *const paths[] = {invent_download(TACHO_DRIVER_CARD, 1, "2026-10-30 19:00", 3),
                                 invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-30 19:00", 3)};
    const char *subject = string_in(json_array_get(archive_rows(0, "add", paths[0]), 0), "subject");
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        json_t *rows = json_lines(run_tacho("hours", "--json", "--remaining", paths[i]).out);
        cr_assert_str_eq(string_in(row_with(rows, "type", "remaining"), "subject"), subject);
    }
}
