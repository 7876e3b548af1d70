/* Zip files, through libarchive. */
#ifndef ARCHIVE_ZIP_H
#define ARCHIVE_ZIP_H

#include "base/files.h"

#define ZIP_SIGNATURE_SIZE 4
bool begins_like_zip(tacho_bytes start);
bool file_is_zip(const char *path);

/* Gets each file of a zip: its contents, which it may take over, or why they were not read. The
 * name is only ever for showing. False ends the reading. */
typedef bool zip_visitor(const char *name, byte_buffer *contents, const tacho_error *failure,
                         void *context);

/* Reads the file at `path`, or with NULL the bytes. An entry that cannot be a download is not
 * expanded, and comes as its first bytes. Expansion is bounded (docs/archive.md). */
tacho_status zip_read(const char *path, tacho_bytes bytes, zip_visitor *visit, void *context,
                      tacho_error *error);

/* Writes to `file`, or with NULL to `memory`. */
typedef struct zip_writer {
    output_file *file;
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
