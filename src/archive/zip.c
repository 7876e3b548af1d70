#include "archive/zip.h"

#include <archive.h>
#include <archive_entry.h>

#include "base/lazy_library.h"
#include "ddd/file.h"

/* clang-format off */
#define FUNCTIONS(F) \
    F(archive_read_new) F(archive_read_support_format_zip) F(archive_read_open_filename) \
    F(archive_read_open_memory) F(archive_read_next_header) F(archive_read_data) \
    F(archive_read_free) F(archive_error_string) F(archive_entry_pathname) \
    F(archive_entry_pathname_utf8) F(archive_entry_filetype) F(archive_entry_is_encrypted) \
    F(archive_write_new) F(archive_write_set_format_zip) \
    F(archive_write_set_bytes_in_last_block) F(archive_write_open) F(archive_write_header) \
    F(archive_write_data) F(archive_write_close) F(archive_write_free) F(archive_entry_new) \
    F(archive_entry_free) F(archive_entry_set_pathname) F(archive_entry_set_size) \
    F(archive_entry_set_mode) F(archive_entry_set_mtime)
/* clang-format on */

static struct {
    FUNCTIONS(LAZY_POINTER)
} zip;

static const char *const function_names[] = {FUNCTIONS(LAZY_NAME) NULL};
static lazy_library library = {LIBARCHIVE_SONAME, function_names, &zip, false};

enum {
    MOST_ENTRIES = 100000,
    /* A nearly new card shrinks about thirtyfold. */
    MOST_EXPANSION = 100,
    READ_STEP = 65536
};

#define FREE_EXPANSION ((uint64_t)128 << 20)

bool begins_like_zip(tacho_bytes start)
{
    return bytes_begin_with(start, BYTES('P', 'K', 3, 4)) ||
           bytes_begin_with(start, BYTES('P', 'K', 5, 6));
}

bool file_is_zip(const char *path)
{
    byte_buffer start = {0};
    bool is_zip =
        file_read_start(path, ZIP_SIGNATURE_SIZE, &start) && begins_like_zip(buffer_bytes(&start));
    buffer_free(&start);
    return is_zip;
}

static const char *trouble_with(struct archive *handle)
{
    const char *text = zip.archive_error_string(handle);
    return text == NULL ? "it is damaged" : text;
}

static tacho_status expand(struct archive *handle, uint64_t most, byte_buffer *contents,
                           tacho_error *error)
{
    for (size_t step = TELLING_START_SIZE; contents->size <= most; step = READ_STEP) {
        if (!buffer_reserve(contents, step)) {
            return error_no_memory(error);
        }
        la_ssize_t count = zip.archive_read_data(handle, contents->data + contents->size, step);
        if (count < 0) {
            return error_set(error, TACHO_ERROR_INPUT, "cannot unpack it: %s",
                             trouble_with(handle));
        }
        contents->size += (size_t)count;
        if (count == 0 || (contents->size == TELLING_START_SIZE &&
                           !file_may_begin_with(buffer_bytes(contents)))) {
            return TACHO_OK;
        }
    }
    return error_set(error, TACHO_ERROR_INPUT, "it unpacks to more than the limit");
}

static tacho_status read_entries(struct archive *handle, uint64_t allowance, zip_visitor *visit,
                                 void *context, tacho_error *error)
{
    struct archive_entry *entry = NULL;
    bool going = true;
    for (size_t number = 1; going; number++) {
        int result = zip.archive_read_next_header(handle, &entry);
        if (result == ARCHIVE_EOF) {
            break;
        }
        if (result < ARCHIVE_WARN || result == ARCHIVE_RETRY) {
            return error_set(error, TACHO_ERROR_INPUT, "cannot unpack the rest of it: %s",
                             trouble_with(handle));
        }
        if (number > MOST_ENTRIES || allowance == 0) {
            return error_set(
                error, TACHO_ERROR_INPUT,
                "it unpacks to far more than a zip of downloads would; the rest was left");
        }
        if (zip.archive_entry_filetype(entry) != AE_IFREG) {
            continue;
        }
        const char *own_name = zip.archive_entry_pathname(entry);
        own_name = own_name != NULL ? own_name : zip.archive_entry_pathname_utf8(entry);
        path_text name =
            own_name != NULL ? path_printf("%.500s", own_name) : path_printf("entry %zu", number);
        byte_buffer contents = {0};
        tacho_error failure;
        tacho_status status =
            zip.archive_entry_is_encrypted(entry)
                ? error_set(&failure, TACHO_ERROR_INPUT, "it is encrypted; unpack the zip first")
                : expand(handle, LEAST(allowance, TACHO_FILE_SIZE_LIMIT), &contents, &failure);
        allowance -= LEAST(allowance, contents.size);
        going = visit(name.text, &contents, status == TACHO_OK ? NULL : &failure, context);
        buffer_free(&contents);
    }
    return TACHO_OK;
}

tacho_status zip_read(const char *path, tacho_bytes bytes, zip_visitor *visit, void *context,
                      tacho_error *error)
{
    tacho_status status = lazy_library_load(&library, error);
    struct archive *handle = status == TACHO_OK ? zip.archive_read_new() : NULL;
    if (handle == NULL) {
        return status == TACHO_OK ? error_no_memory(error) : status;
    }
    zip.archive_read_support_format_zip(handle);
    int opened = path != NULL ? zip.archive_read_open_filename(handle, path, READ_STEP)
                              : zip.archive_read_open_memory(handle, bytes.data, bytes.size);
    uint64_t size = path != NULL ? file_examine(path).size : bytes.size;
    status =
        opened == ARCHIVE_OK
            ? read_entries(handle, FREE_EXPANSION + size * MOST_EXPANSION, visit, context, error)
            : error_set(error, TACHO_ERROR_INPUT, "cannot unpack it: %s", trouble_with(handle));
    zip.archive_read_free(handle);
    return status;
}

static la_ssize_t write_out(struct archive *handle, void *context, const void *data, size_t size)
{
    (void)handle;
    zip_writer *writer = context;
    tacho_bytes bytes = {data, size};
    /* A failure is kept here: libarchive leaks when a write fails. */
    if (writer->failure.status == TACHO_OK && writer->file != NULL) {
        output_append(writer->file, bytes, &writer->failure);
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
                                 trouble_with(writer->handle));
}

tacho_status zip_begin(zip_writer *writer, tacho_error *error)
{
    tacho_status status = lazy_library_load(&library, error);
    writer->handle = status == TACHO_OK ? zip.archive_write_new() : NULL;
    if (writer->handle == NULL) {
        return status == TACHO_OK ? error_no_memory(error) : status;
    }
    return written(writer,
                   zip.archive_write_set_format_zip(writer->handle) == ARCHIVE_OK &&
                       zip.archive_write_set_bytes_in_last_block(writer->handle, 1) == ARCHIVE_OK &&
                       zip.archive_write_open(writer->handle, writer, NULL, write_out, NULL) ==
                           ARCHIVE_OK,
                   error);
}

tacho_status zip_add(zip_writer *writer, const char *name, tacho_time modified,
                     tacho_bytes contents, tacho_error *error)
{
    struct archive_entry *entry = zip.archive_entry_new();
    if (entry == NULL) {
        return error_no_memory(error);
    }
    zip.archive_entry_set_pathname(entry, name);
    zip.archive_entry_set_size(entry, (la_int64_t)contents.size);
    zip.archive_entry_set_mode(entry, AE_IFREG | 0644);
    zip.archive_entry_set_mtime(entry, (time_t)modified, 0);
    bool succeeded = zip.archive_write_header(writer->handle, entry) == ARCHIVE_OK &&
                     zip.archive_write_data(writer->handle, contents.data, contents.size) ==
                         (la_ssize_t)contents.size;
    zip.archive_entry_free(entry);
    return written(writer, succeeded, error);
}

tacho_status zip_end(zip_writer *writer, tacho_error *error)
{
    if (writer->handle == NULL) {
        return TACHO_OK;
    }
    tacho_status status =
        written(writer, zip.archive_write_close(writer->handle) == ARCHIVE_OK, error);
    zip.archive_write_free(writer->handle);
    writer->handle = NULL;
    return status;
}
