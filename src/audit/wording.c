/* What each type of finding is called, how it can come about innocently, and what to do. */
#include "audit/audit.h"
#include "base/json.h"
#include "ddd/believable.h"

const anomaly_wording anomaly_wordings[ANOMALY_TYPE_COUNT] = {
    [ANOMALY_TIME_OVERLAP] =
        {"time-overlap", "Time recorded twice",
         "The clocks of two vehicles may differ, or a manual entry may have been made in the wrong "
         "time zone.",
         "Where it is more than a few minutes, compare with the vehicles' downloads, and have a "
         "wrong clock set."},
    [ANOMALY_RECORDING_STOPPED] =
        {"recording-stopped", "Recording stopped",
         "The card may have lost contact or failed, or the unit may have lost power.",
         "Download the vehicle, which may have recorded what happened, and ask the driver for "
         "printouts. If it happens again, have the card and the unit tested."},
    [ANOMALY_STRAY_DAY] = {"stray-day", "Day with a wrong date",
                           "A unit's clock can jump after a flat battery or a repair.",
                           "Find which vehicle it was, have its clock checked, and ask the driver "
                           "on which day this really was."},
    [ANOMALY_DAYS_WITHHELD] =
        {"days-withheld", "Days withheld",
         "A unit gives a company only the days of its own lock. This is usual with a hired, leased "
         "or second-hand vehicle, or a new company card number.",
         WITHHELD_CURE},
    [ANOMALY_SWITCH_ERROR] =
        {"switch-error", "Possible switch error",
         "Most units select work when the vehicle stops, and it is easy to forget to select rest.",
         "Ask the driver. If it was rest, enter a switch error, and keep the driver's signed "
         "printout."},
    [ANOMALY_DRIVING_WITHOUT_CARD] =
        {"driving-without-card", "Driving without a card",
         "Shunting off the public road, a workshop's test drive and a lost or faulty card all look "
         "like this.",
         "For more than shunting, find out who drove and why, and keep the explanation or the "
         "printouts."},
    [ANOMALY_ODOMETER_SET] =
        {"odometer-set", "Odometer set",
         "A workshop sets it to agree with the dashboard, above all after a repair or in a new "
         "unit.",
         "Compare with the workshop's report. If no calibration is known, download the unit's "
         "technical data."},
    [ANOMALY_MISSING_DISTANCE] =
        {"missing-distance", "Distance without driving",
         "A test on rollers, towing with the unit on, or a faulty sensor can add distance.",
         "Compare with the journey's papers and the fuel used, and have the sensor checked if they "
         "do not explain it."},
    [ANOMALY_DRIVING_WITHOUT_DISTANCE] =
        {"driving-without-distance", "Driving without distance",
         "Slow work on a site covers little ground, and some units write a day's distance late.",
         "If the vehicle really travelled, have the sensor checked."},
    [ANOMALY_POSITION_MOVED] =
        {"position-moved", "Position moved without driving",
         "A ferry or train without its entry, towing, and a jammed satellite receiver all look "
         "like this.",
         "Compare with the journey's papers. Remind the driver of the ferry entry, or have the "
         "sensor checked."},
    [ANOMALY_IMPOSSIBLE_SPEED] = {"impossible-speed", "Impossible speed",
                                  "Spinning or locked wheels, a loose cable and a workshop's tests "
                                  "can give such values.",
                                  "If it happens again, have the sensor and its cable checked."},
    [ANOMALY_SPEED_WITHOUT_DRIVING] =
        {"speed-without-driving", "Speed without driving",
         "A clock that was set, or a fault in the unit, can part the two records.",
         "Have the unit checked by a workshop."},
    [ANOMALY_EVENT_NEAR_REST] =
        {"event-near-rest", "Power or sensor event in a rest",
         "A battery switch, a repair, a failing sensor and a ferry without its entry all give such "
         "events.",
         "Check that the vehicle stood still, by its positions, tolls or fuel. If it happens "
         "again, have the sensor and its cable checked."},
    [ANOMALY_SECURITY_EVENT] =
        {"security-event", "Security event",
         "Worn cards, loose contacts and a workshop's work cause most such "
         "events.",
         "Unless a repair explains it, have the seals and the unit checked."},
    [ANOMALY_CLOCK_ADJUSTED] =
        {"clock-adjusted", "Clock adjusted",
         "A clock drifts, and stops with a flat battery; a workshop then sets it.",
         "After a large step, treat the times before it as wrong by that much, and keep the "
         "workshop's report."},
    [ANOMALY_CALIBRATION_JUMP] =
        {"calibration-jump", "Calibration constants changed",
         "A new gearbox, axle, sensor or set of tyres changes them.",
         "Compare with the workshop's report and the plaque, and the recorded distance with a "
         "known route."},
    [ANOMALY_CALIBRATION_OVERDUE] = {"calibration-overdue", "Calibration overdue",
                                     "The vehicle may be laid up, or have been inspected since "
                                     "this download.",
                                     "Have it inspected before it is used, and download it again."},
    [ANOMALY_CARD_UNIT_MISMATCH] =
        {"card-unit-mismatch", "Card and unit disagree",
         "A card with a poor contact misses changes, and a wrong clock overwrites them.",
         "Take the unit's record as the fuller one, and have the card tested."},
    [ANOMALY_TWO_VEHICLES] =
        {"two-vehicles", "One card in two vehicles",
         "One unit's clock may be wrong, or a unit without power may have recorded the withdrawal "
         "late.",
         "Compare the two clocks, and check that the driver holds only one card."},
};

const char *tacho_weight_name(tacho_weight weight)
{
    return weight == TACHO_NOTE ? "note" : "warning";
}

void anomaly_write_explanation(const tacho_anomaly *anomaly, byte_buffer *text)
{
    buffer_printf(text, "%s %s %s", anomaly->seen, anomaly->innocent, anomaly->advice);
}

void anomaly_write_json_members(const tacho_anomaly *anomaly, byte_buffer *json)
{
    byte_buffer whole = {0};
    anomaly_write_explanation(anomaly, &whole);
    json_put_string(json, "type", anomaly->type);
    json_put_string(json, "weight", tacho_weight_name(anomaly->weight));
    json_put_time(json, "start", anomaly->start);
    json_put_time(json, "end", anomaly->end);
    json_put_string(json, "of", anomaly->of_vehicle ? "vehicle" : "driver");
    json_put_text(json, "subject", anomaly->subject);
    json_put_text(json, "name", anomaly->name);
    json_put_string(json, "explanation", buffer_string(&whole));
    json_put_string(json, "seen", anomaly->seen);
    json_put_string(json, "innocent", anomaly->innocent);
    json_put_string(json, "advice", anomaly->advice);
    json_open_array(json, "occurrences");
    for (size_t i = 0; i < anomaly->occurrence_count; i++) {
        json_open_object(json, NULL);
        json_put_time(json, "start", anomaly->occurrences[i].start);
        json_put_time(json, "end", anomaly->occurrences[i].end);
        json_close_object(json);
    }
    json_close_array(json);
    json->failed |= whole.failed;
    buffer_free(&whole);
}
