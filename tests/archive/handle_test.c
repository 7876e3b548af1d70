/* What only a caller of the library meets. */
#include <unistd.h>

#include <tacho/archive.h>

#include "support/archives.h"

static const tacho_selection everything;

static tacho_archive *open_fleet(unsigned flags)
{
    tacho_archive *archive = NULL;
    assert_ok(tacho_archive_open(scratch("fleet"), flags, test_trust(), &archive, &error));
    return archive;
}

static void count_file(const tacho_archived_file *file, void *count)
{
    (void)file;
    ++*(size_t *)count;
}

static size_t count_listed(tacho_archive *archive)
{
    size_t count = 0;
    assert_ok(tacho_archive_list(archive, &everything, count_file, &count, &error));
    return count;
}

static bool count_and_stop(const tacho_fault *fault, void *count)
{
    (void)fault;
    ++*(size_t *)count;
    return false;
}

Test(handle, it_follows_a_reindex_by_another_process)
{
    tacho_archive *archive = open_fleet(TACHO_ARCHIVE_CREATE);
    cr_assert_eq(count_listed(archive), 0);
    invent_downloads(2);
    expect_status(0, run_archive("reindex"));
    expect_status(0, run_archive("add", "in"));
    cr_assert_eq(count_listed(archive), 2);
    tacho_archive_close(archive);
}

Test(handle, without_an_index_each_call_fails_until_it_is_rebuilt)
{
    const char *card = invent_download(TACHO_DRIVER_CARD, 1, "2026-10-30 19:00", 3);
    expect_status(0, run_archive("add", "in"));
    cr_assert_eq(unlink(scratch("fleet/index.sqlite")), 0);
    tacho_archive *archive = open_fleet(TACHO_ARCHIVE_FOR_REINDEX);
    const tacho_status statuses[] = {tacho_archive_add(archive, &card, 1, NULL, NULL, NULL),
                                     tacho_archive_list(archive, &everything, NULL, NULL, NULL),
                                     tacho_archive_due(archive, TEST_NOW, NULL, NULL, NULL),
                                     tacho_archive_gaps(archive, &everything, NULL, NULL, NULL),
                                     tacho_archive_check(archive, NULL, NULL, NULL),
                                     tacho_archive_prune(archive, NULL, NULL, NULL)};
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        cr_assert_eq(statuses[i], TACHO_ERROR_INPUT, "call %zu", i);
    }
    assert_ok(tacho_archive_reindex(archive, NULL, NULL, &error));
    cr_assert_eq(count_listed(archive), 1);
    tacho_archive_close(archive);
}

Test(handle, a_misspelt_name_is_not_taken_for_someone_without_gaps)
{
    tacho_archive *archive = open_fleet(TACHO_ARCHIVE_CREATE);
    cr_assert_eq(
        tacho_archive_gaps(archive, &(tacho_selection){.driver = "Nobody"}, NULL, NULL, NULL),
        TACHO_ERROR_ARGUMENT);
    tacho_archive_close(archive);
}

Test(handle, a_check_can_be_stopped)
{
    invent_downloads(3);
    expect_status(0, run_archive("add", "in"));
    tacho_archive *archive = open_fleet(0);
    size_t count = 0;
    cr_assert_eq(tacho_archive_check(archive, count_and_stop, &count, NULL), TACHO_ERROR_CANCELLED);
    cr_assert_eq(count, 1);
    tacho_archive_close(archive);
}

Test(handle, an_unknown_flag_is_refused)
{
    tacho_archive *archive = NULL;
    cr_assert_eq(
        tacho_archive_open(scratch("fleet"), TACHO_ARCHIVE_CREATE | 1U << 20, NULL, &archive, NULL),
        TACHO_ERROR_ARGUMENT);
    cr_assert_not(file_examine(scratch("fleet")).exists);
}
