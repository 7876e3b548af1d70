/* `tacho hours`: who is checked, from downloads or from a plan. */
#include "cli/hours.h"

#include <stdlib.h>

#include "hours/activities_csv.h"

#define LARGEST_ACTIVITIES_FILE ((size_t)64 << 20)

typedef struct hours_run {
    const arguments *given;
    data_view view;
    tacho_hours_options rules;
    size_t printed;
    exit_status status; /* the worst so far */
} hours_run;

static void print_result(hours_run *run, driver_label driver, tacho_hours *hours)
{
    if (run->printed++ > 0 && !option_given(run->given, "json")) {
        putchar('\n');
    }
    exit_status printed =
        print_hours(run->given, driver, hours, &run->rules, &run->view.shown.range);
    run->status = MOST(run->status, printed);
    tacho_hours_free(hours);
}

static void check(hours_run *run, driver_label driver)
{
    tacho_error error;
    tacho_hours *hours = NULL;
    const char *card = driver.source->kind == TACHO_VEHICLE_UNIT ? driver.card : NULL;
    if (hours_check(driver.source, card, &run->rules, &hours, &error) == TACHO_OK) {
        print_result(run, driver, hours);
    } else {
        run->status = fail(&error);
    }
}

static void check_activities_file(hours_run *run, const char *path)
{
    tacho_error error;
    byte_buffer bytes = {0};
    period_list periods = {0};
    tacho_hours *hours = NULL;
    const arguments *given = run->given;
    csv_options options = {path, run->view.zone,
                           option_given(given, "dates")
                               ? (date_order)(ORDER_DAY_FIRST + option_choice(given, "dates"))
                               : ORDER_UNKNOWN};
    if (file_read(path, LARGEST_ACTIVITIES_FILE, &bytes, &error) == TACHO_OK &&
        activities_parse(buffer_bytes(&bytes), &options, &periods, &error) == TACHO_OK &&
        tacho_hours_check(periods.items, periods.count, &run->rules, &hours, &error) == TACHO_OK) {
        print_result(run, (driver_label){.name = path}, hours);
    } else {
        run->status = fail(&error);
    }
    free(periods.items);
    buffer_free(&bytes);
}

static bool has_own_card(const timeline_set *set, const char *card)
{
    for (size_t i = 0; i < set->timelines.count; i++) {
        const tacho_timeline *timeline = set->timelines.items[i];
        if (timeline->kind != TACHO_VEHICLE_UNIT && is_same_holder(timeline->identifier, card)) {
            return true;
        }
    }
    return false;
}

/* Time outside this vehicle is unknown, so it can only speak for the driver. */
static void check_drivers_of_vehicle(hours_run *run, const tacho_timeline *vehicle)
{
    const entry_list *insertions = &vehicle->entries[ENTRY_INSERTION];
    for (size_t i = 0; i < insertions->count; i++) {
        const timeline_entry *insertion = &insertions->items[i];
        bool is_new = insertion->is_driver_card && insertion->card != NULL &&
                      !has_own_card(&run->view.set, insertion->card);
        for (size_t earlier = 0; is_new && earlier < i; earlier++) {
            const char *card = insertions->items[earlier].card;
            is_new = card == NULL || !is_same_holder(card, insertion->card);
        }
        if (is_new) {
            const char *name = insertion->holder == NULL ? "" : insertion->holder;
            tacho_text subject = card_subject(
                insertion->card_nation == NULL ? "" : insertion->card_nation, insertion->card);
            check(run, (driver_label){name, insertion->card, subject.text, vehicle});
        }
    }
}

static void check_downloads(hours_run *run)
{
    for (size_t i = 0; i < run->view.set.timelines.count; i++) {
        const tacho_timeline *timeline = run->view.set.timelines.items[i];
        bool is_vehicle = timeline->kind == TACHO_VEHICLE_UNIT;
        if (!is_vehicle || (run->rules.rule_sets & TACHO_RULES_RECORDS) != 0) {
            check(run, (driver_label){timeline->title, is_vehicle ? NULL : timeline->identifier,
                                      timeline->subject, timeline});
        }
        if (is_vehicle) {
            check_drivers_of_vehicle(run, timeline);
        }
    }
    if (run->printed == 0) {
        say("no driver's card was inserted, so there is nobody to check");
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
    run.status = activities != NULL ? view_begin(given, &run.view)
                                    : view_open(given, ALL_BUT_ACTIVITIES, true, &run.view);
    run.rules = rules_from(given, &run.view);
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
        "to the driver is taken, and unknown time counts as rest. Exits with 1 if there is an "
        "infringement. This is not legal advice.",
    .options =
        (const option_spec[]){
            OPTION("activities", "FILE", "check a CSV with start, end, activity and crew"),
            OPTION("dates", "day-first|month-first", "how that file means 03/04/2026"),
            OPTION("gaps", NULL, "list all unknown time; with --json, add it"),
            OPTION("remaining", NULL, "tell what is left even with --json or --to"), VIEW_OPTIONS,
            RULE_OPTIONS, JSON_OPTION, END_OF_OPTIONS},
    .example = "tacho hours --tz Europe/Berlin --from 2026-10-01 card.ddd",
    .run = run_hours,
};
