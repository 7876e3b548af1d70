/* A new index: from whatever the folders hold, or from the files that an outdated one lists. */
#include "archive/rebuild.h"

#include "archive/findings_cache.h"
#include "archive/intake.h"
#include "base/directory.h"
#include "base/text.h"
#include "text/translate.h"
#include "trust/store.h"

#define FRESH_INDEX STAGING_FOLDER "/" INDEX_FILE

static rebuild_watcher *watcher;

void archive_watch_rebuilds(rebuild_watcher *watch)
{
    watcher = watch;
}

/* The new index takes the old one's place only when it is whole. The format file goes first, so
 * that no older tacho meets an index that it would misread. */
static tacho_status put_in_place(tacho_archive *archive, tacho_status status, tacho_error *error)
{
    database_close(&archive->index);
    status = status == TACHO_OK ? archive_write_format(archive, error) : status;
    /* A journal of the old index would be rolled into the new one. */
    status = status == TACHO_OK
                 ? file_remove(archive_path(archive, INDEX_FILE "-journal").text, error)
                 : status;
    status = status == TACHO_OK ? file_put_in_place(archive_path(archive, FRESH_INDEX).text,
                                                    archive_path(archive, INDEX_FILE).text, error)
                                : status;
    tacho_status reopened = archive_open_index(archive, status == TACHO_OK ? error : NULL);
    return status == TACHO_OK ? reopened : status;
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
                    TR_LATER(
                        "the old index had it, but it is missing or changed; add a copy of it"),
                    NULL},
                work->context);
        }
    }
    return database_status(index, error);
}

tacho_status tacho_archive_reindex(tacho_archive *archive, tacho_intake_visitor *visit,
                                   void *context, tacho_error *error)
{
    intake work = {.archive = archive, .origin = ORIGINALS, .visit = visit, .context = context};
    tacho_status status = intake_begin(&work, error);
    if (status != TACHO_OK) {
        return status;
    }
    findings_cache_forget(archive);
    /* It stays empty if the old index is unusable. */
    file_list before = {0};
    archive_select(archive, &(tacho_selection){.verdicts = EVERY_VERDICT | TACHO_WITH_LOGS},
                   &before, NULL);
    archive_begin_index(archive, archive_path(archive, FRESH_INDEX).text, &work.failure);
    for (size_t i = 0; work.failure.status == TACHO_OK && i < ORIGINAL_FOLDER_COUNT; i++) {
        path_text folder = archive_path(archive, original_folders[i]);
        if (file_examine(folder.text).exists) {
            directory_walk(folder.text, take_original, &work);
        }
    }
    status = put_in_place(archive, intake_finish(&work, error), error);
    status = status == TACHO_OK ? report_lost(&work, &before, error) : status;
    intake_end(&work);
    file_list_free(&before);
    return status;
}

/* In the order of paths, a card's own original comes before a unit's file with that card in it. */
#define LISTED_FILES(columns)                                                                      \
    "SELECT " columns ", search, reaches, newest, expires FROM files ORDER BY path"

static query listed_files(database *old)
{
    bool is_format_1 = database_number(old, "PRAGMA user_version", WITHOUT_PARAMETERS, 0) <= 1;
    return database_query(old,
                          is_format_1
                              ? LISTED_FILES(FORMAT_1_COLUMNS ", verdict = 4, -1, kind = 6, '', 0")
                              : LISTED_FILES(FILE_COLUMNS),
                          WITHOUT_PARAMETERS);
}

static archive_facts stale_facts(const query *row)
{
    archive_facts facts = {.reaches = query_number(row, FILE_COLUMN_COUNT + 1),
                           .recorded = query_number(row, FILE_COLUMN_COUNT + 1),
                           .newest = query_number(row, FILE_COLUMN_COUNT + 2),
                           .expires = query_number(row, FILE_COLUMN_COUNT + 3),
                           .is_stale = true};
    tacho_archived_file file = archived_file_of(row);
    facts.file = archived_file_copy(&file, &facts.arena);
    facts.search = arena_text(&facts.arena, query_text(row, FILE_COLUMN_COUNT));
    return facts;
}

static void take_listed_files(intake *work)
{
    tacho_error failure = {TACHO_OK, ""};
    database old;
    if (database_open(&old, archive_path(work->archive, INDEX_FILE).text, false, &failure) ==
        TACHO_OK) {
        size_t total =
            (size_t)database_number(&old, "SELECT count(*) FROM files", WITHOUT_PARAMETERS, 0);
        query rows = listed_files(&old);
        for (size_t done = 0; work->failure.status == TACHO_OK && query_next(&rows); done++) {
            archive_facts facts = stale_facts(&rows);
            intake_listed(work, &facts);
            if (watcher != NULL) {
                watcher(done, total);
            }
        }
        query_end(&rows);
        database_status(&old, &failure);
    }
    database_close(&old);
    if (work->failure.status == TACHO_OK) {
        work->failure = failure;
    }
}

static tacho_status rebuild_listed(tacho_archive *archive, bool in_memory, tacho_error *error)
{
    intake work = {.archive = archive, .origin = ORIGINALS, .is_in_memory = in_memory};
    tacho_status status = intake_begin(&work, error);
    if (status != TACHO_OK) {
        return status;
    }
    /* Whoever had the lock before may have done it. */
    bool is_needed = archive_open_index(archive, &work.failure) != TACHO_OK &&
                     archive->trouble == TROUBLE_OUTDATED;
    if (is_needed) {
        work.failure.status = TACHO_OK;
        path_text fresh = archive_path(archive, FRESH_INDEX);
        if (archive_begin_index(archive, in_memory ? NULL : fresh.text, &work.failure) ==
            TACHO_OK) {
            take_listed_files(&work);
        }
    }
    status = intake_finish(&work, error);
    status = is_needed && !in_memory ? put_in_place(archive, status, error) : status;
    intake_end(&work);
    return status;
}

tacho_status archive_bring_up_to_date(tacho_archive *archive, tacho_error *error)
{
    tacho_trust *given = archive->trust;
    tacho_trust *with_own_roots = NULL;
    tacho_error failure;
    tacho_status status = trust_copy(given, &with_own_roots, &failure);
    status = status == TACHO_OK ? archive_add_roots(archive->folder.text, with_own_roots, &failure)
                                : status;
    archive->trust = with_own_roots;
    status = status == TACHO_OK ? rebuild_listed(archive, false, &failure) : status;
    if (status == TACHO_ERROR_OUTPUT) {
        archive->unwritable = failure;
        status = rebuild_listed(archive, true, &failure);
    }
    archive->trust = given;
    tacho_trust_free(with_own_roots);
    if (watcher != NULL) {
        watcher(0, 0);
    }
    if (status != TACHO_OK) {
        database_close(&archive->index);
        archive->unwritable.status = TACHO_OK;
        error_copy(error, &failure);
    }
    return status;
}
