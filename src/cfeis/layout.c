/* A layout as a table for people, and as JSON. */
#include "cfeis/layout.h"

#include <stdio.h>

#include "base/json.h"
#include "cfeis/values.h"

enum {
    MOST_CODES_IN_ROW = 8
};

#define UNDER_ROW "             "

const char cfeis_layout_legend[] =
    "These layouts are model-read from a scan of EPA's document of 1996. No real submission was\n"
    "seen. Under each process code: R required, O optional, - not available, ? illegible.\n"
    "Small letters, and whatever has ~ after it, were inferred; what has ? after it is lost.\n";

static const char *const type_names[] = {"text", "integer", "real", "date"};
static const char *const doubt_signs[] = {"", "~", "?"};

static void write_values(byte_buffer *text, const cfeis_field *field, size_t most)
{
    if (field->lists[0] != NULL) {
        cfeis_describe_values(text, field, most);
        buffer_text(text, field->values_confidence == CFEIS_READ ? "" : " ");
        buffer_text(text, doubt_signs[field->values_confidence]);
    } else if (field->values_confidence == CFEIS_LOST) {
        buffer_text(text, "?");
    } else if (field->is_reference) {
        buffer_text(text, "defined elsewhere");
    } else {
        buffer_text(text, field->type == CFEIS_DATE ? "a date" : "any");
    }
    if (field->blank_is != NULL) {
        buffer_printf(text, "; blank is %s", field->blank_is);
    }
}

static void write_remarks(byte_buffer *text, const cfeis_field *field)
{
    if (field->window.first != 0) {
        buffer_printf(text, UNDER_ROW "read from anywhere in columns %zu-%zu\n",
                      field->window.first, field->window.last);
    }
    if (field->may_be_blank != NULL) {
        buffer_printf(text, UNDER_ROW "may be blank %s\n", field->may_be_blank);
    }
    if (field->note != NULL) {
        buffer_printf(text, UNDER_ROW "%s\n", field->note);
    }
}

static void write_meanings(byte_buffer *text, const cfeis_field *field)
{
    for (const cfeis_code *code = *field->lists; code; code = cfeis_next_code(field, code)) {
        char name[32];
        snprintf(name, sizeof name, "%s%s%s%s", code->first == NULL ? "" : code->first,
                 code->last == NULL ? "" : "-", code->last == NULL ? "" : code->last,
                 doubt_signs[code->confidence]);
        buffer_printf(text, UNDER_ROW "%-4s  %s\n", name,
                      code->meaning == NULL ? "(illegible)" : code->meaning);
    }
}

static void write_row(byte_buffer *text, const cfeis_field *field, int name_width)
{
    char columns[48];
    char type[32];
    snprintf(columns, sizeof columns, "%zu-%zu%s", field->columns.first, field->columns.last,
             doubt_signs[field->place_confidence]);
    if (field->type == CFEIS_REAL) {
        snprintf(type, sizeof type, "real .%d", field->decimals);
    } else {
        snprintf(type, sizeof type, "%s", type_names[field->type]);
    }
    buffer_printf(text, "  %-7s  %-*s  %-7s  %s  ", columns, name_width, field->name, type,
                  field->marks);
}

void cfeis_layout_text(byte_buffer *text, const cfeis_subsystem *subsystem,
                       const cfeis_layout *layout, bool with_meanings)
{
    int name_width = 0;
    for (size_t i = 0; i < layout->field_count; i++) {
        name_width = MOST(name_width, (int)strlen(layout->fields[i].name));
    }
    buffer_printf(text, "%s  %s (%s: %s)", layout->name, layout->title, subsystem->key,
                  subsystem->title);
    if (layout->most > 0) {
        buffer_printf(text, "; %zu at most", layout->most);
    }
    buffer_printf(text, "\n  Columns  %-*s  Type     %s  Values\n", name_width, "Field",
                  subsystem->processes);
    write_row(text, layout->fields, name_width);
    buffer_printf(text, "%s\n", layout->name);
    for (size_t i = 1; i < layout->field_count; i++) {
        const cfeis_field *field = &layout->fields[i];
        bool has_meanings = cfeis_has_meanings(field);
        write_row(text, field, name_width);
        write_values(text, field, has_meanings ? MOST_CODES_IN_ROW : SIZE_MAX);
        buffer_byte(text, '\n');
        write_remarks(text, field);
        if (with_meanings && has_meanings) {
            write_meanings(text, field);
        }
    }
}

static void put_marks(byte_buffer *json, const cfeis_subsystem *subsystem, const cfeis_field *field)
{
    static const char *const names[] = {"required", "optional", "unavailable", NULL};
    json_open_object(json, "processes");
    for (const char *process = subsystem->processes; *process != '\0'; process++) {
        json_put_string(json, (const char[]){*process, '\0'},
                        names[cfeis_mark_of(subsystem, field, *process)]);
    }
    json_close_object(json);
}

static void put_values(byte_buffer *json, const cfeis_field *field)
{
    json_open_array(json, "values");
    for (const cfeis_code *code = *field->lists; code; code = cfeis_next_code(field, code)) {
        json_open_object(json, NULL);
        json_put_string(json, "code", code->first);
        json_put_string(json, "to", code->last);
        json_put_string(json, "name", code->meaning);
        json_put_string(json, "confidence", cfeis_confidence_name(code->confidence));
        json_close_object(json);
    }
    json_close_array(json);
    json_put_bool(json, "erasable", field->erasable);
    json_put_bool(json, "reference", field->is_reference);
    json_put_string(json, "default", field->blank_is);
    json_put_string(json, "mayBeBlank", field->may_be_blank);
}

static void put_field(byte_buffer *json, const cfeis_subsystem *subsystem, const cfeis_field *field)
{
    json_open_object(json, NULL);
    json_put_string(json, "name", field->name);
    json_put_number(json, "firstColumn", (int64_t)field->columns.first);
    json_put_number(json, "lastColumn", (int64_t)field->columns.last);
    if (field->window.first != 0) {
        json_key(json, "window");
        buffer_printf(json, "[%zu,%zu]", field->window.first, field->window.last);
    }
    json_put_string(json, "type", type_names[field->type]);
    json_put_number(json, "decimals", field->decimals);
    put_marks(json, subsystem, field);
    put_values(json, field);
    json_put_string(json, "note", field->note);
    json_open_object(json, "confidence");
    json_put_string(json, "columns", cfeis_confidence_name(field->place_confidence));
    json_put_string(json, "processes", cfeis_confidence_name(cfeis_marks_confidence(field)));
    json_put_string(json, "values", cfeis_confidence_name(field->values_confidence));
    json_close_object(json);
    json_close_object(json);
}

void cfeis_layout_json(byte_buffer *json, const cfeis_subsystem *subsystem,
                       const cfeis_layout *layout)
{
    json_open_object(json, NULL);
    json_put_string(json, "record", layout->name);
    json_put_string(json, "subsystem", subsystem->key);
    json_put_string(json, "title", layout->title);
    json_open_array(json, "fields");
    for (size_t i = 0; i < layout->field_count; i++) {
        put_field(json, subsystem, &layout->fields[i]);
    }
    json_close_array(json);
    json_close_line(json);
}
