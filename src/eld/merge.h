/* One record from a driver's overlapping files. Neither IDs nor order numbers are stable from file
 * to file, so only time decides: for the time that it covers, the file made last wins. */
#ifndef ELD_MERGE_H
#define ELD_MERGE_H

#include "eld/log.h"

/* Time between two files is unknown. The periods' texts are the files'. */
tacho_status eld_merge_periods(const tacho_eld *const *logs, size_t count, eld_periods *merged,
                               tacho_error *error);
/* Whether it was made later than `other`, or together with it and is at least as sound. */
bool eld_replaces(const tacho_eld *log, const tacho_eld *other);
/* The file that counts at that moment, or NULL. */
const tacho_eld *eld_log_at(const tacho_eld *const *logs, size_t count, tacho_time moment);
/* Whether a later file has replaced the time at which a note of `log` begins. */
bool eld_note_is_outdated(const tacho_eld *const *logs, size_t count, const tacho_eld *log,
                          const tacho_eld_note *note);

#endif
