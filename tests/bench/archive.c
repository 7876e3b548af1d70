/* Importing a fleet's downloads, against verifying and copying them; then asking the archive. */
#include <stdio.h>

#include "base/calendar.h"
#include "base/directory.h"
#include "base/text.h"
#include "bench/bench.h"
#include "bench/measure.h"

enum {
    USUAL_FILES = 2000,
    QUESTION_ROUNDS = 10
};

static size_t lines_of_output(void)
{
    byte_buffer text = {0};
    tacho_error error;
    require_ok(file_read(scratch("output").text, TACHO_FILE_SIZE_LIMIT, &text, &error), &error);
    size_t lines = 0;
    for (size_t i = 0; i < text.size; i++) {
        lines += text.data[i] == '\n';
    }
    buffer_free(&text);
    return lines;
}

/* Status 1 says that something is due. */
static void measure_question(const char *name, const char *const *words)
{
    program_cost best = {0};
    for (unsigned round = 0; round < QUESTION_ROUNDS; round++) {
        keep_best(&best, run_program(words, 1));
    }
    if (lines_of_output() == 0) {
        give_up("%s: the archive gave no answer", name);
    }
    print_figure((figure){name, "ms", 1, 1e3 * best.cpu, .most = 100});
}

static void measure_questions(const char *archive, size_t files)
{
    run_program(WORDS(TACHO_PROGRAM, "archive", "list", "--archive", archive, "--json"), 0);
    if (lines_of_output() != files) {
        give_up("the archive lists %zu files of %zu", lines_of_output(), files);
    }
    story told = story_usual(1, TACHO_GENERATION_2_2, BENCH_NOW);
    measure_question("archive due, CPU time",
                     WORDS(TACHO_PROGRAM, "archive", "due", "--archive", archive, "--today",
                           format_day(BENCH_NOW).text));
    measure_question("archive list --driver, CPU time",
                     WORDS(TACHO_PROGRAM, "archive", "list", "--archive", archive, "--driver",
                           story_card_number(&told, TACHO_DRIVER_CARD).text));
}

/* Another mark in SQLite's header makes it another version's. */
static void measure_rebuild(const char *archive, double import_cpu)
{
    run_program(WORDS("sh", "-c",
                      "printf XXXX | dd of=\"$0\" bs=1 seek=68 conv=notrunc status=none",
                      path_join(archive, "index.sqlite").text),
                0);
    program_cost opening =
        run_program(WORDS(TACHO_PROGRAM, "archive", "list", "--archive", archive), 0);
    print_figure((figure){"updating an older index / archive add, CPU time", "s", 2, opening.cpu,
                          import_cpu, .most_ratio = 1});
}

/* 2 GB of zeros in 2 MB, under a name that asks for them to be unpacked. */
static void measure_refusal(void)
{
    static const char making[] = "head -c 8388608 /dev/zero | gzip >\"$0.part\" &&"
                                 " for i in $(seq 256); do cat \"$0.part\"; done >\"$0\"";
    static const char adding[] = "ulimit -v 200000; \"$0\" archive add --archive \"$1\" \"$2\" |"
                                 " grep 'more than the limit'";
    path_text bomb = scratch("bomb.ddd.gz");
    run_program(WORDS("sh", "-c", making, bomb.text), 0);
    program_cost refusing = run_program(
        WORDS("sh", "-c", adding, TACHO_PROGRAM, scratch("refusing").text, bomb.text), 0);
    print_figure((figure){"refusing a 2 GB gzip under a 200 MB cap, elapsed", "s", 2,
                          refusing.elapsed, .most = 1});
}

/* The CPU time of the import. */
static double measure_archive(size_t files)
{
    path_text fleet = invent_folder("fleet", files);
    path_text copy = scratch("copy");
    path_text archive = scratch("archive");
    path_text roots = bench_roots();
    tacho_error error;
    /* Or the import's own sync would pay for writing the invented files. */
    require_ok(directory_sync_disk(fleet.text, &error), &error);
    program_cost copying = run_program(WORDS("cp", "-r", fleet.text, copy.text), 0);
    directory_remove_tree(copy.text);
    program_cost verifying =
        run_program(WORDS(TACHO_PROGRAM, "verify", "--trust", roots.text, fleet.text), 0);
    program_cost importing = run_program(WORDS(TACHO_PROGRAM, "archive", "add", "--archive",
                                               archive.text, "--trust", roots.text, fleet.text),
                                         0);
    print_heading("An archive of %zu files", files);
    print_figure((figure){"archive add / verify and cp, CPU time", "s", 2, importing.cpu,
                          verifying.cpu + copying.cpu, .most_ratio = 1.5});
    if (importing.disturbed || verifying.disturbed) {
        puts("  elapsed: no figure, since the cores were not free");
    } else {
        print_figure((figure){"archive add / verify and cp, elapsed", "s", 2, importing.elapsed,
                              verifying.elapsed + copying.elapsed, .most_ratio = 1.5});
    }
    print_figure((figure){"archive add / verify, peak memory", "MB", 1, importing.megabytes,
                          verifying.megabytes, .most = 100});
    measure_questions(archive.text, files);
    measure_rebuild(archive.text, importing.cpu);
    directory_remove_tree(archive.text);
    directory_remove_tree(fleet.text);
    return importing.cpu;
}

void bench_archive(void)
{
    measure_archive(USUAL_FILES);
    measure_refusal();
}

void bench_large_archive(void)
{
    double usual = measure_archive(USUAL_FILES);
    double large = measure_archive(10 * USUAL_FILES);
    print_heading("Ten times the files / %d", USUAL_FILES);
    print_figure(
        (figure){"archive add, CPU time", "s", 2, large, usual, .most_ratio = LINEAR_TENFOLD});
}
