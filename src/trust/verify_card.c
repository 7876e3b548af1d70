/* A card's applications: their chains, mandatory files and duplicates (DDP_035). */
#include "trust/verification.h"

static bool has_application(const tacho_file *file, tacho_generation generation)
{
    for (size_t i = 0; i < file->blocks.count; i++) {
        tacho_generation own = file->blocks.items[i].about.generation;
        if (own != TACHO_GENERATION_NONE && same_application(own, generation)) {
            return true;
        }
    }
    return false;
}

static struct chain_item certificate_in(const verifier *state, unsigned id,
                                        tacho_generation generation)
{
    const file_block *block = file_card_block(state->file, id, generation);
    bool whole = block != NULL && !block->about.cut;
    return (struct chain_item){whole ? block->contents : NO_BYTES, block_index(state, block)};
}

/* A file that does not say which card it is, is held to what a driver's must have. */
static tacho_kind presumed_kind(const tacho_file *file)
{
    return file->kind == TACHO_KIND_UNKNOWN ? TACHO_DRIVER_CARD : file->kind;
}

static chain_input chain_input_of(const verifier *state, tacho_generation generation)
{
    tacho_kind kind = presumed_kind(state->file);
    chain_input input = {.generation = generation,
                         .member_state = certificate_in(state, EF_CA_CERTIFICATE, generation)};
    if (generation == TACHO_GENERATION_1) {
        input.equipment = certificate_in(state, EF_CARD_CERTIFICATE, generation);
        input.role = (uint8_t)kind;
        return input;
    }
    input.link = certificate_in(state, EF_LINK_CERTIFICATE, generation);
    input.second_equipment = certificate_in(state, EF_CARD_CERTIFICATE, generation);
    input.second_role = (uint8_t)kind;
    if (card_signs(kind)) {
        input.equipment = certificate_in(state, EF_SIGN_CERTIFICATE, generation);
        input.role = signing_role(kind, generation);
    }
    return input;
}

void verify_card_signatures(verifier *state)
{
    const tacho_file *file = state->file;
    const chain *built = NULL;
    if (has_application(file, TACHO_GENERATION_1) || file->generation == TACHO_GENERATION_1) {
        chain_input input = chain_input_of(state, TACHO_GENERATION_1);
        built = chain_build(state, &input);
    }
    verify_signatures(state, TACHO_GENERATION_1, built);
    if (file->generation > TACHO_GENERATION_1) {
        chain_input input = chain_input_of(state, file->generation);
        verify_signatures(state, file->generation, chain_build(state, &input));
    }
}

static void check_mandatory_files(verifier *state, tacho_generation generation)
{
    const tacho_file *file = state->file;
    unsigned number = application_number(generation);
    if (!has_application(file, generation)) {
        report_finding(state, TACHO_INCOMPLETE, TACHO_NO_BLOCK,
                       "the Gen%u application, which is mandatory, is missing", number);
        return;
    }
    tacho_kind kind = presumed_kind(file);
    for (size_t i = 0; i < card_file_count; i++) {
        const card_file *wanted = &card_files[i];
        if ((wanted->mandatory_kinds & KIND_BIT(kind)) != 0 &&
            card_file_belongs(wanted, kind, generation) &&
            file_card_block(file, wanted->id, generation) == NULL) {
            report_finding(state, TACHO_INCOMPLETE, TACHO_NO_BLOCK,
                           "Gen%u %s (EF %04X), which is mandatory, is missing", number,
                           wanted->name, wanted->id);
        }
    }
}

/* DDP_035 as amended in 2020 asks for it only "if present". */
static void note_absent_link(verifier *state)
{
    if (file_card_block(state->file, EF_LINK_CERTIFICATE, state->file->generation) == NULL) {
        report_finding(state, TACHO_AUTHENTIC, TACHO_NO_BLOCK,
                       "it has no Gen2 Link_Certificate (EF C109), which a card need not have");
    }
}

static void check_duplicates(verifier *state)
{
    const tacho_file *file = state->file;
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        if (!block->about.superseded) {
            continue;
        }
        const file_block *counting =
            file_card_block(file, block->about.id, block->about.generation);
        if (block->about.cut ? bytes_begin_with(counting->contents, block->contents)
                             : bytes_equal(counting->contents, block->contents)) {
            continue;
        }
        /* Card_Download changes during a download, and some tools store it before and after. */
        bool may_change = block->about.id == EF_DRIVER_DOWNLOAD || block->about.id == EF_IC;
        report_finding(state, may_change ? TACHO_AUTHENTIC : TACHO_INVALID, i,
                       "it occurs twice with different contents, at offsets %zu and %zu",
                       block->about.offset, counting->about.offset);
    }
}

static tacho_bytes card_number_in(verifier *state, tacho_generation generation)
{
    file_block *block = file_card_block(state->file, EF_IDENTIFICATION, generation);
    tacho_value identification = block_record(state->file, block, "CardIdentification");
    return tacho_value_octets(tacho_value_at(identification, "cardNumber"));
}

/* Each application has its own key, so nothing but their contents ties the two together. */
static void check_same_card(verifier *state)
{
    tacho_bytes older = card_number_in(state, TACHO_GENERATION_1);
    tacho_bytes newer = card_number_in(state, state->file->generation);
    if (older.size > 0 && newer.size > 0 && !bytes_equal(older, newer)) {
        report_finding(state, TACHO_INVALID, TACHO_NO_BLOCK,
                       "the Gen1 and Gen2 applications come from different cards");
    }
}

/* CSM_145. EF ICC is not signed, so a mismatch accuses only it. */
static void check_serial_number(verifier *state, const chain *built)
{
    file_block *icc = file_card_block(state->file, EF_ICC, TACHO_GENERATION_1);
    tacho_value serial = tacho_value_at(block_record(state->file, icc, "CardIccIdentification"),
                                        "cardExtendedSerialNumber");
    chain_note_serial_number(state, built, serial, block_index(state, icc));
}

void verify_card_contents(verifier *state)
{
    tacho_file *file = state->file;
    if (file->kind == TACHO_CONTROL_CARD || file->kind == TACHO_COMPANY_CARD) {
        report_finding(state, TACHO_INCOMPLETE, TACHO_NO_BLOCK,
                       "a %s cannot sign, so no signature covers its data",
                       kind_in_words(file->kind));
    }
    check_duplicates(state);
    check_mandatory_files(state, TACHO_GENERATION_1);
    verify_card_tags(state, TACHO_GENERATION_1);
    if (file->generation > TACHO_GENERATION_1) {
        check_mandatory_files(state, file->generation);
        verify_card_tags(state, file->generation);
        check_same_card(state);
        note_absent_link(state);
    }
    time_range days = card_day_range(file);
    for (size_t i = 0; i < state->chain_count; i++) {
        check_serial_number(state, &state->chains[i]);
        chain_note_validity(state, &state->chains[i], days.first, days.last);
    }
}
