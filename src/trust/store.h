/* The inside of a tacho_trust. Identifiers only suggest an issuer: trust goes by key. */
#ifndef TRUST_STORE_H
#define TRUST_STORE_H

#include <tacho/trust.h>

#include "base/buffer.h"
#include "base/threads.h"
#include "trust/certificate.h"

/* A root, link or Member State certificate with its key loaded. */
typedef struct authority {
    certificate certificate;
    signature_checker key;          /* only ever copied, since threads share it */
    const struct authority *issuer; /* whose signature on it holds; or NULL */
    const struct authority *tried;  /* the key that it was checked with */
    bool cached;
    struct authority *next;
} authority;

struct tacho_trust {
    authority *roots;
    authority *sample_root;
    /* Link and Member State certificates that were offered, and are not trusted for that. */
    LIST_OF(certificate) offered;
    thread_lock lock;
    authority *cache;
    size_t cached_count;
};

typedef enum root_result {
    ROOT_UNKNOWN, /* no trusted root has the identifier that it names */
    ROOT_SAMPLE,  /* the published sample root signed it */
    ROOT_FAILS,
    ROOT_HOLDS
} root_result;

/* Checks a certificate under the roots. `checked` is set on ROOT_HOLDS. */
root_result trust_check_under_roots(tacho_trust *trust, const certificate *issued,
                                    const authority **checked);
/* The certificate checked with `issuer`, once a run, or only its key where `issuer` is NULL.
 * NULL when memory runs out. */
const authority *trust_authority(tacho_trust *trust, const certificate *issued,
                                 const authority *issuer);
/* Ends the use of what either of those gave. */
void authority_release(const authority *used);
/* Whether the authority's key signed it. */
bool authority_check(const authority *issuer, certificate *issued);

/* Puts a root in front of a list. False when memory runs out. */
bool authority_list_add(authority **roots, const certificate *root);
bool trust_has_root(const tacho_trust *trust, const certificate *root);
/* A Member State certificate among the files added that `issued` names; or NULL. */
const certificate *trust_known_issuer(const tacho_trust *trust, const certificate *issued,
                                      const certificate *after);

/* The same roots, in a trust to which others can be added. */
tacho_status trust_copy(const tacho_trust *trust, tacho_trust **copy, tacho_error *error);
/* As tacho_trust_add, from memory. */
tacho_status trust_add_root(tacho_trust *trust, tacho_bytes root, tacho_error *error);

#endif
