/* Verifying files and folders on all cores, with the results in a stable order. */
#ifndef TRUST_BATCH_H
#define TRUST_BATCH_H

#include "trust/verification.h"

typedef struct verified_path {
    tacho_file *file;                 /* NULL for a lone certificate */
    tacho_verification *verification; /* NULL if unreadable; `error` then says why */
    tacho_error error;
    bool in_folder;
    char path[];
} verified_path;

typedef struct verify_batch {
    tacho_trust *trust;
    unsigned jobs;
    unsigned file_flags;
    void (*report)(const verified_path *item, void *context);
    void *context;
    /* Files in folders that are neither downloads nor named like them. */
    size_t passed_over;
} verify_batch;

tacho_status verify_paths(verify_batch *batch, char *const *paths, size_t count,
                          tacho_error *error);

#endif
