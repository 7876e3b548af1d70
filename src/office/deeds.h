/* The log of who did what. It is in English. */
#ifndef OFFICE_DEEDS_H
#define OFFICE_DEEDS_H

#include "office/accounts_file.h"

/* The numbers are stored. */
typedef enum deed_outcome {
    DEED_BEGUN = 0, /* it is under way, or tacho was stopped meanwhile */
    DEED_DONE = 1,
    DEED_FAILED = 2,
    DEED_REFUSED = 3
} deed_outcome;

typedef struct logged_deed {
    int64_t id;
    tacho_time time;
    deed_author author;
    const char *what;
    deed_outcome outcome;
} logged_deed;

/* In the name of the store's author. It returns the entry's number; accounts_status follows. */
int64_t deed_note(account_store *store, deed_outcome outcome, const char *format, ...)
    PRINTF_LIKE(3);
/* Completes one that was noted as begun. */
void deed_conclude(account_store *store, int64_t id, deed_outcome outcome, const char *what);

/* Starts as {0}, which is all. */
typedef struct deed_filter {
    const char *who;
    const char *words;
    tacho_time from;
    tacho_time until;
    int64_t before; /* only entries of a lower number */
    int64_t most;
} deed_filter;

typedef void deed_visitor(const logged_deed *deed, void *context);

/* The latest first. */
tacho_status deeds_each(account_store *store, deed_filter filter, deed_visitor *visit,
                        void *context, tacho_error *error);
/* Deletes the entries before that day, and logs that it did. */
tacho_status deeds_forget(account_store *store, tacho_time day, tacho_error *error);

#endif
