/* cfeis check on a submission and on one ten times as long, whichever way it grows. */
#include <stdio.h>

#include "bench/bench.h"
#include "bench/measure.h"

enum {
    ROUNDS = 3,
    FEWER_PARTS = 20000
};

#define OPENING "G1A7702 003 2001 181 06 G M 00 Y Y N N N N SOHC       Y N N   20000901\n"
#define SUBCONFIGURATION                                                                           \
    "GF 7702 03 415 04 010 02 3.55 B7             01 03500 07.9 N 3 1ZZXV03.0INV 004200\n"         \
    "GT 010 01 A   C 1.00 0100417\n"
/* Last, so that every link waits for them. */
#define CLOSING "GR 02 1 2.846 1.552 1.000 0.712\nG2 04 L4 R 2 N N 2  C N\nZZ\n"

static const struct shape {
    const char *name;
    const char *start;
    const char *part;
    const char *end;
} shapes[] = {
    {"many transactions", "", OPENING SUBCONFIGURATION CLOSING, ""},
    {"one transaction", OPENING, SUBCONFIGURATION SUBCONFIGURATION SUBCONFIGURATION, CLOSING},
};

static program_cost cost_of(const struct shape *shape, size_t parts)
{
    path_text path = scratch("submission.txt");
    FILE *file = fopen(path.text, "wb");
    if (file == NULL) {
        give_up("cannot write %s", path.text);
    }
    fputs(shape->start, file);
    for (size_t i = 0; i < parts; i++) {
        fputs(shape->part, file);
    }
    fputs(shape->end, file);
    if (fclose(file) != 0) {
        give_up("cannot write %s", path.text);
    }
    program_cost best = {0};
    for (unsigned round = 0; round < ROUNDS; round++) {
        keep_best(&best, run_program(WORDS(CFEIS_PROGRAM, "check", path.text), 0));
    }
    return best;
}

void bench_cfeis(void)
{
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        program_cost few = cost_of(&shapes[i], FEWER_PARTS);
        program_cost many = cost_of(&shapes[i], 10 * FEWER_PARTS);
        print_heading("cfeis check on 1,200,000 records / 120,000, in %s", shapes[i].name);
        print_figure((figure){"CPU time", "s", 2, many.cpu, few.cpu, .most_ratio = LINEAR_TENFOLD});
        print_figure(
            (figure){"peak memory", "MB", 1, many.megabytes, few.megabytes, .most_ratio = 1.1});
    }
}
