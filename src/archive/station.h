/* The unattended download station at the depot. */
#ifndef ARCHIVE_STATION_H
#define ARCHIVE_STATION_H

#include "archive/archive.h"
#include "base/clock.h"
#include "link/card.h"

typedef struct station_options {
    const char *watched_folder; /* or NULL */
    microseconds settling_time; /* for which a delivered file must stay unchanged */
    bool no_mark;
    /* A line for the driver, or with `for_driver` false for whoever keeps the station. */
    void (*tell)(bool for_driver, const char *line, void *context);
    bool (*goes_on)(void *context);
    void *context;
} station_options;

/* Runs until told to stop. It outlives every failure of a card, a reader or pcscd. */
void station_run(tacho_archive *archive, const station_options *options);

/* Files that telematics boxes deliver. Starts as {0}. */
typedef struct delivery_watch {
    LIST_OF(struct delivery) known; /* by the hash of their paths */
    bool folder_failed;
} delivery_watch;

/* Adds the files that are fully written by `now`. They are left where they are. */
void delivery_watch_look(delivery_watch *watch, tacho_archive *archive,
                         const station_options *options, microseconds now);
void delivery_watch_free(delivery_watch *watch);

void station_tell(const station_options *options, bool for_driver, const char *format, ...)
    PRINTF_LIKE(3);

#endif
