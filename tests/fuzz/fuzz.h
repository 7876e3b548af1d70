#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include <stdlib.h>

#include "sim/pki.h"
#include "trust/verification.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The test roots, so that the seeds' chains hold and the code behind them is reached. */
static inline tacho_trust *fuzz_trust(void)
{
    static tacho_trust *trust;
    if (trust == NULL &&
        (tacho_trust_new(&trust, NULL) != TACHO_OK || test_roots_trust(trust, NULL) != TACHO_OK)) {
        abort();
    }
    return trust;
}

#endif
