/* What the rules share: a driver's time as spans, and the rests between them. docs/hours.md gives
 * the reason for each interpretation. */
#ifndef HOURS_ANALYSIS_H
#define HOURS_ANALYSIS_H

#include <tacho/hours.h>

#include "timeline/timeline.h"

#define HOURS(count) ((count)*60)
/* Too short for a daily rest, but it still ends the day for driving, working time and a crew. */
#define SHIFT_ENDING_REST HOURS(7)

/* Rest and unknown time without a break, or up to three such around a ferry (Article 9). The
 * first and the last reach far beyond the data, since nothing says that they did not. */
typedef struct rest_block {
    tacho_time start;
    tacho_time end;
    int minutes; /* without the interruptions */
    tacho_span interruptions[2];
    size_t next_span; /* the first after it */
} rest_block;

/* The time between two rests of seven hours or more. */
typedef struct shift {
    tacho_time start;
    tacho_time end;
    size_t first_span;
    size_t end_span;
    int driving;
} shift;

typedef struct analysis {
    tacho_hours result;
    tacho_hours_options options;
    period_list spans; /* without holes; out-of-scope driving is work */
    LIST_OF(rest_block) rests;
    LIST_OF(shift) shifts;
    LIST_OF(tacho_span) postponements; /* under the twelve-day rule, the latest first */
    LIST_OF(tacho_infringement) infringements;
    LIST_OF(tacho_span) gaps;
    memory_arena arena;
    bool failed;
} analysis;

static inline int minutes_between(tacho_time start, tacho_time end)
{
    return (int)((end - start) / MINUTE);
}

static inline int span_minutes(const tacho_period *span)
{
    return minutes_between(span->start, span->end);
}

static inline bool may_be_rest(const tacho_period *span)
{
    return span->activity == TACHO_REST || span->activity == TACHO_UNKNOWN;
}

/* Article 7: a crew member's break may pass in the moving vehicle, which records availability. */
static inline bool may_be_break(const tacho_period *span)
{
    return may_be_rest(span) ||
           (span->activity == TACHO_AVAILABILITY && (span->flags & TACHO_CREW) != 0);
}

static inline bool is_work(const tacho_period *span)
{
    return span->activity == TACHO_WORK || span->activity == TACHO_DRIVING;
}

/* The minutes of the break that begins with a span, after which `*index` is at its last span. */
int take_break(const analysis *state, size_t *index, size_t end);
/* A rest's minutes up to a moment. */
int rest_before(const rest_block *rest, tacho_time moment);
/* Driving, or with `all_work` working time, between two moments. */
int minutes_spent(const analysis *state, tacho_time start, tacho_time end, bool all_work);
/* How long the rest under way at the end of the data has lasted. */
int final_rest_minutes(const analysis *state);

/* Weeks are counted in the options' zone. */
int week_of(const analysis *state, tacho_time time);
tacho_time week_start(const analysis *state, int week);

/* Where a seriousness begins, from serious on; 0 where the scale has none. */
typedef struct severity_scale {
    int serious;
    int very_serious;
    int most_serious;
} severity_scale;

/* For too much: a threshold reached. For too little: a threshold fallen short of. */
tacho_severity severity_above(int minutes, severity_scale scale);
tacho_severity severity_below(int minutes, severity_scale scale);
/* For choosing between readings: fewer infringements first, then lighter ones. */
int64_t severity_cost(tacho_severity severity);

void report_infringement(analysis *state, tacho_infringement found, const char *format, ...)
    PRINTF_LIKE(3);
#define MOMENT(state, time) format_moment((state)->options.zone, time).text
#define DURATION(minutes) format_duration(minutes).text

void find_rests(analysis *state);
void find_shifts(analysis *state);

/* Each also fills in its part of what is left. Weekly rest goes before breaks, which need its
 * postponements. */
void check_weekly_rest(analysis *state);
void check_breaks(analysis *state);
void check_driving_times(analysis *state);
void check_daily_rest(analysis *state);
void check_working_time(analysis *state);

#endif
