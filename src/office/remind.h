/* Sending a day's reminders, to each address once at most (docs/reminders.md). */
#ifndef OFFICE_REMIND_H
#define OFFICE_REMIND_H

#include <stdatomic.h>

#include "office/remind_ledger.h"
#include "office/remind_settings.h"

typedef struct reminder_report {
    reminder_record record;
    bool is_earlier;             /* another run had dealt with it */
    const written_digest *shown; /* in a dry run, if there is something to say; or NULL */
} reminder_report;

typedef struct reminder_round {
    const reminder_settings *settings;
    account_store *log;
    tacho_time today;
    const tacho_zone *zone;
    rule_settings rules;          /* they go over the archive's */
    bool is_dry;                  /* nothing is sent or noted */
    const atomic_bool *must_stop; /* may be NULL */
    void (*report)(const reminder_report *report, void *context);
    void *context;
} reminder_round;

/* A mail that fails is reported, and the others go on. */
tacho_status remind_all(tacho_archive *archive, const reminder_round *round, tacho_error *error);

#endif
