/* Events that could hide driving in a rest, and attempts on the equipment's security. */
#include "audit/checks.h"
#include "text/local_forms.h"

enum {
    /* The shortest break that counts, and so the shortest worth feigning. */
    SHORTEST_REST = 15,
    /* A battery is often off for less. */
    LONG_WITHOUT_POWER = 30,
    AT_THE_EDGE = 5
};

static bool is_rest_with_card(const tacho_period *period)
{
    return recorded_activity(period) == TACHO_REST &&
           (period->flags & (TACHO_CARD_OUT | TACHO_FERRY | TACHO_ENTERED)) == 0;
}

static bool is_standing_without_card(const tacho_period *period)
{
    return is_known_time(period) && period->activity != TACHO_DRIVING &&
           (period->flags & TACHO_CARD_OUT) != 0;
}

static bool blinds_the_unit(const timeline_entry *event)
{
    return event->code == EVENT_POWER_INTERRUPTION || event->code == EVENT_MOTION_DATA_ERROR ||
           event->code == EVENT_MOTION_CONFLICT || event->code == FAULT_SENSOR ||
           event->code == FAULT_INTERNAL_SENSOR;
}

/* The events that touch one rest. */
typedef struct rest_events {
    const timeline_entry *longest;
    int covered; /* the rest's minutes within that one */
    const timeline_entry *at_start;
    const timeline_entry *at_end;
} rest_events;

static void gather(rest_events *found, const entry_list *events, tacho_span rest)
{
    tacho_time edge = AT_THE_EDGE * MINUTE;
    for (size_t i = 0; i < events->count && events->items[i].start < rest.end + edge; i++) {
        const timeline_entry *event = &events->items[i];
        tacho_span span = {event->start, MOST(event->end, event->start + 1)};
        if (!blinds_the_unit(event) || span.end < rest.start - edge) {
            continue;
        }
        int covered =
            whole_minutes((tacho_span){MOST(span.start, rest.start), LEAST(span.end, rest.end)});
        if (covered > found->covered) {
            found->covered = covered;
            found->longest = event;
        }
        if (spans_meet(span, (tacho_span){rest.start - edge, rest.start + edge})) {
            found->at_start = event;
        }
        if (spans_meet(span, (tacho_span){rest.end - edge, rest.end + edge})) {
            found->at_end = event;
        }
    }
}

static bool has_ferry_around(const subject_audit *audit, size_t after)
{
    const period_list *periods = &audit->timeline->periods[0];
    bool found = false;
    for (size_t i = after - LEAST(after, 4); i <= after && i < periods->count; i++) {
        found |= (periods->items[i].flags & TACHO_FERRY) != 0;
    }
    return found;
}

static void check_rest(subject_audit *audit, tacho_span rest, bool may_be_crossing)
{
    rest_events found = {.covered = 0};
    gather(&found, &audit->timeline->entries[ENTRY_EVENT], rest);
    gather(&found, &audit->timeline->entries[ENTRY_FAULT], rest);
    observation seen = {.type = ANOMALY_EVENT_NEAR_REST, .span = rest};
    const timeline_entry *at_edge = found.at_start != NULL ? found.at_start : found.at_end;
    if (found.longest != NULL && found.covered >= SHORTEST_REST) {
        const timeline_entry *event = found.longest;
        seen.weight = warning_if(
            !(may_be_crossing && event->code == EVENT_MOTION_CONFLICT) &&
            (event->code != EVENT_POWER_INTERRUPTION || found.covered >= LONG_WITHOUT_POWER) &&
            !is_near_workshop(audit, event->start));
        audit_report(audit, seen, "The event \"%s\" (%02X) covers %s of the rest from %s to %s.",
                     tr(event->description), (unsigned)event->code,
                     show_duration(found.covered).text, WHEN(audit, rest.start),
                     WHEN(audit, rest.end));
    } else if (found.at_start != NULL && found.at_end != NULL && found.at_start != found.at_end) {
        seen.weight = warning_if(!may_be_crossing && !is_near_workshop(audit, rest.start));
        audit_report(audit, seen,
                     "The rest from %s to %s begins with the event \"%s\" (%02X) and ends with "
                     "\"%s\" (%02X).",
                     WHEN(audit, rest.start), WHEN(audit, rest.end),
                     tr(found.at_start->description), (unsigned)found.at_start->code,
                     tr(found.at_end->description), (unsigned)found.at_end->code);
    } else if (at_edge != NULL) {
        audit_report(
            audit, seen,
            "The event \"%s\" (%02X) of %s is within minutes of an end of the rest from %s "
            "to %s.",
            tr(at_edge->description), (unsigned)at_edge->code, WHEN(audit, at_edge->start),
            WHEN(audit, rest.start), WHEN(audit, rest.end));
    }
}

/* A parked vehicle is often without power, but its sensor has no reason to fail. */
static void check_parking(subject_audit *audit, tacho_span parked, bool may_be_crossing)
{
    rest_events found = {.covered = 0};
    gather(&found, &audit->timeline->entries[ENTRY_EVENT], parked);
    gather(&found, &audit->timeline->entries[ENTRY_FAULT], parked);
    const timeline_entry *event = found.longest;
    if (event == NULL || found.covered < SHORTEST_REST) {
        return;
    }
    bool is_grave = event->code != EVENT_POWER_INTERRUPTION &&
                    !(may_be_crossing && event->code == EVENT_MOTION_CONFLICT) &&
                    !is_near_workshop(audit, event->start);
    audit_report(
        audit, observation_of(ANOMALY_EVENT_NEAR_REST, warning_if(is_grave), parked),
        "The event \"%s\" (%02X) covers %s of the time from %s to %s, in which the vehicle "
        "is recorded as standing without a card.",
        tr(event->description), (unsigned)event->code, show_duration(found.covered).text,
        WHEN(audit, parked.start), WHEN(audit, parked.end));
}

/* The others mostly come from worn cards and contacts. */
static bool means_tampering(int32_t code)
{
    static const uint8_t codes[] = {0x13, 0x17, 0x18, 0x19, 0x1C, 0x24, 0x25};
    return memchr(codes, code, sizeof codes) != NULL;
}

static void check_security(subject_audit *audit)
{
    const entry_list *events = &audit->timeline->entries[ENTRY_EVENT];
    for (size_t i = 0; i < events->count; i++) {
        const timeline_entry *event = &events->items[i];
        if (event->code < FIRST_SECURITY_EVENT || event->code >= FIRST_FAULT_TYPE) {
            continue;
        }
        bool is_grave = means_tampering(event->code) && is_current(audit, event->start) &&
                        !is_near_workshop(audit, event->start);
        observation found =
            observation_of(ANOMALY_SECURITY_EVENT, warning_if(is_grave),
                           (tacho_span){event->start, LEAST(event->end, event->start + DAY)});
        found.cause = event->description;
        if (event->vehicle == NULL) {
            audit_report(audit, found, "The event \"%s\" (%02X) was recorded on %s.",
                         tr(event->description), (unsigned)event->code, WHEN(audit, event->start));
        } else {
            /* TRANSLATORS: The last text is a number plate. */
            audit_report(audit, found, "The event \"%s\" (%02X) was recorded on %s, in %s.",
                         tr(event->description), (unsigned)event->code, WHEN(audit, event->start),
                         event->vehicle);
        }
    }
}

void check_events(subject_audit *audit)
{
    tacho_span rest;
    for (size_t index = 0;
         next_run(&audit->timeline->periods[0], &index, is_rest_with_card, &rest);) {
        if (whole_minutes(rest) >= SHORTEST_REST) {
            check_rest(audit, rest, has_ferry_around(audit, index));
        }
    }
    for (size_t index = 0; is_of_vehicle(audit) && next_run(&audit->timeline->periods[0], &index,
                                                            is_standing_without_card, &rest);) {
        check_parking(audit, rest, has_ferry_around(audit, index));
    }
    check_security(audit);
}
