/* Invented files, the roots that they are signed under, and a place to put them. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/calendar.h"
#include "base/directory.h"
#include "bench/bench.h"
#include "sim/fleet.h"
#include "sim/pki.h"
#include "sim/story_records.h"

enum {
    LEAST_DOWNLOADS_A_YEAR = 22 /* of a vehicle and its driver, on average */
};

static path_text scratch_folder;

void give_up(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("bench: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

void require_ok(tacho_status status, const tacho_error *error)
{
    if (status != TACHO_OK) {
        give_up("%s", error->message);
    }
}

static void remove_scratch(void)
{
    directory_remove_tree(scratch_folder.text);
}

path_text scratch(const char *name)
{
    if (scratch_folder.text[0] == '\0') {
        tacho_error error;
        require_ok(directory_create_temporary(&scratch_folder, &error), &error);
        atexit(remove_scratch);
    }
    return path_join(scratch_folder.text, name);
}

tacho_trust *bench_trust(void)
{
    static tacho_trust *trust;
    if (trust == NULL) {
        tacho_error error;
        require_ok(tacho_trust_new(&trust, &error), &error);
        require_ok(test_roots_trust(trust, &error), &error);
    }
    return trust;
}

path_text bench_roots(void)
{
    path_text folder = scratch("roots");
    if (!file_examine(folder.text).exists) {
        tacho_error error;
        require_ok(test_roots_write(folder.text, &error), &error);
    }
    return folder;
}

tacho_file *invent_file(const story *told, tacho_kind kind)
{
    byte_buffer bytes = {0};
    invent_of_kind(told, kind, &bytes);
    tacho_error error;
    tacho_file *file = NULL;
    require_ok(file_adopt(&bytes, "an invented file", 0, &file, &error), &error);
    return file;
}

static bool remove_surplus(const char *path, const tacho_error *failure, void *context)
{
    size_t *surplus = context;
    if (failure != NULL || *surplus == 0) {
        return false;
    }
    tacho_error error;
    require_ok(file_remove(path, &error), &error);
    --*surplus;
    return true;
}

path_text invent_folder(const char *name, size_t files)
{
    path_text folder = scratch(name);
    fleet_plan plan = {.vehicles = (unsigned)(files / LEAST_DOWNLOADS_A_YEAR + 1),
                       .months = 12,
                       .today = day_of(BENCH_NOW),
                       .seed = 1};
    size_t invented = 0;
    tacho_error error;
    require_ok(invent_fleet(&plan, folder.text, NULL, NULL, &invented, &error), &error);
    if (invented < files) {
        give_up("the invented fleet has %zu files, not %zu", invented, files);
    }
    size_t surplus = invented - files;
    directory_walk(folder.text, remove_surplus, &surplus);
    return folder;
}

void begin_download(download_job *job, tacho_download_options options,
                    tacho_download_result *result)
{
    static path_text output;
    output = scratch("download.DDD");
    options.output = output.text;
    options.trust = bench_trust();
    tacho_error error;
    require_ok(job_begin(job, &options, result, &error), &error);
}

void end_download(download_job *job, const tacho_file *served)
{
    const tacho_stored_file *stored = &job->result->files[0];
    job_end(job);
    tacho_error error;
    byte_buffer bytes = {0};
    require_ok(file_read(stored->path, TACHO_FILE_SIZE_LIMIT, &bytes, &error), &error);
    if (stored->verdict != TACHO_AUTHENTIC || !bytes_equal(buffer_bytes(&bytes), served->bytes)) {
        give_up("the download is not the authentic file that was served: %zu bytes of %zu, %s",
                bytes.size, served->bytes.size, tacho_verdict_name(stored->verdict));
    }
    buffer_free(&bytes);
}
