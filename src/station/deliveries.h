/* Files that telematics boxes deliver into a folder. */
#ifndef STATION_DELIVERIES_H
#define STATION_DELIVERIES_H

#include <tacho/archive.h>

#include "base/buffer.h"
#include "station/options.h"

/* Starts as {0}. */
typedef struct delivery_watch {
    LIST_OF(struct delivery) known; /* by the hash of their paths */
    bool folder_failed;
} delivery_watch;

/* Adds the files that are fully written by `now`. They are left where they are. */
void delivery_watch_look(delivery_watch *watch, tacho_archive *archive,
                         const station_options *options, microseconds now);
void delivery_watch_free(delivery_watch *watch);

#endif
