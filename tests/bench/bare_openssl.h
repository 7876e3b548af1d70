/* The baseline of verification: OpenSSL's work on a folder, with all else done beforehand. */
#ifndef BENCH_BARE_OPENSSL_H
#define BENCH_BARE_OPENSSL_H

#include <stddef.h>

typedef struct bare_work bare_work;

/* Reads the folder's downloads, which must be authentic under the test roots. */
bare_work *bare_work_prepare(const char *folder);
void bare_work_free(bare_work *work);
/* Of data and of equipment certificates. */
size_t bare_work_signatures(const bare_work *work);

/* For each application of each file: checks the equipment's certificate with an authority's key
 * that is already set up, sets up the equipment's key, and hashes and checks each signed block. */
void bare_work_run(void *work);

#endif
