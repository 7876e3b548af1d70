#include "base/calendar.h"
#include "base/text.h"
#include "ddd/codec.h"
#include "sim/plants.h"
#include "sim/signing.h"
#include "sim/story_records.h"

typedef struct card_maker {
    const story *told;
    tacho_kind kind;
    memory_arena arena;
    card_capacity capacity;
    story_day first_kept_day;
} card_maker;

enum {
    /* More than any ring holds. */
    MOST_KEPT_DAYS = 520,
    LONGEST_STORY_DAY = 40,
    POWER_EVENT_SET = 3
};

/* Appendix 2's upper bounds, which real cards have: a driver's, then a workshop's. */
static const struct {
    const char *field;
    uint16_t counts[2];
} capacities[] = {
    {"noOfEventsPerType", {12, 3}},
    {"noOfFaultsPerType", {24, 6}},
    {"activityStructureLength", {13776, 492}},
    {"noOfCardVehicleRecords", {200, 8}},
    {"noOfCardPlaceRecords", {112, 8}},
    {"noOfCalibrationRecords", {0, 255}},
    {"noOfGNSSADRecords", {336, 24}},
    {"noOfSpecificConditionRecords", {112, 4}},
    {"noOfCardVehicleUnitRecords", {200, 8}},
    {"noOfBorderCrossingRecords", {1120, 4}},
    {"noOfLoadUnloadRecords", {1624, 8}},
    {"noOfLoadTypeEntryRecords", {336, 4}},
    {"vuConfigurationLengthRange", {3072, 3072}},
    {"noOfControlActivityRecords", {230, 0}},
    {"noOfCompanyActivityRecords", {230, 0}},
};

static void fill_counts(card_maker *maker, tacho_value counts)
{
    static const uint16_t versions[] = {0, 0x0000, 0x0100, 0x0101};
    for (size_t i = 0; i < COUNT_OF(capacities); i++) {
        unsigned count = capacities[i].counts[maker->kind == TACHO_WORKSHOP_CARD];
        unsigned most = maker->told->most_card_records *
                        (text_begins_with(capacities[i].field, "activity") ? LONGEST_STORY_DAY : 1);
        set_number_at(counts, capacities[i].field, most == 0 ? count : LEAST(count, most));
    }
    set_number_at(counts, "typeOfTachographCardId", maker->kind);
    set_number_at(counts, "cardStructureVersion", versions[maker->capacity.generation]);
    set_number_at(counts, "lengthOfFollowingData",
                  counts.type == NULL ? 0 : (int64_t)counts.type->size - 2);
}

static void fill_identity(const card_maker *maker, tacho_value value)
{
    const story *told = maker->told;
    tacho_time issued = day_of(told->begins);
    fill_serial_number(tacho_value_at(value, "cardExtendedSerialNumber"), told,
                       (uint8_t)maker->kind);
    set_text_at(value, "cardApprovalNumber", "e0-SIM");
    set_number_at(value, "icSerialNumber", told->number);
    set_number_at(value, "cardIssuingMemberState", story_people_of(told).nation);
    set_text_at(value, "cardNumber", story_card_number(told, maker->kind).text);
    set_text_at(value, "cardIssuingAuthorityName", "Invented Card Authority");
    set_number_at(value, "cardIssueDate", issued);
    set_number_at(value, "cardValidityBegin", issued);
    set_number_at(value, "cardExpiryDate", add_months(issued, 60) - 1);
    fill_vehicle_and_holder(value_find(value, "HolderName"), told);
    set_text_at(value, "cardHolderBirthDate", "1980-01-01");
    set_text_at(value, "cardHolderPreferredLanguage", "en");
    set_text_at(value, "companyName", STORY_COMPANY);
    set_text_at(value, "workshopName", STORY_WORKSHOP);
    set_text_at(value, "controlBodyName", "Invented Road Inspectorate");
    value_set_text(value_find(value, "Address"), STORY_ADDRESS);
    set_text_at(value, "drivingLicenceIssuingAuthority", "Invented Licence Authority");
    set_number_at(value, "drivingLicenceIssuingNation", story_people_of(told).nation);
    set_text_at(value, "drivingLicenceNumber", "INVENTED");
}

static void fill_current_use(const card_maker *maker, tacho_value use)
{
    story_day day = story_day_from(maker->told, maker->told->now);
    if (day.span_count > 0 && day.withdrawn == TACHO_NO_TIME) {
        set_number_at(use, "sessionOpenTime", day.inserted);
        fill_vehicle_and_holder(use, maker->told);
    }
}

/* Lays the records into `slots` as a card would, and returns where the newest is. */
static size_t fill_ring(card_maker *maker, tacho_value slots, size_t capacity, bool has_records)
{
    const story *told = maker->told;
    tacho_value records = value_new(&maker->arena, slots.type);
    if (!tacho_value_exists(records)) {
        return 0;
    }
    if (strstr(slots.type->element->name, "Calibration") != NULL) {
        append_calibrations(&maker->arena, records, told);
    }
    for (story_day day = maker->first_kept_day; has_records && day.date < told->now;
         day = story_next_day(told, &day)) {
        append_day_records(&maker->arena, records, told, &day);
    }
    size_t count = tacho_value_count(records);
    tacho_value unused = value_new(&maker->arena, slots.type->element);
    for (size_t slot = 0; slot < capacity; slot++) {
        size_t last_written = slot + (count - 1 - slot) / capacity * capacity;
        value_append(&maker->arena, slots,
                     slot < count ? tacho_value_item(records, last_written) : unused);
    }
    return count == 0 || capacity == 0 ? 0 : (count - 1) % capacity;
}

static void fill_lists(card_maker *maker, tacho_value value, size_t capacity)
{
    size_t fields = value.type->member_count;
    tacho_value list = fields == 0 ? value : tacho_value_item(value, fields - 1);
    for (size_t set = 0; set < list.type->fixed_length; set++) {
        fill_ring(maker, tacho_value_item(list, set), capacity, set == POWER_EVENT_SET);
    }
    if (list.type->fixed_length == 0) {
        size_t newest = fill_ring(maker, list, capacity, card_signs(maker->kind));
        value_set_number(tacho_value_item(value, fields - 2), (int64_t)newest);
        set_number_at(value, "calibrationTotalNumber", 1);
    }
}

/* Frees the words. */
static void add_day_record(card_maker *maker, tacho_value days, tacho_time date, uint32_t distance,
                           byte_buffer *words)
{
    tacho_value record = value_append_new(&maker->arena, days);
    set_number_at(record, "activityRecordDate", date);
    set_number_at(record, "activityDailyPresenceCounter",
                  (date - day_of(maker->told->begins)) / DAY % 10000);
    set_number_at(record, "activityDayDistance", distance);
    value_set_octets(tacho_value_at(record, "activityChangeInfo"),
                     arena_copy(&maker->arena, buffer_bytes(words)));
    buffer_free(words);
}

static uint32_t distance_on_card(const story *told, const story_day *day)
{
    if (day->span_count == 0 || is_planted(told, PLANT_NO_DISTANCE, day->date, 0) ||
        is_planted(told, PLANT_SESSION_NOT_CLOSED, day->date, 1)) {
        return 0;
    }
    return day->distance + (day->visit.end > 0 ? VISIT_KM : 0);
}

static void encode_days(card_maker *maker, size_t ring_size, byte_buffer *contents)
{
    const story *told = maker->told;
    tacho_value days = value_new(&maker->arena, type_named("CardActivityRing", TACHO_GENERATION_1));
    size_t recorded = 0;
    for (story_day day = maker->first_kept_day; day.date < told->now;
         day = story_next_day(told, &day)) {
        byte_buffer words = {0};
        tacho_time wrong_date = TACHO_NO_TIME;
        if (!is_planted(told, PLANT_RECORDS_END, day.date, 1)) {
            story_write_changes(told, &day, true, &words);
            add_day_record(maker, days, day.date, distance_on_card(told, &day), &words);
        }
        recorded = day.span_count > 0 ? tacho_value_count(days) : recorded;
        if (story_write_misdated_day(told, &day, &wrong_date, &words)) {
            add_day_record(maker, days, wrong_date, 40, &words);
        }
    }
    /* Days off are written at the next insertion. */
    value_shorten(days, recorded);
    activity_ring_encode(days, ring_size, 0, contents);
}

static void encode_file(card_maker *maker, const card_file *which, byte_buffer *contents)
{
    size_t capacity = 0;
    card_file_records(which, &maker->capacity, &capacity);
    if (which->id == EF_ACTIVITY) {
        encode_days(maker, capacity, contents);
        return;
    }
    for (size_t i = 0; which->role != CARD_FILE_CERTIFICATE && i < 2 && which->types[i] != NULL;
         i++) {
        tacho_value value =
            value_new(&maker->arena, type_named(which->types[i], maker->capacity.generation));
        if (which->id == EF_APPLICATION || which->id == EF_APPLICATION_V2) {
            fill_counts(maker, value);
            *(which->id == EF_APPLICATION ? &maker->capacity.application
                                          : &maker->capacity.application_v2) = value;
        } else if (which->id == EF_CURRENT_USAGE) {
            fill_current_use(maker, value);
        } else if (value.type != NULL && type_is_open(value.type)) {
            fill_lists(maker, value, capacity);
        } else if (which->id != EF_CONTROL_ACTIVITY) {
            fill_identity(maker, value);
        }
        codec_encode(value, contents);
    }
}

static void write_application(card_maker *maker, tacho_generation generation, byte_buffer *file)
{
    test_signer signer = {0};
    maker->capacity = (card_capacity){.generation = MOST(generation, TACHO_GENERATION_1)};
    if (generation != TACHO_GENERATION_NONE) {
        tacho_value serial =
            value_new(&maker->arena, type_named("ExtendedSerialNumber", generation));
        fill_serial_number(serial, maker->told, (uint8_t)maker->kind);
        open_equipment_signer(&signer, maker->kind, generation, serial, maker->told->curve);
    }
    for (size_t i = 0; i < card_file_count; i++) {
        const card_file *which = &card_files[i];
        if (card_file_is_downloaded(which, maker->kind, generation)) {
            byte_buffer contents = {0};
            encode_file(maker, which, &contents);
            write_card_file(file, &signer, maker->kind, which, generation, &contents);
            buffer_free(&contents);
        }
    }
    test_signer_close(&signer);
    file->failed |= maker->arena.failed;
    arena_free(&maker->arena);
}

void invent_card(const story *told, tacho_kind kind, byte_buffer *file)
{
    card_maker maker = {.told = told,
                        .kind = kind,
                        .first_kept_day = story_day_from(told, told->now - MOST_KEPT_DAYS * DAY)};
    write_application(&maker, TACHO_GENERATION_NONE, file);
    write_application(&maker, TACHO_GENERATION_1, file);
    if (told->generation > TACHO_GENERATION_1) {
        write_application(&maker, told->generation, file);
    }
}
