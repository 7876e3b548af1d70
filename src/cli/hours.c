/* `tacho hours`: who is checked, from downloads or from a plan. */
#include "cli/hours.h"

#include <stdlib.h>

#include "hours/activities_csv.h"
#include "text/translate.h"

#define LARGEST_ACTIVITIES_FILE ((size_t)64 << 20)

typedef struct hours_run {
    const arguments *given;
    data_view view;
    size_t printed;
    exit_status status; /* the worst so far */
} hours_run;

static void print_person(hours_run *run, const person_hours *person, tacho_verdict verdict)
{
    if (run->printed++ > 0 && !option_given(run->given, "json")) {
        print_line("%s", "");
    }
    exit_status printed = print_hours(run->given, person, verdict, &run->view.options.range);
    run->status = MOST(run->status, printed);
}

static void check_activities_file(hours_run *run, const char *path)
{
    tacho_error error;
    byte_buffer bytes = {0};
    period_list periods = {0};
    chosen_rules rules;
    subject_findings findings = {0};
    csv_options options = {path, run->view.zone, date_order_from(run->given)};
    if (rule_settings_resolve(&run->view.options.given, run->view.zone, &rules, &error) ==
            TACHO_OK &&
        file_read(path, LARGEST_ACTIVITIES_FILE, &bytes, &error) == TACHO_OK &&
        activities_parse(buffer_bytes(&bytes), &options, &periods, &error) == TACHO_OK &&
        findings_of_plan(&findings, path, &periods, &rules, &error) == TACHO_OK) {
        print_person(run, findings.people.items, TACHO_AUTHENTIC);
    } else {
        run->status = fail(&error);
    }
    findings_free(&findings);
    free(periods.items);
    buffer_free(&bytes);
}

static tacho_status print_subject(const review_subject *subject, void *context, tacho_error *error)
{
    (void)error;
    hours_run *run = context;
    if (subject->failure != NULL) {
        run->status = fail(subject->failure);
        return TACHO_OK;
    }
    for (size_t i = 0; i < subject->findings->people.count; i++) {
        const person_hours *person = &subject->findings->people.items[i];
        /* Over the years a vehicle has had many drivers. */
        bool was_there = i == 0 || count_shown(person, subject->range) > 0 ||
                         range_touches(subject->range, person->known.start, person->known.end);
        if (was_there && review_lists(subject, person)) {
            print_person(run, person, subject->findings->verdict);
        }
    }
    return TACHO_OK;
}

static void check_downloads(hours_run *run)
{
    tacho_error error;
    review_needs needs = {.findings = true, .outlasts_failures = true};
    if (review_each(run->view.review, needs, print_subject, run, &error) != TACHO_OK) {
        run->status = fail(&error);
    } else if (run->printed == 0 && run->status == EXIT_DONE) {
        say("%s", tr("no driver's card is recorded in these days, so there is nobody to check"));
    }
}

static exit_status run_hours(const arguments *given)
{
    const char *activities = option_text(given, "activities");
    bool names_downloads = given->operand_count > 0 || option_given(given, "archive") ||
                           option_given(given, "driver") || option_given(given, "vehicle");
    if (activities != NULL && names_downloads) {
        return usage_error(given, "--activities takes the place of downloads");
    }
    if (activities == NULL && option_given(given, "dates")) {
        return usage_error(given, "--dates tells how to read --activities");
    }
    hours_run run = {.given = given};
    run.status = activities != NULL ? view_begin(given, &run.view) : view_open(given, &run.view);
    if (run.status == EXIT_DONE && activities != NULL) {
        check_activities_file(&run, activities);
    } else if (run.status == EXIT_DONE) {
        check_downloads(&run);
    }
    view_close(&run.view);
    return run.status;
}

const command hours_command = {
    .name = "hours",
    .summary = "check drivers' hours and working time",
    .operands = "[FILE...]",
    .description =
        "Lists infringements of Regulation 561/2006 and Directive 2002/15, with --rules also of "
        "Article 34 of Regulation 165/2014, and what driving time is left. Each belongs to the day "
        "on which its limit was passed. Where the law leaves a choice, the reading most favourable "
        "to the driver is taken, and unknown time counts as rest. With --archive its settings "
        "apply, unless options go over them. Exits with 1 if there is an "
        "infringement. This is not legal advice.",
    .options =
        (const option_spec[]){
            OPTION("activities", "FILE", "check a CSV with start, end, activity and crew"),
            DATES_OPTION, OPTION("gaps", NULL, "list all unknown time; with --json, add it"),
            OPTION("remaining", NULL, "tell what is left even with --json or --to"), VIEW_OPTIONS,
            RULE_OPTIONS, JSON_OPTION, LANGUAGE_OPTION, END_OF_OPTIONS},
    .example = "tacho hours --tz Europe/Berlin --from 2026-10-01 card.ddd",
    .run = run_hours,
};
