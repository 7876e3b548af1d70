/* Invented submissions, and what cfeis makes of them. */
#ifndef CFEIS_SUBMISSIONS_H
#define CFEIS_SUBMISSIONS_H

#include "cfeis/table.h"
#include "support/process.h"

#define run_cfeis(...) run_program(CFEIS_PROGRAM, __VA_ARGS__)

/* Lines such as "C1M|Class Code=03|Model Year=": a record, its process code if any, and values.
 * Other fields that the process requires get their first allowed value. */
const char *sketch(const char *lines);

/* One line for each finding, such as "3 error missing Model Year". */
const char *findings_in_bytes(tacho_bytes submission);
const char *findings_in(const char *submission);
/* Only its lines of errors, without that word. */
const char *errors_in(const char *submission);

#define assert_errors(lines, expected)                                                             \
    do {                                                                                           \
        const char *errors_ = errors_in(sketch(lines));                                            \
        cr_assert_str_eq(errors_, expected, "found:\n%s", errors_);                                \
    } while (0)

#define assert_findings(submission, expected)                                                      \
    do {                                                                                           \
        const char *found_ = findings_in(submission);                                              \
        cr_assert_str_eq(found_, expected, "found:\n%s", found_);                                  \
    } while (0)

const char *decoded(const char *submission);
/* It must have no error. */
const char *encoded(const char *json);
/* As findings_in. */
const char *findings_of_encoding(const char *json);

#endif
