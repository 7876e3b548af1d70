/* The database of what no original says, and its migration. */
#ifndef ARCHIVE_ENTRIES_FILE_H
#define ARCHIVE_ENTRIES_FILE_H

#include "archive/archive.h"

/* Creates the file, or takes it through the steps that it lacks, all or none. */
tacho_status entries_bring_up_to_date(const tacho_archive *archive, tacho_error *error);
/* Attaches it to the open index as "entered", up to date. Where that cannot be written, a read-only
 * copy in memory stands in. */
tacho_status entries_attach(tacho_archive *archive, tacho_error *error);

#endif
