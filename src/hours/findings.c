/* Judging hours, and marking what the audit doubts or people have explained. */
#include "hours/findings.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/json.h"
#include "base/spoken.h"
#include "base/text.h"
#include "hours/json.h"
#include "text/translate.h"

/* Article 12 allows departures from Articles 6 to 9, for a day's or a week's last hours. */
static const explanation *departure_for(const tacho_timeline *timeline,
                                        const hours_finding *finding)
{
    tacho_span span = {finding->found.start, finding->found.end};
    if (span.end - span.start > 30 * HOUR) {
        span = (tacho_span){finding->charged - MINUTE, finding->charged + MINUTE};
    }
    for (size_t i = timeline->explanations.count; i-- > 0;) {
        const explanation *entry = &timeline->explanations.items[i];
        if (entry->kind == EXPLAINED_DEPARTURE && entry->span.start < span.end &&
            span.start < entry->span.end &&
            hours_rule_set(finding->found.rule) == TACHO_RULES_DRIVING) {
            return entry;
        }
    }
    return NULL;
}

static judged_finding judge(const hours_finding *finding, const subject_audit *audit,
                            memory_arena *arena)
{
    judged_finding judged = {.finding = *finding};
    judged.finding.found.explanation = arena_text(arena, finding->found.explanation);
    if (audit == NULL) {
        return judged;
    }
    tacho_span span = {finding->found.start,
                       MOST(finding->found.end, finding->found.start + MINUTE)};
    const observation *doubt = audit_doubt(&audit->observations, span);
    const explanation *entry = departure_for(audit->timeline, finding);
    entry = entry != NULL ? entry : timeline_explanation_of(audit->timeline, span);
    judged.doubt = doubt == NULL ? NULL : anomaly_wordings[doubt->type].name;
    if (entry != NULL) {
        judged.entered = explanation_copy(entry, arena);
    }
    return judged;
}

static const char *copy_of(memory_arena *arena, const char *text)
{
    return text == NULL ? NULL : arena_text(arena, text);
}

/* `person` has only its names. The hours are freed. */
static void add_person(subject_findings *findings, person_hours person, tacho_hours *hours,
                       const chosen_rules *rules, const subject_audit *audit)
{
    const tacho_hours_options *options = &rules->options;
    memory_arena *arena = &findings->arena;
    person.name = copy_of(arena, person.name);
    person.card = copy_of(arena, person.card);
    person.subject = copy_of(arena, person.subject);
    person.known = hours->known;
    person.left = hours->left;
    person.night_zone = arena_text(arena, tacho_hours_night_zone(hours));
    person.night_is_chosen = options->night_zone != NULL || options->zone != NULL;
    person.night_begins = options->night_begins;
    person.rule_sets = options->rule_sets;
    person.reference_weeks = options->reference_weeks;
    person.judges_night =
        hours->left.as_of != TACHO_NO_TIME &&
        ((options->rule_sets & TACHO_RULES_WORKING) != 0 || options->occasional_passenger);
    person.tolerance = rules->tolerance;
    for (size_t i = 0; i < hours->infringement_count; i++) {
        LIST_PUSH(&person.findings, judge(&hours_findings(hours)[i], audit, arena));
    }
    for (size_t i = 0; i < hours->gap_count; i++) {
        LIST_PUSH(&person.gaps, hours->gaps[i]);
    }
    tacho_hours_free(hours);
    LIST_PUSH(&findings->people, person);
    if (findings->people.failed) {
        free(person.findings.items);
        free(person.gaps.items);
    }
}

typedef struct gathering {
    subject_findings *findings;
    const subject_audit *audit;
    rules_lookup *rules_for;
    const void *context;
} gathering;

static tacho_status check_person(const gathering *work, person_hours person, tacho_error *error)
{
    const tacho_timeline *timeline = work->audit->timeline;
    chosen_rules rules;
    tacho_hours *hours = NULL;
    tacho_status status =
        work->rules_for(person.card == NULL ? NULL : person.subject, &rules, work->context, error);
    if (status == TACHO_OK) {
        status = hours_check(timeline, timeline->kind == TACHO_VEHICLE_UNIT ? person.card : NULL,
                             &rules.options, &hours, error);
    }
    if (status == TACHO_OK) {
        add_person(work->findings, person, hours, &rules, work->audit);
    }
    return status;
}

static bool has_person(const subject_findings *findings, const char *card)
{
    for (size_t i = 0; i < findings->people.count; i++) {
        const char *known = findings->people.items[i].card;
        if (known != NULL && is_same_holder(known, card)) {
            return true;
        }
    }
    return false;
}

/* Time outside this vehicle is unknown, so it can only speak for the driver. */
static tacho_status check_drivers_of_vehicle(const gathering *work, tacho_error *error)
{
    const entry_list *insertions = &work->audit->timeline->entries[ENTRY_INSERTION];
    tacho_status status = TACHO_OK;
    for (size_t i = 0; status == TACHO_OK && i < insertions->count; i++) {
        const timeline_entry *insertion = &insertions->items[i];
        if (insertion->is_driver_card && insertion->card != NULL &&
            !has_person(work->findings, insertion->card)) {
            tacho_text subject = card_subject(
                insertion->card_nation == NULL ? "" : insertion->card_nation, insertion->card);
            status = check_person(
                work,
                (person_hours){.name = insertion->holder == NULL ? "" : insertion->holder,
                               .card = insertion->card,
                               .subject = subject.text},
                error);
        }
    }
    return status;
}

tacho_status findings_gather(subject_findings *findings, const subject_audit *audit,
                             rules_lookup *rules_for, const void *context, tacho_error *error)
{
    const tacho_timeline *timeline = audit->timeline;
    memory_arena *arena = &findings->arena;
    bool of_vehicle = timeline->kind == TACHO_VEHICLE_UNIT;
    findings->label = (audit_label){of_vehicle, arena_text(arena, timeline->subject),
                                    arena_text(arena, timeline->title)};
    findings->verdict = TACHO_AUTHENTIC;
    for (size_t i = 0; i < timeline->sources.count; i++) {
        findings->verdict = LEAST(findings->verdict, timeline->sources.items[i].verdict);
    }
    for (size_t i = 0; i < audit->observations.count; i++) {
        observation seen = audit->observations.items[i];
        seen.cause = arena_text(arena, seen.cause);
        seen.seen = arena_text(arena, seen.seen);
        LIST_PUSH(&findings->observations, seen);
    }
    gathering work = {findings, audit, rules_for, context};
    tacho_status status =
        check_person(&work,
                     (person_hours){.name = timeline->title,
                                    .card = of_vehicle ? NULL : timeline->identifier,
                                    .subject = timeline->subject},
                     error);
    status = status == TACHO_OK ? check_drivers_of_vehicle(&work, error) : status;
    return status == TACHO_OK && findings_have_failed(findings) ? error_no_memory(error) : status;
}

tacho_status findings_of_plan(subject_findings *findings, const char *name,
                              const period_list *periods, const chosen_rules *rules,
                              tacho_error *error)
{
    tacho_hours *hours = NULL;
    tacho_status status =
        tacho_hours_check(periods->items, periods->count, &rules->options, &hours, error);
    if (status == TACHO_OK) {
        add_person(findings, (person_hours){.name = name}, hours, rules, NULL);
    }
    return status == TACHO_OK && findings_have_failed(findings) ? error_no_memory(error) : status;
}

bool findings_have_failed(const subject_findings *findings)
{
    bool failed =
        findings->arena.failed || findings->observations.failed || findings->people.failed;
    for (size_t i = 0; i < findings->people.count; i++) {
        failed |=
            findings->people.items[i].findings.failed || findings->people.items[i].gaps.failed;
    }
    return failed;
}

void findings_free(subject_findings *findings)
{
    for (size_t i = 0; i < findings->people.count; i++) {
        free(findings->people.items[i].findings.items);
        free(findings->people.items[i].gaps.items);
    }
    free(findings->people.items);
    free(findings->observations.items);
    arena_free(&findings->arena);
    *findings = (subject_findings){0};
}

bool is_tolerated(const person_hours *person, const judged_finding *judged)
{
    const tacho_infringement *found = &judged->finding.found;
    int beyond = abs(found->measured_minutes - found->limit_minutes);
    return found->limit_minutes > 0 && found->severity == TACHO_MINOR && beyond > 0 &&
           beyond <= person->tolerance;
}

size_t count_shown(const person_hours *person, const view_range *range)
{
    size_t count = 0;
    for (size_t i = 0; i < person->findings.count; i++) {
        count += is_shown(person, &person->findings.items[i], range);
    }
    return count;
}

tacho_text night_in_words(const person_hours *person)
{
    tacho_text words;
    SPOKEN_PRINT(
        words.text,
        person->night_is_chosen
            ?
            /* TRANSLATORS: The text is a time zone, such as Europe/Warsaw. */
            tr("Night is %02u:00 to %02u:00 in %.48s.")
            : text_equal(person->night_zone, "UTC")
                  ? tr("Night is %02u:00 to %02u:00 in %.48s, since no national time is known.")
                  : tr("Night is %02u:00 to %02u:00 in %.48s, by the card's nation."),
        person->night_begins, person->night_begins + 4, person->night_zone);
    return words;
}

void judged_write_json_members(const judged_finding *judged, byte_buffer *json)
{
    finding_write_json_members(&judged->finding, json);
    json_put_string(json, "doubt", judged->doubt);
    if (judged->entered.id == 0) {
        json_put_null(json, "entered");
    } else {
        json_open_object(json, "entered");
        explanation_write_json_members(&judged->entered, json);
        json_close_object(json);
    }
}

void person_write_json_members(const person_hours *person, tacho_verdict verdict, byte_buffer *json)
{
    json_put_text(json, "subject", person->subject);
    json_put_text(json, "name", person->name);
    json_put_text(json, "cardNumber", person->card);
    json_put_string(json, "verdict", person->subject == NULL ? NULL : tacho_verdict_name(verdict));
    json_put_string(json, "nightZone", person->night_zone);
}
