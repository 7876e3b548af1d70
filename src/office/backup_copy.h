/* A copy's folder, and its manifest: the list of what it holds. Files are only ever added beside
 * those that the manifest names, and it is replaced last, so a kill leaves the copy as it was. */
#ifndef OFFICE_BACKUP_COPY_H
#define OFFICE_BACKUP_COPY_H

#include "office/backup.h"
#include "trust/crypto.h"

#define MANIFEST_FILE "BACKUP"
#define COPY_ORIGINALS "originals"
#define COPY_STATE "state"
#define COPY_EARLIER "earlier"
/* It also marks a folder in which a first backup has begun. */
#define COPY_WORK ".tacho-backup"
#define LARGEST_STATE_FILE ((size_t)1 << 30)

/* The letters are stored. */
typedef enum item_standing {
    IN_BOTH = 'b',
    ONLY_IN_COPY = 'c',
    NOT_IN_COPY = 'l' /* it was damaged before it could be copied */
} item_standing;

typedef struct copy_item {
    sha256_text sha256;
    const char *path; /* within an archive */
    uint64_t size;
    tacho_time newest; /* of an original's data */
    tacho_verdict verdict;
    item_standing standing;
    bool is_original; /* or else FORMAT, a root or a database: the state */
    bool is_private;
} copy_item;

typedef LIST_OF(copy_item) item_list;

/* Starts as {0}. */
typedef struct manifest {
    tacho_time made;
    item_list items;
    memory_arena arena;
} manifest;

tacho_status manifest_read(const char *copy, manifest *list, tacho_error *error);
void manifest_write(const manifest *list, byte_buffer *text, tacho_error *failure);
void manifest_free(manifest *list);

path_text item_place(const char *copy, const copy_item *item);
/* TACHO_ERROR_INPUT if it is missing, or has not the item's hash. */
tacho_status item_read(const char *path, const copy_item *item, byte_buffer *bytes,
                       tacho_error *error);
/* By way of a folder that only the owner can enter, in place of any other. It is not synced. */
tacho_status item_write(const char *staging, const char *path, const copy_item *item,
                        tacho_bytes bytes, tacho_error *error);
/* Empty and private. */
tacho_status staging_begin(const char *staging, tacho_error *error);

/* Whatever slashes it ends with. */
path_text folder_above(const char *path);
/* Whether `path`, or if that is not there its parent, is `folder` or lies below it. */
bool lies_within(const char *path, const char *folder);

/* What a backup and a restore have in common. */
typedef struct backup_run {
    const char *copy;
    const backup_options *options;
    backup_result *result;
} backup_run;

void run_remark(const backup_run *run, backup_remark_kind kind, const char *path,
                const char *detail);
tacho_status run_progress(const backup_run *run, size_t done, size_t total, tacho_error *error);

/* A backup under way. */
typedef struct backup_work {
    backup_run run;
    tacho_archive *archive;
    path_text staging;
    manifest before;
    manifest after;
    item_list pruned; /* to delete, once the manifest no longer names them */
} backup_work;

/* Each adds its kind of items to `after`. */
tacho_status copy_originals(backup_work *work, tacho_error *error);
tacho_status copy_state(backup_work *work, tacho_error *error);
/* For an item of `before` that the archive no longer has. */
void keep_or_prune(backup_work *work, copy_item item, bool may_go, const char *why_kept);
/* Once the new manifest stands. */
void clear_superseded_state(const backup_work *work);

#endif
