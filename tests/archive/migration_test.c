/* Bringing an older archive up to date. Each begins from format-1, to which a unit's file with a
 * card in it and one with withheld days are added as release 1.0 filed them. */
#include <sys/stat.h>
#include <unistd.h>

#include "archive/archive.h"
#include "base/directory.h"
#include "base/random.h"
#include "support/archives.h"
#include "support/killing.h"

enum {
    /* Three, two, and the card within. */
    FILES = 6,
    KILLS = 100,
    NOBODY = 65534
};

static void run_sql(const char *file, const char *sql)
{
    database base;
    assert_ok(database_open(&base, scratch(file), false, &error));
    database_script(&base, sql);
    assert_ok(database_status(&base, &error));
    database_close(&base);
}

static void file_as_release_1_did(const char *name, tacho_bytes unit, tacho_verdict verdict)
{
    write_scratch(formatted("old/vehicles/%s", name), unit);
    run_sql(
        "old/index.sqlite",
        formatted(
            "INSERT INTO files VALUES (NULL, '%s', 'vehicles/%s', 6, 1, %d, '', '%s', 'SIM', '',"
            " 0, 0, %ld, %zu, 'sim', %ld, %ld, 0)",
            sha256_of(unit).text, name, (int)verdict,
            summary_subject(tacho_file_summary(parsed(unit, 0))).text, (long)TEST_NOW, unit.size,
            (long)day_of(TEST_NOW), (long)TEST_NOW));
}

static void restore_old_archive(void)
{
    directory_remove_tree(scratch("fleet"));
    for (const char **path = files_in(scratch("old")); *path != NULL; path++) {
        write_scratch(formatted("fleet/%s", *path + strlen(scratch("old/"))), contents_of(*path));
    }
}

static void make_old_archive(void)
{
    expect_status(0, run_program("cp", "-R", source_path("tests/archive/format-1"), "old"));
    expect_status(0, run_program("chmod", "-R", "u+w", "old"));
    story told = small_story(TACHO_GENERATION_1);
    told.number = 5;
    file_as_release_1_did("both.DDD",
                          joined(invented(&told, TACHO_VEHICLE_UNIT),
                                 joined(hex("76 06"), invented(&told, TACHO_DRIVER_CARD))),
                          TACHO_INCOMPLETE);
    file_as_release_1_did("withheld.DDD", unit_withholding(TACHO_GENERATION_1, "2026-10-27", 4),
                          TACHO_AUTHENTIC);
    run_sql("old/entries.sqlite",
            formatted("INSERT INTO downloads VALUES ('TESTVEH1CLE000001', %ld)",
                      (long)day_of(TEST_NOW)));
    restore_old_archive();
}

static void write_file(const tacho_archived_file *file, void *text)
{
    archived_file_write_json_members(file, text);
}

static void write_duty(const tacho_duty *duty, void *text)
{
    duty_write_json_members(duty, TEST_NOW, text);
}

static void write_gap(const tacho_gap *gap, void *text)
{
    gap_write_json_members(gap, text);
}

static bool write_fault(const tacho_fault *fault, void *text)
{
    buffer_printf(text, "%d %s\n", (int)fault->kind, fault->path);
    return true;
}

static const char *all_answers(void)
{
    tacho_archive *archive = NULL;
    byte_buffer text = {0};
    assert_ok(tacho_archive_open(scratch("fleet"), 0, NULL, &archive, &error));
    assert_ok(tacho_archive_list(archive, &(tacho_selection){0}, write_file, &text, &error));
    assert_ok(tacho_archive_due(archive, at("2026-12-20"), write_duty, &text, &error));
    assert_ok(tacho_archive_gaps(archive, &(tacho_selection){0}, write_gap, &text, &error));
    assert_ok(tacho_archive_check(archive, write_fault, &text, &error));
    tacho_archive_close(archive);
    return (const char *)kept(&text).data;
}

Test(migration, an_old_archive_gets_all_that_is_new_by_being_opened)
{
    make_old_archive();
    json_t *duties = archive_rows(1, "due", "--all", "--today", "2026-11-01");
    cr_assert_str_eq(string_in(row_with(duties, "subject", "TESTVEH1CLE000001"), "status"), "due");
    json_t *files = archive_rows(0, "list");
    cr_assert_eq(count_rows(files, "verdict", "authentic"), FILES - 1);
    cr_assert_eq(count_rows(files, "kind", "driver-card"), 2);
    cr_assert(
        json_is_null(json_object_get(row_with(files, "subject", "TESTVEH1CLE000001"), "arrived")));
    cr_assert_str_eq(text_of(scratch("fleet/FORMAT")), "tacho archive format 2\n");
    expect_status(0, run_archive("check"));
}

static bool open_fleet(void *folder)
{
    tacho_archive *archive = NULL;
    bool is_open = tacho_archive_open(folder, 0, NULL, &archive, NULL) == TACHO_OK;
    tacho_archive_close(archive);
    return is_open;
}

Test(migration, a_kill_at_100_points_loses_nothing)
{
    make_old_archive();
    const char *expected = all_answers();
    cr_assert_eq(occurrences(expected, "\"sha256\""), FILES);
    restore_old_archive();
    size_t points = work_until(SIZE_MAX, open_fleet, (void *)scratch("fleet"));
    seeded_random random = {13};
    size_t with_new_format = 0;
    for (size_t turn = 0; turn < KILLS; turn++) {
        restore_old_archive();
        work_until((size_t)random_between(&random, 1, (int)points), open_fleet,
                   (void *)scratch("fleet"));
        with_new_format += strstr(text_of(scratch("fleet/FORMAT")), "format 2") != NULL;
        cr_assert_str_eq(all_answers(), expected, "turn %zu", turn);
    }
    cr_assert(with_new_format > 0 && with_new_format < KILLS, "%zu", with_new_format);
}

Test(migration, several_may_open_it_at_once)
{
    make_old_archive();
    process openers[4];
    for (size_t i = 0; i < COUNT_OF(openers); i++) {
        openers[i] = start_tacho("archive", "list", "--archive", "fleet", "--json");
    }
    for (size_t i = 0; i < COUNT_OF(openers); i++) {
        cr_assert_eq(json_array_size(json_lines(expect_status(0, finish_process(openers[i])).out)),
                     FILES);
    }
    expect_status(0, run_archive("check"));
}

Test(migration, verdicts_outlast_it_without_their_roots)
{
    make_old_archive();
    directory_remove_tree(scratch("fleet/roots"));
    json_t *files = json_lines(run_tacho("archive", "list", "--archive", "fleet", "--json").out);
    cr_assert_eq(count_rows(files, "verdict", "authentic"), 3);
    cr_assert_eq(count_rows(files, "verdict", "invalid"), 1);
    cr_assert_eq(count_rows(files, "verdict", "incomplete"), 1);
    cr_assert_eq(
        count_rows(json_lines(run_tacho("archive", "gaps", "--archive", "fleet", "--json").out),
                   "subject", "TESTVEH1CLE000001"),
        1);
}

Test(migration, it_does_not_forget_a_lost_or_changed_original)
{
    make_old_archive();
    const char *card = files_in(scratch("fleet/drivers"))[0];
    write_scratch("copy.ddd", contents_of(card));
    cr_assert_eq(unlink(card), 0);
    write_scratch("fleet/vehicles/withheld.DDD",
                  invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1));
    json_t *faults = archive_rows(1, "check");
    cr_assert_eq(count_rows(faults, "problem", "missing"), 1);
    cr_assert_eq(count_rows(faults, "problem", "changed"), 1);
    cr_assert_eq(count_rows(archive_rows(0, "add", "copy.ddd"), "outcome", "added"), 1);
    expect_status(0, run_archive("gaps", "--driver", "SIM10000000010", "--from", "2026-10-12",
                                 "--to", "2026-10-29"));
}

Test(migration, a_folder_that_cannot_be_written_is_read_and_left_as_it_is)
{
    make_old_archive();
    expect_status(0, run_program("chmod", "-R", "a+rX,a-w", "fleet"));
    cr_assert_eq(chmod(scratch(""), 0755), 0);
    bool is_root = geteuid() == 0;
    if (is_root && seteuid(NOBODY) != 0) {
        cr_skip_test("there is no other user here");
    }
    const char *answers = all_answers();
    tacho_archive *archive = NULL;
    assert_ok(tacho_archive_open(scratch("fleet"), 0, NULL, &archive, &error));
    tacho_status added = archive_add_bytes(archive, "a", NO_BYTES, NULL, NULL, NULL);
    database_script(&archive->index, "DELETE FROM entered.settings");
    tacho_status entered = database_status(&archive->index, NULL);
    tacho_archive_close(archive);
    cr_assert(!is_root || seteuid(0) == 0);
    expect_status(0, run_program("diff", "-r", "old", "fleet"));
    expect_status(0, run_program("chmod", "-R", "u+w", "fleet"));
    cr_assert(added == TACHO_ERROR_OUTPUT && entered == TACHO_ERROR_OUTPUT);
    cr_assert_eq(occurrences(answers, "\"sha256\""), FILES - 1);
    assert_contains(answers, "\"withheld\":true");
    /* 14 days from tacho's own download: the entries are there too. */
    assert_contains(answers, "\"due\":\"2027-01-02\"");
}

Test(migration, an_index_of_another_derivation_is_rebuilt_with_its_arrivals)
{
    invent_downloads(2);
    write_scratch("in/forged.ddd",
                  with_last_byte_changed(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1)));
    expect_status(0, run_archive("add", "in"));
    const char *expected = all_answers();
    run_sql("fleet/index.sqlite",
            "PRAGMA application_id = 1; DROP TABLE cover; UPDATE files SET name = ''");
    cr_assert_str_eq(all_answers(), expected);
}

Test(migration, entries_with_more_steps_than_are_known_are_refused)
{
    expect_status(0, run_archive("set"));
    run_sql("fleet/entries.sqlite", "PRAGMA user_version = 999");
    assert_contains(expect_status(3, run_archive("reindex")).err, "newer than this tacho");
}
