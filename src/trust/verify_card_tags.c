/* A card's signature covers a file's contents but not its tag. A value moved under another tag
 * shows by its size; between files of the same size, by what its records hold. */
#include "trust/verification.h"

enum {
    /* Fewer records than this could agree with another file by chance. */
    TELLING_MATCHES = 3
};

static bool is_signed_data(const file_block *block, tacho_generation generation)
{
    return same_application(block->about.generation, generation) && block->has_signature &&
           !block->about.superseded && !block->about.recovered;
}

static void check_sizes(verifier *state, tacho_generation generation)
{
    tacho_file *file = state->file;
    card_capacity capacity = file_card_capacity(file, generation);
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        if (block->card_file == NULL || !same_application(block->about.generation, generation) ||
            block->card_file->role == CARD_FILE_CERTIFICATE || block->about.recovered) {
            continue;
        }
        size_t due = card_file_size(block->card_file, &capacity);
        bool fits = due == 0
                        ? card_file_may_have_size(block->card_file, generation, block->full_size)
                        : due == block->full_size;
        /* An unsigned file that has grown could hide anything. */
        if (!fits && (block->has_signature || !block->about.cut)) {
            report_finding(state, block->has_signature ? TACHO_INVALID : TACHO_INCOMPLETE, i,
                           "%zu bytes are not this file's size on this card, so they belong "
                           "under another tag",
                           block->full_size);
        }
    }
}

static bool was_never_written(const file_block *block)
{
    return codec_slot_is_unused(bytes_from(block->contents, 2));
}

static void check_copies(verifier *state, tacho_generation generation)
{
    const tacho_file *file = state->file;
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        for (size_t j = 0; j < i && is_signed_data(block, generation); j++) {
            const file_block *other = &file->blocks.items[j];
            if (bytes_equal(block->contents, other->contents) &&
                is_signed_data(other, generation) &&
                bytes_equal(block->signature, other->signature) &&
                state->checks[i] == TACHO_SIGNATURE_VALID && !was_never_written(block)) {
                report_finding(state, TACHO_INVALID, i, "it is a copy of %s, signature and all",
                               block_title(file, other).text);
            }
        }
    }
}

static bool have_same_size(const file_block *a, const file_block *b)
{
    return a != NULL && b != NULL && a->has_signature && b->has_signature &&
           a->full_size == b->full_size;
}

/* How many more of a file's records are faults than events. */
static long fault_majority(tacho_value records)
{
    long majority = 0;
    for (size_t i = 0; i < tacho_value_count(records); i++) {
        uint32_t type = tacho_value_number(tacho_value_item(tacho_value_item(records, i), 0));
        if (type != 0 && type <= LAST_FAULT_TYPE) {
            majority += type >= FIRST_FAULT_TYPE ? 1 : -1;
        }
    }
    return majority;
}

static void check_events_against_faults(verifier *state, tacho_generation generation)
{
    tacho_file *file = state->file;
    file_block *events = file_card_block(file, EF_EVENTS, generation);
    file_block *faults = file_card_block(file, EF_FAULTS, generation);
    if (!have_same_size(events, faults)) {
        return;
    }
    if (fault_majority(block_records(file, events, "CardEventRecord")) > 0) {
        report_finding(state, TACHO_INVALID, block_index(state, events), "it holds the faults");
    } else if (fault_majority(block_records(file, faults, "CardFaultRecord")) < 0) {
        report_finding(state, TACHO_INVALID, block_index(state, faults), "it holds the events");
    }
}

/* Four version 2 files are lists of a time and a byte. An authentication status has the time of a
 * place or position, and is 0 or 1; conditions and load types have their own times and codes. */
typedef struct stamp_profile {
    size_t count;
    size_t not_a_status;
    size_t at_place_times;
} stamp_profile;

static stamp_profile profile_of(tacho_value stamps, tacho_value places)
{
    stamp_profile profile = {.count = tacho_value_count(stamps)};
    for (size_t i = 0; i < profile.count; i++) {
        tacho_value stamp = tacho_value_item(stamps, i);
        uint32_t code = tacho_value_number(tacho_value_item(stamp, 1));
        tacho_time time = value_first_time(stamp);
        profile.not_a_status += code > 1 && code <= CONDITION_FERRY_END;
        size_t place = 0;
        while (place < tacho_value_count(places) &&
               value_first_time(tacho_value_item(places, place)) != time) {
            place++;
        }
        profile.at_place_times += place < tacho_value_count(places);
    }
    return profile;
}

/* Without decoding: the newest status is at the time of the newest place, as on any card last used
 * in a version 2 unit. */
static bool newest_times_agree(const file_block *status, const file_block *places, size_t step)
{
    const size_t pointer_size = 2;
    const size_t status_step = 5;
    uint32_t time = bytes_number(
        status->contents, pointer_size + status_step * bytes_number(status->contents, 0, 2), 4);
    return time != 0 &&
           time == bytes_number(places->contents,
                                pointer_size + step * bytes_number(places->contents, 0, 2), 4);
}

typedef struct stamp_file {
    unsigned id;
    const char *record;
} stamp_file;

static void check_status_file(verifier *state, stamp_file status, stamp_file places)
{
    static const stamp_file look_alikes[] = {{EF_CONDITIONS, "SpecificConditionRecord"},
                                             {EF_LOAD_TYPES, "CardLoadTypeEntryRecord"},
                                             {EF_PLACES_AUTHENTICATION, "PlaceAuthStatusRecord"},
                                             {EF_GNSS_AUTHENTICATION, "GNSSAuthStatusADRecord"}};
    tacho_file *file = state->file;
    file_block *own = file_card_block(file, status.id, file->generation);
    file_block *described = file_card_block(file, places.id, file->generation);
    if (own == NULL || described == NULL ||
        newest_times_agree(own, described, type_named(places.record, file->generation)->size)) {
        return;
    }
    tacho_value place_records = block_records(file, described, places.record);
    stamp_profile here = profile_of(block_records(file, own, status.record), place_records);
    for (size_t i = 0; here.at_place_times * 2 <= here.count && i < COUNT_OF(look_alikes); i++) {
        file_block *other = file_card_block(file, look_alikes[i].id, file->generation);
        if (other == own || !have_same_size(own, other)) {
            continue;
        }
        stamp_profile there =
            profile_of(block_records(file, other, look_alikes[i].record), place_records);
        bool statuses_there = there.not_a_status == 0 && there.at_place_times >= TELLING_MATCHES &&
                              there.at_place_times * 2 > there.count;
        if (statuses_there || (here.not_a_status > 0 && there.not_a_status == 0)) {
            report_finding(state, TACHO_INVALID, block_index(state, own),
                           "its contents and those of %s have changed places",
                           block_title(file, other).text);
            return;
        }
    }
}

void verify_card_tags(verifier *state, tacho_generation generation)
{
    check_sizes(state, generation);
    check_copies(state, generation);
    check_events_against_faults(state, generation);
    if (generation == TACHO_GENERATION_2_2) {
        check_status_file(state, (stamp_file){EF_PLACES_AUTHENTICATION, "PlaceAuthStatusRecord"},
                          (stamp_file){EF_PLACES, "PlaceRecord"});
        check_status_file(state, (stamp_file){EF_GNSS_AUTHENTICATION, "GNSSAuthStatusADRecord"},
                          (stamp_file){EF_GNSS_PLACES, "GNSSAccumulatedDrivingRecord"});
    }
}
