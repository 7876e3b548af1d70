/* The 60 or 70 hours in the carrier's last 7 or 8 days, and the break of 30 minutes. */
#include "hours/us/check.h"

#define SHORTEST_BREAK (30 * MINUTE)

enum {
    MOST_CYCLE_DAYS = 8
};

typedef struct cycle_walk {
    tacho_us_hours *hours;
    tacho_time date;
    tacho_time duty[MOST_CYCLE_DAYS]; /* on that date and on those before it */
    overrun over;
} cycle_walk;

static void move_to(cycle_walk *walk, tacho_time date)
{
    size_t days = (size_t)LEAST(MOST(date - walk->date, 0) / DAY, MOST_CYCLE_DAYS);
    memmove(walk->duty + days, walk->duty, (MOST_CYCLE_DAYS - days) * sizeof walk->duty[0]);
    memset(walk->duty, 0, days * sizeof walk->duty[0]);
    walk->date = MOST(date, walk->date);
}

static tacho_time duty_in_cycle(const cycle_walk *walk)
{
    tacho_time total = 0;
    for (int32_t i = 0; i < walk->hours->options.cycle_days; i++) {
        total += walk->duty[i];
    }
    return total;
}

static void charge_cycle(cycle_walk *walk)
{
    us_charge(walk->hours, &walk->hours->violations, walk->hours->rules.cycle, &walk->over);
}

static void count_duty(cycle_walk *walk, const stint *one)
{
    const tacho_us_options *options = &walk->hours->options;
    tacho_time limit = walk->hours->rules.cycle.limit;
    for (tacho_span part = {one->span.start, 0}; part.start < one->span.end;
         part.start = part.end) {
        move_to(walk, us_date_of(options, part.start));
        /* An hour that the clocks repeat can lie on both sides of the day's start. */
        part.end = us_day_start(options, walk->date + DAY);
        part.end = LEAST(part.end > part.start ? part.end : part.start + HOUR, one->span.end);
        if (duty_in_cycle(walk) < limit) {
            charge_cycle(walk);
        }
        if (one->status == DUTY_DRIVING) {
            overrun_add(&walk->over, part, duty_in_cycle(walk), limit);
        }
        walk->duty[0] += part.end - part.start;
    }
}

void us_check_cycle(tacho_us_hours *hours)
{
    const tacho_us_options *options = &hours->options;
    tacho_us_remaining *left = &hours->left;
    cycle_walk walk = {.hours = hours,
                       .date = us_date_of(options, hours->stints.items[0].span.start)};
    tacho_time rest = 0;
    left->cycle_known_from = us_day_start(options, walk.date + (options->cycle_days - 1) * DAY);
    for (size_t i = 0; i < hours->stints.count; i++) {
        const stint *one = &hours->stints.items[i];
        rest = stint_is_rest(one) ? rest + stint_length(one) : 0;
        if (rest == 0) {
            count_duty(&walk, one);
        } else if (rest >= hours->rules.full_rest) {
            charge_cycle(&walk);
        }
        if (hours->rules.restart != 0 && rest >= hours->rules.restart) {
            memset(walk.duty, 0, sizeof walk.duty);
            left->cycle_known_from = LEAST(left->cycle_known_from, one->span.end - rest);
        }
    }
    charge_cycle(&walk);
    move_to(&walk, us_date_of(options, left->as_of));
    left->cycle = (int32_t)MOST(hours->rules.cycle.limit - duty_in_cycle(&walk), 0);
    left->regained_next_day = (int32_t)walk.duty[options->cycle_days - 1];
}

void us_check_breaks(tacho_us_hours *hours)
{
    us_rule rule = hours->rules.interruption;
    overrun over = {.excess = 0};
    tacho_time driving = 0;
    tacho_time pause = 0;
    for (size_t i = 0; rule.limit != 0 && i < hours->stints.count; i++) {
        const stint *one = &hours->stints.items[i];
        pause = one->status == DUTY_DRIVING ? 0 : pause + stint_length(one);
        if (pause == 0) {
            overrun_add(&over, one->span, driving, rule.limit);
            driving += stint_length(one);
        } else if (pause >= SHORTEST_BREAK) {
            us_charge(hours, &hours->violations, rule, &over);
            driving = 0;
        }
    }
    us_charge(hours, &hours->violations, rule, &over);
    hours->left.before_break = rule.limit == 0 ? -1 : (int32_t)MOST(rule.limit - driving, 0);
}
