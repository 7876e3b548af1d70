/* Searching a day of speed for hard braking, and reporting on it. */
#include <tacho/incident.h>

#include "bench/bench.h"
#include "bench/measure.h"

enum {
    CALLS = 20,
    MOST_DAYS = 10
};

typedef struct lorry {
    tacho_file *download;
    tacho_verification *verification;
    tacho_incident *incident;
    size_t found;
    tacho_time stopped;
} lorry;

static void count_braking(const tacho_braking *braking, void *context)
{
    lorry *driven = context;
    driven->found++;
    driven->stopped = braking->end;
}

static void search(void *context)
{
    lorry *driven = context;
    tacho_error error;
    driven->found = 0;
    require_ok(tacho_incident_find(driven->incident, 0, count_braking, driven, &error), &error);
    if (driven->found != 1) {
        give_up("%zu hard stops were found, and one was invented", driven->found);
    }
}

static void read_and_search(void *context)
{
    lorry *driven = context;
    tacho_error error;
    tacho_file *file = NULL;
    tacho_incident_free(driven->incident);
    require_ok(tacho_incident_new(&driven->incident, &error), &error);
    require_ok(tacho_file_parse(driven->download->bytes, 0, &file, &error), &error);
    require_ok(tacho_incident_add(driven->incident, file, "lorry", driven->verification, &error),
               &error);
    tacho_file_free(file);
    search(driven);
}

static void report(void *context)
{
    const lorry *driven = context;
    tacho_error error;
    const char *text = NULL;
    require_ok(tacho_incident_write(driven->incident,
                                    &(tacho_incident_options){.at = driven->stopped},
                                    TACHO_INCIDENT_HTML, &text, &error),
               &error);
}

typedef struct milliseconds {
    double from_bytes;
    double search;
    double report;
} milliseconds;

static milliseconds time_days_of_speed(unsigned days)
{
    tacho_error error;
    story told = story_usual(1, TACHO_GENERATION_2_2, BENCH_NOW);
    told.speed_minutes = days * MINUTES_PER_DAY;
    told.has_hard_stop = true;
    lorry driven = {.download = invent_file(&told, TACHO_VEHICLE_UNIT)};
    require_ok(tacho_verify(bench_trust(), driven.download, &driven.verification, &error), &error);
    milliseconds taken = {.from_bytes = 1e3 * best_cpu_time(CALLS, read_and_search, &driven)};
    taken.search = 1e3 * best_cpu_time(CALLS, search, &driven);
    taken.report = 1e3 * best_cpu_time(CALLS, report, &driven);
    tacho_incident_free(driven.incident);
    tacho_verification_free(driven.verification);
    tacho_file_free(driven.download);
    return taken;
}

void bench_incident(void)
{
    milliseconds day = time_days_of_speed(1);
    milliseconds ten_days = time_days_of_speed(MOST_DAYS);
    print_heading("Incidents: a unit's 30 days, with 86,400 seconds of speed and one hard stop");
    print_figure((figure){"searching a day of speed", "ms", 2, day.search, .most = 10});
    print_figure(
        (figure){"the same from the download's bytes", "ms", 2, day.from_bytes, .most = 10});
    print_figure((figure){"ten days of speed / one", "ms", 2, ten_days.search, day.search,
                          .most_ratio = LINEAR_TENFOLD});
    print_figure((figure){"the report on an instant", "ms", 2, day.report, .most = 20});
}
