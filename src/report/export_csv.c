#include "base/json.h"
#include "report/export.h"

typedef struct csv_writer {
    table_column columns[MOST_COLUMNS];
    size_t column_count;
    const tacho_zone *zone;
    char separator;
    bool for_excel;
    byte_buffer *out;
} csv_writer;

/* Whichever separator a spreadsheet then splits by, no cell may begin as a formula does. */
static void write_text(const csv_writer *writer, const char *text)
{
    bool quoted = strpbrk(text, "\",;|") != NULL || text[0] == ' ';
    buffer_text(writer->out, quoted ? "\"" : "");
    for (bool at_start = true; *text != '\0'; text++) {
        if (at_start && strchr("=+-@", *text) != NULL) {
            buffer_byte(writer->out, '\'');
        }
        buffer_fill(writer->out, (uint8_t)*text, *text == '"' ? 2 : 1);
        at_start = strchr(",;|", *text) != NULL || (at_start && (*text == ' ' || *text == '"'));
    }
    buffer_text(writer->out, quoted ? "\"" : "");
}

static void write_time(const csv_writer *writer, tacho_time time)
{
    time_text text = format_zoned_iso(writer->zone, time);
    if (writer->for_excel) {
        text.text[strlen("2026-10-30")] = ' ';
        text.text[ISO_TIME_LENGTH - 1] = '\0';
    }
    buffer_text(writer->out, text.text);
}

static void write_degrees(const csv_writer *writer, double degrees)
{
    byte_buffer *out = writer->out;
    buffer_degrees(out, degrees);
    /* An Excel that separates by semicolons has a decimal comma. */
    if (writer->for_excel && writer->separator == ';' && !out->failed) {
        out->data[out->size - strlen(".000000")] = ',';
    }
}

static void end_cell(const csv_writer *writer, size_t column)
{
    if (column + 1 < writer->column_count) {
        buffer_byte(writer->out, (uint8_t)writer->separator);
    } else {
        buffer_text(writer->out, writer->for_excel ? "\r\n" : "\n");
    }
}

static void write_row(const table_row *row, void *context)
{
    const csv_writer *writer = context;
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
            buffer_text(writer->out, cell.number != 0 ? "yes" : "no");
            break;
        case CELL_TIME:
            write_time(writer, cell.number);
            break;
        case CELL_DAY:
            buffer_text(writer->out, format_day(cell.number).text);
            break;
        case CELL_DEGREES:
            write_degrees(writer, cell.degrees);
            break;
        default:
            buffer_decimal(writer->out, cell.number);
            break;
        }
    }
}

void export_csv(const table *which, const table_view *view, const export_options *options,
                byte_buffer *out)
{
    csv_writer writer = {.zone = view->range.zone,
                         .separator = options->separator,
                         .for_excel = options->for_excel,
                         .out = out};
    if (writer.separator == '\0') {
        writer.separator = ',';
    }
    writer.column_count = table_columns(which, view, writer.columns);
    buffer_text(out, options->for_excel ? "\xEF\xBB\xBF" : "");
    for (size_t i = 0; i < writer.column_count; end_cell(&writer, i++)) {
        buffer_text(out, writer.columns[i].name);
    }
    bool complete = table_visit(which, view, write_row, &writer);
    out->failed |= !complete;
}
