#include "sim/anonymize.h"

#include <stdlib.h>

#include "base/calendar.h"
#include "base/random.h"
#include "base/text.h"
#include "ddd/activity_ring.h"
#include "sim/signing.h"

typedef struct anonymizer {
    const tacho_file *file;
    disguise replacements;
    test_signer signers[2];
    size_t dropped;
} anonymizer;

static bool is_kept(const tacho_file *file, const file_block *block)
{
    bool described = file->is_unit ? block->transfer <= TRANSFER_TECHNICAL
                                   : block->card_file != NULL &&
                                         !text_equal(block->card_file->types[0], "VuConfiguration");
    return described && !block->about.cut && !block->about.superseded;
}

static void encode_part(anonymizer *state, const file_block *block, const block_part *part,
                        byte_buffer *contents)
{
    tacho_value value = part->value;
    const char *name = tacho_value_type(value);
    if (!tacho_value_exists(value)) {
        state->dropped++;
        return;
    }
    if (strstr(name, "Certificate") != NULL || text_begins_with(name, "Signature")) {
        return;
    }
    disguise_value(&state->replacements, value);
    /* What a longer record has beyond its known fields is dropped. */
    set_number_at(value, "recordSize", (int64_t)value.type->step);
    if (text_equal(name, "CardDriverActivity")) {
        activity_ring_encode(tacho_value_at(value, "activityDailyRecords"),
                             block->full_size - value.type->size,
                             number_at(value, "activityPointerOldestDayRecord"), contents);
    } else {
        codec_encode(value, contents);
    }
}

static void write_block(anonymizer *state, const file_block *block, byte_buffer *out)
{
    memory_arena arena = {0};
    byte_buffer contents = {0};
    for (const block_part *part = block_decode(state->file, block, DECODE_AS_STORED, &arena);
         part != NULL; part = part->next) {
        encode_part(state, block, part, &contents);
    }
    contents.failed |= arena.failed;
    const test_signer *signer = &state->signers[block->about.generation > TACHO_GENERATION_1];
    if (!state->file->is_unit) {
        /* Its role is not the signing key's, and nothing needs it. */
        bool second_certificate =
            block->about.id == EF_CARD_CERTIFICATE && block->about.generation > TACHO_GENERATION_1;
        if (!second_certificate) {
            write_card_file(out, signer, state->file->kind, block->card_file,
                            block->about.generation, &contents);
        }
    } else if (block->transfer == TRANSFER_VERSION) {
        buffer_append(out, BYTES(TRANSFER_MARK, TRANSFER_VERSION));
        buffer_append(out, buffer_bytes(&contents));
    } else {
        write_signed_transfer(out, signer, block->about.id, &contents);
    }
    buffer_free(&contents);
    arena_free(&arena);
}

/* The new certificates name the serial number that the file will show. */
static void open_signers(anonymizer *state)
{
    const tacho_file *file = state->file;
    const file_block *block =
        file_best_block(file, file->is_unit ? (unsigned)TRANSFER_TECHNICAL : EF_ICC);
    memory_arena arena = {0};
    const block_part *part =
        block == NULL ? NULL : block_decode(file, block, DECODE_AS_STORED, &arena);
    tacho_value record = part == NULL ? NO_VALUE : part->value;
    if (tacho_value_exists(tacho_value_at(record, "records"))) {
        record = tacho_value_item(tacho_value_at(record, "records"), 0);
    }
    tacho_value serial =
        value_find(record, file->is_unit ? "VuSerialNumber" : "ExtendedSerialNumber");
    if (tacho_value_exists(serial)) {
        disguise_value(&state->replacements, serial);
    }
    tacho_kind kind = file->kind == TACHO_KIND_UNKNOWN ? TACHO_DRIVER_CARD : file->kind;
    open_equipment_signer(&state->signers[0], kind, TACHO_GENERATION_1, serial, NULL);
    open_equipment_signer(&state->signers[1], kind, TACHO_GENERATION_2_1, serial, NULL);
    arena_free(&arena);
}

tacho_status anonymize(const tacho_file *file, uint64_t seed, byte_buffer *out, size_t *dropped,
                       tacho_error *error)
{
    seeded_random random = {seed};
    /* Whole weeks keep every day's weekday, which the rules on drivers' hours go by. */
    anonymizer state = {.file = file,
                        .replacements = {.shift = random_between(&random, 60, 260) * WEEK}};
    state.replacements.odometer_shift = (uint32_t)random_between(&random, 10000, 900000);
    open_signers(&state);
    for (size_t i = 0; i < file->blocks.count; i++) {
        if (is_kept(file, &file->blocks.items[i])) {
            write_block(&state, &file->blocks.items[i], out);
        } else {
            state.dropped++;
        }
    }
    for (size_t i = 0; i < file->damage.count; i++) {
        state.dropped += file->damage.items[i].structural;
    }
    *dropped = state.dropped;
    out->failed |= state.replacements.arena.failed || state.replacements.originals.failed;
    test_signer_close(&state.signers[0]);
    test_signer_close(&state.signers[1]);
    free(state.replacements.originals.items);
    arena_free(&state.replacements.arena);
    return buffer_status(out, error);
}
