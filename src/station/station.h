/* The unattended download station at the depot. */
#ifndef STATION_STATION_H
#define STATION_STATION_H

#include <tacho/archive.h>

#include "station/options.h"

/* Runs until told to stop. It outlives every failure of a card, a reader or pcscd. */
void station_run(tacho_archive *archive, const station_options *options);

#endif
