/* The seconds around an instant: speed, distance, acceleration and braking. */
#include "incident/scene.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/spoken.h"
#include "base/text.h"
#include "text/translate.h"

enum {
    /* A phase can last no longer, so none that is shown loses its ends. */
    PHASE_MARGIN = FASTEST_RECORDED_KMH / TELLING_FALL + 5,
    LEAST_SHOWN_FALL = 5
};

static void take_rows(incident_scene *scene)
{
    double before = NO_NUMBER;
    for (tacho_time time = scene->shown.start; time < scene->shown.end; time++) {
        speed_second second = track_second(&scene->incident->track, time);
        double kmh = second.state == SECOND_MEASURED ? second.kmh : NO_NUMBER;
        LIST_PUSH(&scene->rows,
                  (scene_row){time, second, kmh, NO_NUMBER, (kmh - before) / KMH_PER_MS});
        before = kmh;
    }
}

/* Outward from the instant. An unknown speed makes all beyond it unknown. */
static void integrate(incident_scene *scene)
{
    scene_row *rows = scene->rows.items;
    size_t instant = (size_t)(scene->at - scene->shown.start);
    rows[instant].metres = isnan(rows[instant].kmh) ? NO_NUMBER : 0;
    for (size_t i = instant; i > 0; i--) {
        rows[i - 1].metres = rows[i].metres - metres_between(rows[i - 1].kmh, rows[i].kmh);
    }
    for (size_t i = instant + 1; i < scene->rows.count; i++) {
        rows[i].metres = rows[i - 1].metres + metres_between(rows[i - 1].kmh, rows[i].kmh);
    }
}

static void take_phases(incident_scene *scene)
{
    tacho_time start = scene->shown.start - PHASE_MARGIN;
    size_t count = scene->rows.count + 2 * (size_t)PHASE_MARGIN;
    uint8_t *speeds = arena_allocate(&scene->arena, count);
    for (size_t i = 0; speeds != NULL && i < count; i++) {
        speed_second second = track_second(&scene->incident->track, start + (tacho_time)i);
        speeds[i] = second.state == SECOND_MEASURED ? second.kmh : NO_SPEED;
    }
    braking_phase phase;
    for (size_t index = 0; speeds != NULL && braking_next(start, (tacho_bytes){speeds, count},
                                                          &index, TELLING_FALL, &phase);) {
        if (phase.start + 1 < scene->shown.end &&
            phase.start + braking_seconds(&phase) > scene->shown.start &&
            braking_from(&phase) - braking_to(&phase) >= LEAST_SHOWN_FALL) {
            LIST_PUSH(&scene->phases, phase);
        }
    }
}

/* The record and the braking phases may reach beyond the rows. */
static tacho_span span_used(const incident_scene *scene)
{
    tacho_span used = {LEAST(scene->shown.start, scene->at - RECORD_SECONDS_BEFORE),
                       MOST(scene->shown.end, scene->at + RECORD_SECONDS_AFTER + 1)};
    for (size_t i = 0; i < scene->phases.count; i++) {
        const braking_phase *phase = &scene->phases.items[i];
        used.start = LEAST(used.start, phase->start);
        used.end = MOST(used.end, phase->start + (tacho_time)phase->speeds.size);
    }
    return used;
}

static void trace_sources(incident_scene *scene)
{
    const tacho_incident *incident = scene->incident;
    tacho_span used = span_used(scene);
    size_t most = 0;
    scene->standing = SPEED_PROVEN;
    for (tacho_time time = used.start; time < used.end; time++) {
        speed_second second = track_second(&incident->track, time);
        if (second.state != SECOND_ABSENT) {
            scene->standing = LEAST(scene->standing, second.standing);
            scene->seconds_used[second.transfer]++;
            most = scene->seconds_used[second.transfer] > scene->seconds_used[most]
                       ? second.transfer
                       : most;
        }
    }
    scene->main = &incident->files.items[incident->transfers.items[most].file];
}

static tacho_status choose_span(const tacho_incident_options *options, tacho_span *shown,
                                tacho_error *error)
{
    tacho_time at = options->at;
    if (at < 2 * DAY || at > END_OF_TIME) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "the instant is no time of a tachograph");
    }
    tacho_time first = options->first == TACHO_NO_TIME ? at - USUAL_SECONDS_BEFORE : options->first;
    tacho_time last = options->last == TACHO_NO_TIME ? at + USUAL_SECONDS_AFTER : options->last;
    if (first > at || last < at || first < at - DAY || last > at + DAY) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "the seconds shown must include the instant, and lie within a day of it");
    }
    *shown = (tacho_span){first, last + 1};
    return TACHO_OK;
}

static tacho_status fill(incident_scene *scene, tacho_error *error)
{
    take_rows(scene);
    scene->seconds_used =
        arena_allocate(&scene->arena, scene->incident->transfers.count * sizeof(size_t));
    if (scene->rows.failed || scene->seconds_used == NULL) {
        return error_no_memory(error);
    }
    integrate(scene);
    take_phases(scene);
    trace_sources(scene);
    scene->events = events_touching(
        scene->vehicle, (tacho_span){scene->shown.start - HOUR, scene->shown.end + HOUR});
    scene_find_crew(scene);
    scene_find_workshop(scene);
    scene_find_findings(scene);
    scene_find_place(scene);
    scene_fill_record(scene);
    bool failed = scene->failed || scene->phases.failed || scene->events.failed ||
                  scene->findings.failed || scene->arena.failed;
    return failed ? error_no_memory(error) : record_status(&scene->record, error);
}

tacho_status scene_new(tacho_incident *incident, const tacho_incident_options *options,
                       incident_scene **scene, tacho_error *error)
{
    tacho_span shown = {0, 0};
    *scene = NULL;
    tacho_status status = choose_span(options, &shown, error);
    status = status == TACHO_OK ? incident_settle(incident, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    if (incident_vehicle(incident) == NULL || !track_touches(&incident->track, shown)) {
        return incident_refuse_uncovered(incident, options->at, options->zone, error);
    }
    *scene = calloc(1, sizeof **scene);
    if (*scene == NULL) {
        return error_no_memory(error);
    }
    (*scene)->incident = incident;
    (*scene)->vehicle = incident_vehicle(incident);
    (*scene)->zone = options->zone;
    (*scene)->at = options->at;
    (*scene)->shown = shown;
    return fill(*scene, error);
}

void scene_free(incident_scene *scene)
{
    if (scene != NULL) {
        free(scene->rows.items);
        free(scene->phases.items);
        free(scene->events.items);
        free(scene->findings.items);
        record_free(&scene->record);
        arena_free(&scene->arena);
        free(scene);
    }
}

tacho_text second_in_words(const speed_second *second)
{
    tacho_text words = {""};
    phrase_text readings = {""};
    if (second->state == SECOND_DISPUTED) {
        readings = phrase("%d", second->kmh);
    }
    for (size_t i = 0; i < second->rival_count; i++) {
        /* TRANSLATORS: Adds a speed to a list of them. */
        readings = readings.text[0] == '\0'
                       ? phrase("%d", second->rivals[i])
                       : phrase(tr("%s or %d"), readings.text, second->rivals[i]);
    }
    if (second->state == SECOND_DISPUTED) {
        SPOKEN_PRINT(words.text,
                     second->has_more_rivals ? tr("disputed: %s km/h and others")
                                             : tr("disputed: %s km/h"),
                     readings.text);
    } else if (second->state == SECOND_BEYOND_RANGE) {
        SPOKEN_PRINT(words.text, "%d is beyond the unit's range", second->kmh);
    } else if (second->state != SECOND_MEASURED) {
        TEXT_COPY(words.text, second->state == SECOND_UNSET ? tr("stored as unknown (FF)")
                                                            : tr("no speed data"));
    } else if (second->rival_count > 0) {
        SPOKEN_PRINT(words.text,
                     second->has_more_rivals ? tr("a file with a worse signature has %s and others")
                                             : tr("a file with a worse signature has %s"),
                     readings.text);
    }
    return words;
}

void scene_write_csv(const incident_scene *scene, byte_buffer *csv)
{
    buffer_text(csv, "time,offset_s,speed_kmh,distance_m,acceleration_ms2,speed_ms,acceleration_g,"
                     "proven,note\n");
    /* The table is for programs, and a translated note might hold a comma. */
    language before = language_use(ENGLISH);
    for (size_t i = 0; i < scene->rows.count; i++) {
        const scene_row *row = &scene->rows.items[i];
        buffer_printf(csv, "%s,%d,%s,%s,%s,%s,%s,%s,%s\n",
                      format_zoned_iso(scene->zone, row->time).text, (int)(row->time - scene->at),
                      format_decimal(row->kmh, 0).text,
                      format_decimal(magnitude(row->metres), 1).text,
                      format_decimal(row->acceleration, 2).text,
                      format_decimal(row->kmh / KMH_PER_MS, 2).text,
                      format_decimal(row->acceleration / STANDARD_GRAVITY, 2).text,
                      row->second.state == SECOND_ABSENT     ? ""
                      : row->second.standing == SPEED_PROVEN ? "yes"
                                                             : "no",
                      second_in_words(&row->second).text);
    }
    language_use(before);
}
