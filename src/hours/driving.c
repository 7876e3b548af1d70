/* Article 6: daily, weekly and fortnightly driving. */
#include "hours/analysis.h"
#include "text/translate.h"

enum {
    DAILY_LIMIT = HOURS(9),
    EXTENDED_LIMIT = HOURS(10),
    EXTENSIONS_A_WEEK = 2,
    WEEKLY_LIMIT = HOURS(56),
    FORTNIGHT_LIMIT = HOURS(90)
};

typedef struct used_extensions {
    int week; /* the latest that had one */
    int count;
    bool by_last_day;
} used_extensions;

static int extensions_left(const used_extensions *used, int week)
{
    return week > used->week    ? EXTENSIONS_A_WEEK
           : week == used->week ? EXTENSIONS_A_WEEK - used->count
                                : 0;
}

/* Extensions are spent as they are driven: from the week in which the day began, or else from the
 * one in which its tenth hour did. */
static bool take_extension(const analysis *state, const shift *day, used_extensions *used)
{
    tacho_time tenth_hour =
        minute_beyond(state, (tacho_span){day->start, day->end}, DAILY_LIMIT, false);
    int week = week_of(state, day->start);
    week = extensions_left(used, week) > 0 ? week : week_of(state, tenth_hour);
    int left = extensions_left(used, week);
    if (left > 0) {
        *used = (used_extensions){week, EXTENSIONS_A_WEEK - left + 1, true};
    }
    return left > 0;
}

static void judge_day(analysis *state, const shift *day, bool extended)
{
    int limit = extended ? EXTENDED_LIMIT : DAILY_LIMIT;
    severity_scale scale = extended ? (severity_scale){HOURS(11), HOURS(12), HOURS(15)}
                                    : (severity_scale){HOURS(10), HOURS(11), HOURS(13) + 30};
    if (day->driving > limit) {
        report_infringement(
            state,
            (hours_finding){{"daily-driving", day->start, day->end, day->driving, limit,
                             severity_above(day->driving, scale), TR_LATER("561/2006 Art. 6(1)"),
                             NULL},
                            minute_beyond(state, (tacho_span){day->start, day->end}, limit, false)},
            extended ? tr("Drove %s between the daily rests that ended %s and began %s; the limit "
                          "is 10 h, even on one of the week's two extended days.")
                     : tr("Drove %s between the daily rests that ended %s and began %s; the limit "
                          "is 9 h, since the week's two extensions went to earlier days."),
            DURATION(day->driving), MOMENT(state, day->start), MOMENT(state, day->end));
    }
}

static void judge_week(analysis *state, tacho_span week, int driving)
{
    if (driving > WEEKLY_LIMIT) {
        report_infringement(
            state,
            (hours_finding){
                {"weekly-driving", week.start, week.end, driving, WEEKLY_LIMIT,
                 severity_above(driving, (severity_scale){HOURS(60), HOURS(65), HOURS(70)}),
                 TR_LATER("561/2006 Art. 6(2)"), NULL},
                minute_beyond(state, week, WEEKLY_LIMIT, false)},
            "Drove %s in the week from %s; the limit is 56 h.", DURATION(driving),
            MOMENT(state, week.start));
    }
}

/* `driving` is of the week before last, the last, and this one. A week that is over the limit by
 * itself is not charged twice for the idle weeks on either side. */
static void judge_fortnight(analysis *state, int week, const int driving[3])
{
    int total = driving[1] + driving[2];
    if (total <= FORTNIGHT_LIMIT || driving[1] == 0 || (driving[2] == 0 && driving[0] > 0)) {
        return;
    }
    tacho_span both = {week_start(state, week - 1), week_start(state, week + 1)};
    int lawful = driving[0] > 0 ? MOST(FORTNIGHT_LIMIT, driving[1]) : FORTNIGHT_LIMIT;
    report_infringement(
        state,
        (hours_finding){
            {"fortnight-driving", both.start, both.end, total, FORTNIGHT_LIMIT,
             severity_above(total, (severity_scale){HOURS(100), HOURS(105), HOURS(112) + 30}),
             TR_LATER("561/2006 Art. 6(3)"), NULL},
            minute_beyond(state, both, lawful, false)},
        "Drove %s in the two weeks from %s (%s and %s); the limit is 90 h.", DURATION(total),
        MOMENT(state, both.start), DURATION(driving[1]), DURATION(driving[2]));
}

static void note_what_is_left(analysis *state, const used_extensions *used, const int driving[3])
{
    tacho_allowance *left = &state->result.left;
    bool day_goes_on = state->day_goes_on && state->shifts.count > 0;
    int driven = day_goes_on ? state->shifts.items[state->shifts.count - 1].driving : 0;
    left->extensions_this_week = extensions_left(used, week_of(state, left->as_of));
    left->driving_this_fortnight = MOST(FORTNIGHT_LIMIT - driving[1] - driving[2], 0);
    left->driving_this_week =
        LEAST(MOST(WEEKLY_LIMIT - driving[2], 0), left->driving_this_fortnight);
    bool may_extend = (day_goes_on && used->by_last_day) || left->extensions_this_week > 0;
    int by_the_day = MOST((may_extend ? EXTENDED_LIMIT : DAILY_LIMIT) - driven, 0);
    int before_rest = driving_within(
        state, minutes_between(left->as_of, LEAST(left->daily_rest_due, left->weekly_rest_due)));
    left->driving_today = LEAST(LEAST(by_the_day, before_rest), left->driving_this_week);
    left->driving_before_break = LEAST(left->driving_before_break, left->driving_today);
}

void check_driving_times(analysis *state)
{
    used_extensions used = {0};
    for (size_t i = 0; i < state->shifts.count; i++) {
        const shift *day = &state->shifts.items[i];
        used.by_last_day = day->driving > DAILY_LIMIT && take_extension(state, day, &used);
        judge_day(state, day, used.by_last_day);
    }
    int current_week = week_of(state, state->result.known.end);
    int driving[3] = {0};
    for (int week = week_of(state, state->result.known.start); week <= current_week + 1; week++) {
        tacho_span days = {week_start(state, week), week_start(state, week + 1)};
        driving[0] = driving[1];
        driving[1] = driving[2];
        driving[2] = minutes_spent(state, days.start, days.end, false);
        judge_week(state, days, driving[2]);
        judge_fortnight(state, week, driving);
        if (week == current_week) {
            note_what_is_left(state, &used, driving);
        }
    }
}
