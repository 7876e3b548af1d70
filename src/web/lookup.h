/* Finding in the archive what a request names, for the pages and the API alike. */
#ifndef WEB_LOOKUP_H
#define WEB_LOOKUP_H

#include "archive/subjects.h"
#include "review/review.h"
#include "web/exchange.h"

#define QUARANTINE ((const tacho_selection){.verdicts = 1U << TACHO_UNREADABLE})

/* Keeps the drivers or vehicles that fit the request's "q", by name, with those gone last. The
 * list is then out of the order that subject_list_find needs. */
tacho_status lookup_subjects(web_exchange *web, bool of_vehicles, subject_list *list);

typedef struct examined_file {
    tacho_archived_file archived;
    byte_buffer bytes;
    tacho_file *file;
    tacho_verification *verification;
} examined_file;

/* Reads the original whose SHA-256 is the route's item. `found` starts as {0}. */
tacho_status lookup_original(web_exchange *web, examined_file *found);
/* The same, and parses and verifies it, which uses the bytes up. */
tacho_status lookup_verified(web_exchange *web, examined_file *found);
void examined_file_free(examined_file *found);

/* The server's, the request's zone and its "as-recorded". */
review_options lookup_options(const web_exchange *web, tacho_time from, tacho_time to);
/* Under those. review_close follows in any case. */
tacho_status lookup_review(web_exchange *web, const tacho_selection *selection, review **opened);
tacho_status lookup_findings(web_exchange *web, const tacho_selection *selection,
                             bool outlasts_failures, review_visitor *visit, void *context);

#endif
