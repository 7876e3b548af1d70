/* Making an index anew. */
#ifndef ARCHIVE_REBUILD_H
#define ARCHIVE_REBUILD_H

#include "archive/archive.h"

/* Replaces an index that another version of tacho derived, with the same files in it. Where the
 * folder cannot be written, one in memory stands in. */
tacho_status archive_bring_up_to_date(tacho_archive *archive, tacho_error *error);

#endif
