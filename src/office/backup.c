/* The steps of a backup, and the archive's note of the last. */
#include <stdlib.h>

#include "base/clock.h"
#include "base/directory.h"
#include "base/path_facts.h"
#include "base/text.h"
#include "office/backup_copy.h"
#include "text/translate.h"

static tacho_status check_folder(const tacho_archive *archive, const char *copy, tacho_error *error)
{
    if (copy[0] == '\0' || strlen(copy) > PATH_CAPACITY / 4) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "%s",
                         tr("the copy's path is empty or too long"));
    }
    if (lies_within(copy, archive->folder.text) || lies_within(archive->folder.text, copy)) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         tr("%s and the archive lie within each other; choose another folder, best "
                            "on another disk"),
                         copy);
    }
    file_facts there = file_examine(copy);
    /* Making it would put the copy on the wrong disk, when the right one is not mounted. */
    if (!there.exists && !file_examine(folder_above(copy).text).is_directory) {
        return error_set(error, TACHO_ERROR_OUTPUT,
                         tr("there is no folder %s; is its disk connected?"),
                         folder_above(copy).text);
    }
    bool is_ours = file_examine(path_join(copy, COPY_WORK).text).exists ||
                   file_examine(path_join(copy, MANIFEST_FILE).text).exists;
    return !there.exists || is_ours || (there.is_directory && directory_is_empty(copy))
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_ARGUMENT,
                           tr("%s is neither empty nor a backup; choose another folder"), copy);
}

static tacho_status begin(const backup_work *work, int *lock, tacho_error *error)
{
    const char *copy = work->run.copy;
    bool is_new = !file_examine(path_join(copy, COPY_WORK).text).exists;
    tacho_status status = directory_create(copy, error);
    if (status == TACHO_OK && is_new && path_is_owners_only(work->archive->folder.text)) {
        path_keep_to_owner(copy);
    }
    status = status == TACHO_OK ? directory_create(path_join(copy, COPY_WORK).text, error) : status;
    return status == TACHO_OK
               ? file_lock(path_join(copy, COPY_WORK "/" LOCK_FILE).text, lock, error)
               : status;
}

/* All that the manifest names is on the disk before it is. */
static tacho_status commit(const backup_work *work, tacho_error *error)
{
    byte_buffer text = {0};
    tacho_error failure = {TACHO_OK, ""};
    path_text staged = path_join(work->staging.text, MANIFEST_FILE);
    manifest_write(&work->after, &text, &failure);
    tacho_status status = failure.status == TACHO_OK ? TACHO_OK : error_copy(error, &failure);
    status = status == TACHO_OK ? directory_sync_disk(work->run.copy, error) : status;
    status = status == TACHO_OK ? file_replace(staged.text, buffer_bytes(&text), error) : status;
    buffer_free(&text);
    return status == TACHO_OK
               ? file_put_in_place(staged.text, path_join(work->run.copy, MANIFEST_FILE).text,
                                   error)
               : status;
}

static void delete_pruned(const backup_work *work)
{
    for (size_t i = 0; i < work->pruned.count; i++) {
        const copy_item *item = &work->pruned.items[i];
        path_text place = item_place(work->run.copy, item);
        tacho_error failure;
        if (item->is_original && file_remove(place.text, &failure) != TACHO_OK) {
            run_remark(&work->run, REMARK_ONLY_IN_COPY, item->path, failure.message);
        } else {
            directory_remove_if_empty(path_directory(place.text).text);
            run_remark(&work->run, REMARK_PRUNED, item->path, tr("it was deleted from the copy"));
        }
    }
}

/* An import notes a file's arrival before its row, so the entries, taken later, lack none. */
static tacho_status bring_up_to_date(backup_work *work, tacho_error *error)
{
    tacho_status status = file_examine(path_join(work->run.copy, MANIFEST_FILE).text).exists
                              ? manifest_read(work->run.copy, &work->before, error)
                              : TACHO_OK;
    status = status == TACHO_OK ? staging_begin(work->staging.text, error) : status;
    work->run.result->made = work->after.made = clock_utc();
    status = status == TACHO_OK ? copy_originals(work, error) : status;
    status = status == TACHO_OK ? copy_state(work, error) : status;
    status = status == TACHO_OK && work->pruned.failed ? error_no_memory(error) : status;
    status = status == TACHO_OK ? commit(work, error) : status;
    if (status == TACHO_OK) {
        delete_pruned(work);
        clear_superseded_state(work);
    }
    directory_remove_tree(work->staging.text);
    return status;
}

static bool record(const backup_work *work)
{
    const backup_result *result = work->run.result;
    path_text line = path_printf("%lld %zu %s\n", (long long)result->made, result->problems,
                                 path_in_full(work->run.copy).text);
    return file_replace(archive_path(work->archive, LAST_BACKUP_FILE).text,
                        bytes_of_text(line.text), NULL) == TACHO_OK;
}

tacho_status backup_make(tacho_archive *archive, const char *copy, const backup_options *options,
                         backup_result *result, tacho_error *error)
{
    backup_work work = {.run = {copy, options, result},
                        .archive = archive,
                        .staging = path_join(copy, COPY_WORK "/staging")};
    int lock = -1;
    *result = (backup_result){.made = TACHO_NO_TIME};
    tacho_status status = archive_open_index(archive, error);
    status = status == TACHO_OK ? check_folder(archive, copy, error) : status;
    status = status == TACHO_OK ? begin(&work, &lock, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    status = bring_up_to_date(&work, error);
    result->is_recorded = status == TACHO_OK && record(&work);
    file_unlock(lock);
    manifest_free(&work.before);
    manifest_free(&work.after);
    free(work.pruned.items);
    return status;
}

backup_record backup_last(const tacho_archive *archive)
{
    backup_record last = {.made = TACHO_NO_TIME};
    byte_buffer text = {0};
    if (file_read_start(archive_path(archive, LAST_BACKUP_FILE).text, PATH_CAPACITY, &text)) {
        char *rest = NULL;
        tacho_time made = strtoll(buffer_string(&text), &rest, 10);
        size_t problems = (size_t)strtoull(rest, &rest, 10);
        if (made > 0 && made < END_OF_TIME && rest[0] == ' ' && rest[strlen(rest) - 1] == '\n') {
            last = (backup_record){made, problems,
                                   path_printf("%.*s", (int)strlen(rest) - 2, rest + 1)};
        }
    }
    buffer_free(&text);
    return last;
}
