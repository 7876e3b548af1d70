/* The countries in which a working day began and ended. */
#include "hours/countries.h"

#include <stdlib.h>

#include "text/translate.h"

enum {
    /* The most that an application of a driver's card holds. */
    PLACES_IN_RING = 112
};

/* A day's start or end that has no entry. */
typedef struct lacking_place {
    const driven_day *day;
    bool is_end;
    tacho_time charged;
    size_t next_place; /* the first after it */
} lacking_place;

typedef LIST_OF(lacking_place) lacking_list;

bool has_unknown_time(const analysis *state, tacho_time start, tacho_time end)
{
    for (size_t i = periods_find(&state->spans, start);
         i < state->spans.count && state->spans.items[i].start < end; i++) {
        if (state->spans.items[i].activity == TACHO_UNKNOWN) {
            return true;
        }
    }
    return false;
}

static void find_days(country_check *check)
{
    const analysis *state = check->state;
    tacho_span duty = {state->rests.items[0].end, TACHO_NO_TIME};
    for (size_t i = 1; i < state->rests.count; i++) {
        if (state->rests.items[i].minutes < SHORTEST_DAILY_REST) {
            continue;
        }
        duty.end = state->rests.items[i].start;
        int driving = minutes_spent(state, duty.start, duty.end, false);
        if (driving > SHUNTING) {
            LIST_PUSH(
                &check->days,
                (driven_day){duty.start, duty.end, minute_beyond(state, duty, SHUNTING, false),
                             minute_beyond(state, duty, driving - SHUNTING - 1, false), driving});
        }
        duty.start = state->rests.items[i].end;
    }
}

static size_t first_place_from(const country_check *check, tacho_time time)
{
    size_t low = 0;
    for (size_t high = check->places.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (check->places.items[middle]->start < time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool has_place(const country_check *check, tacho_span window, bool is_end)
{
    const timeline_entry *const *places = check->places.items;
    for (size_t i = first_place_from(check, window.start);
         i < check->places.count && places[i]->start <= window.end; i++) {
        if (places[i]->country != NULL && is_end_place(places[i]) == is_end) {
            return true;
        }
    }
    return false;
}

/* An entry may be late, but one of another country than the last is that of a border. */
static bool has_late_start(const country_check *check, const driven_day *day)
{
    size_t next = first_place_from(check, day->departure);
    const timeline_entry *late = next == check->places.count ? NULL : check->places.items[next];
    const char *last = next == 0 ? NULL : check->places.items[next - 1]->country;
    return late != NULL && late->start <= day->end && !is_end_place(late) &&
           late->country != NULL && (last == NULL || strcmp(last, late->country) == 0);
}

/* The entry may have been made in another vehicle, or in time whose records are lost. */
static bool may_be_elsewhere(const country_check *check, tacho_span window)
{
    const analysis *state = check->state;
    return window.start < state->result.known.start ||
           has_flag(state, window.start, window.end, DOUBTFUL_TIME | TACHO_PRESUMED) ||
           (check->timeline->kind == TACHO_VEHICLE_UNIT &&
            has_unknown_time(state, window.start, window.end));
}

/* An end can still be entered when the next day begins, so the last is not judged. */
static void find_lacking(const country_check *check, lacking_list *lacking)
{
    for (size_t i = 0; i < check->days.count; i++) {
        const driven_day *day = &check->days.items[i];
        tacho_span start = {i == 0 ? day->start - HOUR : day[-1].arrival, day->departure};
        if (!has_place(check, start, false) && !has_late_start(check, day) &&
            !may_be_elsewhere(check, start)) {
            LIST_PUSH(lacking, (lacking_place){day, false, day->departure,
                                               first_place_from(check, day->departure)});
        }
        tacho_span end = {day->arrival, i + 1 == check->days.count ? 0 : day[1].departure};
        if (end.end != 0 && !has_place(check, end, true) && !may_be_elsewhere(check, end)) {
            LIST_PUSH(lacking,
                      (lacking_place){day, true, end.end, first_place_from(check, day->end)});
        }
    }
}

/* A generation 1 unit writes only to the first application, whose ring then turns faster than the
 * second's. Its oldest places may be gone where the second's remain. */
static bool first_ring_reaches(const country_check *check, size_t index)
{
    const timeline_entry *const *places = check->places.items;
    for (size_t i = index + 1; i-- > 0 && is_same_download(places[i], places[index]);) {
        if (place_generation(places[i]) == TACHO_GENERATION_1) {
            return true;
        }
    }
    for (size_t i = index; i < LEAST(check->places.count, index + PLACES_IN_RING); i++) {
        if (place_generation(places[i]) == TACHO_GENERATION_1) {
            return false;
        }
    }
    return true;
}

static bool later_download_may_lack_places(const tacho_timeline *card, tacho_time time)
{
    for (size_t i = 0; i < card->sources.count; i++) {
        const timeline_source *source = &card->sources.items[i];
        if ((source->verdict == TACHO_INCOMPLETE || source->verdict == TACHO_INVALID) &&
            source->last_day >= day_of(time)) {
            return true;
        }
    }
    return false;
}

/* A card keeps its places for some weeks, and its activities for a year. Whether the `count` that
 * are lacking before the next place cannot have been overwritten; one alone between two was not. */
static bool were_never_entered(const country_check *check, const lacking_place *first, size_t count)
{
    const timeline_entry *const *places = check->places.items;
    size_t next = first->next_place;
    if (check->timeline->kind == TACHO_VEHICLE_UNIT) {
        return true;
    }
    if (next == 0) {
        return false;
    }
    if (next == check->places.count) {
        return !later_download_may_lack_places(check->timeline, first->charged);
    }
    return count == 1 || (is_same_download(places[next - 1], places[next]) &&
                          first_ring_reaches(check, next - 1));
}

static void report(analysis *state, const lacking_place *lacking)
{
    const driven_day *day = lacking->day;
    report_infringement(
        state,
        (hours_finding){{"missing-country", day->start, day->end, day->driving, 0, TACHO_SERIOUS,
                         TR_LATER("165/2014 Art. 34(7)"), NULL},
                        lacking->charged},
        lacking->is_end
            ? tr("No country was entered for the end of the working day from %s to %s.")
            : tr("No country was entered for the start of the working day from %s to %s."),
        MOMENT(state, day->start), MOMENT(state, day->end));
}

static void check_starts_and_ends(const country_check *check)
{
    lacking_list lacking = {0};
    find_lacking(check, &lacking);
    for (size_t first = 0, end = 0; first < lacking.count; first = end) {
        while (end < lacking.count &&
               lacking.items[end].next_place == lacking.items[first].next_place) {
            end++;
        }
        bool is_certain = were_never_entered(check, &lacking.items[first], end - first);
        for (size_t i = first; is_certain && i < end; i++) {
            report(check->state, &lacking.items[i]);
        }
    }
    check->state->failed |= lacking.failed;
    free(lacking.items);
}

void check_countries(analysis *state, const tacho_timeline *timeline, const char *card)
{
    country_check check = {.state = state, .timeline = timeline};
    const entry_list *places = &timeline->entries[ENTRY_PLACE];
    for (size_t i = 0; i < places->count; i++) {
        const timeline_entry *place = &places->items[i];
        if (card == NULL || (place->card != NULL && is_same_holder(place->card, card))) {
            LIST_PUSH(&check.places, place);
        }
    }
    find_days(&check);
    check_starts_and_ends(&check);
    check_borders(&check);
    state->failed |= check.places.failed || check.days.failed;
    free(check.places.items);
    free(check.days.items);
}
