/* Infringements and the audit's warnings as the office's cases: each with its state. */
#ifndef OFFICE_CASES_H
#define OFFICE_CASES_H

#include "office/marks.h"
#include "office/roster.h"
#include "review/review.h"

/* An open infringement is the week's work for as long as a driver must be able to show its day at
 * the roadside (Regulation 165/2014, Article 36). */
#define WORKED_ON_DAYS 56
/* For which a company must be able to show its records. */
#define ANSWERED_FOR_DAYS 366

typedef struct office_case {
    const review_subject *subject;
    /* An infringement has these two, and a warning the third. */
    const person_hours *person;
    const judged_finding *judged;
    const tacho_anomaly *warning;
    /* One for an infringement, and one for each occurrence of a warning. */
    const finding_place *places;
    size_t place_count;
    finding_state state;   /* the least advanced of them */
    const marking *marked; /* that gave it that state, or NULL */
    size_t open_count;     /* of the places */
    bool has_grown;        /* it is more serious than when it was marked */
    /* For marks_find */
    const mark_list *marks;
    const place_list *rivals;
} office_case;

/* When it was charged, or last occurred. */
static inline tacho_time case_moment(const office_case *found)
{
    return found->places[found->place_count - 1].moment;
}

static inline bool case_needs_work(const office_case *found)
{
    return found->state == STATE_OPEN || found->has_grown;
}

/* Whether it can be put to a driver: it is on the driver's own card, not in doubt, and no lawful
 * departure. */
bool case_is_for_a_letter(const office_case *found);

/* It is the driver's also where only a unit shows it, so its state stays once the card is
 * downloaded. */
finding_place infringement_place(const person_hours *person, const judged_finding *judged);
/* In place of what the list had. */
void list_infringement_places(const person_hours *person, place_list *places);

typedef void case_visitor(const office_case *found, void *context);

typedef struct case_search {
    tacho_selection selection; /* its days are not used, but the range's */
    review_options options;
    const office_roster *roster; /* with a depot */
    const char *depot;           /* as for roster_is_at */
    bool of_infringements;
    bool of_warnings;
    case_visitor *visit;
    /* Hears of each driver and vehicle before its cases, and of those that cannot be read. Without
     * it, one of those ends the search. */
    void (*meet)(const review_subject *subject, void *context);
    void *context;
} case_search;

/* By driver and then by vehicle, in one walk through the findings. */
tacho_status cases_search(tacho_archive *archive, const case_search *search, tacho_error *error);

/* Names a case as it is now, for a form or an address. */
phrase_text case_key(const office_case *found);
/* Visits the cases of these keys, under the search's options. A warning has only the occurrences
 * that it had then. TACHO_ERROR_ARGUMENT: one is no longer as it was. */
tacho_status cases_pick(tacho_archive *archive, const case_search *search, const char *const *keys,
                        size_t count, tacho_error *error);

#endif
