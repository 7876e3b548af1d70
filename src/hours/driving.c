/* Article 6: daily, weekly and fortnightly driving. */
#include "hours/analysis.h"

enum {
    DAILY_LIMIT = HOURS(9),
    EXTENDED_LIMIT = HOURS(10),
    EXTENSIONS_A_WEEK = 2,
    WEEKLY_LIMIT = HOURS(56),
    FORTNIGHT_LIMIT = HOURS(90)
};

static tacho_severity daily_severity(int driving, bool extended)
{
    return severity_above(driving, extended
                                       ? (severity_scale){HOURS(11), HOURS(12), HOURS(15)}
                                       : (severity_scale){HOURS(10), HOURS(11), HOURS(13) + 30});
}

/* How much a day gains by being an extended one. Of equal gains the longer day's counts more. */
static int64_t gain_by_extension(const shift *day)
{
    int64_t extended =
        day->driving <= EXTENDED_LIMIT ? 0 : severity_cost(daily_severity(day->driving, true));
    return (severity_cost(daily_severity(day->driving, false)) - extended) * WEEK + day->driving;
}

/* Gives a week's extensions to the days that gain most, and returns how many it gave. A day that
 * runs on into the next week can also be extended there, so it comes last. */
static int extend_days(const analysis *state, size_t first, int week, bool *extended)
{
    int given = 0;
    for (; given < EXTENSIONS_A_WEEK; given++) {
        size_t best = SIZE_MAX;
        int64_t best_gain = 0;
        for (size_t i = first;
             i < state->shifts.count && week_of(state, state->shifts.items[i].start) <= week; i++) {
            const shift *day = &state->shifts.items[i];
            int64_t gain = week_of(state, day->end - 1) > week ? 1 : gain_by_extension(day);
            if (day->driving > DAILY_LIMIT && !extended[i] && gain > best_gain) {
                best = i;
                best_gain = gain;
            }
        }
        if (best == SIZE_MAX) {
            break;
        }
        extended[best] = true;
    }
    return given;
}

static void judge_day(analysis *state, const shift *day, bool extended)
{
    int limit = extended ? EXTENDED_LIMIT : DAILY_LIMIT;
    if (day->driving > limit) {
        report_infringement(
            state,
            (tacho_infringement){"daily-driving", day->start, day->end, day->driving, limit,
                                 daily_severity(day->driving, extended), "561/2006 Art. 6(1)",
                                 NULL},
            "Drove %s between the daily rests that ended %s and began %s; the limit is %s.",
            DURATION(day->driving), MOMENT(state, day->start), MOMENT(state, day->end),
            extended ? "10 h, even on one of the week's two extended days"
                     : "9 h, since the week's two extensions went to other days");
    }
}

static void judge_week(analysis *state, int week, int driving)
{
    tacho_time start = week_start(state, week);
    if (driving > WEEKLY_LIMIT) {
        report_infringement(
            state,
            (tacho_infringement){
                "weekly-driving", start, week_start(state, week + 1), driving, WEEKLY_LIMIT,
                severity_above(driving, (severity_scale){HOURS(60), HOURS(65), HOURS(70)}),
                "561/2006 Art. 6(2)", NULL},
            "Drove %s in the week from %s; the limit is 56 h.", DURATION(driving),
            MOMENT(state, start));
    }
}

static void judge_fortnight(analysis *state, int second_week, int first, int second)
{
    tacho_time start = week_start(state, second_week - 1);
    if (first + second > FORTNIGHT_LIMIT) {
        report_infringement(
            state,
            (tacho_infringement){
                "fortnight-driving", start, week_start(state, second_week + 1), first + second,
                FORTNIGHT_LIMIT,
                severity_above(first + second,
                               (severity_scale){HOURS(100), HOURS(105), HOURS(112) + 30}),
                "561/2006 Art. 6(3)", NULL},
            "Drove %s in the two weeks from %s (%s and %s); the limit is 90 h.",
            DURATION(first + second), MOMENT(state, start), DURATION(first), DURATION(second));
    }
}

static void note_what_is_left(analysis *state, const bool *extended, int extensions_given,
                              int last_week, int this_week)
{
    tacho_allowance *left = &state->result.left;
    bool day_goes_on = state->shifts.count > 0 && final_rest_minutes(state) < HOURS(9);
    bool is_extended = day_goes_on && extended[state->shifts.count - 1];
    int driven = day_goes_on ? state->shifts.items[state->shifts.count - 1].driving : 0;
    left->extensions_this_week = EXTENSIONS_A_WEEK - extensions_given;
    left->driving_this_fortnight = MOST(FORTNIGHT_LIMIT - last_week - this_week, 0);
    left->driving_this_week =
        LEAST(MOST(WEEKLY_LIMIT - this_week, 0), left->driving_this_fortnight);
    left->driving_today =
        (is_extended || left->extensions_this_week > 0 ? EXTENDED_LIMIT : DAILY_LIMIT) - driven;
    left->driving_today = LEAST(MOST(left->driving_today, 0), left->driving_this_week);
    left->driving_before_break = LEAST(left->driving_before_break, left->driving_today);
}

void check_driving_times(analysis *state)
{
    bool *extended = arena_allocate(&state->arena, state->shifts.count + 1);
    int current_week = week_of(state, state->result.known.end);
    int driving[3] = {0}; /* the week before last, the last, this one */
    size_t first = 0;
    for (int week = week_of(state, state->result.known.start);
         extended != NULL && week <= current_week + 1; week++) {
        while (first < state->shifts.count &&
               week_of(state, state->shifts.items[first].end - 1) < week) {
            first++;
        }
        int given = extend_days(state, first, week, extended);
        driving[0] = driving[1];
        driving[1] = driving[2];
        driving[2] =
            minutes_spent(state, week_start(state, week), week_start(state, week + 1), false);
        judge_week(state, week, driving[2]);
        /* One week's driving is not charged twice for the idle weeks on either side. */
        if (driving[1] > 0 && (driving[2] > 0 || driving[0] == 0)) {
            judge_fortnight(state, week, driving[1], driving[2]);
        }
        if (week == current_week) {
            note_what_is_left(state, extended, given, driving[1], driving[2]);
        }
    }
    for (size_t i = 0; extended != NULL && i < state->shifts.count; i++) {
        judge_day(state, &state->shifts.items[i], extended[i]);
    }
}
