/* Writing transactions as JSON, and the records of one layout as CSV. */
#include "cfeis/decode.h"

#include "base/json.h"
#include "base/text.h"
#include "cfeis/check.h"
#include "cfeis/values.h"

typedef struct decoding {
    const char *name;
    const cfeis_layout *layout; /* for CSV */
    FILE *out;
    cfeis_findings *findings;
    byte_buffer text;
} decoding;

/* The last byte stays, since the JSON writer sees from it whether a comma is due. */
static void send_text(decoding *job, size_t kept)
{
    if (job->text.size > kept) {
        fwrite(job->text.data, 1, job->text.size - kept, job->out);
        job->text.data[0] = job->text.data[job->text.size - 1];
        job->text.size = kept;
    }
}

/* Without the filling zeros. False if the field has no number. */
static bool write_number(byte_buffer *text, const cfeis_field *field, const char *value)
{
    cfeis_number number;
    if (!cfeis_field_number(field, value, &number)) {
        return false;
    }
    buffer_printf(text, "%.*f", number.decimals, number.value);
    return true;
}

static void put_plain(byte_buffer *json, const char *key, const cfeis_field *field,
                      const char *value)
{
    json_key(json, key);
    if (!write_number(json, field, value)) {
        json_put_text(json, NULL, value);
    }
}

static void put_field(byte_buffer *json, const cfeis_field *field, const char *value)
{
    if (value[0] == '\0' || (field->type != CFEIS_DATE && !cfeis_has_meanings(field))) {
        put_plain(json, field->name, field, value);
        return;
    }
    json_open_object(json, field->name);
    if (field->type == CFEIS_DATE) {
        tacho_time day = 0;
        json_put_string(json, "text", value);
        json_put_day(json, "day", cfeis_date_read(value, &day) ? day : TACHO_NO_TIME);
    } else {
        const cfeis_code *code = cfeis_code_of(field, value);
        const char *unlisted = cfeis_erases(field, value) ? "erase what EPA holds" : NULL;
        put_plain(json, "code", field, value);
        json_put_string(json, "name", code == NULL ? unlisted : code->meaning);
        if (code != NULL && code->confidence != CFEIS_READ) {
            json_put_bool(json, "inferred", true);
        }
    }
    json_close_object(json);
}

static void put_fields(byte_buffer *json, const cfeis_record *record)
{
    const cfeis_field *fields = record->layout->fields;
    json_open_object(json, "fields");
    for (size_t i = 1; i < record->layout->field_count; i++) {
        put_field(json, &fields[i], cfeis_value(record, &fields[i]));
    }
    json_close_object(json);
    json_open_array(json, "inferred");
    for (size_t i = 1; i < record->layout->field_count; i++) {
        if (fields[i].place_confidence != CFEIS_READ) {
            json_put_string(json, NULL, fields[i].name);
        }
    }
    json_close_array(json);
}

static void put_strays(byte_buffer *json, const cfeis_record *record)
{
    cfeis_span stray = cfeis_stray_after(record, 0);
    if (stray.first == 0) {
        return;
    }
    json_open_array(json, "uninterpreted");
    for (; stray.first != 0; stray = cfeis_stray_after(record, stray.last)) {
        json_open_object(json, NULL);
        json_put_number(json, "column", (int64_t)stray.first);
        json_put_string(json, "text", cfeis_text_at(&record->line, stray).text);
        if (stray.last > CFEIS_COLUMNS_HELD) {
            json_put_bool(json, "cut", true);
        }
        json_close_object(json);
    }
    json_close_array(json);
}

static void put_record(byte_buffer *json, const cfeis_record *record)
{
    json_open_object(json, NULL);
    json_put_string(json, "record", record->layout == NULL ? NULL : record->layout->name);
    json_put_number(json, "line", (int64_t)record->line.number);
    if (record->layout != NULL) {
        put_fields(json, record);
    }
    put_strays(json, record);
    json_close_object(json);
}

static void write_transaction(cfeis_transaction *transaction, void *context)
{
    decoding *job = context;
    byte_buffer *json = &job->text;
    cfeis_record record;
    cfeis_check_transaction(transaction, job->findings);
    if (transaction->last_line == 0) {
        return;
    }
    json_open_object(json, NULL);
    json_put_string(json, "file", job->name);
    json_put_number(json, "line", (int64_t)transaction->first_line);
    json_put_string(json, "subsystem",
                    transaction->subsystem == NULL ? NULL : transaction->subsystem->key);
    json_put_bool(json, "ended", transaction->ended);
    json_open_array(json, "records");
    for (cfeis_transaction_rewind(transaction); cfeis_transaction_next(transaction, &record);) {
        if (record.line.length > 0) {
            put_record(json, &record);
            send_text(job, 1);
        }
    }
    json_close_array(json);
    json_close_line(json);
    send_text(job, 0);
}

static tacho_status decode(FILE *in, cfeis_transaction_visitor *write, decoding *job,
                           tacho_error *error)
{
    tacho_status status = cfeis_read_transactions(in, job->name, write, job, error);
    status = status == TACHO_OK ? buffer_status(&job->text, error) : status;
    buffer_free(&job->text);
    return status;
}

tacho_status cfeis_decode_json(FILE *in, const char *name, FILE *out, cfeis_findings *findings,
                               tacho_error *error)
{
    decoding job = {.name = name, .out = out, .findings = findings};
    return decode(in, write_transaction, &job, error);
}

/* An apostrophe goes before whatever a spreadsheet would take for a formula, by any separator. */
static void write_cell(byte_buffer *row, const char *text)
{
    const char *quote = strpbrk(text, "\",;|") == NULL ? "" : "\"";
    bool may_begin_cell = true;
    buffer_text(row, quote);
    while (*text != '\0') {
        bool is_formula = may_begin_cell && strchr("=+-@", *text) != NULL;
        buffer_text(row, is_formula ? "'" : *text == '"' ? "\"" : "");
        may_begin_cell = strchr(may_begin_cell ? ",;| \"" : ",;|", *text) != NULL;
        buffer_character(row, utf8_next_printable(&text));
    }
    buffer_text(row, quote);
}

void cfeis_csv_header(const cfeis_layout *layout, FILE *out)
{
    fputs("file,transaction,line", out);
    for (size_t i = 1; i < layout->field_count; i++) {
        fprintf(out, ",%s", layout->fields[i].name);
    }
    fputc('\n', out);
}

static void write_row(decoding *job, const cfeis_record *record)
{
    byte_buffer *row = &job->text;
    write_cell(row, job->name);
    buffer_byte(row, ',');
    if (!record->misplaced) {
        buffer_decimal(row, (int64_t)job->findings->transactions);
    }
    buffer_printf(row, ",%zu", record->line.number);
    for (size_t i = 1; i < record->layout->field_count; i++) {
        const cfeis_field *field = &record->layout->fields[i];
        const char *value = cfeis_value(record, field);
        tacho_time day = 0;
        buffer_byte(row, ',');
        if (field->type == CFEIS_DATE && cfeis_date_read(value, &day)) {
            buffer_text(row, format_day(day).text);
        } else if (!write_number(row, field, value)) {
            write_cell(row, value);
        }
    }
    buffer_byte(row, '\n');
    send_text(job, 0);
}

static void write_rows(cfeis_transaction *transaction, void *context)
{
    decoding *job = context;
    cfeis_record record;
    cfeis_check_transaction(transaction, job->findings);
    for (cfeis_transaction_rewind(transaction); cfeis_transaction_next(transaction, &record);) {
        if (record.layout != NULL && text_equal(record.layout->name, job->layout->name)) {
            write_row(job, &record);
        }
    }
}

tacho_status cfeis_decode_csv(FILE *in, const char *name, const cfeis_layout *layout, FILE *out,
                              cfeis_findings *findings, tacho_error *error)
{
    decoding job = {.name = name, .layout = layout, .out = out, .findings = findings};
    return decode(in, write_rows, &job, error);
}
