/* A maker's certificate and key, which serve TLS, S/MIME and the authentication value alike. */
#ifndef ELD_KEY_H
#define ELD_KEY_H

#include <openssl/x509.h>
#include <tacho/eld.h>

#include "base/buffer.h"

struct tacho_eld_key {
    X509 *certificate;
    EVP_PKEY *secret; /* or NULL */
};

typedef struct certificate_plan {
    const char *name;
    bool elliptic;
    bool for_loopback_server;
    tacho_span validity;
} certificate_plan;

tacho_status eld_key_make(const certificate_plan *plan, tacho_eld_key **key, tacho_error *error);
tacho_status eld_require_secret(const tacho_eld_key *key, tacho_error *error);
bool eld_certificate_is_current(const X509 *certificate);

/* These append PEM. A buffer with a secret ends with eld_forget. */
void eld_certificate_pem(const tacho_eld_key *key, byte_buffer *pem);
void eld_secret_pem(const tacho_eld_key *key, byte_buffer *pem);
void eld_forget(byte_buffer *secret);

/* Appends what a memory BIO holds, and frees it. False, and the buffer fails, unless `is_good`. */
bool eld_take_bio(BIO *memory, bool is_good, byte_buffer *bytes);
/* Clears OpenSSL's errors. */
tacho_status eld_openssl_failed(const char *job, tacho_error *error);

#endif
