/* CSV (RFC 4180), plain or as Excel likes it. */
#include "base/json.h"
#include "report/export.h"

/* Whichever separator a spreadsheet then splits by, no cell may begin as a formula does. */
static void write_text(const exporter *writer, const char *text)
{
    bool quoted = strpbrk(text, "\",;|\t\r\n") != NULL || text[0] == ' ';
    buffer_text(&writer->stream->pending, quoted ? "\"" : "");
    for (bool at_start = true; *text != '\0'; text++) {
        if (at_start && strchr("=+-@", *text) != NULL) {
            buffer_byte(&writer->stream->pending, '\'');
        }
        buffer_fill(&writer->stream->pending, (uint8_t)*text, *text == '"' ? 2 : 1);
        at_start =
            strchr(",;|\t\r\n", *text) != NULL || (at_start && (*text == ' ' || *text == '"'));
    }
    buffer_text(&writer->stream->pending, quoted ? "\"" : "");
}

static void write_time(const exporter *writer, tacho_time time)
{
    time_text text = format_zoned_iso(writer->zone, time);
    if (writer->options.for_excel) {
        text.text[strlen("2026-10-30")] = ' ';
        text.text[ISO_TIME_LENGTH - 1] = '\0';
    }
    buffer_text(&writer->stream->pending, text.text);
}

static void write_degrees(const exporter *writer, double degrees)
{
    byte_buffer *out = &writer->stream->pending;
    buffer_degrees(out, degrees);
    /* An Excel that separates by semicolons has a decimal comma. */
    if (writer->options.for_excel && writer->options.separator == ';' && !out->failed) {
        out->data[out->size - strlen(".000000")] = ',';
    }
}

static void end_cell(const exporter *writer, size_t column)
{
    if (column + 1 < writer->column_count) {
        buffer_byte(&writer->stream->pending, (uint8_t)writer->options.separator);
    } else {
        buffer_text(&writer->stream->pending, writer->options.for_excel ? "\r\n" : "\n");
    }
}

void csv_write_row(const table_row *row, void *context)
{
    const exporter *writer = context;
    for (size_t i = 0; i < writer->column_count; end_cell(writer, i++)) {
        table_cell cell = table_cell_of(row, &writer->columns[i]);
        if (cell.is_empty) {
            continue;
        }
        switch (writer->columns[i].type) {
        case CELL_TEXT:
            write_text(writer, cell.text);
            break;
        case CELL_FLAG:
            buffer_text(&writer->stream->pending, cell.number != 0 ? "yes" : "no");
            break;
        case CELL_TIME:
            write_time(writer, cell.number);
            break;
        case CELL_DAY:
            buffer_text(&writer->stream->pending, format_day(cell.number).text);
            break;
        case CELL_DEGREES:
            write_degrees(writer, cell.degrees);
            break;
        default:
            buffer_decimal(&writer->stream->pending, cell.number);
            break;
        }
    }
    stream_ease(writer->stream);
}

void csv_write_head(exporter *writer)
{
    byte_buffer *out = &writer->stream->pending;
    if (writer->options.separator == '\0') {
        writer->options.separator = ',';
    }
    buffer_text(out, writer->options.for_excel ? "\xEF\xBB\xBF" : "");
    for (size_t i = 0; i < writer->column_count; end_cell(writer, i++)) {
        buffer_text(out, writer->columns[i].name);
    }
}
