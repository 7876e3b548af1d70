/* The most favourable reading of the weekly rests. All readings are carried on together from rest
 * to rest; of those that have come to the same state only the cheapest goes on. */
#include <stdlib.h>

#include "hours/weekly_reading.h"

enum {
    /* Real schedules have a handful of distinct states. The bound keeps absurd ones linear. */
    MOST_READINGS = 96,
    STANDING_OUT = HOURS(2)
};

typedef LIST_OF(weekly_reading) reading_list;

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
    if (first->cost + first->cost_to_come != second->cost + second->cost_to_come) {
        return ORDER_OF(first->cost + first->cost_to_come, second->cost + second->cost_to_come);
    }
    if (first->last_rest != second->last_rest) {
        return ORDER_OF(second->last_rest->end, first->last_rest->end);
    }
    return owed(first) != owed(second) ? ORDER_OF(owed(first), owed(second))
                                       : memcmp(second->weeks, first->weeks, sizeof first->weeks);
}

static bool is_same_state(const analysis *state, const weekly_reading *a, const weekly_reading *b)
{
    size_t oldest = state->options.international ? 0 : THIS_WEEK - 1;
    bool same = a->last_rest == b->last_rest && a->last_was_regular == b->last_was_regular &&
                (!state->options.international || a->last_rest_week == b->last_rest_week) &&
                MOST(a->excused_until, a->week - 1) == MOST(b->excused_until, b->week - 1) &&
                a->debt_count == b->debt_count &&
                memcmp(a->weeks + oldest, b->weeks + oldest,
                       (KEPT_WEEKS - oldest) * sizeof a->weeks[0]) == 0;
    for (size_t i = 0; same && i < a->debt_count; i++) {
        same = a->debts[i].minutes == b->debts[i].minutes &&
               a->debts[i].deadline == b->debts[i].deadline &&
               a->debts[i].before_next_rest == b->debts[i].before_next_rest;
    }
    return same;
}

static void keep_the_best(const analysis *state, reading_list *readings)
{
    LIST_SORT(readings, by_promise);
    size_t kept = 0;
    for (size_t i = 0; i < readings->count && kept < MOST_READINGS; i++) {
        size_t twin = 0;
        while (twin < kept && !is_same_state(state, &readings->items[twin], &readings->items[i])) {
            twin++;
        }
        /* Whatever a reading has saved up cannot outweigh so many more infringements. */
        if (twin == kept && readings->items[i].cost - readings->items[0].cost <= HOPELESS_COST) {
            readings->items[kept++] = readings->items[i];
        }
    }
    readings->count = kept;
}

typedef LIST_OF(rest_claim) claim_list;

/* A rest under 24 h is worth claiming only between weekly rests that are too far apart. */
static bool is_worth_claiming(const analysis *state, size_t index, bool *stands_out)
{
    const rest_block *rests = state->rests.items;
    size_t before = index;
    size_t after = index;
    int longest_other = 0;
    while (rests[--before].minutes < REDUCED_WEEKLY_REST &&
           rests[index].start - rests[before].end < WEEK) {
        longest_other = MOST(longest_other, rests[before].minutes);
    }
    while (rests[++after].minutes < REDUCED_WEEKLY_REST &&
           rests[after].start - rests[index].end < WEEK) {
        longest_other = MOST(longest_other, rests[after].minutes);
    }
    *stands_out = rests[index].minutes >= longest_other + STANDING_OUT;
    return minutes_between(rests[before].end, rests[after].start) > LONGEST_WORKING_WEEK;
}

static void list_claims(const analysis *state, size_t index, claim_list *claims)
{
    const rest_block *rest = &state->rests.items[index];
    int first_week = week_of(state, rest->start);
    int last_week = week_of(state, rest->end - 1);
    bool stands_out = false;
    claims->count = 0;
    LIST_PUSH(claims, (rest_claim){0});
    if (rest->minutes < REDUCED_WEEKLY_REST && !is_worth_claiming(state, index, &stands_out)) {
        return;
    }
    for (int week = first_week; week <= last_week; week++) {
        LIST_PUSH(claims,
                  (rest_claim){.count = 1, .parts = {{week, true}}, .stands_out = stands_out});
        /* A regular rest is not cut down to pay an old debt with a new one. */
        if (rest->minutes < REGULAR_WEEKLY_REST) {
            LIST_PUSH(claims,
                      (rest_claim){.count = 1, .parts = {{week, false}}, .stands_out = stands_out});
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

static const rest_block *next_weekly_rest(const analysis *state, const rest_block *rest)
{
    const rest_block *last = &state->rests.items[state->rests.count - 1];
    do {
        rest++;
    } while (rest < last && rest->minutes < REDUCED_WEEKLY_REST);
    return rest;
}

static void branch(analysis *state, const rest_block *rest, const claim_list *claims,
                   const weekly_reading *reading, reading_list *next)
{
    bool is_needed = rest->minutes >= REDUCED_WEEKLY_REST &&
                     reading_would_be_late(state, reading, next_weekly_rest(state, rest));
    for (size_t i = 0; i < claims->count; i++) {
        rest_claim claim = claims->items[i];
        /* Passing over a rest of 24 h must not leave the next one late, or one late rest could
         * stand for a year's faults. */
        if (claim.count == 0 && is_needed) {
            continue;
        }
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

static void report_fact(analysis *state, const weekly_fact *fact)
{
    tacho_infringement found = fact->found;
    switch (fact->kind) {
    case FACT_LATE:
        report_infringement(state, found,
                            "No weekly rest began from the end of the last, %s, until %s: %s later "
                            "than the %d days allow.",
                            MOMENT(state, found.start), MOMENT(state, found.end),
                            DURATION(found.measured_minutes - found.limit_minutes),
                            found.limit_minutes / MINUTES_PER_DAY);
        break;
    case FACT_SHORT:
        report_infringement(
            state, found, "The weekly rest from %s to %s lasted %s; %s.",
            MOMENT(state, found.start), MOMENT(state, found.end), DURATION(found.measured_minutes),
            found.limit_minutes == REDUCED_WEEKLY_REST   ? "even a reduced one needs 24 h"
            : found.limit_minutes == REGULAR_WEEKLY_REST ? "a regular one of 45 h was due"
                                                         : "after a postponement 69 h are due");
        break;
    case FACT_TOO_FEW:
        report_infringement(
            state, found,
            "The two weeks from %s lack a weekly rest of %s; they need two, one of them regular.",
            MOMENT(state, found.start), DURATION(found.limit_minutes));
        break;
    case FACT_UNCOMPENSATED:
        report_infringement(state, found,
                            "Weekly rest from %s was reduced by %s, and no rest until %s was long "
                            "enough to make that up in one piece.",
                            MOMENT(state, found.start), DURATION(found.limit_minutes),
                            MOMENT(state, found.end));
        break;
    case FACT_POSTPONEMENT:
        LIST_PUSH(&state->postponements, (tacho_span){found.start, found.end});
        break;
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
static void conclude(analysis *state, reading_list *readings)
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
        if (ended.cost < best.cost) {
            best = ended;
            note_what_is_left(state, &before);
        }
    }
    for (const weekly_fact *fact = best.facts; fact != NULL; fact = fact->earlier) {
        report_fact(state, fact);
    }
}

void check_weekly_rest(analysis *state)
{
    reading_list readings = {0};
    reading_list next = {0};
    claim_list claims = {0};
    LIST_PUSH(&readings, (weekly_reading){0});
    for (size_t index = 0; index + 1 < state->rests.count; index++) {
        const rest_block *rest = &state->rests.items[index];
        if (rest->minutes < SHORTEST_BASE) {
            continue;
        }
        bool is_long = week_of(state, rest->end - 1) > week_of(state, rest->start) + 1;
        if (!is_long) {
            list_claims(state, index, &claims);
        }
        next.count = 0;
        for (size_t i = 0; i < readings.count; i++) {
            weekly_reading *reading = &readings.items[i];
            if (index > 0) {
                reading_advance(state, reading, rest);
            }
            if (is_long) {
                reading_take_long_rest(state, reading, rest);
                LIST_PUSH(&next, *reading);
            } else {
                branch(state, rest, &claims, reading, &next);
            }
        }
        keep_the_best(state, &next);
        reading_list spare = readings;
        readings = next;
        next = spare;
    }
    conclude(state, &readings);
    state->failed |= readings.failed || next.failed || claims.failed;
    free(readings.items);
    free(next.items);
    free(claims.items);
}
