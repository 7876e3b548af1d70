/* The entry at the first stop after a border. A day that ends in another country than the one last
 * entered shows that it is missing. */
#include "base/text.h"
#include "hours/countries.h"
#include "text/translate.h"

/* 2022-02-02 */
#define ENTRIES_DUE_FROM ((tacho_time)1643760000)
/* 2023-08-21, since when new vehicles have units that record crossings themselves. */
#define VERSION_2_FROM ((tacho_time)1692576000)

static bool is_member_state(const char *country)
{
    static const char *const members[] = {"A",  "B",   "BG", "CY", "CZ", "D",  "DK",  "E",  "EST",
                                          "F",  "FIN", "GR", "H",  "HR", "I",  "IRL", "L",  "LT",
                                          "LV", "M",   "NL", "P",  "PL", "RO", "S",   "SK", "SLO"};
    return text_index(members, COUNT_OF(members), country) >= 0;
}

/* Every unit writes to a card's first application. A place that is only there came from a
 * generation 1 unit, unless the second application's ring does not reach back to it. */
static bool second_ring_may_have_lost(const country_check *check, const timeline_entry *place)
{
    bool has_later = false;
    for (size_t i = 0; i < check->places.count; i++) {
        const timeline_entry *other = check->places.items[i];
        if (place_generation(other) != TACHO_GENERATION_1 && other->start < place->start &&
            is_same_download(other, place)) {
            return false;
        }
        has_later |= place_generation(other) != TACHO_GENERATION_1 && other->start > place->start;
    }
    return has_later;
}

/* A unit of version 2 leaves its crossings, and the authentication of its positions, only on a card
 * of version 2. It can tell no crossing without a position. */
static bool unit_may_have_recorded(const country_check *check, const timeline_entry *place)
{
    tacho_generation generation = place_generation(place);
    if (check->timeline->kind == TACHO_VEHICLE_UNIT) {
        return generation == TACHO_GENERATION_2_2;
    }
    if (generation == TACHO_GENERATION_2_2 && place->has_position) {
        return place->authenticated != UNKNOWN_NUMBER;
    }
    return place->start >= VERSION_2_FROM &&
           (generation != TACHO_GENERATION_1 || second_ring_may_have_lost(check, place));
}

static bool has_crossing(const country_check *check, tacho_span between)
{
    const entry_list *crossings = &check->timeline->entries[ENTRY_BORDER_CROSSING];
    for (size_t i = 0; i < crossings->count && crossings->items[i].start <= between.end; i++) {
        if (crossings->items[i].start >= between.start) {
            return true;
        }
    }
    return false;
}

/* Without a stop on the way, or straight from a ferry, the end itself may be the first stop. */
static bool end_may_be_first_stop(const analysis *state, const driven_day *day, tacho_time from)
{
    tacho_time start = MOST(from, day->departure);
    if (minutes_spent(state, start, day->arrival, false) >= minutes_between(start, day->arrival)) {
        return true;
    }
    const period_list *periods = state->recorded;
    for (size_t i = periods_find(periods, start);
         i < periods->count && periods->items[i].start < day->end; i++) {
        if ((periods->items[i].flags & TACHO_FERRY) != 0 &&
            minutes_spent(state, periods->items[i].end, day->end, false) <= SHUNTING) {
            return true;
        }
    }
    return false;
}

static void judge(const country_check *check, const driven_day *day, const timeline_entry *last,
                  const timeline_entry *end)
{
    analysis *state = check->state;
    tacho_span between = {last->start, end->start};
    tacho_time start = MOST(last->start - last->start % MINUTE, day->start);
    if (last->country == NULL || end->country == NULL || text_equal(last->country, end->country) ||
        text_equal(last->country, "EC") || !is_member_state(end->country) ||
        day->start < ENTRIES_DUE_FROM || unit_may_have_recorded(check, end) ||
        has_crossing(check, between) || has_unknown_time(state, start, day->arrival) ||
        has_flag(state, MOST(start, day->departure), day->arrival, TACHO_MANUAL_ENTRY) ||
        end_may_be_first_stop(state, day, start)) {
        return;
    }
    report_infringement(
        state,
        (hours_finding){{"missing-country", start, day->end,
                         minutes_spent(state, start, day->end, false), 0, TACHO_SERIOUS,
                         TR_LATER("165/2014 Art. 34(7)"), NULL},
                        end->start},
        "The country was %s on %s and %s at the day's end on %s, but none was entered at a stop "
        "after the border.",
        last->country, MOMENT(state, last->start), end->country, MOMENT(state, end->start));
}

void check_borders(const country_check *check)
{
    const timeline_entry *const *places = check->places.items;
    size_t next = 0;
    for (size_t i = 0; i < check->days.count; i++) {
        const driven_day *day = &check->days.items[i];
        while (next < check->places.count && places[next]->start < day->arrival) {
            next++;
        }
        /* The last entry must be this day's own, or the driver may have come by other means. */
        if (next > 0 && next < check->places.count && is_end_place(places[next]) &&
            places[next]->start <= day->end + HOUR &&
            places[next - 1]->start >= day->start - HOUR) {
            judge(check, day, places[next - 1], places[next]);
        }
    }
}
