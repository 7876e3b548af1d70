/* Verifying files and folders on all cores, with the results in a stable order. */
#ifndef TRUST_BATCH_H
#define TRUST_BATCH_H

#include "trust/verification.h"

typedef struct verified_path {
    tacho_file *file;                 /* NULL for a lone certificate */
    tacho_verification *verification; /* or NULL; `error` then says why */
    tacho_error error;
    bool in_folder;
    struct verified_path *next_card; /* within the same file; each is reported after it */
    char path[];
} verified_path;

/* Whether it is the system that failed, so that the file has no verdict at all. */
static inline bool is_unjudged(const verified_path *item)
{
    return item->error.status == TACHO_ERROR_SYSTEM;
}

typedef struct verify_batch {
    tacho_trust *trust;
    unsigned jobs;
    unsigned file_flags;
    void (*report)(const verified_path *item, void *context);
    /* Is offered each file that is no download, and is true if it has dealt with it. Or NULL. */
    bool (*take_other)(const char *path, void *context);
    void *context;
    /* Files in folders that are neither downloads nor named like them. */
    size_t passed_over;
} verify_batch;

tacho_status verify_paths(verify_batch *batch, char *const *paths, size_t count,
                          tacho_error *error);

#endif
