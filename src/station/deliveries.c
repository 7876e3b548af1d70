/* A watched folder. It is looked at, not subscribed to, which also works on network shares. */
#include "station/deliveries.h"

#include <stdlib.h>

#include "archive/logs.h"
#include "base/directory.h"
#include "base/text.h"
#include "container/container.h"
#include "container/us_log.h"
#include "text/translate.h"

enum {
    /* A file that looks cut may be an upload that has stalled, so it is given much longer. */
    PATIENCE_WITH_CUT_FILES = 120,
    SHORTEST_MARK = 4
};

#define WAIT_AFTER_ARCHIVE_FAILED SECONDS(60)
/* Its permissions or its share may be mended without a change to the file. */
#define WAIT_AFTER_FILE_FAILED SECONDS(3600)

typedef struct delivery {
    uint64_t path_hash;
    uint64_t size;
    tacho_time modified;
    microseconds unchanged_since;
    bool is_taken;
    bool looks_cut;
} delivery;

typedef struct folder_look {
    delivery_watch *watch;
    tacho_archive *archive;
    const station_options *options;
    microseconds now;
    LIST_OF(delivery) seen;
    bool failed;
    bool file_failed; /* the one being added */
} folder_look;

static int by_path(const void *a, const void *b)
{
    return ORDER_OF(((const delivery *)a)->path_hash, ((const delivery *)b)->path_hash);
}

static bool has_temporary_name(const char *path)
{
    static const char *const endings[] = {".tmp",      ".part",       ".partial",
                                          ".filepart", ".crdownload", "~"};
    bool temporary = path_name(path)[0] == '.';
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        temporary |= text_ends_with_any_case(path, endings[i]);
    }
    return temporary;
}

static bool pass_entry(const char *name, byte_buffer *contents, const tacho_error *failure,
                       void *is_cut)
{
    (void)name;
    (void)contents;
    *(bool *)is_cut |= failure != NULL;
    return true;
}

/* The file's check is its last line. */
static bool log_looks_cut(const char *path)
{
    tacho_eld *log = NULL;
    bool cut = eld_open_to_check(path, &log, NULL) == TACHO_OK && !log->check.file_check_ok;
    tacho_eld_free(log);
    return cut;
}

static bool looks_cut(const folder_look *look, const char *path)
{
    bool cut = file_examine(path).size < SHORTEST_MARK;
    if (path_is_container(path)) {
        container_read_path(path, pass_entry, &cut);
        return cut;
    }
    if (path_is_us_log(path)) {
        return log_looks_cut(path);
    }
    tacho_file *file = NULL;
    tacho_verification *result = NULL;
    if (tacho_file_open(path, 0, &file, NULL) == TACHO_OK &&
        tacho_verify(look->archive->trust, file, &result, NULL) == TACHO_OK) {
        for (size_t i = 0; i < result->finding_count; i++) {
            cut |= result->findings[i].verdict == TACHO_INCOMPLETE &&
                   (file->is_unit || card_signs(file->kind));
        }
    }
    tacho_verification_free(result);
    tacho_file_free(file);
    return cut;
}

static const char *outcome_in_words(const tacho_intake_report *report)
{
    return report->outcome == TACHO_SKIPPED ? tr_in("a file", "skipped")
           : report->outcome != TACHO_ADDED ? tr_in("a file", "failed")
           : is_quarantined(report->file)   ? tr_in("a file", "quarantined")
                                            : tr_in("a file", "added");
}

static bool tell_of_file(const tacho_intake_report *report, void *context)
{
    folder_look *look = context;
    look->file_failed |= report->outcome == TACHO_INTAKE_FAILED;
    if (report->outcome == TACHO_ADDED) {
        station_tell(look->options, false, "%s %s (%s): %s", outcome_in_words(report),
                     report->source, report->file->name,
                     report->file->is_log ? consistency_in_words(report->file->is_consistent)
                                          : tr(tacho_verdict_name(report->file->verdict)));
    } else if (report->outcome != TACHO_DUPLICATE) {
        station_tell(look->options, false, "%s %s: %s", outcome_in_words(report), report->source,
                     report->reason);
    }
    return true;
}

static void take_if_ready(folder_look *look, const char *path, delivery *file)
{
    microseconds wait =
        look->options->settling_time * (file->looks_cut ? PATIENCE_WITH_CUT_FILES : 1);
    if (file->is_taken || look->now - file->unchanged_since < wait || file_is_being_written(path)) {
        return;
    }
    if (!file->looks_cut && looks_cut(look, path)) {
        file->looks_cut = true;
        return;
    }
    tacho_error error;
    look->file_failed = false;
    if (tacho_archive_add(look->archive, &path, 1, tell_of_file, look, &error) != TACHO_OK) {
        station_tell(look->options, false, "%s", error.message);
        file->unchanged_since = look->now + WAIT_AFTER_ARCHIVE_FAILED;
    } else if (look->file_failed) {
        file->unchanged_since = look->now + WAIT_AFTER_FILE_FAILED;
    } else {
        file->is_taken = true;
    }
}

static bool look_at_file(const char *path, const tacho_error *failure, void *context)
{
    folder_look *look = context;
    file_facts facts = file_examine(path);
    if (failure != NULL || !facts.is_regular || has_temporary_name(path)) {
        look->failed |= failure != NULL || text_equal(path, look->options->watched_folder);
        return true;
    }
    delivery file = {
        bytes_hash(bytes_of_text(path)), facts.size, facts.modified, look->now, false, false};
    const delivery *known = look->watch->known.count == 0
                                ? NULL
                                : bsearch(&file, look->watch->known.items, look->watch->known.count,
                                          sizeof file, by_path);
    if (known != NULL && known->size == file.size && known->modified == file.modified) {
        file = *known;
        take_if_ready(look, path, &file);
    }
    LIST_PUSH(&look->seen, file);
    return look->options->goes_on(look->options->context);
}

void delivery_watch_look(delivery_watch *watch, tacho_archive *archive,
                         const station_options *options, microseconds now)
{
    folder_look look = {.watch = watch, .archive = archive, .options = options, .now = now};
    directory_walk(options->watched_folder, look_at_file, &look);
    if (look.failed && !watch->folder_failed) {
        station_tell(options, false, "cannot read all of the folder %s", options->watched_folder);
    }
    LIST_SORT(&look.seen, by_path);
    free(watch->known.items);
    *watch = (delivery_watch){{look.seen.items, look.seen.count, look.seen.capacity, false},
                              look.failed};
}

void delivery_watch_free(delivery_watch *watch)
{
    free(watch->known.items);
    *watch = (delivery_watch){0};
}
