/* What the rules share: a driver's time as spans, and the rests between them. docs/hours.md gives
 * the reason for each interpretation. */
#ifndef HOURS_ANALYSIS_H
#define HOURS_ANALYSIS_H

#include "hours/check.h"
#include "text/local_forms.h"

#define HOURS(count) ((count)*60)
/* Too short for a daily rest, but it still ends the day for driving, working time and a crew. */
#define SHIFT_ENDING_REST HOURS(7)
#define SHORTEST_DAILY_REST HOURS(9)
/* Longer than any rule looks ahead or back. */
#define BEYOND_THE_DATA (6 * WEEK)
/* Unknown time that is no fault of the driver's, and in which anything may have happened. */
#define DOUBTFUL_TIME (TACHO_DISPROVED | TACHO_WITHHELD)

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

typedef LIST_OF(rest_block) rest_list;

typedef struct analysis {
    tacho_hours result;
    tacho_hours_options options; /* with the defaults filled in */
    const char *night_zone;
    const period_list *recorded; /* as the source has them, with all their flags */
    unsigned recorded_flags;     /* those that occur */
    period_list spans;           /* without holes; out-of-scope driving is work */
    rest_list pieces;            /* none of them interrupted */
    rest_list rests;             /* the same, but joined around ferries */
    LIST_OF(shift) shifts;
    LIST_OF(hours_finding) findings;
    LIST_OF(tacho_span) gaps;
    /* At the end of the data */
    bool day_goes_on;
    int break_to_come;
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
/* The minute of it, between two moments, that goes beyond `limit`. END_OF_TIME if none does. */
tacho_time minute_beyond(const analysis *state, tacho_span within, int limit, bool all_work);
/* The first from then on that cannot have been rest, or the end of the data. */
tacho_time next_minute_on_duty(const analysis *state, tacho_time from);
/* Whether any period of the source between two moments has one of the flags. */
bool has_flag(const analysis *state, tacho_time start, tacho_time end, unsigned flags);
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

/* Translates the format. Drops what belongs to a set that was not chosen. */
void report_infringement(analysis *state, hours_finding finding, const char *format, ...)
    PRINTF_LIKE(3);
#define MOMENT(state, time) show_moment((state)->options.zone, time).text
#define DURATION(minutes) show_duration(minutes).text

void find_rests(analysis *state);
void find_shifts(analysis *state);

/* Each also fills in its part of what is left, and needs those above it. */
void check_weekly_rest(analysis *state);
void check_daily_rest(analysis *state);
void check_breaks(analysis *state);
void check_driving_times(analysis *state);
/* How much driving, with its breaks, fits into so many minutes from the end of the data. */
int driving_within(const analysis *state, int minutes);

void check_working_days(analysis *state);
void check_working_weeks(analysis *state);

/* Without a timeline, the periods are someone's own list, in which every hole counts. */
void check_manual_entries(analysis *state, const tacho_timeline *timeline);
/* `card` names the driver in a vehicle's timeline, and is otherwise NULL. */
void check_countries(analysis *state, const tacho_timeline *timeline, const char *card);
void check_driving_without_card(analysis *state, const tacho_timeline *vehicle);

#endif
