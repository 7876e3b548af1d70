/* A block's contents as values. */
#include "base/text.h"
#include "ddd/file.h"

typedef struct part_chain {
    memory_arena *arena;
    decode_order order;
    block_part *first;
    block_part *last;
} part_chain;

static void add_part(part_chain *chain, const tacho_type *type, tacho_bytes bytes, size_t full_size,
                     size_t record_size)
{
    block_part *part = bytes.size == 0 ? NULL : arena_allocate(chain->arena, sizeof *part);
    if (part == NULL) {
        return;
    }
    part->bytes = bytes;
    part->value = codec_decode(chain->arena, type,
                               (decode_input){bytes, full_size, record_size, chain->order});
    *(chain->last == NULL ? &chain->first : &chain->last->next) = part;
    chain->last = part;
}

static void decode_card_file(part_chain *chain, const file_block *block)
{
    size_t offset = 0;
    const card_file *known = block->card_file;
    for (size_t i = 0; known != NULL && i < COUNT_OF(known->types) && known->types[i] != NULL;
         i++) {
        const tacho_type *type = type_named(known->types[i], block->about.generation);
        size_t room = block->full_size - LEAST(offset, block->full_size);
        size_t size = type_is_open(type) && room >= type->size
                          ? room - (room - type->size) % type->step
                          : type->size;
        add_part(chain, type, bytes_slice(block->contents, offset, size), size, 0);
        offset += size;
    }
    add_part(chain, NULL, bytes_from(block->contents, offset), 0, 0);
}

static void decode_fields(part_chain *chain, const file_block *block)
{
    const tacho_type *type = transfer_type_g1(block->transfer);
    byte_cursor cursor = cursor_over(block->contents);
    for (size_t i = 0; i < type->member_count && !cursor.overrun; i++) {
        tacho_bytes rest = cursor_rest(&cursor);
        size_t start = cursor.offset;
        codec_skip(type->members[i].type, &cursor);
        add_part(chain, type->members[i].type, cursor.overrun ? rest : cursor_since(&cursor, start),
                 0, 0);
    }
}

static void decode_arrays(part_chain *chain, const file_block *block)
{
    bool seen[256] = {false};
    byte_cursor cursor = cursor_over(block->contents);
    while (cursor_left(&cursor) > 0 && !cursor.overrun) {
        tacho_bytes rest = cursor_rest(&cursor);
        record_array array = record_array_read(&cursor);
        size_t record_size =
            array.count == 0 && array.record_size == 0 ? SIZE_MAX : array.record_size;
        const tacho_type *type =
            seen[array.record_type] ? NULL : record_array_type(array.record_type, record_size);
        seen[array.record_type] = true;
        add_part(chain, type, bytes_slice(rest, 0, ARRAY_HEADER_SIZE + array.records.size), 0,
                 array.record_size);
    }
}

const block_part *block_decode(const tacho_file *file, const file_block *block, decode_order order,
                               memory_arena *arena)
{
    part_chain chain = {.arena = arena, .order = order};
    if (!file->is_unit) {
        decode_card_file(&chain, block);
    } else if (block->transfer == TRANSFER_VERSION || block->transfer > TRANSFER_TECHNICAL) {
        add_part(&chain, transfer_type_g1(block->transfer), block->contents, 0, 0);
    } else if (transfer_generation_of(block->about.id) == TACHO_GENERATION_1) {
        decode_fields(&chain, block);
    } else {
        decode_arrays(&chain, block);
    }
    return chain.first;
}

/* Looks through the open types, which only hold records, but not into the records. */
static void collect(memory_arena *arena, tacho_value value, const char *name, tacho_value *found)
{
    const tacho_type *type = value.type;
    const tacho_type *match = text_equal(type->name, name) ? type
                              : type->element != NULL && text_equal(type->element->name, name)
                                  ? type->element
                                  : NULL;
    if (match != NULL && found->type == NULL) {
        *found = value_new(arena, match->list);
    }
    if (match == type) {
        value_append(arena, *found, value);
        return;
    }
    bool holds_more = type_is_open(type) && (type->element == NULL || type->fixed_length > 0);
    for (size_t i = 0; (match != NULL || holds_more) && i < tacho_value_count(value); i++) {
        tacho_value item = tacho_value_item(value, i);
        if (match != NULL) {
            value_append(arena, *found, item);
        } else if (type_is_open(item.type)) {
            collect(arena, item, name, found);
        }
    }
}

tacho_value block_records(tacho_file *file, file_block *block, const char *type)
{
    if (block == NULL || block->about.superseded) {
        return NO_VALUE;
    }
    if (!block->decoded) {
        block->parts = block_decode(file, block, DECODE_IN_TIME_ORDER, &file->arena);
        block->decoded = true;
    }
    tacho_value found = NO_VALUE;
    for (const block_part *part = block->parts; part != NULL; part = part->next) {
        if (tacho_value_exists(part->value)) {
            collect(&file->arena, part->value, type, &found);
        }
    }
    return file->arena.failed ? NO_VALUE : found;
}

tacho_value tacho_file_records(tacho_file *file, size_t block, const char *type)
{
    return block_records(file, block < file->blocks.count ? &file->blocks.items[block] : NULL,
                         type);
}

static tacho_value first_part(tacho_file *file, unsigned id, tacho_generation generation)
{
    file_block *block = file_card_block(file, id, generation);
    bool known = block != NULL && block->card_file != NULL;
    return known ? block_record(file, block, block->card_file->types[0]) : NO_VALUE;
}

card_capacity file_card_capacity(tacho_file *file, tacho_generation generation)
{
    return (card_capacity){generation, first_part(file, EF_APPLICATION, generation),
                           first_part(file, EF_APPLICATION_V2, generation)};
}
