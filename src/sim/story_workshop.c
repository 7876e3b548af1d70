/* What workshops and companies have done to a story's unit: calibrations, its clock and its locks.
 */
#include "base/text.h"
#include "sim/plants.h"
#include "sim/story_records.h"

enum {
    /* CalibrationPurpose */
    ACTIVATION = 1,
    INSTALLATION = 3,
    PERIODIC_INSPECTION = 4,
    MAKERS_PURPOSE = 0x83,
    USUAL_CONSTANT = 8000,
    /* Before any shift or visit */
    WORKSHOP_HOUR = 3
};

#define UNSET_CALIBRATION_DATE ((tacho_time)473385600) /* 1985-01-01 */

static void fill_workshop(tacho_value record, const story *told, tacho_time made)
{
    fill_card_number(record, told, TACHO_WORKSHOP_CARD);
    set_text_at(record, "workshopName", STORY_WORKSHOP);
    set_text_at(record, "workshopAddress", STORY_ADDRESS);
    set_number_at(record, "workshopCardExpiryDate", add_months(made, 12));
    set_number_at(record, "oldTimeValue", made);
    set_number_at(record, "newTimeValue", made);
}

static void set_constants(tacho_value record, int constant)
{
    set_number_at(record, "wVehicleCharacteristicConstant", constant);
    set_number_at(record, "kConstantOfRecordingEquipment", constant);
}

static tacho_value add_calibration(memory_arena *arena, tacho_value list, const story *told,
                                   tacho_time made, int purpose)
{
    tacho_value record = value_append_new(arena, list);
    uint32_t odometer = story_day_from(told, made).odometer_before;
    fill_vehicle_and_holder(record, told);
    fill_workshop(record, told, made);
    set_number_at(record, "calibrationPurpose", purpose);
    set_constants(record, USUAL_CONSTANT);
    set_number_at(record, "lTyreCircumference", 3200 * 8);
    set_text_at(record, "tyreSize", "315/70 R22.5");
    set_number_at(record, "authorisedSpeed", 90);
    set_number_at(record, "oldOdometerValue", odometer);
    set_number_at(record, "newOdometerValue", odometer);
    set_number_at(record, "nextCalibrationDate", add_months(day_of(made), INSPECTION_MONTHS));
    set_number_at(record, "calibrationCountry", story_people_of(told).nation);
    set_number_at(record, "calibrationCountryTimestamp", made);
    fill_serial_number(tacho_value_at(record, "vuSerialNumber"), told, TACHO_VEHICLE_UNIT);
    fill_serial_number(tacho_value_at(record, "sensorSerialNumber"), told, EQUIPMENT_MOTION_SENSOR);
    tacho_value seals = tacho_value_at(value_at_prefix(record, "sealData"), "sealRecords");
    for (size_t i = 0; i < tacho_value_count(seals); i++) {
        set_number_at(tacho_value_item(seals, i), "equipmentType", EQUIPMENT_UNUSED_SEAL);
    }
    return record;
}

/* The factory knows nothing of the vehicle yet. */
static void add_factory_records(memory_arena *arena, tacho_value list, const story *told)
{
    for (int step = 0; step < 2; step++) {
        tacho_value record =
            add_calibration(arena, list, told, day_of(told->begins) + (1 + step) * HOUR,
                            step == 0 ? ACTIVATION : MAKERS_PURPOSE);
        set_constants(record, USUAL_CONSTANT / 2);
        set_text_at(record, "vehicleIdentificationNumber", "?????????????????");
        value_set_text(value_find(record, "VehicleRegistrationNumber"), "?????????????");
        set_text_at(record, "tyreSize", "???????????????");
        set_number_at(record, "nextCalibrationDate", UNSET_CALIBRATION_DATE);
    }
}

void append_calibrations(memory_arena *arena, tacho_value list, const story *told)
{
    if (told->is_untidy) {
        add_factory_records(arena, list, told);
    }
    tacho_time planted = told->planted_on + WORKSHOP_HOUR * HOUR;
    bool is_due = told->plant == PLANT_ODOMETER_SET || told->plant == PLANT_CONSTANTS_JUMP;
    is_due &= planted < told->now;
    tacho_time made = story_last_inspection(told, is_due ? planted : told->now);
    add_calibration(arena, list, told, made,
                    day_of(made) == day_of(told->begins) ? INSTALLATION : PERIODIC_INSPECTION);
    if (!is_due) {
        return;
    }
    tacho_value record = add_calibration(arena, list, told, planted, PERIODIC_INSPECTION);
    if (told->plant == PLANT_CONSTANTS_JUMP) {
        set_constants(record, USUAL_CONSTANT * 6 / 5);
    } else {
        set_number_at(record, "oldOdometerValue",
                      number_at(record, "newOdometerValue") - ODOMETER_ADDED);
    }
}

void append_clock_adjustments(memory_arena *arena, tacho_value list, const story *told)
{
    bool is_large = told->plant == PLANT_CLOCK_SET && told->planted_on < told->now;
    if (is_large || told->is_untidy) {
        tacho_time made = is_large ? told->planted_on + WORKSHOP_HOUR * HOUR
                                   : story_last_inspection(told, told->now);
        tacho_value record = value_append_new(arena, list);
        fill_workshop(record, told, made);
        set_number_at(record, "oldTimeValue", made - (is_large ? 2 * HOUR : 3 * MINUTE));
    }
}

static void add_lock(memory_arena *arena, tacho_value list, const story *told, tacho_span held,
                     const char *company)
{
    tacho_value record = value_append_new(arena, list);
    fill_card_number(record, told, TACHO_COMPANY_CARD);
    set_number_at(record, "lockInTime", held.start);
    set_number_at(record, "lockOutTime", held.end);
    set_text_at(record, "companyName", company);
    set_text_at(record, "companyAddress", STORY_ADDRESS);
}

void append_locks(memory_arena *arena, tacho_value list, const story *told)
{
    tacho_span ours = {day_of(told->begins) + 4 * HOUR, TACHO_NO_TIME};
    tacho_span theirs = {told->planted_on, told->planted_on + WITHHELD_DAYS * DAY};
    if (told->plant == PLANT_WITHHELD_DAYS && theirs.start < told->now) {
        add_lock(arena, list, told, (tacho_span){ours.start, theirs.start}, STORY_COMPANY);
        ours.start = theirs.end;
        theirs.end = theirs.end < told->now ? theirs.end : TACHO_NO_TIME;
        add_lock(arena, list, told, theirs, LOCKING_COMPANY);
    }
    if (ours.start < told->now) {
        add_lock(arena, list, told, ours, STORY_COMPANY);
    }
}
