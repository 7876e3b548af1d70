/* The fields and the check of one line. */
#include "eld/data_line.h"

#include "eld/check_values.h"

enum {
    LONGEST_VALUE_SHOWN = 40,
    MOST_UNREAD_LINES_KEPT = 10000,
    MOST_STRAY_COMMAS_IN_A_LIST = 2
};

static eld_field field_at(eld_kind kind, size_t position)
{
    return position < eld_layouts[kind].count ? eld_layouts[kind].fields[position]
                                              : FIELD_LINE_CHECK;
}

static tacho_bytes value_of(const eld_cell *cells, eld_kind kind, eld_field field)
{
    int position = eld_position(kind, field);
    return position < 0 ? NO_BYTES : cells[position].value;
}

static char character_of(const eld_cell *cells, eld_kind kind, eld_field field)
{
    tacho_bytes value = value_of(cells, kind, field);
    return (char)(value.size == 1 ? value.data[0] : 0);
}

/* The handbook's Appendix A, and the rule's 4.7.3 for personal conveyance. */
static eld_problem blank_problem(const eld_cell *cells, eld_kind kind, eld_field field)
{
    field_need need = eld_fields[field].need;
    if (need == NEED_NEVER || (kind == ELD_CO_DRIVER && field != FIELD_LINE_CHECK)) {
        return PROBLEM_NONE;
    }
    char origin = character_of(cells, kind, FIELD_ORIGIN);
    bool is_private = kind != ELD_ENGINE && kind != ELD_CREATED &&
                      eld_read_number(value_of(cells, kind, FIELD_LATITUDE)).places == 1;
    bool may_lack_engine = origin == ORIGIN_DRIVER || origin == ORIGIN_CARRIER || is_private ||
                           kind == ELD_LOGIN || kind == ELD_FAULT;
    return need == NEED_ALWAYS ? PROBLEM_MISSING_FIELD
           : may_lack_engine   ? PROBLEM_NONE
                               : PROBLEM_MISSING_READING;
}

static const char *choices_of(const eld_cell *cells, eld_kind kind, eld_field field)
{
    return field == FIELD_CODE || field == FIELD_TYPE
               ? eld_choices(kind, field, character_of(cells, kind, FIELD_TYPE))
               : eld_fields[field].choices;
}

static eld_problem problem_at(const eld_cell *cells, eld_kind kind, size_t position)
{
    eld_field field = field_at(kind, position);
    return cells[position].value.size == 0
               ? blank_problem(cells, kind, field)
               : eld_value_problem(&eld_fields[field], choices_of(cells, kind, field),
                                   cells[position].value);
}

static size_t count_problems(const eld_cell *cells, eld_kind kind)
{
    size_t count = 0;
    for (size_t i = 0; i < eld_layouts[kind].count; i++) {
        count += problem_at(cells, kind, i) != PROBLEM_NONE;
    }
    return count;
}

size_t eld_misfit(const eld_line *line, eld_kind kind)
{
    return line->count == eld_cell_count(kind) ? count_problems(line->cells, kind) : SIZE_MAX;
}

static bool has_lost_zeros(eld_problem problem, tacho_bytes value)
{
    return value.size < ELD_STAMP_DIGITS &&
           ((problem == PROBLEM_DATE && eld_read_date(value) != TACHO_NO_TIME) ||
            (problem == PROBLEM_TIME && eld_read_time(value) >= 0));
}

void eld_report_value(eld_reader *reader, eld_problem problem, const eld_line *line, size_t cell,
                      eld_field field, const char *choices)
{
    eld_messages *messages = &reader->log->messages;
    tacho_bytes value = line->cells[cell].value;
    eld_place place = eld_place_of_cell(line, &line->cells[cell]);
    const char *name = eld_fields[field].name;
    if (has_lost_zeros(problem, value)) {
        reader->changes |= CHANGE_LOST_ZEROS;
        eld_report(messages, problem, place,
                   "the %s '%.*s' has lost its leading zeros, as in a spreadsheet", name,
                   (int)value.size, value.data);
    } else if (value.size == 0 || eld_messages_are_full(messages)) {
        eld_report(messages, problem, place, "the %s is %s", name,
                   value.size == 0 ? "blank" : "wrong");
    } else {
        eld_report(messages, problem, place, "the %s '%.*s%s' must be %s", name,
                   (int)LEAST(value.size, LONGEST_VALUE_SHOWN), value.data,
                   value.size > LONGEST_VALUE_SHOWN ? "..." : "",
                   eld_value_wanted(&eld_fields[field], choices).text);
    }
}

static void check_characters(eld_reader *reader, const eld_line *line, const eld_cell *cell)
{
    size_t start = cell->start;
    while (start < cell->end && line->text.data[start] < 0x80) {
        start++;
    }
    size_t end = start;
    while (end < cell->end && line->text.data[end] >= 0x80) {
        end++;
    }
    if (start < end) {
        eld_report(&reader->log->messages, PROBLEM_CHARACTER, eld_place_of(line, start, end),
                   "'%.*s' is not ASCII", (int)LEAST(end - start, LONGEST_VALUE_SHOWN),
                   line->text.data + start);
    }
}

static void report_quotes(eld_reader *reader, eld_place place)
{
    reader->changes |= CHANGE_QUOTES;
    eld_report(&reader->log->messages, PROBLEM_QUOTES, place,
               "quotes, as a spreadsheet or a CSV library adds them; the file has no quoting");
}

static void report_padding(eld_reader *reader, const eld_line *line)
{
    reader->changes |= CHANGE_PADDING;
    eld_report(&reader->log->messages, PROBLEM_VALUE_COUNT, eld_place_of_line(line),
               "padding commas at the end, as a spreadsheet adds them");
}

bool eld_check_lone_cell(eld_reader *reader, const eld_line *line)
{
    if (line->padding > 0) {
        report_padding(reader, line);
    }
    if (line->cells[0].is_quoted) {
        report_quotes(reader, eld_place_of_cell(line, &line->cells[0]));
    } else {
        check_characters(reader, line, &line->cells[0]);
    }
    return !line->cells[0].is_quoted;
}

static void note_order_number(eld_reader *reader, const eld_line *line, size_t cell, eld_kind kind)
{
    eld_field field = field_at(kind, cell);
    int32_t order = eld_read_count(line->cells[cell].value);
    bool *listed = field == FIELD_USER || kind == ELD_USER ? reader->is_user : reader->is_vehicle;
    if (!listed[order] && field != FIELD_ORDER) {
        LIST_PUSH(&reader->references, (open_reference){eld_place_of_cell(line, &line->cells[cell]),
                                                        (uint8_t)field, (uint8_t)order});
    }
    listed[order] |= field == FIELD_ORDER;
}

/* A field gets one message at most. */
static void check_fields(eld_reader *reader, const eld_line *line, eld_kind kind)
{
    for (size_t i = 0; i < line->count; i++) {
        eld_field field = field_at(kind, i);
        eld_problem problem = problem_at(line->cells, kind, i);
        if (line->cells[i].is_quoted) {
            reader->changes |=
                has_lost_zeros(problem, line->cells[i].value) ? CHANGE_LOST_ZEROS : 0;
            report_quotes(reader, eld_place_of_cell(line, &line->cells[i]));
        } else if (problem != PROBLEM_NONE) {
            eld_report_value(reader, problem, line, i, field, choices_of(line->cells, kind, field));
        } else if (field == FIELD_ORDER || field == FIELD_VEHICLE || field == FIELD_USER) {
            note_order_number(reader, line, i, kind);
        } else if (!line->is_ascii) {
            check_characters(reader, line, &line->cells[i]);
        }
    }
}

/* The file check sums the checks as stated, so that one changed line gives one message. */
static bool passes_line_check(eld_reader *reader, const eld_line *line, bool fits)
{
    const eld_cell *last = &line->cells[line->count - 1];
    int32_t stated = last->value.size <= 2 ? eld_read_hex(last->value) : -1;
    unsigned weight = line->weight - last->weight;
    uint8_t right = eld_line_check(weight);
    reader->sum_of_line_checks += stated >= 0 ? (unsigned)stated : right;
    if (stated != right && stated >= 0 && fits) {
        eld_report(&reader->log->messages, PROBLEM_LINE_CHECK, eld_place_of_cell(line, last),
                   "the line weighs %u, which gives %02X and not %02X", weight, right,
                   (unsigned)stated);
    }
    reader->log->check.bad_line_checks += stated != right;
    return stated == right;
}

/* Puts the surplus into the free text with which the other fields make most sense. */
static bool rejoin(eld_line *line, eld_kind kind)
{
    size_t wanted = eld_cell_count(kind);
    size_t surplus = line->count - wanted;
    size_t fewest = SIZE_MAX;
    eld_cell best[ELD_MOST_FIELDS + 1];
    for (size_t at = 0; at + 1 < wanted; at++) {
        field_shape form = eld_fields[field_at(kind, at)].form;
        if (form != SHAPE_PROSE && form != SHAPE_TRAILERS) {
            continue;
        }
        eld_cell tried[ELD_MOST_FIELDS + 1];
        memcpy(tried, line->cells, (at + 1) * sizeof tried[0]);
        memcpy(tried + at + 1, line->cells + at + 1 + surplus, (wanted - at - 1) * sizeof tried[0]);
        tacho_bytes end = line->cells[at + surplus].value;
        tried[at].value.size = (size_t)(end.data + end.size - tried[at].value.data);
        size_t problems = count_problems(tried, kind);
        if (problems < fewest) {
            fewest = problems;
            memcpy(best, tried, wanted * sizeof tried[0]);
        }
    }
    if (fewest != SIZE_MAX) {
        memcpy(line->cells, best, wanted * sizeof best[0]);
        line->count = wanted;
    }
    return fewest != SIZE_MAX;
}

/* With fields too many or too few, only a whole date and time show that the rest is in place. */
static bool can_be_read(eld_line *line, eld_kind kind)
{
    size_t wanted = eld_cell_count(kind);
    bool is_list = kind == ELD_USER || kind == ELD_VEHICLE;
    if (line->count == ELD_MOST_CELLS || line->count + 1 < wanted ||
        (is_list && line->count > wanted + MOST_STRAY_COMMAS_IN_A_LIST)) {
        return false;
    }
    if (line->count > wanted) {
        rejoin(line, kind);
    }
    int date = eld_position(kind, FIELD_DATE);
    return date < 0 || (problem_at(line->cells, kind, (size_t)date) == PROBLEM_NONE &&
                        problem_at(line->cells, kind, (size_t)date + 1) == PROBLEM_NONE);
}

void eld_keep_unread(eld_reader *reader, const eld_line *line, eld_kind segment)
{
    tacho_eld *log = reader->log;
    if (reader->unread_lines++ < MOST_UNREAD_LINES_KEPT) {
        const char *text = (const char *)arena_copy(&log->arena, line->text).data;
        LIST_PUSH(&log->rows, (eld_row){.fields = text == NULL ? "" : text,
                                        .line = line->number,
                                        .id = -1,
                                        .odometer = -1,
                                        .kind = (uint8_t)segment,
                                        .is_unread = true});
    }
}

static tacho_bytes without_doubled_quotes(memory_arena *arena, tacho_bytes value)
{
    uint8_t *plain =
        memchr(value.data, '"', value.size) == NULL ? NULL : arena_allocate(arena, value.size);
    size_t size = 0;
    for (size_t i = 0; plain != NULL && i < value.size; i++) {
        plain[size++] = value.data[i];
        i += bytes_number(value, i, 2) == ('"' << 8 | '"');
    }
    return plain == NULL ? value : (tacho_bytes){plain, size};
}

static void keep_row(eld_reader *reader, const eld_line *line, eld_kind kind, bool passes)
{
    tacho_eld *log = reader->log;
    tacho_bytes values[ELD_MOST_FIELDS];
    size_t count = LEAST(line->count, eld_layouts[kind].count);
    for (size_t i = 0; i < count; i++) {
        values[i] = line->cells[i].is_quoted || line->is_quoted
                        ? without_doubled_quotes(&log->arena, line->cells[i].value)
                        : line->cells[i].value;
    }
    eld_row row = eld_row_make(&log->arena, kind, values, count);
    row.line = line->number;
    row.fails_line_check = !passes;
    LIST_PUSH(&log->rows, row);
    reader->has_whole_time = reader->has_whole_time ||
                             value_of(line->cells, kind, FIELD_TIME).size >= ELD_STAMP_DIGITS - 1;
    if (kind == ELD_FAULT && eld_is_malfunction(&row) && !reader->has_malfunction) {
        reader->has_malfunction = true;
        eld_report(&log->messages, PROBLEM_MALFUNCTION, eld_place_of_line(line),
                   "the device has recorded a malfunction");
    }
}

/* Separators at the end stand for blank fields as far as any are wanting. */
static void restore_blank_fields(eld_line *line, size_t wanted)
{
    uint32_t end = (uint32_t)line->text.size;
    while (line->count < wanted && line->count + line->padding >= wanted) {
        line->cells[line->count++] = (eld_cell){bytes_from(line->text, end), end, end, 0, false};
        line->padding--;
    }
}

void eld_read_data_line(eld_reader *reader, eld_line *line, eld_kind kind)
{
    size_t wanted = eld_cell_count(kind);
    restore_blank_fields(line, wanted);
    bool fits = line->count == wanted;
    bool passes = passes_line_check(reader, line, fits);
    reader->log->check.events += kind == ELD_EVENT;
    if (line->is_quoted) {
        report_quotes(reader, eld_place_of_line(line));
    }
    if (fits) {
        if (line->padding > 0) {
            report_padding(reader, line);
        }
        check_fields(reader, line, kind);
    } else {
        eld_report(&reader->log->messages, PROBLEM_VALUE_COUNT, eld_place_of_line(line),
                   "%zu fields%s where %zu belong%s", line->count,
                   line->count == ELD_MOST_CELLS ? " or more" : "", wanted,
                   line->count > wanted ? "; a comma within a value must be written as ';'" : "");
    }
    if (fits || can_be_read(line, kind)) {
        keep_row(reader, line, kind, passes);
    } else {
        eld_keep_unread(reader, line, kind);
    }
}
