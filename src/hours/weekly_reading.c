/* Carrying one reading of the weekly rests from one rest to the next. */
#include "hours/weekly_reading.h"

#include "text/translate.h"

enum {
    TWO_WEEKLY_RESTS = REGULAR_WEEKLY_REST + REDUCED_WEEKLY_REST
};

#define PASSING_OVER_COST (64 * LAST_RESORT_COST)

static const severity_scale reduced_scale = {HOURS(22), HOURS(20), 0};
static const severity_scale regular_scale = {HOURS(42), HOURS(36), 0};

int reading_compare(const weekly_reading *first, const weekly_reading *second)
{
    int order = ORDER_OF(first->cost + first->cost_to_come, second->cost + second->cost_to_come);
    for (const weekly_fact *one = first->facts, *other = second->facts;
         order == 0 && one != other && one != NULL && other != NULL;
         one = one->earlier, other = other->earlier) {
        order = ORDER_OF(other->found.start, one->found.start);
    }
    return order;
}

static void add_fact(analysis *state, weekly_reading *reading, weekly_fact_kind kind,
                     tacho_infringement found)
{
    /* Of equal grades, the one that tells best what happened. */
    static const int64_t ties[] = {
        [FACT_UNCOMPENSATED] = 0, [FACT_POSTPONEMENT] = 1, [FACT_SHORT] = 4, [FACT_LATE] = 8};
    weekly_fact *fact = arena_allocate(&state->arena, sizeof *fact);
    if (fact != NULL) {
        *fact = (weekly_fact){kind, found, reading->facts};
        reading->facts = fact;
    }
    reading->cost += ties[kind] + (kind == FACT_POSTPONEMENT ? 0
                                   : kind == FACT_TOO_FEW    ? LAST_RESORT_COST
                                                             : SEVERITY_COST(found.severity));
}

static void drop_debt(weekly_reading *reading, size_t index)
{
    memmove(&reading->debts[index], &reading->debts[index + 1],
            (--reading->debt_count - index) * sizeof reading->debts[0]);
}

static void default_on(analysis *state, weekly_reading *reading, size_t index, tacho_time deadline)
{
    const weekly_debt *debt = &reading->debts[index];
    /* Only two reductions in a row have a seriousness in Annex I. */
    add_fact(state, reading, FACT_UNCOMPENSATED,
             (tacho_infringement){"weekly-rest-compensation", debt->reduced->start, deadline,
                                  LEAST(debt->most_spared, debt->minutes - 1), debt->minutes,
                                  debt->before_next_rest ? TACHO_VERY_SERIOUS : TACHO_MINOR,
                                  TR_LATER("561/2006 Art. 8(6b)"), NULL});
    drop_debt(reading, index);
}

/* Annex I grades the length and the lateness of a rest, not the week that it falls in. As a last
 * resort this cannot be had in place of a short rest, by counting the rests in other weeks. */
static void report_too_few(analysis *state, weekly_reading *reading, bool enough_regular)
{
    int longest = MOST(reading->longest[THIS_WEEK - 1], reading->longest[THIS_WEEK]);
    int limit = longest < REGULAR_WEEKLY_REST ? REGULAR_WEEKLY_REST : TWO_WEEKLY_RESTS;
    longest = longest == 0 ? reading->last_rest->minutes : longest;
    add_fact(state, reading, FACT_TOO_FEW,
             (tacho_infringement){"weekly-rest", week_start(state, reading->week - 1),
                                  week_start(state, reading->week + 1), LEAST(longest, limit - 1),
                                  limit, severity_below(longest, regular_scale),
                                  TR_LATER("561/2006 Art. 8(6)"), NULL});
    reading->weeks[THIS_WEEK].all++;
    reading->weeks[THIS_WEEK].regular += !enough_regular;
}

static void close_week(analysis *state, weekly_reading *reading)
{
    const week_rests *weeks = reading->weeks;
    int all = weeks[THIS_WEEK - 1].all + weeks[THIS_WEEK].all;
    int regular = weeks[THIS_WEEK - 1].regular + weeks[THIS_WEEK].regular;
    bool enough_regular = state->options.international
                              ? weeks[0].regular + weeks[1].regular + regular >= 2
                              : regular >= 1;
    /* Lateness explains a rest that is missing, not two that are both reduced. */
    bool is_excused =
        reading->week <= reading->excused_until && (all < 2 || state->options.occasional_passenger);
    if ((all < 2 || !enough_regular) && !is_excused) {
        report_too_few(state, reading, enough_regular);
    }
    memmove(reading->weeks, reading->weeks + 1, (KEPT_WEEKS - 1) * sizeof weeks[0]);
    memmove(reading->longest, reading->longest + 1, (KEPT_WEEKS - 1) * sizeof reading->longest[0]);
    reading->weeks[KEPT_WEEKS - 1] = (week_rests){0, 0};
    reading->longest[KEPT_WEEKS - 1] = 0;
    reading->week++;
}

static void close_weeks_before(analysis *state, weekly_reading *reading, int week)
{
    while (reading->week < week) {
        close_week(state, reading);
    }
}

static tacho_severity severity_of_lateness(int minutes)
{
    return severity_above(minutes, (severity_scale){HOURS(3), HOURS(12), 0});
}

/* Passing over a rest of 24 h must not leave the next one late, or one late rest could stand for a
 * year's faults. */
static int64_t least_cost_of_lateness(const analysis *state, const weekly_reading *reading,
                                      const rest_block *rest)
{
    bool may_postpone = state->options.occasional_passenger && reading->last_was_regular;
    int late = minutes_between(reading->last_rest->end, rest->start) -
               (may_postpone ? LONGEST_POSTPONEMENT : LONGEST_WORKING_WEEK);
    return late <= 0                  ? 0
           : reading->has_passed_over ? PASSING_OVER_COST
                                      : SEVERITY_COST(severity_of_lateness(late));
}

void reading_advance(analysis *state, weekly_reading *reading, const rest_block *rest)
{
    for (size_t i = 0; i < reading->debt_count;) {
        if (reading->debts[i].deadline <= rest->start) {
            default_on(state, reading, i, reading->debts[i].deadline);
        } else {
            i++;
        }
    }
    int week = week_of(state, rest->start);
    reading->cost_to_come = least_cost_of_lateness(state, reading, rest);
    tacho_time due = reading->last_rest->end + LONGEST_WORKING_WEEK * MINUTE;
    if (rest->start > due) {
        /* The weeks that end after a rest was due will be charged as its lateness. */
        close_weeks_before(state, reading, week_of(state, due));
        reading->excused_until = week;
        for (size_t i = 0; state->options.international && i <= THIS_WEEK; i++) {
            reading->weeks[i].regular = MOST(reading->weeks[i].regular, 1);
        }
    }
    close_weeks_before(state, reading, week);
}

/* Returns whether the twelve-day rule was used. */
static bool check_punctuality(analysis *state, weekly_reading *reading, const rest_block *rest,
                              bool may_postpone)
{
    reading->cost_to_come = 0;
    tacho_time since = reading->last_rest->end;
    int waited = minutes_between(since, rest->start);
    bool postponed = may_postpone && state->options.occasional_passenger &&
                     reading->last_was_regular && waited > LONGEST_WORKING_WEEK;
    int limit = postponed ? LONGEST_POSTPONEMENT : LONGEST_WORKING_WEEK;
    if (postponed) {
        add_fact(state, reading, FACT_POSTPONEMENT,
                 (tacho_infringement){.start = since, .end = rest->start});
    }
    if (waited > limit) {
        add_fact(state, reading, FACT_LATE,
                 (tacho_infringement){"weekly-rest-late", since, rest->start, waited, limit,
                                      severity_of_lateness(waited - limit),
                                      postponed ? TR_LATER("561/2006 Art. 8(6a)")
                                                : TR_LATER("561/2006 Art. 8(6)"),
                                      NULL});
        /* Of equal grades, lateness counts from the twelfth day rather than the sixth. */
        reading->cost += (reading->has_passed_over ? PASSING_OVER_COST : 0) - 2 * postponed;
    }
    reading->has_passed_over = false;
    return postponed;
}

/* The minutes that the chosen debts take of the rest, or -1 if one cannot be paid in time. */
static int pay_debts(weekly_reading *reading, const rest_block *rest, unsigned chosen)
{
    int paid = 0;
    for (size_t i = 0; i < reading->debt_count; chosen >>= 1) {
        if ((chosen & 1) == 0) {
            i++;
            continue;
        }
        paid += reading->debts[i].minutes;
        if (rest_before(rest, reading->debts[i].deadline) < paid) {
            return -1;
        }
        drop_debt(reading, i);
    }
    return paid;
}

static void note_what_was_spare(weekly_reading *reading, const rest_block *rest, int paid, int base)
{
    for (size_t i = 0; i < reading->debt_count; i++) {
        weekly_debt *debt = &reading->debts[i];
        int spare = LEAST(rest->minutes - base, rest_before(rest, debt->deadline)) - paid;
        debt->most_spared = MOST(debt->most_spared, spare);
    }
}

static void add_debt(analysis *state, weekly_reading *reading, const rest_block *rest, int week,
                     int minutes)
{
    if (reading->debt_count == MOST_DEBTS) {
        default_on(state, reading, 0, reading->debts[0].deadline);
    }
    size_t slot = (size_t)(THIS_WEEK + week - reading->week);
    bool second_in_a_row = state->options.international && !reading->last_was_regular &&
                           reading->last_rest_week == week - 1 &&
                           reading->weeks[slot - 1].regular + reading->weeks[slot].regular == 0;
    if (second_in_a_row && reading->debt_count > 0 &&
        reading->debts[reading->debt_count - 1].reduced == reading->last_rest) {
        reading->debts[reading->debt_count - 1].before_next_rest = true;
    }
    reading->debts[reading->debt_count++] =
        (weekly_debt){rest, week_start(state, week + 4), minutes, 0, second_in_a_row};
}

/* Article 8(6b): the compensation for two reductions in a row precedes the next weekly rest. */
static void settle_tied_debts(analysis *state, weekly_reading *reading, const rest_block *rest,
                              int week)
{
    weekly_debt *first = NULL;
    for (size_t i = 0; i < reading->debt_count;) {
        weekly_debt *debt = &reading->debts[i];
        debt->before_next_rest &= week > reading->last_rest_week;
        if (debt->before_next_rest && first != NULL) {
            first->minutes += debt->minutes;
            drop_debt(reading, i);
        } else {
            first = debt->before_next_rest ? debt : first;
            i++;
        }
    }
    if (first != NULL) {
        default_on(state, reading, (size_t)(first - reading->debts), rest->end);
    }
}

static void report_short(analysis *state, weekly_reading *reading, const rest_block *rest,
                         int limit)
{
    severity_scale scale = limit == REDUCED_WEEKLY_REST ? reduced_scale
                           : limit == REGULAR_WEEKLY_REST
                               ? regular_scale
                               : (severity_scale){HOURS(67) + 1, HOURS(65) + 1, 0};
    add_fact(state, reading, FACT_SHORT,
             (tacho_infringement){"weekly-rest", rest->start, rest->end, rest->minutes, limit,
                                  severity_below(rest->minutes, scale),
                                  limit == TWO_WEEKLY_RESTS ? TR_LATER("561/2006 Art. 8(6a)(b)")
                                                            : TR_LATER("561/2006 Art. 8(6)"),
                                  NULL});
    /* Of equal grades, a rest under 24 h is taken for a reduced one. */
    reading->cost += rest->minutes < REDUCED_WEEKLY_REST && limit > REDUCED_WEEKLY_REST;
}

static int least_minutes_for(const rest_claim *claim)
{
    int least = claim->count == 0 ? SHORTEST_DAILY_REST : 0;
    for (size_t i = 0; i < claim->count; i++) {
        least += claim->parts[i].regular ? REGULAR_WEEKLY_REST : REDUCED_WEEKLY_REST;
    }
    return least;
}

bool reading_take(analysis *state, weekly_reading *reading, const rest_block *rest,
                  const rest_claim *claim)
{
    int paid = pay_debts(reading, rest, claim->debts_paid);
    int least = least_minutes_for(claim);
    bool is_short = rest->minutes - paid < least;
    if (paid < 0 || (is_short && (paid > 0 || (claim->count != 1 && !claim->after_postponement)))) {
        return false;
    }
    note_what_was_spare(reading, rest, paid, MOST(least, (int)claim->count * REGULAR_WEEKLY_REST));
    if (claim->count == 0) {
        reading->has_passed_over |= rest->minutes >= REDUCED_WEEKLY_REST;
        return true;
    }
    if (check_punctuality(state, reading, rest, claim->after_postponement) !=
        claim->after_postponement) {
        return false;
    }
    settle_tied_debts(state, reading, rest, claim->parts[0].week);
    if (is_short) {
        report_short(state, reading, rest, least);
    }
    int reduction = (int)claim->count * REGULAR_WEEKLY_REST - (rest->minutes - paid);
    for (size_t i = 0; i < claim->count; i++) {
        int week = claim->parts[i].week;
        if (!claim->parts[i].regular && !is_short && reduction > 0) {
            add_debt(state, reading, rest, week, reduction);
        }
        int slot = THIS_WEEK + week - reading->week;
        week_rests *counts = &reading->weeks[slot];
        reading->longest[slot] = MOST(reading->longest[slot], rest->minutes - paid);
        counts->all = (uint8_t)LEAST(counts->all + 1, 2);
        counts->regular = (uint8_t)LEAST(counts->regular + claim->parts[i].regular, 2);
        reading->last_rest_week = week;
    }
    reading->last_was_regular = claim->count == 2 || claim->parts[0].regular;
    reading->last_rest = rest;
    return true;
}

void reading_take_long_rest(analysis *state, weekly_reading *reading, const rest_block *rest)
{
    if (reading->last_rest != NULL) {
        check_punctuality(state, reading, rest, true);
        note_what_was_spare(reading, rest, 0, 0);
        while (reading->debt_count > 0) {
            if (pay_debts(reading, rest, 1) < 0) {
                default_on(state, reading, 0, reading->debts[0].deadline);
            }
        }
        reading->weeks[THIS_WEEK] = (week_rests){2, 2};
        close_week(state, reading);
    }
    reading->week = reading->last_rest_week = week_of(state, rest->end - 1);
    for (size_t i = 0; i < KEPT_WEEKS; i++) {
        uint8_t count = i < THIS_WEEK ? 2 : i == THIS_WEEK ? 1 : 0;
        reading->weeks[i] = (week_rests){count, count};
        reading->longest[i] = count > 0 ? REGULAR_WEEKLY_REST : 0;
    }
    reading->last_rest = rest;
    reading->last_was_regular = true;
}
