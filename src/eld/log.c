/* Opening a file, and lending what was found in it. */
#include "eld/log.h"

#include <stdlib.h>

#include "base/files.h"

static tacho_status memory_status(const tacho_eld *log, tacho_error *error)
{
    return log->bytes.failed || log->arena.failed || log->rows.failed || log->chronicle.failed ||
                   log->periods.failed || log->unidentified.failed || log->days.failed ||
                   log->notes.failed
               ? error_no_memory(error)
               : eld_messages_status(&log->messages, error);
}

static tacho_status keep_if(tacho_status status, tacho_eld **log)
{
    if (status != TACHO_OK) {
        tacho_eld_free(*log);
        *log = NULL;
    }
    return status;
}

tacho_status eld_adopt(byte_buffer *bytes, const char *name, tacho_eld **log, tacho_error *error)
{
    *log = calloc(1, sizeof **log);
    if (*log == NULL) {
        buffer_free(bytes);
        return error_no_memory(error);
    }
    (*log)->bytes = *bytes;
    *bytes = (byte_buffer){0};
    (*log)->name = arena_text(&(*log)->arena, name == NULL ? "the file" : name);
    eld_read(*log);
    return keep_if(memory_status(*log, error), log);
}

tacho_status eld_interpret(tacho_eld *log, tacho_error *error)
{
    eld_order_rows(log);
    eld_summarise_header(log);
    eld_find_periods(log);
    eld_find_days(log);
    eld_find_notes(log);
    return memory_status(log, error);
}

tacho_status eld_open_to_check(const char *path, tacho_eld **log, tacho_error *error)
{
    byte_buffer bytes = {0};
    *log = NULL;
    tacho_status status = file_read(path, TACHO_ELD_LARGEST_FILE, &bytes, error);
    status = status == TACHO_OK ? eld_adopt(&bytes, path, log, error) : status;
    buffer_free(&bytes);
    return status;
}

tacho_status tacho_eld_open(const char *path, tacho_eld **log, tacho_error *error)
{
    tacho_status status = eld_open_to_check(path, log, error);
    return status == TACHO_OK ? keep_if(eld_interpret(*log, error), log) : status;
}

tacho_status tacho_eld_parse(const uint8_t *data, size_t size, const char *name, tacho_eld **log,
                             tacho_error *error)
{
    byte_buffer bytes = {0};
    *log = NULL;
    if (size > TACHO_ELD_LARGEST_FILE) {
        return error_set(error, TACHO_ERROR_INPUT, "%s is larger than the limit of %zu MiB",
                         name == NULL ? "the file" : name, TACHO_ELD_LARGEST_FILE >> 20);
    }
    buffer_append(&bytes, (tacho_bytes){data, size});
    tacho_status status = eld_adopt(&bytes, name, log, error);
    return status == TACHO_OK ? keep_if(eld_interpret(*log, error), log) : status;
}

tacho_status eld_require_segments(const tacho_eld *log, tacho_error *error)
{
    return log->check.has_segments
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_INPUT, "%s is no ELD output file: %s", log->name,
                           log->bytes.size == 0 ? "it is empty" : "no line is a segment's title");
}

void tacho_eld_free(tacho_eld *log)
{
    if (log == NULL) {
        return;
    }
    buffer_free(&log->bytes);
    arena_free(&log->arena);
    eld_messages_free(&log->messages);
    free(log->rows.items);
    free(log->chronicle.items);
    free(log->periods.items);
    free(log->unidentified.items);
    free(log->days.items);
    free(log->notes.items);
    free(log);
}

tacho_bytes tacho_eld_bytes(const tacho_eld *log)
{
    return buffer_bytes(&log->bytes);
}

const tacho_eld_check *tacho_eld_checked(const tacho_eld *log)
{
    return &log->check;
}

const tacho_eld_summary *tacho_eld_summarise(const tacho_eld *log)
{
    return &log->summary;
}

const tacho_period *tacho_eld_periods(const tacho_eld *log, size_t *count)
{
    *count = log->periods.count;
    return log->periods.items;
}

const tacho_eld_day *tacho_eld_days(const tacho_eld *log, size_t *count)
{
    *count = log->days.count;
    return log->days.items;
}

const tacho_eld_note *tacho_eld_notes(const tacho_eld *log, size_t *count)
{
    *count = log->notes.count;
    return log->notes.items;
}
