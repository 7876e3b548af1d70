/* Making an archive of a copy. It is built in a folder of its own, under a FORMAT that no tacho
 * opens, and the true FORMAT comes last: half a restore is never taken for an archive. */
#include "base/directory.h"
#include "base/path_facts.h"
#include "base/text.h"
#include "office/backup_copy.h"
#include "text/translate.h"

#define BUILDING ".tacho-restoring"
#define UNFINISHED "A restore was broken off here. Run 'tacho archive restore' again.\n"

typedef struct restoration {
    backup_run run;
    const char *folder;
    path_text building;
    path_text staging;
    manifest held;
} restoration;

static bool is_unfinished(const char *folder)
{
    byte_buffer text = {0};
    bool is_marked = file_read_start(path_join(folder, FORMAT_FILE).text, 256, &text) &&
                     text_equal(buffer_string(&text), UNFINISHED);
    buffer_free(&text);
    return is_marked;
}

typedef tacho_status part_handler(const restoration *work, const char *name, tacho_error *error);

/* All that a restore puts into the folder, but for FORMAT. */
static tacho_status each_part(const restoration *work, part_handler *handle, tacho_error *error)
{
    tacho_status status = handle(work, ROOTS_FOLDER, error);
    status = status == TACHO_OK ? handle(work, INDEX_FILE, error) : status;
    status = status == TACHO_OK ? handle(work, ENTRIES_FILE, error) : status;
    for (size_t i = 0; status == TACHO_OK && i < ORIGINAL_FOLDER_COUNT; i++) {
        status = handle(work, original_folders[i], error);
    }
    for (size_t i = 0; status == TACHO_OK && i < work->held.items.count; i++) {
        const char *path = work->held.items.items[i].path;
        if (strchr(path, '/') == NULL && !text_equal(path, FORMAT_FILE)) {
            status = handle(work, path, error);
        }
    }
    return status;
}

static tacho_status remove_part(const restoration *work, const char *name, tacho_error *error)
{
    (void)error;
    directory_remove_tree(path_join(work->folder, name).text);
    return TACHO_OK;
}

static tacho_status move_part(const restoration *work, const char *name, tacho_error *error)
{
    path_text built = path_join(work->building.text, name);
    path_text moved;
    return file_examine(built.text).exists
               ? file_move(built.text, path_join(work->folder, name).text, &moved, error)
               : TACHO_OK;
}

static void clear_unfinished(const restoration *work)
{
    if (is_unfinished(work->folder)) {
        each_part(work, remove_part, NULL);
        file_remove(path_join(work->folder, FORMAT_FILE).text, NULL);
    }
    directory_remove_tree(work->building.text);
}

static tacho_status claim_folder(const restoration *work, tacho_error *error)
{
    clear_unfinished(work);
    file_facts there = file_examine(work->folder);
    if (there.exists && !(there.is_directory && directory_is_empty(work->folder))) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         tr("%s is not empty, and a restore overwrites nothing; choose a new "
                            "folder"),
                         work->folder);
    }
    path_text mark = path_join(work->staging.text, FORMAT_FILE);
    tacho_status status = directory_create(work->folder, error);
    if (status == TACHO_OK && !there.exists && path_is_owners_only(work->run.copy)) {
        path_keep_to_owner(work->folder);
    }
    status = status == TACHO_OK ? staging_begin(work->staging.text, error) : status;
    status =
        status == TACHO_OK ? file_replace(mark.text, bytes_of_text(UNFINISHED), error) : status;
    return status == TACHO_OK
               ? file_put_in_place(mark.text, path_join(work->folder, FORMAT_FILE).text, error)
               : status;
}

/* What is written is read back: the proof is of the new disk too. */
static tacho_status restore_item(const restoration *work, copy_item *item, tacho_error *error)
{
    byte_buffer bytes = {0};
    tacho_error cause;
    path_text path = path_join(work->building.text, item->path);
    tacho_status status =
        item->standing == NOT_IN_COPY
            ? error_set(&cause, TACHO_ERROR_INPUT, "%s",
                        tr("it was damaged in the archive before it could be copied"))
            : item_read(item_place(work->run.copy, item).text, item, &bytes, &cause);
    if (status == TACHO_ERROR_INPUT) {
        item->standing = NOT_IN_COPY;
        run_remark(&work->run, REMARK_LOST, item->path, cause.message);
        status = TACHO_OK;
    } else if (status == TACHO_OK) {
        status = item_write(work->staging.text, path.text, item, buffer_bytes(&bytes), &cause);
        work->run.result->bytes += bytes.size;
        bytes.size = 0;
        status = status == TACHO_OK ? item_read(path.text, item, &bytes, &cause) : status;
    }
    buffer_free(&bytes);
    return status == TACHO_OK ? TACHO_OK : error_copy(error, &cause);
}

static void compare_verdict(const restoration *work, tacho_archive *archive, const copy_item *item)
{
    memory_arena arena = {0};
    tacho_archived_file file;
    if (!archive_find_file(archive, item->sha256.text, &arena, &file)) {
        run_remark(&work->run, REMARK_VERDICT_DIFFERS, item->path,
                   tr("it is restored, but is no longer taken for a download"));
    } else if (file.verdict != item->verdict) {
        run_remark(&work->run, REMARK_VERDICT_DIFFERS, item->path,
                   phrase(tr("it was filed as %s and is now %s; reindex with the same --trust as "
                             "before"),
                          tr(tacho_verdict_name(item->verdict)),
                          tr(tacho_verdict_name(file.verdict)))
                       .text);
    }
    arena_free(&arena);
}

typedef struct verification_count {
    const restoration *work;
    size_t done;
} verification_count;

static bool count_verified(const tacho_intake_report *report, void *context)
{
    (void)report;
    verification_count *count = context;
    size_t total = 2 * count->work->held.items.count;
    count->done++;
    return run_progress(&count->work->run, LEAST(count->done, total), total, NULL) == TACHO_OK;
}

static tacho_status index_and_verify(const restoration *work, const tacho_trust *trust,
                                     tacho_error *error)
{
    tacho_archive *archive = NULL;
    verification_count count = {work, work->held.items.count};
    tacho_status status =
        tacho_archive_open(work->building.text, TACHO_ARCHIVE_CREATE | TACHO_ARCHIVE_FOR_REINDEX,
                           trust, &archive, error);
    status =
        status == TACHO_OK ? tacho_archive_reindex(archive, count_verified, &count, error) : status;
    for (size_t i = 0; status == TACHO_OK && i < work->held.items.count; i++) {
        const copy_item *item = &work->held.items.items[i];
        if (item->is_original && item->standing != NOT_IN_COPY) {
            work->run.result->copied = ++work->run.result->originals;
            compare_verdict(work, archive, item);
        }
        if (item->standing == ONLY_IN_COPY) {
            run_remark(&work->run, REMARK_ONLY_IN_COPY, item->path,
                       tr("the archive no longer had it, and has it again"));
        }
    }
    status = status == TACHO_OK ? database_status(&archive->index, error) : status;
    tacho_archive_close(archive);
    return status;
}

static tacho_status put_in_place(const restoration *work, tacho_error *error)
{
    tacho_status status = each_part(work, move_part, error);
    status = status == TACHO_OK ? file_remove(path_join(work->building.text, LOCK_FILE).text, error)
                                : status;
    status = status == TACHO_OK ? directory_sync_disk(work->folder, error) : status;
    return status == TACHO_OK ? file_put_in_place(path_join(work->building.text, FORMAT_FILE).text,
                                                  path_join(work->folder, FORMAT_FILE).text, error)
                              : status;
}

static tacho_status restore(restoration *work, const tacho_trust *trust, tacho_error *error)
{
    item_list *items = &work->held.items;
    tacho_status status = manifest_read(work->run.copy, &work->held, error);
    if (status != TACHO_OK) {
        return status;
    }
    work->run.result->made = work->held.made;
    status = claim_folder(work, error);
    for (size_t i = 0; status == TACHO_OK && i < items->count; i++) {
        status = run_progress(&work->run, i, 2 * items->count, error);
        status = status == TACHO_OK ? restore_item(work, &items->items[i], error) : status;
    }
    status = status == TACHO_OK ? index_and_verify(work, trust, error) : status;
    status = status == TACHO_OK ? put_in_place(work, error) : status;
    clear_unfinished(work);
    return status;
}

static tacho_status check_folders(const char *copy, const char *folder, tacho_error *error)
{
    if (folder[0] == '\0' || strlen(folder) > PATH_CAPACITY / 4) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "%s",
                         tr("the archive's path is empty or too long"));
    }
    if (!file_examine(path_join(copy, MANIFEST_FILE).text).exists) {
        return error_set(error, TACHO_ERROR_INPUT, tr("there is no finished backup in %s"), copy);
    }
    return lies_within(folder, copy)
               ? error_set(error, TACHO_ERROR_ARGUMENT,
                           tr("%s lies within the copy; choose another folder"), folder)
               : TACHO_OK;
}

tacho_status backup_restore(const char *copy, const char *folder, const tacho_trust *trust,
                            const backup_options *options, backup_result *result,
                            tacho_error *error)
{
    restoration work = {.run = {copy, options, result},
                        .folder = folder,
                        .building = path_join(folder, BUILDING),
                        .staging = path_join(folder, BUILDING "/" STAGING_FOLDER)};
    *result = (backup_result){.made = TACHO_NO_TIME};
    tacho_status status = check_folders(copy, folder, error);
    if (status != TACHO_OK) {
        return status;
    }
    /* A copy on a read-only disk cannot be locked, and need not be. */
    int lock = -1;
    bool locked = file_lock(path_join(copy, COPY_WORK "/" LOCK_FILE).text, &lock, NULL) == TACHO_OK;
    status = restore(&work, trust, error);
    if (locked) {
        file_unlock(lock);
    }
    manifest_free(&work.held);
    return status;
}
