/* What merging the day records has brought to light: overlaps, stops, stray and withheld days. */
#include "audit/checks.h"
#include "base/text.h"
#include "ddd/believable.h"
#include "text/local_forms.h"

enum {
    /* Clocks that are this many minutes apart are ordinary. */
    ORDINARY_OVERLAP = 10,
    /* Less than this of anything but driving changes no finding worth acting on. */
    TELLING_MINUTES = 30
};

static void report_overlap(subject_audit *audit, const timeline_flaw *flaw)
{
    bool is_grave = flaw->longest > ORDINARY_OVERLAP &&
                    (flaw->driving > ORDINARY_OVERLAP || flaw->longest > TELLING_MINUTES);
    observation found = observation_of(ANOMALY_TIME_OVERLAP, warning_if(is_grave), flaw->span);
    const char *outcome = flaw->longest == 0 ? tr("No activity is contradicted.")
                          : flaw->driving > 0
                              ? tr("Recorded driving was kept where the two differ.")
                              : tr("A recording was kept before a manual entry.");
    if (flaw->kind == FLAW_DATE_TWICE) {
        audit_report(audit, found,
                     "There is more than one record of %s, and they overlap from %s to %s. %s",
                     show_day(flaw->span.start).text, WHEN(audit, flaw->span.start),
                     WHEN(audit, flaw->span.end), outcome);
    } else {
        audit_report(audit, found,
                     "The record steps back in time, and tells twice of the time from %s to %s. %s",
                     WHEN(audit, flaw->span.start), WHEN(audit, flaw->span.end), outcome);
    }
}

static bool is_disproved(const tacho_period *period)
{
    return (period->flags & TACHO_DISPROVED) != 0;
}

static phrase_text disproof_in_words(const subject_audit *audit, const timeline_flaw *proof,
                                     tacho_span shown)
{
    return phrase(
        proof->kind == FLAW_SESSION_NOT_CLOSED
            ?
            /* TRANSLATORS: An activity, two moments and a duration. */
            tr("The record shows %s from %s to %s (%s), but the card's session was not closed.")
            : proof->kind == FLAW_NO_DISTANCE
                  ? tr("The record shows %s from %s to %s (%s), but the distance for it is "
                       "missing.")
                  : tr("The record shows %s from %s to %s (%s), but no record carries it on."),
        tr(tacho_activity_name(proof->activity)), WHEN(audit, shown.start), WHEN(audit, shown.end),
        HOW_LONG(shown));
}

static void report_stop(subject_audit *audit, tacho_span span)
{

    const flaw_list *flaws = &audit->timeline->flaws;
    const timeline_flaw *proof = NULL;
    tacho_span shown = {span.start, span.start};
    for (size_t i = 0; i < flaws->count; i++) {
        const timeline_flaw *flaw = &flaws->items[i];
        if (flaw->kind >= FLAW_SESSION_NOT_CLOSED && spans_meet(flaw->span, span)) {
            bool is_better = proof == NULL || flaw->span.start < proof->span.start ||
                             (flaw->span.start == proof->span.start &&
                              (flaw->kind < proof->kind || proof->is_last_word));
            proof = is_better ? flaw : proof;
            shown =
                (tacho_span){LEAST(shown.start, flaw->span.start), MOST(shown.end, flaw->span.end)};
        }
    }
    if (proof == NULL) {
        return;
    }
    if (proof->is_last_word && proof->kind == FLAW_NO_CONTINUATION) {
        audit_report(audit, observation_of(ANOMALY_RECORDING_STOPPED, TACHO_NOTE, span),
                     "The card's last record is driving from %s, with no end. Unless the card was "
                     "downloaded on the move, recording stopped. That time is unknown.",
                     WHEN(audit, span.start));
        return;
    }
    bool is_grave = proof->activity != TACHO_REST && whole_minutes(span) > TELLING_MINUTES;
    audit_report(audit, observation_of(ANOMALY_RECORDING_STOPPED, warning_if(is_grave), span),
                 "%s %s", disproof_in_words(audit, proof, shown).text,
                 shown.start == span.start && shown.end == span.end
                     ? tr("That time is unknown, and is charged to nobody.")
                     : phrase(tr("The time from %s to %s is unknown, and is charged to nobody."),
                              WHEN(audit, span.start), WHEN(audit, span.end))
                           .text);
}

/* Each download repeats it, and a later one may have more of it. */
static bool is_fullest_of_its_day(const flaw_list *flaws, size_t index)
{
    const timeline_flaw *flaw = &flaws->items[index];
    for (size_t i = 0; i < flaws->count; i++) {
        const timeline_flaw *other = &flaws->items[i];
        if (other->kind == flaw->kind && other->span.start == flaw->span.start &&
            (other->driving > flaw->driving || (other->driving == flaw->driving && i < index))) {
            return false;
        }
    }
    return true;
}

static void report_misdated_day(subject_audit *audit, const timeline_flaw *flaw)
{
    bool is_left_out = flaw->kind == FLAW_STRAY_DAY;
    observation found = {.type = ANOMALY_STRAY_DAY,
                         .weight = warning_if(is_left_out || flaw->driving > 0),
                         .span = flaw->span,
                         .recorded_after = flaw->recorded_after};
    audit_report(audit, found,
                 is_left_out
                     ? tr("A day is dated %s, which does not fit the other days. It has %s of "
                          "driving, and is left out of all totals and rules.")
                     : tr("A day dated %s was recorded after later ones. It has %s of driving, "
                          "and is counted on that date."),
                 show_day(flaw->span.start).text, show_duration(flaw->driving).text);
}

static void report_withheld(subject_audit *audit, const timeline_day *first, size_t count)
{
    tacho_span span = {first->date, first[count - 1].date + DAY};
    const char *lock = first->lock == NULL ? "" : first->lock;
    observation found = observation_of(ANOMALY_DAYS_WITHHELD, TACHO_WARNING, span);
    found.cause = lock[0] == '\0' ? "no lock" : lock;
    phrase_text given =
        phrase(tr_count("The unit gave %zu day, from %s to %s, without any activity.",
                        "The unit gave %zu days, from %s to %s, without any activity.", count),
               count, show_day(span.start).text, show_day(span.end - DAY).text);
    audit_report(audit, found, "%s %s %s", given.text,
                 lock[0] == '\0' ? tr("No lock in the file explains it.")
                                 : phrase(tr("It was locked by %s."), lock_in_words(lock)).text,
                 tr("Nothing is known of that time, and it counts as not downloaded."));
}

static bool shares_lock(const timeline_day *a, const timeline_day *b)
{
    return b->is_withheld &&
           text_equal(a->lock == NULL ? "" : a->lock, b->lock == NULL ? "" : b->lock);
}

static void check_withheld_days(subject_audit *audit)
{
    const timeline_day *days = audit->timeline->day_facts.items;
    size_t count = audit->timeline->day_facts.count;
    for (size_t first = 0, end = 1; first < count; first = end++) {
        while (days[first].is_withheld && end < count && shares_lock(&days[first], &days[end])) {
            end++;
        }
        if (days[first].is_withheld) {
            report_withheld(audit, &days[first], end - first);
        }
    }
}

void check_day_records(subject_audit *audit)
{
    const tacho_timeline *timeline = audit->timeline;
    for (size_t i = 0; i < timeline->overlaps.count; i++) {
        report_overlap(audit, &timeline->overlaps.items[i]);
    }
    for (size_t i = 0; i < timeline->flaws.count; i++) {
        flaw_kind kind = timeline->flaws.items[i].kind;
        if ((kind == FLAW_STRAY_DAY || kind == FLAW_DAY_OUT_OF_TURN) &&
            is_fullest_of_its_day(&timeline->flaws, i)) {
            report_misdated_day(audit, &timeline->flaws.items[i]);
        }
    }
    tacho_span span;
    for (size_t index = 0; next_run(&timeline->periods[0], &index, is_disproved, &span);) {
        report_stop(audit, span);
    }
    check_withheld_days(audit);
}
