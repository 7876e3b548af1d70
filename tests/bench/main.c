/* Prints each figure of docs/performance.md beside its baseline and its target. */
#include <stdio.h>
#include <stdlib.h>

#include "bench/bench.h"

static const struct part {
    const char *name;
    void (*run)(void);
    bool by_default;
    const char *summary;
} parts[] = {
    {"unit", bench_unit, true, "a unit's download on a virtual clock"},
    {"terminal", bench_terminal, true, "the same over a pseudo-terminal, in real time"},
    {"card", bench_card, true, "the APDUs of a card's download"},
};

static const struct part *part_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (strcmp(parts[i].name, name) == 0) {
            return &parts[i];
        }
    }
    return NULL;
}

static void print_usage(FILE *stream)
{
    fputs("usage: scripts/bench [PART...]\n", stream);
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        fprintf(stream, "  %-14s %s%s\n", parts[i].name, parts[i].summary,
                parts[i].by_default ? "" : " (only when named)");
    }
}

int main(int count, char **words)
{
    for (int i = 1; i < count; i++) {
        if (strcmp(words[i], "--help") == 0) {
            print_usage(stdout);
            return EXIT_SUCCESS;
        }
        if (part_named(words[i]) == NULL) {
            fprintf(stderr, "bench: there is no part '%s'\n", words[i]);
            print_usage(stderr);
            return 2;
        }
    }
    for (int i = 1; i < count; i++) {
        part_named(words[i])->run();
    }
    for (size_t i = 0; count == 1 && i < COUNT_OF(parts); i++) {
        if (parts[i].by_default) {
            parts[i].run();
        }
    }
    return EXIT_SUCCESS;
}
