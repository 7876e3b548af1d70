/* All that is found about one driver or vehicle: the audit, and the hours in its light. Commands,
 * the page, the API, reports and tables all show this, and only choose the period. */
#ifndef HOURS_FINDINGS_H
#define HOURS_FINDINGS_H

#include "audit/audit.h"
#include "hours/settings.h"

typedef struct judged_finding {
    hours_finding finding;
    const char *doubt; /* the type of a warning that touches it, or NULL */
    explanation
        entered; /* a departure that explains it, or an entry that it rests on; id 0 if none */
} judged_finding;

static inline bool is_departure(const judged_finding *judged)
{
    return judged->entered.id != 0 && judged->entered.kind == EXPLAINED_DEPARTURE;
}

/* The hours of a card's holder, by the card or by the time in one vehicle; or of the vehicle. */
typedef struct person_hours {
    const char *name;
    const char *card;    /* NULL for a vehicle or a plan */
    const char *subject; /* NULL for a plan */
    LIST_OF(judged_finding) findings;
    LIST_OF(tacho_span) gaps;
    tacho_span known;
    tacho_allowance left;
    /* How it was judged */
    const char *night_zone;
    bool night_is_chosen; /* and not taken from the card's nation */
    unsigned night_begins;
    unsigned rule_sets;
    unsigned reference_weeks;
    bool judges_night;
    int tolerance;
} person_hours;

/* Starts as {0}. */
typedef struct subject_findings {
    audit_label label;
    tacho_verdict verdict; /* the worst of the files */
    observation_list observations;
    /* Its own hours, and for a vehicle then those of each driver who was in it. */
    LIST_OF(person_hours) people;
    memory_arena arena;
} subject_findings;

/* The rules for a driver, or with NULL for a vehicle. */
typedef tacho_status rules_lookup(const char *driver, chosen_rules *rules, const void *context,
                                  tacho_error *error);

/* From a finished audit, and its timeline. */
tacho_status findings_gather(subject_findings *findings, const subject_audit *audit,
                             rules_lookup *rules_for, const void *context, tacho_error *error);
/* From a plan, which has nothing to audit. */
tacho_status findings_of_plan(subject_findings *findings, const char *name,
                              const period_list *periods, const chosen_rules *rules,
                              tacho_error *error);
bool findings_have_failed(const subject_findings *findings);
void findings_free(subject_findings *findings);

/* Whether it passes its limit by no more than the tolerance, which never hides a rule without one.
 */
bool is_tolerated(const person_hours *person, const judged_finding *judged);

static inline bool is_shown(const person_hours *person, const judged_finding *judged,
                            const view_range *range)
{
    return finding_is_in_range(&judged->finding, range) && !is_tolerated(person, judged);
}

size_t count_shown(const person_hours *person, const view_range *range);
/* "Night is 00:00 to 04:00 in Europe/Warsaw, by the card's nation." */
tacho_text night_in_words(const person_hours *person);

/* The members that `tacho hours --json` and the page's API share. */
void judged_write_json_members(const judged_finding *judged, byte_buffer *json);
void person_write_json_members(const person_hours *person, tacho_verdict verdict,
                               byte_buffer *json);

#endif
