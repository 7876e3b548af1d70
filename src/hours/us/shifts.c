/* The limits on driving and on duty between two full rests. */
#include <stdlib.h>

#include "base/text.h"
#include "hours/us/split.h"

#define ADVERSE_EXTENSION (2 * HOUR)
#define LONG_DAY (16 * HOUR)
#define LONG_DAY_EXTENSION (2 * HOUR)

typedef struct shift_walk {
    tacho_us_hours *hours;
    LIST_OF(work_block) blocks;
    tacho_time run_start;     /* the end of the last rest that could begin a duty day */
    tacho_time last_long_day; /* its date; TACHO_NO_TIME if a restart has come since */
} shift_walk;

static bool is_adverse(const tacho_us_options *options, tacho_span run)
{
    for (size_t i = 0; i < options->adverse_day_count; i++) {
        if (options->adverse_days[i] >= us_date_of(options, run.start) &&
            options->adverse_days[i] <= us_date_of(options, run.end - 1)) {
            return true;
        }
    }
    return options->always_adverse;
}

static void charge_both(tacho_us_hours *hours, const work_block *block, shift_overruns *over,
                        violation_list *found)
{
    us_rule driving = hours->rules.driving;
    us_rule duty = hours->rules.duty;
    driving.limit = block->driving_limit;
    duty.limit = block->duty_limit;
    us_charge(hours, found, driving, &over->driving);
    us_charge(hours, found, duty, &over->duty);
}

/* Driving that resumes beyond a limit is the same violation, until the hours are counted anew. */
static shift_clocks judge(shift_walk *walk, violation_list *found)
{
    tacho_us_hours *hours = walk->hours;
    shift_count count = {.now = {0, 0}};
    shift_overruns over = {.driving.excess = 0};
    found->failed |= !split_choose(hours, walk->blocks.items, walk->blocks.count);
    for (size_t i = 0; i < walk->blocks.count; i++) {
        const work_block *block = &walk->blocks.items[i];
        shift_work(&hours->rules, block, &count, &over);
        shift_rest(&hours->rules, block->rest, block->closes_pair, block->opens_pair, &count);
        if (block->closes_pair || i + 1 == walk->blocks.count ||
            block[1].driving_limit != block->driving_limit) {
            charge_both(hours, block, &over, found);
        }
    }
    return count.now;
}

static bool has_like(const violation_list *found, const char *rule, const tacho_span *span)
{
    for (size_t i = 0; i < found->count; i++) {
        const tacho_us_violation *one = &found->items[i];
        if (text_equal(one->rule, rule) &&
            (span == NULL || (one->span.start < span->end && one->span.end > span->start))) {
            return true;
        }
    }
    return false;
}

/* 395.1(o), as far as a record shows it: release within 16 hours, and once in seven days. */
static void take_long_day_if_needed(shift_walk *walk)
{
    const tacho_us_options *options = &walk->hours->options;
    tacho_span tour = {walk->blocks.items[0].first->span.start,
                       walk->blocks.items[walk->blocks.count - 1].end[-1].span.end};
    tacho_time date = us_date_of(options, tour.start);
    if (!options->sixteen_hour_day || tour.end - tour.start > LONG_DAY ||
        (walk->last_long_day != TACHO_NO_TIME && date - walk->last_long_day < WEEK)) {
        return;
    }
    violation_list without = {0};
    judge(walk, &without);
    if (has_like(&without, walk->hours->rules.duty.name, NULL)) {
        walk->last_long_day = date;
        for (size_t i = 0; i < walk->blocks.count; i++) {
            walk->blocks.items[i].duty_limit += LONG_DAY_EXTENSION;
        }
    }
    walk->hours->violations.failed |= without.failed;
    free(without.items);
}

/* A rest that is still to come can make lawful, in hindsight, what is not yet. */
static void doubt_what_a_pair_would_cure(shift_walk *walk, size_t first)
{
    violation_list *found = &walk->hours->violations;
    violation_list with_pair = {0};
    work_block *last = &walk->blocks.items[walk->blocks.count - 1];
    last->sleeper = last->rest;
    judge(walk, &with_pair);
    for (size_t i = first; i < found->count && !with_pair.failed; i++) {
        if (!has_like(&with_pair, found->items[i].rule, &found->items[i].span)) {
            found->items[i].doubt = "it is lawful if the next rest is a long one in the sleeper";
        }
    }
    free(with_pair.items);
}

static void note_what_is_left(tacho_us_hours *hours, shift_clocks used, const work_block *limits)
{
    hours->left.driving = (int32_t)MOST(limits->driving_limit - used.driving, 0);
    hours->left.duty = (int32_t)MOST(limits->duty_limit - used.duty, 0);
}

/* What is left counts on no rest that has not been taken; a violation, on a full one to come. */
static void judge_unfinished_shift(shift_walk *walk)
{
    tacho_us_hours *hours = walk->hours;
    violation_list so_far = {0};
    work_block *last = &walk->blocks.items[walk->blocks.count - 1];
    note_what_is_left(hours, judge(walk, &so_far), last);
    hours->violations.failed |= so_far.failed;
    free(so_far.items);
    size_t first = hours->violations.count;
    last->rest = hours->rules.full_rest;
    judge(walk, &hours->violations);
    if (hours->goes_on) {
        doubt_what_a_pair_would_cure(walk, first);
    }
}

static void end_shift(shift_walk *walk)
{
    tacho_time rest = walk->blocks.items[walk->blocks.count - 1].rest;
    take_long_day_if_needed(walk);
    if (rest < walk->hours->rules.full_rest) {
        judge_unfinished_shift(walk);
    } else {
        judge(walk, &walk->hours->violations);
    }
    walk->last_long_day = rest >= 34 * HOUR ? TACHO_NO_TIME : walk->last_long_day;
    walk->blocks.count = 0;
}

/* Returns the stint after the block's rest. */
static const stint *take_block(const stint *first, const stint *end, work_block *block)
{
    const stint *next = first;
    *block = (work_block){.first = first, .end = first};
    for (; next < end && (stint_is_rest(next) || block->rest < SHORTEST_SPLIT_REST); next++) {
        if (!stint_is_rest(next)) {
            *block = (work_block){.first = first, .end = next + 1};
            continue;
        }
        block->rest += stint_length(next);
        if (next->status == DUTY_SLEEPER) {
            block->sleeper = MOST(block->sleeper, stint_length(next));
        }
    }
    return next;
}

void us_check_shifts(tacho_us_hours *hours)
{
    const us_rules *rules = &hours->rules;
    shift_walk walk = {.hours = hours};
    const stint *next = hours->stints.items;
    const stint *end = next + hours->stints.count;
    hours->left.driving = (int32_t)rules->driving.limit;
    hours->left.duty = (int32_t)rules->duty.limit;
    while (next < end && stint_is_rest(next)) {
        next++;
    }
    for (bool begins_run = true; next < end && !walk.blocks.failed;) {
        work_block block;
        next = take_block(next, end, &block);
        walk.run_start = begins_run ? block.first->span.start : walk.run_start;
        tacho_span run = {walk.run_start, block.end[-1].span.end};
        tacho_time more = is_adverse(&hours->options, run) ? ADVERSE_EXTENSION : 0;
        block.driving_limit = rules->driving.limit + more;
        block.duty_limit = rules->duty.limit + more;
        LIST_PUSH(&walk.blocks, block);
        begins_run = block.rest >= rules->full_rest || 2 * block.sleeper >= rules->full_rest;
        if ((block.rest >= rules->full_rest || next == end) && !walk.blocks.failed) {
            end_shift(&walk);
        }
    }
    hours->violations.failed |= walk.blocks.failed;
    free(walk.blocks.items);
}
