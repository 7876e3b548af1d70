/* What a function or a program costs. Times are in seconds. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include <stdbool.h>

/* The least CPU time of so many calls. */
double best_cpu_time(unsigned calls, void (*work)(void *context), void *context);

typedef struct program_cost {
    double cpu; /* user and system, of all threads */
    double elapsed;
    double megabytes; /* the peak resident set */
    bool disturbed;   /* other programs had over a twentieth of the cores meanwhile */
} program_cost;

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Runs a program to its end, with its standard output in the scratch file "output". An exit status
 * above `worst_status` ends the benchmark. */
program_cost run_program(const char *const *words, int worst_status);
/* Keeps the least of each time and the most memory. `best` starts as {0}. */
void keep_best(program_cost *best, program_cost run);

/* A child's peak memory starts at its parent's, so programs are started from a fresh copy of the
 * benchmark, which is given this option. */
#define LAUNCH_OPTION "--launch"
int launch_and_report(char **words);

#endif
