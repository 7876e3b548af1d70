/* tacho eld hours */
#include <stdlib.h>

#include "base/files.h"
#include "base/text.h"
#include "cli/eld.h"
#include "eld/json.h"
#include "eld/merge.h"
#include "hours/us/check.h"
#include "hours/us/plan.h"

typedef LIST_OF(const tacho_eld *) log_list;

typedef struct driver_hours {
    const char *name;
    const char *subject; /* NULL for a plan */
    const tacho_eld *const *logs;
    size_t log_count;
    tacho_us_hours *hours;
} driver_hours;

static bool read_day_start(const char *text, int32_t *seconds)
{
    char moment[32];
    snprintf(moment, sizeof moment, "2026-01-01 %.16s", text);
    written_time read = spreadsheet_time_read(moment);
    *seconds = (int32_t)(read.day_first - day_of(read.day_first));
    return read.day_first != TACHO_NO_TIME && !read.has_offset && strchr(text, ':') != NULL;
}

exit_status read_us_options(const arguments *given, us_choices *choices)
{
    tacho_error error;
    us_rules rules;
    tacho_us_options *options = &choices->options;
    *options = (tacho_us_options){.passengers = option_given(given, "passengers"),
                                  .alaska = option_given(given, "alaska"),
                                  .short_haul = option_given(given, "short-haul"),
                                  .sixteen_hour_day = option_given(given, "sixteen-hour-day"),
                                  .restart_24 = option_choice(given, "restart") == 1,
                                  .always_adverse = option_given(given, "adverse"),
                                  .adverse_days = choices->adverse_days,
                                  .has_day_start = option_given(given, "day-start")};
    for (size_t i = 0; i < given->options.count; i++) {
        if (!text_equal(given->options.items[i].spec->name, "adverse-on")) {
            continue;
        }
        if (options->adverse_day_count == COUNT_OF(choices->adverse_days)) {
            return usage_error(given, "there are too many days; --adverse covers all");
        }
        parse_day(given->options.items[i].value,
                  &choices->adverse_days[options->adverse_day_count++]);
    }
    if (options->has_day_start &&
        !read_day_start(option_text(given, "day-start"), &options->day_start)) {
        return usage_error(given, "--day-start takes a time as HH:MM, not '%s'",
                           option_text(given, "day-start"));
    }
    options->cycle_days = 7 + (int32_t)option_choice(given, "cycle") - options->alaska;
    if (!option_given(given, "cycle")) {
        options->cycle_days = 8;
    } else if (options->cycle_days != 7 && options->cycle_days != 8) {
        return usage_error(given, "the cycles are 60 and 70 hours, and in Alaska 70 and 80");
    }
    tacho_status status = us_rules_choose(options, &rules, &error);
    options->cycle_days = option_given(given, "cycle") ? options->cycle_days : 0;
    return conclude(status, &error);
}

static time_text local_minute(const tacho_us_hours *hours, tacho_time utc)
{
    return format_minute(utc + us_utc_offset(&hours->options, utc));
}

/* By its start, so that each is in one period only. */
static bool is_chosen(const tacho_us_hours *hours, tacho_time start, tacho_span days)
{
    tacho_time date = us_date_of(&hours->options, start);
    return date >= days.start && date <= days.end;
}

static size_t count_chosen(const tacho_us_hours *hours, tacho_span days)
{
    size_t count = 0;
    for (size_t i = 0; i < hours->violations.count; i++) {
        count += is_chosen(hours, hours->violations.items[i].span.start, days);
    }
    return count;
}

void print_violations(const tacho_us_hours *hours, tacho_span days)
{
    for (size_t i = 0; i < hours->violations.count; i++) {
        const tacho_us_violation *found = &hours->violations.items[i];
        if (is_chosen(hours, found->span.start, days)) {
            print_line("  %s  %s (%s, %s): %s%s%s", local_minute(hours, found->span.start).text,
                       found->rule, found->article, found->severity, found->explanation,
                       found->doubt == NULL ? "" : ". In doubt: ",
                       found->doubt == NULL ? "" : found->doubt);
        }
    }
    if (count_chosen(hours, days) == 0) {
        print_line("  no violation");
    }
}

static void print_remaining(const tacho_us_hours *hours)
{
    const tacho_us_remaining *left = &hours->left;
    print_line("  At %s the driver may drive %s. Left of each limit:",
               local_minute(hours, left->as_of).text,
               format_duration(left->driving_now / MINUTE).text);
    print_line("    %-11s %s", hours->rules.driving.name,
               format_duration(left->driving / MINUTE).text);
    print_line("    %-11s %s", hours->rules.duty.name, format_duration(left->duty / MINUTE).text);
    if (left->before_break >= 0) {
        print_line("    %-11s %s", hours->rules.interruption.name,
                   format_duration(left->before_break / MINUTE).text);
    }
    print_line("    %-11s %s, and %s drop out when the next day begins", hours->rules.cycle.name,
               format_duration(left->cycle / MINUTE).text,
               format_duration(left->regained_next_day / MINUTE).text);
}

static void open_line(byte_buffer *json, const char *type, const driver_hours *driver,
                      tacho_time moment)
{
    const tacho_eld *log = eld_log_at(driver->logs, driver->log_count, moment);
    json_open_object(json, NULL);
    json_put_string(json, "type", type);
    json_put_string(json, "file",
                    driver->log_count == 0 ? driver->name
                    : log == NULL          ? driver->logs[0]->name
                                           : log->name);
    json_put_text(json, "subject", driver->subject);
    json_put_string(json, "name", driver->name);
}

/* With `json` NULL they are printed. */
static void show_notes(const driver_hours *driver, tacho_span days, byte_buffer *json)
{
    for (size_t i = 0; i < driver->log_count; i++) {
        const tacho_eld *log = driver->logs[i];
        for (size_t j = 0; j < log->notes.count; j++) {
            const tacho_eld_note *note = &log->notes.items[j];
            if (eld_date_of(log, note->span.start) > days.end ||
                eld_date_of(log, note->span.end) < days.start ||
                eld_note_is_outdated(driver->logs, driver->log_count, log, note)) {
                continue;
            }
            if (json == NULL) {
                print_note(note, log->summary.utc_offset);
            } else {
                open_line(json, "note", driver, note->span.start);
                eld_write_note_members(note, "note", log->summary.utc_offset, json);
                json_close_line(json);
            }
        }
    }
}

static exit_status print_json(const arguments *given, const driver_hours *driver, tacho_span days)
{
    const tacho_us_hours *hours = driver->hours;
    byte_buffer json = {0};
    for (size_t i = 0; i < hours->violations.count; i++) {
        if (is_chosen(hours, hours->violations.items[i].span.start, days)) {
            open_line(&json, "violation", driver, hours->violations.items[i].span.start);
            us_write_violation(hours, &hours->violations.items[i], &json);
            json_close_line(&json);
        }
    }
    if (option_given(given, "notes")) {
        show_notes(driver, days, &json);
    }
    if (option_given(given, "remaining")) {
        open_line(&json, "remaining", driver, hours->left.as_of - 1);
        us_write_remaining(hours, &json);
        json_close_line(&json);
    }
    return print_buffer(&json);
}

static void print_words(const arguments *given, const driver_hours *driver, tacho_span days)
{
    const tacho_us_hours *hours = driver->hours;
    tacho_time start = hours->stints.items[0].span.start;
    print_line("%s, %s to %s, %s, %s", driver->name, local_minute(hours, start).text,
               local_minute(hours, hours->left.as_of).text,
               hours->options.passengers ? "passengers" : "property", hours->rules.cycle.name);
    print_violations(hours, days);
    show_notes(driver, days, NULL);
    if (driver->log_count > 0 && hours->left.cycle_known_from > start) {
        print_line(
            "  Before %s the cycle reaches back beyond the record, so it is not fully checked.",
            local_minute(hours, hours->left.cycle_known_from).text);
    }
    if (option_given(given, "remaining")) {
        print_remaining(hours);
    }
}

static exit_status show(const arguments *given, const driver_hours *driver)
{
    tacho_span days = {option_day(given, "from", 0), option_day(given, "to", END_OF_TIME)};
    exit_status status = EXIT_DONE;
    if (option_given(given, "json")) {
        status = print_json(given, driver, days);
    } else {
        print_words(given, driver, days);
    }
    status = status == EXIT_DONE && count_chosen(driver->hours, days) > 0 ? EXIT_FINDING : status;
    tacho_us_hours_free(driver->hours);
    return status;
}

static exit_status check_plan(const arguments *given, tacho_us_options options)
{
    tacho_error error;
    tacho_zone *zone = NULL;
    byte_buffer bytes = {0};
    eld_periods periods = {0};
    driver_hours driver = {.name = option_text(given, "activities")};
    const char *zone_name = option_text(given, "tz");
    tacho_status status = zone_name == NULL ? TACHO_OK : tacho_zone_open(zone_name, &zone, &error);
    csv_options reading = {driver.name, zone, ORDER_UNKNOWN};
    if (option_given(given, "dates")) {
        reading.order = option_choice(given, "dates") == 0 ? ORDER_DAY_FIRST : ORDER_MONTH_FIRST;
    }
    options.zone = zone;
    if (status == TACHO_OK) {
        status = file_read(driver.name, TACHO_ELD_LARGEST_FILE, &bytes, &error);
    }
    if (status == TACHO_OK) {
        status =
            us_plan_parse(buffer_bytes(&bytes), &reading, &periods, &options.utc_offset, &error);
    }
    if (status == TACHO_OK) {
        status =
            tacho_us_hours_check(periods.items, periods.count, &options, &driver.hours, &error);
    }
    exit_status result = status == TACHO_OK ? show(given, &driver) : fail(&error);
    free(periods.items);
    buffer_free(&bytes);
    tacho_zone_free(zone);
    return result;
}

/* Each goes behind the files of its driver. */
static exit_status keep(const arguments *given, tacho_eld **log, void *context)
{
    (void)given;
    tacho_error error;
    log_list *logs = context;
    size_t place = logs->count;
    LIST_PUSH(logs, *log); /* NOLINT(bugprone-sizeof-expression) */
    if (logs->failed) {
        return conclude(error_no_memory(&error), &error);
    }
    while (place > 0 &&
           !text_equal(logs->items[place - 1]->summary.subject, (*log)->summary.subject)) {
        place--;
    }
    for (size_t i = logs->count - 1; place > 0 && i > place; i--) {
        logs->items[i] = logs->items[i - 1];
        logs->items[i - 1] = *log;
    }
    *log = NULL;
    return EXIT_DONE;
}

static exit_status check_logs(const arguments *given, const tacho_us_options *options)
{
    tacho_error error;
    log_list logs = {0};
    exit_status worst = for_each_chosen_log(given, false, keep, &logs);
    for (size_t first = 0, end = 1; first < logs.count; first = end++) {
        const tacho_eld_summary *summary = &logs.items[first]->summary;
        while (end < logs.count && summary->subject[0] != '\0' &&
               text_equal(logs.items[end]->summary.subject, summary->subject)) {
            end++;
        }
        driver_hours driver = {summary->name, summary->subject, logs.items + first, end - first,
                               NULL};
        exit_status status = tacho_eld_hours(driver.logs, driver.log_count, options, &driver.hours,
                                             &error) == TACHO_OK
                                 ? show(given, &driver)
                                 : fail(&error);
        worst = MOST(worst, status);
    }
    for (size_t i = 0; i < logs.count; i++) {
        tacho_eld_free((tacho_eld *)logs.items[i]);
    }
    free(logs.items);
    return worst;
}

static exit_status run(const arguments *given)
{
    us_choices choices;
    bool has_plan = option_given(given, "activities");
    if (has_plan == (given->operand_count > 0 || option_given(given, "archive") ||
                     option_given(given, "driver"))) {
        return usage_error(given, "give either output files or --activities, or an --archive");
    }
    if (!has_plan && (option_given(given, "tz") || option_given(given, "dates"))) {
        return usage_error(given,
                           "--tz and --dates go with --activities; a file has its own clock");
    }
    exit_status status = read_us_options(given, &choices);
    if (status != EXIT_DONE) {
        return status;
    }
    return has_plan ? check_plan(given, choices.options) : check_logs(given, &choices.options);
}

const command eld_hours_command = {
    .name = "eld hours",
    .summary = "check US hours of service",
    .operands = "[FILE...]",
    .description =
        "Checks 49 CFR 395 with the split sleeper and restarts, in the home terminal's time. The "
        "files of one driver are joined, and where they overlap the one made last counts. A file "
        "shows neither the load nor an exception, so those are options. Exits with 1 if there is "
        "a violation.",
    .options =
        (const option_spec[]){
            ARCHIVED_LOG_OPTIONS,
            OPTION("activities", "FILE", "check a plan: a CSV file with start, end and status"),
            OPTION("tz", "ZONE", "the plan's zone, if it spans a change of the clocks"),
            OPTION("dates", "day-first|month-first", "how the plan means 03/04/2026"),
            OPTION("from", "DAY", "the first day to report"),
            OPTION("to", "DAY", "the last day to report"), US_RULE_OPTIONS,
            OPTION("remaining", NULL, "also what is left at the end"),
            OPTION("notes", NULL, "with --json, also what a carrier must look at"), JSON_OPTION,
            END_OF_OPTIONS},
    .example = "tacho eld hours --remaining log.csv",
    .run = run,
};
