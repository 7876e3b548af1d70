/* Directive 2002/15, Articles 5 and 7: breaks and night work. */
#include "hours/analysis.h"
#include "text/translate.h"

enum {
    LONGEST_STRETCH = HOURS(6),
    SHORTEST_PIECE = 15,
    LONGEST_NIGHT_SHIFT = HOURS(10)
};

static const severity_scale night_scale = {HOURS(11), HOURS(13), 0};

typedef struct shift_work {
    int total;
    int breaks; /* those that work follows */
    /* The first stretch of more than six hours */
    int overlong;
    tacho_span stretch;
    tacho_time seventh_hour; /* or END_OF_TIME */
    tacho_time end;
} shift_work;

static shift_work measure_shift(const analysis *state, const shift *day)
{
    shift_work work = {.seventh_hour = END_OF_TIME};
    int stretch = 0;
    int pending_break = 0;
    tacho_time stretch_start = day->start;
    for (size_t i = day->first_span; i < day->end_span; i++) {
        const tacho_period *span = &state->spans.items[i];
        if (is_work(span)) {
            stretch_start = stretch == 0 ? span->start : stretch_start;
            stretch += span_minutes(span);
            work.total += span_minutes(span);
            work.breaks += pending_break;
            work.end = span->end;
            pending_break = 0;
            if (stretch > LONGEST_STRETCH &&
                (work.overlong == 0 || work.stretch.start == stretch_start)) {
                work.overlong = stretch;
                work.stretch = (tacho_span){stretch_start, span->end};
                work.seventh_hour =
                    LEAST(work.seventh_hour, span->end - (stretch - LONGEST_STRETCH) * MINUTE);
            }
        } else if (may_be_break(span) && work.total > 0) {
            int minutes = take_break(state, &i, day->end_span);
            pending_break += minutes >= SHORTEST_PIECE ? minutes : 0;
            stretch = minutes >= SHORTEST_PIECE ? 0 : stretch;
        }
    }
    return work;
}

/* The shift may then have begun earlier than it seems. */
static bool follows_doubt(const analysis *state, const shift *day)
{
    return has_flag(state, day->start - SHIFT_ENDING_REST * MINUTE, day->start, DOUBTFUL_TIME);
}

static bool may_have_had_more_breaks(const analysis *state, const shift *day)
{
    return follows_doubt(state, day) ||
           has_flag(state, day->end, day->end + SHIFT_ENDING_REST * MINUTE, DOUBTFUL_TIME);
}

static void judge_breaks(analysis *state, const shift *day)
{
    shift_work work = measure_shift(state, day);
    int due = work.total > HOURS(9) ? 45 : work.total > LONGEST_STRETCH ? 30 : 0;
    tacho_time charged = LEAST(work.seventh_hour, work.end);
    if (work.breaks < due && !may_have_had_more_breaks(state, day)) {
        /* Annex I counts 30, 20 and 10 minutes themselves to the graver side. */
        severity_scale scale =
            due == 45 ? (severity_scale){31, 21, 0} : (severity_scale){21, 11, 0};
        report_infringement(
            state,
            (hours_finding){{"working-break", day->start, day->end, work.breaks, due,
                             severity_below(work.breaks, scale), TR_LATER("2002/15 Art. 5"), NULL},
                            charged},
            "Worked %s between %s and %s with %s of breaks; %d min are due, in pieces of at least "
            "15.",
            DURATION(work.total), MOMENT(state, day->start), MOMENT(state, day->end),
            DURATION(work.breaks), due);
    } else if (work.overlong > 0) {
        report_infringement(
            state,
            (hours_finding){{"working-break", work.stretch.start, work.stretch.end, work.overlong,
                             LONGEST_STRETCH, TACHO_MINOR, TR_LATER("2002/15 Art. 5"), NULL},
                            charged},
            "Worked %s between %s and %s without a break of 15 min; the limit is 6 h.",
            DURATION(work.overlong), MOMENT(state, work.stretch.start),
            MOMENT(state, work.stretch.end));
    }
}

/* END_OF_TIME if there is none. */
static tacho_time first_night_work(const analysis *state, tacho_span period)
{
    const tacho_zone *zone = state->options.night_zone;
    tacho_time first = END_OF_TIME;
    for (tacho_time day = day_of(zone_local(zone, period.start));
         first == END_OF_TIME && day <= zone_local(zone, period.end); day += DAY) {
        tacho_time hour = day + state->options.night_begins * HOUR;
        tacho_span night = {MOST(zone_utc(zone, hour), period.start),
                            LEAST(zone_utc(zone, hour + 4 * HOUR), period.end)};
        first = night.start < night.end ? minute_beyond(state, night, 0, true) : first;
    }
    return first;
}

/* Periods from one shift's start and the next overlap. The hours that were charged in the first
 * are charged again only if they make the second graver. */
static tacho_time excess_begins(const analysis *state, tacho_span period,
                                const tacho_infringement *last)
{
    tacho_time passed = minute_beyond(state, period, LONGEST_NIGHT_SHIFT, true);
    if (passed >= last->end) {
        return passed;
    }
    int graver = last->severity == TACHO_MINOR ? night_scale.serious : night_scale.very_serious;
    return last->severity == TACHO_VERY_SERIOUS ? END_OF_TIME
                                                : minute_beyond(state, period, graver - 1, true);
}

static void judge_night(analysis *state, tacho_span period, tacho_infringement *last)
{
    tacho_time passed = excess_begins(state, period, last);
    tacho_time night = passed == END_OF_TIME ? END_OF_TIME : first_night_work(state, period);
    if (night == END_OF_TIME) {
        return;
    }
    const tacho_hours_options *options = &state->options;
    int work = minutes_spent(state, period.start, period.end, true);
    bool names_zone = strcmp(state->night_zone, zone_name(options->zone)) != 0;
    *last = (tacho_infringement){"working-night",
                                 period.start,
                                 period.end,
                                 work,
                                 LONGEST_NIGHT_SHIFT,
                                 severity_above(work, night_scale),
                                 TR_LATER("2002/15 Art. 7"),
                                 NULL};
    hours_finding finding = {*last, MOST(passed, night)};
    unsigned begins = options->night_begins;
    if (names_zone) {
        /* TRANSLATORS: The last text is a time zone, such as Europe/Warsaw. */
        report_infringement(state, finding,
                            "Worked %s between %s and %s, some of it between %02u:00 and %02u:00 "
                            "in %s; with night work the limit is 10 h in 24.",
                            DURATION(work), MOMENT(state, period.start), MOMENT(state, period.end),
                            begins, begins + 4, state->night_zone);
        return;
    }
    report_infringement(state, finding,
                        "Worked %s between %s and %s, some of it between %02u:00 and %02u:00; with "
                        "night work the limit is 10 h in 24.",
                        DURATION(work), MOMENT(state, period.start), MOMENT(state, period.end),
                        begins, begins + 4);
}

/* Night work opens a period of 24 h at the start of its shift. */
static void judge_nights(analysis *state, size_t index, tacho_infringement *last_found)
{
    const shift *shifts = state->shifts.items;
    if (first_night_work(state, (tacho_span){shifts[index].start, shifts[index].end}) ==
        END_OF_TIME) {
        return;
    }
    bool takes_in_later_shifts = state->options.night_period == TACHO_NIGHT_24_HOURS &&
                                 !follows_doubt(state, &shifts[index]);
    size_t last = index;
    for (tacho_time start = shifts[index].start; start < shifts[index].end; start += DAY) {
        while (takes_in_later_shifts && last + 1 < state->shifts.count &&
               shifts[last + 1].start < start + DAY) {
            last++;
        }
        judge_night(state, (tacho_span){start, LEAST(start + DAY, shifts[last].end)}, last_found);
    }
}

void check_working_days(analysis *state)
{
    tacho_infringement last_found = {0};
    for (size_t i = 0; i < state->shifts.count; i++) {
        judge_breaks(state, &state->shifts.items[i]);
        judge_nights(state, i, &last_found);
    }
}
