/* An Excel workbook, by libxlsxwriter, which keeps each sheet's rows in a file until the end. */
#include <stdlib.h>
#include <xlsxwriter.h>

#include "archive/logs.h"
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
    struct workbook *book;
    const char *prefix;
    const char *name;
    table_column columns[MOST_COLUMNS];
    size_t column_count;
    lxw_worksheet *sheet; /* it begins with its first row */
    unsigned sheet_count;
    lxw_row_t next_row;
} sheet_writer;

typedef struct source_row {
    const char *file;
    const char *subject;
    const char *name;
    const char *verdict;
} source_row;

struct workbook {
    path_text folder;
    lxw_workbook *file;
    lxw_format *heading;
    lxw_format *formats[CELL_DEGREES + 1];
    const tacho_zone *zone;
    LIST_OF(source_row) sources;
    memory_arena arena;
    bool failed;
    sheet_writer sheets[]; /* for each table, the usual one and the vehicles' */
};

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
    int named = snprintf(text, sizeof text, "%s%s", writer->prefix, writer->name);
    if (++writer->sheet_count > 1) {
        snprintf(text + named, sizeof text - (size_t)named, " %u", writer->sheet_count);
    }
    writer->sheet = xlsx.workbook_add_worksheet(writer->book->file, text);
    writer->book->failed |= writer->sheet == NULL;
    writer->next_row = 1;
    for (lxw_col_t i = 0; !writer->book->failed && i < writer->column_count; i++) {
        const table_column *column = &writer->columns[i];
        int length =
            (int)(strlen(column->name) - (column->type == CELL_MINUTES ? strlen("_min") : 0));
        /* A cell cannot hold a zone, so its heading does. */
        snprintf(text, sizeof text, "%.*s%s%s%s", length, column->name,
                 column->type == CELL_TIME ? " (" : "",
                 column->type == CELL_TIME ? zone_name(writer->book->zone) : "",
                 column->type == CELL_TIME ? ")" : "");
        double width = column->type < COUNT_OF(widths) ? widths[column->type] : 0;
        xlsx.worksheet_set_column(writer->sheet, i, i, MOST(width, (double)strlen(text) + 4), NULL);
        xlsx.worksheet_write_string(writer->sheet, 0, i, text, writer->book->heading);
        xlsx.worksheet_freeze_panes(writer->sheet, 1, 0);
    }
}

static double number_of(const sheet_writer *writer, cell_type type, table_cell cell)
{
    switch (type) {
    case CELL_MINUTES:
        return (double)cell.number / MINUTES_PER_DAY;
    case CELL_TIME:
        return SERIAL_OF_1970 + (double)zone_local(writer->book->zone, cell.number) / DAY;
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
    if (writer->sheet_count == 0 || writer->next_row == LXW_ROW_MAX) {
        begin_sheet(writer);
    }
    for (lxw_col_t i = 0; !writer->book->failed && i < writer->column_count; i++) {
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
            result = xlsx.worksheet_write_number(writer->sheet, writer->next_row, i,
                                                 number_of(writer, type, cell),
                                                 writer->book->formats[type]);
        }
        writer->book->failed |= result != LXW_NO_ERROR;
    }
    writer->next_row++;
}

/* A workbook travels without the terminal's warnings, so it says itself what it was made from. */
static void write_sources(struct workbook *book)
{
    sheet_writer writer = {.book = book,
                           .prefix = "",
                           .name = "files",
                           .columns = {{"file", CELL_TEXT, offsetof(table_row, type)},
                                       {"subject", CELL_TEXT, offsetof(table_row, subject)},
                                       {"name", CELL_TEXT, offsetof(table_row, name)},
                                       {"verdict", CELL_TEXT, offsetof(table_row, grade)}},
                           .column_count = 4};
    begin_sheet(&writer);
    for (size_t i = 0; i < book->sources.count; i++) {
        const source_row *source = &book->sources.items[i];
        write_row(&(table_row){.type = source->file,
                               .subject = source->subject,
                               .name = source->name,
                               .grade = source->verdict},
                  &writer);
    }
}

static void add_formats(struct workbook *book)
{
    static const char *const patterns[] = {[CELL_MINUTES] = "[h]:mm",
                                           [CELL_TIME] = "yyyy-mm-dd hh:mm:ss",
                                           [CELL_DAY] = "yyyy-mm-dd",
                                           [CELL_DEGREES] = "0.000000"};
    book->heading = xlsx.workbook_add_format(book->file);
    book->failed = book->heading == NULL;
    for (size_t type = 0; !book->failed && type < COUNT_OF(patterns); type++) {
        book->formats[type] = patterns[type] == NULL ? NULL : xlsx.workbook_add_format(book->file);
        if (book->formats[type] != NULL) {
            xlsx.format_set_num_format(book->formats[type], patterns[type]);
        }
    }
    if (!book->failed) {
        xlsx.format_set_bold(book->heading);
    }
}

static path_text path_of(const struct workbook *book)
{
    return path_join(book->folder.text, "workbook.xlsx");
}

tacho_status workbook_begin(exporter *writer, tacho_error *error)
{
    path_text folder;
    tacho_status status = lazy_library_load(&library, error);
    status = status == TACHO_OK ? directory_create_temporary(&folder, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    struct workbook *book = calloc(1, sizeof *book + 2 * table_count * sizeof book->sheets[0]);
    if (book == NULL) {
        directory_remove_tree(folder.text);
        return error_no_memory(error);
    }
    writer->workbook = book;
    book->folder = folder;
    book->zone = writer->zone;
    book->file = xlsx.workbook_new_opt(
        path_of(book).text,
        &(lxw_workbook_options){.constant_memory = 1, .tmpdir = book->folder.text});
    if (book->file == NULL) {
        return error_no_memory(error);
    }
    add_formats(book);
    for (size_t i = 0; i < 2 * table_count; i++) {
        sheet_writer *sheet = &book->sheets[i];
        *sheet = (sheet_writer){
            .book = book, .prefix = i % 2 == 0 ? "" : "vehicle ", .name = tables[i / 2].name};
        sheet->column_count = export_columns(writer, &tables[i / 2], sheet->columns);
        if (i % 2 == 0 && writer->options.table == &tables[i / 2]) {
            begin_sheet(sheet);
        }
    }
    return book->failed ? error_no_memory(error) : TACHO_OK;
}

tacho_status workbook_add_subject(exporter *writer, const review_subject *subject,
                                  tacho_error *error)
{
    struct workbook *book = writer->workbook;
    const tacho_timeline *timeline = subject->timeline;
    for (size_t i = 0; !book->failed && i < table_count; i++) {
        const table *which = &tables[i];
        bool is_apart = which->whose == OF_EACH_KIND_APART &&
                        timeline->kind == TACHO_VEHICLE_UNIT &&
                        writer->drivers + writer->log_drivers > 0;
        bool is_wanted =
            writer->options.table == NULL
                ? !writer->options.without_speed || which->entry_kinds != 1U << ENTRY_SPEEDS
                : writer->options.table == which;
        if (is_wanted && export_takes(writer, which, subject) &&
            !table_visit(which, subject, write_row, &book->sheets[2 * i + is_apart])) {
            book->failed = true;
        }
    }
    const char *whose = arena_text(&book->arena, timeline->subject);
    const char *name = arena_text(&book->arena, timeline->title);
    for (size_t i = 0; i < timeline->sources.count; i++) {
        const timeline_source *source = &timeline->sources.items[i];
        const char *verdict = timeline->is_of_logs
                                  ? consistency_in_words(source->verdict == TACHO_UNTRUSTED)
                                  : tacho_verdict_name(source->verdict);
        LIST_PUSH(&book->sources,
                  (source_row){arena_text(&book->arena, source->name), whose, name, verdict});
    }
    return book->failed || book->sources.failed || book->arena.failed ? error_no_memory(error)
                                                                      : TACHO_OK;
}

static tacho_status close_file(struct workbook *book, tacho_status status, tacho_error *error)
{
    for (size_t i = 0; i < 2 * table_count; i++) {
        end_sheet(&book->sheets[i]);
    }
    write_sources(book);
    lxw_error result = xlsx.workbook_close(book->file);
    if (status == TACHO_OK && result != LXW_NO_ERROR) {
        return error_set(error, TACHO_ERROR_OUTPUT, "cannot write the workbook: %s",
                         xlsx.lxw_strerror(result));
    }
    return status == TACHO_OK && book->failed ? error_no_memory(error) : status;
}

tacho_status workbook_end(exporter *writer, tacho_status status, tacho_error *error)
{
    struct workbook *book = writer->workbook;
    if (book == NULL) {
        return status;
    }
    status = book->file == NULL ? status : close_file(book, status, error);
    status = status == TACHO_OK ? stream_file(writer->stream, path_of(book).text, error) : status;
    directory_remove_tree(book->folder.text);
    free(book->sources.items);
    arena_free(&book->arena);
    free(book);
    writer->workbook = NULL;
    return status;
}
