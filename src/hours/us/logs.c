/* The hours in a driver's output files. */
#include <stdlib.h>

#include "base/text.h"
#include "eld/merge.h"
#include "hours/us/check.h"

/* The longest that a shift with a split reaches back. */
#define SHIFT_REACH (34 * HOUR)

static const tacho_eld_note *doubt_in(const tacho_eld *log, tacho_span reach)
{
    for (size_t i = 0; i < log->notes.count; i++) {
        const tacho_eld_note *note = &log->notes.items[i];
        if (note->casts_doubt && note->span.start <= reach.end && note->span.end >= reach.start) {
            return note;
        }
    }
    return NULL;
}

static bool counts_within(const tacho_eld *const *logs, size_t count, const tacho_eld *log,
                          tacho_span reach)
{
    tacho_span covered = log->summary.covered;
    return eld_log_at(logs, count, MOST(reach.start, covered.start)) == log ||
           eld_log_at(logs, count, LEAST(reach.end, covered.end) - 1) == log;
}

static void add_doubts(tacho_us_hours *hours, const tacho_eld *const *logs, size_t count)
{
    for (size_t i = 0; i < hours->violations.count; i++) {
        tacho_us_violation *found = &hours->violations.items[i];
        tacho_span reach = found->span;
        reach.start -= text_equal(found->rule, hours->rules.cycle.name)
                           ? hours->options.cycle_days * DAY
                           : SHIFT_REACH;
        for (size_t j = 0; j < count && found->doubt == NULL; j++) {
            const tacho_eld_note *note = doubt_in(logs[j], reach);
            if (note != NULL && counts_within(logs, count, logs[j], reach)) {
                found->doubt = arena_text(&hours->arena, note->explanation);
            }
        }
    }
}

static tacho_status find_latest(const tacho_eld *const *logs, size_t count,
                                const tacho_eld **latest, tacho_error *error)
{
    *latest = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!text_equal(logs[i]->summary.subject, logs[0]->summary.subject)) {
            return error_set(error, TACHO_ERROR_ARGUMENT, "%s and %s are not of one driver",
                             logs[0]->name, logs[i]->name);
        }
        if (logs[i]->periods.count > 0 &&
            (*latest == NULL || logs[i]->summary.covered.end >= (*latest)->summary.covered.end)) {
            *latest = logs[i];
        }
    }
    return *latest != NULL
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_INPUT, "%s has no duty status that can be read",
                           count == 0 ? "the list of files" : logs[0]->name);
}

tacho_status tacho_eld_hours(const tacho_eld *const *logs, size_t count,
                             const tacho_us_options *options, tacho_us_hours **hours,
                             tacho_error *error)
{
    const tacho_eld *latest = NULL;
    eld_periods merged = {0};
    *hours = NULL;
    tacho_status status = find_latest(logs, count, &latest, error);
    status = status == TACHO_OK ? eld_merge_periods(logs, count, &merged, error) : status;
    if (status == TACHO_OK) {
        tacho_us_options own = options == NULL ? (tacho_us_options){.zone = NULL} : *options;
        own.cycle_days = own.cycle_days == 0 ? latest->summary.cycle_days : own.cycle_days;
        own.day_start = own.has_day_start ? own.day_start : latest->summary.day_start;
        own.has_day_start = true;
        own.zone = NULL;
        own.utc_offset = latest->summary.utc_offset;
        status = us_hours_check(merged.items, merged.count, &own, true, hours, error);
    }
    if (status == TACHO_OK) {
        add_doubts(*hours, logs, count);
    }
    free(merged.items);
    return status;
}
