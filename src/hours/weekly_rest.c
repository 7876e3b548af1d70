/* The most favourable reading of the weekly rests. All readings are carried on together from rest
 * to rest, but for those that can no longer do better than another. */
#include <stdlib.h>

#include "hours/weekly_charges.h"

enum {
    /* Real schedules have a handful of distinct states. The bound keeps absurd ones linear. */
    MOST_READINGS = 96,
    /* A rest under 24 h is a weekly one only if it is this long, and stands out from the nights. */
    LONGEST_NIGHT = HOURS(18),
    STANDING_OUT = HOURS(2),
    NIGHTS_COMPARED = 5 /* on either side */
};

#define HOPELESS_COST (4 * SEVERITY_COST(TACHO_VERY_SERIOUS))

static int owed(const weekly_reading *reading)
{
    int minutes = 0;
    for (size_t i = 0; i < reading->debt_count; i++) {
        minutes += reading->debts[i].minutes;
    }
    return minutes;
}

static int by_promise(const void *a, const void *b)
{
    const weekly_reading *first = a;
    const weekly_reading *second = b;
    int order = reading_compare(first, second);
    if (order != 0) {
        return order;
    }
    if (first->last_rest != second->last_rest) {
        return ORDER_OF(second->last_rest->end, first->last_rest->end);
    }
    return owed(first) != owed(second) ? ORDER_OF(owed(first), owed(second))
                                       : memcmp(second->weeks, first->weeks, sizeof first->weeks);
}

/* Each of its debts is matched by one of the other's that is as large and as pressing. */
static bool owes_no_more(const weekly_reading *reading, const weekly_reading *other)
{
    size_t match = 0;
    for (size_t i = 0; i < reading->debt_count; i++, match++) {
        const weekly_debt *debt = &reading->debts[i];
        while (match < other->debt_count &&
               (other->debts[match].minutes < debt->minutes ||
                other->debts[match].deadline > debt->deadline ||
                other->debts[match].before_next_rest != debt->before_next_rest)) {
            match++;
        }
        if (match >= other->debt_count) {
            return false;
        }
    }
    return true;
}

/* Whatever comes, it will add no more to its cost than the other. */
static bool is_as_well_placed(const analysis *state, const weekly_reading *reading,
                              const weekly_reading *other)
{
    bool international = state->options.international;
    if (reading->last_rest != other->last_rest ||
        MOST(reading->excused_until, reading->week - 1) < other->excused_until ||
        (international && reading->last_rest_week != other->last_rest_week) ||
        ((international || state->options.occasional_passenger) &&
         reading->last_was_regular != other->last_was_regular)) {
        return false;
    }
    for (size_t i = international ? 0 : THIS_WEEK - 1; i < KEPT_WEEKS; i++) {
        if ((i >= THIS_WEEK - 1 && reading->weeks[i].all < other->weeks[i].all) ||
            reading->weeks[i].regular < LEAST(other->weeks[i].regular, 1 + international)) {
            return false;
        }
    }
    return owes_no_more(reading, other);
}

static void keep_the_best(const analysis *state, reading_list *readings)
{
    LIST_SORT(readings, by_promise);
    size_t kept = 0;
    for (size_t i = 0; i < readings->count && kept < MOST_READINGS; i++) {
        size_t better = 0;
        while (better < kept &&
               !is_as_well_placed(state, &readings->items[better], &readings->items[i])) {
            better++;
        }
        /* Whatever a reading has saved up cannot outweigh so many more infringements. */
        const weekly_reading *reading = &readings->items[i];
        if (better == kept &&
            reading->cost + reading->cost_to_come <
                readings->items[0].cost + readings->items[0].cost_to_come + HOPELESS_COST) {
            readings->items[kept++] = readings->items[i];
        }
    }
    readings->count = kept;
}

typedef LIST_OF(rest_claim) claim_list;

/* From most of the daily rests around it. */
static bool stands_out(const analysis *state, size_t index)
{
    const rest_block *rests = state->rests.items;
    int balance = 0;
    for (int step = -1; step <= 1; step += 2) {
        int nights = 0;
        for (size_t i = index + (size_t)step; i < state->rests.count && nights < NIGHTS_COMPARED;
             i += (size_t)step) {
            if (rests[i].minutes >= SHORTEST_DAILY_REST && rests[i].minutes < REDUCED_WEEKLY_REST) {
                balance += rests[index].minutes >= rests[i].minutes + STANDING_OUT ? 1 : -1;
                nights++;
            }
        }
    }
    return balance >= 0;
}

/* A rest under 24 h is worth claiming only between weekly rests that are too far apart. */
static bool is_worth_claiming(const analysis *state, size_t index)
{
    const rest_block *rests = state->rests.items;
    if (rests[index].minutes < LONGEST_NIGHT) {
        return false;
    }
    size_t before = index - 1;
    size_t after = index + 1;
    while (rests[before].minutes < REDUCED_WEEKLY_REST &&
           rests[index].start - rests[before].end < WEEK) {
        before--;
    }
    while (rests[after].minutes < REDUCED_WEEKLY_REST &&
           rests[after].start - rests[index].end < WEEK) {
        after++;
    }
    return minutes_between(rests[before].end, rests[after].start) > LONGEST_WORKING_WEEK &&
           stands_out(state, index);
}

static void list_claims(const analysis *state, size_t index, claim_list *claims)
{
    const rest_block *rest = &state->rests.items[index];
    int first_week = week_of(state, rest->start);
    int last_week = week_of(state, rest->end - 1);
    claims->count = 0;
    LIST_PUSH(claims, (rest_claim){0});
    if (rest->minutes < REDUCED_WEEKLY_REST && !is_worth_claiming(state, index)) {
        return;
    }
    for (int week = first_week; week <= last_week; week++) {
        LIST_PUSH(claims, (rest_claim){.count = 1, .parts = {{week, true}}});
        /* A regular rest is not cut down to pay an old debt with a new one. */
        if (rest->minutes < REGULAR_WEEKLY_REST) {
            LIST_PUSH(claims, (rest_claim){.count = 1, .parts = {{week, false}}});
        }
        for (int second = week; second <= last_week && rest->minutes >= REDUCED_WEEKLY_REST;
             second++) {
            for (unsigned regular = 1; regular <= 3; regular++) {
                rest_claim both = {
                    .count = 2,
                    .parts = {{week, (regular & 1) != 0}, {second, (regular & 2) != 0}}};
                LIST_PUSH(claims, both);
                both.after_postponement = true;
                if (state->options.occasional_passenger &&
                    (regular < 3 || rest->minutes >= 2 * REGULAR_WEEKLY_REST)) {
                    LIST_PUSH(claims, both);
                }
            }
        }
    }
}

static void branch(analysis *state, const rest_block *rest, const claim_list *claims,
                   const weekly_reading *reading, reading_list *next)
{
    for (size_t i = 0; i < claims->count; i++) {
        rest_claim claim = claims->items[i];
        for (claim.debts_paid = 1U << reading->debt_count; claim.debts_paid-- > 0;) {
            weekly_reading further = *reading;
            if (reading_take(state, &further, rest, &claim)) {
                LIST_PUSH(next, further);
                /* What a rest can pay at no price, it pays. */
                if (further.debt_count == 0) {
                    break;
                }
            }
        }
    }
}

static void note_what_is_left(analysis *state, const weekly_reading *reading)
{
    tacho_allowance *left = &state->result.left;
    bool resting = reading->last_rest == NULL || final_rest_minutes(state) >= REDUCED_WEEKLY_REST;
    bool may_postpone =
        state->options.occasional_passenger && !resting && reading->last_was_regular;
    left->weekly_rest_due = (resting ? left->as_of : reading->last_rest->end) +
                            (may_postpone ? LONGEST_POSTPONEMENT : LONGEST_WORKING_WEEK) * MINUTE;
    left->compensation_owed = owed(reading);
    left->compensation_due = reading->debt_count == 0 ? TACHO_NO_TIME : reading->debts[0].deadline;
}

/* What is left is taken from the winner as it stood before the rest beyond the data. */
static void conclude(analysis *state, const reading_list *readings, charge_list *charges)
{
    const rest_block *beyond = &state->rests.items[state->rests.count - 1];
    weekly_reading best = {.cost = INT64_MAX};
    for (size_t i = 0; i < readings->count; i++) {
        weekly_reading ended = readings->items[i];
        if (ended.last_rest != NULL) {
            reading_advance(state, &ended, beyond);
        }
        weekly_reading before = ended;
        reading_take_long_rest(state, &ended, beyond);
        if (reading_compare(&ended, &best) < 0) {
            best = ended;
            note_what_is_left(state, &before);
        }
    }
    charges_report(state, charges, &best);
}

/* Each reading goes on in every way that the rest allows. */
static void take_rest(analysis *state, size_t index, reading_list *readings, claim_list *claims,
                      reading_list *next)
{
    const rest_block *rest = &state->rests.items[index];
    bool is_long = week_of(state, rest->end - 1) > week_of(state, rest->start) + 1;
    if (!is_long) {
        list_claims(state, index, claims);
    }
    next->count = 0;
    for (size_t i = 0; i < readings->count; i++) {
        weekly_reading *reading = &readings->items[i];
        if (index > 0) {
            reading_advance(state, reading, rest);
        }
        if (is_long) {
            reading_take_long_rest(state, reading, rest);
            LIST_PUSH(next, *reading);
        } else {
            branch(state, rest, claims, reading, next);
        }
    }
    keep_the_best(state, next);
}

void check_weekly_rest(analysis *state)
{
    reading_list readings = {0};
    reading_list next = {0};
    claim_list claims = {0};
    charge_list charges = {0};
    const rest_block *previous = NULL;
    LIST_PUSH(&readings, (weekly_reading){0});
    for (size_t index = 0; index < state->rests.count; index++) {
        const rest_block *rest = &state->rests.items[index];
        if (rest->minutes < SHORTEST_DAILY_REST) {
            continue;
        }
        if (previous != NULL) {
            charges_find(state, &charges, &readings, (tacho_span){previous->end, rest->start});
        }
        if (index + 1 < state->rests.count) {
            take_rest(state, index, &readings, &claims, &next);
            reading_list spare = readings;
            readings = next;
            next = spare;
        }
        previous = rest;
    }
    conclude(state, &readings, &charges);
    state->failed |= readings.failed || next.failed || claims.failed || charges.failed;
    free(readings.items);
    free(next.items);
    free(claims.items);
    free(charges.items);
}
