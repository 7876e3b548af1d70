#include <xlsxwriter.h>

#include "base/directory.h"
#include "base/files.h"
#include "base/lazy_library.h"
#include "base/text.h"
#include "report/export.h"

/* clang-format off */
#define FUNCTIONS(F)                                                                               \
    F(workbook_new_opt) F(workbook_add_worksheet) F(workbook_add_format) F(workbook_close)         \
    F(format_set_bold) F(format_set_num_format) F(worksheet_write_string)                          \
    F(worksheet_write_number) F(worksheet_write_boolean) F(worksheet_set_column)                   \
    F(worksheet_freeze_panes) F(worksheet_autofilter) F(lxw_strerror)
/* clang-format on */

static struct {
    FUNCTIONS(LAZY_POINTER)
} xlsx;

static const char *const function_names[] = {FUNCTIONS(LAZY_NAME) NULL};
static lazy_library library = {XLSXWRITER_SONAME, function_names, &xlsx, false};

typedef struct sheet_writer {
    lxw_workbook *workbook;
    lxw_format *heading;
    lxw_format *formats[CELL_DEGREES + 1];
    const tacho_zone *zone;
    const char *name;
    table_column columns[MOST_COLUMNS];
    size_t column_count;
    lxw_worksheet *sheet;
    unsigned sheet_count;
    lxw_row_t next_row;
    bool failed;
} sheet_writer;

static void end_sheet(const sheet_writer *writer)
{
    if (writer->sheet != NULL) {
        xlsx.worksheet_autofilter(writer->sheet, 0, 0, writer->next_row - 1,
                                  (lxw_col_t)(writer->column_count - 1));
    }
}

static void begin_sheet(sheet_writer *writer)
{
    static const double widths[] = {[CELL_TEXT] = 24, [CELL_TIME] = 20, [CELL_DAY] = 12};
    char text[64];
    end_sheet(writer);
    snprintf(text, sizeof text, "%s %u", writer->name, ++writer->sheet_count);
    writer->sheet = xlsx.workbook_add_worksheet(writer->workbook,
                                                writer->sheet_count == 1 ? writer->name : text);
    writer->failed |= writer->sheet == NULL;
    writer->next_row = 1;
    for (lxw_col_t i = 0; !writer->failed && i < writer->column_count; i++) {
        const table_column *column = &writer->columns[i];
        int length =
            (int)(strlen(column->name) - (column->type == CELL_MINUTES ? strlen("_min") : 0));
        /* A cell cannot hold a zone, so its heading does. */
        snprintf(text, sizeof text, "%.*s%s%s%s", length, column->name,
                 column->type == CELL_TIME ? " (" : "",
                 column->type == CELL_TIME ? zone_name(writer->zone) : "",
                 column->type == CELL_TIME ? ")" : "");
        double width = column->type < COUNT_OF(widths) ? widths[column->type] : 0;
        xlsx.worksheet_set_column(writer->sheet, i, i, MOST(width, (double)strlen(text) + 4), NULL);
        xlsx.worksheet_write_string(writer->sheet, 0, i, text, writer->heading);
        xlsx.worksheet_freeze_panes(writer->sheet, 1, 0);
    }
}

static double number_of(const sheet_writer *writer, cell_type type, table_cell cell)
{
    switch (type) {
    case CELL_MINUTES:
        return (double)cell.number / MINUTES_PER_DAY;
    case CELL_TIME:
        return SERIAL_OF_1970 + (double)zone_local(writer->zone, cell.number) / DAY;
    case CELL_DAY:
        return SERIAL_OF_1970 + (double)day_of(cell.number) / DAY;
    case CELL_DEGREES:
        return cell.degrees;
    default:
        return (double)cell.number;
    }
}

static void write_row(const table_row *row, void *context)
{
    sheet_writer *writer = context;
    if (writer->next_row == LXW_ROW_MAX) {
        begin_sheet(writer);
    }
    for (lxw_col_t i = 0; !writer->failed && i < writer->column_count; i++) {
        cell_type type = writer->columns[i].type;
        table_cell cell = table_cell_of(row, &writer->columns[i]);
        lxw_error result = LXW_NO_ERROR;
        if (!cell.is_empty && type == CELL_TEXT) {
            /* libxlsxwriter takes a text between <r> and </r> for markup of its own. */
            path_text text =
                path_printf("%s%s", text_begins_with(cell.text, "<r>") ? " " : "", cell.text);
            result =
                xlsx.worksheet_write_string(writer->sheet, writer->next_row, i, text.text, NULL);
        } else if (!cell.is_empty && type == CELL_FLAG) {
            result = xlsx.worksheet_write_boolean(writer->sheet, writer->next_row, i,
                                                  cell.number != 0, NULL);
        } else if (!cell.is_empty) {
            result =
                xlsx.worksheet_write_number(writer->sheet, writer->next_row, i,
                                            number_of(writer, type, cell), writer->formats[type]);
        }
        writer->failed |= result != LXW_NO_ERROR;
    }
    writer->next_row++;
}

static void count_row(const table_row *row, void *count)
{
    (void)row;
    ++*(size_t *)count;
}

static void write_table(sheet_writer *writer, const table *which, const table_view *view)
{
    writer->name = which->name;
    writer->column_count = table_columns(which, view, writer->columns);
    writer->sheet = NULL;
    writer->sheet_count = 0;
    begin_sheet(writer);
    bool complete = table_visit(which, view, write_row, writer);
    writer->failed |= !complete;
    end_sheet(writer);
}

/* A workbook travels without the terminal's warnings, so it says itself what it was made from. */
static void write_sources(sheet_writer *writer, const timeline_set *set)
{
    static const table_column columns[] = {
        {"file", CELL_TEXT, offsetof(table_row, type)},
        {"subject", CELL_TEXT, offsetof(table_row, subject)},
        {"name", CELL_TEXT, offsetof(table_row, entry.holder)},
        {"verdict", CELL_TEXT, offsetof(table_row, entry.description)}};
    memcpy(writer->columns, columns, sizeof columns);
    writer->column_count = COUNT_OF(columns);
    writer->name = "files";
    writer->sheet = NULL;
    writer->sheet_count = 0;
    begin_sheet(writer);
    for (size_t i = 0; i < set->timelines.count; i++) {
        const tacho_timeline *timeline = set->timelines.items[i];
        for (size_t j = 0; j < timeline->sources.count; j++) {
            const timeline_source *source = &timeline->sources.items[j];
            write_row(&(table_row){.type = source->name,
                                   .subject = timeline->subject,
                                   .entry = {.holder = timeline->title,
                                             .description = tacho_verdict_name(source->verdict)}},
                      writer);
        }
    }
}

static tacho_status fill_workbook(lxw_workbook *workbook, const table *which,
                                  const table_view *view, tacho_error *error)
{
    static const char *const patterns[] = {[CELL_MINUTES] = "[h]:mm",
                                           [CELL_TIME] = "yyyy-mm-dd hh:mm:ss",
                                           [CELL_DAY] = "yyyy-mm-dd",
                                           [CELL_DEGREES] = "0.000000"};
    sheet_writer writer = {.workbook = workbook,
                           .heading = xlsx.workbook_add_format(workbook),
                           .zone = view->range.zone};
    writer.failed = writer.heading == NULL;
    for (size_t type = 0; !writer.failed && type < COUNT_OF(patterns); type++) {
        writer.formats[type] = patterns[type] == NULL ? NULL : xlsx.workbook_add_format(workbook);
        if (writer.formats[type] != NULL) {
            xlsx.format_set_num_format(writer.formats[type], patterns[type]);
        }
    }
    if (!writer.failed) {
        xlsx.format_set_bold(writer.heading);
    }
    for (size_t i = 0; !writer.failed && i < table_count; i++) {
        size_t rows = 0;
        if (which == NULL && !table_visit(&tables[i], view, count_row, &rows)) {
            writer.failed = true;
        } else if (which == &tables[i] || rows > 0) {
            write_table(&writer, &tables[i], view);
        }
    }
    write_sources(&writer, view->set);
    lxw_error result = xlsx.workbook_close(workbook);
    if (result != LXW_NO_ERROR) {
        return error_set(error, TACHO_ERROR_OUTPUT, "cannot write the workbook: %s",
                         xlsx.lxw_strerror(result));
    }
    return writer.failed ? error_no_memory(error) : TACHO_OK;
}

tacho_status export_workbook(const table *which, const table_view *view, byte_buffer *out,
                             tacho_error *error)
{
    path_text folder;
    tacho_status status = lazy_library_load(&library, error);
    status = status == TACHO_OK ? directory_create_temporary(&folder, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    path_text path = path_join(folder.text, "workbook.xlsx");
    lxw_workbook_options options = {.constant_memory = 1, .tmpdir = folder.text};
    lxw_workbook *workbook = xlsx.workbook_new_opt(path.text, &options);
    status =
        workbook == NULL ? error_no_memory(error) : fill_workbook(workbook, which, view, error);
    status = status == TACHO_OK ? file_read(path.text, SIZE_MAX / 8, out, error) : status;
    directory_remove_tree(folder.text);
    return status;
}
