/* What a check finds, and how it is shown. */
#ifndef CFEIS_FINDING_H
#define CFEIS_FINDING_H

#include "base/buffer.h"
#include "cfeis/record.h"

typedef enum cfeis_problem {
    CFEIS_UNKNOWN_RECORD,
    CFEIS_MISPLACED,
    CFEIS_NO_END,
    CFEIS_OUTSIDE_FIELDS,
    CFEIS_NOT_ASCII,
    CFEIS_MISSING,
    CFEIS_NOT_A_NUMBER,
    CFEIS_BAD_DATE,
    CFEIS_OUT_OF_RANGE,
    CFEIS_UNKNOWN_CODE,
    CFEIS_DEPENDENCY,
    CFEIS_BROKEN_LINK,
    CFEIS_TOO_MANY,
    CFEIS_NO_POINT,
    CFEIS_NOT_AVAILABLE,
    CFEIS_NOT_APPLICABLE,
    CFEIS_MISMATCH,
    CFEIS_UNKNOWN_FIELD,
    CFEIS_DOES_NOT_FIT
} cfeis_problem;

typedef enum cfeis_severity {
    CFEIS_NOTHING, /* for a rule that does not hold here: such a finding is not made */
    CFEIS_WARNING,
    CFEIS_ERROR
} cfeis_severity;

typedef struct cfeis_finding {
    cfeis_severity severity;
    cfeis_problem problem;
    size_t line;
    cfeis_span columns;
    const char *record;          /* NULL if the line names none */
    const char *field;           /* NULL for the whole line */
    cfeis_confidence confidence; /* of what it rests on in the table */
    const char *message;
} cfeis_finding;

/* Where findings go, and the tally of a file. A finding lasts only for the call. */
typedef struct cfeis_findings {
    void (*receive)(const cfeis_finding *finding, void *context);
    void *context;
    size_t errors;
    size_t warnings;
    size_t transactions;
    size_t records;
} cfeis_findings;

/* A finding about a field of a record, or with NULL about its whole line. */
cfeis_finding cfeis_finding_at(const cfeis_record *record, const cfeis_field *field,
                               cfeis_severity severity, cfeis_problem problem);
/* Gives the finding its message, counts it and hands it on. */
void cfeis_report(cfeis_findings *findings, cfeis_finding finding, const char *format, ...)
    PRINTF_LIKE(3);

const char *cfeis_problem_name(cfeis_problem problem);
/* Each appends one line. */
void cfeis_finding_text(byte_buffer *text, const char *file, const cfeis_finding *finding);
void cfeis_finding_json(byte_buffer *json, const char *file, const cfeis_finding *finding);

#endif
