/* What the rules of 49 CFR 395 share. */
#ifndef HOURS_US_CHECK_H
#define HOURS_US_CHECK_H

#include <tacho/eld.h>

#include "base/arena.h"
#include "base/buffer.h"
#include "base/calendar.h"

typedef enum duty_status {
    DUTY_OFF,
    DUTY_SLEEPER,
    DUTY_DRIVING,
    DUTY_ON
} duty_status;

/* The record has no holes, and neighbours differ. */
typedef struct stint {
    tacho_span span;
    duty_status status;
} stint;

static inline tacho_time stint_length(const stint *one)
{
    return one->span.end - one->span.start;
}

static inline bool stint_is_rest(const stint *one)
{
    return one->status == DUTY_OFF || one->status == DUTY_SLEEPER;
}

typedef struct us_rule {
    const char *name;
    const char *article;
    const char *counted; /* "of driving" */
    tacho_time limit;
} us_rule;

typedef struct us_rules {
    us_rule driving;
    us_rule duty;
    us_rule interruption; /* its limit is 0 where none is required */
    us_rule cycle;
    tacho_time full_rest;
    tacho_time restart; /* 0: none */
    bool duty_is_by_clock;
} us_rules;

typedef LIST_OF(tacho_us_violation) violation_list;

struct tacho_us_hours {
    tacho_us_options options; /* complete; its days are the caller's only during the check */
    us_rules rules;
    LIST_OF(stint) stints;
    /* The record ends at a moment of the driver's life, and not where a plan does. */
    bool goes_on;
    violation_list violations;
    tacho_us_remaining left;
    memory_arena arena;
};

/* rules.c */

tacho_status us_rules_choose(const tacho_us_options *options, us_rules *rules, tacho_error *error);
int32_t us_utc_offset(const tacho_us_options *options, tacho_time utc);
/* The date of the carrier's day in which a moment lies, and the moment at which a date begins. */
tacho_time us_date_of(const tacho_us_options *options, tacho_time utc);
tacho_time us_day_start(const tacho_us_options *options, tacho_time date);

/* Driving beyond one limit. Starts as {0}. */
typedef struct overrun {
    tacho_span span;
    tacho_time excess;
} overrun;

/* Adds the part of `driving` that lies beyond the limit, of which `used` is gone at its start. */
static inline void overrun_add(overrun *over, tacho_span driving, tacho_time used, tacho_time limit)
{
    tacho_time start = driving.start + MOST(limit - used, 0);
    if (start < driving.end) {
        over->span = (tacho_span){over->excess == 0 ? start : over->span.start, driving.end};
        over->excess += driving.end - start;
    }
}

/* Question 4 of FMCSA's guidance of November 2020. */
typedef enum us_severity {
    US_EGREGIOUS,
    US_ORDINARY,
    US_NOMINAL
} us_severity;

static inline us_severity us_severity_of(tacho_time excess)
{
    return excess > 3 * HOUR ? US_EGREGIOUS : excess < 15 * MINUTE ? US_NOMINAL : US_ORDINARY;
}

/* Makes a violation of the overrun, if there is one, and clears it. */
void us_charge(tacho_us_hours *hours, violation_list *found, us_rule rule, overrun *over);

/* Each adds its violations, and its part of what is left. */
void us_check_shifts(tacho_us_hours *hours);
void us_check_breaks(tacho_us_hours *hours);
void us_check_cycle(tacho_us_hours *hours);

/* check.c */

tacho_status us_hours_check(const tacho_period *periods, size_t count,
                            const tacho_us_options *options, bool goes_on, tacho_us_hours **hours,
                            tacho_error *error);

/* json.c: members of an object that is already open */

void us_write_violation(const tacho_us_hours *hours, const tacho_us_violation *found,
                        byte_buffer *json);
void us_write_remaining(const tacho_us_hours *hours, byte_buffer *json);

#endif
