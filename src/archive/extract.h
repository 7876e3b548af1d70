/* The zip for an inspector, with what it lacks. */
#ifndef ARCHIVE_EXTRACT_H
#define ARCHIVE_EXTRACT_H

#include "archive/zip_contents.h"
#include "base/stream.h"

/* Starts as {archive, selection, naming}, and ends with extraction_free. */
typedef struct extraction {
    tacho_archive *archive;
    const tacho_selection *selection;
    tacho_naming naming;
    /* Once it is made */
    file_list packed;
    zip_contents contents;
} extraction;

/* An original that is lost fails none of these; the contents tell of it. */
tacho_status extract_to_file(extraction *work, const char *zip_path, tacho_error *error);
tacho_status extract_to_stream(extraction *work, output_stream *zip, tacho_error *error);
/* Only finds what the zip would hold. */
tacho_status extract_nothing(extraction *work, tacho_error *error);
/* TACHO_ERROR_INPUT if the zip that was made lacks an original. */
tacho_status extraction_status(const extraction *work, const char *zip_path, tacho_error *error);
void extraction_free(extraction *work);

#endif
