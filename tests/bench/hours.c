/* Drivers' hours of one invented driver, whose card is downloaded every 28 days. */
#include <stdlib.h>

#include "base/calendar.h"
#include "bench/bench.h"
#include "bench/measure.h"
#include "hours/check.h"

enum {
    DOWNLOADS_A_YEAR = 13,
    INTERVAL_DAYS = 28,
    MOST_YEARS = 10,
    CALLS = 10
};

typedef struct career {
    tacho_file *downloads[MOST_YEARS * DOWNLOADS_A_YEAR];
    size_t first_download;
    tacho_timeline *timeline;
    const tacho_period *periods;
    size_t period_count;
    size_t infringements;
} career;

static void apply_rules(void *context)
{
    career *driver = context;
    tacho_hours *hours = NULL;
    tacho_error error;
    require_ok(tacho_hours_check(driver->periods, driver->period_count, &(tacho_hours_options){0},
                                 &hours, &error),
               &error);
    driver->infringements = hours->infringement_count;
    tacho_hours_free(hours);
}

static void apply_all_sets(void *timeline)
{
    tacho_hours *hours = NULL;
    tacho_error error;
    require_ok(tacho_hours_check_timeline(
                   timeline, &(tacho_hours_options){.rule_sets = ALL_RULE_SETS}, &hours, &error),
               &error);
    tacho_hours_free(hours);
}

/* In milliseconds, over what the card holds. */
static double time_all_sets(tacho_file *download)
{
    tacho_timeline *timeline = NULL;
    tacho_error error;
    require_ok(tacho_timeline_new(&timeline, &error), &error);
    tacho_hours_prepare_timeline(timeline);
    require_ok(tacho_timeline_add(timeline, download, TACHO_AUTHENTIC, &error), &error);
    double time = 1e3 * best_cpu_time(10 * CALLS, apply_all_sets, timeline);
    tacho_timeline_free(timeline);
    return time;
}

static void analyse_downloads(void *context)
{
    career *driver = context;
    tacho_error error;
    tacho_timeline_free(driver->timeline);
    require_ok(tacho_timeline_new(&driver->timeline, &error), &error);
    for (size_t i = driver->first_download; i < COUNT_OF(driver->downloads); i++) {
        tacho_file *file = NULL;
        require_ok(tacho_file_parse(driver->downloads[i]->bytes, 0, &file, &error), &error);
        require_ok(tacho_timeline_add(driver->timeline, file, TACHO_AUTHENTIC, &error), &error);
        tacho_file_free(file);
    }
    require_ok(
        tacho_timeline_periods(driver->timeline, &driver->periods, &driver->period_count, &error),
        &error);
    apply_rules(driver);
}

/* In milliseconds. It leaves the timeline of those downloads in `driver`. */
static double time_analysis(career *driver, size_t latest_downloads)
{
    driver->first_download = COUNT_OF(driver->downloads) - latest_downloads;
    return 1e3 * best_cpu_time(CALLS, analyse_downloads, driver);
}

/* In milliseconds. It drops the periods that are older. */
static double time_rules(career *driver, int latest_years)
{
    while (driver->period_count > 0 &&
           driver->periods->start < add_months(BENCH_NOW, -12 * latest_years)) {
        driver->periods++;
        driver->period_count--;
    }
    return 1e3 * best_cpu_time(10 * CALLS, apply_rules, driver);
}

void bench_hours(void)
{
    career driver = {0};
    story told =
        story_usual(1, TACHO_GENERATION_2_2,
                    BENCH_NOW - (tacho_time)COUNT_OF(driver.downloads) * INTERVAL_DAYS * DAY);
    told.lapses = 50;
    for (size_t i = 0; i < COUNT_OF(driver.downloads); i++) {
        told.now += INTERVAL_DAYS * DAY;
        driver.downloads[i] = invent_file(&told, TACHO_DRIVER_CARD);
    }
    double one_download = time_analysis(&driver, 1);
    tacho_time days_on_card = (BENCH_NOW - driver.periods->start) / DAY;
    double year_of_downloads = time_analysis(&driver, DOWNLOADS_A_YEAR);
    double all_downloads = time_analysis(&driver, COUNT_OF(driver.downloads));
    double ten_years = time_rules(&driver, MOST_YEARS);
    double one_year = time_rules(&driver, 1);

    print_heading("Hours: %zu periods and %zu infringements in a year; a card holds %d days",
                  driver.period_count, driver.infringements, (int)days_on_card);
    print_figure((figure){"the rules over a year", "ms", 3, one_year, .most = 20});
    print_figure((figure){"the rules over ten years / one", "ms", 3, ten_years, one_year,
                          .most_ratio = LINEAR_TENFOLD});
    print_figure((figure){"all three sets over one card", "ms", 3,
                          time_all_sets(driver.downloads[0]), .most = 20});
    print_figure((figure){"from one download's bytes", "ms", 1, one_download, .most = 20});
    print_figure((figure){"from a year's 13 downloads", "ms", 1, year_of_downloads, .most = 20});
    print_figure((figure){"from ten years' 130 / a year's", "ms", 1, all_downloads,
                          year_of_downloads, .most_ratio = LINEAR_TENFOLD});
    tacho_timeline_free(driver.timeline);
    for (size_t i = 0; i < COUNT_OF(driver.downloads); i++) {
        tacho_file_free(driver.downloads[i]);
    }
}
