/* Checking US logs: speed and memory, for a large file and for one a tenth of its size. */
#include "bench/bench.h"
#include "bench/measure.h"
#include "eld/invent.h"

enum {
    RUNS = 5,
    DAYS = 25000
};

/* Returns its size in MB. */
static double write_log(const char *path, unsigned days, bool is_spoilt)
{
    tacho_error error;
    tacho_eld *log = NULL;
    byte_buffer file = {0};
    invented_log plan = {.today = day_of(BENCH_NOW) + DAYS * DAY, .days = days, .seed = 1};
    require_ok(eld_invent(&plan, &log, &error), &error);
    buffer_append(&file, tacho_eld_bytes(log));
    for (size_t i = 0; is_spoilt && i < file.size; i++) {
        file.data[i] = file.data[i] == '.' ? '-' : file.data[i];
    }
    require_ok(file_replace(path, buffer_bytes(&file), &error), &error);
    double megabytes = (double)file.size / 1e6;
    buffer_free(&file);
    tacho_eld_free(log);
    return megabytes;
}

static program_cost best_run(const char *command, const char *path, int worst_status)
{
    program_cost best = {0};
    for (unsigned run = 0; run < RUNS; run++) {
        keep_best(&best, run_program(WORDS(TACHO_PROGRAM, "eld", command, path), worst_status));
    }
    return best;
}

void bench_eld(void)
{
    path_text large = scratch("large.csv");
    path_text small = scratch("small.csv");
    path_text spoilt = scratch("spoilt.csv");
    double size = write_log(large.text, DAYS, false);
    write_log(small.text, DAYS / 10, false);
    write_log(spoilt.text, DAYS, true);
    program_cost of_large = best_run("check", large.text, 0);
    program_cost of_small = best_run("check", small.text, 0);
    print_heading(
        "tacho eld on an invented log of %.0f MB / a tenth of it; CPU of the whole program", size);
    print_figure((figure){"check, for each 50 MB", "s", 3, 50 * of_large.cpu / size, .most = 1});
    print_figure((figure){"the same, with errors in every line", "s", 3,
                          50 * best_run("check", spoilt.text, 1).cpu / size, .most = 1});
    print_figure((figure){"check, CPU time", "ms", 1, 1e3 * of_large.cpu, 1e3 * of_small.cpu,
                          .most_ratio = LINEAR_TENFOLD});
    print_figure((figure){"check, peak memory", "MB", 1, of_large.megabytes, of_small.megabytes,
                          .most_ratio = LINEAR_TENFOLD});
    print_figure((figure){"hours, CPU time", "ms", 1, 1e3 * best_run("hours", large.text, 1).cpu,
                          1e3 * best_run("hours", small.text, 1).cpu,
                          .most_ratio = LINEAR_TENFOLD});
}
