/* Article 7, and the shorter driving period at night under the twelve-day rule. */
#include "hours/weekly_reading.h"
#include "text/translate.h"

enum {
    LONGEST_DRIVING = HOURS(4) + 30,
    LONGEST_NIGHT_DRIVING = HOURS(3),
    WHOLE_BREAK = 45,
    FIRST_PART = 15,
    SECOND_PART = 30,
    /* From here on, lateness would be no lighter than any fault of a postponement. */
    SURELY_POSTPONED = LONGEST_WORKING_WEEK + HOURS(12),
    REST_AFTER_POSTPONING = REGULAR_WEEKLY_REST + REDUCED_WEEKLY_REST
};

typedef struct driving_period {
    tacho_time start;
    tacho_time end;
    int driving;
    int first_part;
    /* The driving that had gathered by the last minute driven alone at night, if postponing. */
    int by_night;
    tacho_time charged_by_night;
} driving_period;

/* The last moment of a span that falls between 22:00 and 06:00, or its start if none does. */
static tacho_time end_of_night_within(const analysis *state, const tacho_period *span)
{
    tacho_time local_end = zone_local(state->options.night_zone, span->end);
    tacho_time clock = local_end - day_of(local_end);
    return clock > 22 * HOUR || clock <= 6 * HOUR
               ? span->end
               : MOST(span->start, span->end - (clock - 6 * HOUR));
}

static tacho_time start_of_night(const analysis *state, tacho_time end)
{
    return end - (zone_local(state->options.night_zone, end) + 2 * HOUR) % DAY;
}

/* When it became certain that the weekly rest after `time` was postponed, or TACHO_NO_TIME. No
 * later week bears on this, so that what one check has shown stands. */
static tacho_time postponement_known(const analysis *state, tacho_time time)
{
    const rest_block *last = NULL;
    const rest_block *next = NULL;
    for (size_t i = 0; next == NULL && i < state->rests.count; i++) {
        const rest_block *rest = &state->rests.items[i];
        if (rest->minutes >= REDUCED_WEEKLY_REST) {
            *(rest->start <= time ? &last : &next) = rest;
        }
    }
    if (last == NULL || next == NULL || last->minutes < REGULAR_WEEKLY_REST) {
        return TACHO_NO_TIME;
    }
    int waited = minutes_between(last->end, next->start);
    if (waited > SURELY_POSTPONED) {
        return next_minute_on_duty(state, last->end + SURELY_POSTPONED * MINUTE);
    }
    tacho_time made_good = next->start + (REST_AFTER_POSTPONING - 1) * MINUTE;
    return waited > LONGEST_WORKING_WEEK && next->minutes >= REST_AFTER_POSTPONING &&
                   made_good < state->result.known.end
               ? made_good
               : TACHO_NO_TIME;
}

static void add_night_driving(const analysis *state, driving_period *period,
                              const tacho_period *span)
{
    tacho_time end = end_of_night_within(state, span);
    int driving = period->driving + minutes_between(span->start, end);
    tacho_time known = end > span->start && driving > LONGEST_NIGHT_DRIVING
                           ? postponement_known(state, span->start)
                           : TACHO_NO_TIME;
    if (known == TACHO_NO_TIME) {
        return;
    }
    if (period->by_night == 0) {
        tacho_time beyond = span->start + MOST(LONGEST_NIGHT_DRIVING - period->driving, 0) * MINUTE;
        tacho_time night = start_of_night(state, end);
        period->charged_by_night = MOST(known, MOST(beyond, night));
    }
    period->by_night = driving;
}

static void add_driving(const analysis *state, driving_period *period, const tacho_period *span)
{
    if (state->options.occasional_passenger && (span->flags & TACHO_CREW) == 0) {
        add_night_driving(state, period, span);
    }
    period->start = period->driving == 0 ? span->start : period->start;
    period->end = span->end;
    period->driving += span_minutes(span);
}

/* One stint is charged once, under the article that weighs more. */
static void judge(analysis *state, const driving_period *period)
{
    if (period->driving <= LONGEST_DRIVING && period->by_night <= LONGEST_NIGHT_DRIVING) {
        return;
    }
    tacho_severity by_day =
        severity_above(period->driving, (severity_scale){HOURS(5), HOURS(6), 0});
    tacho_severity by_night =
        severity_above(period->by_night, (severity_scale){0, LONGEST_DRIVING, 0});
    tacho_time charged =
        minute_beyond(state, (tacho_span){period->start, period->end}, LONGEST_DRIVING, false);
    if (period->by_night > LONGEST_NIGHT_DRIVING) {
        charged = LEAST(charged, period->charged_by_night);
    }
    if (period->by_night > LONGEST_NIGHT_DRIVING && by_night >= by_day) {
        report_infringement(
            state,
            (hours_finding){{"break", period->start, period->end, period->by_night,
                             LONGEST_NIGHT_DRIVING, by_night, TR_LATER("561/2006 Art. 8(6a)(d)"),
                             NULL},
                            charged},
            "Drove alone for %s without a full break from %s, reaching into the hours between "
            "22:00 and 06:00 while the weekly rest was postponed; the limit is then 3 h.",
            DURATION(period->by_night), MOMENT(state, period->start));
    } else {
        report_infringement(
            state,
            (hours_finding){{"break", period->start, period->end, period->driving, LONGEST_DRIVING,
                             by_day, TR_LATER("561/2006 Art. 7"), NULL},
                            charged},
            "Drove %s between %s and %s without a break of 45 min, or of 15 and then 30 min; "
            "the limit is 4 h 30.",
            DURATION(period->driving), MOMENT(state, period->start), MOMENT(state, period->end));
    }
}

static bool completes_break(const analysis *state, const driving_period *period, int minutes)
{
    if (minutes >= WHOLE_BREAK || (period->first_part >= FIRST_PART && minutes >= SECOND_PART)) {
        return true;
    }
    return state->options.occasional_passenger && minutes >= FIRST_PART &&
           period->first_part + minutes >= WHOLE_BREAK;
}

static void take_stop(analysis *state, driving_period *period, tacho_time start, int minutes)
{
    if (completes_break(state, period, minutes)) {
        judge(state, period);
        *period = (driving_period){0};
    } else if (minutes >= FIRST_PART && period->driving > 0) {
        period->first_part = MOST(period->first_part, minutes);
    }
    /* A stint and the first part of its break may both lie in doubtful time. */
    if (minutes > FIRST_PART && has_flag(state, start, start + minutes * MINUTE, DOUBTFUL_TIME)) {
        period->first_part = MOST(period->first_part, LEAST(minutes, SECOND_PART));
    }
}

void check_breaks(analysis *state)
{
    driving_period period = {0};
    tacho_time first = state->result.known.start;
    period.first_part = has_flag(state, first - MINUTE, first, DOUBTFUL_TIME) ? SECOND_PART : 0;
    for (size_t i = 0; i < state->spans.count; i++) {
        const tacho_period *span = &state->spans.items[i];
        if (span->activity == TACHO_DRIVING) {
            add_driving(state, &period, span);
        } else if (may_be_break(span)) {
            take_stop(state, &period, span->start, take_break(state, &i, state->spans.count));
        }
    }
    judge(state, &period);
    state->result.left.driving_before_break = MOST(LONGEST_DRIVING - period.driving, 0);
    state->break_to_come = period.first_part >= FIRST_PART ? SECOND_PART : WHOLE_BREAK;
}

int driving_within(const analysis *state, int minutes)
{
    int driving = 0;
    int stint = state->result.left.driving_before_break;
    for (int pause = state->break_to_come; minutes > 0; pause = WHOLE_BREAK) {
        driving += LEAST(stint, minutes);
        minutes -= stint + pause;
        stint = LONGEST_DRIVING;
    }
    return driving;
}
