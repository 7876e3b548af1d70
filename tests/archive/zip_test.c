/* What the inspector's zip says that it covers and lacks. */
#include <unistd.h>

#include "support/archives.h"

static const char *contents_in(const char *zip)
{
    return expect_status(0, run_program("unzip", "-p", zip, "CONTENTS.txt")).out;
}

Test(zip, it_lists_each_subjects_days_and_warns_of_holes_first)
{
    invent_download(TACHO_VEHICLE_UNIT, 2, "2026-10-09 19:00", 5);
    invent_download(TACHO_VEHICLE_UNIT, 2, "2026-10-30 19:00", 5);
    invent_download(TACHO_DRIVER_CARD, 2, "2026-10-30 19:00", 5);
    invent_download(TACHO_DRIVER_CARD, 3, "2026-08-14 19:00", 5);
    write_scratch("in/withheld.ddd", unit_withholding(TACHO_GENERATION_1, "2026-10-20", 25));
    expect_status(0, run_archive("add", "in"));
    outcome made = expect_status(
        0, run_archive("extract", "--from", "2026-10-06", "--to", "2026-10-28", "-o", "a.zip"));
    const char *hole = "(TESTVEH1CLE000002): lacks 2026-10-09 to 2026-10-25 (17 days)\n";
    assert_contains(made.err, hole);
    const char *contents = contents_in("a.zip");
    cr_assert(text_begins_with(contents, "WARNINGS\n"));
    assert_contains(contents, hole);
    assert_contains(contents, "(TESTVEH1CLE000002)\n  covers 2026-10-06 to 2026-10-08 (3 days)\n"
                              "  lacks 2026-10-09 to 2026-10-25 (17 days)\n"
                              "  covers 2026-10-26 to 2026-10-28 (3 days)\n");
    assert_contains(contents, "SIM10000000020)\n  covers 2026-10-06 to 2026-10-28 (23 days)\n");
    assert_contains(contents, "SIM10000000030)\n  lacks 2026-10-06 to 2026-10-28 (23 days)\n");
    assert_contains(contents, "lacks 2026-10-20 to 2026-10-23 (4 days), withheld by the unit");
    assert_contains(contents,
                    "SIM10000000010): lacks every day: the card is in the units' records");

    made = expect_status(0, run_archive("extract", "--driver", "SIM10000000020", "-o", "b.zip"));
    cr_assert_null(strstr(made.err, "warning"));
    cr_assert(text_begins_with(contents_in("b.zip"), "Nothing is lacking."));
    cr_assert_null(strstr(contents_in("b.zip"), "Vehicle"));
}

Test(zip, a_lost_original_is_left_out_named_and_no_cover)
{
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-16 19:00", 8);
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-23 19:00", 8);
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-30 19:00", 8);
    expect_status(0, run_archive("add", "in"));
    expect_status(0, run_archive("gaps"));
    const char *lost = files_in(scratch("fleet/vehicles"))[1];
    cr_assert_eq(unlink(lost), 0);
    cr_assert_eq(number_in(row_with(archive_rows(1, "gaps"), "from", "2026-10-16"), "days"), 7);
    outcome made = expect_status(3, run_archive("extract", "--json", "-o", "all.zip"));
    cr_assert_eq(json_array_size(json_lines(made.out)), 2);
    assert_contains(made.err, "without 1 lost original");
    assert_contains(contents_in("all.zip"), formatted("%s is missing", path_name(lost)));
    assert_contains(contents_in("all.zip"), "lacks 2026-10-16 to 2026-10-22 (7 days)");
    expect_status(
        0, run_program("sh", "-c", "unzip -q all.zip -d all && cd all && sha256sum -c SHA256SUMS"));
}
