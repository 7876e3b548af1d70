/* Under which names, and when, each file came. No original says so, so these are entries. */
#ifndef ARCHIVE_ARRIVALS_H
#define ARCHIVE_ARRIVALS_H

#include "archive/database.h"
#include "archive/dating.h"

/* The first arrival, with the latest time of download that any gave. All is unknown if there was
 * none. */
file_arrival arrivals_read(database *index, const char *sha256, memory_arena *arena);
/* Within a transaction. The same source counts once. `was_known`: it has come before, even if
 * nobody noted when. */
void arrivals_write(database *index, const char *sha256, const file_arrival *arrival,
                    bool was_known);
void arrivals_erase(database *index, const char *sha256);

#endif
