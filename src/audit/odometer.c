/* The odometer against the activities, and how far a vehicle went without a card. */
#include <stdlib.h>

#include "audit/checks.h"
#include "text/local_forms.h"

enum {
    /* Movements of under a minute are never recorded as driving. */
    SLACK_KM = 10,
    DRIVING_THAT_GOES_SOMEWHERE = 60,
    /* A day's shunting: by distance, or where that is unknown by minutes. */
    SHUNTING_KM = 5,
    SHUNTING_STINT = 15,
    SHUNTING_IN_ALL = 30
};

typedef struct reading {
    tacho_time time;
    int32_t km;
} reading;

typedef LIST_OF(reading) reading_list;

static int by_time(const void *a, const void *b)
{
    const reading *first = a;
    const reading *second = b;
    return first->time != second->time ? ORDER_OF(first->time, second->time)
                                       : ORDER_OF(first->km, second->km);
}

static void add_reading(reading_list *readings, tacho_time time, int32_t km)
{
    if (time != TACHO_NO_TIME && km > 0) {
        LIST_PUSH(readings, (reading){time, km});
    }
}

enum reading_kinds {
    AT_MIDNIGHT = 1,
    WITH_CARDS = 2
};

/* Not those of places, which may have been entered long after their time. */
static reading_list readings_of(const tacho_timeline *timeline, unsigned kinds)
{
    reading_list readings = {0};
    for (size_t i = 0; (kinds & AT_MIDNIGHT) != 0 && i < timeline->day_facts.count; i++) {
        const timeline_day *day = &timeline->day_facts.items[i];
        add_reading(&readings, day->date + DAY, day->is_running ? 0 : day->odometer);
    }
    const entry_list *insertions = &timeline->entries[ENTRY_INSERTION];
    for (size_t i = 0; (kinds & WITH_CARDS) != 0 && i < insertions->count; i++) {
        const timeline_entry *insertion = &insertions->items[i];
        add_reading(&readings, insertion->start, insertion->odometer);
        add_reading(&readings, insertion->end, insertion->odometer_after);
    }
    LIST_SORT(&readings, by_time);
    return readings;
}

static void check_rise(subject_audit *audit, tacho_span span, int32_t km)
{
    tacho_span wider = {span.start - 2 * MINUTE, span.end + 2 * MINUTE};
    int driving = periods_minutes(&audit->timeline->periods[0], wider, is_recorded_driving);
    if (km > driving * FASTEST_VEHICLE_KMH / 60 + SLACK_KM && follows_vehicle(audit, span) &&
        !is_reported(audit, ANOMALY_MISSING_DISTANCE, span)) {
        observation found = observation_of(ANOMALY_MISSING_DISTANCE,
                                           warning_if(!is_near_workshop(audit, span.end)), span);
        audit_report(
            audit, found, "The odometer rose by %d km from %s to %s, with %s of driving recorded.",
            (int)km, WHEN(audit, span.start), WHEN(audit, span.end), show_duration(driving).text);
    }
}

static bool is_recorded_twice(const subject_audit *audit, tacho_span span)
{
    const flaw_list *overlaps = &audit->timeline->overlaps;
    for (size_t i = 0; i < overlaps->count; i++) {
        if (spans_meet(overlaps->items[i].span, (tacho_span){span.start - HOUR, span.end + HOUR})) {
            return true;
        }
    }
    return false;
}

static void compare_readings(subject_audit *audit, reading before, reading after)
{
    tacho_span span = {before.time, after.time};
    int32_t km = timeline_distance(audit->timeline, span, before.km, after.km);
    if (km != UNKNOWN_NUMBER) {
        check_rise(audit, span, km);
    } else if (abs(after.km - before.km) > 1 && !is_recorded_twice(audit, span) &&
               !is_reported(audit, ANOMALY_ODOMETER_SET, span)) {
        observation found = observation_of(ANOMALY_ODOMETER_SET,
                                           warning_if(!is_near_workshop(audit, span.end)), span);
        audit_report(audit, found,
                     "The odometer went from %d km on %s to %d km on %s, and no calibration in the "
                     "files explains it.",
                     (int)before.km, WHEN(audit, span.start), (int)after.km, WHEN(audit, span.end));
    }
}

static bool is_driving_with_card(const tacho_period *period)
{
    return is_recorded_driving(period) && !is_driving_without_card(period);
}

/* UNKNOWN_NUMBER unless readings enclose all of the span's driving without a card, and no other. */
static int32_t distance_without_card(const subject_audit *audit, const reading_list *readings,
                                     tacho_span span, int minutes)
{
    const period_list *periods = &audit->timeline->periods[0];
    int32_t km = 0;
    int enclosed = 0;
    for (size_t i = 1; i < readings->count && readings->items[i - 1].time < span.end; i++) {
        tacho_span step = {readings->items[i - 1].time, readings->items[i].time};
        int here =
            step.end > span.start ? periods_minutes(periods, step, is_driving_without_card) : 0;
        if (here == 0) {
            continue;
        }
        int32_t more = timeline_distance(audit->timeline, step, readings->items[i - 1].km,
                                         readings->items[i].km);
        if (more < 0 || !follows_vehicle(audit, step) ||
            periods_minutes(periods, step, is_driving_with_card) > 1) {
            return UNKNOWN_NUMBER;
        }
        km += more;
        enclosed += here;
    }
    return enclosed > 0 && abs(enclosed - minutes) <= 2 ? km : UNKNOWN_NUMBER;
}

static void report_without_card(subject_audit *audit, const reading_list *readings, tacho_span span,
                                int longest)
{
    int minutes = periods_minutes(&audit->timeline->periods[0], span, is_driving_without_card);
    int32_t km = distance_without_card(audit, readings, span, minutes);
    bool is_shunting = km != UNKNOWN_NUMBER
                           ? km <= SHUNTING_KM
                           : longest <= SHUNTING_STINT && minutes <= SHUNTING_IN_ALL;
    observation found =
        observation_of(ANOMALY_DRIVING_WITHOUT_CARD, warning_if(!is_shunting), span);
    if (km == UNKNOWN_NUMBER) {
        audit_report(audit, found,
                     "The vehicle was driven for %s without a card, between %s and %s.",
                     show_duration(minutes).text, WHEN(audit, span.start), WHEN(audit, span.end));
        return;
    }
    audit_report(
        audit, found, "The vehicle was driven for %s and %d km without a card, between %s and %s.",
        show_duration(minutes).text, (int)km, WHEN(audit, span.start), WHEN(audit, span.end));
}

/* One observation for the stints that begin on one day. */
static void check_driving_without_card(subject_audit *audit, const reading_list *readings)
{
    tacho_span day = {0, 0};
    int longest = 0;
    tacho_span stint;
    for (size_t index = 0;
         next_run(&audit->timeline->periods[0], &index, is_driving_without_card, &stint);) {
        if (longest > 0 && day_of(stint.start) != day_of(day.start)) {
            report_without_card(audit, readings, day, longest);
            longest = 0;
        }
        day = (tacho_span){longest == 0 ? stint.start : day.start, stint.end};
        longest = MOST(longest, whole_minutes(stint));
    }
    if (longest > 0) {
        report_without_card(audit, readings, day, longest);
    }
}

static void check_days_without_distance(subject_audit *audit)
{
    const tacho_timeline *timeline = audit->timeline;
    for (size_t i = 0; i < timeline->days.count; i++) {
        const tacho_day *day = &timeline->days.items[i];
        if (day->distance_km == 0 && !timeline->day_facts.items[i].is_running &&
            day->minutes[TACHO_DRIVING] >= DRIVING_THAT_GOES_SOMEWHERE) {
            observation found = {.type = ANOMALY_DRIVING_WITHOUT_DISTANCE,
                                 .span = {day->date, day->date + DAY}};
            audit_report(audit, found,
                         /* TRANSLATORS: A day and a duration. */
                         "%s has %s of driving and 0 km.", show_day(day->date).text,
                         show_duration(day->minutes[TACHO_DRIVING]).text);
        }
    }
}

void check_odometer(subject_audit *audit)
{
    const entry_list *uses = &audit->timeline->entries[ENTRY_VEHICLE_USE];
    for (size_t i = 0; i < uses->count; i++) {
        const timeline_entry *use = &uses->items[i];
        tacho_span span = {use->start, use->end};
        if (use->end > use->start + 2 * MINUTE && use->odometer > 0) {
            check_rise(
                audit, span,
                timeline_distance(audit->timeline, span, use->odometer, use->odometer_after));
        }
    }
    check_days_without_distance(audit);
    if (!is_of_vehicle(audit)) {
        return;
    }
    /* Each kind of reading is compared with its own, since a workshop's change may reach them at
     * different times. Together they then enclose the driving without a card. */
    for (unsigned kinds = AT_MIDNIGHT; kinds <= (AT_MIDNIGHT | WITH_CARDS); kinds++) {
        reading_list readings = readings_of(audit->timeline, kinds);
        if (kinds == (AT_MIDNIGHT | WITH_CARDS)) {
            check_driving_without_card(audit, &readings);
        }
        for (size_t i = 1; kinds <= WITH_CARDS && i < readings.count; i++) {
            compare_readings(audit, readings.items[i - 1], readings.items[i]);
        }
        audit->failed |= readings.failed;
        free(readings.items);
    }
}
