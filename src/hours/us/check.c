/* Checking periods against all the limits. */
#include "hours/us/check.h"

#include <stdlib.h>

static duty_status status_of(const tacho_period *period)
{
    switch (period->activity) {
    case TACHO_DRIVING:
        return DUTY_DRIVING;
    case TACHO_WORK:
    case TACHO_AVAILABILITY:
        return DUTY_ON;
    case TACHO_REST:
        return (period->flags & TACHO_SLEEPER_BERTH) != 0 ? DUTY_SLEEPER : DUTY_OFF;
    default:
        return DUTY_OFF;
    }
}

static void append(tacho_us_hours *hours, tacho_time start, tacho_time end, duty_status status)
{
    size_t count = hours->stints.count;
    if (count > 0 && hours->stints.items[count - 1].status == status) {
        hours->stints.items[count - 1].span.end = end;
    } else if (start < end) {
        LIST_PUSH(&hours->stints, (stint){{start, end}, status});
    }
}

static tacho_status take_periods(tacho_us_hours *hours, const tacho_period *periods, size_t count,
                                 tacho_error *error)
{
    for (size_t i = 0; i < count; i++) {
        tacho_time before = i == 0 ? periods[i].start : periods[i - 1].end;
        if (periods[i].start < MOST(before, 1) || periods[i].end < periods[i].start ||
            periods[i].end > END_OF_TIME) {
            return error_set(error, TACHO_ERROR_ARGUMENT,
                             "period %zu is out of order, or its times are impossible", i);
        }
        append(hours, before, periods[i].start, DUTY_OFF);
        append(hours, periods[i].start, periods[i].end, status_of(&periods[i]));
    }
    if (hours->stints.failed) {
        return error_no_memory(error);
    }
    return hours->stints.count > 0
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_ARGUMENT, "there are no periods to check");
}

static int by_start_and_rule(const void *a, const void *b)
{
    const tacho_us_violation *first = a;
    const tacho_us_violation *second = b;
    return first->span.start != second->span.start ? ORDER_OF(first->span.start, second->span.start)
                                                   : strcmp(first->rule, second->rule);
}

static tacho_status apply_rules(tacho_us_hours *hours, tacho_error *error)
{
    tacho_us_remaining *left = &hours->left;
    left->as_of = hours->stints.items[hours->stints.count - 1].span.end;
    us_check_shifts(hours);
    us_check_breaks(hours);
    us_check_cycle(hours);
    LIST_SORT(&hours->violations, by_start_and_rule);
    left->driving_now = LEAST(LEAST(left->driving, left->duty), left->cycle);
    if (left->before_break >= 0) {
        left->driving_now = LEAST(left->driving_now, left->before_break);
    }
    return hours->violations.failed || hours->arena.failed ? error_no_memory(error) : TACHO_OK;
}

tacho_status us_hours_check(const tacho_period *periods, size_t count,
                            const tacho_us_options *options, bool goes_on, tacho_us_hours **hours,
                            tacho_error *error)
{
    tacho_us_hours *made = calloc(1, sizeof *made);
    *hours = NULL;
    if (made == NULL) {
        return error_no_memory(error);
    }
    made->goes_on = goes_on;
    made->options = options == NULL ? (tacho_us_options){.zone = NULL} : *options;
    made->options.cycle_days = made->options.cycle_days == 0 ? 8 : made->options.cycle_days;
    made->options.day_start = made->options.has_day_start ? made->options.day_start : 0;
    tacho_status status = us_rules_choose(&made->options, &made->rules, error);
    status = status == TACHO_OK ? take_periods(made, periods, count, error) : status;
    status = status == TACHO_OK ? apply_rules(made, error) : status;
    if (status == TACHO_OK) {
        *hours = made;
    } else {
        tacho_us_hours_free(made);
    }
    return status;
}

tacho_status tacho_us_hours_check(const tacho_period *periods, size_t count,
                                  const tacho_us_options *options, tacho_us_hours **hours,
                                  tacho_error *error)
{
    return us_hours_check(periods, count, options, false, hours, error);
}

void tacho_us_hours_free(tacho_us_hours *hours)
{
    if (hours != NULL) {
        free(hours->stints.items);
        free(hours->violations.items);
        arena_free(&hours->arena);
        free(hours);
    }
}

const tacho_us_violation *tacho_us_violations(const tacho_us_hours *hours, size_t *count)
{
    *count = hours->violations.count;
    return hours->violations.items;
}

const tacho_us_remaining *tacho_us_hours_left(const tacho_us_hours *hours)
{
    return &hours->left;
}
