/* Article 8(2), (2a), (4) and (5). */
#include "hours/analysis.h"

enum {
    REGULAR_REST = HOURS(11),
    REDUCED_REST = HOURS(9),
    FIRST_PART = HOURS(3),
    REDUCTIONS = 3,
    WEEKLY_REST = HOURS(24)
};

/* The best that one way of looking at a day makes of it. */
typedef struct day_reading {
    tacho_time deadline;
    bool as_crew;
    const rest_block *rest; /* NULL if there was none at all */
    int minutes;            /* of it, before the deadline */
    int limit;
    bool is_reduced;
    bool is_split;
} day_reading;

typedef struct day_walk {
    analysis *state;
    tacho_time start;
    size_t next_rest;
    int reductions;
    int late_rests; /* under Article 8(2a), in this trip */
    tacho_time trip_start;
} day_walk;

/* Article 4(o): the latest that a rest may begin with the day still one of a crew. */
static tacho_time crew_until(const analysis *state, tacho_time start, tacho_time deadline,
                             tacho_time *crew_from)
{
    tacho_time first_hour_ends = END_OF_TIME;
    *crew_from = END_OF_TIME;
    for (size_t i = periods_find(&state->spans, start);
         i < state->spans.count && state->spans.items[i].start < deadline; i++) {
        const tacho_period *span = &state->spans.items[i];
        bool in_crew = (span->flags & TACHO_CREW) != 0;
        *crew_from = in_crew ? LEAST(*crew_from, span->start) : *crew_from;
        if (span->activity == TACHO_DRIVING) {
            first_hour_ends = LEAST(first_hour_ends, span->start + HOUR);
            if (!in_crew && span->end > first_hour_ends) {
                return span->start;
            }
        }
    }
    return END_OF_TIME;
}

/* Of several sufficient rests the last counts, the earlier being its first part. */
static day_reading read_day(const day_walk *walk, tacho_time length, bool as_crew)
{
    const analysis *state = walk->state;
    day_reading reading = {.deadline = walk->start + length, .as_crew = as_crew};
    tacho_time crew_from = walk->start;
    tacho_time latest =
        as_crew ? crew_until(state, walk->start, reading.deadline, &crew_from) : END_OF_TIME;
    bool has_first_part = false;
    for (size_t i = walk->next_rest;
         i < state->rests.count && state->rests.items[i].start < reading.deadline; i++) {
        const rest_block *rest = &state->rests.items[i];
        int minutes = rest_before(rest, reading.deadline);
        if (rest->start >= crew_from && rest->start <= latest &&
            minutes >= LEAST(reading.minutes, REDUCED_REST)) {
            reading.rest = rest;
            reading.minutes = minutes;
            reading.is_split = has_first_part;
        }
        has_first_part |= minutes >= FIRST_PART;
    }
    bool nine_will_do = as_crew || reading.is_split;
    reading.limit = nine_will_do || walk->reductions < REDUCTIONS ? REDUCED_REST : REGULAR_REST;
    reading.is_reduced =
        !nine_will_do && reading.minutes >= REDUCED_REST && reading.minutes < REGULAR_REST;
    /* Having driven alone before the day had ended, the driver was no crew that day. */
    if (as_crew && (crew_from == END_OF_TIME ||
                    (latest != END_OF_TIME && reading.minutes < SHIFT_ENDING_REST))) {
        reading = (day_reading){.minutes = -1, .limit = REDUCED_REST};
    }
    return reading;
}

static tacho_severity severity_of(const day_reading *reading)
{
    return severity_below(reading->minutes, reading->limit == REGULAR_REST
                                                ? (severity_scale){HOURS(10), HOURS(8) + 30, 0}
                                                : (severity_scale){HOURS(8), HOURS(7), 0});
}

static bool is_lawful(const day_reading *reading)
{
    return reading->minutes >= reading->limit;
}

/* Article 8(2a): once in a trip of six days, twice in one of eight. A trip that reaches an edge of
 * the data may have been of any length. */
static int late_rests_allowed(const day_walk *walk)
{
    const analysis *state = walk->state;
    if (walk->trip_start <= state->rests.items[0].end) {
        return 2;
    }
    for (size_t i = walk->next_rest; i + 1 < state->rests.count; i++) {
        tacho_time trip = state->rests.items[i].start - walk->trip_start;
        if (trip >= 8 * DAY || state->rests.items[i].minutes >= WEEKLY_REST) {
            return (trip >= 6 * DAY) + (trip >= 8 * DAY);
        }
    }
    return 2;
}

static day_reading best_reading(day_walk *walk)
{
    day_reading alone = read_day(walk, DAY, false);
    day_reading crew = read_day(walk, 30 * HOUR, true);
    if (is_lawful(&crew) ||
        (!is_lawful(&alone) && crew.minutes >= 0 && severity_of(&crew) <= severity_of(&alone))) {
        return crew;
    }
    if (is_lawful(&alone) || !walk->state->options.occasional_passenger) {
        return alone;
    }
    day_reading late = read_day(walk, DAY + HOUR, false);
    if (is_lawful(&late) && walk->late_rests < late_rests_allowed(walk) &&
        minutes_spent(walk->state, walk->start, late.rest->start, false) <= HOURS(7)) {
        walk->late_rests++;
        return late;
    }
    return alone;
}

static void report_short_rest(const day_walk *walk, const day_reading *reading)
{
    analysis *state = walk->state;
    const char *due = reading->as_crew    ? "a crew member needs 9 h"
                      : reading->is_split ? "the second part of a split rest needs 9 h"
                      : reading->limit == REDUCED_REST
                          ? "even a reduced daily rest needs 9 h"
                          : "11 h were due, the three reduced rests being used up";
    const char *longest =
        reading->rest == NULL
            ? "there was no rest"
            : arena_printf(&state->arena, "the longest rest was %s, from %s",
                           DURATION(reading->minutes), MOMENT(state, reading->rest->start));
    report_infringement(
        state,
        (tacho_infringement){"daily-rest", walk->start, reading->deadline, reading->minutes,
                             reading->limit, severity_of(reading),
                             reading->as_crew ? "561/2006 Art. 8(5)" : "561/2006 Art. 8(2)", NULL},
        "In the %d h from %s %s; %s.", reading->as_crew ? 30 : 24, MOMENT(state, walk->start),
        longest, due);
}

/* After a short rest the next day begins as late as is fair, so that one day is charged once. */
static tacho_time next_start(const day_walk *walk, const day_reading *reading)
{
    const analysis *state = walk->state;
    tacho_time start = reading->minutes >= FIRST_PART ? reading->rest->end : reading->deadline;
    for (size_t i = walk->next_rest; !is_lawful(reading) && i < state->rests.count &&
                                     state->rests.items[i].start <= reading->deadline;
         i++) {
        const rest_block *rest = &state->rests.items[i];
        start = rest->minutes >= REDUCED_REST || (rest->start <= start && rest->end > start)
                    ? MOST(start, rest->end)
                    : start;
    }
    return start;
}

static void note_what_is_left(const day_walk *walk, const day_reading *reading)
{
    analysis *state = walk->state;
    tacho_allowance *left = &state->result.left;
    int rested = final_rest_minutes(state);
    bool new_day = rested >= REDUCED_REST;
    int reductions = rested >= WEEKLY_REST
                         ? 0
                         : walk->reductions + (new_day && !reading->as_crew && !reading->is_split &&
                                               LEAST(rested, reading->minutes) < REGULAR_REST);
    left->reduced_daily_rests = MOST(REDUCTIONS - reductions, 0);
    int needed = left->reduced_daily_rests > 0 || (!new_day && reading->limit == REDUCED_REST)
                     ? REDUCED_REST
                     : REGULAR_REST;
    left->daily_rest_due = (new_day ? left->as_of + DAY : reading->deadline) - needed * MINUTE;
}

void check_daily_rest(analysis *state)
{
    day_walk walk = {.state = state,
                     .start = state->rests.items[0].end,
                     .next_rest = 1,
                     .trip_start = state->rests.items[0].end};
    state->result.left.reduced_daily_rests = REDUCTIONS;
    state->result.left.daily_rest_due = state->result.left.as_of + DAY - REDUCED_REST * MINUTE;
    while (walk.next_rest < state->rests.count) {
        day_reading reading = best_reading(&walk);
        if (!is_lawful(&reading)) {
            report_short_rest(&walk, &reading);
        }
        tacho_time next = next_start(&walk, &reading);
        if (next > state->result.known.end) {
            note_what_is_left(&walk, &reading);
        }
        walk.reductions += reading.is_reduced && is_lawful(&reading);
        walk.start = next;
        for (;
             walk.next_rest < state->rests.count && state->rests.items[walk.next_rest].start < next;
             walk.next_rest++) {
            if (state->rests.items[walk.next_rest].minutes >= WEEKLY_REST) {
                walk = (day_walk){state, next, walk.next_rest, 0, 0, next};
            }
        }
    }
}
