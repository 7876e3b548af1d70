/* Writing a zip. */
#ifndef CONTAINER_ZIP_WRITER_H
#define CONTAINER_ZIP_WRITER_H

#include "base/files.h"
#include "base/stream.h"

/* Writes to whichever of the first three is set. */
typedef struct zip_writer {
    output_file *file;
    output_stream *stream;
    byte_buffer *memory;
    struct archive *handle;
    tacho_error failure;
} zip_writer;

tacho_status zip_begin(zip_writer *writer, tacho_error *error);
tacho_status zip_add(zip_writer *writer, const char *name, tacho_time modified,
                     tacho_bytes contents, tacho_error *error);
/* Follows zip_begin in any case. */
tacho_status zip_end(zip_writer *writer, tacho_error *error);

#endif
