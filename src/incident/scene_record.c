/* The J1698 elements that a vehicle unit can fill. A difference of two speeds is no delta-V, and
 * slowing is no brake switch. */
#include "base/path.h"
#include "incident/scene.h"
#include "text/translate.h"

static void add_speeds(const incident_scene *scene, event_record *record)
{
    for (int offset = -RECORD_SECONDS_BEFORE; offset <= RECORD_SECONDS_AFTER; offset++) {
        speed_second second = track_second(&scene->incident->track, scene->at + offset);
        bool has_value = second.state == SECOND_MEASURED || second.state == SECOND_BEYOND_RANGE;
        record_add(record, J_SPEED, ORIGIN_RECORDED,
                   (element_sample){.state = second.state == SECOND_MEASURED ? STATE_VALID
                                             : second.state > SECOND_UNSET   ? STATE_INVALID
                                                                             : STATE_NOT_AVAILABLE,
                                    .value = has_value ? second.kmh : NO_NUMBER,
                                    .time = offset});
    }
    record->data[J_SPEED].note = TR_LATER("Of the drive line, within ±6 km/h, and without a sign.");
}

static void add_date(tacho_time at, event_record *record)
{
    civil_time civil = civil_from_time(at);
    const int parts[] = {civil.year, civil.month,  civil.day,
                         civil.hour, civil.minute, civil.second};
    for (element_id id = J_YEAR; id <= J_SECOND; id++) {
        record_set(record, id, ORIGIN_ENTERED, parts[id - J_YEAR]);
    }
    record->data[J_HOUR].note = TR_LATER("The chosen instant, in UTC by the unit's clock.");
}

/* `first` is the element of its degrees, which those of minutes and seconds follow. */
static void add_angle(event_record *record, element_id first, element_id hemisphere, double degrees)
{
    int tenths = (int)(magnitude(degrees) * TENTHS_PER_DEGREE + 0.5);
    const int parts[] = {tenths / TENTHS_PER_DEGREE, tenths % TENTHS_PER_DEGREE / 10,
                         tenths % 10 * 6};
    for (unsigned i = 0; i < COUNT_OF(parts); i++) {
        record_set(record, first + i, ORIGIN_RECORDED, parts[i]);
    }
    record_set(record, hemisphere, ORIGIN_RECORDED, degrees < 0);
}

static void add_place(const scene_place *place, event_record *record)
{
    if (!isnan(place->odometer)) {
        record_set(record, J_ODOMETER, ORIGIN_DERIVED, place->odometer);
    }
    record->data[J_ODOMETER].note = place->odometer_method;
    if (isnan(place->odometer) && place->readings[0].km > 0 && place->readings[1].km > 0) {
        record->data[J_ODOMETER].note = arena_printf(
            &record->arena, TR_LATER("%s It was %d km before, and %d km after."),
            place->odometer_method, (int)place->readings[0].km, (int)place->readings[1].km);
    }
    if (place->position != NULL) {
        add_angle(record, J_LATITUDE_DEGREE, OWN_LATITUDE_HEMISPHERE, place->position->latitude);
        add_angle(record, J_LONGITUDE_DEGREE, OWN_LONGITUDE_HEMISPHERE, place->position->longitude);
        record->data[J_LATITUDE_DEGREE].note =
            arena_printf(&record->arena,
                         TR_LATER("The fix of %s, in steps of 6 seconds of arc. No movement is "
                                  "recorded between it and "
                                  "the instant."),
                         format_iso(fix_time(place->position)).text);
    }
}

static void add_files(const incident_scene *scene, event_record *record)
{
    const tacho_incident *incident = scene->incident;
    for (size_t i = 0; i < incident->files.count; i++) {
        const incident_file *file = &incident->files.items[i];
        if (file->is_unit) {
            LIST_PUSH(&record->files, (record_file){path_name(file->name), file->sha256,
                                                    tacho_verdict_name(file->verdict)});
        }
    }
}

void scene_fill_record(incident_scene *scene)
{
    event_record *record = &scene->record;
    record_init(record, SOURCE_TACHOGRAPH);
    record->title = arena_printf(&record->arena, TR_LATER("Tachograph of %s at %s"),
                                 scene->vehicle->title, format_iso(scene->at).text);
    record->time_zero =
        TR_LATER("Time 0 is an instant that the user chose. It is no T0, since a vehicle "
                 "unit has no crash sensor and marks no crash.");
    record_remark(record, "Lorries and buses are outside the scope of J1698.");
    if (scene->standing != SPEED_PROVEN) {
        record_remark(record, "No valid signature proves these speeds.");
    }
    if (scene->workshop.is_near) {
        record_remark(record, "A workshop had the unit within a day: speeds may be test signals.");
    }
    add_files(scene, record);
    add_speeds(scene, record);
    if (scene->main->vin[0] != '\0') {
        record_add(
            record, J_VIN, ORIGIN_RECORDED,
            (element_sample){.state = STATE_VALID, .value = NO_NUMBER, .text = scene->main->vin});
    }
    add_date(scene->at, record);
    add_place(&scene->place, record);
}
