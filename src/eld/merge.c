/* Choosing among a driver's files. */
#include "eld/merge.h"

#include "base/text.h"
#include "eld/reach.h"

static bool spans(const tacho_eld *log, tacho_time moment)
{
    return moment >= log->summary.covered.start && moment < log->summary.covered.end;
}

/* An old period's file, made later, must not lay its last rest over the files that follow it. */
static bool covers(const tacho_eld *const *logs, size_t count, const tacho_eld *log,
                   tacho_time moment)
{
    if (!spans(log, moment)) {
        return false;
    }
    tacho_time recorded = eld_recorded_until(log);
    tacho_time vouched = eld_vouched_until(log);
    for (size_t i = 0; moment >= recorded && i < count; i++) {
        /* Had the file's period gone on, it would hold that event too. */
        bool lacks_event =
            spans(logs[i], moment) && eld_last_event(logs[i], log->summary.covered.end) >= recorded;
        if (lacks_event || (moment >= vouched && eld_vouched_until(logs[i]) > vouched)) {
            return false;
        }
    }
    return true;
}

static int soundness_of(const tacho_eld *log)
{
    const tacho_eld_check *check = &log->check;
    return !check->file_check_ok || check->bad_line_checks > 0 ? 0 : check->changes != NULL ? 1 : 2;
}

/* A copy that was edited or damaged has the time of its original. */
bool eld_replaces(const tacho_eld *log, const tacho_eld *other)
{
    return log->summary.created != other->summary.created
               ? log->summary.created > other->summary.created
               : soundness_of(log) >= soundness_of(other);
}

const tacho_eld *eld_log_at(const tacho_eld *const *logs, size_t count, tacho_time moment)
{
    const tacho_eld *best = NULL;
    for (size_t i = 0; i < count; i++) {
        if ((best == NULL || eld_replaces(logs[i], best)) && covers(logs, count, logs[i], moment)) {
            best = logs[i];
        }
    }
    return best;
}

bool eld_note_is_outdated(const tacho_eld *const *logs, size_t count, const tacho_eld *log,
                          const tacho_eld_note *note)
{
    const tacho_eld *first =
        eld_log_at(logs, count, MOST(note->span.start, log->summary.covered.start));
    /* Days beyond a file's period lack their certifications as they lack all else. */
    return first != NULL && first != log &&
           (first->summary.created >= log->summary.created ||
            text_equal(note->type, "not-certified"));
}

/* The next moment at which a file begins or ends, or TACHO_NO_TIME. */
static tacho_time next_edge(const tacho_eld *const *logs, size_t count, tacho_time after)
{
    tacho_time next = TACHO_NO_TIME;
    for (size_t i = 0; i < count; i++) {
        tacho_span covered = logs[i]->summary.covered;
        tacho_time recorded = eld_recorded_until(logs[i]);
        tacho_time edge = covered.start > after ? covered.start
                          : recorded > after    ? recorded
                                                : covered.end;
        next = edge > after && (next == TACHO_NO_TIME || edge < next) ? edge : next;
    }
    return next;
}

tacho_status eld_merge_periods(const tacho_eld *const *logs, size_t count, eld_periods *merged,
                               tacho_error *error)
{
    tacho_time start = next_edge(logs, count, TACHO_NO_TIME);
    for (tacho_time end = 0; (end = next_edge(logs, count, start)) != TACHO_NO_TIME; start = end) {
        const tacho_eld *log = eld_log_at(logs, count, start);
        if (log == NULL) {
            eld_periods_append(merged, (tacho_period){start, end, TACHO_UNKNOWN, 0, NULL, NULL});
        }
        for (size_t i = 0; log != NULL && i < log->periods.count; i++) {
            tacho_period part = log->periods.items[i];
            part.start = MOST(part.start, start);
            part.end = LEAST(part.end, end);
            eld_periods_append(merged, part);
        }
    }
    return merged->failed ? error_no_memory(error) : TACHO_OK;
}
