#include <inttypes.h>

#include "base/text.h"
#include "link/capture.h"

/* Longer than P1 and P4 allow, so a new event means a new frame or a fault. */
#define STREAM_GAP MILLISECONDS(21)

static void append(capture_writer *writer, byte_buffer *line)
{
    if (writer->error.status == TACHO_OK && buffer_status(line, &writer->error) == TACHO_OK) {
        output_append(&writer->file, buffer_bytes(line), &writer->error);
    }
    buffer_free(line);
}

tacho_status capture_create(capture_writer *writer, const char *path, const char *medium,
                            const char *device, tacho_error *error)
{
    *writer = (capture_writer){.started = false};
    tacho_status status = output_create(&writer->file, path, error);
    if (status == TACHO_OK) {
        byte_buffer header = {0};
        buffer_printf(&header, "tacho capture %d %s\n# tacho %s with ", CAPTURE_FORMAT, medium,
                      tacho_version());
        buffer_printable(&header, device);
        buffer_text(&header, "\n# from and to in seconds; > to the device, < from it\n");
        append(writer, &header);
    }
    return status;
}

static void write_line(capture_writer *writer, capture_event event)
{
    static const char *const marks[] = {">", "<", "baud", "reset", "lost", "grant", "credit"};
    if (!writer->started) {
        writer->started = true;
        writer->origin = event.start;
    }
    microseconds start = event.start - writer->origin;
    microseconds end = event.end - writer->origin;
    byte_buffer line = {0};
    buffer_printf(&line, "%" PRId64 ".%06" PRId64 " %" PRId64 ".%06" PRId64 " %s",
                  start / SECONDS(1), start % SECONDS(1), end / SECONDS(1), end % SECONDS(1),
                  marks[event.kind]);
    if (event.kind == CAPTURE_BAUD || event.kind == CAPTURE_RESET) {
        buffer_printf(&line, " %s%u", event.kind == CAPTURE_RESET ? "T=" : "", event.number);
    }
    buffer_text(&line, event.bytes.size > 0 ? " " : "");
    buffer_hex(&line, event.bytes, " ");
    buffer_byte(&line, '\n');
    append(writer, &line);
}

static void close_stream_event(capture_writer *writer)
{
    if (writer->open_bytes.size > 0) {
        writer->open_event.bytes = buffer_bytes(&writer->open_bytes);
        write_line(writer, writer->open_event);
        writer->open_bytes.size = 0;
    }
}

void capture_write(capture_writer *writer, capture_event event)
{
    close_stream_event(writer);
    write_line(writer, event);
}

void capture_write_stream(capture_writer *writer, capture_event_kind kind, microseconds now,
                          tacho_bytes bytes)
{
    if (bytes.size == 0) {
        return;
    }
    if (kind != writer->open_event.kind || now - writer->open_event.end > STREAM_GAP) {
        close_stream_event(writer);
    }
    if (writer->open_bytes.size == 0) {
        writer->open_event = (capture_event){.kind = kind, .start = now};
    }
    writer->open_event.end = now;
    buffer_append(&writer->open_bytes, bytes);
}

tacho_status capture_finish(capture_writer *writer, tacho_error *error)
{
    close_stream_event(writer);
    buffer_free(&writer->open_bytes);
    output_close(&writer->file);
    return writer->error.status == TACHO_OK ? TACHO_OK : error_copy(error, &writer->error);
}
