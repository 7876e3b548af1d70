#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "archive/archive.h"
#include "base/directory.h"
#include "base/random.h"
#include "support/archives.h"
#include "support/killing.h"

enum {
    FILES = 9,
    KILLS = 200
};

static bool log_added(const tacho_intake_report *report, void *descriptor)
{
    return report->outcome != TACHO_ADDED ||
           dprintf(*(int *)descriptor, "%s\n", report->file->sha256) > 0;
}

/* Small and large batches are made durable in different ways. */
static bool import(tacho_trust *trust, const char *folder, const char **files, int log)
{
    tacho_archive *archive = NULL;
    bool done =
        tacho_archive_open(folder, TACHO_ARCHIVE_CREATE, trust, &archive, NULL) == TACHO_OK &&
        tacho_archive_add(archive, files, 2, log_added, &log, NULL) == TACHO_OK &&
        tacho_archive_add(archive, files + 2, 5, log_added, &log, NULL) == TACHO_OK &&
        tacho_archive_add(archive, files + 7, FILES - 7, log_added, &log, NULL) == TACHO_OK;
    tacho_archive_close(archive);
    return done;
}

typedef struct import_order {
    tacho_trust *trust;
    const char **files;
    int log;
} import_order;

static bool import_as_ordered(void *context)
{
    const import_order *order = context;
    return import(order->trust, scratch("fleet"), order->files, order->log);
}

static size_t import_until(size_t fatal_point, tacho_trust *trust, const char **files)
{
    directory_remove_tree(scratch("fleet"));
    import_order order = {trust, files,
                          open(scratch("reported"), O_WRONLY | O_CREAT | O_TRUNC, 0600)};
    size_t points = work_until(fatal_point, import_as_ordered, &order);
    close(order.log);
    return points;
}

static bool count_fault(const tacho_fault *fault, void *counts)
{
    ((size_t *)counts)[fault->kind]++;
    return true;
}

static void note_hash(const tacho_archived_file *file, void *hashes)
{
    buffer_printf(hashes, "%s\n", file->sha256);
}

/* Returns the number of stray files. */
static size_t assert_reported_files_are_safe(tacho_trust *trust, size_t at_least)
{
    tacho_archive *archive = NULL;
    byte_buffer indexed = {0};
    size_t faults[TACHO_VERDICT_DIFFERS + 1] = {0};
    assert_ok(tacho_archive_open(scratch("fleet"), TACHO_ARCHIVE_CREATE, trust, &archive, &error));
    assert_ok(tacho_archive_list(archive, &(tacho_selection){0}, note_hash, &indexed, &error));
    assert_ok(tacho_archive_check(archive, count_fault, faults, &error));
    tacho_archive_close(archive);
    for (const char *line = text_of(scratch("reported")); strlen(line) > 64; line += 65) {
        assert_contains(buffer_string(&indexed), formatted("%.64s", line));
    }
    cr_assert_eq(faults[TACHO_FILE_IS_SOUND], indexed.size / 65);
    cr_assert_geq(faults[TACHO_FILE_IS_SOUND], at_least);
    buffer_free(&indexed);
    return faults[TACHO_FILE_STRAY];
}

Test(crash, an_import_killed_at_200_points_loses_nothing_and_a_rerun_finishes)
{
    invent_downloads(FILES);
    const char **files = files_in(scratch("in"));
    tacho_trust *trust = test_trust();
    int nowhere = open("/dev/null", O_WRONLY);
    /* The first import also loads SQLite. */
    cr_assert(import(trust, scratch("first"), files, nowhere));
    size_t points = import_until(SIZE_MAX, trust, files);
    seeded_random random = {5};
    size_t after_a_report = 0;
    for (size_t turn = 0; turn < KILLS; turn++) {
        import_until((size_t)random_between(&random, 1, (int)points), trust, files);
        size_t reported = file_examine(scratch("reported")).size / 65;
        after_a_report += reported > 0 && reported < FILES;
        assert_reported_files_are_safe(trust, reported);
        cr_assert(import(trust, scratch("fleet"), files, nowhere));
        cr_assert_eq(assert_reported_files_are_safe(trust, FILES), 0);
    }
    close(nowhere);
    cr_assert_gt(after_a_report, KILLS / 10);
}

Test(crash, two_imports_at_once_add_each_file_once)
{
    invent_downloads(20);
    process first = start_tacho("archive", "add", "in", "--json", IN_ARCHIVE);
    process second = start_tacho("archive", "add", "in", "--json", IN_ARCHIVE);
    size_t added =
        count_rows(json_lines(expect_status(0, finish_process(first)).out), "outcome", "added");
    added +=
        count_rows(json_lines(expect_status(0, finish_process(second)).out), "outcome", "added");
    cr_assert_eq(added, 20);
    assert_contains(expect_status(0, run_archive("check")).err, "20 files checked");
}
