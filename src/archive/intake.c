#include "archive/intake.h"

#include <stdlib.h>

#include "archive/zip.h"
#include "base/directory.h"
#include "base/text.h"
#include "trust/crypto.h"

#define LONGEST_BATCH_TIME MILLISECONDS(1000)

enum {
    LARGEST_BATCH = 512
};

path_text staged_path(const intake *work, const intake_item *item)
{
    return path_printf("%s/" STAGING_FOLDER "/%zu", work->archive->folder.text, item->number);
}

/* Leaves the row in the item's facts. */
static bool look_up(intake *work, intake_item *item, const char *sha256)
{
    lock_acquire(&work->index_lock);
    bool known = archive_find_file(work->archive, sha256, &item->facts.arena, &item->facts.file);
    lock_release(&work->index_lock);
    return known;
}

static bool holds(const intake *work, const char *relative, tacho_bytes bytes)
{
    byte_buffer present = {0};
    bool same = file_read(archive_path(work->archive, relative).text, bytes.size, &present, NULL) ==
                    TACHO_OK &&
                bytes_equal(buffer_bytes(&present), bytes);
    buffer_free(&present);
    return same;
}

static tacho_status stage(const intake *work, intake_item *item, tacho_bytes bytes)
{
    output_file staged;
    tacho_status status = output_create(&staged, staged_path(work, item).text, &item->failure);
    status = status == TACHO_OK ? output_append(&staged, bytes, &item->failure) : status;
    if (status == TACHO_OK) {
        output_make_read_only(&staged);
        item->is_staged = true;
        output_close(&staged);
    }
    output_discard(&staged);
    return status;
}

/* "Untrusted" only means that the roots were lacking: it gives way to any verdict, even a worse
 * one, and takes the place of none. */
static bool is_better_informed(tacho_verdict verdict, tacho_verdict before)
{
    return verdict != TACHO_UNTRUSTED && (before == TACHO_UNTRUSTED || verdict > before);
}

/* A duplicate still mends a lost original, and a verdict given without the right roots. */
static tacho_status take_download(intake *work, intake_item *item, tacho_file *file)
{
    tacho_bytes bytes = buffer_bytes(&file->original);
    sha256_text sha256 = sha256_of(bytes);
    bool known = !work->rebuilding && look_up(work, item, sha256.text);
    item->was_known = known;
    tacho_archived_file before = item->facts.file;
    bool intact = known && holds(work, before.path, bytes);
    item->outcome = intact ? TACHO_DUPLICATE : TACHO_ADDED;
    if (intact && before.verdict == TACHO_AUTHENTIC) {
        return TACHO_OK;
    }
    tacho_status status =
        facts_gather(&item->facts, file, sha256.text, work->archive->trust, &item->failure);
    bool stands = known && !is_better_informed(item->facts.file.verdict, before.verdict);
    item->needs_row = !intact || !stands;
    item->row_stands = stands;
    if (stands) {
        const char *path = item->facts.file.path;
        item->facts.file = before;
        item->facts.file.path = path;
    }
    if (intact) {
        item->facts.file.path = before.path;
    } else if (work->rebuilding) {
        item->facts.file.path = item->source + strlen(archive_path(work->archive, "").text);
    } else if (status == TACHO_OK && !holds(work, item->facts.file.path, bytes)) {
        status = stage(work, item, bytes);
    }
    return status;
}

static bool can_be_salvaged(const intake_item *item)
{
    tacho_file *file = NULL;
    bool can = item->is_path && name_suggests_download(item->source) &&
               tacho_file_open(item->source, TACHO_SALVAGE, &file, NULL) == TACHO_OK;
    tacho_file_free(file);
    return can;
}

static void examine(void *argument, void *context)
{
    intake_item *item = argument;
    if (item->failure.status != TACHO_OK ||
        (item->is_path &&
         file_read_download(item->source, true, &item->bytes, &item->failure) != TACHO_OK)) {
        return;
    }
    bool is_zip = begins_like_zip(buffer_bytes(&item->bytes));
    bool is_passed_over =
        item->bytes.size == 0 && item->is_path && file_examine(item->source).size > 0;
    tacho_file *file = NULL;
    tacho_status status = file_adopt(&item->bytes, "it", 0, &file, &item->failure);
    if (status == TACHO_ERROR_INPUT) {
        item->outcome = TACHO_SKIPPED;
        if (is_zip || is_passed_over) {
            error_describe(&item->failure, status,
                           is_zip ? "a zip within a zip is not opened"
                                  : "it is not a tachograph download");
        } else if (can_be_salvaged(item)) {
            error_describe(&item->failure, status,
                           "it is a download too damaged to file; keep it, since 'tacho info "
                           "--salvage' reads part of it");
        }
    } else if (status == TACHO_OK && take_download(context, item, file) != TACHO_OK) {
        item->outcome = TACHO_INTAKE_FAILED;
    }
    tacho_file_free(file);
}

void intake_item_free(intake_item *item)
{
    buffer_free(&item->bytes);
    facts_free(&item->facts);
    free(item);
}

static void collect(void *argument, void *context)
{
    intake_item *item = argument;
    intake *work = context;
    buffer_free(&item->bytes);
    if (work->batch.count == 0) {
        work->batch_began = clock_monotonic();
    }
    LIST_PUSH(&work->batch, item);
    if (work->batch.failed) {
        error_no_memory(&work->failure);
        intake_item_free(item);
    } else if (work->batch.count == LARGEST_BATCH || item_ends_intake(item) ||
               clock_monotonic() - work->batch_began > LONGEST_BATCH_TIME) {
        intake_commit(work);
    }
}

static bool submit(intake *work, const char *source, byte_buffer *bytes, const tacho_error *failure)
{
    intake_item *item = work->failure.status == TACHO_OK ? calloc(1, sizeof *item) : NULL;
    if (item == NULL) {
        if (work->failure.status == TACHO_OK) {
            error_no_memory(&work->failure);
        }
        return false;
    }
    item->source = arena_text(&item->facts.arena, source);
    item->number = work->submitted++;
    item->outcome = TACHO_INTAKE_FAILED;
    item->is_path = bytes == NULL;
    if (failure != NULL) {
        item->failure = *failure;
    } else if (bytes != NULL) {
        item->bytes = *bytes;
        *bytes = (byte_buffer){0};
    }
    pipeline_submit(work->line, item);
    return work->failure.status == TACHO_OK;
}

bool intake_path(intake *work, const char *path, const tacho_error *failure)
{
    return submit(work, path, NULL, failure);
}

bool intake_bytes(intake *work, const char *name, byte_buffer *bytes, const tacho_error *failure)
{
    return submit(work, name, bytes, failure);
}

tacho_status intake_begin(intake *work, tacho_error *error)
{
    tacho_status status = archive_lock(work->archive, &work->lock, error);
    if (status != TACHO_OK) {
        return status;
    }
    path_text staging = archive_path(work->archive, STAGING_FOLDER);
    directory_remove_tree(staging.text);
    status = work->rebuilding ? TACHO_OK : archive_open_index(work->archive, error);
    status = status == TACHO_OK ? directory_create(staging.text, error) : status;
    work->line = status == TACHO_OK ? pipeline_new(0, examine, collect, work) : NULL;
    if (work->line == NULL) {
        file_unlock(work->lock);
        return status == TACHO_OK ? error_no_memory(error) : status;
    }
    lock_init(&work->index_lock);
    return TACHO_OK;
}

tacho_status intake_finish(intake *work, tacho_error *error)
{
    pipeline_close(work->line);
    intake_commit(work);
    return work->failure.status == TACHO_OK ? database_status(&work->archive->index, error)
                                            : error_copy(error, &work->failure);
}

void intake_end(intake *work)
{
    directory_remove_tree(archive_path(work->archive, STAGING_FOLDER).text);
    free(work->batch.items);
    lock_destroy(&work->index_lock);
    file_unlock(work->lock);
}
