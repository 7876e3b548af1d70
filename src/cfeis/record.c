/* Cutting a line into fields, and finding what is left between them. */
#include "cfeis/record.h"

#include "base/text.h"
#include "cfeis/values.h"

static bool is_printable_ascii(uint32_t character)
{
    return character >= ' ' && character <= '~';
}

static bool is_blank(const cfeis_line *line, size_t column)
{
    return cfeis_column(line, column) == ' ';
}

/* Empty, with `first` beyond `last`, if all is blank. */
static cfeis_span trimmed(const cfeis_line *line, cfeis_span span)
{
    span.last = LEAST(span.last, LEAST(line->length, CFEIS_COLUMNS_HELD));
    while (span.first <= span.last && is_blank(line, span.first)) {
        span.first++;
    }
    while (span.first <= span.last && is_blank(line, span.last)) {
        span.last--;
    }
    return span;
}

/* Returns the length with the terminator. */
static size_t write_trimmed(const cfeis_line *line, cfeis_span span, char *out)
{
    size_t length = 0;
    span = trimmed(line, span);
    for (size_t column = span.first; column <= span.last; column++) {
        length += utf8_put(cfeis_column(line, column), out + length);
    }
    out[length] = '\0';
    return length + 1;
}

cfeis_text cfeis_text_at(const cfeis_line *line, cfeis_span span)
{
    cfeis_text result;
    write_trimmed(line, span, result.text);
    return result;
}

size_t cfeis_foreign_column(const cfeis_line *line, cfeis_span span)
{
    span = trimmed(line, span);
    for (size_t column = span.first; column <= span.last; column++) {
        if (!is_printable_ascii(cfeis_column(line, column))) {
            return column;
        }
    }
    return 0;
}

const cfeis_layout *cfeis_layout_of(const cfeis_line *line, const cfeis_subsystem **subsystem)
{
    char name[2 * 4 + 1];
    write_trimmed(line, (cfeis_span){1, 2}, name);
    return cfeis_layout_named(name, subsystem);
}

/* A number takes its whole window, and a code the first word in it. */
static cfeis_span place_of(const cfeis_line *line, const cfeis_field *field)
{
    if (field->window.first == 0 || field->type != CFEIS_TEXT) {
        return field->window.first == 0 ? field->columns : field->window;
    }
    cfeis_span used = trimmed(line, field->window);
    cfeis_span word = {used.first, used.first};
    while (word.last < used.last && !is_blank(line, word.last + 1)) {
        word.last++;
    }
    return used.first > used.last ? field->columns : word;
}

static char own_process(const cfeis_field *field, const char *value)
{
    const cfeis_code *code = cfeis_code_of(field, value[0] == '\0' ? field->blank_is : value);
    return *(code == NULL ? "" : code->first);
}

void cfeis_record_cut(cfeis_record *record, const cfeis_subsystem *within, char inherited)
{
    record->subsystem = within;
    record->layout = cfeis_layout_of(&record->line, &record->subsystem);
    record->misplaced = record->layout != NULL && record->subsystem != within;
    record->process = inherited;
    size_t used = 0;
    for (size_t i = 0; record->layout != NULL && i < record->layout->field_count; i++) {
        const cfeis_field *field = &record->layout->fields[i];
        record->places[i] = place_of(&record->line, field);
        record->starts[i] = used;
        used += write_trimmed(&record->line, record->places[i], record->values + used);
        if (field->is_process) {
            record->process = own_process(field, cfeis_value(record, field));
        }
    }
    if (record->misplaced) {
        record->process = '\0';
    }
}

const char *cfeis_value(const cfeis_record *record, const cfeis_field *field)
{
    return record->values + record->starts[field - record->layout->fields];
}

cfeis_span cfeis_place(const cfeis_record *record, const cfeis_field *field)
{
    return record->places[field - record->layout->fields];
}

cfeis_span cfeis_stray_after(const cfeis_record *record, size_t column)
{
    const cfeis_line *line = &record->line;
    for (size_t i = 0; record->layout != NULL && i < record->layout->field_count; i++) {
        cfeis_span gap = trimmed(line, (cfeis_span){column + 1, record->places[i].first - 1});
        if (gap.first <= gap.last) {
            return gap;
        }
        column = MOST(column, record->places[i].last);
    }
    if (column >= line->length) {
        return (cfeis_span){0, 0};
    }
    return (cfeis_span){trimmed(line, (cfeis_span){column + 1, line->length}).first, line->length};
}
