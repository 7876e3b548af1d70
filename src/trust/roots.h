#ifndef TRUST_ROOTS_H
#define TRUST_ROOTS_H

#include <tacho/base.h>

#define EUROPEAN_ROOT_COUNT 2

/* The public keys of the European Root Certification Authority. */
extern const tacho_bytes european_roots[EUROPEAN_ROOT_COUNT];

/* Never trusted: its private key is public. It has the same identifier as the European root, so
 * only knowing it tells a test file from a forged one. */
extern const tacho_bytes published_sample_root;

#endif
