/* Fleet-wide commands: their memory for ten times the fleet, and the cache of findings. */
#include "sim/fleet.h"
#include "base/directory.h"
#include "bench/bench.h"
#include "bench/measure.h"

enum {
    SMALL_FLEET = 20,
    LARGE_FLEET = 10 * SMALL_FLEET,
    CROWD = 1000,
    ROUNDS = 5
};

static path_text invent_archive(const char *name, unsigned vehicles, unsigned months)
{
    path_text folder = scratch("downloads");
    path_text archive = scratch(name);
    fleet_plan plan = {
        .vehicles = vehicles, .months = months, .today = day_of(BENCH_NOW), .seed = 1};
    size_t files = 0;
    tacho_error error;
    require_ok(invent_fleet(&plan, folder.text, NULL, NULL, &files, &error), &error);
    run_program(WORDS(TACHO_PROGRAM, "archive", "add", "--archive", archive.text, "--trust",
                      bench_roots().text, folder.text),
                0);
    directory_remove_tree(folder.text);
    return archive;
}

/* Without the cache, so that every file is read. */
static program_cost cost_of(const char *archive, const char *command, const char *option)
{
    file_remove(path_join(archive, "findings.sqlite").text, NULL);
    return run_program(WORDS(TACHO_PROGRAM, command, option, "--archive", archive), 1);
}

void bench_fleet(void)
{
    static const char *const commands[][3] = {
        {"hours", "--json", "hours"},
        {"audit", "--json", "audit"},
        {"export", "--table=activities", "export, activities as CSV"},
        {"export", "--table=timesheet", "export, timesheet as CSV"},
        {"report", "--output=/dev/null", "report"}};
    path_text small = invent_archive("small", SMALL_FLEET, 12);
    path_text large = invent_archive("large", LARGE_FLEET, 12);
    print_heading("A year of %d vehicles and drivers against %d: peak memory, and elapsed time",
                  LARGE_FLEET, SMALL_FLEET);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        program_cost few = cost_of(small.text, commands[i][0], commands[i][1]);
        program_cost many = cost_of(large.text, commands[i][0], commands[i][1]);
        print_figure(
            (figure){commands[i][2], "MB", 1, many.megabytes, few.megabytes, .most_ratio = 1.3});
        print_figure((figure){"  and in all", "MB", 1, many.megabytes, .most = 100});
        print_figure((figure){"  elapsed", "s", 2, many.elapsed, .baseline = few.elapsed});
    }
    directory_remove_tree(large.text);
    program_cost workbook = run_program(WORDS(TACHO_PROGRAM, "export", "--no-speed", "-o",
                                              scratch("all.xlsx").text, "--archive", small.text),
                                        0);
    print_heading("A workbook of the %d with --no-speed", SMALL_FLEET);
    print_figure((figure){"elapsed", "s", 1, .measured = workbook.elapsed});
    print_figure((figure){"peak memory", "MB", 1, workbook.megabytes, .most = 100});
    directory_remove_tree(small.text);
}

void bench_findings(void)
{
    path_text archive = invent_archive("crowd", CROWD, 1);
    time_text from = format_day(BENCH_NOW - 365 * DAY);
    const char *const *words =
        WORDS(TACHO_PROGRAM, "hours", "--json", "--from", from.text, "--archive", archive.text);
    program_cost first = run_program(words, 1);
    program_cost best = {0};
    for (unsigned round = 0; round < ROUNDS; round++) {
        keep_best(&best, run_program(words, 1));
    }
    print_heading("A year's infringements of %d drivers and their vehicles: %.1f MB of JSON", CROWD,
                  (double)file_examine(scratch("output").text).size / 1e6);
    print_figure((figure){"the first time, elapsed", "s", 2, .measured = first.elapsed});
    print_figure((figure){"with nothing new added", "s", 2, best.elapsed, .most = 1});
    directory_remove_tree(archive.text);
}
