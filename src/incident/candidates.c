/* Searching a vehicle's speed for hard braking. */
#include <stdlib.h>

#include "audit/checks.h"
#include "incident/braking.h"
#include "incident/incident.h"

#define NEARBY (5 * MINUTE)

typedef struct braking_search {
    const tacho_incident *incident;
    int hard_fall;
    LIST_OF(braking_phase) found;
    memory_arena arena;
    subject_audit audit;
} braking_search;

static void search_strand(tacho_time start, tacho_bytes speeds, void *context)
{
    braking_search *search = context;
    braking_phase phase;
    int least_fall = LEAST(search->hard_fall, TELLING_FALL);
    for (size_t index = 0; braking_next(start, speeds, &index, least_fall, &phase);) {
        if (phase.greatest_fall >= search->hard_fall) {
            phase.speeds = arena_copy(&search->arena, phase.speeds);
            LIST_PUSH(&search->found, phase);
        }
    }
}

static int by_start_then_speeds(const void *a, const void *b)
{
    const braking_phase *first = a;
    const braking_phase *second = b;
    int order = ORDER_OF(first->start, second->start);
    order = order != 0 ? order : ORDER_OF(first->speeds.size, second->speeds.size);
    return order != 0 ? order : memcmp(first->speeds.data, second->speeds.data, first->speeds.size);
}

static const char *doubt_of(const braking_search *search, const braking_phase *phase,
                            tacho_span span)
{
    for (tacho_time time = span.start; time < span.end; time++) {
        speed_second second = track_second(&search->incident->track, time);
        if (second.state != SECOND_MEASURED ||
            second.kmh != phase->speeds.data[time - span.start]) {
            return "disputed";
        }
    }
    if (is_near_workshop(&search->audit, span.start)) {
        return "workshop";
    }
    if (phase->has_a_leap) {
        return anomaly_wordings[ANOMALY_IMPOSSIBLE_SPEED].name;
    }
    const observation *warning = audit_doubt(&search->audit.observations, span);
    return warning == NULL ? NULL : anomaly_wordings[warning->type].name;
}

static bool is_proven(const speed_track *track, const braking_phase *phase)
{
    bool proven = true;
    for (size_t i = 0; proven && i < phase->speeds.size; i++) {
        proven = track_standing_of(track, phase->start + (tacho_time)i, phase->speeds.data[i]) ==
                 SPEED_PROVEN;
    }
    return proven;
}

/* False if memory ran out. */
static bool hand_over(const braking_search *search, const braking_phase *phase,
                      tacho_braking_visitor *visit, void *context)
{
    const tacho_timeline *vehicle = search->audit.timeline;
    tacho_time end = phase->start + braking_seconds(phase);
    entry_choice near = events_touching(vehicle, (tacho_span){phase->start - NEARBY, end + NEARBY});
    LIST_OF(tacho_nearby_event) events = {.failed = near.failed};
    for (size_t i = 0; i < near.count; i++) {
        const timeline_entry *event = near.items[i];
        LIST_PUSH(&events,
                  (tacho_nearby_event){event->start, event->end, event->code, event->description});
    }
    tacho_braking braking = {.start = phase->start,
                             .end = end,
                             .from_kmh = braking_from(phase),
                             .to_kmh = braking_to(phase),
                             .greatest_deceleration = phase->greatest_fall / KMH_PER_MS,
                             .mean_deceleration = braking_mean(phase),
                             .distance_m = braking_metres(phase),
                             .is_beyond_tyres = phase->greatest_fall > MOST_THAT_TYRES_GIVE,
                             .is_cut = phase->is_cut,
                             .is_proven = is_proven(&search->incident->track, phase),
                             .doubt = doubt_of(search, phase, (tacho_span){phase->start, end + 1}),
                             .subject = vehicle->subject,
                             .name = vehicle->title,
                             .events = events.items,
                             .event_count = events.count};
    if (!events.failed) {
        visit(&braking, context);
    }
    free(near.items);
    free(events.items);
    return !events.failed;
}

static tacho_status hand_over_all(braking_search *search, tacho_braking_visitor *visit,
                                  void *context, tacho_error *error)
{
    const braking_phase *found = search->found.items;
    LIST_SORT(&search->found, by_start_then_speeds);
    tacho_status status = audit_finish(&search->audit, error);
    for (size_t i = 0; status == TACHO_OK && i < search->found.count; i++) {
        /* Strands that differ elsewhere repeat it. */
        bool is_repeat = i > 0 && by_start_then_speeds(&found[i - 1], &found[i]) == 0;
        if (!is_repeat && !hand_over(search, &found[i], visit, context)) {
            status = error_no_memory(error);
        }
    }
    return status;
}

/* The least whole fall in km/h that reaches the threshold. */
static int fall_for(double threshold)
{
    double fall = (threshold == 0 ? USUAL_THRESHOLD : threshold) * KMH_PER_MS;
    return (int)(fall - 1e-9) + 1;
}

tacho_status tacho_incident_find(tacho_incident *incident, double threshold,
                                 tacho_braking_visitor *visit, void *context, tacho_error *error)
{
    if (!(threshold >= 0 && threshold <= HIGHEST_THRESHOLD)) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "the threshold must be from 0 to %d m/s²",
                         HIGHEST_THRESHOLD);
    }
    braking_search search = {.incident = incident,
                             .hard_fall = fall_for(threshold),
                             .audit = {.timeline = incident_vehicle(incident)}};
    tacho_status status = incident_settle(incident, error);
    if (status == TACHO_OK && (!track_each_strand(&incident->track, search_strand, &search) ||
                               search.found.failed || search.arena.failed)) {
        status = error_no_memory(error);
    }
    if (status == TACHO_OK && search.found.count > 0) {
        status = hand_over_all(&search, visit, context, error);
    }
    free(search.found.items);
    arena_free(&search.arena);
    audit_free(&search.audit);
    return status;
}
