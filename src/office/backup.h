/* Copying an archive while it is in use, and making an archive of the copy (docs/archive.md). */
#ifndef OFFICE_BACKUP_H
#define OFFICE_BACKUP_H

#include "archive/archive.h"

/* A week's downloads are the most that should exist only once. */
#define OLD_BACKUP_DAYS 7

typedef enum backup_remark_kind {
    REMARK_ONLY_IN_COPY, /* the archive no longer has it, as after a prune */
    REMARK_PRUNED,       /* it was deleted from the copy, as asked */
    REMARK_MENDED,       /* the copy's was missing or changed, and was copied again */
    /* From here on, someone must act. */
    REMARK_DAMAGED_IN_ARCHIVE, /* the copy keeps the sound one that it has */
    REMARK_LOST,               /* the copy has no sound one */
    REMARK_VERDICT_DIFFERS     /* after a restore */
} backup_remark_kind;

typedef struct backup_remark {
    backup_remark_kind kind;
    const char *path;   /* within the archive's folder */
    const char *detail; /* in the thread's language */
} backup_remark;

/* Starts as {0}. The visitors may be NULL. */
typedef struct backup_options {
    bool verify; /* hash what the copy already has, and the archive's too */
    bool prune;  /* delete what only the copy has, but an original only if it is past retention */
    void (*remark)(const backup_remark *remark, void *context);
    /* False stops the work, which leaves the copy as it last was. */
    bool (*progress)(size_t done, size_t total, void *context);
    void *context;
} backup_options;

typedef struct backup_result {
    tacho_time made;
    size_t originals; /* sound ones, in the copy or the restored archive */
    size_t copied;    /* of them, this time */
    uint64_t bytes;   /* written this time */
    size_t only_in_copy;
    size_t problems;  /* remarks on which someone must act; with any, it is not whole */
    bool is_recorded; /* backup_last will tell of it; not so in a read-only archive */
} backup_result;

/* Brings the folder `copy` up to date. It waits for no import. TACHO_ERROR_ARGUMENT: the folder is
 * within the archive, holds other things, or is the copy of another archive. */
tacho_status backup_make(tacho_archive *archive, const char *copy, const backup_options *options,
                         backup_result *result, tacho_error *error);

/* Makes an archive in `folder`, which must be new or empty, of all that is sound in the copy. Each
 * file is hashed, and each original verified under `trust`, which may be NULL, and the copy's
 * roots. Of the options only the visitors count. */
tacho_status backup_restore(const char *copy, const char *folder, const tacho_trust *trust,
                            const backup_options *options, backup_result *result,
                            tacho_error *error);

typedef struct backup_record {
    tacho_time made; /* TACHO_NO_TIME if none is known */
    size_t problems;
    path_text copy;
} backup_record;

/* The last backup that ran to its end. */
backup_record backup_last(const tacho_archive *archive);

#endif
