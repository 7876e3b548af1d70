/* A verification while it is being made. */
#ifndef TRUST_VERIFICATION_H
#define TRUST_VERIFICATION_H

#include "ddd/file.h"
#include "trust/store.h"

/* The certificates of one application, from the root down, as far as they could be followed. */
typedef struct chain {
    tacho_generation generation;
    tacho_verdict verdict;
    certificate certificates[4];
    size_t count;
    bool has_equipment; /* the last one is the card's or unit's, and its issuer signed it */
} chain;

/* Where a chain's certificates are in the file. Empty bytes are a certificate that is missing. */
typedef struct chain_input {
    tacho_generation generation;
    struct chain_item {
        tacho_bytes bytes;
        size_t block;
    } link, member_state, equipment, second_equipment;
    uint8_t role; /* that `equipment` must have (CSM_234); 0 if the card has none */
    uint8_t second_role;
} chain_input;

/* Any role but an authority's. */
#define ANY_EQUIPMENT_ROLE 0xFF

enum verify_flags {
    /* Also check signatures with keys whose chain is only untrusted. That finds line errors while
     * a download can still be repeated; it proves nothing about the signer. */
    VERIFY_WITH_UNTRUSTED_KEYS = 1
};

typedef struct verifier {
    tacho_verification result;
    tacho_trust *trust;
    tacho_file *file;
    unsigned flags;
    crypto_mark mark;
    tacho_error failure; /* of a verification within this one */
    tacho_check *checks;
    LIST_OF(tacho_finding) findings;
    size_t findings_by_verdict[TACHO_AUTHENTIC + 1];
    chain chains[2];
    size_t chain_count;
    memory_arena arena;
} verifier;

tacho_status trust_verify(tacho_trust *trust, tacho_file *file, unsigned flags,
                          tacho_verification **result, tacho_error *error);

/* Explains a file that is one certificate. An equipment certificate's issuer is looked for among
 * those added to `trust` and those beside `path`. NULL if the bytes are something else, or OpenSSL
 * failed (crypto_status). */
tacho_verification *trust_verify_certificate(tacho_trust *trust, const char *path,
                                             tacho_bytes bytes);

/* Whether each signing key was followed to a trusted root. If not, other roots might tell more. */
bool verification_has_good_chains(const tacho_verification *result);
/* Whether the records can be relied on: it is authentic, or a unit's file whose only faults lie in
 * a card within it, and in the signature of the one transfer that `failed_block` then receives.
 * That is never the overview, which alone says whose the others are. */
bool verification_vouches_for_rest(const tacho_verification *result, const tacho_file *file,
                                   size_t *failed_block);

/* The members that `tacho verify --json` gives; `file` is NULL for a lone certificate. */
void verification_write_json_members(const tacho_verification *result, const tacho_file *file,
                                     byte_buffer *json);
/* The same members for what is no download. */
void unreadable_write_json_members(const char *reason, byte_buffer *json);
const char *check_name(tacho_check check);

static inline const verifier *verifier_of(const tacho_verification *result)
{
    return (const verifier *)result;
}

/* "Member State authority 0D44... (D, key 13), brainpoolP256r1, valid 2019-01-01 to 2026-02-01". */
void certificate_describe(const certificate *holder, byte_buffer *text);

verifier *verification_new(tacho_trust *trust, tacho_file *file, unsigned flags);
/* Settles the verdict. NULL, having freed it, if memory ran out or OpenSSL failed. */
tacho_verification *verification_finish(verifier *state, tacho_error *error);

/* Records a finding, in front of which the block's title is put. */
/* Findings are stored and compared, so they stay English; tr_again says them to people. */
void report_finding(verifier *state, tacho_verdict verdict, size_t block, const char *format, ...)
    PRINTF_LIKE(4);

/* Follows a chain from the roots, and reports what is wrong with it. */
const chain *chain_build(verifier *state, const chain_input *input);
/* Notes data from outside the validity of the chain's certificates. */
void chain_note_validity(verifier *state, const chain *built, tacho_time first, tacho_time last);

/* Notes an ExtendedSerialNumber that is not the one in the equipment's certificate. */
void chain_note_serial_number(verifier *state, const chain *built, tacho_value serial,
                              size_t block);
/* Ends the sentence "the certificate...". */
const char *chain_why_untrusted(verifier *state, const char *name, const certificate *issued,
                                root_result result);

/* Checks every signature of the chain's application; `built` may be NULL. */
void verify_signatures(verifier *state, tacho_generation generation, const chain *built);
void verify_card_signatures(verifier *state);
void verify_unit_signatures(verifier *state);
/* What signatures leave open: missing parts, duplicates, and values under the wrong tag. */
void verify_card_contents(verifier *state);
void verify_unit_contents(verifier *state);
void verify_card_tags(verifier *state, tacho_generation generation);

static inline size_t block_index(const verifier *state, const file_block *block)
{
    return block == NULL ? TACHO_NO_BLOCK : (size_t)(block - state->file->blocks.items);
}

#endif
