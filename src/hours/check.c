/* Taking in periods or a timeline, and running the chosen rules over them. */
#include <stddef.h>
#include <stdlib.h>

#include "base/text.h"
#include "hours/analysis.h"
#include "text/translate.h"

_Static_assert(sizeof(tacho_hours_options) ==
                   offsetof(tacho_hours_options, night_zone) + 4 * sizeof(void *),
               "new options take the place of four reserved pointers");

/* Whose periods they are. Without a timeline they are a plan. */
typedef struct hours_source {
    const period_list *periods;
    const tacho_timeline *timeline;
    const char *card;
} hours_source;

static bool is_whole_vehicle(const hours_source *source)
{
    return source->timeline != NULL && source->timeline->kind == TACHO_VEHICLE_UNIT &&
           source->card == NULL;
}

static void add_span(analysis *state, tacho_period span)
{
    span.activity = span.activity == TACHO_DRIVING && (span.flags & TACHO_OUT_OF_SCOPE) != 0
                        ? TACHO_WORK
                        : span.activity;
    span.flags &= TACHO_CREW;
    span.vehicle = span.card = NULL;
    if (state->spans.count > 0 && state->spans.items[state->spans.count - 1].end < span.start) {
        tacho_span gap = {state->spans.items[state->spans.count - 1].end, span.start};
        LIST_PUSH(&state->gaps, gap);
        periods_append(&state->spans,
                       (tacho_period){gap.start, gap.end, TACHO_UNKNOWN, 0, NULL, NULL});
    }
    periods_append(&state->spans, span);
}

static tacho_status take_periods(analysis *state, const period_list *periods, tacho_error *error)
{
    for (size_t i = 0; i < periods->count; i++) {
        const tacho_period *period = &periods->items[i];
        if (period->start < (i == 0 ? 0 : period[-1].end) || period->end < period->start ||
            period->end > END_OF_TIME || period->start % MINUTE != 0 || period->end % MINUTE != 0 ||
            period->activity > TACHO_UNKNOWN) {
            return error_set(error, TACHO_ERROR_ARGUMENT,
                             "period %zu is out of order, or not in whole minutes", i);
        }
        if (recorded_activity(period) != TACHO_UNKNOWN && (period->flags & DOUBTFUL_TIME) == 0 &&
            period->start < period->end) {
            add_span(state, *period);
        }
    }
    for (size_t i = 0; i < state->recorded->count; i++) {
        state->recorded_flags |= state->recorded->items[i].flags;
    }
    return TACHO_OK;
}

static const tacho_zone *zone_of_card(const hours_source *source)
{
    const tacho_timeline *timeline = source->timeline;
    if (timeline == NULL || timeline->subject == NULL || is_whole_vehicle(source)) {
        return NULL;
    }
    if (source->card == NULL) {
        /* A card's subject begins with its nation and a hyphen. */
        char nation[4];
        TEXT_COPY(nation, timeline->subject);
        nation[strcspn(nation, "-")] = '\0';
        return timeline->subject[strlen(nation)] == '-' ? nation_zone(nation) : NULL;
    }
    const entry_list *insertions = &timeline->entries[ENTRY_INSERTION];
    for (size_t i = insertions->count; i-- > 0;) {
        const timeline_entry *insertion = &insertions->items[i];
        if (insertion->card != NULL && insertion->card_nation != NULL &&
            is_same_holder(insertion->card, source->card)) {
            return nation_zone(insertion->card_nation);
        }
    }
    return NULL;
}

static tacho_status refuse_options(const tacho_hours_options *options, const hours_source *source,
                                   tacho_error *error)
{
    bool lacks_places =
        source->timeline != NULL && (source->timeline->left_out & RECORDS_ENTRY_KINDS) != 0;
    const char *problem =
        options->night_begins > 3
            ? tr("the night must lie within 00:00 to 07:00, so it begins by 3")
        : options->night_period > TACHO_NIGHT_SHIFT ? tr("there is no such night period")
        : options->reference_weeks > MOST_REFERENCE_WEEKS
            ? tr("the reference period may not be longer than 26 weeks")
        : (options->rule_sets & ~ALL_RULE_SETS) != 0 ? tr("there is no such set of rules")
        : (options->rule_sets & TACHO_RULES_RECORDS) != 0 && lacks_places
            ? tr("the rules on records need places; call tacho_hours_prepare_timeline before "
                 "adding")
            : NULL;
    return problem == NULL ? TACHO_OK : error_set(error, TACHO_ERROR_ARGUMENT, "%s", problem);
}

static tacho_hours_options with_defaults(tacho_hours_options options)
{
    options.rule_sets = options.rule_sets == 0 ? USUAL_RULE_SETS : options.rule_sets;
    options.reference_weeks =
        options.reference_weeks == 0 ? USUAL_REFERENCE_WEEKS : options.reference_weeks;
    options.night_zone = options.night_zone == NULL ? options.zone : options.night_zone;
    return options;
}

tacho_time hours_look_back(const tacho_hours_options *options)
{
    /* A reference period, and the one in which its first week may have been charged. */
    return (2 * MOST(with_defaults(*options).reference_weeks, 10)) * WEEK;
}

static void check_driver(analysis *state, const hours_source *source)
{
    state->result.left.as_of = state->result.known.end;
    find_rests(state);
    if (state->pieces.failed || state->rests.failed || state->rests.count == 0) {
        return;
    }
    find_shifts(state);
    check_weekly_rest(state);
    check_daily_rest(state);
    check_breaks(state);
    check_driving_times(state);
    check_working_days(state);
    check_working_weeks(state);
    const tacho_timeline *timeline = source->timeline;
    if ((state->options.rule_sets & TACHO_RULES_RECORDS) == 0) {
        return;
    }
    /* Manual entries go to the card alone, and a workshop's card needs none. */
    if (timeline == NULL || timeline->kind == TACHO_DRIVER_CARD) {
        check_manual_entries(state, timeline);
    }
    if (timeline != NULL && (timeline->kind == TACHO_DRIVER_CARD || source->card != NULL)) {
        check_countries(state, timeline, source->card);
    }
}

static int by_start(const void *a, const void *b)
{
    const tacho_infringement *first = &((const hours_finding *)a)->found;
    const tacho_infringement *second = &((const hours_finding *)b)->found;
    int order = first->start != second->start ? ORDER_OF(first->start, second->start)
                                              : strcmp(first->rule, second->rule);
    return order != 0 ? order : strcmp(first->explanation, second->explanation);
}

static void analyse(analysis *state, const hours_source *source)
{
    state->result.known =
        (tacho_span){state->spans.items[0].start, state->spans.items[state->spans.count - 1].end};
    if (is_whole_vehicle(source)) {
        state->gaps.count = 0;
        check_driving_without_card(state, source->timeline);
    } else {
        check_driver(state, source);
    }
    LIST_SORT(&state->findings, by_start);
    tacho_infringement *listed =
        arena_allocate(&state->arena, (state->findings.count + 1) * sizeof *listed);
    for (size_t i = 0; listed != NULL && i < state->findings.count; i++) {
        listed[i] = state->findings.items[i].found;
    }
    state->result.infringements = listed;
    state->result.infringement_count = state->findings.count;
    state->result.gaps = state->gaps.items;
    state->result.gap_count = state->gaps.count;
}

/* Frees what only the rules needed, since results may be kept for long. False if memory ran out. */
static bool finish(analysis *state)
{
    free(state->spans.items);
    free(state->pieces.items);
    free(state->rests.items);
    free(state->shifts.items);
    return !(state->failed || state->arena.failed || state->spans.failed || state->pieces.failed ||
             state->rests.failed || state->shifts.failed || state->findings.failed ||
             state->gaps.failed);
}

static tacho_status check(const hours_source *source, const tacho_hours_options *options,
                          tacho_hours **hours, tacho_error *error)
{
    *hours = NULL;
    tacho_status status = refuse_options(options, source, error);
    if (status != TACHO_OK) {
        return status;
    }
    analysis *state = calloc(1, sizeof *state);
    if (state == NULL) {
        return error_no_memory(error);
    }
    state->options = with_defaults(*options);
    if (state->options.night_zone == NULL) {
        state->options.night_zone = zone_of_card(source);
    }
    state->night_zone = arena_text(&state->arena, zone_name(state->options.night_zone));
    state->recorded = source->timeline == NULL ? source->periods : &source->timeline->periods[0];
    state->failed = source->periods->failed;
    status = take_periods(state, source->periods, error);
    if (status == TACHO_OK && state->spans.count > 0) {
        analyse(state, source);
    }
    status = finish(state) ? status : error_no_memory(error);
    if (status != TACHO_OK) {
        tacho_hours_free(&state->result);
        return status;
    }
    *hours = &state->result;
    return TACHO_OK;
}

tacho_status hours_check(const tacho_timeline *timeline, const char *card,
                         const tacho_hours_options *options, tacho_hours **hours,
                         tacho_error *error)
{
    if (card == NULL) {
        return check(&(hours_source){&timeline->periods[0], timeline, NULL}, options, hours, error);
    }
    period_list periods = timeline_periods_of_card(timeline, card);
    tacho_status status = check(&(hours_source){&periods, timeline, card}, options, hours, error);
    free(periods.items);
    return status;
}

tacho_status tacho_hours_check(const tacho_period *periods, size_t count,
                               const tacho_hours_options *options, tacho_hours **hours,
                               tacho_error *error)
{
    const period_list list = {.items = (tacho_period *)periods, .count = count};
    return check(&(hours_source){.periods = &list}, options, hours, error);
}

void tacho_hours_prepare_timeline(tacho_timeline *timeline)
{
    timeline->left_out &= ~RECORDS_ENTRY_KINDS;
}

tacho_status tacho_hours_check_timeline(tacho_timeline *timeline,
                                        const tacho_hours_options *options, tacho_hours **hours,
                                        tacho_error *error)
{
    *hours = NULL;
    tacho_status status = timeline_settle(timeline, error);
    return status == TACHO_OK ? hours_check(timeline, NULL, options, hours, error) : status;
}

const hours_finding *hours_findings(const tacho_hours *hours)
{
    return ((const analysis *)hours)->findings.items;
}

tacho_time tacho_hours_charged(const tacho_hours *hours, size_t index)
{
    return index < hours->infringement_count ? hours_findings(hours)[index].charged : TACHO_NO_TIME;
}

const char *tacho_hours_night_zone(const tacho_hours *hours)
{
    return ((const analysis *)hours)->night_zone;
}

void tacho_hours_free(tacho_hours *hours)
{
    analysis *state = (analysis *)hours;
    if (state != NULL) {
        free(state->findings.items);
        free(state->gaps.items);
        arena_free(&state->arena);
        free(state);
    }
}
