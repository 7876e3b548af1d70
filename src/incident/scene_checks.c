/* How far the unit can be believed at an instant: its calibration, its clock and the audit. */
#include "audit/checks.h"
#include "incident/scene.h"

enum {
    /* CalibrationPurpose */
    FIRST_INSTALLATION = 2,
    PERIODIC_INSPECTION = 4,
    INSPECTION_MONTHS = 24,
    EVENT_TIME_CONFLICT = 0x0B
};

static void consider(entry_pair *nearest, const timeline_entry *entry, tacho_time at)
{
    if (entry->start <= at && (nearest->before == NULL || entry->start >= nearest->before->start)) {
        nearest->before = entry;
    } else if (entry->start > at &&
               (nearest->after == NULL || entry->start < nearest->after->start)) {
        nearest->after = entry;
    }
}

static void find_calibration(const entry_list *calibrations, tacho_time at, scene_workshop *found)
{
    for (size_t i = 0; i < calibrations->count; i++) {
        const timeline_entry *made = &calibrations->items[i];
        bool is_inspection = made->code >= FIRST_INSTALLATION && made->code <= PERIODIC_INSPECTION;
        if (is_inspection) {
            consider(&found->inspections, made, at);
        }
        if (made->start <= at) {
            found->amended = is_inspection ? NULL : made;
            found->due = is_inspection ? add_months(made->start, INSPECTION_MONTHS) : found->due;
            found->due = made->next_calibration > made->start ? made->next_calibration : found->due;
        }
        if (made->clock_before != TACHO_NO_TIME && made->clock_before != made->start) {
            consider(&found->clock_settings, made, at);
        }
    }
}

void scene_find_workshop(incident_scene *scene)
{
    const entry_list *entries = scene->vehicle->entries;
    scene_workshop *found = &scene->workshop;
    find_calibration(&entries[ENTRY_CALIBRATION], scene->at, found);
    for (size_t i = 0; i < entries[ENTRY_CLOCK_ADJUSTMENT].count; i++) {
        consider(&found->clock_settings, &entries[ENTRY_CLOCK_ADJUSTMENT].items[i], scene->at);
    }
    for (size_t i = 0; i < entries[ENTRY_EVENT].count; i++) {
        if (entries[ENTRY_EVENT].items[i].code == EVENT_TIME_CONFLICT) {
            consider(&found->time_conflicts, &entries[ENTRY_EVENT].items[i], scene->at);
        }
    }
    found->is_near = is_near_workshop(&(subject_audit){.timeline = scene->vehicle}, scene->at);
}

/* A jump of the constants, at the inspection before or after, bears on every speed between. */
static bool bears_on(const incident_scene *scene, const observation *seen)
{
    const entry_pair *inspections = &scene->workshop.inspections;
    tacho_span span = {scene->at - DAY, scene->at + DAY};
    if (seen->type == ANOMALY_CALIBRATION_JUMP) {
        span.start = inspections->before == NULL ? span.start : inspections->before->start - DAY;
        span.end = inspections->after == NULL ? span.end : inspections->after->start + DAY;
    }
    return spans_meet(seen->span, span);
}

static void take_findings(incident_scene *scene, const tacho_timeline *timeline)
{
    subject_audit audit = {.timeline = timeline, .zone = scene->zone};
    audit_compare(&audit, scene->vehicle);
    scene->failed |= audit_finish(&audit, NULL) != TACHO_OK;
    for (size_t i = 0; i < audit.observations.count; i++) {
        observation seen = audit.observations.items[i];
        if (bears_on(scene, &seen)) {
            seen.seen = arena_text(&scene->arena, seen.seen);
            seen.cause = NULL;
            LIST_PUSH(&scene->findings, (scene_finding){timeline->title, seen});
        }
    }
    audit_free(&audit);
}

void scene_find_findings(incident_scene *scene)
{
    take_findings(scene, scene->vehicle);
    for (size_t slot = 0; slot < COUNT_OF(scene->crew); slot++) {
        if (scene->crew[slot].card != NULL) {
            take_findings(scene, scene->crew[slot].card);
        }
    }
}
