#include "archive/intake.h"
#include "base/directory.h"
#include "base/text.h"

enum {
    /* Up to here each file is synced. Beyond, one sync of the whole disk is quicker. */
    FEW_FILES = 4
};

static tacho_status sync_staged(const intake *work, tacho_error *error)
{
    if (work->batch.count > FEW_FILES) {
        return directory_sync_disk(work->archive->folder.text, error);
    }
    tacho_status status = TACHO_OK;
    for (size_t i = 0; status == TACHO_OK && i < work->batch.count; i++) {
        status = work->batch.items[i]->is_staged
                     ? file_sync(staged_path(work, work->batch.items[i]).text, error)
                     : TACHO_OK;
    }
    return status;
}

static tacho_status sync_placed(const intake *work, tacho_error *error)
{
    if (work->batch.count > FEW_FILES) {
        return directory_sync_disk(work->archive->folder.text, error);
    }
    tacho_status status = TACHO_OK;
    for (size_t i = 0; i < work->batch.count; i++) {
        path_text folder = path_printf(
            "%s", work->batch.items[i]->needs_row ? work->batch.items[i]->facts.file.path : ".");
        while (status == TACHO_OK && !text_equal(folder.text, ".")) {
            folder = path_directory(folder.text);
            status = directory_sync(archive_path(work->archive, folder.text).text, error);
        }
    }
    return status;
}

static const intake_item *earlier_twin(const intake *work, size_t index)
{
    const char *sha256 = work->batch.items[index]->facts.file.sha256;
    for (size_t i = 0; i < index; i++) {
        if (work->batch.items[i]->needs_row &&
            text_equal(work->batch.items[i]->facts.file.sha256, sha256)) {
            return work->batch.items[i];
        }
    }
    return NULL;
}

/* Its twin may have been indexed since it was examined. */
static bool has_become_duplicate(intake *work, size_t index)
{
    intake_item *item = work->batch.items[index];
    const intake_item *twin = earlier_twin(work, index);
    if (twin != NULL) {
        item->facts.file.path = twin->facts.file.path;
        return true;
    }
    query row = database_query(&work->archive->index, "SELECT path FROM files WHERE sha256 = ?1",
                               WITH(TEXT(item->facts.file.sha256)));
    bool duplicate = query_next(&row) && !item->was_known;
    if (duplicate) {
        item->facts.file.path = arena_text(&item->facts.arena, query_text(&row, 0));
    }
    query_end(&row);
    return duplicate;
}

static tacho_status place(intake *work, size_t index, tacho_error *error)
{
    intake_item *item = work->batch.items[index];
    if (item->outcome == TACHO_ADDED && has_become_duplicate(work, index)) {
        item->outcome = TACHO_DUPLICATE;
        item->needs_row = false;
        return item->is_staged ? file_remove(staged_path(work, item).text, error) : TACHO_OK;
    }
    if (!item->is_staged) {
        return TACHO_OK;
    }
    /* Whatever has taken its name is left, for `check` to find. */
    path_text wanted = archive_path(work->archive, item->facts.file.path);
    path_text placed;
    tacho_status status = directory_create(path_directory(wanted.text).text, error);
    status = status == TACHO_OK
                 ? file_move(staged_path(work, item).text, wanted.text, &placed, error)
                 : status;
    if (status == TACHO_OK) {
        item->facts.file.path = arena_text(
            &item->facts.arena, placed.text + strlen(archive_path(work->archive, "").text));
    }
    return status;
}

static tacho_status store_batch(intake *work, tacho_error *error)
{
    database *index = &work->archive->index;
    bool any_new = false;
    for (size_t i = 0; i < work->batch.count; i++) {
        any_new |= work->batch.items[i]->needs_row;
    }
    if (!any_new) {
        return TACHO_OK;
    }
    tacho_status status = work->rebuilding ? TACHO_OK : sync_staged(work, error);
    lock_acquire(&work->index_lock);
    for (size_t i = 0; status == TACHO_OK && i < work->batch.count; i++) {
        status = place(work, i, error);
    }
    lock_release(&work->index_lock);
    status = status == TACHO_OK && !work->rebuilding ? sync_placed(work, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    lock_acquire(&work->index_lock);
    database_script(index, "BEGIN");
    for (size_t i = 0; i < work->batch.count; i++) {
        const intake_item *item = work->batch.items[i];
        if (item->needs_row && item->row_stands) {
            facts_move(index, &item->facts.file);
        } else if (item->needs_row) {
            facts_write(index, &item->facts);
        }
    }
    database_script(index, "COMMIT");
    status = database_status(index, error);
    lock_release(&work->index_lock);
    return status;
}

static void report(intake *work, const intake_item *item)
{
    bool is_filed = item_is_filed(item);
    tacho_intake_report news = {item->source, item->outcome, is_filed ? "" : item->failure.message,
                                is_filed ? &item->facts.file : NULL};
    if (work->visit != NULL && !work->visit(&news, work->context) &&
        work->failure.status == TACHO_OK) {
        error_describe(&work->failure, TACHO_ERROR_CANCELLED,
                       "stopped; what was reported is in the archive");
    }
}

void intake_commit(intake *work)
{
    /* A file that the archive cannot take ends the intake, but those beside it are still kept. */
    tacho_error trouble = {0};
    for (size_t i = 0; i < work->batch.count; i++) {
        intake_item *item = work->batch.items[i];
        item->needs_row &= item_is_filed(item);
        trouble = item_ends_intake(item) ? item->failure : trouble;
    }
    bool stored = work->failure.status == TACHO_OK && store_batch(work, &work->failure) == TACHO_OK;
    for (size_t i = 0; stored && i < work->batch.count; i++) {
        if (!item_ends_intake(work->batch.items[i])) {
            report(work, work->batch.items[i]);
        }
    }
    for (size_t i = 0; i < work->batch.count; i++) {
        intake_item_free(work->batch.items[i]);
    }
    work->batch.count = 0;
    if (work->failure.status == TACHO_OK) {
        work->failure = trouble;
    }
}
