/* The zip for an inspector. */
#include <stdlib.h>

#include "archive/archive.h"
#include "archive/zip.h"
#include "base/clock.h"
#include "base/text.h"

typedef struct extraction {
    tacho_archive *archive;
    tacho_naming naming;
    tacho_file_visitor *visit;
    void *context;
    zip_writer writer;
    byte_buffer manifest;
} extraction;

/* Two downloads of a card can have the same name, since only its last day dates one. */
static path_text unused_name(extraction *work, const char *name)
{
    path_text candidate = path_numbered(name, 1);
    for (unsigned number = 2;
         strstr(buffer_string(&work->manifest), path_printf("  %s\n", candidate.text).text) != NULL;
         number++) {
        candidate = path_numbered(name, number);
    }
    return candidate;
}

static tacho_status add_original(extraction *work, const tacho_archived_file *archived,
                                 tacho_error *error)
{
    byte_buffer bytes = {0};
    tacho_file *file = NULL;
    tacho_status status = archive_read_original(work->archive, archived, &bytes, error);
    status = status == TACHO_OK ? file_adopt(&bytes, archived->path, 0, &file, error) : status;
    if (status == TACHO_OK) {
        path_text name = unused_name(
            work,
            tacho_name_download(tacho_file_summary(file), archived->downloaded, work->naming).text);
        buffer_printf(&work->manifest, "%s  %s\n", archived->sha256, name.text);
        status = zip_add(&work->writer, name.text, MOST(archived->downloaded, YEAR_2000),
                         buffer_bytes(&file->original), error);
    }
    if (status == TACHO_OK && work->visit != NULL) {
        work->visit(archived, work->context);
    }
    tacho_file_free(file);
    buffer_free(&bytes);
    return status;
}

static tacho_status write_zip(extraction *work, const tacho_selection *selection,
                              tacho_error *error)
{
    file_list list = {0};
    tacho_status status = archive_select(work->archive, selection, &list, error);
    if (status == TACHO_OK && list.files.count == 0) {
        status =
            error_set(error, TACHO_ERROR_INPUT, "the archive has no file with data of that period");
    }
    status = status == TACHO_OK ? zip_begin(&work->writer, error) : status;
    for (size_t i = 0; status == TACHO_OK && i < list.files.count; i++) {
        status = add_original(work, &list.files.items[i], error);
    }
    status = status == TACHO_OK ? buffer_status(&work->manifest, error) : status;
    status = status == TACHO_OK ? zip_add(&work->writer, "SHA256SUMS", clock_utc(),
                                          buffer_bytes(&work->manifest), error)
                                : status;
    tacho_status ended = zip_end(&work->writer, status == TACHO_OK ? error : NULL);
    buffer_free(&work->manifest);
    file_list_free(&list);
    return status == TACHO_OK ? ended : status;
}

tacho_status archive_extract_bytes(tacho_archive *archive, const tacho_selection *selection,
                                   tacho_naming naming, byte_buffer *zip, tacho_error *error)
{
    extraction work = {.archive = archive, .naming = naming, .writer = {.memory = zip}};
    return write_zip(&work, selection, error);
}

/* An empty file, such as mktemp leaves, may go. /dev/stdout can be a link to one, and may not. */
static bool is_taken(const char *path)
{
    file_facts there = file_examine(path);
    return there.exists &&
           (there.size > 0 || !there.is_regular || text_equal(path_directory(path).text, "/dev"));
}

tacho_status tacho_archive_extract(tacho_archive *archive, const tacho_selection *selection,
                                   tacho_naming naming, const char *zip_path,
                                   tacho_file_visitor *visit, void *context, tacho_error *error)
{
    if (is_taken(zip_path)) {
        return error_set(error, TACHO_ERROR_OUTPUT,
                         "%s exists, and is left as it is; choose another name", zip_path);
    }
    output_file file;
    extraction work = {archive, naming, visit, context, {.file = &file}, {0}};
    tacho_status status = output_create(&file, path_printf("%s.tmp", zip_path).text, error);
    status = status == TACHO_OK ? write_zip(&work, selection, error) : status;
    status = status == TACHO_OK ? file_put_in_place(file.path.text, zip_path, error) : status;
    if (status != TACHO_OK) {
        output_discard(&file);
    }
    output_close(&file);
    return status;
}
