/* The checks that the table alone decides: a record's place, its fields, and what lies between. */
#include "cfeis/check.h"

#include "cfeis/rules/rules.h"
#include "cfeis/values.h"

enum {
    MOST_CODES_NAMED = 12
};

#define REPORT(field, severity, problem, ...)                                                      \
    cfeis_report(findings, cfeis_finding_at(record, field, severity, problem), __VA_ARGS__)

static const char *process_name(const cfeis_record *record)
{
    const cfeis_field *process = &record->subsystem->layouts[0].fields[1];
    return cfeis_code_of(process, (const char[]){record->process, '\0'})->meaning;
}

static void report_unlisted(cfeis_findings *findings, const cfeis_record *record,
                            const cfeis_field *field)
{
    byte_buffer allowed = {0};
    bool is_quantity = cfeis_is_quantity(field);
    cfeis_describe_values(&allowed, field, MOST_CODES_NAMED);
    REPORT(field, field->values_confidence == CFEIS_READ ? CFEIS_ERROR : CFEIS_WARNING,
           is_quantity ? CFEIS_OUT_OF_RANGE : CFEIS_UNKNOWN_CODE, "'%s' is %s; allowed: %s",
           cfeis_value(record, field), is_quantity ? "out of range" : "not a known code",
           buffer_string(&allowed));
    buffer_free(&allowed);
}

static bool check_number(cfeis_findings *findings, const cfeis_record *record,
                         const cfeis_field *field)
{
    const char *value = cfeis_value(record, field);
    bool is_real = field->type == CFEIS_REAL;
    cfeis_number number;
    if (!cfeis_field_number(field, value, &number)) {
        REPORT(field, CFEIS_ERROR, CFEIS_NOT_A_NUMBER, "'%s' is not a %s; allowed: digits%s", value,
               is_real ? "number" : "whole number", is_real ? " and a point" : "");
        return false;
    }
    if (is_real && !number.has_point) {
        REPORT(field, CFEIS_WARNING, CFEIS_NO_POINT, "'%s' has no point, and is read as %.1f",
               value, number.value);
    }
    if (field->lists[0] == NULL && number.value < 0) {
        REPORT(field, CFEIS_WARNING, CFEIS_OUT_OF_RANGE, "'%s' is negative", value);
    }
    return true;
}

static bool check_type(cfeis_findings *findings, const cfeis_record *record,
                       const cfeis_field *field)
{
    if (field->type == CFEIS_INTEGER || field->type == CFEIS_REAL) {
        return check_number(findings, record, field);
    }
    const char *value = cfeis_value(record, field);
    size_t foreign = cfeis_foreign_column(&record->line, cfeis_place(record, field));
    tacho_time day = 0;
    if (field->type == CFEIS_DATE && !cfeis_date_read(value, &day)) {
        REPORT(field, CFEIS_ERROR, CFEIS_BAD_DATE, "'%s' is not a date; allowed: %s", value,
               CFEIS_DATE_FORMS);
        return false;
    }
    if (foreign != 0) {
        uint32_t character = cfeis_column(&record->line, foreign);
        REPORT(field, CFEIS_ERROR, CFEIS_NOT_ASCII,
               "column %zu has U+%04X%s; allowed: printable ASCII", foreign, (unsigned)character,
               character == '\t' ? ", a tab" : "");
    }
    return foreign == 0;
}

static void check_field(cfeis_findings *findings, const cfeis_record *record,
                        const cfeis_field *field)
{
    const char *value = cfeis_value(record, field);
    cfeis_mark mark = cfeis_mark_of(record->subsystem, field, record->process);
    if (value[0] == '\0') {
        if (mark == CFEIS_REQUIRED && field->blank_is == NULL && field->may_be_blank == NULL) {
            REPORT(field, CFEIS_ERROR, CFEIS_MISSING,
                   "it is blank, but process %c (%s) requires it", record->process,
                   process_name(record));
        }
        return;
    }
    if (!cfeis_erases(field, value) && check_type(findings, record, field) &&
        field->lists[0] != NULL && cfeis_code_of(field, value) == NULL) {
        report_unlisted(findings, record, field);
    }
    if (mark == CFEIS_UNAVAILABLE) {
        REPORT(field, CFEIS_WARNING, CFEIS_NOT_AVAILABLE, "process %c (%s) does not take this %s",
               record->process, process_name(record),
               field == record->layout->fields ? "record" : "field");
    }
}

static void check_strays(cfeis_findings *findings, const cfeis_record *record)
{
    cfeis_span doubted = record->layout->doubted;
    for (cfeis_span stray = cfeis_stray_after(record, 0); stray.first != 0;
         stray = cfeis_stray_after(record, stray.last)) {
        size_t foreign = cfeis_foreign_column(&record->line, stray);
        bool in_doubt = stray.first >= doubted.first && stray.last <= doubted.last && foreign == 0;
        cfeis_finding finding = cfeis_finding_at(
            record, NULL, in_doubt ? CFEIS_WARNING : CFEIS_ERROR, CFEIS_OUTSIDE_FIELDS);
        finding.columns = stray;
        finding.confidence = in_doubt ? CFEIS_INFERRED : CFEIS_READ;
        if (foreign != 0) {
            uint32_t character = cfeis_column(&record->line, foreign);
            cfeis_report(findings, finding, "U+%04X%s stands in no field; allowed: blanks",
                         (unsigned)character, character == '\t' ? ", a tab," : "");
        } else {
            cfeis_report(findings, finding, "'%s' stands in no field; allowed: blanks",
                         cfeis_text_at(&record->line, stray).text);
        }
    }
}

static void report_unknown(cfeis_findings *findings, const cfeis_record *record)
{
    cfeis_finding finding = cfeis_finding_at(record, NULL, CFEIS_ERROR, CFEIS_UNKNOWN_RECORD);
    finding.columns = (cfeis_span){1, 2};
    if (record->line.length == 0) {
        finding.severity = CFEIS_WARNING;
        cfeis_report(findings, finding, "the line is blank, and is passed over");
    } else {
        cfeis_report(findings, finding, "'%s' names no record; 'cfeis layout' lists them",
                     cfeis_text_at(&record->line, finding.columns).text);
    }
}

static void report_misplaced(cfeis_findings *findings, const cfeis_record *record,
                             const cfeis_transaction *transaction)
{
    const char *opener = record->subsystem->layouts[0].name;
    if (record->layout->role == CFEIS_ENDS) {
        REPORT(NULL, CFEIS_ERROR, CFEIS_MISPLACED, "no transaction is open for it to end");
    } else if (transaction->subsystem == NULL) {
        REPORT(NULL, CFEIS_ERROR, CFEIS_MISPLACED, "no %s opens a transaction before it", opener);
    } else {
        REPORT(NULL, CFEIS_ERROR, CFEIS_MISPLACED,
               "it belongs after %s, but the transaction from line %zu is one of %s", opener,
               transaction->first_line, transaction->subsystem->title);
    }
}

static void check_count(cfeis_findings *findings, const cfeis_record *record,
                        size_t counts[CFEIS_MOST_LAYOUTS])
{
    const cfeis_layout *layout = record->layout;
    if (layout->most > 0 && counts[layout - record->subsystem->layouts]++ == layout->most) {
        REPORT(NULL, CFEIS_ERROR, CFEIS_TOO_MANY, "a transaction may have %zu %s records at most",
               layout->most, layout->name);
    }
}

static void check_record(cfeis_findings *findings, const cfeis_record *record,
                         const cfeis_transaction *transaction)
{
    if (record->line.oddity != NULL) {
        REPORT(NULL, CFEIS_WARNING, CFEIS_NOT_ASCII,
               "%s; a submission is plain ASCII, with LF or CRLF", record->line.oddity);
    }
    if (record->layout == NULL) {
        report_unknown(findings, record);
        return;
    }
    findings->records++;
    if (record->misplaced) {
        report_misplaced(findings, record, transaction);
    }
    for (size_t i = 0; i < record->layout->field_count; i++) {
        check_field(findings, record, &record->layout->fields[i]);
    }
    check_strays(findings, record);
}

static bool belongs(const cfeis_record *record)
{
    return record->layout != NULL && !record->misplaced;
}

/* Records come in any order, so a first pass learns what the rules need of the others. */
void cfeis_check_transaction(cfeis_transaction *transaction, void *context)
{
    cfeis_findings *findings = context;
    cfeis_record current;
    const cfeis_record *record = &current;
    cfeis_facts facts = {0};
    size_t counts[CFEIS_MOST_LAYOUTS] = {0};
    findings->transactions += transaction->subsystem != NULL;
    for (cfeis_transaction_rewind(transaction); cfeis_transaction_next(transaction, &current);) {
        if (belongs(record)) {
            cfeis_rules_learn(&facts, record);
        }
    }
    for (cfeis_transaction_rewind(transaction); cfeis_transaction_next(transaction, &current);) {
        check_record(findings, record, transaction);
        if (belongs(record)) {
            check_count(findings, record, counts);
            cfeis_rules_apply(&facts, record, findings);
        }
        if (record->line.number == transaction->last_line && transaction->subsystem != NULL &&
            !transaction->ended) {
            REPORT(NULL, CFEIS_ERROR, CFEIS_NO_END, "no ZZ ends the %s transaction here",
                   transaction->subsystem->title);
        }
    }
}
