/* The card readers of a station. */
#ifndef STATION_READERS_H
#define STATION_READERS_H

#include <tacho/archive.h>

#include "link/card.h"
#include "station/options.h"

typedef struct reader_watch {
    tacho_archive *archive;
    const station_options *options;
    card_service *service;
    /* The insertions that have been dealt with, so that each is downloaded once. */
    reader_list served;
    char last_trouble[sizeof((tacho_error){0}).message];
} reader_watch;

/* Waits a moment for a change, and downloads each card that is new. */
void reader_watch_look(reader_watch *depot);

#endif
