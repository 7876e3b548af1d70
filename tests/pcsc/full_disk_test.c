/* Here because the private namespace lets a test mount a disk that is really full. */
#include <sys/mount.h>

#include "base/directory.h"
#include "support/archives.h"
#include "support/pcscd.h"

static void resize_disk(unsigned long flags, unsigned kilobytes)
{
    cr_assert_eq(mount("tmpfs", scratch("fleet"), "tmpfs", flags, formatted("size=%uk", kilobytes)),
                 0);
}

Test(full_disk, whatever_was_reported_is_safe_and_a_rerun_finishes)
{
    require_private_namespace();
    invent_downloads(12);
    assert_ok(directory_create(scratch("fleet"), &error));
    size_t failures = 0;
    for (unsigned kilobytes = 8; kilobytes <= 408; kilobytes += 20) {
        resize_disk(0, kilobytes);
        outcome cramped = run_archive("add", "in", "--json");
        if (cramped.status != 0) {
            failures++;
            expect_status(3, cramped);
            cr_assert(strstr(cramped.err, "full") != NULL || strstr(cramped.err, "space") != NULL,
                      "%s", cramped.err);
        }
        resize_disk(MS_REMOUNT, 8000);
        json_t *reported = json_lines(cramped.out);
        json_t *again = archive_rows(0, "add", "in");
        for (size_t i = 0; i < json_array_size(reported); i++) {
            const char *hash = string_in(json_array_get(reported, i), "sha256");
            cr_assert_str_eq(string_in(row_with(again, "sha256", hash), "outcome"), "duplicate");
        }
        assert_contains(expect_status(0, run_archive("check")).err, "12 files checked");
        cr_assert_eq(umount(scratch("fleet")), 0);
    }
    cr_assert_gt(failures, 5);
}
