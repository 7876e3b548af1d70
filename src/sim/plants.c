/* Where an anomaly is planted, and what the audit should then say. */
#include "sim/plants.h"

#include "ddd/file.h"

static const struct {
    const char *type;
    const char *what;
    bool is_warning;
    bool of_vehicle;
    int day; /* after the Tuesday */
} plants[PLANT_KIND_COUNT] = {
    [PLANT_SESSION_NOT_CLOSED] = {"recording-stopped", "the card is not written for two days", true,
                                  false, 0},
    [PLANT_RECORDS_END] = {"recording-stopped", "the same, with no event and no records", true,
                           false, 0},
    [PLANT_STEP_BACK] = {"time-overlap", "a manual rest steps back over driving", true, false, 0},
    [PLANT_DATE_TWICE] = {"time-overlap", "a second record of one date", true, false, 0},
    [PLANT_STRAY_DAY] = {"stray-day", "a day dated 200 days ahead", true, false, STRAY_DAYS_AHEAD},
    [PLANT_WITHHELD_DAYS] = {"days-withheld", "four days under another company's lock", true, true,
                             0},
    [PLANT_SWITCH_ERROR] = {"switch-error", "the card is left on work overnight", true, false, 0},
    [PLANT_STINT_NOT_ON_CARD] = {"card-unit-mismatch", "the card lacks a stint of driving", true,
                                 false, 0},
    [PLANT_TRIP_WITHOUT_CARD] = {"driving-without-card", "a Saturday's trip", true, true, SATURDAY},
    [PLANT_HIDDEN_TRIP] = {"missing-distance", "180 km on a day without driving", true, true,
                           SATURDAY},
    [PLANT_ODOMETER_SET] = {"odometer-set", "a workshop adds 900,000 km", false, true, 0},
    [PLANT_NO_DISTANCE] = {"driving-without-distance", "a day of 0 km on the card", false, false,
                           0},
    [PLANT_POSITION_MOVED] = {"position-moved", "the lorry is elsewhere in the morning", true, true,
                              0},
    [PLANT_IMPOSSIBLE_SPEED] = {"impossible-speed", "speed that drops to 0 and back", true, true,
                                0},
    [PLANT_SPEED_IN_BREAK] = {"speed-without-driving", "road speed during a break", true, true, 0},
    [PLANT_SENSOR_IN_BREAK] = {"event-near-rest", "a sensor error through a break", true, false, 0},
    [PLANT_CASE_OPENED] = {"security-event", "the unit's case is opened", true, true, 0},
    [PLANT_CLOCK_SET] = {"clock-adjusted", "the clock is set by two hours", true, true, 0},
    [PLANT_CONSTANTS_JUMP] = {"calibration-jump", "w and k rise by a fifth", true, true, 0},
    [PLANT_NO_INSPECTION] = {"calibration-overdue", "the inspection is not made", true, true, 1},
    [PLANT_TWO_VEHICLES] = {"two-vehicles", "the card is in a second vehicle too", true, false, 0},
};

/* The workshop's test signals would excuse some of them. */
static bool suits(const story *told, tacho_time tuesday)
{
    tacho_time inspected = story_last_inspection(told, tuesday + WEEK);
    return story_works_on(told, tuesday) && inspected < tuesday - WEEK &&
           (told->visitor == NULL || story_works_on(told->visitor, tuesday));
}

void story_plant(story *told, plant_kind kind, tacho_time before)
{
    tacho_time tuesday = monday_of(before - DAY) + DAY;
    while (!suits(told, tuesday) && tuesday > told->begins + 2 * WEEK) {
        tuesday -= WEEK;
    }
    told->plant = kind;
    told->planted_on = tuesday;
    if (kind == PLANT_NO_INSPECTION) {
        told->begins = add_months(tuesday, -2 * INSPECTION_MONTHS);
    }
    if (kind == PLANT_POSITION_MOVED) {
        told->generation = TACHO_GENERATION_2_2;
    }
}

planted_anomaly story_planted(const story *told)
{
    const story *owner = told->plant == PLANT_TWO_VEHICLES ? told->visitor : told;
    story_people people = story_people_of(owner);
    planted_anomaly found = {.type = plants[told->plant].type,
                             .what = plants[told->plant].what,
                             .is_warning = plants[told->plant].is_warning,
                             .of_vehicle = plants[told->plant].of_vehicle,
                             .day = told->planted_on + plants[told->plant].day * DAY};
    tacho_text card = story_card_number(owner, TACHO_DRIVER_CARD);
    found.subject =
        found.of_vehicle
            ? summary_subject(&(tacho_summary){.kind = TACHO_VEHICLE_UNIT, .vin = people.vin})
            : card_subject(nation_alpha(people.nation), card.text);
    return found;
}
