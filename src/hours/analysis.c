#include "hours/analysis.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *tacho_severity_name(tacho_severity severity)
{
    static const char *const names[] = {"minor", "serious", "very-serious", "most-serious"};
    return names[LEAST((size_t)severity, (size_t)TACHO_MOST_SERIOUS)];
}

tacho_severity severity_above(int minutes, severity_scale scale)
{
    if (scale.most_serious != 0 && minutes >= scale.most_serious) {
        return TACHO_MOST_SERIOUS;
    }
    return minutes >= scale.very_serious ? TACHO_VERY_SERIOUS
           : minutes >= scale.serious    ? TACHO_SERIOUS
                                         : TACHO_MINOR;
}

tacho_severity severity_below(int minutes, severity_scale scale)
{
    return minutes < scale.very_serious ? TACHO_VERY_SERIOUS
           : minutes < scale.serious    ? TACHO_SERIOUS
                                        : TACHO_MINOR;
}

int64_t severity_cost(tacho_severity severity)
{
    static const int64_t weights[] = {1, 10, 30, 90};
    return 1000 + weights[severity];
}

void report_infringement(analysis *state, tacho_infringement found, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    found.explanation = arena_text(&state->arena, text);
    LIST_PUSH(&state->infringements, found);
}

int week_of(const analysis *state, tacho_time time)
{
    /* 1970-01-05 was a Monday; ten weeks more keep the count positive. */
    return (int)((zone_local(state->options.zone, time) - 4 * DAY + 10 * WEEK) / WEEK);
}

tacho_time week_start(const analysis *state, int week)
{
    return zone_utc(state->options.zone, (week - 10) * WEEK + 4 * DAY);
}

int take_break(const analysis *state, size_t *index, size_t end)
{
    tacho_time start = state->spans.items[*index].start;
    while (*index + 1 < end && may_be_break(&state->spans.items[*index + 1])) {
        ++*index;
    }
    return minutes_between(start, state->spans.items[*index].end);
}

int rest_before(const rest_block *rest, tacho_time moment)
{
    int minutes = minutes_between(rest->start, MOST(rest->start, LEAST(rest->end, moment)));
    for (size_t i = 0; i < COUNT_OF(rest->interruptions); i++) {
        const tacho_span *interruption = &rest->interruptions[i];
        minutes -=
            minutes_between(LEAST(interruption->start, moment), LEAST(interruption->end, moment));
    }
    return minutes;
}

int minutes_spent(const analysis *state, tacho_time start, tacho_time end, bool all_work)
{
    int minutes = 0;
    for (size_t i = periods_find(&state->spans, start);
         i < state->spans.count && state->spans.items[i].start < end; i++) {
        const tacho_period *span = &state->spans.items[i];
        if (all_work ? is_work(span) : span->activity == TACHO_DRIVING) {
            minutes += minutes_between(MOST(span->start, start), LEAST(span->end, end));
        }
    }
    return minutes;
}

int final_rest_minutes(const analysis *state)
{
    return rest_before(&state->rests.items[state->rests.count - 1], state->result.known.end);
}

static void add_span(analysis *state, tacho_period span)
{
    span.activity = span.activity == TACHO_DRIVING && (span.flags & TACHO_OUT_OF_SCOPE) != 0
                        ? TACHO_WORK
                        : span.activity;
    span.flags &= TACHO_CREW | TACHO_FERRY;
    span.vehicle = span.card = NULL;
    if (state->spans.count > 0 && state->spans.items[state->spans.count - 1].end < span.start) {
        tacho_span gap = {state->spans.items[state->spans.count - 1].end, span.start};
        LIST_PUSH(&state->gaps, gap);
        periods_append(&state->spans,
                       (tacho_period){gap.start, gap.end, TACHO_UNKNOWN, 0, NULL, NULL});
    }
    periods_append(&state->spans, span);
}

static tacho_status take_periods(analysis *state, const tacho_period *periods, size_t count,
                                 tacho_error *error)
{
    for (size_t i = 0; i < count; i++) {
        const tacho_period *period = &periods[i];
        if (period->start < (i == 0 ? 0 : periods[i - 1].end) || period->end < period->start ||
            period->end > END_OF_TIME || period->start % MINUTE != 0 || period->end % MINUTE != 0 ||
            period->activity > TACHO_UNKNOWN) {
            return error_set(error, TACHO_ERROR_ARGUMENT,
                             "period %zu is out of order, or not in whole minutes", i);
        }
        if (recorded_activity(period) != TACHO_UNKNOWN && period->start < period->end) {
            add_span(state, *period);
        }
    }
    return TACHO_OK;
}

static int by_start(const void *a, const void *b)
{
    const tacho_infringement *first = a;
    const tacho_infringement *second = b;
    return first->start != second->start ? ORDER_OF(first->start, second->start)
                                         : strcmp(first->rule, second->rule);
}

static void analyse(analysis *state)
{
    state->result.known =
        (tacho_span){state->spans.items[0].start, state->spans.items[state->spans.count - 1].end};
    state->result.left.as_of = state->result.known.end;
    find_rests(state);
    if (state->rests.failed || state->rests.count == 0) {
        return;
    }
    find_shifts(state);
    check_weekly_rest(state);
    check_breaks(state);
    check_driving_times(state);
    check_daily_rest(state);
    check_working_time(state);
    LIST_SORT(&state->infringements, by_start);
}

tacho_status tacho_hours_check(const tacho_period *periods, size_t count,
                               const tacho_hours_options *options, tacho_hours **hours,
                               tacho_error *error)
{
    *hours = NULL;
    if (options->night_begins > 3) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "the night must lie within 00:00 to 07:00, so it begins by 3");
    }
    analysis *state = calloc(1, sizeof *state);
    if (state == NULL) {
        return error_no_memory(error);
    }
    state->options = *options;
    tacho_status status = take_periods(state, periods, count, error);
    if (status == TACHO_OK && state->spans.count > 0) {
        analyse(state);
    }
    if (state->failed || state->arena.failed || state->spans.failed || state->rests.failed ||
        state->shifts.failed || state->postponements.failed || state->infringements.failed ||
        state->gaps.failed) {
        status = error_no_memory(error);
    }
    if (status != TACHO_OK) {
        tacho_hours_free(&state->result);
        return status;
    }
    state->result.infringements = state->infringements.items;
    state->result.infringement_count = state->infringements.count;
    state->result.gaps = state->gaps.items;
    state->result.gap_count = state->gaps.count;
    *hours = &state->result;
    return TACHO_OK;
}

void tacho_hours_free(tacho_hours *hours)
{
    analysis *state = (analysis *)hours;
    if (state != NULL) {
        free(state->spans.items);
        free(state->rests.items);
        free(state->shifts.items);
        free(state->postponements.items);
        free(state->infringements.items);
        free(state->gaps.items);
        arena_free(&state->arena);
        free(state);
    }
}
