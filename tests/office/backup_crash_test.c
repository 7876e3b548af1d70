/* Backups and restores that are killed at seeded points. */
#include "archive/entries.h"
#include "base/directory.h"
#include "base/random.h"
#include "office/backup.h"
#include "support/archives.h"
#include "support/killing.h"

enum {
    KILLS = 30
};

static bool back_up(void *trust)
{
    tacho_archive *archive = NULL;
    backup_result result;
    bool done =
        tacho_archive_open(scratch("fleet"), 0, trust, &archive, NULL) == TACHO_OK &&
        backup_make(archive, scratch("copy"), &(backup_options){0}, &result, NULL) == TACHO_OK &&
        result.problems == 0;
    tacho_archive_close(archive);
    return done;
}

static bool restore(void *trust)
{
    backup_result result;
    return backup_restore(scratch("copy"), scratch("restored"), trust, &(backup_options){0},
                          &result, NULL) == TACHO_OK &&
           result.problems == 0;
}

static bool count_sound(const tacho_fault *fault, void *count)
{
    cr_assert_eq(fault->kind, TACHO_FILE_IS_SOUND, "%s: %s", fault->path, fault->detail);
    ++*(int *)count;
    return true;
}

/* Each test sets the limit to the number of files, so the two must be of one moment. 0 if the
 * folder does not open as an archive. */
static int restored_files(tacho_trust *trust)
{
    tacho_archive *archive = NULL;
    int count = 0;
    if (!file_examine(scratch("restored")).exists || directory_is_empty(scratch("restored")) ||
        tacho_archive_open(scratch("restored"), 0, trust, &archive, NULL) != TACHO_OK) {
        return 0;
    }
    assert_ok(tacho_archive_check(archive, count_sound, &count, &error));
    cr_assert_eq(archive_read_settings(archive).values[SETTING_CARD_DAYS], 10 + count);
    tacho_archive_close(archive);
    return count;
}

static void grow_archive_to(int files)
{
    static int invented_so_far;
    while (invented_so_far < files) {
        invent_download(TACHO_DRIVER_CARD, (uint32_t)++invented_so_far, "2026-10-30 19:00", 3);
    }
    expect_status(0, run_archive("add", "in"));
    expect_status(0, run_archive("set", "--card-days", formatted("%d", 10 + files)));
}

static int files_in_copy(tacho_trust *trust)
{
    directory_remove_tree(scratch("restored"));
    cr_assert(restore(trust));
    return restored_files(trust);
}

static size_t back_up_until(size_t point, tacho_trust *trust)
{
    directory_remove_tree(scratch("copy"));
    expect_status(0, run_program("cp", "-a", "confirmed", "copy"));
    return work_until(point, back_up, trust);
}

Test(backup_crash, a_killed_backup_leaves_the_last_one_or_the_new_and_a_rerun_finishes)
{
    tacho_trust *trust = test_trust();
    grow_archive_to(2);
    expect_status(0, run_archive("backup", "confirmed"));
    grow_archive_to(4);
    cr_assert(back_up(trust));
    size_t points = back_up_until(SIZE_MAX, trust);
    seeded_random random = {17};
    size_t still_the_last = 0;
    for (size_t turn = 0; turn < KILLS; turn++) {
        /* The first third only opens the archive. */
        back_up_until((size_t)random_between(&random, (int)points / 3, (int)points), trust);
        int files = files_in_copy(trust);
        cr_assert(files == 2 || files == 4);
        still_the_last += files == 2;
        cr_assert(back_up(trust));
        cr_assert_eq(count_files(scratch("copy/originals")), 4);
    }
    cr_assert_eq(files_in_copy(trust), 4);
    cr_assert(still_the_last > 0 && still_the_last < KILLS);
}

Test(backup_crash, a_killed_restore_is_no_archive_or_a_whole_one_and_a_rerun_finishes)
{
    tacho_trust *trust = test_trust();
    grow_archive_to(3);
    cr_assert(back_up(trust));
    cr_assert_eq(files_in_copy(trust), 3);
    directory_remove_tree(scratch("restored"));
    int points = (int)work_until(SIZE_MAX, restore, trust);
    seeded_random random = {18};
    for (size_t turn = 0; turn < KILLS; turn++) {
        directory_remove_tree(scratch("restored"));
        /* Every other kill is near the end, where the parts are moved into place. */
        work_until((size_t)random_between(&random, turn % 2 == 0 ? 1 : points - 120, points),
                   restore, trust);
        cr_assert(restored_files(trust) == 3 || (restored_files(trust) == 0 && restore(trust)));
        cr_assert_eq(restored_files(trust), 3);
    }
}
