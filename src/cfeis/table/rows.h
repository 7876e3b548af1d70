/* The words in which the table's rows are written. All of the table is model-read from a scan. */
#ifndef CFEIS_TABLE_ROWS_H
#define CFEIS_TABLE_ROWS_H

#include "cfeis/table/codes.h"

/* clang-format off */

/* Entries of a code list */
#define CODE(code, meaning) {code, NULL, meaning, CFEIS_READ}
#define GUESS(code, meaning) {code, NULL, meaning, CFEIS_INFERRED}
#define LOST_CODE(meaning) {NULL, NULL, meaning, CFEIS_LOST}
#define CODES_FROM(first, last, meaning) {first, last, meaning, CFEIS_READ}
#define IS(code) CODE(code, NULL)
#define FROM(first, last) CODES_FROM(first, last, NULL)

/* Process codes */
#define ADD CODE("A", "add")
#define CARRY_OVER CODE("C", "carry over")
#define DELETE CODE("D", "delete")
#define CANCEL CODE("F", "cancel")
#define REACTIVATE CODE("G", "reactivate")
#define MODIFY CODE("M", "modify")
#define CHANGE CODE("N", "change")
#define REPORT CODE("P", "report")
#define REPLACE CODE("R", "replace")
#define REPROCESS CODE("S", "reprocess")
#define CARRY_ACROSS CODE("X", "carry across")
#define SUMMARY_REPORT CODE("Y", "summary report")

/* A field is its name, columns, marks and type, and then whatever else applies. */
#define TEXT .type = CFEIS_TEXT
#define INTEGER .type = CFEIS_INTEGER
#define REAL(places) .type = CFEIS_REAL, .decimals = (places)
#define DATE .type = CFEIS_DATE

#define VALUES(...) .lists[0] = (const cfeis_code[]){__VA_ARGS__, {0}}
#define RANGE(least, most) VALUES(FROM(#least, #most))
#define YES_OR_NO VALUES(IS("Y"), IS("N"))
#define LIST(name) .lists[0] = cfeis_##name##_codes
#define AND_LIST(name) .lists[1] = cfeis_##name##_codes
#define AND_CODE(code, meaning) .lists[1] = (const cfeis_code[]){CODE(code, meaning), {0}}
#define ERASABLE .erasable = true
#define REFERENCE .is_reference = true
#define BLANK_IS(value) .blank_is = (value)
#define MAY_BE_BLANK(when) .may_be_blank = (when)

#define PLACE_INFERRED .place_confidence = CFEIS_INFERRED
#define PLACE_LOST .place_confidence = CFEIS_LOST
#define VALUES_INFERRED .values_confidence = CFEIS_INFERRED
#define VALUES_LOST .values_confidence = CFEIS_LOST

#define RECORD_TYPE(marks) "Input Record Type", {1, 2}, marks, TEXT
#define PROCESS(...) TEXT, VALUES(__VA_ARGS__), BLANK_IS("A"), .is_process = true

/* Layouts */
#define FIELDS(array) .fields = (array), .field_count = COUNT_OF(array)
#define END_OF_TRANSACTION(marks)                                                                  \
    "ZZ", "The end of a transaction",                                                              \
    (const cfeis_field[]){{"EOT Input Record Type Code", {1, 2}, marks, TEXT}}, 1, .role = CFEIS_ENDS

/* clang-format on */

#endif
