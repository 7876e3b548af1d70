/* Invented downloads, and verifying them. */
#include "sim/signing.h"
#include "support/support.h"

static void release_trust(void *trust)
{
    tacho_trust_free(trust);
}

static void release_file(void *file)
{
    tacho_file_free(file);
}

static void release_verification(void *result)
{
    tacho_verification_free(result);
}

static tacho_trust *new_trust(void)
{
    tacho_trust *trust = NULL;
    assert_ok(tacho_trust_new(&trust, &error));
    free_at_exit(release_trust, trust);
    return trust;
}

tacho_trust *european_trust(void)
{
    static tacho_trust *trust;
    trust = trust == NULL ? new_trust() : trust;
    return trust;
}

tacho_trust *corpus_trust(void)
{
    static tacho_trust *trust;
    if (trust == NULL) {
        const char *roots = corpus_path("certs/roots");
        trust = new_trust();
        assert_ok(tacho_trust_add(trust, roots, &error));
    }
    return trust;
}

tacho_trust *test_trust(void)
{
    static tacho_trust *trust;
    if (trust == NULL) {
        trust = new_trust();
        assert_ok(test_roots_trust(trust, &error));
    }
    return trust;
}

const char *test_roots(void)
{
    assert_ok(test_roots_write(scratch("roots"), &error));
    return scratch("roots");
}

story small_story(tacho_generation generation)
{
    story told = story_usual(1, generation, TEST_NOW);
    told.begins = TEST_NOW - 20 * DAY;
    told.unit_days = 3;
    told.speed_minutes = 8;
    /* P-256, which is the quickest. */
    told.curve = &curves[0];
    return told;
}

tacho_bytes invented(const story *told, tacho_kind kind)
{
    byte_buffer bytes = {0};
    invent_of_kind(told, kind, &bytes);
    return kept(&bytes);
}

tacho_bytes invented_small(tacho_kind kind, tacho_generation generation)
{
    story told = small_story(generation);
    return invented(&told, kind);
}

tacho_file *parsed(tacho_bytes bytes, unsigned flags)
{
    tacho_file *file = NULL;
    assert_ok(tacho_file_parse(bytes, flags, &file, &error));
    free_at_exit(release_file, file);
    return file;
}

const tacho_verification *verified(tacho_trust *trust, tacho_file *file)
{
    tacho_verification *result = NULL;
    assert_ok(tacho_verify(trust, file, &result, &error));
    free_at_exit(release_verification, result);
    return result;
}

tacho_verdict verdict_of(tacho_trust *trust, tacho_bytes bytes)
{
    tacho_file *file = NULL;
    tacho_verification *result = NULL;
    tacho_verdict verdict = TACHO_UNREADABLE;
    if (tacho_file_parse(bytes, 0, &file, NULL) == TACHO_OK &&
        tacho_verify(trust, file, &result, NULL) == TACHO_OK) {
        verdict = result->verdict;
    }
    tacho_verification_free(result);
    tacho_file_free(file);
    return verdict;
}

bool has_finding(const tacho_verification *result, const char *part)
{
    for (size_t i = 0; i < result->finding_count; i++) {
        if (strstr(result->findings[i].text, part) != NULL) {
            return true;
        }
    }
    return false;
}

tacho_bytes whole_block(const tacho_file *file, const file_block *block)
{
    cr_assert_not_null(block);
    bool signature_follows = !file->is_unit && block->has_signature;
    return bytes_slice(file->bytes, block->about.offset,
                       block->about.size + (signature_follows
                                                ? CARD_OBJECT_HEADER_SIZE + block->signature.size
                                                : 0));
}

tacho_bytes with_card_file(tacho_bytes card, unsigned id, tacho_generation generation,
                           tacho_bytes contents)
{
    tacho_file *file = parsed(card, 0);
    const file_block *block = file_card_block(file, id, generation);
    tacho_value icc = block_record(file, file_card_block(file, EF_ICC, TACHO_GENERATION_1),
                                   "CardIccIdentification");
    test_signer signer;
    open_equipment_signer(&signer, file->kind, generation,
                          tacho_value_at(icc, "cardExtendedSerialNumber"),
                          small_story(generation).curve);
    byte_buffer value = {0};
    byte_buffer object = {0};
    buffer_append(&value, contents);
    write_card_file(&object, &signer, file->kind, block->card_file, generation, &value);
    test_signer_close(&signer);
    buffer_free(&value);
    return spliced(card, block->about.offset, whole_block(file, block).size, kept(&object));
}
