/* `tacho verify` over folders, against bare OpenSSL and on two cores against one. */
#include <stdio.h>
#include <unistd.h>

#include "base/directory.h"
#include "bench/bare_openssl.h"
#include "bench/bench.h"
#include "bench/measure.h"

enum {
    FLEET_FILES = 100,
    GENERATION_1_CARDS = 1000,
    FEW_LINKS = 5000,
    MANY_LINKS = 50000
};

static program_cost verify(const char *folder, const char *jobs)
{
    return run_program(
        WORDS(TACHO_PROGRAM, "verify", "--trust", bench_roots().text, "--jobs", jobs, folder), 0);
}

static void compare(const char *title, const char *folder, size_t files, unsigned rounds)
{
    bare_work *work = bare_work_prepare(folder);
    program_cost one = {0};
    program_cost two = {0};
    double bare = 0;
    /* In turns, so that a change in the machine's pace reaches all three. */
    for (unsigned round = 0; round < rounds; round++) {
        double taken = best_cpu_time(1, bare_work_run, work);
        bare = round == 0 ? taken : LEAST(bare, taken);
        keep_best(&one, verify(folder, "1"));
        keep_best(&two, verify(folder, "2"));
    }
    print_heading("Verifying %zu %s, with %zu signatures", files, title,
                  bare_work_signatures(work));
    print_figure((figure){"CPU time on one core / bare OpenSSL", "ms", 0, 1e3 * one.cpu, 1e3 * bare,
                          .most_ratio = 1.15});
    if (one.disturbed || two.disturbed || sysconf(_SC_NPROCESSORS_ONLN) < 2) {
        puts("  two cores: no figure, since two were not free");
    } else {
        print_figure((figure){"elapsed on two cores / on one", "ms", 0, 1e3 * two.elapsed,
                              1e3 * one.elapsed, .least_speedup = 1.8});
    }
    bare_work_free(work);
}

/* RSA-1024 is so cheap that these show tacho's own share most plainly. */
static path_text invent_generation_1_cards(void)
{
    path_text folder = scratch("cards");
    tacho_error error;
    require_ok(directory_create(folder.text, &error), &error);
    for (unsigned number = 1; number <= GENERATION_1_CARDS; number++) {
        story told = story_usual(number, TACHO_GENERATION_1, BENCH_NOW);
        tacho_file *card = invent_file(&told, TACHO_DRIVER_CARD);
        output_file out = {0};
        require_ok(output_create(&out, path_printf("%s/%u.DDD", folder.text, number).text, &error),
                   &error);
        require_ok(output_append(&out, card->bytes, &error), &error);
        output_close(&out);
        tacho_file_free(card);
    }
    return folder;
}

/* The peak in megabytes, once the folder has grown from `from` to `to` links to the cards. */
static double memory_with_links(const char *cards, const char *folder, unsigned from, unsigned to)
{
    for (unsigned number = from; number < to; number++) {
        if (link(path_printf("%s/%u.DDD", cards, number % GENERATION_1_CARDS + 1).text,
                 path_printf("%s/C_20261030_1700_A_Invented_%016u.DDD", folder, number).text) !=
            0) {
            give_up("cannot make links in %s", folder);
        }
    }
    return verify(folder, "2").megabytes;
}

static void compare_memory(const char *cards)
{
    path_text folder = scratch("links");
    tacho_error error;
    require_ok(directory_create(folder.text, &error), &error);
    double few = memory_with_links(cards, folder.text, 0, FEW_LINKS);
    double many = memory_with_links(cards, folder.text, FEW_LINKS, MANY_LINKS);
    print_heading("Verifying one folder of %d Gen1 cards / of %d", MANY_LINKS, FEW_LINKS);
    print_figure((figure){"peak memory", "MB", 1, many, few, .most_ratio = 1.05});
    directory_remove_tree(folder.text);
}

void bench_verify(void)
{
    path_text fleet = invent_folder("mixed", FLEET_FILES);
    compare("cards and units of all generations", fleet.text, FLEET_FILES, 10);
    directory_remove_tree(fleet.text);
    path_text cards = invent_generation_1_cards();
    compare("Gen1 cards", cards.text, GENERATION_1_CARDS, 50);
    compare_memory(cards.text);
    directory_remove_tree(cards.text);
}
