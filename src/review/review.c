/* Handing a review's members to the cores, and their results to the caller. */
#include <stdlib.h>

#include "base/threads.h"
#include "review/member.h"
#include "text/translate.h"

/* A vehicle's year with its speed takes megabytes. */
#define SUBJECTS_PER_CORE 2

void review_close(review *opened)
{
    if (opened == NULL) {
        return;
    }
    findings_cache_close(&opened->cache);
    stored_rules_free(&opened->rules);
    free(opened->explanations.items);
    free(opened->members.items);
    free(opened->cards.items);
    free(opened->files.items);
    free(opened->cards_in_units.items);
    file_list_free(&opened->logs);
    arena_free(&opened->arena);
    free(opened);
}

const view_range *review_range(const review *opened)
{
    return &opened->options.range;
}

size_t review_count(const review *opened)
{
    return opened->members.count;
}

size_t review_count_vehicles(const review *opened)
{
    size_t count = 0;
    for (size_t i = 0; i < opened->members.count; i++) {
        count += opened->members.items[i].kind == TACHO_VEHICLE_UNIT;
    }
    return count;
}

const char *review_first_name(const review *opened)
{
    return opened->members.count == 0 ? "" : opened->members.items[0].name;
}

rule_settings review_settings_for(const review *opened, const char *driver)
{
    rule_settings settings = stored_rules_for(&opened->rules, driver);
    /* A zone that is given for the times goes over the archive's for the night too. */
    if (opened->options.range.zone != NULL) {
        settings.values[RULE_ZONE][0] = '\0';
    }
    rule_settings_overlay(&settings, &opened->options.given);
    return settings;
}

static int by_hash(const void *a, const void *b)
{
    return ORDER_OF(*(const uint64_t *)a, *(const uint64_t *)b);
}

bool review_lists(const review_subject *subject, const person_hours *person)
{
    const review *opened = subject->review;
    if (!subject->findings->label.of_vehicle) {
        return true;
    }
    if (person->card == NULL) {
        return (person->rule_sets & TACHO_RULES_RECORDS) != 0;
    }
    uint64_t wanted = subject_hash(person->subject);
    return opened == NULL || opened->cards.count == 0 ||
           bsearch(&wanted, opened->cards.items, opened->cards.count, sizeof wanted, by_hash) ==
               NULL;
}

void review_infringements(const review_subject *subject, infringement_visitor *visit, void *context)
{
    for (size_t i = 0; i < subject->findings->people.count; i++) {
        const person_hours *person = &subject->findings->people.items[i];
        size_t count = review_lists(subject, person) ? person->findings.count : 0;
        for (size_t j = 0; j < count; j++) {
            if (is_shown(person, &person->findings.items[j], subject->range)) {
                visit(subject, person, &person->findings.items[j], context);
            }
        }
    }
}

typedef struct review_run {
    review *opened;
    review_needs needs;
    review_visitor *visit;
    void *context;
    size_t done;
    size_t total;
    tacho_error failure;
    language spoken;
    size_t under_way;
} review_run;

static void work_on(void *item, void *context)
{
    const review_run *run = context;
    language before = language_use(run->spoken);
    job_work(run->opened, run->needs, item);
    language_use(before);
}

static void job_free(member_job *job)
{
    file_list_free(&job->own);
    file_list_free(&job->shown);
    file_list_free(&job->units);
    findings_free(&job->findings);
    timeline_set_free(&job->set);
    free(job);
}

static void remember(review *opened, member_job *job)
{
    byte_buffer bytes = {0};
    findings_pack(&job->findings, &bytes);
    if (!bytes.failed) {
        findings_cache_put(&opened->cache, &job->key, buffer_bytes(&bytes));
    }
    buffer_free(&bytes);
}

static void hand_over(review_run *run, const member_job *job)
{
    const review_options *options = &run->opened->options;
    review_subject subject = {.review = run->opened, .range = &options->range};
    if (job->failure.status != TACHO_OK) {
        subject.failure = &job->failure;
    } else {
        subject.timeline = run->needs.timeline ? job->set.timelines.items[0] : NULL;
        subject.findings = run->needs.findings ? &job->findings : NULL;
    }
    if (subject.failure != NULL && !run->needs.outlasts_failures) {
        run->failure = job->failure;
    } else if (run->visit(&subject, run->context, &run->failure) == TACHO_OK &&
               options->progress != NULL &&
               !options->progress(++run->done, run->total, options->context)) {
        error_describe(&run->failure, TACHO_ERROR_CANCELLED, "interrupted");
    }
}

static void finish(void *item, void *context)
{
    review_run *run = context;
    member_job *job = item;
    run->under_way--;
    if (job->failure.status == TACHO_OK && job->may_be_cached) {
        remember(run->opened, job);
    }
    if (run->failure.status == TACHO_OK) {
        hand_over(run, job);
    }
    job_free(job);
}

static void submit(review_run *run, pipeline *line, const member *who)
{
    member_job *job = calloc(1, sizeof *job);
    if (job == NULL) {
        error_no_memory(&run->failure);
        return;
    }
    job->who = who;
    tacho_status status = run->opened->archive != NULL
                              ? archive_job_prepare(run->opened, run->needs, job, &run->failure)
                              : files_job_prepare(run->opened, job, &run->failure);
    if (job->is_deferred) {
        ++*run->opened->options.deferred;
    }
    if (status != TACHO_OK || job->is_deferred) {
        job_free(job);
    } else if (run->under_way++ == 0 && job->is_cached && !run->needs.timeline) {
        /* Another thread would cost more than is left to do. */
        work_on(job, run);
        finish(job, run);
    } else {
        pipeline_submit(line, job);
    }
}

static bool is_wanted(const member *who, review_needs needs)
{
    return !needs.drivers_only || who->kind == TACHO_DRIVER_CARD;
}

tacho_status review_each(review *opened, review_needs needs, review_visitor *visit, void *context,
                         tacho_error *error)
{
    review_run run = {opened, needs, visit, context, 0, 0, {0}, language_now(), 0};
    for (size_t i = 0; i < opened->members.count; i++) {
        run.total += is_wanted(&opened->members.items[i], needs);
    }
    LIST_SORT(&opened->cards, by_hash);
    pipeline *line = pipeline_new(0, work_on, finish, &run);
    if (line == NULL) {
        return error_no_memory(error);
    }
    pipeline_narrow(line, SUBJECTS_PER_CORE);
    for (size_t i = 0; run.failure.status == TACHO_OK && i < opened->members.count; i++) {
        if (is_wanted(&opened->members.items[i], needs)) {
            submit(&run, line, &opened->members.items[i]);
        }
    }
    pipeline_close(line);
    return run.failure.status == TACHO_OK ? TACHO_OK : error_copy(error, &run.failure);
}
