/* A unit signs each transfer alone, so nothing but their contents ties them together. */
#include <stdlib.h>

#include "base/calendar.h"
#include "base/text.h"
#include "text/translate.h"
#include "trust/verification.h"

static bool has_transfers(const tacho_file *file, tacho_generation generation)
{
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        if (block->transfer != TRANSFER_VERSION && !block->about.recovered &&
            same_application(block->about.generation, generation)) {
            return true;
        }
    }
    return false;
}

static const chain *build_chain(verifier *state, tacho_generation generation)
{
    const file_block *overview = file_transfer_block(state->file, TRANSFER_OVERVIEW, generation);
    if (overview == NULL || overview->about.recovered) {
        report_finding(state, TACHO_UNTRUSTED, TACHO_NO_BLOCK,
                       "the overview, which holds the certificates, is missing");
        return NULL;
    }
    size_t index = block_index(state, overview);
    chain_input input = {
        .generation = overview->about.generation,
        .member_state = {overview->extent.authority_certificate, index},
        .equipment = {overview->extent.unit_certificate, index},
        .role = signing_role(TACHO_VEHICLE_UNIT, generation),
    };
    return chain_build(state, &input);
}

void verify_unit_signatures(verifier *state)
{
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_1;
         generation++) {
        verify_signatures(state, generation,
                          has_transfers(state->file, generation) ? build_chain(state, generation)
                                                                 : NULL);
    }
}

static tacho_value overview_field(verifier *state, tacho_generation generation, const char *type)
{
    return block_record(state->file,
                        file_transfer_block(state->file, TRANSFER_OVERVIEW, generation), type);
}

static tacho_text vin_in(verifier *state, tacho_generation generation)
{
    return tacho_value_text(overview_field(state, generation, "VehicleIdentificationNumber"));
}

static void check_duplicate(verifier *state, size_t index, tacho_time today)
{
    const file_block *block = &state->file->blocks.items[index];
    const file_block *first = &state->file->blocks.items[block->original];
    bool is_version = block->transfer == TRANSFER_VERSION;
    bool is_comparable = is_version || (block->has_signature && first->has_signature);
    if (block == first || !is_comparable || block->about.recovered || first->about.recovered) {
        return;
    }
    bool same_certificates =
        bytes_equal(block->extent.authority_certificate, first->extent.authority_certificate) &&
        bytes_equal(block->extent.unit_certificate, first->extent.unit_certificate);
    if (is_version ? bytes_equal(block->contents, first->contents)
                   : same_certificates && bytes_equal(block->signed_bytes, first->signed_bytes)) {
        return;
    }
    /* Asked twice in a session, these differ by the unit's clock alone. */
    bool moves_with_clock = block->transfer == TRANSFER_OVERVIEW ||
                            (block->transfer == TRANSFER_ACTIVITIES && block->about.day == today);
    report_finding(state, moves_with_clock && same_certificates ? TACHO_AUTHENTIC : TACHO_INVALID,
                   block->about.superseded ? index : block->original,
                   "it occurs twice with different contents, at offsets %zu and %zu",
                   first->about.offset, block->about.offset);
}

static void check_transfer(verifier *state, size_t index, tacho_time today)
{
    const tacho_file *file = state->file;
    const file_block *block = &file->blocks.items[index];
    if (block->extent.malformed) {
        report_finding(state, block->has_signature ? TACHO_INVALID : TACHO_INCOMPLETE, index,
                       "its record arrays are not those of this transfer");
    }
    bool other_version = block->transfer != TRANSFER_VERSION &&
                         block->about.generation != file->generation &&
                         same_application(block->about.generation, file->generation);
    if (other_version) {
        report_finding(state, TACHO_AUTHENTIC, index,
                       "it is marked version 1, among version 2 transfers");
    }
    if (today != TACHO_NO_TIME && block->about.day > today + DAY) {
        report_finding(state, TACHO_AUTHENTIC, index,
                       "the day is later than the overview, so it comes from another download");
    }
    check_duplicate(state, index, today);
}

static void note_missing_days(verifier *state, const day_list *days)
{
    for (size_t i = 1; i < days->count; i++) {
        tacho_time first = days->items[i - 1] + DAY;
        tacho_time last = days->items[i] - DAY;
        if (first == last) {
            report_finding(state, TACHO_AUTHENTIC, TACHO_NO_BLOCK,
                           "the day %s is missing between two others", format_day(first).text);
        } else if (first < last) {
            report_finding(state, TACHO_AUTHENTIC, TACHO_NO_BLOCK,
                           "the days %s to %s are missing between two others",
                           format_day(first).text, format_day(last).text);
        }
    }
}

/* Only the overview is mandatory (DDP_054), but a download that broke off looks just like this. */
static void note_missing_transfers(verifier *state)
{
    bool events = file_best_block(state->file, TRANSFER_EVENTS) != NULL;
    bool technical = file_best_block(state->file, TRANSFER_TECHNICAL) != NULL;
    if (!events || !technical) {
        report_finding(state, TACHO_AUTHENTIC, TACHO_NO_BLOCK,
                       events ? TR_LATER("it has no technical data: they were not asked for, or "
                                         "the download broke off")
                       : technical ? TR_LATER("it has no events and faults: they were not asked "
                                              "for, or the download broke off")
                                   : TR_LATER("it has no events, faults or technical data: they "
                                              "were not asked for, or the download broke off"));
    }
}

/* CSM_146 */
static void check_serial_number(verifier *state, const chain *built)
{
    file_block *technical = file_transfer_block(state->file, TRANSFER_TECHNICAL, built->generation);
    chain_note_serial_number(
        state, built,
        tacho_value_at(block_record(state->file, technical, "VuIdentification"), "vuSerialNumber"),
        block_index(state, technical));
}

void verify_unit_contents(verifier *state)
{
    tacho_file *file = state->file;
    tacho_time now = tacho_value_time(overview_field(state, file->generation, "CurrentDateTime"));
    for (size_t i = 0; i < file->blocks.count; i++) {
        check_transfer(state, i, day_of(now));
    }
    if (state->chain_count == 2 &&
        !text_equal(vin_in(state, TACHO_GENERATION_1).text, vin_in(state, file->generation).text)) {
        report_finding(state, TACHO_INVALID, TACHO_NO_BLOCK,
                       "the Gen1 and Gen2 transfers come from different vehicles");
    }
    note_missing_transfers(state);
    day_list days = file_days(file);
    state->arena.failed |= days.failed;
    note_missing_days(state, &days);
    for (size_t i = 0; i < state->chain_count; i++) {
        check_serial_number(state, &state->chains[i]);
        chain_note_validity(state, &state->chains[i], days.count > 0 ? days.items[0] : now, now);
    }
    free(days.items);
}
