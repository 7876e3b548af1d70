/* A file's structure: its titles, the header's seven lines, and the file check. */
#include <stdlib.h>

#include "eld/check_values.h"
#include "eld/data_line.h"

typedef struct file_reader {
    eld_reader lines;
    eld_messages *messages;
    line_source source;
    eld_kind next; /* of the coming line; ELD_NO_KIND where none may come */
    size_t header_lines_missing;
    bool has_title[ELD_NO_KIND];
    bool has_segment[ELD_NO_KIND];
    bool has_line[ELD_NO_KIND];
    bool follows_second_header;
    eld_place file_check_place;
    int32_t file_check;
} file_reader;

static bool is_empty(const eld_line *line)
{
    return line->count == 1 && line->cells[0].value.size == 0;
}

static eld_kind title_of(const eld_line *line)
{
    return line->count == 1 ? eld_title_like(line->cells[0].value) : ELD_NO_KIND;
}

static size_t count_missing_header_lines(line_source ahead)
{
    size_t missing = ELD_HEADER_LINES;
    eld_line line;
    while (missing > 0 && eld_next_line(&ahead, 0, &line) &&
           (title_of(&line) == ELD_NO_KIND || title_of(&line) == ELD_DRIVER)) {
        missing -= !is_empty(&line) && title_of(&line) == ELD_NO_KIND;
    }
    return missing;
}

static void begin_segment(file_reader *reader, const eld_line *line, eld_kind segment)
{
    const char *title = eld_layouts[segment].title;
    eld_check_lone_cell(&reader->lines, line);
    if (eld_title_is_known(segment, line->cells[0].value)) {
        reader->has_title[segment] = true;
    } else {
        eld_report(reader->messages, PROBLEM_UNEXPECTED_LINE, eld_place_of_line(line),
                   "it is read as the title '%s', which must be spelt so", title);
    }
    if (reader->has_segment[segment]) {
        eld_report(reader->messages, PROBLEM_DUPLICATE_SECTION, eld_place_of_line(line),
                   "'%s' has come before", title);
    }
    reader->follows_second_header = segment == ELD_DRIVER && reader->has_line[ELD_DRIVER];
    if (!reader->follows_second_header) {
        reader->next = segment == ELD_END && reader->has_line[ELD_END] ? ELD_NO_KIND : segment;
    }
    if (segment == ELD_DRIVER && !reader->has_segment[segment]) {
        reader->header_lines_missing = count_missing_header_lines(reader->source);
    }
    reader->has_segment[segment] = true;
    reader->lines.log->check.has_segments = true;
}

/* In a short header, a line that suits the next place as well is taken to belong there. */
static void read_header_line(file_reader *reader, eld_line *line)
{
    while (reader->header_lines_missing > 0 && reader->next < ELD_DEVICE &&
           eld_misfit(line, reader->next + 1) <= eld_misfit(line, reader->next)) {
        reader->header_lines_missing--;
        reader->next++;
    }
    reader->has_line[reader->next] = true;
    eld_read_data_line(&reader->lines, line, reader->next);
    reader->next = reader->next == ELD_DEVICE ? ELD_NO_KIND : reader->next + 1;
}

static void read_file_check(file_reader *reader, const eld_line *line)
{
    const field_spec *spec = &eld_fields[FIELD_FILE_CHECK];
    tacho_bytes value = line->cells[0].value;
    reader->has_line[ELD_END] = true;
    reader->next = ELD_NO_KIND;
    if (line->count > 1) {
        eld_report(reader->messages, PROBLEM_VALUE_COUNT, eld_place_of_line(line),
                   "the file check stands alone, without a line check");
    } else if (eld_check_lone_cell(&reader->lines, line) &&
               eld_value_problem(spec, NULL, value) != PROBLEM_NONE) {
        eld_report_value(&reader->lines, eld_value_problem(spec, NULL, value), line, 0,
                         FIELD_FILE_CHECK, NULL);
    }
    reader->file_check = value.size <= (size_t)spec->most ? eld_read_hex(value) : -1;
    reader->file_check_place = eld_place_of_cell(line, &line->cells[0]);
}

static void refuse_line(file_reader *reader, const eld_line *line, const char *reason)
{
    eld_report(reader->messages, PROBLEM_UNEXPECTED_LINE, eld_place_of_line(line), "%s", reason);
    eld_keep_unread(&reader->lines, line, ELD_END);
}

/* One cell that is no row's beginning. */
static bool is_prose(const file_reader *reader, const eld_line *line)
{
    return line->count == 1 &&
           (reader->next <= ELD_DEVICE ? line->padding == 0
                                       : eld_read_hex(line->cells[0].value) < 0);
}

/* False where the reading must end. */
static bool read_line(file_reader *reader, eld_line *line)
{
    eld_kind title = title_of(line);
    if (is_empty(line)) {
        eld_report(reader->messages, PROBLEM_EMPTY_LINE, eld_place_of_line(line),
                   "only the file check may be followed by an empty line");
    } else if (title != ELD_NO_KIND) {
        begin_segment(reader, line, title);
    } else if (reader->follows_second_header && line->count == eld_cell_count(ELD_DRIVER)) {
        /* It may be another driver's. */
        refuse_line(reader, line, "a second file begins here, and is not read; part the two");
        return false;
    } else if (reader->next == ELD_END) {
        read_file_check(reader, line);
    } else if (reader->next == ELD_NO_KIND || is_prose(reader, line)) {
        refuse_line(reader, line, "it is neither a title nor a line that belongs here");
    } else if (reader->next <= ELD_DEVICE) {
        reader->follows_second_header = false;
        read_header_line(reader, line);
    } else {
        eld_read_data_line(&reader->lines, line, reader->next);
    }
    return true;
}

static void report_what_is_missing(file_reader *reader)
{
    for (eld_kind kind = ELD_DRIVER; kind < ELD_NO_KIND; kind++) {
        if (eld_layouts[kind].title != NULL && !reader->has_title[kind]) {
            eld_report(reader->messages, PROBLEM_MISSING_SECTION, WHOLE_FILE,
                       "there is no title '%s'", eld_layouts[kind].title);
        }
        if (kind <= ELD_DEVICE && reader->has_segment[ELD_DRIVER] && !reader->has_line[kind]) {
            eld_report(reader->messages, PROBLEM_MISSING_LINE, WHOLE_FILE,
                       "the header lacks its line %u, which begins with the %s", kind + 1,
                       eld_fields[eld_layouts[kind].fields[0]].name);
        }
    }
    if (reader->has_segment[ELD_END] && !reader->has_line[ELD_END]) {
        eld_report(reader->messages, PROBLEM_MISSING_LINE, WHOLE_FILE, "there is no file check");
    }
}

static void check_file(file_reader *reader)
{
    unsigned sum = reader->lines.sum_of_line_checks;
    reader->lines.log->check.file_check_ok = reader->file_check == eld_file_check(sum);
    if (reader->file_check >= 0 && !reader->lines.log->check.file_check_ok) {
        eld_report(reader->messages, PROBLEM_FILE_CHECK, reader->file_check_place,
                   "the line checks add up to %u, which gives %04X and not %04X", sum,
                   eld_file_check(sum), (unsigned)reader->file_check);
    }
}

static void check_references(const eld_reader *reader)
{
    tacho_eld *log = reader->log;
    for (size_t i = 0; i < reader->references.count; i++) {
        const open_reference *named = &reader->references.items[i];
        bool is_user = named->field == FIELD_USER;
        if ((is_user ? log->users : log->vehicles)[named->order] == NULL) {
            eld_report(&log->messages, is_user ? PROBLEM_MISSING_USER : PROBLEM_MISSING_CMV,
                       named->place, "the %s list has no number %u", is_user ? "user" : "CMV",
                       named->order);
        }
    }
}

static void report_changes_of_form(file_reader *reader)
{
    unsigned changes = reader->lines.changes;
    if ((changes & CHANGE_LINE_ENDS) != 0) {
        eld_report(reader->messages, PROBLEM_DELIMITER, WHOLE_FILE,
                   "line ends are LF or CR LF, as an editor or a transfer leaves them, and not CR");
    }
    if ((changes & CHANGE_BYTE_ORDER_MARK) != 0) {
        eld_report(reader->messages, PROBLEM_CHARACTER, (eld_place){1, 1, 1},
                   "a byte-order mark, as an editor or a spreadsheet adds it");
    }
    if ((changes & CHANGE_WIDE_ENCODING) != 0) {
        eld_report(reader->messages, PROBLEM_CHARACTER, WHOLE_FILE,
                   "the file was saved as UTF-16 or UTF-32, and not as ASCII");
    }
    if (reader->source.separator != ',') {
        reader->lines.changes |= CHANGE_SEPARATOR;
        eld_report(reader->messages, PROBLEM_VALUE_COUNT, WHOLE_FILE,
                   "fields are parted by %s, as a spreadsheet saves them, and not by commas",
                   reader->source.separator == ';'   ? "semicolons"
                   : reader->source.separator == '|' ? "bars"
                                                     : "tabs");
    }
}

static bool has_lines(eld_messages *messages, tacho_bytes text)
{
    bool has_text = false;
    bool has_end = false;
    for (size_t i = 0; i < text.size && !(has_text && has_end); i++) {
        has_end = has_end || text.data[i] == '\r' || text.data[i] == '\n';
        has_text = has_text || text.data[i] > ' ';
    }
    if (!has_text) {
        eld_report(messages, PROBLEM_EMPTY_FILE, WHOLE_FILE, "there is nothing in it");
    } else if (!has_end) {
        eld_report(messages, PROBLEM_NO_LINES, WHOLE_FILE, "every line must end in a CR");
    }
    return has_text && has_end;
}

static void read_lines(file_reader *reader)
{
    tacho_eld *log = reader->lines.log;
    eld_line line;
    while (eld_next_line(&reader->source, eld_cell_count(reader->next), &line) &&
           read_line(reader, &line)) {
    }
    log->is_cut_in_events = reader->next == ELD_EVENT && !reader->has_segment[ELD_END];
    /* Short times without one long one are no spreadsheet's work: 1230 may be half past noon. */
    for (size_t i = 0; !reader->lines.has_whole_time && i < log->rows.count; i++) {
        log->rows.items[i].time = TACHO_NO_TIME;
    }
    eld_index_rows(log);
    report_changes_of_form(reader);
    report_what_is_missing(reader);
    check_file(reader);
    check_references(&reader->lines);
    eld_check_events(log);
}

static void conclude_check(tacho_eld *log, unsigned changes)
{
    tacho_eld_check *check = &log->check;
    eld_messages_sort(&log->messages);
    check->status = log->messages.status;
    check->messages = log->messages.list.items;
    check->message_count = log->messages.list.count;
    check->messages_left_out = log->messages.left_out;
    check->is_consistent =
        check->file_check_ok &&
        check->bad_line_checks + check->bad_event_checks + check->bad_unidentified_checks == 0;
    if (changes != 0 && check->has_segments) {
        byte_buffer words = {0};
        eld_describe_changes(changes, &words);
        check->changes = arena_text(&log->arena, buffer_string(&words));
        buffer_free(&words);
    }
}

void eld_read(tacho_eld *log)
{
    byte_buffer converted = {0};
    file_reader reader = {
        .lines = {.log = log}, .messages = &log->messages, .next = ELD_NO_KIND, .file_check = -1};
    tacho_bytes text =
        eld_decode_text(buffer_bytes(&log->bytes), &converted, &reader.lines.changes);
    if (has_lines(&log->messages, text)) {
        reader.source = eld_lines_of(text);
        read_lines(&reader);
    }
    conclude_check(log, reader.lines.changes);
    log->rows.failed |= converted.failed || reader.lines.references.failed;
    free(reader.lines.references.items);
    buffer_free(&converted);
}
