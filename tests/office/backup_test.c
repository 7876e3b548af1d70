/* archive backup and restore, as their users run them. */
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/directory.h"
#include "office/backup_copy.h"
#include "support/archives.h"

#define backup(status, ...) archive_rows(status, "backup", __VA_ARGS__)
#define IN_RESTORED "--archive", "restored", "--trust", test_roots()
#define run_restore(...) run_tacho("archive", "restore", __VA_ARGS__, IN_RESTORED)
#define restore(status) json_lines(expect_status(status, run_restore("copy", "--json")).out)

static void archive_of(size_t count)
{
    invent_downloads(count);
    expect_status(0, run_archive("add", "in"));
}

static long summed(const json_t *rows, const char *key)
{
    return number_in(json_array_get(rows, json_array_size(rows) - 1), key);
}

static const char *first_path(void)
{
    return string_in(json_array_get(archive_rows(0, "list"), 0), "path");
}

/* Its size stays, so only a hash shows it. */
static void spoil(const char *relative)
{
    tacho_bytes changed = with_last_byte_changed(contents_of(scratch(relative)));
    cr_assert_eq(unlink(scratch(relative)), 0);
    write_scratch(relative, changed);
}

static void run_sql(const char *relative, const char *sql)
{
    database base;
    assert_ok(database_open(&base, scratch(relative), true, &error));
    database_script(&base, sql);
    assert_ok(database_status(&base, &error));
    database_close(&base);
}

static const char *restored_list(void)
{
    return expect_status(0, run_tacho("archive", "list", "--json", IN_RESTORED)).out;
}

Test(backup, a_restored_archive_is_the_same_with_its_roots_entries_and_private_databases)
{
    archive_of(4);
    for (const char **root = files_in(test_roots()); *root != NULL; root++) {
        write_scratch(formatted("fleet/roots/%s", path_name(*root)), contents_of(*root));
    }
    expect_status(0, run_archive("set", "--card-days", "21"));
    run_sql("fleet/keys.sqlite", "CREATE TABLE keys (key); INSERT INTO keys VALUES ('invented')");
    chmod(scratch("fleet/keys.sqlite"), 0600);
    run_tacho("hours", IN_ARCHIVE);
    cr_expect_eq(summed(backup(0, "copy/"), "copied"), 4);
    for (const char **file = files_in(scratch("copy")); *file != NULL; file++) {
        struct stat facts;
        cr_expect(strstr(*file, FINDINGS_FILE) == NULL && strstr(*file, INDEX_FILE) == NULL);
        cr_expect(strstr(*file, "keys.sqlite") == NULL ||
                  (stat(*file, &facts) == 0 && (facts.st_mode & 0777) == 0600));
    }
    /* Without --trust: the roots have come along. */
    expect_status(0, run_tacho("archive", "restore", "--archive", "restored", "copy"));
    cr_expect_str_eq(restored_list(), run_archive("list", "--json").out);
    json_t *limits = json_lines(run_tacho("archive", "set", "--json", IN_RESTORED).out);
    cr_expect_eq(number_in(row_with(limits, "name", "card-days"), "value"), 21);
    struct stat facts;
    cr_assert_eq(stat(scratch("restored/keys.sqlite"), &facts), 0);
    cr_expect_eq(facts.st_mode & 0777, 0600);
}

Test(backup, a_second_one_copies_only_what_is_new_and_is_recorded)
{
    archive_of(2);
    tacho_archive *archive = NULL;
    assert_ok(tacho_archive_open(scratch("fleet"), 0, test_trust(), &archive, &error));
    cr_expect_eq(backup_last(archive).made, TACHO_NO_TIME);
    tacho_time before = clock_utc();
    backup(0, "my copy");
    cr_expect_eq(summed(backup(0, "my copy"), "bytes"), 0);
    expect_status(0, run_archive("add", invent_download(TACHO_DRIVER_CARD, 9, "2026-10-30", 3)));
    json_t *rows = backup(0, "my copy");
    cr_expect(summed(rows, "copied") == 1 && summed(rows, "originals") == 3);
    backup_record last = backup_last(archive);
    cr_expect(last.made >= before && last.problems == 0);
    cr_expect(files_are_the_same(last.copy.text, scratch("my copy")), "%s", last.copy.text);
    tacho_archive_close(archive);
    expect_status(0, run_archive("check"));
}

Test(backup, damage_in_the_archive_never_reaches_the_copy)
{
    archive_of(3);
    const char *sound = run_archive("list", "--json").out;
    const char *original = formatted("fleet/%s", first_path());
    backup(0, "copy");
    spoil(original);
    cr_expect_eq(count_rows(backup(1, "copy", "--verify"), "remark", "damaged"), 1);
    /* The index then takes the changed bytes for a file of their own. */
    run_archive("reindex");
    cr_expect_eq(count_rows(backup(1, "copy", "--prune"), "remark", "only-in-copy"), 1);
    unlink(scratch(original));
    run_archive("reindex");
    cr_expect_eq(summed(backup(0, "copy", "--prune"), "onlyInCopy"), 1);
    restore(0);
    cr_expect_str_eq(restored_list(), sound);
}

Test(backup, what_was_lost_before_it_is_told_again_by_the_restore)
{
    archive_of(2);
    const char *path = first_path();
    unlink(scratch(formatted("fleet/%s", path)));
    cr_expect_str_eq(string_in(row_with(backup(1, "copy"), "remark", "lost"), "path"), path);
    cr_expect_str_eq(string_in(row_with(restore(1), "remark", "lost"), "path"), path);
}

Test(backup, a_damaged_or_emptied_database_leaves_the_last_sound_one)
{
    archive_of(1);
    run_sql("fleet/more.sqlite", "CREATE TABLE notes (note)");
    expect_status(0, run_archive("set", "--card-days", "21"));
    backup(0, "copy");
    tacho_bytes more = contents_of(scratch("fleet/more.sqlite"));
    tacho_bytes entries = contents_of(scratch("fleet/" ENTRIES_FILE));
    write_scratch("fleet/more.sqlite", spliced(more, 4096, 4, BYTES(9, 9, 9, 9)));
    unlink(scratch("fleet/" ENTRIES_FILE));
    write_scratch("copy/earlier/2020-01-01-entries.sqlite", entries);
    cr_expect_str_eq(string_in(row_with(backup(1, "copy"), "remark", "damaged"), "path"),
                     "more.sqlite");
    cr_assert_eq(count_files(scratch("copy/earlier")), 1);
    cr_expect_null(strstr(files_in(scratch("copy/earlier"))[0], "2020"));
    cr_expect(bytes_equal(contents_of(files_in(scratch("copy/earlier"))[0]), entries));
    restore(0);
    cr_expect(bytes_equal(contents_of(scratch("restored/more.sqlite")), more));
}

Test(backup, what_was_pruned_stays_until_the_copy_is_pruned_too)
{
    invent_download(TACHO_DRIVER_CARD, 7, "2020-03-20 19:00", 3);
    archive_of(2);
    backup(0, "copy");
    cr_assert_eq(json_array_size(archive_rows(0, "prune", "--yes")), 1);
    assert_contains(expect_status(0, run_archive("backup", "copy")).out, "is past retention");
    cr_expect_eq(count_files(scratch("copy/originals")), 3);
    cr_expect_eq(count_rows(backup(0, "copy", "--prune"), "remark", "pruned"), 1);
    cr_expect_eq(count_files(scratch("copy/originals")), 2);
    cr_expect_eq(summed(restore(0), "originals"), 2);
}

Test(backup, a_restore_finds_a_changed_copy_and_verify_mends_it)
{
    archive_of(2);
    backup(0, "copy");
    spoil(formatted("copy/originals/%s", first_path()));
    json_t *rows = restore(1);
    cr_expect(count_rows(rows, "remark", "lost") == 1 && summed(rows, "originals") == 1);
    directory_remove_tree(scratch("restored"));
    cr_expect_eq(count_rows(backup(0, "copy", "--verify"), "remark", "mended"), 1);
    cr_expect_eq(summed(restore(0), "originals"), 2);
}

Test(backup, a_restore_under_other_roots_tells_of_each_verdict)
{
    archive_of(2);
    backup(0, "copy");
    outcome ended = run_tacho("archive", "restore", "--archive", "restored", "copy");
    cr_expect_eq(occurrences(expect_status(1, ended).out, "authentic and is now untrusted"), 2);
}

Test(backup, wrong_folders_are_refused_untouched)
{
    archive_of(2);
    assert_contains(expect_status(2, run_archive("backup", "fleet/copy")).err, "within");
    assert_contains(expect_status(2, run_archive("backup", "in")).err, "neither empty");
    assert_contains(expect_status(3, run_archive("backup", "usb/copy")).err, "disk connected");
    assert_contains(expect_status(3, run_restore("in")).err, "no finished backup");
    backup(0, "copy");
    size_t files = count_files(scratch("fleet"));
    assert_contains(expect_status(2, run_archive("restore", "copy")).err, "overwrites nothing");
    cr_expect_eq(count_files(scratch("fleet")), files);

    directory_remove_tree(scratch("fleet"));
    expect_status(0, run_archive("add", invent_download(TACHO_DRIVER_CARD, 9, "2026-10-30", 3)));
    assert_contains(expect_status(2, run_archive("backup", "copy")).err, "copy of another");
    cr_expect_eq(summed(restore(0), "originals"), 2);
}

Test(backup, a_damaged_manifest_or_one_that_points_outside_is_refused)
{
    archive_of(1);
    backup(0, "copy");
    manifest held = {0};
    assert_ok(manifest_read(scratch("copy"), &held, &error));
    tacho_bytes whole = contents_of(scratch("copy/BACKUP"));
    for (size_t size = 0; size < whole.size; size += 100) {
        write_scratch("copy/BACKUP", (tacho_bytes){whole.data, size});
        assert_contains(expect_status(3, run_restore("copy")).err, "is damaged");
    }
    byte_buffer text = {0};
    held.items.items[0].path = "drivers/../../outside";
    manifest_write(&held, &text, NULL);
    manifest_free(&held);
    write_scratch("copy/BACKUP", kept(&text));
    assert_contains(expect_status(3, run_restore("copy")).err, "is damaged");
    cr_expect_not(file_examine(scratch("restored")).exists);
}

Test(backup, odd_names_and_namesakes_are_all_kept)
{
    static const char name[] = "fleet/drivers/by hand\\n\n.ddd";
    archive_of(2);
    for (uint32_t number = 7; number <= 8; number++) {
        write_scratch(name,
                      contents_of(invent_download(TACHO_DRIVER_CARD, number, "2026-10-30", 3)));
        run_archive("reindex");
        backup(0, "copy");
    }
    cr_expect_eq(summed(restore(0), "originals"), 4);
}

Test(backup, it_waits_for_no_import_and_takes_no_half_entry)
{
    archive_of(2);
    int lock = -1;
    database entries;
    assert_ok(file_lock(scratch("fleet/" LOCK_FILE), &lock, &error));
    assert_ok(database_open(&entries, scratch("fleet/" ENTRIES_FILE), false, &error));
    database_script(&entries, "BEGIN IMMEDIATE; REPLACE INTO settings VALUES ('card-days', 9)");
    backup(0, "copy");
    assert_ok(database_status(&entries, &error));
    database_close(&entries);
    file_unlock(lock);
    restore(0);
    json_t *limits = json_lines(run_tacho("archive", "set", "--json", IN_RESTORED).out);
    cr_expect_eq(number_in(row_with(limits, "name", "card-days"), "value"), 28);
}
