/* The whole process on one file, against a program that only makes one EVP call. */
#include "bench/bench.h"
#include "bench/measure.h"
#include "sim/pki.h"

enum {
    ROUNDS = 200
};

void bench_start(void)
{
    story told = story_usual(1, TACHO_GENERATION_1, BENCH_NOW);
    tacho_file *card = invent_file(&told, TACHO_DRIVER_CARD);
    path_text path = scratch("card.DDD");
    tacho_error error;
    require_ok(file_replace(path.text, card->bytes, &error), &error);
    tacho_file_free(card);

    /* A real card needs no --trust, so only the one root that this card needs is added. */
    byte_buffer root = {0};
    path_text root_path = scratch("root.bin");
    test_root(TACHO_GENERATION_1, &root);
    require_ok(file_replace(root_path.text, buffer_bytes(&root), &error), &error);
    buffer_free(&root);

    program_cost ours = {0};
    program_cost empty = {0};
    for (unsigned round = 0; round < ROUNDS; round++) {
        keep_best(
            &ours,
            run_program(WORDS(TACHO_PROGRAM, "verify", "--trust", root_path.text, path.text), 0));
        keep_best(&empty, run_program(WORDS(EMPTY_PROGRAM), 0));
    }
    print_heading("tacho verify on one Gen1 card / a program that makes one EVP call");
    print_figure((figure){"CPU time", "ms", 2, 1e3 * ours.cpu, 1e3 * empty.cpu, .most_ratio = 1.3});
    print_figure((figure){"peak memory", "MB", 1, ours.megabytes, empty.megabytes, .most = 10});
}
