/* No changed byte leaves a file authentic, but for those that docs/verifying.md lists. */
#include <criterion/parameterized.h>
#include <stdlib.h>

#include "base/random.h"
#include "support/support.h"

typedef struct sample {
    tacho_kind kind;
    tacho_generation generation;
} sample;

static sample samples[] = {
    {TACHO_VEHICLE_UNIT, TACHO_GENERATION_1},    {TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_1},
    {TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2},  {TACHO_DRIVER_CARD, TACHO_GENERATION_1},
    {TACHO_DRIVER_CARD, TACHO_GENERATION_2_1},   {TACHO_DRIVER_CARD, TACHO_GENERATION_2_2},
    {TACHO_WORKSHOP_CARD, TACHO_GENERATION_1},   {TACHO_WORKSHOP_CARD, TACHO_GENERATION_2_1},
    {TACHO_WORKSHOP_CARD, TACHO_GENERATION_2_2}, {TACHO_CONTROL_CARD, TACHO_GENERATION_1},
    {TACHO_CONTROL_CARD, TACHO_GENERATION_2_2},  {TACHO_COMPANY_CARD, TACHO_GENERATION_1},
    {TACHO_COMPANY_CARD, TACHO_GENERATION_2_2},
};

static tacho_bytes small_file(const sample *which)
{
    story told = small_story(which->generation);
    told.unit_days = 1;
    told.speed_minutes = 1;
    told.most_card_records = 1;
    return invented(&told, which->kind);
}

static bool is_covered_by_no_signature(const tacho_file *file, size_t offset)
{
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        size_t within = offset - block->about.offset;
        if (offset < block->about.offset || within >= block->about.size) {
            continue;
        }
        if (file->is_unit) {
            return block->transfer == TRANSFER_VERSION
                       ? within >= 2
                       : within == 1 && file->generation > TACHO_GENERATION_1;
        }
        /* Their contents, and the application that their tag names. */
        return (block->about.id == EF_ICC || block->about.id == EF_IC) &&
               (within >= 5 || within == 2);
    }
    return false;
}

ParameterizedTestParameters(every_byte, changed)
{
    return cr_make_param_array(sample, samples, COUNT_OF(samples));
}

ParameterizedTest(sample *which, every_byte, changed)
{
    const tacho_file *file = parsed(small_file(which), 0);
    tacho_verdict own = verdict_of(test_trust(), file->bytes);
    cr_assert_eq(own, which->kind == TACHO_VEHICLE_UNIT || card_signs(which->kind)
                          ? TACHO_AUTHENTIC
                          : TACHO_INCOMPLETE);
    seeded_random random = {which->kind * 4U + which->generation};
    uint8_t *bytes = (uint8_t *)joined(file->bytes, NO_BYTES).data;
    for (size_t offset = 0; offset < file->bytes.size; offset++) {
        uint8_t change = (uint8_t)(offset % 2 == 0 ? 1 << random_below(&random, 8)
                                                   : random_between(&random, 1, 255));
        bytes[offset] ^= change;
        if (verdict_of(test_trust(), (tacho_bytes){bytes, file->bytes.size}) == TACHO_AUTHENTIC &&
            !is_covered_by_no_signature(file, offset)) {
            cr_assert_fail("kind %d, generation %d: authentic with byte %zu changed by %02X",
                           which->kind, which->generation, offset, change);
        }
        bytes[offset] ^= change;
    }
}

ParameterizedTestParameters(every_byte, cut)
{
    return cr_make_param_array(sample, samples, COUNT_OF(samples));
}

/* A cut between two blocks can leave a file that the regulation allows. Any other cannot. */
ParameterizedTest(sample *which, every_byte, cut)
{
    const tacho_file *whole = parsed(small_file(which), 0);
    size_t next_block = 0;
    for (size_t size = 0; size < whole->bytes.size; size++) {
        bool between_blocks = next_block < whole->blocks.count &&
                              whole->blocks.items[next_block].about.offset == size;
        next_block += between_blocks;
        tacho_file *file = NULL;
        tacho_verification *result = NULL;
        char *json = NULL;
        if (tacho_file_parse(bytes_slice(whole->bytes, 0, size), size % 2 * TACHO_SALVAGE, &file,
                             NULL) == TACHO_OK &&
            (tacho_verify(test_trust(), file, &result, NULL) != TACHO_OK ||
             tacho_file_json(file, &json, NULL) != TACHO_OK || tacho_file_summary(file) == NULL ||
             (result->verdict == TACHO_AUTHENTIC && !between_blocks))) {
            cr_assert_fail("kind %d, generation %d, cut at %zu", which->kind, which->generation,
                           size);
        }
        free(json);
        tacho_verification_free(result);
        tacho_file_free(file);
    }
}
