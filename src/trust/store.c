#include "trust/store.h"

#include <stdlib.h>

#include "base/directory.h"
#include "base/files.h"
#include "base/threads.h"
#include "ddd/codes.h"
#include "trust/roots.h"

enum {
    /* Europe has a few hundred authorities. Beyond this they are checked every time. */
    MOST_CACHED = 1024
};

struct tacho_trust {
    authority *roots;
    authority *sample_root;
    /* Link and Member State certificates that were offered, and are not trusted for that. */
    LIST_OF(certificate) offered;
    thread_lock lock;
    authority *cache;
    size_t cached_count;
};

static authority *authority_new(const certificate *holder)
{
    authority *made = calloc(1, sizeof *made);
    if (made != NULL) {
        made->certificate = *holder;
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
        if (trust->cached_count < MOST_CACHED && (issuer == NULL || issuer->cached)) {
            found->cached = true;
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

static bool keep_root(authority **roots, const certificate *root)
{
    authority *added = authority_new(root);
    if (added != NULL) {
        added->cached = true;
        added->next = *roots;
        *roots = added;
    }
    return added != NULL;
}

static bool has_root_role(const certificate *holder)
{
    return holder->for_tachographs && holder->role == EQUIPMENT_EUROPEAN_ROOT &&
           holder->generation > TACHO_GENERATION_1;
}

static bool is_root(const certificate *holder)
{
    if (holder->size == ROOT_KEY_G1_SIZE) {
        return true;
    }
    if (!has_root_role(holder) || !certificate_names_issuer(holder, holder)) {
        return false;
    }
    authority itself = {.certificate = *holder};
    load_key(&itself);
    bool self_signed = authority_check(&itself, &itself.certificate);
    checker_close(&itself.key);
    return self_signed;
}

/* A link may come before the root that signed it. */
static void adopt_links(tacho_trust *trust)
{
    for (size_t i = 0; i < trust->offered.count; i++) {
        const certificate *link = &trust->offered.items[i];
        const authority *checked = NULL;
        if (has_root_role(link) && !trust_has_root(trust, link) &&
            trust_check_under_roots(trust, link, &checked) == ROOT_HOLDS &&
            keep_root(&trust->roots, link)) {
            i = SIZE_MAX;
        }
        authority_release(checked);
    }
}

typedef struct root_search {
    tacho_trust *trust;
    size_t found;
    bool failed;
    tacho_error error;
} root_search;

static void offer(root_search *search, tacho_bytes bytes)
{
    certificate read;
    if (!certificate_read_lone(&read, bytes)) {
        return;
    }
    if (is_root(&read)) {
        search->trust->offered.failed |= !keep_root(&search->trust->roots, &read);
        search->found++;
    } else if (!read.legible ||
               (certificate_is_authority(&read) && !certificate_names_issuer(&read, &read))) {
        LIST_PUSH(&search->trust->offered, read);
        search->found++;
    }
}

static bool offer_file(const char *path, const tacho_error *failure, void *context)
{
    root_search *search = context;
    byte_buffer bytes = {0};
    if (failure != NULL) {
        search->failed = true;
        search->error = *failure;
    } else if (file_examine(path).size <= LARGEST_CERTIFICATE) {
        search->failed = file_read(path, LARGEST_CERTIFICATE, &bytes, &search->error) != TACHO_OK;
        offer(search, buffer_bytes(&bytes));
    }
    buffer_free(&bytes);
    return !search->failed;
}

static tacho_status finish_search(root_search *search, const char *name, tacho_error *error)
{
    adopt_links(search->trust);
    if (search->failed) {
        return error_copy(error, &search->error);
    }
    if (search->trust->offered.failed) {
        return error_no_memory(error);
    }
    if (search->found == 0) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "%s holds no root: give a generation 1 root key (144 bytes) or a "
                         "self-signed generation 2 root certificate, as binary files",
                         name);
    }
    return TACHO_OK;
}

tacho_status tacho_trust_add(tacho_trust *trust, const char *path, tacho_error *error)
{
    root_search search = {.trust = trust};
    directory_walk(path, offer_file, &search);
    return finish_search(&search, path, error);
}

tacho_status trust_add_root(tacho_trust *trust, tacho_bytes root, tacho_error *error)
{
    root_search search = {.trust = trust};
    offer(&search, root);
    return finish_search(&search, "the data", error);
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
        !keep_root(&trust->sample_root, &sample)) {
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
        kept = certificate_read_lone(&root, european_roots[i]) && keep_root(&made->roots, &root);
    }
    return hand_over(made, kept, trust, error);
}

tacho_status trust_copy(const tacho_trust *trust, tacho_trust **copy, tacho_error *error)
{
    tacho_trust *made = empty_trust();
    bool kept = made != NULL;
    authority **end = kept ? &made->roots : NULL;
    for (const authority *root = trust->roots; kept && root != NULL; root = root->next) {
        kept = keep_root(end, &root->certificate);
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
