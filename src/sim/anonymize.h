#ifndef SIM_ANONYMIZE_H
#define SIM_ANONYMIZE_H

#include "ddd/file.h"

/* Writes a file of the same shape without anything that tells whose it is, signed under the test
 * PKI. `seed` chooses by how many weeks its times move, so it must stay secret. `dropped` counts
 * the blocks and parts that no type describes, which are left out. */
tacho_status anonymize(const tacho_file *file, uint64_t seed, byte_buffer *out, size_t *dropped,
                       tacho_error *error);

/* The replacements of one file. The same original always gets the same stand-in. */
typedef struct disguise {
    tacho_time shift;
    uint32_t odometer_shift;
    memory_arena arena;
    LIST_OF(tacho_bytes) originals;
} disguise;

/* Replaces every identifying field of the value, by its type. */
void disguise_value(disguise *state, tacho_value value);

#endif
