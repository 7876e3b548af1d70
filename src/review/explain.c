/* Checking what people enter, before it is stored. */
#include "review/explain.h"

#include <stdlib.h>

#include "base/text.h"
#include "review/review.h"
#include "text/local_forms.h"

enum {
    LONGEST_REASON = 500,
    LONGEST_AUTHOR = 100,
    LONGEST_SPAN_DAYS = 731
};

typedef struct pending_entries {
    explanation_list entries;
    memory_arena arena;
} pending_entries;

static tacho_status read_kind(const char *text, explanation_kind *kind, tacho_error *error)
{
    text = IS_ONE_OF(text, "holiday", "annual leave")           ? "leave"
           : IS_ONE_OF(text, "sick", "sick leave")              ? "sickness"
           : IS_ONE_OF(text, "work", "other work")              ? "other-work"
           : IS_ONE_OF(text, "switch error")                    ? "switch-error"
           : IS_ONE_OF(text, "article 12", "art. 12", "art 12") ? "article-12"
                                                                : text;
    for (*kind = 0; *kind < EXPLANATION_KIND_COUNT; ++*kind) {
        if (IS_ONE_OF(text, explanation_kind_names[*kind])) {
            return TACHO_OK;
        }
    }
    return error_set(
        error, TACHO_ERROR_ARGUMENT,
        "'%.60s' is no kind of entry; use leave, sickness, other-work, switch-error or article-12",
        text);
}

/* A spreadsheet writes a day as its midnight, so for whole days that too means the day's end. */
static tacho_status read_span(const csv_options *dates, const typed_explanation *typed,
                              explanation *entry, tacho_error *error)
{
    tacho_span *span = &entry->span;
    const char *end = typed->end[0] == '\0' ? typed->start : typed->end;
    tacho_status status = typed_time_read(dates, "start", typed->start, &span->start, error);
    status = status == TACHO_OK ? typed_time_read(dates, "end", end, &span->end, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    tacho_time local_end = zone_local(dates->zone, span->end);
    bool is_whole_days =
        entry->kind <= EXPLAINED_SICKNESS && zone_local(dates->zone, span->start) % DAY == 0;
    if (local_end % DAY == 0 && (is_whole_days || strchr(end, ':') == NULL)) {
        span->end = zone_utc(dates->zone, local_end + DAY);
    }
    if (span->end <= span->start || span->end - span->start > LONGEST_SPAN_DAYS * DAY) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "%s",
                         span->end <= span->start ? tr("it ends before it starts")
                                                  : tr("it lasts for over two years"));
    }
    return TACHO_OK;
}

static tacho_status refuse_driving(const review_subject *subject, void *context, tacho_error *error)
{
    const explanation *entry = context;
    int driving = periods_minutes(&subject->timeline->periods[0], entry->span, is_recorded_driving);
    return driving == 0
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_ARGUMENT,
                           "that time holds %s of recorded driving, which no entry can change",
                           show_duration(driving).text);
}

static tacho_status check_switch_error(tacho_archive *archive, explanation *entry,
                                       tacho_error *error)
{
    review *opened = NULL;
    review_options options = {.range = {day_of(entry->span.start), day_of(entry->span.end), NULL},
                              .as_recorded = true};
    tacho_status status = review_of_archive(archive, &(tacho_selection){.driver = entry->subject},
                                            &options, &opened, error);
    if (status == TACHO_OK) {
        status = review_each(opened, (review_needs){.timeline = true, .left_out = ~0U},
                             refuse_driving, entry, error);
    }
    review_close(opened);
    return status;
}

static tacho_status check_text(const char *what, const char *text, size_t longest,
                               tacho_error *error)
{
    if (text[strspn(text, " \t\r\n")] == '\0') {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         /* TRANSLATORS: A column's English name: author or reason. */
                         "the %s is missing", what);
    }
    return strlen(text) <= longest && utf8_is_valid(bytes_of_text(text))
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_ARGUMENT, "the %s must be UTF-8 of at most %zu bytes",
                           what, longest);
}

static tacho_status take(const explaining *how, const csv_options *dates,
                         const typed_explanation *typed, pending_entries *pending,
                         tacho_error *error)
{
    tacho_text subject;
    explanation entry = {.subject = subject.text,
                         .author = how->author,
                         .entered = how->now,
                         .reason = typed->reason};
    tacho_status status = check_text("author", how->author, LONGEST_AUTHOR, error);
    status =
        status == TACHO_OK ? check_text("reason", typed->reason, LONGEST_REASON, error) : status;
    status = status == TACHO_OK ? read_kind(typed->kind, &entry.kind, error) : status;
    status = status == TACHO_OK ? read_span(dates, typed, &entry, error) : status;
    status = status == TACHO_OK ? archive_one_driver(how->archive, typed->driver, &subject, error)
                                : status;
    if (status == TACHO_OK && entry.kind == EXPLAINED_SWITCH_ERROR) {
        status = check_switch_error(how->archive, &entry, error);
    }
    if (status == TACHO_OK) {
        LIST_PUSH(&pending->entries, explanation_copy(&entry, &pending->arena));
    }
    return status == TACHO_OK && (pending->entries.failed || pending->arena.failed)
               ? error_no_memory(error)
               : status;
}

static tacho_status store(const explaining *how, tacho_status status, pending_entries *pending,
                          tacho_error *error)
{
    int64_t known_up_to = 0;
    status = status == TACHO_OK
                 ? archive_add_explanations(how->archive, &pending->entries, &known_up_to, error)
                 : status;
    for (size_t i = 0; status == TACHO_OK && i < pending->entries.count; i++) {
        const explanation *entry = &pending->entries.items[i];
        how->visit(entry, entry->id > known_up_to, how->context);
        known_up_to = MOST(known_up_to, entry->id);
    }
    free(pending->entries.items);
    arena_free(&pending->arena);
    return status;
}

tacho_status explain_one(const explaining *how, const typed_explanation *typed, tacho_error *error)
{
    pending_entries pending = {.entries = {0}};
    return store(how, take(how, &how->dates, typed, &pending, error), &pending, error);
}

tacho_status explain_from_sheet(const explaining *how, tacho_bytes bytes, tacho_error *error)
{
    enum {
        DRIVER,
        KIND,
        START,
        END,
        REASON
    };
    static const char *const names[] = {"driver", "kind", "start", "end", "reason"};
    static const sheet_layout layout = {names, COUNT_OF(names), COUNT_OF(names),
                                        1U << START | 1U << END};
    sheet read;
    pending_entries pending = {.entries = {0}};
    tacho_status status = sheet_open(&read, bytes, &layout, &how->dates, error);
    while (status == TACHO_OK && sheet_next(&read)) {
        tacho_error cause;
        typed_explanation typed = {sheet_cell(&read, DRIVER), sheet_cell(&read, KIND),
                                   sheet_cell(&read, START), sheet_cell(&read, END),
                                   sheet_cell(&read, REASON)};
        if (take(how, &read.options, &typed, &pending, &cause) != TACHO_OK) {
            status = error_set(
                error, cause.status == TACHO_ERROR_ARGUMENT ? TACHO_ERROR_INPUT : cause.status,
                "%s, line %zu: %s; nothing was entered", how->dates.name, sheet_line(&read),
                cause.message);
        }
    }
    sheet_close(&read);
    if (status == TACHO_OK && pending.entries.count == 0) {
        status = error_set(error, TACHO_ERROR_INPUT, "%s has no entries below its header",
                           how->dates.name);
    }
    return store(how, status, &pending, error);
}
