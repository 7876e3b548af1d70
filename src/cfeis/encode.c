/* Setting the values of JSON transactions into columns, and checking the lines that result. */
#include "cfeis/encode.h"

#include "base/calendar.h"
#include "base/text.h"
#include "cfeis/check.h"
#include "cfeis/json_stream.h"
#include "cfeis/spelling.h"
#include "cfeis/values.h"

enum {
    /* Finding a record's line takes a pass over its transaction's JSON. In a longer one, findings
     * name the transaction's line. */
    MOST_BYTES_SEARCHED = 1 << 18
};

/* Within, a line's number is its record's place in the transaction, from 1. */
typedef struct encoding {
    byte_buffer *submission;
    cfeis_findings *outer;
    cfeis_findings inner;
    cfeis_gatherer gatherer;
    const json_document *document;
    size_t first_line;
    json_t *records;
    bool left_out; /* a value of this transaction, since it did not fit */
    cfeis_record record;
    byte_buffer spelled;
} encoding;

static json_t *member(const json_t *object, const char *key)
{
    return jansson.json_object_get(object, key);
}

static bool is_absent(const json_t *value)
{
    return value == NULL || json_is_null(value);
}

static size_t line_of_record(const encoding *job, size_t place)
{
    const json_t *record = place == 0 ? NULL : jansson.json_array_get(job->records, place - 1);
    return json_is_object(record) && job->document->text.size <= MOST_BYTES_SEARCHED
               ? job->first_line + json_document_line(job->document, record) - 1
               : job->first_line;
}

static void pass_on(const cfeis_finding *finding, void *context)
{
    encoding *job = context;
    cfeis_finding placed = *finding;
    bool of_a_blank = finding->problem == CFEIS_MISSING || finding->problem == CFEIS_DEPENDENCY ||
                      finding->problem == CFEIS_BROKEN_LINK;
    if (job->left_out && of_a_blank) {
        return;
    }
    placed.line = line_of_record(job, finding->line);
    cfeis_report(job->outer, placed, "%s (record %zu of its transaction)", finding->message,
                 finding->line);
}

static tacho_status wrong_shape(const encoding *job, const char *key, const char *expected,
                                tacho_error *error)
{
    size_t place = job->record.line.number;
    size_t line = line_of_record(job, place);
    if (place == 0) {
        return error_set(error, TACHO_ERROR_INPUT, "%s, line %zu: \"%s\" must be %s",
                         job->document->name, line, key, expected);
    }
    return error_set(error, TACHO_ERROR_INPUT, "%s, line %zu, record %zu: \"%s\" must be %s",
                     job->document->name, line, place, key, expected);
}

static cfeis_finding refusal(const encoding *job, const char *field, cfeis_span columns,
                             cfeis_problem problem)
{
    cfeis_finding finding = cfeis_finding_at(&job->record, NULL, CFEIS_ERROR, problem);
    finding.field = field;
    finding.columns = columns;
    return finding;
}

static void put_text(cfeis_line *line, size_t column, const char *text)
{
    while (*text != '\0') {
        cfeis_line_put(line, column++, utf8_next(&text));
    }
}

/* A date's two forms must agree, or a change to one of them would be lost. NULL if they do not. */
static const json_t *date_in(const json_t *object)
{
    const json_t *text = member(object, "text");
    const json_t *day = member(object, "day");
    tacho_time by_text = 0;
    if (is_absent(text) || is_absent(day)) {
        return is_absent(text) ? day : text;
    }
    bool agree = json_is_string(text) && json_is_string(day) &&
                 cfeis_date_read(jansson.json_string_value(text), &by_text) &&
                 text_equal(format_day(by_text).text, jansson.json_string_value(day));
    return agree ? text : NULL;
}

static tacho_status put_field(encoding *job, const cfeis_field *field, const json_t *value,
                              tacho_error *error)
{
    bool is_date = field->type == CFEIS_DATE;
    if (json_is_object(value)) {
        value = is_date ? date_in(value) : member(value, "code");
    }
    job->spelled.size = 0;
    if (json_is_string(value)) {
        cfeis_spell_text(&job->spelled, field, jansson.json_string_value(value));
    } else if (json_is_number(value)) {
        cfeis_spell_number(&job->spelled, field, jansson.json_number_value(value));
    } else if (!json_is_null(value)) {
        return wrong_shape(job, field->name,
                           is_date ? "a text, null, or an object whose \"text\" and \"day\" agree"
                                   : "a text, a number, null, or an object with a \"code\"",
                           error);
    }
    const char *text = buffer_string(&job->spelled);
    if (utf8_length(text) > cfeis_width(field->columns)) {
        job->left_out = true;
        cfeis_report(&job->inner, refusal(job, field->name, field->columns, CFEIS_DOES_NOT_FIT),
                     "'%.100s' needs %zu columns, and there are %zu", text, utf8_length(text),
                     cfeis_width(field->columns));
    } else {
        put_text(&job->record.line, field->columns.first, text);
    }
    return buffer_status(&job->spelled, error);
}

static tacho_status put_fields(encoding *job, json_t *fields, tacho_error *error)
{
    const cfeis_layout *layout = job->record.layout;
    if (!json_is_object(fields) && (fields != NULL || layout->role != CFEIS_ENDS)) {
        return wrong_shape(job, "fields", "an object", error);
    }
    tacho_status status = TACHO_OK;
    for (void *item = jansson.json_object_iter(fields); item != NULL && status == TACHO_OK;
         item = jansson.json_object_iter_next(fields, item)) {
        const char *name = jansson.json_object_iter_key(item);
        const cfeis_field *field = cfeis_field_named(layout, name);
        if (field == NULL || field == layout->fields) {
            cfeis_report(&job->inner, refusal(job, name, (cfeis_span){0, 0}, CFEIS_UNKNOWN_FIELD),
                         "there is no such field to set; 'cfeis layout %s' lists them",
                         layout->name);
        } else {
            status = put_field(job, field, jansson.json_object_iter_value(item), error);
        }
    }
    return status;
}

/* Puts back text that was in no field, unless it would be read as part of one. */
static void put_stray(encoding *job, size_t column, const char *text)
{
    cfeis_span span = {column, column + utf8_length(text) - 1};
    cfeis_record tried = job->record;
    bool is_free = span.last <= CFEIS_COLUMNS_HELD && column > 2 &&
                   cfeis_text_at(&tried.line, span).text[0] == '\0';
    if (is_free) {
        put_text(&tried.line, column, text);
        cfeis_record_cut(&tried, tried.subsystem, '\0');
        cfeis_record_cut(&job->record, tried.subsystem, '\0');
    }
    for (size_t i = 0; is_free && i < tried.layout->field_count; i++) {
        const cfeis_field *field = &tried.layout->fields[i];
        is_free = text_equal(cfeis_value(&tried, field), cfeis_value(&job->record, field));
    }
    if (is_free) {
        job->record = tried;
    } else {
        cfeis_report(&job->inner, refusal(job, NULL, span, CFEIS_DOES_NOT_FIT),
                     "there is no free place here for the uninterpreted '%.100s'", text);
    }
}

static tacho_status put_strays(encoding *job, const json_t *strays, tacho_error *error)
{
    bool well_formed = is_absent(strays) || json_is_array(strays);
    for (size_t i = 0; well_formed && i < jansson.json_array_size(strays); i++) {
        const json_t *stray = jansson.json_array_get(strays, i);
        json_int_t column = jansson.json_integer_value(member(stray, "column"));
        const char *text = jansson.json_string_value(member(stray, "text"));
        well_formed = column >= 1 && column <= CFEIS_COLUMNS_HELD + 1 && text != NULL;
        if (well_formed) {
            put_stray(job, (size_t)column, text[0] == '\0' ? " " : text);
        }
    }
    return well_formed
               ? TACHO_OK
               : wrong_shape(job, "uninterpreted", "a list of {\"column\", \"text\"}", error);
}

static void begin_record(encoding *job, const char *name)
{
    cfeis_record *record = &job->record;
    record->line = (cfeis_line){.number = record->line.number + 1};
    record->layout = cfeis_layout_named(name, &record->subsystem);
    put_text(&record->line, 1, record->layout == NULL ? "" : name);
}

/* What is not ASCII has been reported, and so is never written. */
static void end_record(encoding *job)
{
    const cfeis_line *line = &job->record.line;
    for (size_t column = 1; column <= line->length; column++) {
        buffer_byte(job->submission, (uint8_t)cfeis_column(line, column));
    }
    buffer_byte(job->submission, '\n');
    cfeis_gatherer_add(&job->gatherer, line);
}

static tacho_status encode_record(encoding *job, const json_t *object, tacho_error *error)
{
    const json_t *given = member(object, "record");
    const char *name = json_is_string(given) ? jansson.json_string_value(given) : "";
    begin_record(job, name);
    if (!json_is_string(given) && !json_is_null(given)) {
        return wrong_shape(job, "record", "the name of a record, such as \"C1\"", error);
    }
    if (job->record.layout == NULL) {
        cfeis_report(&job->inner, refusal(job, NULL, (cfeis_span){1, 2}, CFEIS_UNKNOWN_RECORD),
                     "'%.100s' names no record; 'cfeis layout' lists them", name);
        return TACHO_OK;
    }
    tacho_status status = put_fields(job, member(object, "fields"), error);
    status = status == TACHO_OK ? put_strays(job, member(object, "uninterpreted"), error) : status;
    if (status == TACHO_OK) {
        end_record(job);
    }
    return status;
}

static tacho_status encode_transaction(const json_document *document, size_t line, void *context,
                                       tacho_error *error)
{
    encoding *job = context;
    job->document = document;
    job->first_line = line;
    job->left_out = false;
    job->records = member(document->root, "records");
    job->record.line.number = 0;
    size_t count = jansson.json_array_size(job->records);
    tacho_status status =
        count > 0 ? TACHO_OK : wrong_shape(job, "records", "a list of records", error);
    for (size_t i = 0; status == TACHO_OK && i < count; i++) {
        status = encode_record(job, jansson.json_array_get(job->records, i), error);
    }
    if (status != TACHO_OK) {
        return status;
    }
    /* ZZ may be left out, but a submission that was cut short is not made to look whole. */
    if (job->gatherer.open.subsystem != NULL && !json_is_false(member(document->root, "ended"))) {
        begin_record(job, "ZZ");
        end_record(job);
    }
    cfeis_gatherer_flush(&job->gatherer);
    return TACHO_OK;
}

tacho_status cfeis_encode(tacho_bytes json, const char *name, byte_buffer *submission,
                          cfeis_findings *findings, tacho_error *error)
{
    encoding job = {.submission = submission, .outer = findings};
    job.inner = (cfeis_findings){.receive = pass_on, .context = &job};
    job.gatherer = (cfeis_gatherer){.visit = cfeis_check_transaction, .context = &job.inner};
    tacho_status status = cfeis_read_objects(json, name, encode_transaction, &job, error);
    tacho_status kept = cfeis_gatherer_close(&job.gatherer, status == TACHO_OK ? error : NULL);
    status = status == TACHO_OK ? kept : status;
    findings->transactions += job.inner.transactions;
    findings->records += job.inner.records;
    buffer_free(&job.spelled);
    return status == TACHO_OK ? buffer_status(submission, error) : status;
}
