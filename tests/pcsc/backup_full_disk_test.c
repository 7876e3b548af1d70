/* Backups and restores onto a disk that is really full, which needs the private namespace. */
#include <sys/mount.h>
#include <sys/statvfs.h>

#include "base/directory.h"
#include "support/archives.h"
#include "support/pcscd.h"

static void give_room(unsigned long flags, unsigned kilobytes)
{
    assert_ok(directory_create(scratch("disk"), &error));
    cr_assert_eq(mount("tmpfs", scratch("disk"), "tmpfs", flags, formatted("size=%uk", kilobytes)),
                 0);
}

static unsigned kilobytes_used(void)
{
    struct statvfs disk;
    cr_assert_eq(statvfs(scratch("disk"), &disk), 0);
    return (unsigned)((disk.f_blocks - disk.f_bfree) * disk.f_frsize / 1024);
}

static bool ran_out(outcome cramped)
{
    if (cramped.status != 0) {
        const char *said = expect_status(3, cramped).err;
        cr_assert(strstr(said, "full") != NULL || strstr(said, "space") != NULL, "%s", said);
    }
    return cramped.status != 0;
}

static outcome restore_to(const char *folder, const char *copy)
{
    return run_tacho("archive", "restore", "--trust", test_roots(), "--archive", folder, copy);
}

Test(backup_full_disk, the_last_backup_outlasts_one_that_does_not_fit)
{
    require_private_namespace();
    invent_downloads(1);
    expect_status(0, run_archive("add", "in"));
    give_room(0, 8000);
    expect_status(0, run_archive("backup", "disk"));
    invent_downloads(4);
    expect_status(0, run_archive("add", "in"));
    size_t failures = 0;
    for (unsigned kilobytes = kilobytes_used();
         give_room(MS_REMOUNT, kilobytes), ran_out(run_archive("backup", "disk"));
         kilobytes += 24) {
        const char *folder = formatted("restored-%zu", failures++);
        assert_contains(expect_status(0, restore_to(folder, "disk")).err, "restored 1 original ");
    }
    cr_expect_gt(failures, 2);
    expect_status(0, restore_to("whole", "disk"));
    cr_expect_eq(count_files(scratch("whole/vehicles")), 2);
    cr_assert_eq(umount(scratch("disk")), 0);
}

Test(backup_full_disk, a_restore_that_does_not_fit_leaves_nothing)
{
    require_private_namespace();
    invent_downloads(2);
    expect_status(0, run_archive("add", "in"));
    expect_status(0, run_archive("backup", "copy"));
    size_t failures = 0;
    for (give_room(0, 4); ran_out(restore_to("disk", "copy")); failures++) {
        cr_assert(directory_is_empty(scratch("disk")));
        give_room(MS_REMOUNT, 24 * ((unsigned)failures + 1));
    }
    cr_expect_gt(failures, 5);
    cr_assert_eq(umount(scratch("disk")), 0);
}
