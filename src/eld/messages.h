/* The validation messages of the handbook's Table 4-2, and a list of them. */
#ifndef ELD_MESSAGES_H
#define ELD_MESSAGES_H

#include <tacho/eld.h>

#include "base/arena.h"
#include "base/buffer.h"

typedef enum eld_problem {
    PROBLEM_NONE,
    PROBLEM_FILE_CHECK,
    PROBLEM_LINE_CHECK,
    PROBLEM_VALUE_COUNT,
    PROBLEM_CHARACTER,
    PROBLEM_UNEXPECTED_LINE,
    PROBLEM_MISSING_SECTION,
    PROBLEM_MISSING_CMV,
    PROBLEM_MISSING_USER,
    PROBLEM_MISSING_LINE,
    PROBLEM_DUPLICATE_SECTION,
    PROBLEM_MISSING_FIELD,
    PROBLEM_MISSING_READING,
    PROBLEM_LENGTH,
    PROBLEM_RANGE,
    PROBLEM_FORMAT,
    PROBLEM_VALUE,
    PROBLEM_DECIMAL,
    PROBLEM_INTEGER,
    PROBLEM_DATE,
    PROBLEM_TIME,
    PROBLEM_VIN,
    PROBLEM_HEX,
    PROBLEM_EMPTY_LINE,
    PROBLEM_DELIMITER,
    PROBLEM_QUOTES,
    PROBLEM_NO_LINES,
    PROBLEM_EMPTY_FILE,
    PROBLEM_COORDINATE,
    PROBLEM_MALFUNCTION,
    /* Only a service can find these. */
    PROBLEM_REGISTRATION,
    PROBLEM_REVOKED,
    PROBLEM_EXPIRED,
    PROBLEM_MISMATCH,
    PROBLEM_MISMATCH_IN_TEST,
    PROBLEM_TEST_IDENTITY,
    PROBLEM_TEST,
    PROBLEM_RECEIVED,
    PROBLEM_SIGNATURE,
    PROBLEM_DECRYPTION,
    PROBLEM_SUBJECT,
    PROBLEM_ATTACHMENTS,
    PROBLEM_NO_ATTACHMENT
} eld_problem;

typedef struct eld_place {
    uint32_t line;
    uint32_t start;
    uint32_t end;
} eld_place;

#define WHOLE_FILE ((eld_place){0, 0, 0})
#define ELD_MOST_MESSAGES 10000

/* Starts as {0}. */
typedef struct eld_messages {
    LIST_OF(tacho_eld_message) list;
    memory_arena arena;
    tacho_eld_status status;
    size_t left_out;
} eld_messages;

/* Then a message about a line is only counted, and its detail need not be made. */
static inline bool eld_messages_are_full(const eld_messages *messages)
{
    return messages->list.count >= ELD_MOST_MESSAGES;
}

void eld_report(eld_messages *messages, eld_problem problem, eld_place place, const char *format,
                ...) PRINTF_LIKE(4);
/* Copies the texts. */
void eld_messages_add(eld_messages *messages, tacho_eld_message message);
void eld_messages_sort(eld_messages *messages);
tacho_status eld_messages_status(const eld_messages *messages, tacho_error *error);
void eld_messages_free(eld_messages *messages);

/* The member "messages". */
void eld_messages_write_json(const tacho_eld_message *messages, size_t count, byte_buffer *json);

#endif
