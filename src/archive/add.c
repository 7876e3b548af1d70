/* Where an intake's files come from. */
#include "archive/intake.h"
#include "archive/zip.h"
#include "base/directory.h"
#include "base/text.h"

typedef struct zip_source {
    intake *work;
    const char *name;
} zip_source;

static bool take_entry(const char *name, byte_buffer *contents, const tacho_error *failure,
                       void *context)
{
    const zip_source *source = context;
    return intake_bytes(source->work, path_printf("%.2000s: %s", source->name, name).text, contents,
                        failure);
}

static bool take_zip(intake *work, const char *name, const char *path, tacho_bytes bytes)
{
    zip_source source = {work, name};
    tacho_error failure;
    if (zip_read(path, bytes, take_entry, &source, &failure) != TACHO_OK) {
        failure.status = TACHO_ERROR_INPUT;
        return intake_path(work, name, &failure);
    }
    return work->failure.status == TACHO_OK;
}

static bool take_path(const char *path, const tacho_error *failure, void *context)
{
    intake *work = context;
    return failure == NULL && file_is_zip(path) ? take_zip(work, path, path, NO_BYTES)
                                                : intake_path(work, path, failure);
}

/* An archive within the folder that is being added must not feed on itself. */
static bool take_foreign_path(const char *path, const tacho_error *failure, void *context)
{
    const intake *work = context;
    bool is_staged = strstr(path, STAGING_FOLDER "/") != NULL &&
                     files_are_the_same(path_directory(path).text,
                                        archive_path(work->archive, STAGING_FOLDER).text);
    return is_staged || take_path(path, failure, context);
}

tacho_status tacho_archive_add(tacho_archive *archive, const char *const *paths, size_t count,
                               tacho_intake_visitor *visit, void *context, tacho_error *error)
{
    intake work = {.archive = archive, .visit = visit, .context = context};
    tacho_status status = intake_begin(&work, error);
    if (status == TACHO_OK) {
        for (size_t i = 0; i < count && directory_walk(paths[i], take_foreign_path, &work); i++) {
        }
        status = intake_finish(&work, error);
        intake_end(&work);
    }
    return status;
}

tacho_status archive_add_bytes(tacho_archive *archive, const char *name, tacho_bytes bytes,
                               tacho_intake_visitor *visit, void *context, tacho_error *error)
{
    intake work = {.archive = archive, .visit = visit, .context = context};
    tacho_status status = intake_begin(&work, error);
    if (status != TACHO_OK) {
        return status;
    }
    byte_buffer copy = {0};
    if (begins_like_zip(bytes)) {
        take_zip(&work, name, NULL, bytes);
    } else {
        buffer_append(&copy, bytes);
        intake_bytes(&work, name, &copy, NULL);
    }
    buffer_free(&copy);
    status = intake_finish(&work, error);
    intake_end(&work);
    return status;
}

static bool take_original(const char *path, const tacho_error *failure, void *context)
{
    return intake_path(context, path, failure);
}

static tacho_status report_lost(const intake *work, const file_list *before, tacho_error *error)
{
    database *index = &work->archive->index;
    for (size_t i = 0; work->visit != NULL && i < before->files.count; i++) {
        const tacho_archived_file *file = &before->files.items[i];
        if (database_number(index, "SELECT 1 FROM files WHERE sha256 = ?1",
                            WITH(TEXT(file->sha256)), 0) == 0) {
            work->visit(
                &(tacho_intake_report){
                    file->path, TACHO_INTAKE_FAILED,
                    "the old index had it, but it is missing or changed; add a copy of it", NULL},
                work->context);
        }
    }
    return database_status(index, error);
}

/* The new index takes the old one's place only when it is whole. */
tacho_status tacho_archive_reindex(tacho_archive *archive, tacho_intake_visitor *visit,
                                   void *context, tacho_error *error)
{
    intake work = {.archive = archive, .rebuilding = true, .visit = visit, .context = context};
    tacho_status status = intake_begin(&work, error);
    if (status != TACHO_OK) {
        return status;
    }
    /* It stays empty if the old index is unusable. */
    file_list before = {0};
    archive_select(archive, &(tacho_selection){0}, &before, NULL);
    path_text fresh = archive_path(archive, STAGING_FOLDER "/" INDEX_FILE);
    archive_begin_index(archive, fresh.text, &work.failure);
    for (size_t i = 0; work.failure.status == TACHO_OK && i < ORIGINAL_FOLDER_COUNT; i++) {
        path_text folder = archive_path(archive, original_folders[i]);
        if (file_examine(folder.text).exists) {
            directory_walk(folder.text, take_original, &work);
        }
    }
    status = intake_finish(&work, error);
    database_close(&archive->index);
    /* A journal of the old index would be rolled into the new one. */
    status = status == TACHO_OK
                 ? file_remove(archive_path(archive, INDEX_FILE "-journal").text, error)
                 : status;
    status = status == TACHO_OK
                 ? file_put_in_place(fresh.text, archive_path(archive, INDEX_FILE).text, error)
                 : status;
    tacho_status reopened = archive_open_index(archive, status == TACHO_OK ? error : NULL);
    status = status == TACHO_OK ? reopened : status;
    status = status == TACHO_OK ? report_lost(&work, &before, error) : status;
    intake_end(&work);
    file_list_free(&before);
    return status;
}
