/* Where files came from, when a card was downloaded, and what is too damaged to file. */
#include "base/clock.h"
#include "sim/signing.h"
#include "support/archives.h"

#define CARD "SIM1000000001000"

/* Its driver has been on leave since Friday, 2025-08-29. */
static tacho_bytes resting_card(void)
{
    story told = small_story(TACHO_GENERATION_1);
    told.begins = at("2025-08-01");
    told.now = at("2025-08-29 19:00");
    return invented(&told, TACHO_DRIVER_CARD);
}

static void assert_last_download(const char *day, const char *dated_by)
{
    const json_t *duty =
        row_with(json_lines(run_archive("due", "--all", "--json").out), "type", "card-download");
    cr_assert_str_eq(string_in(duty, "last"), day);
    cr_assert_str_eq(string_in(duty, "datedBy"), dated_by);
}

Test(arrivals, the_first_source_and_its_time_outlast_duplicates_and_the_index)
{
    tacho_time before = clock_utc();
    write_scratch("key/Łódź\033 1.ddd", resting_card());
    expect_status(0, run_archive("add", "key"));
    expect_status(0, run_archive("add", write_scratch("copy.ddd", resting_card())));
    cr_assert_eq(remove(scratch("fleet/index.sqlite")), 0);
    expect_status(0, run_archive("reindex"));
    const json_t *row = row_with(archive_rows(0, "list"), "source", "key/Łódź\033 1.ddd");
    cr_assert_geq(strcmp(string_in(row, "arrived"), format_iso(before).text), 0);
    cr_assert_leq(strcmp(string_in(row, "arrived"), format_iso(clock_utc()).text), 0);
}

Test(arrivals, each_convention_gives_its_time_and_nothing_else_does)
{
    static const char *const dated[] = {
        "C_20250920_1742_Z_Przykladowska_" CARD ".DDD", "key.zip: A\\c_20250920_1742_Z_P.ddd",
        "/a/C_" CARD "_D_20250920_1742.TGD", "D__SIM100000000102509201742.C1B"};
    static const char *const undated[] = {"C_20250920_1742_A_Other_SIM1000000002000.DDD",
                                          "D__SIM100000000202509201742.C1B",
                                          "M_20250920_1742_SIM_101.DDD",
                                          "C_20250231_1742_Z.DDD",
                                          "C_20250920_1742/card.ddd",
                                          "C_20250920_17",
                                          "backup 20250920_1742.ddd",
                                          ""};
    for (size_t i = 0; i < COUNT_OF(dated); i++) {
        cr_expect_eq(card_time_in_name(dated[i], CARD), at("2025-09-20 17:42"), "%s", dated[i]);
    }
    for (size_t i = 0; i < COUNT_OF(undated); i++) {
        cr_expect_eq(card_time_in_name(undated[i], CARD), TACHO_NO_TIME, "%s", undated[i]);
    }
}

/* A card that is not used gives the same bytes at each download. */
Test(arrivals, the_latest_plausible_name_dates_a_driver_on_leave)
{
    tacho_bytes card = resting_card();
    const char *tomorrow = formatted("%s", format_day(clock_utc() + 2 * DAY).text);
    write_scratch("first/C_20250801_0900_Z_P.DDD", card);
    write_scratch(
        formatted("first/C_%.4s%.2s%.2s_0900_Z_P.DDD", tomorrow, tomorrow + 5, tomorrow + 8), card);
    expect_status(0, run_archive("add", "first"));
    assert_last_download("2025-08-29", "records");
    write_scratch("later/C_20250920_0900_Z_P.DDD", card);
    write_scratch("later/C_20251010_0900_Z_P.DDD", card);
    write_scratch("later/more/C_20250925_0900_Z_P.DDD", card);
    expect_status(0, run_tacho("archive", "add", "--archive", "fleet", "later"));
    assert_last_download("2025-10-10", "name");
    assert_contains(run_archive("due").out, "dated by the file's name");
    expect_status(0, run_archive("reindex"));
    assert_last_download("2025-10-10", "name");
    /* No signature covers a name. */
    expect_status(1, run_archive("gaps", "--from", "2025-08-20", "--to", "2025-09-10"));
    expect_status(0, run_program("rm", "-r", "fleet"));
    expect_status(0, run_archive("add", "later"));
    assert_last_download("2025-10-10", "name");
}

Test(arrivals, a_name_is_not_believed_if_a_unit_saw_the_card_in_between)
{
    expect_status(0, run_archive("add", write_scratch("C_20251010_0900_Z_P.DDD", resting_card())));
    expect_status(
        0, run_archive("add", invent_download(TACHO_VEHICLE_UNIT, 1, "2025-09-19 19:00", 3)));
    assert_last_download("2025-08-29", "records");
}

static tacho_bytes card_noting(tacho_time download)
{
    tacho_bytes card = resting_card();
    tacho_bytes unsigned_file = hex("050E 00 0004 00000000");
    tacho_bytes with_file = file_best_block(parsed(card, 0), EF_DRIVER_DOWNLOAD) != NULL
                                ? card
                                : joined(card, unsigned_file);
    return with_card_file(with_file, EF_DRIVER_DOWNLOAD, TACHO_GENERATION_1,
                          hex(formatted("%08X", (unsigned)download)));
}

Test(arrivals, the_cards_own_note_dates_it_where_it_is_plausible)
{
    write_scratch("in/early.ddd", card_noting(at("2025-08-10 08:00")));
    write_scratch("in/future.ddd", card_noting(clock_utc() + 2 * DAY));
    write_scratch("in/unset.ddd", card_noting(UINT32_MAX));
    cr_assert_eq(count_rows(archive_rows(0, "add", "in"), "verdict", "authentic"), 3);
    assert_last_download("2025-08-29", "records");
    expect_status(
        0, run_archive("add", write_scratch("noted.ddd", card_noting(at("2025-09-20 08:00")))));
    assert_last_download("2025-09-20", "card");
    expect_status(0, run_archive("gaps", "--from", "2025-08-20", "--to", "2025-09-19"));
}

Test(arrivals, a_late_download_of_a_driver_who_left_is_no_return)
{
    expect_status(0, run_archive("add", write_scratch("C_20251010_0900_Z_P.DDD", resting_card())));
    expect_status(0, run_archive("retire", "--driver", CARD, "--on", "2025-08-31"));
    expect_status(0, run_archive("due", "--today", "2026-01-01"));
}

Test(quarantine, what_only_salvage_reads_is_kept_whatever_its_name_and_counts_for_nothing)
{
    tacho_bytes card = bytes_from(resting_card(), 2);
    write_scratch("in/card.ddd", card);
    write_scratch("in/unit",
                  bytes_from(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2), 40));
    write_scratch("in/program", bytes_slice(contents_of(tacho_program()), 0, 300000));
    expect_status(0, run_program("cmake", "-E", "tar", "cf", "key.zip", "--format=zip", "in"));
    for (const char *const *source = WORDS("in", "key.zip"); *source != NULL; source++) {
        expect_status(0, run_program("rm", "-rf", "fleet"));
        json_t *rows = archive_rows(0, "add", *source);
        cr_assert_eq(count_rows(rows, "outcome", "quarantined"), 2);
        cr_assert_eq(count_rows(rows, "outcome", "skipped"), 1);
        cr_assert(bytes_equal(contents_of(files_in(scratch("fleet/quarantine"))[0]), card));
    }
    cr_assert_eq(count_rows(archive_rows(0, "add", "in"), "outcome", "duplicate"), 2);
    expect_status(0, run_archive("reindex"));
    assert_contains(expect_status(0, run_archive("check")).err, "2 files checked");
    cr_assert_eq(json_array_size(archive_rows(0, "list")), 0);
    cr_assert_eq(json_array_size(archive_rows(0, "list", "--verdict", "unreadable")), 2);
    cr_assert_eq(json_array_size(archive_rows(0, "due", "--all")), 0);
    cr_assert_eq(json_array_size(archive_rows(0, "prune", "--today", "2099-01-01")), 0);
}

Test(openssl, its_failure_is_an_error_and_nothing_is_stored_or_blamed)
{
    invent_downloads(1);
    expect_status(0, run_archive("add", "in"));
    const char *before = run_archive("list", "--json").out;
    invent_downloads(2);
    const outcome ended[] = {
        run_without_openssl("archive", "add", "--archive", "fleet", "in"),
        run_without_openssl("archive", "check", "--archive", "fleet"),
        run_without_openssl("archive", "reindex", "--archive", "fleet"),
        run_without_openssl("archive", "extract", "--archive", "fleet", "-o", "all.zip")};
    for (size_t i = 0; i < COUNT_OF(ended); i++) {
        assert_contains(expect_status(3, ended[i]).err, "OpenSSL cannot");
        cr_assert_str_empty(ended[i].out);
    }
    cr_assert_str_eq(run_archive("list", "--json").out, before);
}
