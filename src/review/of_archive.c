/* A review of an archive's selection, with its settings, its entries and its cache. */
#include <stdlib.h>

#include "archive/explanations.h"
#include "base/text.h"
#include "review/member.h"
#include "text/translate.h"

/* Raise it when the same files and settings should give other findings. */
#define FINDINGS_DERIVATION 1

/* The longest reference period, for a timesheet's average. */
#define TIMELINE_LOOK_BACK ((MOST_REFERENCE_WEEKS + 1) * WEEK)
/* Something may be charged some weeks after the data that show it. */
#define CHARGED_WITHIN (5 * WEEK)

#define IS_USABLE "(kind IN (1, 2, 6) AND (verdict > 1 OR counts))"

static uint64_t mixed(uint64_t hash, uint64_t more)
{
    return (hash ^ more) * 0x9E3779B97F4A7C15U + (hash >> 29);
}

/* A sum, so that the order of the rows does not matter. */
static uint64_t mark_of(const query *row, int sha256_column)
{
    return mixed(subject_hash(query_text(row, sha256_column)),
                 (uint64_t)query_number(row, sha256_column + 1));
}

static int by_kind_and_subject(const void *a, const void *b)
{
    const member *first = a;
    const member *second = b;
    return first->kind != second->kind ? ORDER_OF(first->kind, second->kind)
                                       : strcmp(first->subject, second->subject);
}

/* Those of the chosen that have usable files near the range. */
static void list_members(review *opened)
{
    const view_range *range = &opened->options.range;
    query rows =
        database_query(&opened->archive->index,
                       "SELECT kind, subject, sha256, last_day + verdict * 2 + counts, name,"
                       " iif(last_day > 0, last_day, downloaded) >= ?1 AND iif(first_day > 0, "
                       "first_day, downloaded - ?3) < ?2"
                       " FROM chosen CROSS JOIN files USING (kind, subject) WHERE " IS_USABLE
                       " ORDER BY kind, subject",
                       WITH(NUMBER(range->from - CHARGED_WITHIN),
                            NUMBER(range->to == TACHO_NO_TIME ? END_OF_TIME : range->to + 2 * DAY),
                            NUMBER(90 * DAY)));
    tacho_text subject = {""};
    member current = {.subject = subject.text};
    bool is_listed = false;
    while (query_next(&rows)) {
        tacho_kind kind = (tacho_kind)query_number(&rows, 0);
        if (kind != current.kind || !text_equal(subject.text, query_text(&rows, 1))) {
            TEXT_COPY(subject.text, query_text(&rows, 1));
            current = (member){.kind = kind};
            is_listed = false;
            if (kind != TACHO_VEHICLE_UNIT) {
                LIST_PUSH(&opened->cards, subject_hash(subject.text));
            }
        }
        current.fingerprint += mark_of(&rows, 2);
        if (!is_listed && query_number(&rows, 5) != 0) {
            current.subject = arena_text(&opened->arena, subject.text);
            current.name = arena_text(&opened->arena, query_text(&rows, 4));
            LIST_PUSH(&opened->members, current);
            is_listed = !opened->members.failed;
        }
        if (is_listed) {
            opened->members.items[opened->members.count - 1].fingerprint = current.fingerprint;
        }
    }
}

static void add_units_to_fingerprints(review *opened)
{
    query rows =
        database_query(&opened->archive->index,
                       "SELECT chosen.subject, sha256, last_day + verdict * 2 + counts FROM chosen"
                       " CROSS JOIN cards_seen USING (subject) CROSS JOIN files ON id = file"
                       " WHERE chosen.kind = 1",
                       WITHOUT_PARAMETERS);
    while (query_next(&rows)) {
        member wanted = {.kind = TACHO_DRIVER_CARD, .subject = query_text(&rows, 0)};
        member *driver = opened->members.count == 0
                             ? NULL
                             : bsearch(&wanted, opened->members.items, opened->members.count,
                                       sizeof wanted, by_kind_and_subject);
        if (driver != NULL) {
            driver->fingerprint += mark_of(&rows, 1);
        }
    }
}

static void keep_explanation(const explanation *entry, void *context)
{
    review *opened = context;
    LIST_PUSH(&opened->explanations, explanation_copy(entry, &opened->arena));
}

static tacho_status read_selection(review *opened, tacho_archive *archive,
                                   const tacho_selection *selection, tacho_error *error)
{
    opened->archive = archive;
    opened->selection = (tacho_selection){.driver = selection->driver,
                                          .vehicle = selection->vehicle,
                                          .verdicts = selection->verdicts & TACHO_WITH_LOGS};
    tacho_status status = archive_choose_subjects(archive, &opened->selection, error);
    if (status == TACHO_OK) {
        tacho_selection days = {.from = opened->options.range.from, .to = opened->options.range.to};
        status = archive_visit_chosen_logs(archive, &days, file_list_keep, &opened->logs, error);
    }
    status = status == TACHO_OK ? archive_read_rules(archive, &opened->rules, error) : status;
    if (status == TACHO_OK) {
        list_members(opened);
        add_units_to_fingerprints(opened);
        status = opened->options.as_recorded
                     ? database_status(&archive->index, error)
                     : archive_explanations(archive, &opened->selection, false, keep_explanation,
                                            opened, error);
    }
    bool failed = opened->members.failed || opened->cards.failed || opened->explanations.failed ||
                  opened->arena.failed || opened->logs.files.failed || opened->logs.arena.failed;
    return status == TACHO_OK && failed ? error_no_memory(error) : status;
}

tacho_status review_of_archive(tacho_archive *archive, const tacho_selection *selection,
                               const review_options *options, review **opened, tacho_error *error)
{
    tacho_status status = review_of_files(archive->trust, options, opened, error);
    return status == TACHO_OK ? read_selection(*opened, archive, selection, error) : status;
}

typedef struct doubt_filter {
    tacho_file_visitor *visit;
    void *context;
} doubt_filter;

static void visit_if_of_records(const tacho_archived_file *file, void *context)
{
    const doubt_filter *filter = context;
    if (file->kind == TACHO_VEHICLE_UNIT || card_signs(file->kind)) {
        filter->visit(file, filter->context);
    }
}

tacho_status review_doubtful_files(review *opened, tacho_file_visitor *visit, void *context,
                                   tacho_error *error)
{
    tacho_selection doubtful = opened->selection;
    doubtful.from = MOST(opened->options.range.from - TIMELINE_LOOK_BACK, TACHO_NO_TIME);
    doubtful.to = opened->options.range.to == TACHO_NO_TIME
                      ? TACHO_NO_TIME
                      : opened->options.range.to + CHARGED_WITHIN;
    doubtful.verdicts |= (1U << TACHO_AUTHENTIC) - 1;
    return opened->archive == NULL
               ? TACHO_OK
               : tacho_archive_list(opened->archive, &doubtful, visit_if_of_records,
                                    &(doubt_filter){visit, context}, error);
}

static explanation_list explanations_of(const review *opened, const member *who)
{
    explanation_list own = {0};
    for (size_t i = 0; who->kind == TACHO_DRIVER_CARD && i < opened->explanations.count; i++) {
        if (text_equal(opened->explanations.items[i].subject, who->subject)) {
            own.items = own.count++ == 0 ? &opened->explanations.items[i] : own.items;
        }
    }
    return own;
}

/* An entry never changes but by being undone, so its number stands for it. */
static findings_key key_of(const review *opened, const member_job *job)
{
    bool of_vehicle = job->who->kind == TACHO_VEHICLE_UNIT;
    rule_settings settings = review_settings_for(opened, of_vehicle ? NULL : job->who->subject);
    findings_key key = {job->who->kind, job->who->subject, rule_settings_hash(&settings),
                        job->who->fingerprint};
    key.asked = mixed(key.asked, subject_hash(opened->options.range.zone == NULL
                                                  ? ""
                                                  : zone_name(opened->options.range.zone)));
    key.asked = mixed(
        key.asked,
        of_vehicle ? mixed(opened->rules.mark, rule_settings_hash(&opened->options.given)) : 0);
    for (size_t i = 0; i < job->explanations.count; i++) {
        key.asked = mixed(mixed(key.asked, (uint64_t)job->explanations.items[i].id),
                          (uint64_t)job->explanations.items[i].entered);
    }
    key.asked = mixed(key.asked, language_now());
    key.inputs = mixed(mixed(key.inputs, subject_hash(tacho_version())), FINDINGS_DERIVATION);
    return key;
}

static bool is_near(const tacho_archived_file *file, const view_range *range)
{
    tacho_time first = file->first_day > 0 ? file->first_day : file->downloaded - 90 * DAY;
    tacho_time last = file->last_day > 0 ? file->last_day : file->downloaded;
    tacho_time look_back = file->kind == TACHO_VEHICLE_UNIT ? CHARGED_WITHIN : TIMELINE_LOOK_BACK;
    return last >= range->from - look_back &&
           (range->to == TACHO_NO_TIME || first < range->to + 2 * DAY);
}

static tacho_status list_files(review *opened, bool with_units, member_job *job, tacho_error *error)
{
    database *index = &opened->archive->index;
    query rows = database_query(index,
                                "SELECT " FILE_COLUMNS
                                " FROM files WHERE kind = ?1 AND subject = ?2 AND " IS_USABLE
                                " ORDER BY downloaded, sha256",
                                WITH(NUMBER(job->who->kind), TEXT(job->who->subject)));
    tacho_status status = visit_archived_files(&rows, file_list_keep, &job->own, error);
    if (status == TACHO_OK && with_units) {
        rows =
            database_query(index,
                           "SELECT " FILE_COLUMNS " FROM files WHERE " IS_USABLE
                           " AND id IN (SELECT file FROM cards_seen WHERE cards_seen.subject = ?1)"
                           " ORDER BY subject, downloaded, sha256",
                           WITH(TEXT(job->who->subject)));
        status = visit_archived_files(&rows, file_list_keep, &job->units, error);
    }
    for (size_t i = 0; i < job->own.files.count; i++) {
        if (is_near(&job->own.files.items[i], &opened->options.range)) {
            LIST_PUSH(&job->shown.files, job->own.files.items[i]);
        }
    }
    job->shown.files.count =
        job->shown.files.count == job->own.files.count ? 0 : job->shown.files.count;
    bool failed = job->own.files.failed || job->own.arena.failed || job->units.files.failed ||
                  job->units.arena.failed || job->shown.files.failed;
    return status == TACHO_OK && failed ? error_no_memory(error) : status;
}

static bool take_cached(tacho_bytes bytes, void *findings)
{
    return findings_unpack(findings, bytes);
}

tacho_status archive_job_prepare(review *opened, review_needs needs, member_job *job,
                                 tacho_error *error)
{
    job->explanations = explanations_of(opened, job->who);
    if (needs.findings) {
        job->key = key_of(opened, job);
        job->is_cached = findings_cache_get(&opened->cache, opened->archive, &job->key, take_cached,
                                            &job->findings);
        job->may_be_cached = !job->is_cached;
        job->is_deferred = !job->is_cached && opened->options.deferred != NULL && !needs.timeline &&
                           opened->uncached++ > 0;
    }
    return (job->is_cached || job->is_deferred) && !needs.timeline
               ? TACHO_OK
               : list_files(opened, job->may_be_cached && job->who->kind == TACHO_DRIVER_CARD, job,
                            error);
}
