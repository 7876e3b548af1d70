/* Findings that need not be worked out again. Nothing here can fail: without the cache, as in a
 * folder that cannot be written, they are only slower to come. */
#ifndef ARCHIVE_FINDINGS_CACHE_H
#define ARCHIVE_FINDINGS_CACHE_H

#include "archive/archive.h"

typedef struct findings_key {
    tacho_kind kind;
    const char *subject;
    uint64_t asked;  /* a hash of the settings and entries */
    uint64_t inputs; /* a hash of the files, and of the program's version */
} findings_key;

/* Starts as {0}, and opens at its first use. */
typedef struct findings_cache {
    database base;
    bool was_tried;
} findings_cache;

/* True if there are such bytes and `take` accepts them. */
bool findings_cache_get(findings_cache *cache, const tacho_archive *archive,
                        const findings_key *key, bool (*take)(tacho_bytes bytes, void *context),
                        void *context);
void findings_cache_put(findings_cache *cache, const findings_key *key, tacho_bytes bytes);
void findings_cache_close(findings_cache *cache);

/* What is known of a person must not outlast their files. */
void findings_cache_forget(const tacho_archive *archive);

#endif
