/* Letters to an archive's drivers, each in the driver's language. */
#ifndef OFFICE_LETTERS_H
#define OFFICE_LETTERS_H

#include "base/stream.h"
#include "report/report.h"

/* One for each of its drivers, or only for `driver`, in that driver's language, with the findings
 * as they are now. The options' days are not used. TACHO_ERROR_ARGUMENT: it issued none. */
tacho_status letters_write(tacho_archive *archive, int64_t marking_id, const char *driver,
                           const review_options *options, output_stream *stream,
                           tacho_error *error);

/* A report headed by the company, whose letters are in their drivers' languages if a person, and no
 * program, asks for it. */
tacho_status letters_write_report(tacho_archive *archive, review *opened, report_kind kind,
                                  bool for_person, output_stream *stream, tacho_error *error);

#endif
