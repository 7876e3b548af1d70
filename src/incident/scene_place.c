/* The odometer and the position at an instant, from the readings and fixes around it. */
#include <stdlib.h>

#include "incident/scene.h"
#include "text/translate.h"

enum {
    /* EntryTypeDailyWorkPeriod: those above have a time that is not the reading's. */
    LAST_TIMED_ENTRY = 1,
    MILEAGE_STEP_KM = 10
};

static void consider_reading(incident_scene *scene, tacho_time time, int32_t km,
                             const char *occasion)
{
    odometer_reading *nearest = &scene->place.readings[time > scene->at];
    if (time != TACHO_NO_TIME && km > 0 &&
        (nearest->time == TACHO_NO_TIME ||
         llabs(time - scene->at) < llabs(nearest->time - scene->at))) {
        *nearest = (odometer_reading){time, km, occasion};
    }
}

static void consider_fix(incident_scene *scene, const timeline_entry *fix)
{
    entry_pair *fixes = &scene->place.fixes;
    const timeline_entry **nearest = fix_time(fix) > scene->at ? &fixes->after : &fixes->before;
    if (*nearest == NULL ||
        llabs(fix_time(fix) - scene->at) < llabs(fix_time(*nearest) - scene->at)) {
        *nearest = fix;
    }
}

static void consider_entry(incident_scene *scene, const timeline_entry *entry)
{
    static const char *const occasions[ENTRY_KIND_COUNT] = {
        [ENTRY_INSERTION] =
            /* TRANSLATORS: This and the next say on what occasion an odometer was read. */
        TR_LATER("a card went in"),
        [ENTRY_PLACE] = TR_LATER("a work period began or ended"),
        [ENTRY_POSITION] = TR_LATER("three hours of driving"),
        [ENTRY_BORDER_CROSSING] = TR_LATER("a border"),
        [ENTRY_LOAD] = TR_LATER("loading or unloading")};
    if (entry->kind == ENTRY_CALIBRATION) {
        consider_reading(scene, entry->start,
                         entry->start > scene->at ? entry->odometer : entry->odometer_after,
                         TR_LATER("a calibration"));
    } else if (occasions[entry->kind] != NULL &&
               (entry->kind != ENTRY_PLACE || entry->code <= LAST_TIMED_ENTRY)) {
        consider_reading(scene, entry->start, entry->odometer, occasions[entry->kind]);
    }
    if (entry->kind == ENTRY_INSERTION) {
        consider_reading(scene, entry->end, entry->odometer_after, TR_LATER("a card came out"));
    }
    if (entry->has_position) {
        consider_fix(scene, entry);
    }
}

static tacho_span span_between(tacho_time a, tacho_time b)
{
    return (tacho_span){LEAST(a, b), MOST(a, b) + 1};
}

/* NaN across a gap. */
static double metres_within(const speed_track *track, tacho_span span)
{
    double metres = 0;
    double before = NO_NUMBER;
    for (tacho_time time = span.start; time < span.end && !isnan(metres); time++) {
        speed_second second = track_second(track, time);
        double kmh = second.state == SECOND_MEASURED ? second.kmh : NO_NUMBER;
        metres += time == span.start ? 0 * kmh : metres_between(before, kmh);
        before = kmh;
    }
    return metres;
}

static double odometer_from(const incident_scene *scene, const odometer_reading *reading)
{
    if (reading->time == TACHO_NO_TIME) {
        return NO_NUMBER;
    }
    double km =
        metres_within(&scene->incident->track, span_between(reading->time, scene->at)) / 1000;
    return reading->km + (reading->time > scene->at ? -km : km);
}

static int32_t mileage_step_of(int32_t km)
{
    return (km + MILEAGE_STEP_KM / 2) / MILEAGE_STEP_KM;
}

static void estimate_odometer(incident_scene *scene)
{
    scene_place *place = &scene->place;
    const odometer_reading *readings = place->readings;
    bool later_is_nearer = readings[1].time != TACHO_NO_TIME &&
                           readings[1].time - scene->at < scene->at - readings[0].time;
    place->odometer_method = TR_LATER("From a reading and the integrated speed since or until it.");
    place->odometer = odometer_from(scene, &readings[later_is_nearer]);
    if (isnan(place->odometer)) {
        place->odometer = odometer_from(scene, &readings[!later_is_nearer]);
    }
    if (!isnan(place->odometer)) {
        return;
    }
    bool round_alike = readings[0].km > 0 && readings[1].km >= readings[0].km &&
                       mileage_step_of(readings[0].km) == mileage_step_of(readings[1].km);
    place->odometer = round_alike ? readings[0].km : NO_NUMBER;
    place->odometer_method =
        round_alike ? TR_LATER("The readings before and after round to the same 10 km.")
                    : TR_LATER("No unbroken speed data join a reading to the instant.");
}

/* Whether one transfer would have a block for any movement in the span. */
static bool is_within_a_transfer(const tacho_incident *incident, tacho_span span)
{
    for (size_t i = 0; i < incident->transfers.count; i++) {
        const speed_transfer *transfer = &incident->transfers.items[i];
        if (transfer->oldest <= span.start && transfer->undated == 0 &&
            incident->files.items[transfer->file].downloaded >= span.end - 1) {
            return true;
        }
    }
    return false;
}

/* On a ferry, or without power or its sensor, a unit sees no movement. */
static bool may_move_unseen(incident_scene *scene, tacho_span span)
{
    const period_list *periods = &scene->vehicle->periods[0];
    entry_choice events = events_touching(scene->vehicle, span);
    bool may = false;
    for (size_t i = 0; i < events.count; i++) {
        int32_t code = events.items[i]->code;
        may |= (code >= EVENT_POWER_INTERRUPTION && code <= EVENT_MOTION_CONFLICT) ||
               code == FAULT_SENSOR || code == FAULT_INTERNAL_SENSOR;
    }
    for (size_t i = periods_find(periods, span.start);
         i < periods->count && periods->items[i].start < span.end; i++) {
        may |= (periods->items[i].flags & TACHO_FERRY) != 0;
    }
    scene->failed |= events.failed;
    free(events.items);
    return may;
}

static bool stood_since_or_until(incident_scene *scene, const timeline_entry *fix)
{
    tacho_span span = span_between(fix_time(fix), scene->at);
    bool stood = span.end - span.start <= WEEK && is_within_a_transfer(scene->incident, span);
    for (tacho_time time = span.start; stood && time < span.end; time++) {
        speed_second second = track_second(&scene->incident->track, time);
        stood =
            second.state == SECOND_ABSENT || (second.state == SECOND_MEASURED && second.kmh == 0);
    }
    return stood && !may_move_unseen(scene, span);
}

void scene_find_place(incident_scene *scene)
{
    const tacho_timeline *vehicle = scene->vehicle;
    scene_place *place = &scene->place;
    for (size_t i = 0; i < vehicle->day_facts.count; i++) {
        const timeline_day *day = &vehicle->day_facts.items[i];
        consider_reading(scene, day->date + DAY, day->is_running ? UNKNOWN_NUMBER : day->odometer,
                         TR_LATER("midnight, UTC"));
    }
    for (entry_kind kind = 0; kind < ENTRY_KIND_COUNT; kind++) {
        for (size_t i = 0; i < vehicle->entries[kind].count; i++) {
            consider_entry(scene, &vehicle->entries[kind].items[i]);
        }
    }
    estimate_odometer(scene);
    if (place->fixes.before != NULL && stood_since_or_until(scene, place->fixes.before)) {
        place->position = place->fixes.before;
    } else if (place->fixes.after != NULL && stood_since_or_until(scene, place->fixes.after)) {
        place->position = place->fixes.after;
    }
}
