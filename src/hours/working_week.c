/* Directive 2002/15, Article 4: 60 h in a week, and 48 h on average. */
#include "base/text.h"
#include "hours/analysis.h"
#include "text/translate.h"

enum {
    LONGEST_WEEK = HOURS(60),
    AVERAGE_WEEK = HOURS(48)
};

typedef struct working_week {
    tacho_span days;
    int minutes;
    int limit; /* that it was charged under, or 0 */
} working_week;

/* The weeks of a reference period, which ends with the one being judged. */
typedef struct reference_period {
    working_week *first;
    working_week *last;
    int minutes;
    tacho_time exceeded; /* when, within the last week; END_OF_TIME if it was not */
} reference_period;

static void charge(analysis *state, working_week *week, const reference_period *period,
                   tacho_time moment)
{
    bool by_average = period->exceeded != END_OF_TIME;
    severity_scale scale = by_average ? (severity_scale){HOURS(56), HOURS(60), 0}
                                      : (severity_scale){HOURS(65), HOURS(70), 0};
    int weeks = MOST(state->options.reference_weeks, 1);
    week->limit = by_average ? AVERAGE_WEEK : LONGEST_WEEK;
    hours_finding finding = {{"working-week", week->days.start, week->days.end, week->minutes,
                              week->limit, severity_above(week->minutes, scale),
                              TR_LATER("2002/15 Art. 4"), NULL},
                             moment};
    if (!by_average) {
        report_infringement(state, finding, "Worked %s in the week from %s; the limit is 60 h.",
                            DURATION(week->minutes), MOMENT(state, week->days.start));
        return;
    }
    report_infringement(state, finding,
                        tr_count("Worked %s in the week from %s; the limit is 48 h, since the %d "
                                 "week from %s average %s.",
                                 "Worked %s in the week from %s; the limit is 48 h, since the %d "
                                 "weeks from %s average %s.",
                                 (size_t)weeks),
                        DURATION(week->minutes), MOMENT(state, week->days.start), weeks,
                        MOMENT(state, period->first->days.start),
                        DURATION((period->minutes + weeks - 1) / weeks));
}

static tacho_time next_known_minute(const analysis *state, tacho_time from)
{
    size_t index = periods_find(&state->spans, from);
    if (index == state->spans.count) {
        return END_OF_TIME;
    }
    const tacho_period *span = &state->spans.items[index];
    return span->activity == TACHO_UNKNOWN ? span->end : MOST(span->start, from);
}

/* Only a period that lies within the data has an average: the weeks outside are unknown. */
static reference_period period_ending(const analysis *state, working_week *weeks, int last)
{
    int count = state->options.reference_weeks;
    reference_period period = {&weeks[MOST(last + 1 - count, 0)], &weeks[last], 0, END_OF_TIME};
    for (const working_week *week = period.first; week <= period.last; week++) {
        period.minutes += week->minutes;
    }
    if (last + 1 >= count && period.minutes > count * AVERAGE_WEEK) {
        int room = count * AVERAGE_WEEK - (period.minutes - period.last->minutes);
        period.exceeded = room < 0 ? next_known_minute(state, period.last->days.start)
                                   : minute_beyond(state, period.last->days, room, true);
    }
    return period;
}

/* Where a light week completes the excess, the latest long one answers for it, unless the period
 * has been charged already. */
static working_week *week_to_answer(const reference_period *period)
{
    working_week *latest = NULL;
    for (working_week *week = period->first; week < period->last; week++) {
        if (week->limit == AVERAGE_WEEK) {
            return NULL;
        }
        latest = week->minutes > AVERAGE_WEEK && week->limit == 0 ? week : latest;
    }
    return latest;
}

static void judge(analysis *state, const reference_period *period)
{
    working_week *week = period->last;
    if (week->minutes > AVERAGE_WEEK) {
        tacho_time over_48 = minute_beyond(state, week->days, AVERAGE_WEEK, true);
        tacho_time over_60 = minute_beyond(state, week->days, LONGEST_WEEK, true);
        tacho_time moment = LEAST(over_60, MOST(over_48, period->exceeded));
        if (moment != END_OF_TIME) {
            charge(state, week, period, moment);
        }
    } else if (period->exceeded != END_OF_TIME && (week = week_to_answer(period)) != NULL) {
        charge(state, week, period, period->exceeded);
    }
}

void check_working_weeks(analysis *state)
{
    int first = week_of(state, state->result.known.start);
    int count = week_of(state, state->result.known.end) - first + 1;
    working_week *weeks = arena_allocate(&state->arena, (size_t)count * sizeof *weeks);
    for (int i = 0; weeks != NULL && i < count; i++) {
        tacho_span days = {week_start(state, first + i), week_start(state, first + i + 1)};
        weeks[i] = (working_week){days, minutes_spent(state, days.start, days.end, true), 0};
        reference_period period = period_ending(state, weeks, i);
        judge(state, &period);
    }
}
