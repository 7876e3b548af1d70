#include "base/calendar.h"
#include "base/random.h"
#include "base/text.h"
#include "ddd/codec.h"
#include "sim/plants.h"
#include "sim/signing.h"
#include "sim/story_records.h"

enum {
    /* A unit keeps only the latest and the worst of each kind of event. */
    EVENT_DAYS = 180,
    HARD_STOP_SECOND = 20
};

typedef struct unit_maker {
    const story *told;
    memory_arena arena;
    test_signer signer;
    story_day recent;       /* EVENT_DAYS ago */
    story_day day;          /* of an activities transfer */
    tacho_time last_driven; /* the minute, once the speeds have been counted */
} unit_maker;

static void fill_overview_record(const unit_maker *maker, tacho_value record)
{
    const story *told = maker->told;
    const char *type = tacho_value_type(record);
    if (text_equal(type, "VuDownloadActivityData") && told->previous_download == TACHO_NO_TIME) {
        return;
    }
    fill_vehicle_and_holder(record, told);
    fill_card_number(record, told, TACHO_COMPANY_CARD);
    value_set_number(text_equal(type, "CurrentDateTime") ? record : NO_VALUE, told->now);
    value_set_number(text_equal(type, "CardSlotsStatus") ? record : NO_VALUE, told->slots);
    set_number_at(record, "minDownloadableTime", maker->day.date);
    set_number_at(record, "maxDownloadableTime", told->now);
    set_number_at(record, "downloadingTime", told->previous_download);
    value_set_text(value_find(record, "Name"), STORY_COMPANY);
}

static void fill_technical_record(const unit_maker *maker, tacho_value record)
{
    const story *told = maker->told;
    tacho_time installed = day_of(told->begins);
    set_text_at(record, "vuManufacturerName", "Simulated Tachograph Works");
    set_text_at(record, "vuManufacturerAddress", STORY_ADDRESS);
    set_text_at(record, "vuPartNumber", "SIMULATED");
    fill_serial_number(tacho_value_at(record, "vuSerialNumber"), told, TACHO_VEHICLE_UNIT);
    set_text_at(record, "vuSoftwareIdentification.vuSoftwareVersion", "SIM1");
    set_number_at(record, "vuSoftwareIdentification.vuSoftInstallationDate", installed - 60 * DAY);
    set_number_at(record, "vuManufacturingDate", installed - 60 * DAY);
    set_text_at(record, "vuApprovalNumber", "e0-SIM");
    set_number_at(record, "vuGeneration", 2);
    fill_serial_number(tacho_value_at(record, "sensorSerialNumber"), told, EQUIPMENT_MOTION_SENSOR);
    set_text_at(record, "sensorApprovalNumber", "e0-SIM");
    value_set_number(value_find(record, "SensorPairingDate"), installed);
}

static void fill_record(const unit_maker *maker, transfer_kind kind, tacho_value record)
{
    const story_day *day = &maker->day;
    if (kind == TRANSFER_OVERVIEW) {
        fill_overview_record(maker, record);
    } else if (kind == TRANSFER_TECHNICAL) {
        fill_technical_record(maker, record);
    } else if (text_equal(tacho_value_type(record), "DateOfDayDownloaded")) {
        value_set_number(record, LEAST(day->date + DAY - 1, maker->told->now));
    } else if (text_equal(tacho_value_type(record), "OdometerValueMidnight")) {
        value_set_number(record, day->odometer_before + day->distance);
    }
}

static int cruising_speed(const story *told, tacho_time time)
{
    seeded_random random = {(uint64_t)(time / (7 * MINUTE)) ^ (uint64_t)told->number << 32};
    return random_chance(&random, 250) ? random_between(&random, 35, 70)
                                       : random_between(&random, 78, 88);
}

/* The brakes take a second to bite, and then give about 5 m/s². */
static void stop_hard(uint8_t speeds[60], int speed)
{
    static const int falls[] = {1, 9, 17, 18, 19, 18};
    for (int second = 0; second < 60; second++) {
        int braking = second - HARD_STOP_SECOND;
        speed -= braking < 0 ? 0 : LEAST(speed, falls[LEAST(braking, (int)COUNT_OF(falls) - 1)]);
        speeds[second] = (uint8_t)speed;
    }
}

static void add_speed_block(unit_maker *maker, tacho_value list, tacho_time start, bool first,
                            bool last)
{
    seeded_random random = {(uint64_t)start ^ (uint64_t)maker->told->number << 32};
    int before = first ? 0 : cruising_speed(maker->told, start - MINUTE);
    int after = last ? 0 : cruising_speed(maker->told, start);
    uint8_t speeds[60];
    for (int second = 0; second < 60; second++) {
        int speed = before + (after - before) * (second + 1) / 60;
        speeds[second] = (uint8_t)(speed + (speed > 10 ? random_between(&random, -1, 1) : 0));
    }
    if (is_planted(maker->told, PLANT_IMPOSSIBLE_SPEED, day_of(start), 0) && start % HOUR == 0) {
        speeds[20] = speeds[40] = 0;
    }
    if (maker->told->has_hard_stop && start == maker->last_driven) {
        stop_hard(speeds, before);
    }
    tacho_value block = value_append_new(&maker->arena, list);
    set_number_at(block, "speedBlockBeginDate", start);
    value_set_octets(tacho_value_at(block, "speedsPerSecond"), BYTES_OF(speeds));
}

/* Such a day is in every download of its days, as if the unit had been read at once. */
static bool has_planted_speed(const story *told, const story_day *day)
{
    return (told->plant == PLANT_IMPOSSIBLE_SPEED || told->plant == PLANT_SPEED_IN_BREAK) &&
           day->date == told->planted_on && day->date > told->now - told->unit_days * DAY - DAY;
}

/* Returns the minutes of driving since `recent`, of which the first `passed_over` get no block. */
static size_t add_speeds(unit_maker *maker, tacho_value list, size_t passed_over)
{
    size_t count = 0;
    for (story_day day = maker->recent; day.date < maker->told->now;
         day = story_next_day(maker->told, &day)) {
        for (size_t i = 1; i < day.span_count; i++) {
            unsigned first = day.spans[i - 1].minute;
            bool moves =
                day.spans[i - 1].activity == STORY_DRIVING ||
                (i - 1 == THE_BREAK && is_planted(maker->told, PLANT_SPEED_IN_BREAK, day.date, 0));
            for (unsigned minute = first; moves && minute < day.spans[i].minute; minute++) {
                maker->last_driven = MOST(maker->last_driven, day.date + minute * MINUTE);
                if (count++ >= passed_over ||
                    (passed_over != SIZE_MAX && has_planted_speed(maker->told, &day))) {
                    add_speed_block(maker, list, day.date + minute * MINUTE, minute == first,
                                    minute + 1 == day.spans[i].minute);
                }
            }
        }
    }
    return count;
}

static void fill_list(unit_maker *maker, transfer_kind kind, tacho_value list)
{
    static const char *const left_empty[] = {
        "VuControlActivityRecord", "SensorExternalGNSSCoupledRecord", "VuCardRecord",
        "VuITSConsentRecord", "VuPowerSupplyInterruptionRecord"};
    static const char *const single[] = {"DateOfDayDownloaded", "OdometerValueMidnight",
                                         "VuOverSpeedingControlData"};
    const story *told = maker->told;
    if (list.type->form == FORM_ACTIVITY_CHANGES) {
        byte_buffer words = {0};
        story_write_changes(told, &maker->day, false, &words);
        value_set_octets(list, arena_copy(&maker->arena, buffer_bytes(&words)));
        buffer_free(&words);
    } else if (kind == TRANSFER_SPEED) {
        size_t driven = add_speeds(maker, list, SIZE_MAX);
        add_speeds(maker, list, driven - LEAST(driven, told->speed_minutes));
    } else if (text_equal(list.type->element->name, "VuCalibrationRecord")) {
        append_calibrations(&maker->arena, list, told);
    } else if (text_equal(list.type->element->name, "VuTimeAdjustmentRecord")) {
        append_clock_adjustments(&maker->arena, list, told);
    } else if (text_equal(list.type->element->name, "VuCompanyLocksRecord")) {
        append_locks(&maker->arena, list, told);
    } else if (kind == TRANSFER_OVERVIEW || kind == TRANSFER_TECHNICAL ||
               text_index(single, COUNT_OF(single), list.type->element->name) >= 0) {
        if (text_index(left_empty, COUNT_OF(left_empty), list.type->element->name) < 0) {
            fill_record(maker, kind, value_append_new(&maker->arena, list));
        }
    } else if (kind == TRANSFER_ACTIVITIES) {
        if (!is_withheld(told, maker->day.date)) {
            append_day_records(&maker->arena, list, told, &maker->day);
        }
    } else {
        for (story_day day = maker->recent; day.date < told->now;
             day = story_next_day(told, &day)) {
            append_day_records(&maker->arena, list, told, &day);
        }
    }
}

static void encode_part(unit_maker *maker, transfer_kind kind, tacho_value part,
                        byte_buffer *contents)
{
    const char *name = tacho_value_type(part);
    if (strstr(name, "Certificate") != NULL || text_begins_with(name, "Signature")) {
        return;
    }
    if (part.type != NULL && type_is_open(part.type)) {
        fill_list(maker, kind, tacho_value_item(part, tacho_value_count(part) - 1));
    } else {
        fill_record(maker, kind, part);
    }
    codec_encode(part, contents);
}

static void write_transfer(unit_maker *maker, transfer_kind kind, byte_buffer *file)
{
    tacho_generation generation = maker->told->generation;
    byte_buffer contents = {0};
    if (generation == TACHO_GENERATION_1) {
        tacho_value whole = value_new(&maker->arena, transfer_type_g1(kind));
        for (size_t i = 0; i < tacho_value_count(whole); i++) {
            encode_part(maker, kind, tacho_value_item(whole, i), &contents);
        }
    } else {
        tacho_bytes arrays = transfer_arrays(kind, generation);
        for (size_t i = 0; i < arrays.size; i++) {
            encode_part(maker, kind, record_array_new(&maker->arena, arrays.data[i], generation),
                        &contents);
        }
    }
    contents.failed |= maker->arena.failed;
    write_signed_transfer(file, &maker->signer, transfer_trep(kind, generation), &contents);
    buffer_free(&contents);
    arena_free(&maker->arena);
}

void invent_unit(const story *told, byte_buffer *file)
{
    tacho_time today = day_of(told->now);
    unit_maker maker = {.told = told,
                        .recent = story_day_from(told, today - EVENT_DAYS * DAY),
                        .day = story_day_from(told, today + DAY - told->unit_days * DAY)};
    tacho_value serial =
        value_new(&maker.arena, type_named("ExtendedSerialNumber", told->generation));
    fill_serial_number(serial, told, TACHO_VEHICLE_UNIT);
    open_equipment_signer(&maker.signer, TACHO_VEHICLE_UNIT, told->generation, serial, told->curve);
    if (told->generation == TACHO_GENERATION_2_2) {
        buffer_append(file, BYTES(TRANSFER_MARK, TRANSFER_VERSION, 0x01, 0x01));
    }
    write_transfer(&maker, TRANSFER_OVERVIEW, file);
    for (; maker.day.date <= today; maker.day = story_next_day(told, &maker.day)) {
        write_transfer(&maker, TRANSFER_ACTIVITIES, file);
    }
    for (transfer_kind kind = TRANSFER_EVENTS; kind <= TRANSFER_TECHNICAL; kind++) {
        write_transfer(&maker, kind, file);
    }
    test_signer_close(&maker.signer);
}
