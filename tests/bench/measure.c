#include "bench/measure.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "bench/bench.h"

enum {
    REPORT_DESCRIPTOR = 3,
    MOST_WORDS = 16
};

typedef struct launch_report {
    program_cost cost;
    int status;
} launch_report;

static double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

double best_cpu_time(unsigned calls, void (*work)(void *context), void *context)
{
    double best = 0;
    for (unsigned call = 0; call < calls; call++) {
        double began = seconds_on(CLOCK_THREAD_CPUTIME_ID);
        work(context);
        double taken = seconds_on(CLOCK_THREAD_CPUTIME_ID) - began;
        best = call == 0 ? taken : LEAST(best, taken);
    }
    return best;
}

/* Summed over all cores; 0 where the system does not say. */
static double idle_seconds(void)
{
    char line[64] = "";
    FILE *uptime = fopen("/proc/uptime", "r");
    if (uptime != NULL) {
        fread(line, 1, sizeof line - 1, uptime);
        fclose(uptime);
    }
    const char *second_field = strchr(line, ' ');
    return second_field == NULL ? 0 : strtod(second_field, NULL);
}

int launch_and_report(char **words)
{
    launch_report report = {.status = -1};
    struct rusage usage;
    pid_t child = 0;
    double idle_before = idle_seconds();
    double began = seconds_on(CLOCK_MONOTONIC);
    if (posix_spawnp(&child, words[0], NULL, NULL, words, environ) != 0 ||
        wait4(child, &report.status, 0, &usage) != child) {
        return EXIT_FAILURE;
    }
    program_cost *cost = &report.cost;
    cost->elapsed = seconds_on(CLOCK_MONOTONIC) - began;
    cost->cpu = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    cost->megabytes = (double)usage.ru_maxrss * 1024 / 1e6;
    double capacity = cost->elapsed * (double)sysconf(_SC_NPROCESSORS_ONLN);
    cost->disturbed = capacity - cost->cpu - (idle_seconds() - idle_before) > capacity / 20;
    return write(REPORT_DESCRIPTOR, &report, sizeof report) == sizeof report ? EXIT_SUCCESS
                                                                             : EXIT_FAILURE;
}

static pid_t start_launcher(const char *const *words, int report)
{
    const char *launch[MOST_WORDS + 3] = {"/proc/self/exe", LAUNCH_OPTION};
    for (size_t i = 0; i < MOST_WORDS && words[i] != NULL; i++) {
        launch[i + 2] = words[i];
    }
    const int afresh = O_WRONLY | O_CREAT | O_TRUNC;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, scratch("output").text, afresh, 0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, scratch("errors").text, afresh, 0600);
    posix_spawn_file_actions_adddup2(&actions, report, REPORT_DESCRIPTOR);
    pid_t launcher = 0;
    if (posix_spawn(&launcher, launch[0], &actions, NULL, (char *const *)launch, environ) != 0) {
        give_up("cannot start %s", launch[0]);
    }
    posix_spawn_file_actions_destroy(&actions);
    return launcher;
}

program_cost run_program(const char *const *words, int worst_status)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        give_up("cannot create a pipe");
    }
    pid_t launcher = start_launcher(words, ends[1]);
    close(ends[1]);
    launch_report report;
    if (read(ends[0], &report, sizeof report) != sizeof report) {
        give_up("cannot run %s", words[0]);
    }
    close(ends[0]);
    waitpid(launcher, NULL, 0);
    if (!WIFEXITED(report.status) || WEXITSTATUS(report.status) > worst_status) {
        byte_buffer errors = {0};
        file_read_start(scratch("errors").text, 1000, &errors);
        give_up("%s failed: %s", words[0], buffer_string(&errors));
    }
    return report.cost;
}

void keep_best(program_cost *best, program_cost run)
{
    if (best->elapsed == 0) {
        *best = run;
    }
    best->disturbed = run.elapsed < best->elapsed ? run.disturbed : best->disturbed;
    best->cpu = LEAST(best->cpu, run.cpu);
    best->elapsed = LEAST(best->elapsed, run.elapsed);
    best->megabytes = MOST(best->megabytes, run.megabytes);
}
