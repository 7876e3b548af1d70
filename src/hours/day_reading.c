/* Choosing a day's daily rest: alone or in a crew, whole or split, on land or on a ferry. */
#include "hours/day_reading.h"

#include "hours/crossings.h"

typedef struct day_search {
    const analysis *state;
    const day_start *day;
    tacho_time horizon;
    tacho_span may_begin; /* both ends included */
    /* The earliest 3 h of a split rest, by the number of their interruptions. */
    rest_block first_parts[MOST_INTERRUPTIONS + 1];
    day_reading best;
} day_search;

tacho_severity day_severity(const day_reading *reading)
{
    return severity_below(reading->minutes, reading->limit == REGULAR_REST
                                                ? (severity_scale){HOURS(10), HOURS(8) + 30, 0}
                                                : (severity_scale){HOURS(8), HOURS(7), 0});
}

/* Article 4(o): when a rest may begin with the day still one of a crew. */
static tacho_span crew_time(const analysis *state, tacho_time start, tacho_time end)
{
    tacho_time first_hour_ends = END_OF_TIME;
    tacho_span crew = {END_OF_TIME, END_OF_TIME};
    for (size_t i = periods_find(&state->spans, start);
         i < state->spans.count && state->spans.items[i].start < end; i++) {
        const tacho_period *span = &state->spans.items[i];
        bool in_crew = (span->flags & TACHO_CREW) != 0;
        crew.start = in_crew ? LEAST(crew.start, span->start) : crew.start;
        if (span->activity == TACHO_DRIVING) {
            first_hour_ends = LEAST(first_hour_ends, span->start + HOUR);
            if (!in_crew && LEAST(span->end, end) > first_hour_ends) {
                return (tacho_span){crew.start, span->start};
            }
        }
    }
    return crew;
}

/* The two interruptions and their hour are for both parts together. */
static bool follows_first_part(const day_search *search, const rest_block *rest)
{
    for (int count = 0; count + interruption_count(rest) <= MOST_INTERRUPTIONS; count++) {
        const rest_block *part = &search->first_parts[count];
        if (part->minutes > 0 && part->end < rest->start &&
            interrupted_minutes(part) + interrupted_minutes(rest) <= LONGEST_INTERRUPTION) {
            return true;
        }
    }
    return false;
}

static bool has_been_taken(const day_search *search, const day_reading *reading)
{
    return reading->rest.end <= search->horizon ||
           rest_before(&reading->rest, search->horizon) >= reading->limit;
}

/* Of several sufficient rests the last counts, the earlier being its first part. */
static bool is_better(const day_search *search, const day_reading *one, const day_reading *other)
{
    if (day_is_lawful(one) != day_is_lawful(other)) {
        return day_is_lawful(one);
    }
    if (!day_is_lawful(one)) {
        return day_severity(one) != day_severity(other) ? day_severity(one) < day_severity(other)
                                                        : one->minutes >= other->minutes;
    }
    if (has_been_taken(search, one) != has_been_taken(search, other)) {
        return has_been_taken(search, one);
    }
    return one->is_reduced != other->is_reduced ? other->is_reduced
                                                : one->rest.end > other->rest.end;
}

static void consider(const rest_block *rest, void *context)
{
    day_search *search = context;
    day_reading reading = search->best;
    bool is_interrupted = interruption_count(rest) > 0;
    reading.rest = *rest;
    reading.minutes = rest_before(rest, reading.deadline) - rest_before(rest, search->day->start);
    reading.is_split = follows_first_part(search, rest);
    /* Article 9(1): only a regular daily rest may be interrupted. */
    bool needs_no_reduction = reading.is_split || (reading.as_crew && !is_interrupted);
    bool may_reduce = !is_interrupted && search->day->reductions < REDUCTIONS;
    reading.limit = needs_no_reduction || may_reduce ? REDUCED_REST : REGULAR_REST;
    reading.is_reduced = !needs_no_reduction && reading.minutes < REGULAR_REST;
    if (rest->start >= search->may_begin.start && rest->start <= search->may_begin.end &&
        (!is_interrupted || rest->minutes >= reading.limit) &&
        is_better(search, &reading, &search->best)) {
        search->best = reading;
    }
    rest_block *part = &search->first_parts[interruption_count(rest)];
    if (reading.minutes >= FIRST_PART && part->minutes == 0) {
        *part = *rest;
    }
}

static day_reading read_period(const analysis *state, const day_start *day, tacho_time horizon,
                               tacho_time length, tacho_span may_begin)
{
    day_search search = {state, day, horizon, may_begin, .best = {.deadline = day->start + length}};
    search.best.as_crew = length == 30 * HOUR;
    search.best.limit =
        search.best.as_crew || day->reductions < REDUCTIONS ? REDUCED_REST : REGULAR_REST;
    rest_block piece;
    for (size_t i = day->first_piece;
         piece_until(state, i, horizon, &piece) && piece.start < search.best.deadline; i++) {
        consider(&piece, &search);
        visit_interrupted_rests(state, i, horizon, consider, &search);
    }
    return search.best;
}

/* Article 8(2a): once in a trip of six days, twice in one of eight. A trip that reaches an edge of
 * the data, or doubtful time, may have been of any length. */
static int late_rests_allowed(const analysis *state, const day_start *day, tacho_time horizon)
{
    if (day->trip_start <= state->rests.items[0].end) {
        return 2;
    }
    for (const rest_block *rest = &state->pieces.items[day->first_piece]; rest->end < horizon;
         rest++) {
        tacho_time trip = rest->start - day->trip_start;
        if (trip >= 8 * DAY || rest->minutes >= WEEKLY_REST) {
            return has_flag(state, day->trip_start - DAY, rest->end, DOUBTFUL_TIME)
                       ? 2
                       : (trip >= 6 * DAY) + (trip >= 8 * DAY);
        }
    }
    return 2;
}

day_reading day_read(const analysis *state, const day_start *day, tacho_time horizon)
{
    const tacho_span at_any_time = {INT64_MIN, END_OF_TIME};
    day_reading alone = read_period(state, day, horizon, DAY, at_any_time);
    tacho_span in_crew = crew_time(state, day->start, LEAST(day->start + 30 * HOUR, horizon));
    if (in_crew.start != END_OF_TIME) {
        day_reading crew = read_period(state, day, horizon, 30 * HOUR, in_crew);
        /* Having driven alone before the day had ended, the driver was no crew that day. */
        bool was_crew = in_crew.end == END_OF_TIME || crew.minutes >= SHIFT_ENDING_REST;
        if (day_is_lawful(&crew) ||
            (was_crew && !day_is_lawful(&alone) && day_severity(&crew) <= day_severity(&alone))) {
            return crew;
        }
    }
    if (day_is_lawful(&alone) || !state->options.occasional_passenger) {
        return alone;
    }
    day_reading late = read_period(state, day, horizon, DAY + HOUR, at_any_time);
    late.is_late = true;
    return day_is_lawful(&late) && day->late_rests < late_rests_allowed(state, day, horizon) &&
                   minutes_spent(state, day->start, late.rest.start, false) <= HOURS(7)
               ? late
               : alone;
}
