/* Which address has had which day's reminder, and of which cases it has heard. */
#ifndef OFFICE_REMIND_LEDGER_H
#define OFFICE_REMIND_LEDGER_H

#include "office/digest.h"

/* The numbers are stored. */
typedef enum reminder_outcome {
    REMINDER_NONE = 0,   /* there was nothing to say */
    REMINDER_FAILED = 1, /* nothing can have arrived, so it may be tried again */
    REMINDER_IN_DOUBT = 2,
    REMINDER_SENT = 3
} reminder_outcome;

typedef struct reminder_record {
    const char *address;
    tacho_time day;
    reminder_outcome outcome;
    const char *cause; /* "" if none is known */
} reminder_record;

/* The caller asks database_status whether these two failed. */
reminder_outcome ledger_outcome(tacho_archive *archive, const char *address, tacho_time day);
/* A case that has grown more serious is news again. */
bool ledger_has_told(tacho_archive *archive, const char *address, const finding_place *place);

/* Puts the day's reminder on the disk as in doubt, before it is sent. Of all who try, in whatever
 * process, one has it; after that only a failure frees it. */
tacho_status ledger_claim(tacho_archive *archive, const char *address, tacho_time day,
                          bool *is_ours, tacho_error *error);
/* The cases count as told only if it was sent. */
tacho_status ledger_settle(tacho_archive *archive, const reminder_record *record,
                           const digest_cases *cases, tacho_error *error);

typedef void reminder_visitor(const reminder_record *record, void *context);
/* Those of the last day on which any was tried, by address. */
tacho_status ledger_each_latest(tacho_archive *archive, reminder_visitor *visit, void *context,
                                tacho_error *error);

/* A sentence in the thread's language. */
phrase_text reminder_in_words(const reminder_record *record);

#endif
