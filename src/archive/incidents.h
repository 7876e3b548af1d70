/* Archived files as an incident's. Each is verified anew, and none is left out for its verdict:
 * the results say which speeds are proven. */
#ifndef ARCHIVE_INCIDENTS_H
#define ARCHIVE_INCIDENTS_H

#include "archive/archive.h"
#include "incident/incident.h"

/* Adds those of one vehicle's files, oldest first, that can tell of the span. A unit keeps speed
 * for longer than the days that it was asked for, so `files` should be all of them. */
tacho_status archive_load_speeds(const tacho_archive *archive, const tacho_archived_file *files,
                                 size_t count, tacho_span span, tacho_incident *incident,
                                 tacho_error *error);

/* Then adds the cards that were in the vehicle at that time, if the archive has them. */
tacho_status archive_load_crew(tacho_archive *archive, tacho_time at, tacho_incident *incident,
                               tacho_error *error);

#endif
