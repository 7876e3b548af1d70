/* US logs among the originals. They have no verdict, no deadline and no part in the EU's rules. */
#ifndef ARCHIVE_LOGS_H
#define ARCHIVE_LOGS_H

#include "archive/subjects.h"
#include "eld/log.h"

/* What stands for a verdict in the index, and for a program that knows no logs. */
static inline tacho_verdict log_verdict(const tacho_eld *log)
{
    return log->check.is_consistent ? TACHO_UNTRUSTED : TACHO_INVALID;
}

/* "consistent" or "not consistent", in English. */
const char *consistency_in_words(bool is_consistent);
/* The rule's name, without an ending. Its last nine characters are those under which the file came,
 * or else from its hash. */
eld_name log_file_name(const tacho_eld *log, const tacho_archived_file *file);
void log_write_json_members(const tacho_archived_file *file, byte_buffer *json);

/* Fails if the original is not what the index says. */
tacho_status archive_open_log(const tacho_archive *archive, const tacho_archived_file *archived,
                              tacho_eld **log, tacho_error *error);
/* The logs of a selection, whatever its verdicts. */
tacho_status archive_select_logs(tacho_archive *archive, const tacho_selection *selection,
                                 file_list *list, tacho_error *error);
bool archive_has_logs(tacho_archive *archive);
/* Each driver with logs, by `subject`. `doubtful_files` are those that are not consistent. */
tacho_status archive_log_drivers(tacho_archive *archive, subject_list *list, tacho_error *error);

#endif
