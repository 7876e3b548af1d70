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

static void measure_card(const char *name, tacho_generation generation, double most_ms)
{
    story told = story_usual(1, generation, BENCH_NOW);
    told.begins = day_of(BENCH_NOW) - 1000 * DAY;
    tacho_file *card = invent_file(&told, TACHO_DRIVER_CARD);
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
    measure_card("Gen1", TACHO_GENERATION_1, 0.5);
    measure_card("Gen2 v2", TACHO_GENERATION_2_2, 1.2);
}
