/* Copying what changes: FORMAT, the roots, and the databases that cannot be rebuilt. */
#include "base/directory.h"
#include "base/path_facts.h"
#include "base/text.h"
#include "office/backup_copy.h"
#include "text/translate.h"

#define EARLIER_KEPT (30 * DAY)

static const copy_item *state_named(const manifest *list, const char *path)
{
    for (size_t i = 0; i < list->items.count; i++) {
        if (!list->items.items[i].is_original && text_equal(list->items.items[i].path, path)) {
            return &list->items.items[i];
        }
    }
    return NULL;
}

static bool is_database(const char *relative)
{
    return strchr(relative, '/') == NULL && text_ends_with_any_case(relative, ".sqlite");
}

/* TACHO_ERROR_INPUT if it is damaged. */
static tacho_status snapshot(const char *path, byte_buffer *image, tacho_error *error)
{
    database source;
    tacho_status status = database_open(&source, path, false, error);
    if (status != TACHO_OK) {
        return status;
    }
    bool is_sound =
        database_number(&source, "SELECT integrity_check = 'ok' FROM pragma_integrity_check(1)",
                        WITHOUT_PARAMETERS, 0) != 0;
    database_snapshot(&source, image);
    status = database_status(&source, error);
    database_close(&source);
    return status == TACHO_ERROR_INPUT || (status == TACHO_OK && !is_sound)
               ? error_set(error, TACHO_ERROR_INPUT, tr("%s is damaged"), path)
           : status == TACHO_OK ? buffer_status(image, error)
                                : status;
}

static void keep_last_sound(backup_work *work, const char *relative, const char *cause)
{
    const copy_item *before = state_named(&work->before, relative);
    bool is_held = before != NULL && before->standing != NOT_IN_COPY;
    copy_item item = {.path = arena_text(&work->after.arena, relative), .standing = NOT_IN_COPY};
    memset(item.sha256.text, '0', sizeof item.sha256.text - 1);
    LIST_PUSH(&work->after.items, is_held ? *before : item);
    run_remark(&work->run, is_held ? REMARK_DAMAGED_IN_ARCHIVE : REMARK_LOST, relative,
               is_held ? phrase(tr("%s; the copy keeps the last sound one, %s"), cause,
                                item_place(work->run.copy, before).text)
                             .text
                       : phrase(tr("%s, and the copy has no sound one"), cause).text);
}

static tacho_status store(backup_work *work, const char *relative, tacho_bytes bytes,
                          tacho_error *error)
{
    copy_item item = {.path = arena_text(&work->after.arena, relative),
                      .size = bytes.size,
                      .standing = IN_BOTH,
                      .is_private =
                          path_is_owners_only(archive_path(work->archive, relative).text)};
    byte_buffer held = {0};
    tacho_status status = sha256_compute(bytes, &item.sha256, error);
    path_text place = item_place(work->run.copy, &item);
    if (status == TACHO_OK && item_read(place.text, &item, &held, NULL) != TACHO_OK) {
        work->run.result->bytes += bytes.size;
        status = item_write(work->staging.text, place.text, &item, bytes, error);
    }
    buffer_free(&held);
    LIST_PUSH(&work->after.items, item);
    return status;
}

typedef struct state_walk {
    backup_work *work;
    tacho_error failure;
} state_walk;

static bool is_state(const char *relative)
{
    return text_equal(relative, FORMAT_FILE) || text_begins_with(relative, ROOTS_FOLDER "/") ||
           (is_database(relative) && !text_equal(relative, INDEX_FILE) &&
            !text_equal(relative, FINDINGS_FILE));
}

static bool copy_if_state(const char *path, const tacho_error *failure, void *context)
{
    state_walk *walk = context;
    const char *relative =
        path + LEAST(strlen(path), strlen(archive_path(walk->work->archive, "").text));
    if (failure != NULL) {
        walk->failure = *failure;
    } else if (is_state(relative)) {
        byte_buffer bytes = {0};
        tacho_error cause;
        tacho_status status = is_database(relative)
                                  ? snapshot(path, &bytes, &cause)
                                  : file_read(path, LARGEST_STATE_FILE, &bytes, &cause);
        if (status == TACHO_OK) {
            store(walk->work, relative, buffer_bytes(&bytes), &walk->failure);
        } else if (status == TACHO_ERROR_INPUT) {
            keep_last_sound(walk->work, relative, cause.message);
        } else {
            walk->failure = cause;
        }
        buffer_free(&bytes);
    }
    return walk->failure.status == TACHO_OK;
}

tacho_status copy_state(backup_work *work, tacho_error *error)
{
    state_walk walk = {.work = work};
    path_text roots = archive_path(work->archive, ROOTS_FOLDER);
    if (directory_list(work->archive->folder.text, copy_if_state, &walk) &&
        file_examine(roots.text).is_directory) {
        directory_walk(roots.text, copy_if_state, &walk);
    }
    for (size_t i = 0; walk.failure.status == TACHO_OK && i < work->before.items.count; i++) {
        const copy_item *held = &work->before.items.items[i];
        if (!held->is_original && state_named(&work->after, held->path) == NULL) {
            keep_or_prune(work, *held, true, tr("the archive no longer has it"));
        }
    }
    return walk.failure.status == TACHO_OK ? TACHO_OK : error_copy(error, &walk.failure);
}

/* Lost entries begin again as a sound and empty database, which must not cost the last full one. */
static bool set_aside_unless_listed(const char *path, const tacho_error *failure, void *context)
{
    const backup_work *work = context;
    for (size_t i = 0; failure == NULL && i < work->after.items.count; i++) {
        const copy_item *item = &work->after.items.items[i];
        if (!item->is_original &&
            text_equal(path_name(item_place(work->run.copy, item).text), path_name(path))) {
            return true;
        }
    }
    const char *name = strchr(path_name(path), '-');
    if (failure == NULL && name != NULL) {
        path_text aside = path_printf("%s/" COPY_EARLIER "/%s%s", work->run.copy,
                                      format_day(work->after.made).text, name);
        if (file_examine(aside.text).exists) {
            file_remove(path, NULL);
        } else if (directory_create(path_directory(aside.text).text, NULL) == TACHO_OK) {
            file_move(path, aside.text, &aside, NULL);
        }
    }
    return true;
}

static bool remove_if_old(const char *path, const tacho_error *failure, void *context)
{
    const backup_work *work = context;
    char name[sizeof "2026-10-31"];
    tacho_time day = 0;
    TEXT_COPY(name, path_name(path));
    if (failure == NULL && parse_day(name, &day) && day < work->after.made - EARLIER_KEPT) {
        file_remove(path, NULL);
    }
    return true;
}

void clear_superseded_state(const backup_work *work)
{
    directory_list(path_join(work->run.copy, COPY_STATE).text, set_aside_unless_listed,
                   (void *)work);
    directory_list(path_join(work->run.copy, COPY_EARLIER).text, remove_if_old, (void *)work);
}
