/* The wording and severity of each message, and keeping them. */
#include "eld/messages.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/json.h"
#include "base/text.h"

static const struct {
    const char *text;
    tacho_eld_status severity;
} problems[] = {
    [PROBLEM_FILE_CHECK] = {"Incorrect File Data Check Value", TACHO_ELD_ERROR},
    [PROBLEM_LINE_CHECK] = {"Incorrect Line Data Check Value", TACHO_ELD_ERROR},
    [PROBLEM_VALUE_COUNT] = {"Incorrect Number of Line Value(s)", TACHO_ELD_ERROR},
    [PROBLEM_CHARACTER] = {"Invalid Character", TACHO_ELD_WARNING},
    [PROBLEM_UNEXPECTED_LINE] = {"Unexpected Line", TACHO_ELD_ERROR},
    [PROBLEM_MISSING_SECTION] = {"Missing File Section", TACHO_ELD_ERROR},
    [PROBLEM_MISSING_CMV] = {"Missing CMV", TACHO_ELD_ERROR},
    [PROBLEM_MISSING_USER] = {"Missing ELD User", TACHO_ELD_ERROR},
    [PROBLEM_MISSING_LINE] = {"Missing File Line", TACHO_ELD_ERROR},
    [PROBLEM_DUPLICATE_SECTION] = {"Duplicate File Section", TACHO_ELD_ERROR},
    [PROBLEM_MISSING_FIELD] = {"Missing Required Field", TACHO_ELD_ERROR},
    [PROBLEM_MISSING_READING] = {"Missing Required Field", TACHO_ELD_WARNING},
    [PROBLEM_LENGTH] = {"Invalid Field Length", TACHO_ELD_ERROR},
    [PROBLEM_RANGE] = {"Field Value is Outside Valid Range", TACHO_ELD_ERROR},
    [PROBLEM_FORMAT] = {"Invalid Field Format", TACHO_ELD_ERROR},
    [PROBLEM_VALUE] = {"Invalid Value", TACHO_ELD_ERROR},
    [PROBLEM_DECIMAL] = {"Invalid Decimal", TACHO_ELD_ERROR},
    [PROBLEM_INTEGER] = {"Invalid Integer", TACHO_ELD_ERROR},
    [PROBLEM_DATE] = {"Invalid Date", TACHO_ELD_ERROR},
    [PROBLEM_TIME] = {"Invalid Time", TACHO_ELD_ERROR},
    [PROBLEM_VIN] = {"Invalid VIN", TACHO_ELD_WARNING},
    [PROBLEM_HEX] = {"Invalid Hex Value", TACHO_ELD_ERROR},
    [PROBLEM_EMPTY_LINE] = {"Unexpected Empty Line", TACHO_ELD_WARNING},
    [PROBLEM_DELIMITER] = {"Invalid Line Delimiter", TACHO_ELD_WARNING},
    [PROBLEM_QUOTES] = {"Unexpected Quote Delimiters", TACHO_ELD_ERROR},
    [PROBLEM_NO_LINES] = {"No Lines", TACHO_ELD_ERROR},
    [PROBLEM_EMPTY_FILE] = {"Empty File", TACHO_ELD_ERROR},
    [PROBLEM_COORDINATE] = {"Invalid Coordinate Value", TACHO_ELD_ERROR},
    /* Table 4-1 promises such a message without giving its words. */
    [PROBLEM_MALFUNCTION] = {"File Contains Malfunction Events", TACHO_ELD_INFORMATION},
    [PROBLEM_REGISTRATION] = {"Invalid ELD Registration Information", TACHO_ELD_ERROR},
    [PROBLEM_REVOKED] = {"ELD Revoked", TACHO_ELD_ERROR},
    [PROBLEM_EXPIRED] = {"Certificate Expired", TACHO_ELD_WARNING},
    [PROBLEM_MISMATCH] = {"Parameter Mismatch", TACHO_ELD_ERROR},
    [PROBLEM_MISMATCH_IN_TEST] = {"Parameter Mismatch", TACHO_ELD_WARNING},
    [PROBLEM_TEST_IDENTITY] = {"Test Information", TACHO_ELD_ERROR},
    [PROBLEM_TEST] = {"Test Information", TACHO_ELD_INFORMATION},
    /* Not in the table, but reported from the live service. */
    [PROBLEM_RECEIVED] = {"File Received", TACHO_ELD_INFORMATION},
    [PROBLEM_SIGNATURE] = {"Unable to Verify S/MIME Signature", TACHO_ELD_ERROR},
    [PROBLEM_DECRYPTION] = {"Unable to Decrypt the S/MIME Message", TACHO_ELD_ERROR},
    [PROBLEM_SUBJECT] = {"Invalid Message Subject", TACHO_ELD_ERROR},
    [PROBLEM_ATTACHMENTS] = {"Multiple Attachments", TACHO_ELD_ERROR},
    [PROBLEM_NO_ATTACHMENT] = {"No Attachment", TACHO_ELD_ERROR},
};

const char *tacho_eld_status_name(tacho_eld_status status)
{
    static const char *const names[] = {"Valid", "Information", "Warning", "Error", "NotValidated"};
    return names[LEAST((unsigned)status, TACHO_ELD_NOT_VALIDATED)];
}

void eld_messages_add(eld_messages *messages, tacho_eld_message message)
{
    messages->status = MOST(messages->status, message.severity);
    message.message = arena_text(&messages->arena, message.message);
    message.detail = arena_text(&messages->arena, message.detail);
    LIST_PUSH(&messages->list, message);
}

void eld_report(eld_messages *messages, eld_problem problem, eld_place place, const char *format,
                ...)
{
    tacho_eld_status severity = problems[problem].severity;
    /* The first of a worse severity is kept, so that the status always has its reason. */
    if (eld_messages_are_full(messages) && place.line != 0 && severity <= messages->status) {
        messages->left_out++;
        return;
    }
    char raw[400];
    char detail[sizeof raw];
    va_list values;
    va_start(values, format);
    vsnprintf(raw, sizeof raw, format, values);
    va_end(values);
    text_copy_printable(detail, sizeof detail, raw);
    eld_messages_add(messages, (tacho_eld_message){severity, problems[problem].text, detail,
                                                   place.line, place.start, place.end});
}

static int by_place(const void *a, const void *b)
{
    const tacho_eld_message *first = a;
    const tacho_eld_message *second = b;
    int order = first->line != second->line     ? ORDER_OF(first->line, second->line)
                : first->start != second->start ? ORDER_OF(first->start, second->start)
                                                : ORDER_OF(second->severity, first->severity);
    return order != 0 ? order : strcmp(first->detail, second->detail);
}

void eld_messages_sort(eld_messages *messages)
{
    LIST_SORT(&messages->list, by_place);
}

tacho_status eld_messages_status(const eld_messages *messages, tacho_error *error)
{
    return messages->list.failed || messages->arena.failed ? error_no_memory(error) : TACHO_OK;
}

void eld_messages_free(eld_messages *messages)
{
    free(messages->list.items);
    arena_free(&messages->arena);
    *messages = (eld_messages){.left_out = 0};
}

void eld_messages_write_json(const tacho_eld_message *messages, size_t count, byte_buffer *json)
{
    json_open_array(json, "messages");
    for (size_t i = 0; i < count; i++) {
        json_open_object(json, NULL);
        json_put_string(json, "severity", tacho_eld_status_name(messages[i].severity));
        json_put_string(json, "message", messages[i].message);
        json_put_number(json, "line", messages[i].line);
        json_put_number(json, "start", messages[i].start);
        json_put_number(json, "end", messages[i].end);
        json_put_text(json, "detail", messages[i].detail);
        json_close_object(json);
    }
    json_close_array(json);
}
