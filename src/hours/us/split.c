/* Counting a shift's hours, and the search for its best pairing. A pair changes the hours before
 * its second rest too, so no greedy choice will do. The search keeps, for each rest that may still
 * find a partner, the readings that no other beats in both hours and violations. */
#include "hours/us/split.h"

#include <stdlib.h>

enum {
    FARTHEST_PARTNER = 12, /* in rests; fourteen hours hold seven */
    MOST_READINGS = 12
};

#define LONG_SLEEPER (7 * HOUR)

typedef struct split_cost {
    size_t violations[US_NOMINAL + 1];
    tacho_time excess;
} split_cost;

typedef struct reading {
    shift_count count;
    split_cost cost;
    uint32_t last_pair; /* its number, from 1 */
} reading;

typedef struct reading_set {
    reading items[MOST_READINGS];
    size_t count;
} reading_set;

/* By how many rests ago their open pair began; 0 for those without one. */
typedef struct readings {
    reading_set by_age[FARTHEST_PARTNER + 1];
} readings;

typedef struct rest_pair {
    uint32_t earlier_pair;
    uint32_t first;
    uint32_t second;
} rest_pair;

typedef LIST_OF(rest_pair) pair_list;

void shift_work(const us_rules *rules, const work_block *block, shift_count *count,
                shift_overruns *over)
{
    for (const stint *one = block->first; one < block->end; one++) {
        tacho_time driving = one->status == DUTY_DRIVING ? stint_length(one) : 0;
        tacho_time duty = rules->duty_is_by_clock || !stint_is_rest(one) ? stint_length(one) : 0;
        if (driving > 0) {
            overrun_add(&over->driving, one->span, count->now.driving, block->driving_limit);
            overrun_add(&over->duty, one->span, count->now.duty, block->duty_limit);
        }
        count->now.driving += driving;
        count->now.duty += duty;
        count->since_first_rest.driving += driving;
        count->since_first_rest.duty += duty;
    }
}

void shift_rest(const us_rules *rules, tacho_time rest, bool closes_pair, bool opens_pair,
                shift_count *count)
{
    if (closes_pair) {
        count->now = count->since_first_rest;
    }
    if (opens_pair) {
        count->since_first_rest = (shift_clocks){0, 0};
    } else if (!closes_pair && rules->duty_is_by_clock) {
        count->now.duty += rest;
        count->since_first_rest.duty += rest;
    }
}

static bool make_a_pair(const tacho_us_hours *hours, const work_block *a, const work_block *b)
{
    if (hours->options.passengers) {
        return LEAST(a->sleeper, b->sleeper) >= SHORTEST_SPLIT_REST &&
               a->sleeper + b->sleeper >= hours->rules.full_rest;
    }
    return LEAST(a->rest, b->rest) >= SHORTEST_SPLIT_REST &&
           MOST(a->sleeper, b->sleeper) >= LONG_SLEEPER &&
           a->rest + b->rest >= hours->rules.full_rest;
}

static int compare_costs(const split_cost *a, const split_cost *b)
{
    for (us_severity severity = US_EGREGIOUS; severity <= US_NOMINAL; severity++) {
        if (a->violations[severity] != b->violations[severity]) {
            return ORDER_OF(a->violations[severity], b->violations[severity]);
        }
    }
    return ORDER_OF(a->excess, b->excess);
}

static bool is_no_worse(const reading *a, const reading *b)
{
    return a->count.now.driving <= b->count.now.driving && a->count.now.duty <= b->count.now.duty &&
           compare_costs(&a->cost, &b->cost) <= 0;
}

static void consider(reading_set *set, const reading *candidate)
{
    size_t costliest = 0;
    for (size_t i = 0; i < set->count; i++) {
        if (is_no_worse(&set->items[i], candidate)) {
            return;
        }
    }
    for (size_t i = set->count; i-- > 0;) {
        if (is_no_worse(candidate, &set->items[i])) {
            set->items[i] = set->items[--set->count];
        }
    }
    for (size_t i = 0; i < set->count; i++) {
        costliest =
            compare_costs(&set->items[i].cost, &set->items[costliest].cost) > 0 ? i : costliest;
    }
    set->items[set->count < MOST_READINGS ? set->count++ : costliest] = *candidate;
}

/* Each block counts apart, or leaving a week unpaired would pass for one violation. */
static void work(const us_rules *rules, const work_block *block, reading *one)
{
    shift_overruns over = {.driving.excess = 0};
    shift_work(rules, block, &one->count, &over);
    one->cost.violations[us_severity_of(over.driving.excess)] += over.driving.excess > 0;
    one->cost.violations[us_severity_of(over.duty.excess)] += over.duty.excess > 0;
    one->cost.excess += over.driving.excess + over.duty.excess;
}

static void rest(const tacho_us_hours *hours, const work_block *block, reading one, bool closes,
                 bool opens, reading_set *into)
{
    shift_rest(&hours->rules, block->rest, closes, opens, &one.count);
    consider(into, &one);
}

static void step(const tacho_us_hours *hours, const work_block *blocks, size_t index,
                 const readings *before, readings *after, pair_list *pairs)
{
    const work_block *block = &blocks[index];
    for (size_t age = 0; age <= FARTHEST_PARTNER; age++) {
        after->by_age[age].count = 0;
    }
    for (size_t age = 0; age <= FARTHEST_PARTNER; age++) {
        for (size_t i = 0; i < before->by_age[age].count; i++) {
            reading one = before->by_age[age].items[i];
            work(&hours->rules, block, &one);
            if (age < FARTHEST_PARTNER) {
                rest(hours, block, one, false, false, &after->by_age[age == 0 ? 0 : age + 1]);
            }
            if (age == 0) {
                rest(hours, block, one, false, true, &after->by_age[1]);
            } else if (make_a_pair(hours, block - age, block)) {
                LIST_PUSH(pairs,
                          (rest_pair){one.last_pair, (uint32_t)(index - age), (uint32_t)index});
                one.last_pair = (uint32_t)pairs->count;
                rest(hours, block, one, true, false, &after->by_age[0]);
                rest(hours, block, one, true, true, &after->by_age[1]);
            }
        }
    }
}

static tacho_time time_to_drive(const work_block *last, const reading *one)
{
    return LEAST(last->driving_limit - one->count.now.driving,
                 last->duty_limit - one->count.now.duty);
}

static const reading *best_of(const reading_set *set, const work_block *last)
{
    const reading *best = &set->items[0];
    for (const reading *one = best; one < set->items + set->count; one++) {
        int order = compare_costs(&one->cost, &best->cost);
        if (order < 0 || (order == 0 && time_to_drive(last, one) > time_to_drive(last, best))) {
            best = one;
        }
    }
    return best;
}

bool split_choose(const tacho_us_hours *hours, work_block *blocks, size_t count)
{
    readings both[2];
    pair_list pairs = {0};
    both[0].by_age[0].items[0] = (reading){.last_pair = 0};
    for (size_t age = 0; age <= FARTHEST_PARTNER; age++) {
        both[0].by_age[age].count = age == 0;
    }
    for (size_t i = 0; i < count; i++) {
        blocks[i].opens_pair = blocks[i].closes_pair = false;
        step(hours, blocks, i, &both[i % 2], &both[(i + 1) % 2], &pairs);
    }
    uint32_t number = best_of(&both[count % 2].by_age[0], &blocks[count - 1])->last_pair;
    while (number != 0 && number <= pairs.count && !pairs.failed) {
        const rest_pair *pair = &pairs.items[number - 1];
        blocks[pair->first].opens_pair = true;
        blocks[pair->second].closes_pair = true;
        number = pair->earlier_pair;
    }
    free(pairs.items);
    return !pairs.failed;
}
