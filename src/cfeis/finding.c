/* Making findings, and writing them as text and as JSON. */
#include "cfeis/finding.h"

#include <stdarg.h>

#include "base/json.h"
#include "base/text.h"

const char *cfeis_problem_name(cfeis_problem problem)
{
    static const char *const names[] = {
        [CFEIS_UNKNOWN_RECORD] = "unknown-record",
        [CFEIS_MISPLACED] = "misplaced",
        [CFEIS_NO_END] = "no-end",
        [CFEIS_OUTSIDE_FIELDS] = "outside-fields",
        [CFEIS_NOT_ASCII] = "not-ascii",
        [CFEIS_MISSING] = "missing",
        [CFEIS_NOT_A_NUMBER] = "not-a-number",
        [CFEIS_BAD_DATE] = "bad-date",
        [CFEIS_OUT_OF_RANGE] = "out-of-range",
        [CFEIS_UNKNOWN_CODE] = "unknown-code",
        [CFEIS_DEPENDENCY] = "dependency",
        [CFEIS_BROKEN_LINK] = "broken-link",
        [CFEIS_TOO_MANY] = "too-many",
        [CFEIS_NO_POINT] = "no-point",
        [CFEIS_NOT_AVAILABLE] = "not-available",
        [CFEIS_NOT_APPLICABLE] = "not-applicable",
        [CFEIS_MISMATCH] = "mismatch",
        [CFEIS_UNKNOWN_FIELD] = "unknown-field",
        [CFEIS_DOES_NOT_FIT] = "does-not-fit",
    };
    return names[problem];
}

static cfeis_confidence confidence_of(const cfeis_field *field, cfeis_problem problem)
{
    cfeis_confidence of_rule = CFEIS_READ;
    if (problem == CFEIS_MISSING || problem == CFEIS_NOT_AVAILABLE) {
        /* Others of its marks may be lost, but the one that applied is not. */
        of_rule = cfeis_marks_confidence(field) == CFEIS_READ ? CFEIS_READ : CFEIS_INFERRED;
    } else if (problem == CFEIS_OUT_OF_RANGE || problem == CFEIS_UNKNOWN_CODE) {
        of_rule = field->values_confidence;
    }
    return MOST(of_rule, field->place_confidence);
}

cfeis_finding cfeis_finding_at(const cfeis_record *record, const cfeis_field *field,
                               cfeis_severity severity, cfeis_problem problem)
{
    cfeis_finding finding = {severity, problem, record->line.number,
                             .columns = {1, MOST(record->line.length, 1)}};
    if (record->layout != NULL) {
        finding.record = record->layout->name;
    }
    if (field != NULL) {
        finding.field = field->name;
        finding.columns = cfeis_place(record, field);
        finding.confidence = confidence_of(field, problem);
    }
    return finding;
}

void cfeis_report(cfeis_findings *findings, cfeis_finding finding, const char *format, ...)
{
    findings->errors += finding.severity == CFEIS_ERROR;
    findings->warnings += finding.severity == CFEIS_WARNING;
    if (finding.severity == CFEIS_NOTHING || findings->receive == NULL) {
        return;
    }
    char message[2 * sizeof(cfeis_text)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    finding.message = message;
    findings->receive(&finding, findings->context);
}

static const char *severity_name(const cfeis_finding *finding)
{
    return finding->severity == CFEIS_ERROR ? "error" : "warning";
}

void cfeis_finding_text(byte_buffer *text, const char *file, const cfeis_finding *finding)
{
    static const char *const doubts[] = {"", "; inferred from the scan", "; illegible in the scan"};
    buffer_printable(text, file);
    buffer_printf(text, ":%zu: %s: ", finding->line, severity_name(finding));
    if (finding->record != NULL) {
        buffer_printf(text, "%s%s", finding->record, finding->field == NULL ? "" : " ");
        buffer_printable(text, finding->field == NULL ? "" : finding->field);
        buffer_text(text, finding->columns.first == 0 ? ": " : ", ");
    }
    if (finding->columns.first != finding->columns.last) {
        buffer_printf(text, "columns %zu-%zu: ", finding->columns.first, finding->columns.last);
    } else if (finding->columns.first != 0) {
        buffer_printf(text, "column %zu: ", finding->columns.first);
    }
    buffer_printable(text, finding->message);
    buffer_printf(text, " [%s%s]\n", cfeis_problem_name(finding->problem),
                  doubts[finding->confidence]);
}

static void put_column(byte_buffer *json, const char *key, size_t column)
{
    if (column == 0) {
        json_put_null(json, key);
    } else {
        json_put_number(json, key, (int64_t)column);
    }
}

void cfeis_finding_json(byte_buffer *json, const char *file, const cfeis_finding *finding)
{
    json_open_object(json, NULL);
    json_put_string(json, "file", file);
    json_put_number(json, "line", (int64_t)finding->line);
    put_column(json, "firstColumn", finding->columns.first);
    put_column(json, "lastColumn", finding->columns.last);
    json_put_string(json, "record", finding->record);
    json_put_string(json, "field", finding->field);
    json_put_string(json, "problem", cfeis_problem_name(finding->problem));
    json_put_string(json, "severity", severity_name(finding));
    json_put_string(json, "confidence", cfeis_confidence_name(finding->confidence));
    json_put_string(json, "message", finding->message);
    json_close_line(json);
}
