/* The algorithms of Appendix 11, through OpenSSL. Where OpenSSL itself fails, each of these
 * functions fails too, and notes it (crypto_failure.h). */
#ifndef TRUST_CRYPTO_H
#define TRUST_CRYPTO_H

#include <openssl/params.h>
#include <openssl/types.h>

#include "base/bytes.h"
#include "trust/crypto_failure.h"

enum {
    RSA_SIZE = 128,
    SHA1_SIZE = 20,
    LARGEST_DIGEST = 64
};

typedef enum hash_kind {
    HASH_SHA1,
    HASH_SHA256,
    HASH_SHA384,
    HASH_SHA512
} hash_kind;

typedef struct digest {
    uint8_t bytes[LARGEST_DIGEST];
    size_t size; /* 0 after a failure */
} digest;

const EVP_MD *hash_algorithm(hash_kind kind);
digest hash_of(hash_kind kind, tacho_bytes bytes);

typedef struct sha256_text {
    char text[65];
} sha256_text;

/* Lower-case hexadecimal; empty after a failure. */
sha256_text sha256_of(tacho_bytes bytes);
/* The same, with the failure as a status. */
tacho_status sha256_compute(tacho_bytes bytes, sha256_text *hash, tacho_error *error);

/* The six curves of CSM_48, each with its hash (CSM_50). */
typedef struct elliptic_curve {
    const char *name;
    uint8_t identifier[9];
    size_t identifier_size;
    size_t coordinate_size;
    hash_kind hash;
} elliptic_curve;

#define CURVE_COUNT 6
extern const elliptic_curve curves[CURVE_COUNT];

/* RSA-1024 where `curve` is NULL. */
typedef struct public_key {
    const elliptic_curve *curve;
    tacho_bytes modulus_or_point;
    tacho_bytes exponent;
} public_key;

/* NULL if they are no key. */
EVP_PKEY *key_from_parameters(const char *algorithm, int selection, OSSL_PARAM *parameters);
void key_unload(EVP_PKEY *key);

/* A key set up for any number of signatures, on one thread. */
typedef struct signature_checker {
    EVP_PKEY_CTX *context;
    EVP_MD_CTX *hashing;
    const elliptic_curve *curve;
    uint8_t modulus_or_x[RSA_SIZE];
} signature_checker;

/* False if it is no key, such as a point off its curve; nothing then verifies. */
bool checker_open(signature_checker *checker, const public_key *key);
/* Cheaper than opening. Threads may copy one checker at once, while none verifies with it. */
bool checker_copy(signature_checker *copy, const signature_checker *checker);
/* PKCS#1 v1.5 with SHA-1, or ECDSA with r and s side by side. */
bool checker_verify(signature_checker *checker, tacho_bytes data, tacho_bytes signature);
void checker_close(signature_checker *checker);

/* The bare RSA operation. */
bool checker_recover(signature_checker *checker, tacho_bytes signature, uint8_t message[RSA_SIZE]);

/* What a generation 1 signature of `data` must recover to (CSM_034). */
bool rsa_signature_message(tacho_bytes data, uint8_t message[RSA_SIZE]);

#endif
