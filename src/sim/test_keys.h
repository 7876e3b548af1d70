/* Key pairs that follow from a seed. They protect nothing. */
#ifndef SIM_TEST_KEYS_H
#define SIM_TEST_KEYS_H

#include "base/buffer.h"
#include "trust/crypto.h"

/* RSA-1024 where `curve` is NULL. NULL on failure. */
EVP_PKEY *test_key_new(uint64_t seed, const elliptic_curve *curve);
/* The modulus and an 8-byte exponent, or the point. */
void test_key_write_public(const EVP_PKEY *key, const elliptic_curve *curve, byte_buffer *out);

/* For RSA the bare operation on a 128-byte message; for ECDSA, r and s over a digest. */
EVP_PKEY_CTX *test_key_signing_context(EVP_PKEY *key, const elliptic_curve *curve);
void test_key_sign(EVP_PKEY_CTX *context, const elliptic_curve *curve, tacho_bytes message,
                   byte_buffer *out);

#endif
