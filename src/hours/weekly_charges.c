/* Finding the moment at which a fault in the weekly rests became certain, and telling it. */
#include "hours/weekly_charges.h"

#include "text/translate.h"

enum {
    /* Older facts and charges are settled: no rule reaches back over so many. */
    RECENT = 10
};

/* Lateness goes on growing, and debts are added together, but they stay the same infringements. */
static bool is_same_fact(const weekly_fact *one, const weekly_fact *other)
{
    return one->kind == other->kind && one->found.start == other->found.start &&
           (one->kind != FACT_SHORT || one->found.limit_minutes == other->found.limit_minutes);
}

static bool has_fact(const weekly_reading *reading, const weekly_fact *wanted)
{
    const weekly_fact *fact = reading->facts;
    while (fact != NULL && !is_same_fact(fact, wanted)) {
        fact = fact->earlier;
    }
    return fact != NULL;
}

static const weekly_charge *charge_of(const charge_list *charges, const weekly_fact *fact)
{
    for (size_t i = charges->count; i-- > 0;) {
        if (is_same_fact(charges->items[i].fact, fact)) {
            return &charges->items[i];
        }
    }
    return NULL;
}

/* The oldest, or NULL. */
static const weekly_fact *uncharged_fact(const charge_list *charges, const weekly_reading *reading)
{
    const weekly_fact *oldest = NULL;
    const weekly_fact *fact = reading->facts;
    for (int seen = 0; fact != NULL && seen < RECENT; seen++, fact = fact->earlier) {
        oldest =
            fact->kind == FACT_POSTPONEMENT || charge_of(charges, fact) != NULL ? oldest : fact;
    }
    return oldest;
}

/* A short rest that has become lighter than a growing lateness takes over the charge of that. */
static void add_charge(charge_list *charges, const weekly_reading *best, const weekly_fact *fact,
                       tacho_time moment)
{
    for (size_t i = charges->count - LEAST(charges->count, RECENT); i < charges->count; i++) {
        if (!has_fact(best, charges->items[i].fact)) {
            charges->items[i].fact = fact;
            return;
        }
    }
    LIST_PUSH(charges, (weekly_charge){fact, moment});
}

static weekly_reading resting_from(analysis *state, weekly_reading reading, tacho_time start)
{
    rest_block rest = {.start = start,
                       .end = start + BEYOND_THE_DATA,
                       .minutes = minutes_between(0, BEYOND_THE_DATA)};
    reading_advance(state, &reading, &rest);
    reading_take_long_rest(state, &reading, &rest);
    reading.last_rest = NULL;
    return reading;
}

static weekly_reading best_resting_from(analysis *state, const reading_list *readings,
                                        tacho_time start)
{
    weekly_reading best = {.cost = INT64_MAX};
    for (size_t i = 0; i < readings->count; i++) {
        const weekly_reading *reading = &readings->items[i];
        /* Resting makes none cheaper, so only those that are level can still win by a tie. */
        if (reading_compare(reading, &best) < 0 || reading->cost < best.cost) {
            weekly_reading ended = resting_from(state, *reading, start);
            best = reading_compare(&ended, &best) < 0 ? ended : best;
        }
    }
    return best;
}

static bool is_news(analysis *state, const charge_list *charges, const reading_list *readings,
                    tacho_time start)
{
    weekly_reading best = best_resting_from(state, readings, start);
    return uncharged_fact(charges, &best) != NULL;
}

/* Lateness that still runs may yet prove graver than calling the last long rest a weekly one. */
static bool has_short_rest_instead(const weekly_reading *reading, const weekly_fact *fact,
                                   tacho_time now)
{
    return fact->kind == FACT_LATE && fact->found.end == now &&
           reading->last_rest->start > fact->found.start &&
           reading->last_rest->minutes < REDUCED_WEEKLY_REST;
}

static bool agrees_with(analysis *state, const weekly_reading *reading, const weekly_reading *best,
                        tacho_time now)
{
    weekly_reading ended = resting_from(state, *reading, now);
    const weekly_fact *fact = best->facts;
    for (int seen = 0; fact != NULL && seen < RECENT; seen++, fact = fact->earlier) {
        /* A postponement that still runs may yet turn into lateness. */
        bool is_open = fact->kind == FACT_POSTPONEMENT && fact->found.end == now;
        if (!is_open && !has_fact(&ended, fact) && !has_short_rest_instead(reading, fact, now)) {
            return false;
        }
    }
    return true;
}

static void charge(analysis *state, charge_list *charges, reading_list *readings, tacho_time now)
{
    weekly_reading best = best_resting_from(state, readings, now);
    /* While the driver is resting, that rest may yet become the one that is needed. */
    tacho_time moment = next_minute_on_duty(state, now - MINUTE);
    for (const weekly_fact *fact = uncharged_fact(charges, &best); fact != NULL && !charges->failed;
         fact = uncharged_fact(charges, &best)) {
        add_charge(charges, &best, fact, moment);
    }
    size_t kept = 0;
    for (size_t i = 0; i < readings->count; i++) {
        if (agrees_with(state, &readings->items[i], &best, now)) {
            readings->items[kept++] = readings->items[i];
        }
    }
    readings->count = kept;
}

void charges_find(analysis *state, charge_list *charges, reading_list *readings, tacho_span duty)
{
    for (tacho_time clear = duty.start;
         clear < duty.end && !charges->failed && is_news(state, charges, readings, duty.end);) {
        tacho_time certain = duty.end;
        while (certain - clear > MINUTE) {
            tacho_time middle = clear + (certain - clear) / MINUTE / 2 * MINUTE;
            *(is_news(state, charges, readings, middle) ? &certain : &clear) = middle;
        }
        charge(state, charges, readings, certain);
        clear = certain;
    }
}

static void report(analysis *state, weekly_fact_kind kind, hours_finding finding)
{
    const tacho_infringement *found = &finding.found;
    if (kind == FACT_LATE) {
        report_infringement(state, finding,

                            /* TRANSLATORS: Two moments, a duration, and 6 or 12. */
                            "No weekly rest began from the end of the last, %s, until %s: %s later "
                            "than the %d days allow.",
                            MOMENT(state, found->start), MOMENT(state, found->end),
                            DURATION(found->measured_minutes - found->limit_minutes),
                            found->limit_minutes / MINUTES_PER_DAY);
    } else if (kind == FACT_SHORT) {
        report_infringement(
            state, finding,
            found->limit_minutes == REDUCED_WEEKLY_REST
                ? tr("The weekly rest from %s to %s lasted %s; even a reduced one needs 24 h.")
            : found->limit_minutes == REGULAR_WEEKLY_REST
                ? tr("The weekly rest from %s to %s lasted %s; a regular one of 45 h was due.")
                : tr("The weekly rest from %s to %s lasted %s; after a postponement 69 h are due."),
            MOMENT(state, found->start), MOMENT(state, found->end),
            DURATION(found->measured_minutes));
    } else if (kind == FACT_TOO_FEW) {
        report_infringement(state, finding,
                            "The two weeks from %s need two weekly rests, of 45 h and of at least "
                            "24 h. One is missing; the longest that counts in them lasted %s.",
                            MOMENT(state, found->start), DURATION(found->measured_minutes));
    } else {
        report_infringement(state, finding,
                            "Weekly rest from %s was reduced by %s, and no rest until %s was long "
                            "enough to make that up in one piece; the most that one had to spare "
                            "was %s.",
                            MOMENT(state, found->start), DURATION(found->limit_minutes),
                            MOMENT(state, found->end), DURATION(found->measured_minutes));
    }
}

void charges_report(analysis *state, charge_list *charges, const weekly_reading *best)
{
    for (const weekly_fact *fact = best->facts; fact != NULL; fact = fact->earlier) {
        if (fact->kind == FACT_POSTPONEMENT) {
            continue;
        }
        if (charge_of(charges, fact) == NULL) {
            add_charge(charges, best, fact,
                       LEAST(fact->found.end, state->result.known.end - MINUTE));
        }
        const weekly_charge *made = charge_of(charges, fact);
        if (made != NULL) {
            report(state, fact->kind, (hours_finding){fact->found, made->moment});
        }
    }
}
