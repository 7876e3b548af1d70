#include "trust/store.h"

#include <stdlib.h>

#include "trust/roots.h"

enum {
    /* Europe has a few hundred authorities. Beyond this they are checked every time. */
    MOST_CACHED = 1024
};

static authority *authority_new(const certificate *holder)
{
    authority *made = calloc(1, sizeof *made);
    if (made != NULL) {
        made->certificate = *holder;
    } else {
        crypto_note_failure("keep", "an authority's key");
    }
    return made;
}

static void load_key(authority *holder)
{
    if (holder->key.context == NULL && holder->certificate.legible) {
        public_key key = certificate_key(&holder->certificate);
        checker_open(&holder->key, &key);
    }
}

static void free_authorities(authority *first)
{
    while (first != NULL) {
        authority *next = first->next;
        checker_close(&first->key);
        free(first);
        first = next;
    }
}

void authority_release(const authority *used)
{
    if (used != NULL && !used->cached) {
        free_authorities((authority *)used);
    }
}

bool authority_check(const authority *issuer, certificate *issued)
{
    signature_checker checker;
    bool holds = checker_copy(&checker, &issuer->key) && certificate_check(issued, &checker);
    checker_close(&checker);
    return holds;
}

static bool same_encoding(const certificate *a, const certificate *b)
{
    return a->size == b->size && memcmp(a->encoded, b->encoded, a->size) == 0;
}

const authority *trust_authority(tacho_trust *trust, const certificate *issued,
                                 const authority *issuer)
{
    crypto_mark mark = crypto_mark_now();
    lock_acquire(&trust->lock);
    authority *found = trust->cache;
    while (found != NULL &&
           !(found->tried == issuer && same_encoding(&found->certificate, issued))) {
        found = found->next;
    }
    if (found == NULL && (found = authority_new(issued)) != NULL) {
        found->tried = issuer;
        if (issuer != NULL) {
            /* A root's key is loaded only when a file needs it. */
            load_key((authority *)issuer);
            found->issuer = authority_check(issuer, &found->certificate) ? issuer : NULL;
        }
        load_key(found);
        /* What a failing OpenSSL answered must not be remembered. */
        found->cached = trust->cached_count < MOST_CACHED && (issuer == NULL || issuer->cached) &&
                        crypto_mark_now() == mark;
        if (found->cached) {
            found->next = trust->cache;
            trust->cache = found;
            trust->cached_count++;
        }
    }
    lock_release(&trust->lock);
    return found;
}

static const authority *signed_by(tacho_trust *trust, const certificate *issued,
                                  const authority *root)
{
    const authority *checked = trust_authority(trust, issued, root);
    if (checked != NULL && checked->issuer == NULL) {
        authority_release(checked);
        return NULL;
    }
    return checked;
}

root_result trust_check_under_roots(tacho_trust *trust, const certificate *issued,
                                    const authority **checked)
{
    root_result result = ROOT_UNKNOWN;
    *checked = NULL;
    for (const authority *root = trust->roots; root != NULL; root = root->next) {
        if (certificate_names_issuer(issued, &root->certificate)) {
            *checked = signed_by(trust, issued, root);
            if (*checked != NULL) {
                return ROOT_HOLDS;
            }
            result = ROOT_FAILS;
        }
    }
    if (certificate_names_issuer(issued, &trust->sample_root->certificate)) {
        const authority *sample = signed_by(trust, issued, trust->sample_root);
        result = sample == NULL ? result : ROOT_SAMPLE;
        authority_release(sample);
    }
    return result;
}

bool trust_has_root(const tacho_trust *trust, const certificate *root)
{
    for (const authority *known = trust->roots; known != NULL; known = known->next) {
        if (same_encoding(&known->certificate, root)) {
            return true;
        }
    }
    return false;
}

const certificate *trust_known_issuer(const tacho_trust *trust, const certificate *issued,
                                      const certificate *after)
{
    for (size_t i = after == NULL ? 0 : (size_t)(after - trust->offered.items) + 1;
         i < trust->offered.count; i++) {
        const certificate *offered = &trust->offered.items[i];
        if (offered->generation == issued->generation &&
            (!offered->legible || certificate_names_issuer(issued, offered))) {
            return offered;
        }
    }
    return NULL;
}

bool authority_list_add(authority **roots, const certificate *root)
{
    authority *added = authority_new(root);
    if (added != NULL) {
        added->cached = true;
        added->next = *roots;
        *roots = added;
    }
    return added != NULL;
}

/* It knows the sample root, and trusts nothing. NULL when memory runs out. */
static tacho_trust *empty_trust(void)
{
    tacho_trust *trust = calloc(1, sizeof *trust);
    if (trust == NULL) {
        return NULL;
    }
    lock_init(&trust->lock);
    certificate sample;
    if (!certificate_read_lone(&sample, published_sample_root) ||
        !authority_list_add(&trust->sample_root, &sample)) {
        tacho_trust_free(trust);
        return NULL;
    }
    return trust;
}

static tacho_status hand_over(tacho_trust *made, bool is_whole, tacho_trust **trust,
                              tacho_error *error)
{
    *trust = is_whole ? made : NULL;
    if (!is_whole) {
        tacho_trust_free(made);
        return error_no_memory(error);
    }
    return TACHO_OK;
}

tacho_status tacho_trust_new(tacho_trust **trust, tacho_error *error)
{
    tacho_trust *made = empty_trust();
    bool kept = made != NULL;
    for (size_t i = 0; kept && i < EUROPEAN_ROOT_COUNT; i++) {
        certificate root;
        kept = certificate_read_lone(&root, european_roots[i]) &&
               authority_list_add(&made->roots, &root);
    }
    return hand_over(made, kept, trust, error);
}

tacho_status trust_copy(const tacho_trust *trust, tacho_trust **copy, tacho_error *error)
{
    tacho_trust *made = empty_trust();
    bool kept = made != NULL;
    authority **end = kept ? &made->roots : NULL;
    for (const authority *root = trust->roots; kept && root != NULL; root = root->next) {
        kept = authority_list_add(end, &root->certificate);
        end = kept ? &(*end)->next : end;
    }
    for (size_t i = 0; kept && i < trust->offered.count; i++) {
        LIST_PUSH(&made->offered, trust->offered.items[i]);
        kept = !made->offered.failed;
    }
    return hand_over(made, kept, copy, error);
}

void tacho_trust_free(tacho_trust *trust)
{
    if (trust != NULL) {
        free_authorities(trust->roots);
        free_authorities(trust->sample_root);
        free_authorities(trust->cache);
        free(trust->offered.items);
        lock_destroy(&trust->lock);
        free(trust);
    }
}
