/* The inside of a tacho_archive. */
#ifndef ARCHIVE_ARCHIVE_H
#define ARCHIVE_ARCHIVE_H

#include <tacho/archive.h>
#include <tacho/hours.h>

#include "archive/database.h"
#include "base/files.h"
#include "timeline/timeline.h"

/* In the format file and the index. tests/archive/ keeps an archive of each format released. */
#define ARCHIVE_FORMAT 1

#define FORMAT_FILE "FORMAT"
#define INDEX_FILE "index.sqlite"
#define ENTRIES_FILE "entries.sqlite"
#define LOCK_FILE "lock"
#define ROOTS_FOLDER "roots"
#define INCOMING_FOLDER "incoming"
/* It is emptied without asking, so its name must be one that no user gives a folder. */
#define STAGING_FOLDER ".tacho-staging"

enum {
    FOLDER_OF_DRIVERS,
    FOLDER_OF_VEHICLES,
    FOLDER_OF_OTHER_CARDS,
    ORIGINAL_FOLDER_COUNT
};

extern const char *const original_folders[ORIGINAL_FOLDER_COUNT];

struct tacho_archive {
    path_text folder;
    tacho_trust *trust;
    tacho_trust *own_trust;
    /* The index, with what the user has entered attached to it as "entered". */
    database index;
    uint64_t index_identity; /* of the file that is open */
    bool is_beyond_reindex;  /* it is of a newer format, or its entries are damaged */
};

static inline path_text archive_path(const tacho_archive *archive, const char *relative)
{
    return path_join(archive->folder.text, relative);
}

/* As tacho_archive_open, with a trust that already has the archive's roots and may be shared. */
tacho_status archive_open_trusting(const char *folder, unsigned flags, tacho_trust *trust,
                                   tacho_archive **archive, tacho_error *error);
tacho_status archive_add_roots(const char *folder, tacho_trust *trust, tacho_error *error);

/* Waits until no other process is changing the archive. End with file_unlock. */
tacho_status archive_lock(tacho_archive *archive, int *lock, tacho_error *error);
/* An empty index under that name, in place of the open one. */
tacho_status archive_begin_index(tacho_archive *archive, const char *path, tacho_error *error);
/* Opens the index unless it is open, and again if a reindex has put another in its place. Each
 * public function calls this before it uses the index, and after any archive_lock. */
tacho_status archive_open_index(tacho_archive *archive, tacho_error *error);

/* The columns from which archived_file_of reads a row. */
#define FILE_COLUMNS                                                                               \
    "sha256, path, kind, generation, verdict, reason, subject, name, identifier, first_day, "      \
    "last_day, downloaded, size"
tacho_archived_file archived_file_of(const query *row);
tacho_status visit_archived_files(query *rows, tacho_file_visitor *visit, void *context,
                                  tacho_error *error);
/* A copy that outlasts the row. */
tacho_archived_file archived_file_copy(const tacho_archived_file *file, memory_arena *arena);
void archived_file_write_json_members(const tacho_archived_file *file, byte_buffer *json);

/* Fills the temporary table "chosen" with the selection's subjects, all if it names none.
 * TACHO_ERROR_ARGUMENT unless each name that it gives fits someone. */
tacho_status archive_choose_subjects(tacho_archive *archive, const tacho_selection *selection,
                                     tacho_error *error);
/* False if the index has no such file; the caller asks database_status whether it failed. */
bool archive_find_file(tacho_archive *archive, const char *sha256, memory_arena *arena,
                       tacho_archived_file *file);
/* The files with those words in a name, plate or number, the latest first. */
tacho_status archive_search_files(tacho_archive *archive, const char *words,
                                  tacho_file_visitor *visit, void *context, tacho_error *error);
bool archive_has_files(tacho_archive *archive);

typedef struct file_list {
    LIST_OF(tacho_archived_file) files;
    memory_arena arena;
} file_list;

/* The selection in memory, so that the index is free while the files are read. */
tacho_status archive_select(tacho_archive *archive, const tacho_selection *selection,
                            file_list *list, tacho_error *error);
void file_list_keep(const tacho_archived_file *file, void *list);
void file_list_free(file_list *list);

/* Reads an original, and fails if it is not what the index says. */
tacho_status archive_read_original(const tacho_archive *archive, const tacho_archived_file *file,
                                   byte_buffer *bytes, tacho_error *error);

/* Wider by the UTC days that local ones reach into, or by the weeks that the rules depend on. */
tacho_selection selection_with_context(tacho_selection selection, bool for_rules);
/* Adds the selected downloads to the set, but for invalid ones. `doubt` hears of each that is not
 * authentic. */
tacho_status archive_load_timelines(tacho_archive *archive, const tacho_selection *selection,
                                    timeline_set *set, tacho_file_visitor *doubt, void *context,
                                    tacho_error *error);

/* Adds bytes that no file holds: a download or a zip. */
tacho_status archive_add_bytes(tacho_archive *archive, const char *name, tacho_bytes bytes,
                               tacho_intake_visitor *visit, void *context, tacho_error *error);
/* The zip of tacho_archive_extract, in memory. */
tacho_status archive_extract_bytes(tacho_archive *archive, const tacho_selection *selection,
                                   tacho_naming naming, byte_buffer *zip, tacho_error *error);

const char *intake_name(tacho_intake outcome);
void intake_write_json_members(const tacho_intake_report *report, byte_buffer *json);
void duty_write_json_members(const tacho_duty *duty, tacho_time today, byte_buffer *json);
void gap_write_json_members(const tacho_gap *gap, byte_buffer *json);
/* "Download the card", and "3 days overdue". */
const char *duty_in_words(const tacho_duty *duty);
tacho_text duty_timing(const tacho_duty *duty, tacho_time today);
/* "no download covers the 4 days to 2026-10-04". */
tacho_text gap_in_words(const tacho_gap *gap);

#endif
