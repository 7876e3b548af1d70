/* Directive 2002/15, Articles 4, 5 and 7. */
#include "hours/analysis.h"

enum {
    LONGEST_STRETCH = HOURS(6),
    SHORTEST_PIECE = 15,
    LONGEST_WEEK = HOURS(60),
    AVERAGE_WEEK = HOURS(48),
    /* Four months. */
    REFERENCE_WEEKS = 17,
    LONGEST_NIGHT_SHIFT = HOURS(10)
};

typedef struct shift_work {
    int total;
    int breaks; /* those that work follows */
    int longest_stretch;
    tacho_span longest;
} shift_work;

static shift_work measure_shift(const analysis *state, const shift *day)
{
    shift_work work = {0};
    int stretch = 0;
    int pending_break = 0;
    tacho_time stretch_start = day->start;
    for (size_t i = day->first_span; i < day->end_span; i++) {
        const tacho_period *span = &state->spans.items[i];
        if (is_work(span)) {
            stretch_start = stretch == 0 ? span->start : stretch_start;
            stretch += span_minutes(span);
            work.total += span_minutes(span);
            work.breaks += pending_break;
            pending_break = 0;
            if (stretch > work.longest_stretch) {
                work.longest_stretch = stretch;
                work.longest = (tacho_span){stretch_start, span->end};
            }
        } else if (may_be_break(span) && work.total > 0) {
            int minutes = take_break(state, &i, day->end_span);
            pending_break += minutes >= SHORTEST_PIECE ? minutes : 0;
            stretch = minutes >= SHORTEST_PIECE ? 0 : stretch;
        }
    }
    return work;
}

static void judge_breaks(analysis *state, const shift *day)
{
    shift_work work = measure_shift(state, day);
    int due = work.total > HOURS(9) ? 45 : work.total > LONGEST_STRETCH ? 30 : 0;
    if (work.breaks < due) {
        /* Annex I counts 30, 20 and 10 minutes themselves to the graver side. */
        severity_scale scale =
            due == 45 ? (severity_scale){31, 21, 0} : (severity_scale){21, 11, 0};
        report_infringement(state,
                            (tacho_infringement){"working-break", day->start, day->end, work.breaks,
                                                 due, severity_below(work.breaks, scale),
                                                 "2002/15 Art. 5", NULL},
                            "Worked %s between %s and %s with %s of breaks; %d min are due, in "
                            "pieces of at least 15.",
                            DURATION(work.total), MOMENT(state, day->start),
                            MOMENT(state, day->end), DURATION(work.breaks), due);
    } else if (work.longest_stretch > LONGEST_STRETCH) {
        report_infringement(
            state,
            (tacho_infringement){"working-break", work.longest.start, work.longest.end,
                                 work.longest_stretch, LONGEST_STRETCH, TACHO_MINOR,
                                 "2002/15 Art. 5", NULL},
            "Worked %s between %s and %s without a break of 15 min; the limit is 6 h.",
            DURATION(work.longest_stretch), MOMENT(state, work.longest.start),
            MOMENT(state, work.longest.end));
    }
}

static bool has_night_work(const analysis *state, tacho_time start, tacho_time end)
{
    const tacho_zone *zone = state->options.zone;
    for (tacho_time day = day_of(zone_local(zone, start)); day <= zone_local(zone, end);
         day += DAY) {
        tacho_time night = day + state->options.night_begins * HOUR;
        tacho_time from = MOST(zone_utc(zone, night), start);
        tacho_time to = LEAST(zone_utc(zone, night + 4 * HOUR), end);
        if (from < to && minutes_spent(state, from, to, true) > 0) {
            return true;
        }
    }
    return false;
}

static void judge_nights(analysis *state, const shift *day)
{
    for (tacho_time start = day->start; start < day->end; start += DAY) {
        tacho_time end = LEAST(start + DAY, day->end);
        int work = minutes_spent(state, start, end, true);
        if (work > LONGEST_NIGHT_SHIFT && has_night_work(state, start, end)) {
            report_infringement(state,
                                (tacho_infringement){
                                    "working-night", start, end, work, LONGEST_NIGHT_SHIFT,
                                    severity_above(work, (severity_scale){HOURS(11), HOURS(13), 0}),
                                    "2002/15 Art. 7", NULL},
                                "Worked %s between %s and %s, some of it between %02u:00 and "
                                "%02u:00; with night work the limit is 10 h in 24.",
                                DURATION(work), MOMENT(state, start), MOMENT(state, end),
                                state->options.night_begins, state->options.night_begins + 4);
        }
    }
}

/* The employer chooses the reference period, so a week is over only if it is in all of them. */
static bool average_is_exceeded(const int *weeks, int count, int week)
{
    for (int first = week - REFERENCE_WEEKS + 1; first <= week; first++) {
        int total = 0;
        for (int i = MOST(first, 0); i < LEAST(first + REFERENCE_WEEKS, count); i++) {
            total += weeks[i];
        }
        if (total <= REFERENCE_WEEKS * AVERAGE_WEEK) {
            return false;
        }
    }
    return true;
}

static void judge_weeks(analysis *state)
{
    int first = week_of(state, state->result.known.start);
    int count = week_of(state, state->result.known.end) - first + 1;
    int *weeks = arena_allocate(&state->arena, (size_t)count * sizeof *weeks);
    for (int i = 0; weeks != NULL && i < count; i++) {
        weeks[i] = minutes_spent(state, week_start(state, first + i),
                                 week_start(state, first + i + 1), true);
    }
    for (int i = 0; weeks != NULL && i < count; i++) {
        bool no_extension = weeks[i] > AVERAGE_WEEK && average_is_exceeded(weeks, count, i);
        severity_scale scale = no_extension ? (severity_scale){HOURS(56), HOURS(60), 0}
                                            : (severity_scale){HOURS(65), HOURS(70), 0};
        tacho_time start = week_start(state, first + i);
        if (no_extension || weeks[i] > LONGEST_WEEK) {
            report_infringement(
                state,
                (tacho_infringement){"working-week", start, week_start(state, first + i + 1),
                                     weeks[i], no_extension ? AVERAGE_WEEK : LONGEST_WEEK,
                                     severity_above(weeks[i], scale), "2002/15 Art. 4", NULL},
                "Worked %s in the week from %s; the limit is %s.", DURATION(weeks[i]),
                MOMENT(state, start),
                no_extension ? "48 h, since every 17 weeks around it average more" : "60 h");
        }
    }
}

void check_working_time(analysis *state)
{
    for (size_t i = 0; i < state->shifts.count; i++) {
        judge_breaks(state, &state->shifts.items[i]);
        judge_nights(state, &state->shifts.items[i]);
    }
    judge_weeks(state);
}
