/* What workshops did to a unit: its clock, odometer and constants, and when they are due again. */
#include <stdlib.h>

#include "audit/checks.h"
#include "base/text.h"
#include "text/local_forms.h"

enum {
    /* Annex 1B lets a clock be this many minutes out before a workshop must set it. */
    TOLERATED_CLOCK_ERROR = 20,
    /* Tyres wear by some 3%, and the law allows 4% of error in use. */
    JUMP_PERCENT = 8,
    INSPECTION_MONTHS = 24,
    /* CalibrationPurpose */
    FIRST_INSTALLATION = 2,
    PERIODIC_INSPECTION = 4
};

static const char *workshop_of(const timeline_entry *made)
{
    return made->holder == NULL ?
                                /* TRANSLATORS: Stands for a workshop's name, after "by". */
               tr("a workshop")
                                : made->holder;
}

/* 0 for a new unit, whose clock told no time before. */
static tacho_time clock_step(const timeline_entry *made)
{
    bool is_new_unit = made->kind == ENTRY_CALIBRATION && made->code <= FIRST_INSTALLATION;
    return made->clock_before == TACHO_NO_TIME || is_new_unit ? 0
                                                              : made->start - made->clock_before;
}

static void check_clock(subject_audit *audit, const timeline_entry *made)
{
    tacho_time step = clock_step(made);
    if (llabs(step) < MINUTE || is_reported(audit, ANOMALY_CLOCK_ADJUSTED,
                                            (tacho_span){made->start - MINUTE, made->start})) {
        return;
    }
    bool is_grave = llabs(step) > TOLERATED_CLOCK_ERROR * MINUTE && is_current(audit, made->start);
    observation found =
        observation_of(ANOMALY_CLOCK_ADJUSTED, warning_if(is_grave),
                       (tacho_span){made->start - LEAST(llabs(step), DAY), made->start});
    audit_report(audit, found,
                 step > 0 ?
                          /* TRANSLATORS: A duration, two moments and a workshop. */
                     tr("The clock was set forward by %s, from %s to %s, by %s.")
                          : tr("The clock was set back by %s, from %s to %s, by %s."),
                 show_duration(llabs(step) / MINUTE).text, WHEN(audit, made->clock_before),
                 WHEN(audit, made->start), workshop_of(made));
}

/* The rest that follows the card's last stay under the wrong clock is out by the whole step. */
static void check_clock_for_card(subject_audit *audit, const timeline_entry *made,
                                 size_t first_stay)
{
    tacho_time step = clock_step(made);
    const vehicle_stay *last = NULL;
    for (size_t i = first_stay; i < audit->stays.count; i++) {
        const vehicle_stay *stay = &audit->stays.items[i];
        bool is_near = stay->span.start < LEAST(made->clock_before, made->start) &&
                       stay->span.end > made->clock_before - WEEK;
        last = is_near ? stay : last;
    }
    if (last == NULL || llabs(step) <= TOLERATED_CLOCK_ERROR * MINUTE) {
        return;
    }
    tacho_time left = LEAST(last->span.end, made->clock_before);
    tacho_time error = LEAST(llabs(step), DAY);
    observation found = observation_of(ANOMALY_CLOCK_ADJUSTED, TACHO_WARNING,
                                       (tacho_span){left - error, left + error});
    found.cause = last->vehicle;
    if (!is_reported(audit, ANOMALY_CLOCK_ADJUSTED, found.span)) {
        audit_report(audit, found,
                     step > 0 ?
                              /* TRANSLATORS: A number plate, a duration and two moments. */
                         tr("The clock of %s was set forward by %s on %s. This card had been in it "
                            "until %s.")
                              : tr("The clock of %s was set back by %s on %s. This card had been "
                                   "in it until %s."),
                     last->plate, show_duration(llabs(step) / MINUTE).text,
                     WHEN(audit, made->start), WHEN(audit, left));
    }
}

void check_clock_of_vehicle(subject_audit *audit, const tacho_timeline *vehicle, size_t first_stay)
{
    static const entry_kind kinds[] = {ENTRY_CLOCK_ADJUSTMENT, ENTRY_CALIBRATION};
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        const entry_list *entries = &vehicle->entries[kinds[kind]];
        for (size_t i = 0; i < entries->count; i++) {
            check_clock_for_card(audit, &entries->items[i], first_stay);
        }
    }
}

static void check_odometer_setting(subject_audit *audit, const timeline_entry *made)
{
    if (sets_odometer(made) && made->odometer > 0 &&
        abs(made->odometer_after - made->odometer) > 1) {
        audit_report(
            audit, (observation){.type = ANOMALY_ODOMETER_SET, .span = {made->start, 0}},
            "On %s the odometer was set from %d km to %d km, by %s. Distances allow for it.",
            WHEN(audit, made->start), (int)made->odometer, (int)made->odometer_after,
            workshop_of(made));
    }
}

static bool differs(int32_t before, int32_t after)
{
    return before > 0 && after > 0 && before < UINT16_MAX && after < UINT16_MAX &&
           abs(after - before) * 100 > before * JUMP_PERCENT;
}

static bool differ_in_text(const char *a, const char *b)
{
    return a != NULL && b != NULL && !text_equal(a, b);
}

static void compare_constants(subject_audit *audit, const timeline_entry *before,
                              const timeline_entry *made, bool is_in_force)
{
    bool jumps = differs(before->w_constant, made->w_constant) ||
                 differs(before->k_constant, made->k_constant) ||
                 differs(before->tyre_circumference, made->tyre_circumference);
    if (!jumps || differ_in_text(before->vin, made->vin)) {
        return;
    }
    bool is_explained = differ_in_text(before->tyre_size, made->tyre_size) &&
                        !differs(made->w_constant, made->k_constant);
    observation found =
        observation_of(ANOMALY_CALIBRATION_JUMP,
                       warning_if(!is_explained && (is_in_force || is_current(audit, made->start))),
                       (tacho_span){made->start, 0});
    audit_report(audit, found,
                 is_explained ?
                              /* TRANSLATORS: w and k are constants of the calibration. */
                     tr("On %s w went from %d to %d, k from %d to %d and the tyres' circumference "
                        "from %d to %d mm, with another size of tyre.")
                              : tr("On %s w went from %d to %d, k from %d to %d and the tyres' "
                                   "circumference from %d to %d mm, with nothing to explain it."),
                 WHEN(audit, made->start), (int)before->w_constant, (int)made->w_constant,
                 (int)before->k_constant, (int)made->k_constant, (int)before->tyre_circumference,
                 (int)made->tyre_circumference);
}

/* An activation has the factory's constants, and of one visit only the last record counts. */
static bool is_measured(const entry_list *calibrations, size_t index)
{
    const timeline_entry *made = &calibrations->items[index];
    for (size_t i = index;
         i < calibrations->count && calibrations->items[i].start < made->start + DAY; i++) {
        int32_t purpose = calibrations->items[i].code;
        if ((purpose >= FIRST_INSTALLATION && purpose <= PERIODIC_INSPECTION) != (i == index)) {
            return false;
        }
    }
    return true;
}

static void check_due_date(subject_audit *audit, const timeline_entry *inspected)
{
    const entry_list *calibrations = &audit->timeline->entries[ENTRY_CALIBRATION];
    tacho_time due = add_months(inspected->start, INSPECTION_MONTHS);
    tacho_time downloaded = TACHO_NO_TIME;
    for (size_t i = 0; i < calibrations->count; i++) {
        const timeline_entry *made = &calibrations->items[i];
        downloaded = MOST(downloaded, rank_recency(made->rank));
        due = made >= inspected && made->next_calibration > made->start ? made->next_calibration
                                                                        : due;
    }
    if (day_of(downloaded) > day_of(due)) {
        observation found = observation_of(ANOMALY_CALIBRATION_OVERDUE, TACHO_WARNING,
                                           (tacho_span){day_of(due) + DAY, downloaded});
        audit_report(audit, found,
                     "The inspection was due on %s, and had not been made at the download of %s.",
                     show_day(due).text, show_day(downloaded).text);
    }
}

void check_calibrations(subject_audit *audit)
{
    const entry_list *adjustments = &audit->timeline->entries[ENTRY_CLOCK_ADJUSTMENT];
    const entry_list *calibrations = &audit->timeline->entries[ENTRY_CALIBRATION];
    for (size_t i = 0; i < adjustments->count; i++) {
        check_clock(audit, &adjustments->items[i]);
    }
    const timeline_entry *in_force = NULL;
    for (size_t i = 0; i < calibrations->count; i++) {
        in_force = is_measured(calibrations, i) ? &calibrations->items[i] : in_force;
    }
    const timeline_entry *before = NULL;
    for (size_t i = 0; i < calibrations->count; i++) {
        const timeline_entry *made = &calibrations->items[i];
        check_clock(audit, made);
        check_odometer_setting(audit, made);
        if (is_measured(calibrations, i)) {
            /* Another unit has another sensor. */
            if (before != NULL && made->code != FIRST_INSTALLATION) {
                compare_constants(audit, before, made, made == in_force);
            }
            before = made;
        }
    }
    if (in_force != NULL) {
        check_due_date(audit, in_force);
    }
}
