/* check, reindex, prune and extract. */
#include <sys/stat.h>
#include <unistd.h>

#include <tacho/archive.h>

#include "base/clock.h"
#include "support/archives.h"

static const char *all_answers(void)
{
    return formatted("%s%s%s", run_archive("list", "--json").out,
                     run_archive("due", "--all", "--today", "2026-11-20", "--json").out,
                     run_archive("gaps", "--json").out);
}

Test(upkeep, a_rebuilt_index_gives_the_same_answers_and_keeps_what_was_entered)
{
    expect_status(0, run_tacho("sim", "fleet", "-o", "in", "--vehicles", "4", "--months", "3",
                               "--today", "2026-10-30"));
    expect_status(0, run_archive("add", "in"));
    expect_status(0, run_archive("set", "--card-days", "14"));
    expect_status(0, run_archive("retire", "--vehicle", "SIM 102", "--on", "2026-11-01"));
    const char *before = all_answers();
    assert_contains(before, "card-download");
    cr_assert_eq(unlink(scratch("fleet/index.sqlite")), 0);
    assert_contains(expect_status(3, run_archive("list")).err, "reindex");
    expect_status(0, run_archive("reindex"));
    cr_assert_str_eq(all_answers(), before);
    write_scratch("fleet/index.sqlite",
                  bytes_of_text("not a database, though long enough for one"));
    expect_status(0, run_archive("reindex"));
    cr_assert_str_eq(all_answers(), before);
}

Test(upkeep, damaged_entries_are_not_blamed_on_the_index)
{
    expect_status(0, run_archive("set"));
    write_scratch("fleet/entries.sqlite",
                  bytes_of_text("not a database, though long enough for one"));
    assert_contains(expect_status(3, run_archive("due")).err, "entries.sqlite is damaged");
    uint64_t index = file_examine(scratch("fleet/index.sqlite")).identity;
    assert_contains(expect_status(3, run_archive("reindex")).err, "entries.sqlite is damaged");
    cr_assert_eq(file_examine(scratch("fleet/index.sqlite")).identity, index);
    cr_assert_eq(unlink(scratch("fleet/entries.sqlite")), 0);
    expect_status(0, run_archive("due"));
}

Test(upkeep, losing_the_entries_does_not_shorten_retention)
{
    invent_download(TACHO_DRIVER_CARD, 1, "2021-10-29 19:00", 3);
    expect_status(0, run_archive("add", "in"));
    cr_assert_eq(unlink(scratch("fleet/entries.sqlite")), 0);
    cr_assert_eq(json_array_size(archive_rows(0, "prune", "--yes")), 0);
    expect_status(0, run_archive("set", "--keep-months", "12"));
    cr_assert_eq(json_array_size(archive_rows(0, "prune")), 1);
}

Test(upkeep, an_archives_roots_are_its_own)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    const char *path = write_scratch("card.ddd", card);
    expect_status(0, run_tacho("sim", "roots", "fleet/roots"));
    tacho_trust *trust = european_trust();
    tacho_archive *archive = NULL;
    assert_ok(tacho_archive_open(scratch("fleet"), TACHO_ARCHIVE_CREATE, trust, &archive, &error));
    assert_ok(tacho_archive_add(archive, &path, 1, NULL, NULL, &error));
    tacho_archive_close(archive);
    cr_assert_eq(count_rows(archive_rows(0, "list"), "verdict", "authentic"), 1);
    cr_assert_eq(verdict_of(trust, card), TACHO_UNTRUSTED);
}

Test(upkeep, check_finds_missing_changed_and_stray_files)
{
    invent_downloads(3);
    json_t *added = archive_rows(0, "add", "in");
    const char *lost = string_in(json_array_get(added, 0), "path");
    const char *changed = string_in(json_array_get(added, 1), "path");
    tacho_bytes bytes = contents_of(scratch(formatted("fleet/%s", changed)));
    cr_assert_eq(unlink(scratch(formatted("fleet/%s", lost))), 0);
    cr_assert_eq(unlink(scratch(formatted("fleet/%s", changed))), 0);
    write_scratch(formatted("fleet/%s", changed), joined(bytes, BYTES(0)));
    write_scratch("fleet/drivers/note.txt", bytes_of_text("x"));
    json_t *faults = archive_rows(1, "check");
    cr_assert_eq(json_array_size(faults), 3);
    cr_assert_str_eq(string_in(row_with(faults, "problem", "missing"), "path"), lost);
    cr_assert_str_eq(string_in(row_with(faults, "problem", "changed"), "path"), changed);
    cr_assert_str_eq(string_in(row_with(faults, "problem", "stray"), "path"), "drivers/note.txt");
    expect_status(3, run_archive("extract", "-o", "all.zip"));
    cr_assert_eq(unlink(scratch("all.zip")), 0);
    cr_assert_eq(count_rows(archive_rows(0, "add", "in"), "outcome", "added"), 2);
    expect_status(0, run_archive("extract", "-o", "all.zip"));
}

Test(upkeep, prune_deletes_only_with_yes_and_never_what_is_under_12_months_old)
{
    tacho_time year_ago = add_months(day_of(clock_utc()), -12) + 19 * HOUR;
    invent_download(TACHO_VEHICLE_UNIT, 1, format_minute(year_ago - 2 * DAY).text, 3);
    const char *young =
        invent_download(TACHO_VEHICLE_UNIT, 1, format_minute(year_ago + DAY).text, 30);
    expect_status(0, run_archive("add", "in"));
    cr_assert_eq(json_array_size(archive_rows(0, "prune")), 1);
    cr_assert_eq(json_array_size(archive_rows(0, "prune", "--today", "2099-01-01")), 2);
    expect_status(2, run_archive("prune", "--today", "2099-01-01", "--yes"));
    expect_status(2, run_archive("set", "--keep-months", "11"));
    cr_assert_eq(count_files(scratch("fleet/vehicles")), 2);
    expect_status(0, run_archive("prune", "--yes"));
    cr_assert_eq(count_files(scratch("fleet/vehicles")), 1);
    cr_assert(bytes_equal(contents_of(files_in(scratch("fleet/vehicles"))[0]), contents_of(young)));
    expect_status(0, run_archive("check"));
}

Test(upkeep, the_inspectors_zip_passes_sha256sum_in_each_naming)
{
    static const char *const namings[][2] = {
        {"usual", ".DDD"}, {"france", ".V1B"}, {"spain", ".TGD"}};
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-08-14 19:00", 3);
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-10-30 19:00", 3);
    invent_download(TACHO_VEHICLE_UNIT, 2, "2026-10-30 19:00", 3);
    expect_status(0, run_archive("add", "in"));
    for (size_t i = 0; i < COUNT_OF(namings); i++) {
        const char *zip = formatted("%s.zip", namings[i][0]);
        expect_status(0, run_archive("extract", "--from", "2026-10-01", "--to", "2026-10-31",
                                     "--names", namings[i][0], "-o", zip));
        expect_status(0, run_program("unzip", "-q", zip, "-d", namings[i][0]));
        cr_assert_eq(count_files(scratch(namings[i][0])), 4);
        outcome checked =
            run_program("sh", "-c", "cd \"$0\" && sha256sum -c SHA256SUMS", namings[i][0]);
        assert_contains(expect_status(0, checked).out, namings[i][1]);
    }
    expect_status(3, run_archive("extract", "--from", "2027-01-01", "-o", "none.zip"));
}

Test(upkeep, the_zip_takes_the_place_of_nothing_but_an_empty_file)
{
    const char *source = invent_download(TACHO_DRIVER_CARD, 1, "2026-10-30 19:00", 3);
    tacho_bytes card = contents_of(source);
    expect_status(0, run_archive("add", "in"));
    expect_status(3, run_archive("extract", "-o", source));
    cr_assert(bytes_equal(contents_of(source), card));
    cr_assert_eq(mkfifo(scratch("pipe"), 0600), 0);
    expect_status(3, run_archive("extract", "-o", "pipe"));
    cr_assert_not(file_examine(scratch("pipe")).is_regular);
    expect_status(0, run_archive("extract", "-o", write_scratch("empty.zip", NO_BYTES)));
}

Test(upkeep, a_reindex_does_not_hide_a_lost_or_changed_original)
{
    invent_downloads(2);
    expect_status(0, run_archive("add", "in"));
    const char *unit = files_in(scratch("fleet/vehicles"))[0];
    cr_assert_eq(unlink(files_in(scratch("fleet/drivers"))[0]), 0);
    cr_assert_eq(chmod(unit, 0600), 0);
    cr_assert_eq(truncate(unit, (off_t)file_examine(unit).size - 9), 0);
    cr_assert_eq(count_rows(archive_rows(3, "reindex"), "outcome", "failed"), 2);
    cr_assert_eq(count_rows(archive_rows(1, "check"), "problem", "changed"), 1);
    assert_contains(expect_status(3, run_archive("extract", "-o", "all.zip")).err, "has changed");
    cr_assert_eq(unlink(unit), 0);
    cr_assert_eq(count_rows(archive_rows(0, "add", "in"), "outcome", "added"), 2);
    assert_contains(expect_status(0, run_archive("check")).err, "2 files checked");
}

Test(upkeep, a_cut_card_is_as_young_as_its_events)
{
    story told = story_usual(1, TACHO_GENERATION_1, TEST_NOW);
    tacho_bytes card = invented(&told, TACHO_DRIVER_CARD);
    const tacho_file *whole = parsed(card, 0);
    tacho_time last_event = TACHO_NO_TIME;
    for (story_day day = story_day_from(&told, told.begins); day.date < day_of(TEST_NOW);
         day = story_next_day(&told, &day)) {
        last_event = day.has_event ? day.date : last_event;
    }
    write_scratch(
        "in/cut.ddd",
        bytes_slice(card, 0,
                    file_card_block(whole, EF_ACTIVITY, TACHO_GENERATION_1)->about.offset));
    expect_status(0, run_archive("add", "in"));
    tacho_time a_year_on = add_months(last_event, 12);
    cr_assert_eq(json_array_size(archive_rows(0, "prune", "--today", format_day(a_year_on).text)),
                 0);
    cr_assert_eq(json_array_size(archive_rows(0, "prune", "--today", "2027-11-01")), 1);
}
