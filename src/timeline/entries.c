/* Records other than activities. Cards and generations name the same fact differently, so fields
 * are found by their types. */
#include "base/text.h"
#include "ddd/believable.h"
#include "timeline/timeline.h"

static const char *kept_text(tacho_timeline *timeline, tacho_value value)
{
    tacho_text text = known_text(value);
    return text.text[0] == '\0' ? NULL : arena_text(&timeline->arena, text.text);
}

static const char *country_of(tacho_value nation)
{
    const char *alpha = nation_alpha(tacho_value_number(nation));
    return alpha[0] == '\0' ? NULL : alpha;
}

static void take_people(tacho_timeline *timeline, tacho_value record, timeline_entry *entry)
{
    tacho_value card = value_find(record, "FullCardNumber");
    if (tacho_value_exists(card) && !value_is_empty_slot(card)) {
        entry->card = kept_text(timeline, tacho_value_at(card, "cardNumber"));
        entry->card_nation = nation_alpha(number_at(card, "cardIssuingMemberState"));
        entry->is_driver_card = number_at(card, "cardType") == TACHO_DRIVER_CARD;
    }
    tacho_value holder = tacho_value_at(record, "cardHolderName");
    entry->holder = kept_text(timeline, tacho_value_at(record, "workshopName"));
    if (tacho_value_exists(holder)) {
        tacho_text first_names = text_at(holder, "holderFirstNames");
        entry->holder =
            arena_printf(&timeline->arena, "%s%s%s", text_at(holder, "holderSurname").text,
                         first_names.text[0] == '\0' ? "" : ", ", first_names.text);
    }
    /* An insertion names the vehicle before this one. */
    if (entry->kind != ENTRY_INSERTION) {
        entry->vehicle = kept_text(timeline, value_find(record, "VehicleRegistrationNumber"));
        entry->vin = kept_text(timeline, tacho_value_at(record, "vehicleIdentificationNumber"));
    }
}

static void take_place(tacho_value record, timeline_entry *entry)
{
    tacho_value place = value_at_prefix(record, "place");
    place = tacho_value_exists(place) ? place : record;
    tacho_value region = tacho_value_at(place, "dailyWorkPeriodRegion");
    entry->country = country_of(tacho_value_at(
        place, entry->kind == ENTRY_PLACE ? "dailyWorkPeriodCountry" : "countryLeft"));
    entry->country_entered = country_of(tacho_value_at(record, "countryEntered"));
    entry->region = tacho_value_number(region) == 0 ? NULL : tacho_value_code_name(region);
    entry->has_position = tacho_value_degrees(value_find(place, "Latitude"), &entry->latitude) &&
                          tacho_value_degrees(value_find(place, "Longitude"), &entry->longitude);
    /* A generation 1 unit leaves zeros, and FF is the general filler. */
    tacho_bytes latitude = tacho_value_octets(value_find(place, "Latitude"));
    entry->has_position &=
        !(bytes_blank(latitude) &&
          bytes_equal(latitude, tacho_value_octets(value_find(place, "Longitude"))));
    if (entry->has_position) {
        tacho_value fix = value_find(place, "GNSSPlaceAuthRecord");
        fix = tacho_value_exists(fix) ? fix : value_find(place, "GNSSPlaceRecord");
        entry->position_time = time_at(fix, "timeStamp");
    }
    entry->authenticated = known_number(value_find(place, "PositionAuthenticationStatus"));
}

/* Times and odometer readings come in pairs, the beginning first. */
static void take_pairs(tacho_value record, timeline_entry *entry)
{
    static const char *const ends[] = {"vehicleLastUse", "cardWithdrawalTime", "eventEndTime",
                                       "faultEndTime"};
    static const char *const later_odometers[] = {
        "vehicleOdometerEnd", "vehicleOdometerValueAtWithdrawal", "newOdometerValue"};
    entry->odometer = known_number(value_find(record, "OdometerShort"));
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        entry->end = MOST(entry->end, time_at(record, ends[i]));
    }
    for (size_t i = 0; i < COUNT_OF(later_odometers); i++) {
        int32_t reading = known_number(tacho_value_at(record, later_odometers[i]));
        entry->odometer_after = reading > 0 ? reading : entry->odometer_after;
    }
}

static void take_details(tacho_timeline *timeline, tacho_value record, timeline_entry *entry)
{
    int32_t slot = known_number(tacho_value_at(record, "cardSlotNumber"));
    int32_t circumference = known_number(tacho_value_at(record, "lTyreCircumference"));
    entry->slot = slot == UNKNOWN_NUMBER ? slot : slot + 1;
    entry->highest_speed = known_number(tacho_value_at(
        record, entry->kind == ENTRY_CALIBRATION ? "authorisedSpeed" : "maxSpeedValue"));
    entry->average_speed = known_number(tacho_value_at(record, "averageSpeedValue"));
    entry->similar_events = known_number(tacho_value_at(record, "similarEventsNumber"));
    entry->w_constant = known_number(tacho_value_at(record, "wVehicleCharacteristicConstant"));
    entry->k_constant = known_number(tacho_value_at(record, "kConstantOfRecordingEquipment"));
    /* It is recorded in eighths of a millimetre. */
    entry->tyre_circumference = circumference == UNKNOWN_NUMBER ? circumference : circumference / 8;
    entry->tyre_size = kept_text(timeline, tacho_value_at(record, "tyreSize"));
    entry->next_calibration = next_calibration_of(record);
    entry->clock_before = time_at(record, "oldTimeValue");
}

static const struct record_kind {
    entry_kind kind;
    unsigned block; /* the card file or transfer */
    const char *type;
    const char *start;
    const char *code_type;
} record_kinds[] = {
    {ENTRY_VEHICLE_USE, EF_VEHICLES, "CardVehicleRecord", NULL, ""},
    {ENTRY_INSERTION, TRANSFER_ACTIVITIES, "VuCardIWRecord", "cardInsertionTime", ""},
    {ENTRY_EVENT, EF_EVENTS, "CardEventRecord", NULL, "EventFaultType"},
    {ENTRY_EVENT, TRANSFER_EVENTS, "VuEventRecord", NULL, "EventFaultType"},
    {ENTRY_EVENT, TRANSFER_TECHNICAL, "VuPowerSupplyInterruptionRecord", NULL, "EventFaultType"},
    {ENTRY_FAULT, EF_FAULTS, "CardFaultRecord", NULL, "EventFaultType"},
    {ENTRY_FAULT, TRANSFER_EVENTS, "VuFaultRecord", NULL, "EventFaultType"},
    {ENTRY_OVERSPEED, TRANSFER_EVENTS, "VuOverSpeedingEventRecord", NULL, "EventFaultType"},
    {ENTRY_PLACE, EF_PLACES, "PlaceRecord", NULL, "EntryTypeDailyWorkPeriod"},
    {ENTRY_PLACE, TRANSFER_ACTIVITIES, "VuPlaceDailyWorkPeriodRecord", NULL,
     "EntryTypeDailyWorkPeriod"},
    {ENTRY_POSITION, EF_GNSS_PLACES, "GNSSAccumulatedDrivingRecord", NULL, ""},
    {ENTRY_POSITION, TRANSFER_ACTIVITIES, "VuGNSSADRecord", NULL, ""},
    {ENTRY_BORDER_CROSSING, EF_BORDER_CROSSINGS, "CardBorderCrossingRecord", NULL, ""},
    {ENTRY_BORDER_CROSSING, TRANSFER_ACTIVITIES, "VuBorderCrossingRecord", NULL, ""},
    {ENTRY_LOAD, EF_LOAD_OPERATIONS, "CardLoadUnloadRecord", NULL, "OperationType"},
    {ENTRY_LOAD, TRANSFER_ACTIVITIES, "VuLoadUnloadRecord", NULL, "OperationType"},
    {ENTRY_CONDITION, EF_CONDITIONS, "SpecificConditionRecord", NULL, "SpecificConditionType"},
    {ENTRY_CONDITION, TRANSFER_ACTIVITIES, "SpecificConditionRecord", NULL,
     "SpecificConditionType"},
    {ENTRY_CALIBRATION, EF_CALIBRATION, "WorkshopCardCalibrationRecord", "newTimeValue",
     "CalibrationPurpose"},
    {ENTRY_CALIBRATION, TRANSFER_TECHNICAL, "VuCalibrationRecord", "newTimeValue",
     "CalibrationPurpose"},
    {ENTRY_SPEEDS, TRANSFER_SPEED, "VuDetailedSpeedBlock", NULL, ""},
    {ENTRY_CLOCK_ADJUSTMENT, TRANSFER_EVENTS, "VuTimeAdjustmentRecord", "newTimeValue", ""},
};

static void take_record(tacho_timeline *timeline, const struct record_kind *kind,
                        tacho_value record, uint64_t rank)
{
    tacho_time start =
        kind->start == NULL ? value_first_time(record) : time_at(record, kind->start);
    start = start == TACHO_NO_TIME ? time_at(record, "oldTimeValue") : start;
    if (start == TACHO_NO_TIME) {
        return;
    }
    timeline_entry entry = {
        .kind = kind->kind, .rank = rank, .start = start, .odometer_after = UNKNOWN_NUMBER};
    if (kind->kind == ENTRY_SPEEDS) {
        entry.speeds = arena_copy(&timeline->arena,
                                  tacho_value_octets(tacho_value_at(record, "speedsPerSecond")));
    } else {
        tacho_value code =
            kind->code_type[0] == '\0' ? NO_VALUE : value_find(record, kind->code_type);
        entry.code = known_number(code);
        entry.description = tacho_value_code_name(code);
        take_people(timeline, record, &entry);
        take_place(record, &entry);
        take_pairs(record, &entry);
        take_details(timeline, record, &entry);
    }
    LIST_PUSH(&timeline->entries[kind->kind], entry);
}

/* A version 2 card keeps the authentication of its positions in files of their own. */
static void take_authentication(entry_list *entries, size_t first, tacho_value statuses)
{
    for (size_t i = 0; i < tacho_value_count(statuses); i++) {
        tacho_value status = tacho_value_item(statuses, i);
        tacho_time time = value_first_time(status);
        for (size_t j = first; j < entries->count; j++) {
            if (entries->items[j].start == time && entries->items[j].has_position) {
                entries->items[j].authenticated =
                    (int32_t)number_at(status, "authenticationStatus");
            }
        }
    }
}

void timeline_take_entries(tacho_timeline *timeline, tacho_file *file, file_block *block,
                           uint64_t rank)
{
    unsigned id = file->is_unit ? block->transfer : block->about.id;
    for (size_t i = 0; i < COUNT_OF(record_kinds); i++) {
        const struct record_kind *kind = &record_kinds[i];
        if (kind->block != id || (timeline->left_out & 1U << kind->kind) != 0) {
            continue;
        }
        timeline->kinds_read |= 1U << kind->kind;
        entry_list *entries = &timeline->entries[kind->kind];
        size_t first = entries->count;
        tacho_value records = block_records(file, block, kind->type);
        for (size_t j = 0; j < tacho_value_count(records); j++) {
            take_record(timeline, kind, tacho_value_item(records, j), rank);
        }
        if (id == EF_PLACES || id == EF_GNSS_PLACES) {
            file_block *statuses = file_card_block(
                file, id == EF_PLACES ? EF_PLACES_AUTHENTICATION : EF_GNSS_AUTHENTICATION,
                block->about.generation);
            take_authentication(entries, first,
                                block_records(file, statuses,
                                              id == EF_PLACES ? "PlaceAuthStatusRecord"
                                                              : "GNSSAuthStatusADRecord"));
        }
    }
}

static int compare_texts(const char *a, const char *b)
{
    return strcmp(a == NULL ? "" : a, b == NULL ? "" : b);
}

static int by_identity(const timeline_entry *a, const timeline_entry *b)
{
    if (a->start != b->start) {
        return ORDER_OF(a->start, b->start);
    }
    if (a->code != b->code || a->slot != b->slot) {
        return a->code != b->code ? ORDER_OF(a->code, b->code) : ORDER_OF(a->slot, b->slot);
    }
    int order = compare_texts(a->card, b->card);
    return order != 0 || a->kind != ENTRY_BORDER_CROSSING
               ? order
               : compare_texts(a->country_entered, b->country_entered);
}

static int by_identity_then_rank(const void *a, const void *b)
{
    int order = by_identity(a, b);
    return order != 0
               ? order
               : ORDER_OF(((const timeline_entry *)b)->rank, ((const timeline_entry *)a)->rank);
}

void timeline_merge_entries(tacho_timeline *timeline)
{
    for (size_t kind = 0; kind < ENTRY_KIND_COUNT; kind++) {
        entry_list *entries = &timeline->entries[kind];
        LIST_SORT(entries, by_identity_then_rank);
        size_t kept = 0;
        for (size_t i = 0; i < entries->count; i++) {
            if (kept == 0 || by_identity(&entries->items[kept - 1], &entries->items[i]) != 0) {
                entries->items[kept++] = entries->items[i];
            }
        }
        entries->count = kept;
    }
}
