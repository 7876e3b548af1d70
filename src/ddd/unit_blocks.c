/* A unit file is a run of transfers without lengths (DDP_034): each ends where its contents do.
 * Markers are searched for only after bytes that cannot be walked. */
#include <stdio.h>
#include <stdlib.h>

#include "base/calendar.h"
#include "ddd/file.h"
#include "text/translate.h"

typedef struct unit_reader {
    tacho_file *file;
    size_t end; /* of all but the padding */
    bool salvage;
} unit_reader;

/* The TREP at `offset`, or -1 where no transfer's header is. */
static int trep_at(tacho_bytes bytes, size_t offset)
{
    uint32_t header = bytes_number(bytes, offset, TRANSFER_HEADER_SIZE);
    return header >> 8 == TRANSFER_MARK ? (int)(header & 0xFF) : -1;
}

static bool is_walkable(int trep)
{
    return trep >= 0 && transfer_kind_of((unsigned)trep) <= TRANSFER_TECHNICAL;
}

static bool is_manufacturers(int trep)
{
    return trep >= 0x11 && trep <= 0x1F;
}

/* Keeps text that begins "v1" or "v2" from being taken for a transfer. */
static bool begins_rightly(unsigned trep, tacho_bytes contents)
{
    if (trep < 0x20 || contents.size == 0) {
        return true;
    }
    unsigned first = bytes_number(contents, 0, 1);
    transfer_kind kind = transfer_kind_of(trep);
    return transfer_begun_by(first) == kind ||
           (kind == TRANSFER_OVERVIEW && first == ARRAY_MEMBER_STATE_CERTIFICATE);
}

bool unit_may_begin_with(tacho_bytes start)
{
    int trep = trep_at(start, 0);
    tacho_bytes contents = bytes_from(start, TRANSFER_HEADER_SIZE);
    if (is_manufacturers(trep) || (is_walkable(trep) && begins_rightly((unsigned)trep, contents))) {
        return true;
    }
    return is_walkable(trep) && transfer_walk((unsigned)trep, contents).signature.size > 0;
}

static bool ends_at_boundary(const unit_reader *reader, size_t offset)
{
    int trep = trep_at(reader->file->bytes, offset);
    return offset >= reader->end || is_walkable(trep) || is_manufacturers(trep) ||
           trep == TRANSFER_CARD;
}

static bool is_likely_transfer(const unit_reader *reader, size_t offset)
{
    int trep = trep_at(reader->file->bytes, offset);
    tacho_bytes contents = bytes_from(reader->file->bytes, offset + TRANSFER_HEADER_SIZE);
    if (trep == TRANSFER_CARD) {
        return card_surely_begins(contents);
    }
    if (!is_walkable(trep) || !begins_rightly((unsigned)trep, contents)) {
        return false;
    }
    transfer_extent extent = transfer_walk((unsigned)trep, contents);
    /* Appendix 1 gives the interface version as 01 01, and Appendix 7 as 02 02. */
    uint32_t version = bytes_number(contents, 0, 2);
    bool odd_version = trep == TRANSFER_VERSION && version != 0x0101 && version != 0x0202;
    return !extent.cut && !extent.malformed && !odd_version &&
           ends_at_boundary(reader, offset + TRANSFER_HEADER_SIZE + extent.size);
}

static void add_block(tacho_file *file, size_t offset, size_t header_size, unsigned trep,
                      transfer_extent extent)
{
    tacho_bytes contents = bytes_slice(file->bytes, offset + header_size, extent.size);
    transfer_kind kind = transfer_kind_of(trep);
    file_block block = {
        .about = {.name =
                      is_manufacturers((int)trep) ? "ManufacturerSpecific" : transfer_name(kind),
                  .id = trep,
                  .generation = transfer_generation_of(trep),
                  .offset = offset,
                  .size = header_size + extent.size,
                  .day = transfer_day(trep, contents),
                  .cut = extent.cut,
                  .recovered = header_size == 0 || file->start_lost},
        .contents = contents,
        .full_size = contents.size,
        .has_signature = extent.signature.size > 0,
        .signed_bytes = extent.signed_bytes,
        .signature = extent.signature,
        .original = file->blocks.count,
        .transfer = kind,
        .extent = extent,
        .holds_card = kind == TRANSFER_CARD && card_run_at(contents).has_known &&
                      card_may_begin_with(contents),
    };
    LIST_PUSH(&file->blocks, block);
}

/* Generation 1 has no array headers to go by, so a time must lie where each transfer has one. */
static bool has_likely_time(transfer_kind kind, tacho_bytes contents)
{
    static const size_t time_offsets[] = {[TRANSFER_OVERVIEW] = 420,
                                          [TRANSFER_ACTIVITIES] = 0,
                                          [TRANSFER_EVENTS] = 3,
                                          [TRANSFER_SPEED] = 2,
                                          [TRANSFER_TECHNICAL] = 104};
    bool no_faults = kind == TRANSFER_EVENTS && bytes_number(contents, 0, 1) == 0;
    if (no_faults && bytes_number(contents, 1, 1) == 0) {
        return true;
    }
    uint32_t time = bytes_number(contents, time_offsets[kind] + no_faults, 4);
    return time >= YEAR_2000 && time < 0xC0000000 && (kind != TRANSFER_SPEED || time % MINUTE == 0);
}

/* The TREP that a transfer without its header would have, or -1. */
static int guess_trep(const unit_reader *reader, size_t offset, bool expected_here)
{
    static const transfer_kind surest_first[] = {TRANSFER_ACTIVITIES, TRANSFER_SPEED,
                                                 TRANSFER_TECHNICAL, TRANSFER_OVERVIEW,
                                                 TRANSFER_EVENTS};
    const tacho_file *file = reader->file;
    tacho_bytes contents = bytes_from(file->bytes, offset);
    unsigned first = bytes_number(contents, 0, 1);
    transfer_kind kind =
        first == ARRAY_MEMBER_STATE_CERTIFICATE ? TRANSFER_OVERVIEW : transfer_begun_by(first);
    if (kind != TRANSFER_UNKNOWN) {
        bool version_1 = file->blocks.count > 0 && file->blocks.items[0].about.id >> 4 == 2;
        unsigned trep =
            transfer_trep(kind, version_1 ? TACHO_GENERATION_2_1 : TACHO_GENERATION_2_2);
        transfer_extent extent = transfer_walk(trep, contents);
        if (!extent.malformed && extent.signature.size >= 64 && extent.signature.size <= 132) {
            return (int)trep;
        }
    }
    bool after_g1 =
        file->blocks.count > 0 && file->blocks.items[0].about.generation == TACHO_GENERATION_1;
    for (size_t i = 0; expected_here && i < COUNT_OF(surest_first); i++) {
        kind = surest_first[i];
        transfer_extent extent = transfer_walk(kind, contents);
        if (has_likely_time(kind, contents) && !extent.cut &&
            (after_g1 ||
             (kind == TRANSFER_OVERVIEW && is_likely_transfer(reader, offset + extent.size)))) {
            return (int)kind;
        }
    }
    return -1;
}

static size_t find_transfer(const unit_reader *reader, size_t from, bool headless_too)
{
    size_t offset = from;
    while (offset < reader->end && !is_likely_transfer(reader, offset) &&
           !(headless_too && guess_trep(reader, offset, offset < TRANSFER_HEADER_SIZE) >= 0)) {
        offset++;
    }
    return offset < reader->end ? offset : reader->file->bytes.size;
}

static size_t read_stray_bytes(const unit_reader *reader, size_t offset)
{
    tacho_file *file = reader->file;
    int trep = reader->salvage ? guess_trep(reader, offset, true) : -1;
    if (trep >= 0) {
        transfer_extent extent = transfer_walk((unsigned)trep, bytes_from(file->bytes, offset));
        file_add_damage(file, offset, true,
                        TR_LATER("a transfer without its header was recovered"));
        add_block(file, offset, 0, (unsigned)trep, extent);
        return offset + extent.size;
    }
    size_t next = find_transfer(reader, offset + 1, reader->salvage);
    char cause[96];
    snprintf(cause, sizeof cause,
             TR_LATER("%zu bytes are not a transfer: they lack the header 76 xx"), next - offset);
    file_add_damage(file, offset, true, cause);
    return next;
}

/* A card ends with its objects. Where those lead nowhere, the last that made sense may be cut. */
static size_t end_of_card(const unit_reader *reader, size_t start)
{
    card_run run = card_run_at(bytes_from(reader->file->bytes, start));
    return run.has_known && ends_at_boundary(reader, start + run.size)
               ? start + run.size
               : find_transfer(reader, start + run.last_known, false);
}

static size_t read_transfer(const unit_reader *reader, size_t offset, unsigned trep)
{
    tacho_file *file = reader->file;
    size_t start = offset + TRANSFER_HEADER_SIZE;
    transfer_extent extent = transfer_walk(trep, bytes_from(file->bytes, start));
    if (trep == TRANSFER_CARD) {
        extent.size = end_of_card(reader, start) - start;
    } else if (!is_walkable((int)trep) || extent.cut) {
        /* A manufacturer's block has no known length, and a changed count looks like a cut. */
        extent.size = find_transfer(reader, start, false) - start;
    }
    add_block(file, offset, TRANSFER_HEADER_SIZE, trep, extent);
    if (extent.cut && !file->blocks.failed) {
        char cause[192];
        snprintf(cause, sizeof cause,
                 start + extent.size == file->bytes.size
                     ? TR_LATER("the file ends inside %s")
                     : TR_LATER("another transfer begins inside %s"),
                 block_title(file, &file->blocks.items[file->blocks.count - 1]).text);
        file_add_damage(file, start + extent.size, true, cause);
    }
    return start + extent.size;
}

static uint64_t duplicate_key(const file_block *block)
{
    return (uint64_t)(block->about.day / DAY) << 8 | (uint64_t)block->transfer << 1 |
           (block->about.generation > TACHO_GENERATION_1);
}

static int by_key_then_order(const void *a, const void *b)
{
    return ORDER_OF(*(const uint64_t *)a, *(const uint64_t *)b);
}

/* Of transfers with the same kind and day the first counts, unless it is cut or only recovered. */
static void find_duplicates(tacho_file *file)
{
    LIST_OF(uint64_t) keys = {0};
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        bool undated_day = block->transfer == TRANSFER_ACTIVITIES && block->about.day == 0;
        if (block->transfer <= TRANSFER_TECHNICAL && !undated_day) {
            LIST_PUSH(&keys, duplicate_key(block) << 32 | i);
        }
    }
    LIST_SORT(&keys, by_key_then_order);
    file_block *counting = NULL;
    for (size_t i = 0; i < keys.count; i++) {
        file_block *block = &file->blocks.items[keys.items[i] & UINT32_MAX];
        if (counting == NULL || duplicate_key(counting) != duplicate_key(block)) {
            counting = block;
            continue;
        }
        block->original = counting->original;
        bool better = (counting->about.cut || counting->about.recovered) && !block->about.cut;
        (better ? counting : block)->about.superseded = true;
        counting = better ? block : counting;
    }
    file->blocks.failed |= keys.failed;
    free(keys.items);
}

/* What a search finds behind a damaged card may be that card's own bytes. */
static bool is_only_a_card(const tacho_file *file)
{
    bool has_overview = false;
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        has_overview |= block->transfer == TRANSFER_OVERVIEW && !bytes_blank(block->signature) &&
                        (block->about.generation > TACHO_GENERATION_1 ||
                         has_likely_time(TRANSFER_OVERVIEW, block->contents));
    }
    return file->blocks.count > 0 && file->blocks.items[0].transfer == TRANSFER_CARD &&
           !has_overview;
}

static void settle_generation(tacho_file *file)
{
    file->generation = TACHO_GENERATION_NONE;
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        bool tells = block->transfer >= TRANSFER_OVERVIEW && block->transfer <= TRANSFER_TECHNICAL;
        if (tells) {
            file->generation = MOST(file->generation, block->about.generation);
        }
    }
    if (file->generation == TACHO_GENERATION_NONE || is_only_a_card(file)) {
        file->blocks.count = 0;
    }
    for (size_t i = 0; i < file->blocks.count; i++) {
        file_block *block = &file->blocks.items[i];
        if (block->about.id == transfer_trep(TRANSFER_SPEED, TACHO_GENERATION_2_1) ||
            block->transfer > TRANSFER_TECHNICAL) {
            block->about.generation = file->generation; /* the TREP does not tell */
        }
    }
}

void file_read_unit(tacho_file *file, bool salvage)
{
    unit_reader reader = {file, file_padding_start(file), salvage};
    file->is_unit = true;
    file->kind = TACHO_VEHICLE_UNIT;
    for (size_t offset = 0; offset < reader.end;) {
        if (file->blocks.count == MOST_TRANSFERS) {
            file_add_damage(file, offset, true,
                            TR_LATER("more transfers than any unit has; the rest is not read"));
            break;
        }
        int trep = trep_at(file->bytes, offset);
        bool unproven =
            file->start_lost && !is_likely_transfer(&reader, offset) && file->blocks.count == 0;
        offset = trep < 0 || unproven ? read_stray_bytes(&reader, offset)
                                      : read_transfer(&reader, offset, (unsigned)trep);
    }
    settle_generation(file);
    find_duplicates(file);
}
