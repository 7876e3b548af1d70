/* How far a file can be relied on, beyond its verdict. */
#include "trust/verification.h"

bool verification_has_good_chains(const tacho_verification *result)
{
    const verifier *state = verifier_of(result);
    bool are_good = state->chain_count > 0;
    for (size_t i = 0; i < state->chain_count; i++) {
        are_good &= state->chains[i].verdict == TACHO_AUTHENTIC;
    }
    return are_good;
}

/* A transfer that is there twice leaves open which of the two the unit meant. */
static bool can_be_left_out(const tacho_verification *result, const tacho_file *file, size_t index)
{
    const file_block *block = &file->blocks.items[index];
    size_t copies = 0;
    for (size_t i = 0; i < file->blocks.count; i++) {
        copies += file->blocks.items[i].original == block->original;
    }
    return copies == 1 && block->transfer != TRANSFER_OVERVIEW &&
           result->checks[index] == TACHO_SIGNATURE_INVALID;
}

static bool lists_every_fault(const tacho_verification *result)
{
    size_t found = 0;
    size_t listed = 0;
    for (tacho_verdict verdict = 0; verdict < TACHO_AUTHENTIC; verdict++) {
        found += verifier_of(result)->findings_by_verdict[verdict];
    }
    for (size_t i = 0; i < result->finding_count; i++) {
        listed += result->findings[i].verdict != TACHO_AUTHENTIC;
    }
    return found == listed;
}

bool verification_vouches_for_rest(const tacho_verification *result, const tacho_file *file,
                                   size_t *failed_block)
{
    size_t failed = TACHO_NO_BLOCK;
    bool vouches = result->verdict == TACHO_AUTHENTIC ||
                   (file->is_unit && verification_has_good_chains(result) &&
                    result->unchecked == 0 && lists_every_fault(result));
    for (size_t i = 0; vouches && i < result->finding_count; i++) {
        size_t block = result->findings[i].block;
        if (result->findings[i].verdict == TACHO_AUTHENTIC ||
            (block != TACHO_NO_BLOCK &&
             (file->blocks.items[block].holds_card || block == failed))) {
            continue;
        }
        vouches = block != TACHO_NO_BLOCK && failed == TACHO_NO_BLOCK &&
                  can_be_left_out(result, file, block);
        failed = block;
    }
    *failed_block = vouches ? failed : TACHO_NO_BLOCK;
    return vouches;
}
