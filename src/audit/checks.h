/* The audit's checks, and what they share. */
#ifndef AUDIT_CHECKS_H
#define AUDIT_CHECKS_H

#include "audit/audit.h"
#include "text/local_forms.h"

static inline observation observation_of(anomaly_type type, tacho_weight weight, tacho_span span)
{
    return (observation){.type = type, .weight = weight, .span = span};
}

/* `found.seen` is made from the format's translation. */
void audit_report(subject_audit *audit, observation found, const char *format, ...) PRINTF_LIKE(3);

/* Two sources often show one thing. */
bool is_reported(const subject_audit *audit, anomaly_type type, tacho_span span);

#define WHEN(audit, time) show_moment((audit)->zone, time).text
#define HOW_LONG(span) show_duration(((span).end - (span).start) / MINUTE).text

static inline tacho_weight warning_if(bool must_be_acted_on)
{
    return must_be_acted_on ? TACHO_WARNING : TACHO_NOTE;
}

static inline bool is_of_vehicle(const subject_audit *audit)
{
    return audit->timeline->kind == TACHO_VEHICLE_UNIT;
}

static inline int whole_minutes(tacho_span span)
{
    return (int)((span.end - span.start) / MINUTE);
}

static inline bool spans_meet(tacho_span a, tacho_span b)
{
    return a.start < b.end && b.start < a.end;
}

/* Equipment keeps some records for years. One from before the days that were downloaded is history,
 * and no warning. */
bool is_current(const subject_audit *audit, tacho_time time);

/* Within a day of a calibration or a workshop's card, when the unit is fed test signals. */
bool is_near_workshop(const subject_audit *audit, tacho_time time);

/* Whether the timeline tells of all that its vehicle did in the span: for a card, only while it is
 * in the driver's slot. */
bool follows_vehicle(const subject_audit *audit, tacho_span span);

/* The periods from `*index` on that pass the test without a break; `*index` is then past them.
 * False if there are none. */
bool next_run(const period_list *periods, size_t *index, period_test *belongs, tacho_span *run);

void check_day_records(subject_audit *audit);
void check_activities(subject_audit *audit);
void check_odometer(subject_audit *audit);
void check_positions(subject_audit *audit);
void check_speeds(subject_audit *audit);
void check_events(subject_audit *audit);
void check_calibrations(subject_audit *audit);
/* For a card whose stays in that vehicle are the audit's from `first_stay` on. */
void check_clock_of_vehicle(subject_audit *audit, const tacho_timeline *vehicle, size_t first_stay);
void check_stays(subject_audit *audit);

#endif
