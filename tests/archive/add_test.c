#include <sys/stat.h>
#include <unistd.h>

#include "container/zip_writer.h"
#include "support/archives.h"

static const char *archived(const json_t *row)
{
    return scratch(formatted("fleet/%s", string_in(row, "path")));
}

static void write_zip(const char *path, const char *name, tacho_bytes contents, size_t copies)
{
    byte_buffer bytes = {0};
    zip_writer writer = {.memory = &bytes};
    assert_ok(zip_begin(&writer, &error));
    for (size_t i = 0; i < copies; i++) {
        assert_ok(zip_add(&writer, name, TEST_NOW, contents, &error));
    }
    assert_ok(zip_end(&writer, &error));
    write_scratch(path, kept(&bytes));
}

Test(add, originals_are_kept_unchanged_and_read_only_under_their_hash)
{
    const char *source = invent_download(TACHO_DRIVER_CARD, 1, "2026-10-30 19:00", 3);
    tacho_bytes original = contents_of(source);
    expect_status(0, run_archive("add", "in"));
    const json_t *row = json_array_get(archive_rows(0, "list"), 0);
    struct stat facts;
    cr_assert_eq(stat(archived(row), &facts), 0);
    cr_assert_eq(facts.st_mode & 0222, 0);
    cr_assert(bytes_equal(contents_of(archived(row)), original));
    cr_assert(bytes_equal(contents_of(source), original));
    assert_contains(run_program("sha256sum", source).out, string_in(row, "sha256"));
    cr_assert_str_eq(string_in(row, "verdict"), "authentic");
}

Test(add, duplicates_strangers_and_bad_files_stop_nothing)
{
    tacho_bytes card = contents_of(invent_download(TACHO_DRIVER_CARD, 1, "2026-10-30 19:00", 3));
    write_scratch("in/copy without an ending", card);
    write_scratch("in/a letter.ddd", bytes_of_text("Dear inspector,\n"));
    write_scratch("in/altered.ddd", with_last_byte_changed(card));
    json_t *rows = archive_rows(3, "add", "absent.ddd", "in");
    cr_assert_eq(count_rows(rows, "outcome", "added"), 2);
    cr_assert_eq(count_rows(rows, "outcome", "duplicate"), 1);
    cr_assert_eq(count_rows(rows, "outcome", "skipped"), 1);
    cr_assert_eq(count_rows(rows, "outcome", "failed"), 1);
    cr_assert_eq(json_array_size(archive_rows(0, "list", "--verdict", "invalid")), 1);
    cr_assert_eq(count_rows(archive_rows(0, "add", "in"), "outcome", "duplicate"), 3);
}

Test(add, a_name_in_a_zip_is_never_a_path)
{
    write_zip("stick/key.zip", "../../escaped.ddd",
              invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1), 1);
    const json_t *row = row_with(archive_rows(0, "add", "stick"), "outcome", "added");
    cr_assert(text_begins_with(string_in(row, "path"), "vehicles/"));
    for (const char **file = files_in(scratch("")); *file != NULL; file++) {
        cr_assert_null(strstr(*file, "escaped"));
    }
}

Test(add, a_zip_that_unpacks_to_too_much_is_left)
{
    byte_buffer swollen = {0};
    buffer_append(&swollen, invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1));
    buffer_fill(&swollen, 0, TACHO_FILE_SIZE_LIMIT);
    write_zip("bomb.zip", "a.ddd", kept(&swollen), 1);
    assert_contains(expect_status(3, run_archive("add", "bomb.zip")).out, "more than the limit");
    cr_assert_eq(json_array_size(archive_rows(0, "list")), 0);
}

Test(add, a_cut_zip_is_reported)
{
    write_zip("whole.zip", "a.ddd", invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1), 1);
    tacho_bytes whole = contents_of(scratch("whole.zip"));
    write_scratch("cut.zip", (tacho_bytes){whole.data, whole.size / 2});
    assert_contains(expect_status(3, run_archive("add", "cut.zip")).out, "cannot unpack");
}

Test(add, adding_again_with_the_right_roots_raises_the_verdict)
{
    invent_downloads(1);
    expect_status(0, run_tacho("archive", "add", "--archive", "fleet", "in"));
    cr_assert_eq(count_rows(archive_rows(0, "list"), "verdict", "untrusted"), 1);
    expect_status(0, run_archive("add", "in"));
    cr_assert_eq(count_rows(archive_rows(0, "list"), "verdict", "authentic"), 1);
}

Test(add, a_forgery_is_invalid_once_any_add_had_its_roots)
{
    write_scratch("in/forged.ddd",
                  with_last_byte_changed(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1)));
    expect_status(0, run_tacho("archive", "add", "--archive", "fleet", "in"));
    cr_assert_eq(count_rows(archive_rows(0, "list"), "verdict", "untrusted"), 1);
    expect_status(0, run_archive("add", "in"));
    cr_assert_eq(count_rows(archive_rows(0, "list"), "verdict", "invalid"), 1);
    expect_status(0, run_tacho("archive", "add", "--archive", "fleet", "in"));
    cr_assert_eq(count_rows(archive_rows(0, "list"), "verdict", "invalid"), 1);
}

Test(add, restoring_an_original_without_its_roots_keeps_its_verdict)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    write_scratch("in/sound.ddd", card);
    write_scratch("in/forged.ddd", with_last_byte_changed(card));
    expect_status(0, run_archive("add", "in"));
    for (const char **path = files_in(scratch("fleet/drivers")); *path != NULL; path++) {
        cr_assert_eq(unlink(*path), 0);
    }
    expect_status(0, run_tacho("archive", "add", "--archive", "fleet", "in"));
    cr_assert_eq(count_rows(archive_rows(0, "list"), "verdict", "invalid"), 1);
    cr_assert_eq(count_rows(archive_rows(0, "list"), "verdict", "authentic"), 1);
    expect_status(0, run_archive("check"));
}

Test(add, the_list_filters_by_driver_vehicle_and_period)
{
    invent_downloads(4);
    invent_download(TACHO_VEHICLE_UNIT, 1, "2026-08-14 19:00", 3);
    expect_status(0, run_archive("add", "in"));
    story told = small_story(TACHO_GENERATION_2_2);
    told.number = 1;
    story_people people = story_people_of(&told);
    cr_assert_eq(json_array_size(archive_rows(0, "list", "--vehicle", people.vin)), 2);
    cr_assert_eq(json_array_size(archive_rows(0, "list", "--vehicle", people.plate, "--from",
                                              "2026-08-14", "--to", "2026-10-27")),
                 1);
    cr_assert_eq(json_array_size(archive_rows(0, "list", "--driver", people.surname)), 1);
    assert_contains(expect_status(2, run_archive("list", "--driver", "%' OR 1=1 --")).err,
                    "OR 1=1");
}

Test(add, the_whole_corpus_is_filed_with_its_expected_verdicts)
{
    const char ***expected = rows_of(corpus_path("expected.tsv"));
    json_t *rows = json_lines(run_tacho("archive", "add", "--archive", "fleet", "--json", "--trust",
                                        corpus_path("certs/roots"), corpus_path("clean"))
                                  .out);
    size_t compared = 0;
    for (const char ***row = expected; *row != NULL; row++) {
        if (text_begins_with((*row)[0], "clean/")) {
            assert_contains((*row)[3],
                            string_in(row_with(rows, "file", corpus_path((*row)[0])), "verdict"));
            compared++;
        }
    }
    cr_assert_gt(compared, 13);
}

Test(add, what_the_folder_held_before_it_became_an_archive_is_kept)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    const char *source = write_scratch("fleet/staging/card.ddd", card);
    const char *foreign = write_scratch("fleet/index.sqlite", bytes_of_text("another program's"));
    assert_contains(expect_status(3, run_archive("add", "fleet/staging")).err, "is no archive");
    write_scratch("fleet/lock", NO_BYTES);
    assert_contains(expect_status(3, run_archive("list")).err, "is no archive");
    cr_assert_str_eq(text_of(foreign), "another program's");
    cr_assert_eq(unlink(foreign), 0);
    cr_assert_eq(count_rows(archive_rows(0, "add", "fleet/staging"), "outcome", "added"), 1);
    cr_assert(bytes_equal(contents_of(source), card));
}
