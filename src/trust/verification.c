/* The verdict: what cards and units have in common. */
#include "trust/verification.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "text/translate.h"

enum {
    MOST_FINDINGS_OF_A_VERDICT = 200
};

const char *tacho_verdict_name(tacho_verdict verdict)
{
    static const char *const names[] = {
        /* TRANSLATORS: The five verdicts on a file. They stand alone, and within sentences. */
        TR_LATER("unreadable"), TR_LATER("invalid"), TR_LATER("untrusted"), TR_LATER("incomplete"),
        TR_LATER("authentic")};
    return (size_t)verdict < COUNT_OF(names) ? names[verdict] : names[0];
}

void report_finding(verifier *state, tacho_verdict verdict, size_t block, const char *format, ...)
{
    bool in_block = state->file != NULL && block < state->file->blocks.count;
    if (in_block && verdict == TACHO_INVALID) {
        file_mark_failed(state->file, block);
    }
    if (state->findings_by_verdict[verdict]++ >= MOST_FINDINGS_OF_A_VERDICT) {
        return;
    }
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const char *kept =
        in_block
            ? arena_printf(&state->arena, "%s: %s",
                           block_title(state->file, &state->file->blocks.items[block]).text, text)
            : arena_text(&state->arena, text);
    LIST_PUSH(&state->findings, (tacho_finding){verdict, block, kept});
}

static bool expects_signature(const tacho_file *file, const file_block *block)
{
    if (file->is_unit) {
        return block->transfer != TRANSFER_VERSION;
    }
    return block->card_file == NULL || block->card_file->role == CARD_FILE_SIGNED;
}

static tacho_check check_unsigned_block(verifier *state, size_t index)
{
    const tacho_file *file = state->file;
    const file_block *block = &file->blocks.items[index];
    bool cannot_sign = file->kind == TACHO_CONTROL_CARD || file->kind == TACHO_COMPANY_CARD;
    if (!expects_signature(file, block) || cannot_sign) {
        return TACHO_NEVER_SIGNED;
    }
    if (block->is_national) {
        state->result.unchecked += block->about.id >> 8 != RUSSIAN_FILES;
        report_finding(state, TACHO_INCOMPLETE, index, "%s",
                       block->about.id >> 8 == RUSSIAN_FILES
                           ? TR_LATER("it belongs to the national scheme, and is not checked")
                           : TR_LATER("its national signature is not checked"));
        return TACHO_SIGNATURE_UNCHECKED;
    }
    if (file->is_unit && block->transfer > TRANSFER_TECHNICAL) {
        report_finding(
            state, TACHO_INCOMPLETE, index,
            "its layout is not published, so no signature is known to cover its %zu bytes",
            block->contents.size);
    } else if (!block->about.cut) {
        report_finding(state, TACHO_INCOMPLETE, index, "it has no signature");
    }
    return TACHO_SIGNATURE_MISSING;
}

/* The unit does not sign a card that it passes on, so the file is no better than that card. */
static tacho_check check_card_within(verifier *state, size_t index)
{
    static const tacho_check checks[] = {[TACHO_INVALID] = TACHO_SIGNATURE_INVALID,
                                         [TACHO_UNTRUSTED] = TACHO_SIGNATURE_UNCHECKED,
                                         [TACHO_INCOMPLETE] = TACHO_SIGNATURE_MISSING,
                                         [TACHO_AUTHENTIC] = TACHO_SIGNATURE_VALID};
    tacho_file *card = NULL;
    tacho_verification *result = NULL;
    tacho_check check = TACHO_SIGNATURE_UNCHECKED;
    if (tacho_file_card(state->file, index, &card, &state->failure) == TACHO_OK &&
        trust_verify(state->trust, card, state->flags, &result, &state->failure) == TACHO_OK) {
        check = checks[result->verdict];
        const char *said = arena_printf(
            &state->arena,
            /* TRANSLATORS: A kind of card, which is in a unit's file, and a verdict. */
            TR_LATER("the %s in it is %s"), kind_in_words(card->kind),
            tacho_verdict_name(result->verdict));
        report_finding(state, result->verdict, index, "%s%s%s", said,
                       result->reason[0] == '\0' ? "" : ": ", result->reason);
    }
    tacho_verification_free(result);
    tacho_file_free(card);
    return check;
}

static tacho_check check_block(verifier *state, size_t index, signature_checker *checker)
{
    const file_block *block = &state->file->blocks.items[index];
    if (block->holds_card && !block->about.recovered) {
        return check_card_within(state, index);
    }
    if (!block->has_signature) {
        return check_unsigned_block(state, index);
    }
    /* What salvage found must not raise the verdict, nor lower it. */
    if (block->about.recovered || checker->context == NULL) {
        state->result.unchecked++;
        return TACHO_SIGNATURE_UNCHECKED;
    }
    if (checker_verify(checker, block->signed_bytes, block->signature)) {
        state->result.valid++;
        return TACHO_SIGNATURE_VALID;
    }
    state->result.invalid++;
    report_finding(
        state, TACHO_INVALID, index,
        state->file->is_unit
            ? TR_LATER("the signature does not match: it was changed, or comes from another unit")
            : TR_LATER("the signature does not match: it was changed, or comes from another card"));
    return TACHO_SIGNATURE_INVALID;
}

void verify_signatures(verifier *state, tacho_generation generation, const chain *built)
{
    signature_checker checker = {0};
    bool lenient = (state->flags & VERIFY_WITH_UNTRUSTED_KEYS) != 0;
    if (built != NULL && built->has_equipment &&
        built->verdict >= (lenient ? TACHO_UNTRUSTED : TACHO_AUTHENTIC)) {
        public_key equipment = certificate_key(&built->certificates[built->count - 1]);
        if (!checker_open(&checker, &equipment)) {
            report_finding(state, TACHO_INVALID, TACHO_NO_BLOCK, "the signing key is not usable");
        }
    }
    for (size_t i = 0; i < state->file->blocks.count; i++) {
        if (same_application(state->file->blocks.items[i].about.generation, generation)) {
            state->checks[i] = check_block(state, i, &checker);
        }
    }
    checker_close(&checker);
}

/* Views must show the bytes that were checked, not a forgery that stands in front of them. */
static void prefer_valid_duplicates(verifier *state)
{
    tacho_file *file = state->file;
    size_t *counting = arena_allocate(&state->arena, file->blocks.count * sizeof *counting);
    for (size_t i = 0; counting != NULL && i < file->blocks.count; i++) {
        if (!file->blocks.items[i].about.superseded) {
            counting[file->blocks.items[i].original] = i;
        }
    }
    for (size_t i = 0; counting != NULL && i < file->blocks.count; i++) {
        size_t *current = &counting[file->blocks.items[i].original];
        if (state->checks[i] == TACHO_SIGNATURE_VALID &&
            state->checks[*current] != TACHO_SIGNATURE_VALID) {
            file->blocks.items[*current].about.superseded = true;
            file->blocks.items[i].about.superseded = false;
            file->summarised = false;
            *current = i;
        }
    }
}

static void report_damage(verifier *state)
{
    const tacho_file *file = state->file;
    for (size_t i = 0; i < file->damage.count; i++) {
        const tacho_damage *damage = &file->damage.items[i];
        report_finding(state, damage->structural ? TACHO_INCOMPLETE : TACHO_AUTHENTIC,
                       TACHO_NO_BLOCK, "at offset %zu, %s", damage->offset, damage->cause);
    }
    if (file->unwrapped.size > 0) {
        report_finding(state, TACHO_AUTHENTIC, TACHO_NO_BLOCK,
                       "the file is base64 text; offsets count the decoded bytes");
    }
}

/* Salvage divides the bytes differently, so the plain reading is judged too. */
static void hold_to_plain_verdict(verifier *state)
{
    tacho_file *plain = NULL;
    tacho_verification *result = NULL;
    tacho_error error;
    tacho_status status = tacho_file_parse(state->file->bytes, 0, &plain, &error);
    status = status == TACHO_OK ? trust_verify(state->trust, plain, state->flags, &result, &error)
                                : status;
    if (status == TACHO_ERROR_SYSTEM) {
        state->failure = error;
    } else if (status != TACHO_OK) {
        report_finding(state, TACHO_UNREADABLE, TACHO_NO_BLOCK,
                       "its first bytes are lost; what is shown was salvaged");
    } else {
        report_finding(state, result->verdict, TACHO_NO_BLOCK, "%s", result->reason);
    }
    tacho_verification_free(result);
    tacho_file_free(plain);
}

verifier *verification_new(tacho_trust *trust, tacho_file *file, unsigned flags)
{
    verifier *state = calloc(1, sizeof *state);
    if (state == NULL) {
        return NULL;
    }
    state->trust = trust;
    state->file = file;
    state->flags = flags;
    state->mark = crypto_mark_now();
    size_t count = file == NULL ? 0 : file->blocks.count;
    state->checks = arena_allocate(&state->arena, count * sizeof *state->checks);
    if (state->checks == NULL) {
        free(state);
        return NULL;
    }
    return state;
}

static tacho_status status_of(const verifier *state, tacho_error *error)
{
    if (state->arena.failed || state->findings.failed ||
        (state->file != NULL && state->file->arena.failed)) {
        return error_no_memory(error);
    }
    return state->failure.status != TACHO_OK ? error_copy(error, &state->failure)
                                             : crypto_status(state->mark, error);
}

tacho_verification *verification_finish(verifier *state, tacho_error *error)
{
    tacho_verification *result = &state->result;
    if (status_of(state, error) != TACHO_OK) {
        for (size_t i = 0; state->file != NULL && i < state->file->blocks.count; i++) {
            state->file->blocks.items[i].failed = false;
            state->file->summarised = false;
        }
        tacho_verification_free(result);
        return NULL;
    }
    result->verdict = TACHO_AUTHENTIC;
    result->reason = "";
    for (size_t i = 0; i < state->findings.count; i++) {
        if (state->findings.items[i].verdict < result->verdict) {
            result->verdict = state->findings.items[i].verdict;
            result->reason = state->findings.items[i].text;
        }
    }
    result->checks = state->checks;
    result->findings = state->findings.items;
    result->finding_count = state->findings.count;
    state->file = NULL;
    return result;
}

/* A card of that scheme lacks European certificates too, but that is not the reason to give. */
static void lead_with_national_scheme(verifier *state, size_t finding)
{
    if (finding < state->findings.count && state->findings_by_verdict[TACHO_UNTRUSTED] > 0) {
        state->findings.items[finding].verdict = TACHO_UNTRUSTED;
    }
}

tacho_status trust_verify(tacho_trust *trust, tacho_file *file, unsigned flags,
                          tacho_verification **result, tacho_error *error)
{
    *result = NULL;
    verifier *state = verification_new(trust, file, flags);
    if (state == NULL) {
        return error_no_memory(error);
    }
    if (file->salvaged) {
        hold_to_plain_verdict(state);
    }
    size_t scheme = file->russian_scheme ? state->findings.count : SIZE_MAX;
    if (file->russian_scheme) {
        report_finding(state, TACHO_INCOMPLETE, TACHO_NO_BLOCK,
                       "the card uses the Russian national scheme (GOST), which is not checked");
    }
    report_damage(state);
    (file->is_unit ? verify_unit_signatures : verify_card_signatures)(state);
    prefer_valid_duplicates(state);
    (file->is_unit ? verify_unit_contents : verify_card_contents)(state);
    lead_with_national_scheme(state, scheme);
    /* Whatever the findings missed, nothing is authentic without a good signature on all of it. */
    bool proven = state->result.valid > 0 && state->result.unchecked == 0;
    const size_t *found = state->findings_by_verdict;
    if (!proven && found[TACHO_INVALID] + found[TACHO_UNTRUSTED] + found[TACHO_INCOMPLETE] == 0) {
        report_finding(state, TACHO_INCOMPLETE, TACHO_NO_BLOCK, "not all of it is signed");
    }
    *result = verification_finish(state, error);
    return *result == NULL ? TACHO_ERROR_SYSTEM : TACHO_OK;
}

tacho_status tacho_verify(tacho_trust *trust, tacho_file *file, tacho_verification **verification,
                          tacho_error *error)
{
    return trust_verify(trust, file, 0, verification, error);
}

void tacho_verification_free(tacho_verification *verification)
{
    verifier *state = (verifier *)verification;
    if (state != NULL) {
        free(state->findings.items);
        arena_free(&state->arena);
        free(state);
    }
}
