#include "sim/story_records.h"

#include "base/calendar.h"
#include "base/text.h"
#include "sim/plants.h"

enum {
    /* "No information", since no real maker made these. */
    NO_MANUFACTURER = 0x00,
    CARD_AUTHENTICATION_FAILURE = 0x12
};

void fill_serial_number(tacho_value serial, const story *told, uint8_t equipment)
{
    civil_time made = civil_from_time(told->begins);
    set_number_at(serial, "serialNumber", told->number);
    set_number_at(serial, "monthYear", made.month * 100 + made.year % 100);
    set_number_at(serial, "type", equipment);
    set_number_at(serial, "manufacturerCode", NO_MANUFACTURER);
}

void fill_card_number(tacho_value value, const story *told, tacho_kind kind)
{
    story owner = *told;
    owner.number = kind == TACHO_DRIVER_CARD ? told->number : 1;
    tacho_value card = value_find(value, "FullCardNumber");
    set_number_at(card, "cardType", kind);
    set_number_at(card, "cardIssuingMemberState", story_people_of(told).nation);
    set_text_at(card, "cardNumber", story_card_number(&owner, kind).text);
    set_number_at(value_find(value, "FullCardNumberAndGeneration"), "generation", 2);
}

void fill_vehicle_and_holder(tacho_value record, const story *told)
{
    story_people people = story_people_of(told);
    set_number_at(value_find(record, "VehicleRegistrationIdentification"),
                  "vehicleRegistrationNation", people.nation);
    value_set_text(value_find(record, "VehicleRegistrationNumber"), people.plate);
    value_set_text(value_find(record, "VehicleIdentificationNumber"), people.vin);
    tacho_value holder = value_find(record, "HolderName");
    set_text_at(holder, "holderSurname", people.surname);
    set_text_at(holder, "holderFirstNames", people.first_names);
}

typedef struct record_maker {
    memory_arena *arena;
    tacho_value list;
    const story *told;
    const story_day *day;
} record_maker;

/* The driver's card in slot 1, and none in slot 2. */
static void fill_slots(tacho_value record, const story *told, bool has_card)
{
    for (size_t i = 0; i < tacho_value_count(record); i++) {
        tacho_value field = tacho_value_item(record, i);
        if (field.type->form != FORM_CARD_NUMBER) {
            continue;
        }
        if (has_card && strstr(tacho_value_item_name(record, i), "Codriver") == NULL) {
            fill_card_number(field, told, TACHO_DRIVER_CARD);
        } else {
            value_fill(field, 0xFF);
        }
    }
}

/* A record of the moment when `share` of the day's journey lies behind. */
static tacho_value add_moment(const record_maker *maker, tacho_time time, double share)
{
    const story_day *day = maker->day;
    tacho_value record = value_append_new(maker->arena, maker->list);
    tacho_value position = value_find(record, "GNSSPlaceAuthRecord");
    position = tacho_value_exists(position) ? position : value_find(record, "GNSSPlaceRecord");
    fill_slots(record, maker->told, true);
    value_set_number(value_find(record, "TimeReal"), time);
    value_set_number(value_find(record, "OdometerShort"),
                     day->odometer_before + (uint32_t)(share * day->distance));
    value_set_number(value_find(record, "PositionAuthenticationStatus"), 1);
    set_number_at(position, "timeStamp", time);
    set_number_at(position, "gnssAccuracy", 12);
    value_set_degrees(value_find(position, "Latitude"),
                      day->from.latitude + share * (day->to.latitude - day->from.latitude));
    value_set_degrees(value_find(position, "Longitude"),
                      day->from.longitude + share * (day->to.longitude - day->from.longitude));
    return record;
}

static void add_place(const record_maker *maker, tacho_time time, double share, bool ends_work,
                      uint8_t nation)
{
    tacho_value record = add_moment(maker, time, share);
    value_set_number(value_find(record, "EntryTypeDailyWorkPeriod"), ends_work);
    tacho_value place = value_at_prefix(record, "place");
    set_number_at(tacho_value_exists(place) ? place : record, "dailyWorkPeriodCountry", nation);
}

static void add_places(const record_maker *maker)
{
    const story_day *day = maker->day;
    add_place(maker, day->inserted, 0, false, day->from.nation);
    /* Where the unit records no crossing, a fleet's driver enters the country at the next stop. */
    if (maker->told->is_untidy && maker->told->generation < TACHO_GENERATION_2_2 &&
        day->from.nation != day->to.nation && day->span_count > THIRD_STINT + 1) {
        add_place(maker, day->date + day->spans[THIRD_STINT + 1].minute * MINUTE + 20, 0.77, false,
                  day->to.nation);
    }
    if (day->withdrawn != TACHO_NO_TIME) {
        add_place(maker, day->withdrawn, 1, true, day->to.nation);
    }
}

static void add_position(const record_maker *maker)
{
    tacho_time time = story_three_hour_mark(maker->day);
    if (time != TACHO_NO_TIME) {
        add_moment(maker, time, 0.4);
    }
}

static void add_border_crossing(const record_maker *maker)
{
    const story_day *day = maker->day;
    if (day->from.nation != day->to.nation && day->span_count > 6) {
        tacho_value record =
            add_moment(maker, day->date + (day->spans[5].minute + 30) * MINUTE, 0.6);
        set_number_at(record, "countryLeft", day->from.nation);
        set_number_at(record, "countryEntered", day->to.nation);
    }
}

static void add_loads(const record_maker *maker)
{
    const story_day *day = maker->day;
    for (size_t span = 0; span < day->span_count; span += 2) {
        if (day->spans[span].activity == STORY_WORK) {
            tacho_value record = add_moment(
                maker, day->date + day->spans[span].minute * MINUTE + 55, (double)span / 8);
            set_number_at(record, "operationType", span == 0 ? 1 : span == 8 ? 2 : 3);
        }
    }
}

/* One card in one lorry. */
typedef struct stay {
    const story *driver;
    const story *lorry;
    tacho_span span;
    uint32_t odometer;
    uint32_t distance;
} stay;

/* A card's use of a vehicle, or a unit's cycle of insertion and withdrawal. */
static tacho_value add_stay(const record_maker *maker, stay made)
{
    tacho_value record = add_moment(maker, made.span.start, 0);
    uint32_t odometer_after = made.span.end == TACHO_NO_TIME ? 0 : made.odometer + made.distance;
    bool in_unit = tacho_value_exists(tacho_value_at(record, "cardInsertionTime"));
    fill_slots(record, made.driver, true);
    fill_vehicle_and_holder(record, in_unit ? made.driver : made.lorry);
    value_set_number(value_find(record, "OdometerShort"), made.odometer);
    set_number_at(record, "vehicleOdometerEnd", odometer_after);
    set_number_at(record, "vehicleLastUse", made.span.end);
    set_number_at(record, "vuDataBlockCounter", maker->day->date / DAY % 10000);
    set_number_at(record, "cardExpiryDate", add_months(day_of(made.driver->begins), 60) - 1);
    set_number_at(record, "cardInsertionTime", made.span.start);
    set_number_at(record, "cardWithdrawalTime", made.span.end);
    set_number_at(record, "vehicleOdometerValueAtWithdrawal", odometer_after);
    set_number_at(record, "manualInputFlag", 1);
    set_text_at(record, "vuSoftwareVersion", "SIM1");
    set_number_at(record, "loadTypeEntered", 1);
    return record;
}

static tacho_span span_of_visit(const story_day *day, story_visit visit)
{
    return (tacho_span){day->date + visit.start * MINUTE, day->date + visit.end * MINUTE + 20};
}

static void add_use(const record_maker *maker)
{
    const story_day *day = maker->day;
    tacho_span span = {day->inserted, day->withdrawn};
    if (is_planted(maker->told, PLANT_SWITCH_ERROR, day->date, 0)) {
        tacho_time morning = story_next_day(maker->told, day).inserted;
        span.end = morning == TACHO_NO_TIME ? morning : morning - 1;
    }
    add_stay(maker, (stay){maker->told, maker->told, span, day->odometer_before, day->distance});
}

static void add_uses_of_card(const record_maker *maker)
{
    const story_day *day = maker->day;
    const story *host = maker->told->host;
    if (day->visit.end > 0) {
        add_stay(maker,
                 (stay){maker->told, host, span_of_visit(day, day->visit),
                        story_day_from(host, day->date).odometer_before - VISIT_KM, VISIT_KM});
    }
    add_use(maker);
}

static void add_insertions(const record_maker *maker)
{
    const story_day *day = maker->day;
    const story *visitor = maker->told->visitor;
    if (day->visited.end > 0) {
        add_stay(maker, (stay){visitor, maker->told, span_of_visit(day, day->visited),
                               day->odometer_before - VISIT_KM, VISIT_KM});
    }
    if (day->span_count > 0) {
        add_use(maker);
    }
    if (day->withdrawn != TACHO_NO_TIME &&
        is_planted(maker->told, PLANT_TWO_VEHICLES, day->date, 0)) {
        stay second = {visitor,
                       maker->told,
                       {day->inserted, day->withdrawn},
                       day->odometer_before,
                       day->distance};
        set_number_at(add_stay(maker, second), "cardSlotNumber", 1);
    }
}

static tacho_value add_incident(const record_maker *maker, int type, tacho_time begin,
                                tacho_time length)
{
    tacho_value record = value_append_new(maker->arena, maker->list);
    fill_slots(record, maker->told, type != EVENT_DRIVING_WITHOUT_CARD);
    fill_vehicle_and_holder(record, maker->told);
    set_number_at(record, "eventType", type);
    set_number_at(record, "eventBeginTime", begin);
    set_number_at(record, "eventEndTime", begin + length);
    set_number_at(record, "similarEventsNumber", 1);
    return record;
}

static void add_planted_event(const record_maker *maker, bool on_card)
{
    const story *told = maker->told;
    const story_day *day = maker->day;
    if (on_card && is_planted(told, PLANT_SESSION_NOT_CLOSED, day->date, 2)) {
        tacho_time opened = story_day_from(told, told->planted_on).inserted;
        add_incident(maker, EVENT_SESSION_NOT_CLOSED, opened, day->inserted - opened);
    } else if (is_planted(told, PLANT_CASE_OPENED, day->date, 0)) {
        add_incident(maker, EVENT_CASE_OPENED, day->inserted + 3 * MINUTE, 0);
    } else if (day->span_count > THIRD_STINT &&
               is_planted(told, PLANT_SENSOR_IN_BREAK, day->date, 0)) {
        const story_span *rest = &day->spans[THE_BREAK];
        add_incident(maker, EVENT_MOTION_DATA_ERROR, day->date + rest->minute * MINUTE - 30,
                     (rest[1].minute - rest->minute + 1) * MINUTE);
    }
}

static void add_events(const record_maker *maker)
{
    const story_day *day = maker->day;
    bool on_card = text_equal(maker->list.type->element->name, "CardEventRecord");
    if (day->has_card_error && day->span_count > 0) {
        add_incident(maker, CARD_AUTHENTICATION_FAILURE, day->inserted, 0);
    }
    if (day->has_event) {
        add_incident(maker, EVENT_POWER_INTERRUPTION, day->inserted + 2 * MINUTE, 3 * MINUTE);
    }
    if (day->span_count > 0) {
        add_planted_event(maker, on_card);
    }
    if (!on_card && day->without_card > 0) {
        add_incident(maker, EVENT_DRIVING_WITHOUT_CARD, day->date + YARD_MOVE_MINUTE * MINUTE,
                     day->without_card * MINUTE);
    }
}

static void add_overspeed(const record_maker *maker)
{
    const story_day *day = maker->day;
    if (day->has_overspeed) {
        tacho_value record = add_incident(maker, EVENT_OVERSPEEDING,
                                          day->date + (day->spans[1].minute + 40) * MINUTE, 95);
        set_number_at(record, "eventRecordPurpose", 4);
        set_number_at(record, "maxSpeedValue", 97);
        set_number_at(record, "averageSpeedValue", 94);
    }
}

void append_day_records(memory_arena *arena, tacho_value list, const story *told,
                        const story_day *day)
{
    static const struct {
        const char *type;
        void (*add)(const record_maker *maker);
    } makers[] = {
        {"CardVehicleRecord", add_uses_of_card},
        {"VuCardIWRecord", add_insertions},
        {"CardVehicleUnitRecord", add_use},
        {"CardLoadTypeEntryRecord", add_use},
        {"PlaceRecord", add_places},
        {"VuPlaceDailyWorkPeriodRecord", add_places},
        {"PlaceAuthStatusRecord", add_places},
        {"GNSSAccumulatedDrivingRecord", add_position},
        {"VuGNSSADRecord", add_position},
        {"GNSSAuthStatusADRecord", add_position},
        {"CardBorderCrossingRecord", add_border_crossing},
        {"VuBorderCrossingRecord", add_border_crossing},
        {"CardLoadUnloadRecord", add_loads},
        {"VuLoadUnloadRecord", add_loads},
        {"CardEventRecord", add_events},
        {"VuEventRecord", add_events},
        {"VuOverSpeedingEventRecord", add_overspeed},
    };
    record_maker maker = {arena, list, told, day};
    const char *type =
        list.type == NULL || list.type->element == NULL ? "" : list.type->element->name;
    for (size_t i = 0; i < COUNT_OF(makers); i++) {
        bool on_any_day = makers[i].add == add_events || makers[i].add == add_insertions;
        if ((day->span_count > 0 || on_any_day) && text_equal(type, makers[i].type)) {
            makers[i].add(&maker);
        }
    }
}
