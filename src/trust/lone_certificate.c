/* A file that is one certificate. */
#include "base/directory.h"
#include "base/files.h"
#include "text/translate.h"
#include "trust/verification.h"

/* How well a certificate would serve as the issuer. Several may share an identifier. */
enum issuer_fit {
    FIT_NONE = 0,
    FIT_NAMED = 1,
    FIT_TRUSTED = 2,
    FIT_SIGNED = 4,
    FIT_BEST = FIT_NAMED | FIT_TRUSTED | FIT_SIGNED
};

typedef struct issuer_search {
    tacho_trust *trust;
    const certificate *issued;
    certificate found;
    unsigned fit;
} issuer_search;

static bool consider(issuer_search *search, const certificate *candidate)
{
    if (candidate->generation != search->issued->generation ||
        (candidate->legible && !certificate_names_issuer(search->issued, candidate))) {
        return true;
    }
    const authority *checked = NULL;
    unsigned fit = FIT_NAMED | FIT_TRUSTED;
    if (trust_check_under_roots(search->trust, candidate, &checked) != ROOT_HOLDS) {
        fit = FIT_NAMED;
        checked = candidate->legible ? trust_authority(search->trust, candidate, NULL) : NULL;
    }
    certificate issued = *search->issued;
    if (checked != NULL && certificate_names_issuer(&issued, &checked->certificate)) {
        fit |= authority_check(checked, &issued) ? FIT_SIGNED : FIT_NONE;
        if (fit > search->fit) {
            search->found = *candidate;
            search->fit = fit;
        }
    }
    authority_release(checked);
    return search->fit != FIT_BEST;
}

static bool consider_file(const char *path, const tacho_error *failure, void *context)
{
    byte_buffer bytes = {0};
    certificate candidate;
    bool usable =
        failure == NULL && file_read(path, LARGEST_CERTIFICATE, &bytes, NULL) == TACHO_OK &&
        bytes.size != ROOT_KEY_G1_SIZE && certificate_read_lone(&candidate, buffer_bytes(&bytes));
    buffer_free(&bytes);
    return !usable || consider(context, &candidate);
}

static bool follow_through_issuer(verifier *state, const char *path, const certificate *issued)
{
    issuer_search search = {.trust = state->trust, .issued = issued};
    const certificate *known = NULL;
    while ((known = trust_known_issuer(state->trust, issued, known)) != NULL &&
           consider(&search, known)) {
    }
    if (search.fit != FIT_BEST && path != NULL) {
        directory_list(path_directory(path).text, consider_file, &search);
    }
    if (search.fit != FIT_NONE) {
        chain_input input = {
            .generation = issued->generation,
            .member_state = {{search.found.encoded, search.found.size}, TACHO_NO_BLOCK},
            .equipment = {{issued->encoded, issued->size}, TACHO_NO_BLOCK},
            .role = ANY_EQUIPMENT_ROLE,
        };
        chain_build(state, &input);
    }
    return search.fit != FIT_NONE;
}

static void judge_under_root(verifier *state, const char *path, const certificate *issued)
{
    const authority *checked = NULL;
    root_result result = trust_has_root(state->trust, issued)
                             ? ROOT_HOLDS
                             : trust_check_under_roots(state->trust, issued, &checked);
    if (result == ROOT_UNKNOWN && !certificate_is_authority(issued) &&
        follow_through_issuer(state, path, issued)) {
        return;
    }
    chain *built = &state->chains[state->chain_count++];
    *built = (chain){.generation = issued->generation, .verdict = TACHO_AUTHENTIC};
    if (checked != NULL) {
        built->certificates[built->count++] = checked->issuer->certificate;
        issued = &checked->certificate;
    }
    built->certificates[built->count++] = *issued;
    const char *fault = NULL;
    if (result == ROOT_FAILS && issued->size != ROOT_KEY_G1_SIZE) {
        built->verdict = TACHO_INVALID;
        fault = TR_LATER("the certificate is not signed by the root that it names");
    } else if (result != ROOT_HOLDS) {
        built->verdict = TACHO_UNTRUSTED;
        fault = chain_why_untrusted(state, TR_LATER("the certificate"), issued, result);
    } else if (!certificate_is_authority(issued) || !issued->for_tachographs) {
        built->verdict = TACHO_INVALID;
        fault = TR_LATER("the certificate has the wrong role: a root certifies only authorities");
    }
    if (fault != NULL) {
        report_finding(state, built->verdict, TACHO_NO_BLOCK, "%s", fault);
    }
    authority_release(checked);
}

tacho_verification *trust_verify_certificate(tacho_trust *trust, const char *path,
                                             tacho_bytes bytes)
{
    certificate issued;
    verifier *state =
        certificate_read_lone(&issued, bytes) ? verification_new(trust, NULL, 0) : NULL;
    if (state == NULL) {
        return NULL;
    }
    judge_under_root(state, path, &issued);
    chain *built = &state->chains[0];
    if (built->count == 0 ||
        !bytes_begin_with(bytes, (tacho_bytes){built->certificates[built->count - 1].encoded,
                                               built->certificates[built->count - 1].size})) {
        built->certificates[built->count++] = issued;
    }
    return verification_finish(state, NULL);
}
