/* The test PKI that signs invented and anonymised data. Its keys follow from fixed seeds, so anyone
 * can sign under it, and no program trusts it unless told to. */
#ifndef SIM_PKI_H
#define SIM_PKI_H

#include "trust/store.h"

/* The root as --trust takes it: the generation 1 key, or the generation 2 certificate. */
void test_root(tacho_generation generation, byte_buffer *root);
tacho_status test_roots_write(const char *folder, tacho_error *error);
tacho_status test_roots_trust(tacho_trust *trust, tacho_error *error);

/* A card's or unit's key, with the certificates above it. */
typedef struct test_signer {
    EVP_PKEY *key;
    EVP_PKEY_CTX *context;
    const elliptic_curve *curve; /* NULL for generation 1 */
    byte_buffer member_state_certificate;
    byte_buffer certificate;
} test_signer;

typedef struct certificate_request {
    tacho_generation generation;
    uint8_t role;
    tacho_bytes holder;          /* its serial number */
    const elliptic_curve *curve; /* NULL: brainpoolP256r1, as most real equipment has */
    tacho_time valid_from;
    tacho_time valid_to;
} certificate_request;

/* A failure shows as `failed` in each buffer that the signer then writes to. */
void test_signer_open(test_signer *signer, const certificate_request *request);
void test_signer_sign(const test_signer *signer, tacho_bytes data, byte_buffer *signature);
void test_signer_close(test_signer *signer);

/* Has a signer certify a key as if it were an authority, which no verifier may accept. */
void test_signer_open_under(test_signer *signer, const certificate_request *request,
                            const test_signer *issuer, tacho_bytes issuer_identifier);

#endif
