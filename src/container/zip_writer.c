/* Writing a zip, through libarchive. */
#include "container/zip_writer.h"

#include "container/libarchive.h"

static la_ssize_t write_out(struct archive *handle, void *context, const void *data, size_t size)
{
    (void)handle;
    zip_writer *writer = context;
    tacho_bytes bytes = {data, size};
    /* A failure is kept here: libarchive leaks when a write fails. */
    if (writer->failure.status == TACHO_OK && writer->file != NULL) {
        output_append(writer->file, bytes, &writer->failure);
    } else if (writer->failure.status == TACHO_OK && writer->stream != NULL) {
        buffer_append(&writer->stream->pending, bytes);
        stream_status(writer->stream, &writer->failure);
    } else if (writer->failure.status == TACHO_OK) {
        buffer_append(writer->memory, bytes);
        buffer_status(writer->memory, &writer->failure);
    }
    return (la_ssize_t)size;
}

static tacho_status written(const zip_writer *writer, bool succeeded, tacho_error *error)
{
    if (writer->failure.status != TACHO_OK) {
        return error_copy(error, &writer->failure);
    }
    return succeeded ? TACHO_OK
                     : error_set(error, TACHO_ERROR_OUTPUT, "cannot write the zip: %s",
                                 libarchive_trouble(writer->handle));
}

tacho_status zip_begin(zip_writer *writer, tacho_error *error)
{
    tacho_status status = libarchive_load(error);
    writer->handle = status == TACHO_OK ? libarchive.archive_write_new() : NULL;
    if (writer->handle == NULL) {
        return status == TACHO_OK ? error_no_memory(error) : status;
    }
    return written(
        writer,
        libarchive.archive_write_set_format_zip(writer->handle) == ARCHIVE_OK &&
            libarchive.archive_write_set_bytes_in_last_block(writer->handle, 1) == ARCHIVE_OK &&
            libarchive.archive_write_open(writer->handle, writer, NULL, write_out, NULL) ==
                ARCHIVE_OK,
        error);
}

tacho_status zip_add(zip_writer *writer, const char *name, tacho_time modified,
                     tacho_bytes contents, tacho_error *error)
{
    struct archive_entry *entry = libarchive.archive_entry_new();
    if (entry == NULL) {
        return error_no_memory(error);
    }
    libarchive.archive_entry_set_pathname(entry, name);
    libarchive.archive_entry_set_size(entry, (la_int64_t)contents.size);
    libarchive.archive_entry_set_mode(entry, AE_IFREG | 0644);
    libarchive.archive_entry_set_mtime(entry, (time_t)modified, 0);
    bool succeeded = libarchive.archive_write_header(writer->handle, entry) == ARCHIVE_OK &&
                     libarchive.archive_write_data(writer->handle, contents.data, contents.size) ==
                         (la_ssize_t)contents.size;
    libarchive.archive_entry_free(entry);
    return written(writer, succeeded, error);
}

tacho_status zip_end(zip_writer *writer, tacho_error *error)
{
    if (writer->handle == NULL) {
        return TACHO_OK;
    }
    tacho_status status =
        written(writer, libarchive.archive_write_close(writer->handle) == ARCHIVE_OK, error);
    libarchive.archive_write_free(writer->handle);
    writer->handle = NULL;
    return status;
}
