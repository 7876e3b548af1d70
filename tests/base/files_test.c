#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/directory.h"
#include "base/threads.h"
#include "support/support.h"

Test(files, a_new_file_never_replaces_another)
{
    const char *first = write_scratch("a.DDD", bytes_of_text("first"));
    path_text written;
    assert_ok(file_write_new(first, bytes_of_text("second"), &written, &error));
    cr_assert_str_eq(path_name(written.text), "a-2.DDD");
    cr_assert_str_eq(text_of(first), "first");
    cr_assert_str_eq(text_of(written.text), "second");
    cr_assert_eq(count_files(scratch("")), 2);
}

Test(files, what_is_over_the_limit_is_refused_even_from_a_device)
{
    byte_buffer bytes = {0};
    tacho_error error;
    cr_assert_eq(file_read("/dev/zero", 1 << 20, &bytes, &error), TACHO_ERROR_INPUT);
    assert_contains(error.message, "limit of 1 MiB");
    buffer_free(&bytes);
}

Test(files, a_walk_is_in_order_and_survives_a_loop_of_links)
{
    write_scratch("top/b", NO_BYTES);
    write_scratch("top/a/z", NO_BYTES);
    cr_assert_eq(symlink(scratch("top"), scratch("top/a/loop")), 0);
    const char **files = files_in(scratch("top"));
    cr_assert_str_eq(files[0], scratch("top/a/z"));
    cr_assert_str_eq(files[1], scratch("top/b"));
    cr_assert_null(files[2]);
}

static bool expect_next_name(const char *path, const tacho_error *failure, void *context)
{
    size_t *next = context;
    cr_assert_null(failure);
    char expected[16];
    snprintf(expected, sizeof expected, "%05zu", (*next)++);
    cr_assert_str_eq(path_name(path), expected);
    return true;
}

Test(files, a_walk_visits_once_each_of_more_names_than_it_holds)
{
    const size_t counts[] = {MOST_NAMES_HELD, 2 * MOST_NAMES_HELD + 1};
    const char *first = write_scratch("many/00000", NO_BYTES);
    const char *folder = scratch("many");
    for (size_t i = 0, made = 1; i < COUNT_OF(counts); i++) {
        for (; made < counts[i]; made++) {
            cr_assert_eq(link(first, path_printf("%s/%05zu", folder, made).text), 0);
        }
        size_t visited = 0;
        cr_assert(directory_walk(folder, expect_next_name, &visited));
        cr_assert_eq(visited, counts[i]);
    }
}

static void square_slowly(void *item, void *context)
{
    (void)context;
    long *number = item;
    clock_sleep(*number % 7 * 50);
    *number *= *number;
}

static void expect_next_square(void *item, void *context)
{
    long *next = context;
    cr_assert_eq(*(long *)item, *next * *next);
    ++*next;
}

Test(threads, a_pipeline_finishes_items_in_the_order_of_submission)
{
    long numbers[500];
    long next = 0;
    pipeline *line = pipeline_new(4, square_slowly, expect_next_square, &next);
    for (long i = 0; i < 500; i++) {
        numbers[i] = i;
        pipeline_submit(line, &numbers[i]);
    }
    pipeline_close(line);
    cr_assert_eq(next, 500);
}
