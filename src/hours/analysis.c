/* The measures and scales that the rules share. */
#include "hours/analysis.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/spoken.h"
#include "text/translate.h"

const char *tacho_severity_name(tacho_severity severity)
{
    static const char *const names[] = {TR_LATER("minor"), TR_LATER("serious"),
                                        TR_LATER("very-serious"), TR_LATER("most-serious")};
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

void report_infringement(analysis *state, hours_finding finding, const char *format, ...)
{
    if ((hours_rule_set(finding.found.rule) & state->options.rule_sets) == 0) {
        return;
    }
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    spoken_format(text, sizeof text, format, arguments);
    va_end(arguments);
    finding.found.explanation = arena_text(&state->arena, text);
    LIST_PUSH(&state->findings, finding);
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

tacho_time minute_beyond(const analysis *state, tacho_span within, int limit, bool all_work)
{
    for (size_t i = periods_find(&state->spans, within.start);
         i < state->spans.count && state->spans.items[i].start < within.end; i++) {
        const tacho_period *span = &state->spans.items[i];
        if (all_work ? is_work(span) : span->activity == TACHO_DRIVING) {
            tacho_time start = MOST(span->start, within.start);
            int minutes = minutes_between(start, LEAST(span->end, within.end));
            if (minutes > limit) {
                return start + MOST(limit, 0) * MINUTE;
            }
            limit -= minutes;
        }
    }
    return END_OF_TIME;
}

tacho_time next_minute_on_duty(const analysis *state, tacho_time from)
{
    size_t index = periods_find(&state->spans, from);
    while (index < state->spans.count && may_be_rest(&state->spans.items[index])) {
        index++;
    }
    return index == state->spans.count ? state->result.known.end
                                       : MOST(state->spans.items[index].start, from);
}

bool has_flag(const analysis *state, tacho_time start, tacho_time end, unsigned flags)
{
    if ((state->recorded_flags & flags) == 0) {
        return false;
    }
    const period_list *periods = state->recorded;
    for (size_t i = periods_find(periods, start);
         i < periods->count && periods->items[i].start < end; i++) {
        if ((periods->items[i].flags & flags) != 0) {
            return true;
        }
    }
    return false;
}

int final_rest_minutes(const analysis *state)
{
    return rest_before(&state->rests.items[state->rests.count - 1], state->result.known.end);
}
