/* Each driver's and vehicle's depot, and the language of a driver's letters. */
#ifndef OFFICE_ROSTER_H
#define OFFICE_ROSTER_H

#include "archive/archive.h"
#include "text/translate.h"

enum {
    LONGEST_DEPOT = 40
};

typedef struct roster_row {
    const char *subject;
    const char *depot;    /* "" for none */
    const char *language; /* "" if none is chosen */
} roster_row;

/* Starts as {0}. */
typedef struct office_roster {
    LIST_OF(roster_row) rows;
    LIST_OF(const char *) depots; /* by name, without "" */
    memory_arena arena;
} office_roster;

tacho_status roster_read(tacho_archive *archive, office_roster *roster, tacho_error *error);
void roster_free(office_roster *roster);
roster_row roster_row_of(const office_roster *roster, const char *subject);
/* A `depot` of NULL stands for all, and "" for those that have none. */
bool roster_is_at(const office_roster *roster, const char *subject, const char *depot);

/* Changes all of them or none. What is NULL stays, and "" is taken away. A depot that differs from
 * a known one only in letter case, accents or spaces is that one. */
tacho_status roster_change(tacho_archive *archive, const char *const *subjects, size_t count,
                           const char *depot, const char *speaks, tacho_error *error);

/* The card's preferred language if it is one of ours, and otherwise the company's. */
language roster_usual_language(tacho_archive *archive, const char *driver);

#endif
