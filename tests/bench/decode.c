/* From a card's bytes to compact JSON, beside the asn1c decoders' share of that. */
#include <stdlib.h>

#include "base/calendar.h"
#include "bench/bench.h"
#include "bench/measure.h"

enum {
    CALLS = 500
};

typedef struct decoding {
    const tacho_file *card;
    size_t json_size;
} decoding;

static void decode_to_json(void *context)
{
    decoding *work = context;
    tacho_file *file = NULL;
    char *json = NULL;
    tacho_error error;
    require_ok(tacho_file_parse(work->card->bytes, 0, &file, &error), &error);
    require_ok(tacho_file_json(file, &json, &error), &error);
    work->json_size = work->json_size == 0 ? strlen(json) : work->json_size;
    free(json);
    tacho_file_free(file);
}

static void decode_only(void *context)
{
    const tacho_file *card = ((decoding *)context)->card;
    for (size_t i = 0; i < card->blocks.count; i++) {
        memory_arena arena = {0};
        block_decode(card, &card->blocks.items[i], DECODE_IN_TIME_ORDER, &arena);
        arena_free(&arena);
    }
}

static const tacho_type *record_of(const tacho_type *type)
{
    while (type != NULL && type_is_open(type)) {
        type = type->member_count > 0 ? type->members[type->member_count - 1].type : type->element;
    }
    return type;
}

/* An unused slot takes the ring's first record, or letters where even that is unused. */
static void fill_ring(uint8_t *slots, size_t size, size_t step)
{
    if (codec_slot_is_unused((tacho_bytes){slots, step})) {
        memset(slots, 'A', step);
    }
    for (size_t offset = step; offset + step <= size; offset += step) {
        if (codec_slot_is_unused((tacho_bytes){slots + offset, step})) {
            memcpy(slots + offset, slots, step);
        }
    }
}

/* No invented driver has so many events, borders and loads. Decoding ignores the signatures. */
static void fill_rings(tacho_file *card)
{
    for (size_t i = 0; i < card->blocks.count; i++) {
        const file_block *block = &card->blocks.items[i];
        const tacho_type *type = type_named(block->card_file->types[0], block->about.generation);
        if (type_is_open(type) && record_of(type) != NULL) {
            fill_ring((uint8_t *)block->contents.data + type->size,
                      block->contents.size - type->size, record_of(type)->size);
        }
    }
}

static void measure_card(const char *name, tacho_generation generation, bool every_slot,
                         double most_ms)
{
    story told = story_usual(1, generation, BENCH_NOW);
    told.begins = day_of(BENCH_NOW) - 1000 * DAY;
    tacho_file *card = invent_file(&told, TACHO_DRIVER_CARD);
    if (every_slot) {
        fill_rings(card);
    }
    decoding work = {card, 0};
    double whole = best_cpu_time(CALLS, decode_to_json, &work);
    double decoders = best_cpu_time(CALLS, decode_only, &work);
    path_text row =
        path_printf("%s, %zu kB to %zu kB", name, card->bytes.size / 1000, work.json_size / 1000);
    print_figure((figure){row.text, "ms", 3, 1e3 * whole, 1e3 * decoders, .most = most_ms});
    tacho_file_free(card);
}

void bench_decode(void)
{
    print_heading("Decoding a driver card to JSON / decoding it without writing anything");
    measure_card("Gen1, every slot used", TACHO_GENERATION_1, true, 0.5);
    measure_card("Gen2 v2, 1,000 days' use", TACHO_GENERATION_2_2, false, 1.2);
    measure_card("Gen2 v2, every slot used", TACHO_GENERATION_2_2, true, 1.2);
}
