/* Article 8(2): walking from one day to the next, and charging those without their rest. */
#include "hours/crossings.h"
#include "hours/day_reading.h"
#include "text/translate.h"

typedef struct day_walk {
    analysis *state;
    day_start day;
    size_t next_rest;
    tacho_time overdue_since; /* if the shift has gone on through a missed rest */
} day_walk;

/* The minute after which no rest, however soon and however long, could have saved the day. */
static tacho_time moment_of_certainty(const day_walk *walk)
{
    tacho_time end = walk->state->result.known.end;
    tacho_time saved = walk->day.start;
    tacho_time lost = LEAST(saved + 30 * HOUR, end);
    /* Under Article 8(2a) it is the end of the trip that tells. */
    day_reading by_then = day_read(walk->state, &walk->day, lost);
    for (lost = day_is_lawful(&by_then) ? end : lost; lost - saved > MINUTE;) {
        tacho_time middle = saved + (lost - saved) / MINUTE / 2 * MINUTE;
        day_reading reading = day_read(walk->state, &walk->day, middle);
        *(day_is_lawful(&reading) ? &saved : &lost) = middle;
    }
    return saved;
}

/* Each ends the sentence on a short rest, after a semicolon. */
static const char *what_was_due(const day_reading *reading)
{
    if (reading->limit == REGULAR_REST) {
        return interruption_count(&reading->rest) > 0
                   ? tr("a rest that is interrupted for a ferry or train needs 11 h")
                   : tr("11 h were due, the three reduced rests being used up");
    }
    return reading->as_crew    ? tr("a crew member needs 9 h")
           : reading->is_split ? tr("the second part of a split rest needs 9 h")
                               : tr("even a reduced daily rest needs 9 h");
}

static void report_short_rest(const day_walk *walk, const day_reading *reading)
{
    analysis *state = walk->state;
    tacho_time start = walk->day.start;
    int hours = reading->as_crew ? 30 : 24;
    hours_finding finding = {
        {"daily-rest", start, reading->deadline, reading->minutes, reading->limit,
         day_severity(reading),
         reading->as_crew ? TR_LATER("561/2006 Art. 8(5)") : TR_LATER("561/2006 Art. 8(2)"), NULL},
        moment_of_certainty(walk)};
    if (reading->minutes == 0) {
        /* TRANSLATORS: Hours, a moment, and a clause such as "a crew member needs 9 h". */
        report_infringement(state, finding, "In the %d h from %s there was no rest; %s.", hours,
                            MOMENT(state, start), what_was_due(reading));
        return;
    }
    /* TRANSLATORS: Hours, a moment, a duration, a moment, and a clause such as "a crew member needs
     * 9 h". */
    report_infringement(state, finding, "In the %d h from %s the longest rest was %s, from %s; %s.",
                        hours, MOMENT(state, start), DURATION(reading->minutes),
                        MOMENT(state, MOST(reading->rest.start, start)), what_was_due(reading));
}

/* After a missed rest the periods follow one another, until a rest of 9 h ends them. One of 7 h
 * that is under way at the deadline is the missed rest itself, and is not charged to the next day
 * too. */
static tacho_time next_start(const day_walk *walk, const day_reading *reading)
{
    const rest_list *rests = &walk->state->rests;
    bool is_lawful = day_is_lawful(reading);
    tacho_time start = is_lawful ? reading->rest.end : TACHO_NO_TIME;
    for (size_t i = walk->next_rest; i < rests->count && rests->items[i].start <= reading->deadline;
         i++) {
        const rest_block *rest = &rests->items[i];
        bool ends_the_day =
            is_lawful ? rest->minutes >= REGULAR_REST && rest->start < reading->rest.end
                      : rest->minutes >=
                            (rest->end > reading->deadline ? SHIFT_ENDING_REST : REDUCED_REST);
        start = ends_the_day ? MOST(start, rest->end) : start;
    }
    return start == TACHO_NO_TIME ? reading->deadline : start;
}

static void note_what_is_left(const day_walk *walk, const day_reading *reading)
{
    analysis *state = walk->state;
    tacho_allowance *left = &state->result.left;
    int rested = final_rest_minutes(state);
    bool is_lawful = day_is_lawful(reading);
    state->day_goes_on = rested < (is_lawful ? reading->limit : REDUCED_REST);
    bool was_reduced = !state->day_goes_on && is_lawful && !reading->as_crew &&
                       !reading->is_split && LEAST(rested, reading->minutes) < REGULAR_REST;
    left->reduced_daily_rests = rested >= WEEKLY_REST
                                    ? REDUCTIONS
                                    : MOST(REDUCTIONS - walk->day.reductions - was_reduced, 0);
    bool nine_will_do =
        left->reduced_daily_rests > 0 ||
        (state->day_goes_on && (reading->limit == REDUCED_REST || rested >= FIRST_PART));
    left->daily_rest_due = (state->day_goes_on ? reading->deadline : left->as_of + DAY) -
                           (nine_will_do ? REDUCED_REST : REGULAR_REST) * MINUTE;
    if (state->day_goes_on && walk->overdue_since != TACHO_NO_TIME) {
        left->daily_rest_due = walk->overdue_since;
    }
}

static void move_on(day_walk *walk, const day_reading *reading, tacho_time next)
{
    const analysis *state = walk->state;
    day_start *day = &walk->day;
    if (day_is_lawful(reading) || next != reading->deadline ||
        reading->minutes >= SHIFT_ENDING_REST) {
        walk->overdue_since = TACHO_NO_TIME;
    } else if (walk->overdue_since == TACHO_NO_TIME) {
        walk->overdue_since = reading->deadline - reading->limit * MINUTE;
    }
    day->start = next;
    day->reductions += reading->is_reduced && day_is_lawful(reading);
    day->late_rests += reading->is_late;
    while (day->first_piece < state->pieces.count &&
           state->pieces.items[day->first_piece].end <= next) {
        day->first_piece++;
    }
    for (; walk->next_rest < state->rests.count && state->rests.items[walk->next_rest].end <= next;
         walk->next_rest++) {
        if (state->rests.items[walk->next_rest].minutes >= WEEKLY_REST) {
            *day = (day_start){next, day->first_piece, .trip_start = next};
        }
    }
}

void check_daily_rest(analysis *state)
{
    tacho_allowance *left = &state->result.left;
    day_walk walk = {.state = state};
    left->reduced_daily_rests = REDUCTIONS;
    left->daily_rest_due = left->as_of + DAY - REDUCED_REST * MINUTE;
    move_on(&walk, &(day_reading){0}, state->rests.items[0].end);
    while (walk.next_rest < state->rests.count) {
        day_reading reading = day_read(state, &walk.day, left->as_of);
        if (!day_is_lawful(&reading)) {
            report_short_rest(&walk, &reading);
        }
        tacho_time next = next_start(&walk, &reading);
        if (next > left->as_of) {
            note_what_is_left(&walk, &reading);
        }
        move_on(&walk, &reading, next);
    }
}
