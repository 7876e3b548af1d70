/* Activities that last longer than anyone keeps them up. */
#include "audit/checks.h"
#include "text/translate.h"

enum {
    /* As long as a reduced daily rest, if it reaches into the small hours; else as a regular one.
     */
    OVERNIGHT = 9 * 60,
    AT_ANY_HOUR = 11 * 60,
    SMALL_HOURS_END = 3,
    /* For what may well last a whole shift: a manual entry, or the second seat of a crew. */
    BEYOND_A_SHIFT = 13 * 60,
    /* Without one minute's halt */
    ENDLESS_DRIVING = 9 * 60,
    /* Only on the open road does so much go without one, and there at more than this speed. */
    LONG_DRIVING = 6 * 60,
    OPEN_ROAD_KMH = 40
};

static bool is_selected(const tacho_period *period, tacho_activity activity)
{
    return recorded_activity(period) == activity &&
           (period->flags & (TACHO_CARD_OUT | TACHO_ENTERED)) == 0;
}

static bool is_selected_work(const tacho_period *period)
{
    return is_selected(period, TACHO_WORK);
}

/* The second slot records availability by itself while the vehicle moves. */
static bool is_selected_availability(const tacho_period *period)
{
    return is_selected(period, TACHO_AVAILABILITY) && (period->flags & TACHO_CREW) == 0;
}

static bool is_any_availability(const tacho_period *period)
{
    return is_selected(period, TACHO_AVAILABILITY) ||
           (recorded_activity(period) == TACHO_AVAILABILITY &&
            (period->flags & TACHO_MANUAL_ENTRY) != 0);
}

static bool is_manual_work(const tacho_period *period)
{
    return recorded_activity(period) == TACHO_WORK && (period->flags & TACHO_MANUAL_ENTRY) != 0;
}

static bool is_overnight(tacho_span span)
{
    tacho_time midnight = day_of(span.end - 1);
    return span.start < midnight + SMALL_HOURS_END * HOUR;
}

static void check_switch(subject_audit *audit, period_test *is_stuck)
{
    bool may_fill_shift = is_stuck == is_manual_work || is_stuck == is_any_availability;
    tacho_span span;
    for (size_t index = 0; next_run(&audit->timeline->periods[0], &index, is_stuck, &span);) {
        int least = may_fill_shift ? BEYOND_A_SHIFT : is_overnight(span) ? OVERNIGHT : AT_ANY_HOUR;
        if (whole_minutes(span) >= least && !is_reported(audit, ANOMALY_SWITCH_ERROR, span)) {
            audit_report(audit, observation_of(ANOMALY_SWITCH_ERROR, TACHO_WARNING, span),
                         is_stuck == is_manual_work
                             ? tr("The record shows work, entered by hand, without a change from "
                                  "%s to %s (%s), where a rest would be expected.")
                         : is_stuck == is_selected_work
                             ? tr("The record shows work without a change from %s to %s (%s), "
                                  "where a rest would be expected.")
                             : tr("The record shows availability without a change from %s to %s "
                                  "(%s), where a rest would be expected."),
                         WHEN(audit, span.start), WHEN(audit, span.end), HOW_LONG(span));
        }
    }
}

static bool lacks_distance(const tacho_timeline *timeline, tacho_span span)
{
    int km = 0;
    int driving = 0;
    for (size_t i = 0; i < LEAST(timeline->days.count, timeline->day_facts.count); i++) {
        const tacho_day *day = &timeline->days.items[i];
        if (spans_meet(span, (tacho_span){day->date, day->date + DAY}) && day->distance_km >= 0 &&
            !timeline->day_facts.items[i].is_running) {
            km += day->distance_km;
            driving += day->minutes[TACHO_DRIVING];
        }
    }
    return km * 60 < driving * OPEN_ROAD_KMH;
}

/* The file does not disprove it, so it stays; but it cannot be relied on. */
static void check_endless_driving(subject_audit *audit)
{
    tacho_span span;
    for (size_t index = 0;
         next_run(&audit->timeline->periods[0], &index, is_recorded_driving, &span);) {
        if ((whole_minutes(span) >= ENDLESS_DRIVING && day_of(span.start) != day_of(span.end)) ||
            (whole_minutes(span) >= LONG_DRIVING && lacks_distance(audit->timeline, span))) {
            audit_report(
                audit, observation_of(ANOMALY_RECORDING_STOPPED, TACHO_WARNING, span),
                "The record shows driving without one minute's halt from %s to %s (%s). It is "
                "counted, but recording may have stopped.",
                WHEN(audit, span.start), WHEN(audit, span.end), HOW_LONG(span));
        }
    }
}

void check_activities(subject_audit *audit)
{
    check_switch(audit, is_selected_work);
    check_switch(audit, is_any_availability);
    check_switch(audit, is_selected_availability);
    check_switch(audit, is_manual_work);
    check_endless_driving(audit);
}
