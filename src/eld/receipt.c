/* A service's answer. */
#include <openssl/rand.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/json.h"
#include "base/text.h"
#include "eld/transfer.h"

tacho_status eld_receipt_new(bool is_of_ping, tacho_eld_receipt **receipt, tacho_error *error)
{
    *receipt = calloc(1, sizeof **receipt);
    if (*receipt == NULL) {
        return error_no_memory(error);
    }
    (*receipt)->is_of_ping = is_of_ping;
    (*receipt)->answer = (tacho_eld_answer){false, "", "", "", "", NULL, 0};
    return TACHO_OK;
}

const char *eld_receipt_text(tacho_eld_receipt *receipt, const char *text)
{
    return arena_text(&receipt->messages.arena, text);
}

tacho_eld_status eld_status_named(const char *name)
{
    tacho_eld_status status = TACHO_ELD_VALID;
    if (text_equal(name, "Info") || text_equal(name, "Informational")) {
        return TACHO_ELD_INFORMATION;
    }
    while (status < TACHO_ELD_NOT_VALIDATED && !text_equal(name, tacho_eld_status_name(status))) {
        status++;
    }
    return status;
}

tacho_status eld_receipt_finish(tacho_eld_receipt *receipt, const char *status, tacho_error *error)
{
    tacho_eld_answer *answer = &receipt->answer;
    tacho_eld_status named = eld_status_named(status);
    answer->status = eld_receipt_text(
        receipt, named == TACHO_ELD_INFORMATION ? tacho_eld_status_name(named) : status);
    answer->is_accepted = receipt->is_of_ping
                              ? text_equal(status, "Success")
                              : MOST(named, receipt->messages.status) <= TACHO_ELD_WARNING;
    answer->messages = receipt->messages.list.items;
    answer->message_count = receipt->messages.list.count;
    return eld_messages_status(&receipt->messages, error);
}

/* Returns the text after it; an ampersand that begins none stands for itself. */
static const char *take_entity(const char *text, byte_buffer *words)
{
    static const char *const names[] = {"&lt;", "&gt;", "&amp;", "&quot;", "&apos;", "&nbsp;"};
    char *end = NULL;
    unsigned long number = text[1] == '#' ? strtoul(text + 2, &end, 10) : 0;
    if (number > 0 && number < 0xD800 && *end == ';') {
        buffer_character(words, (uint32_t)number);
        return end + 1;
    }
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (text_begins_with(text, names[i])) {
            buffer_byte(words, (uint8_t) "<>&\"' "[i]);
            return text + strlen(names[i]);
        }
    }
    buffer_byte(words, '&');
    return text + 1;
}

const char *eld_receipt_words(tacho_eld_receipt *receipt, const char *snippet)
{
    byte_buffer words = {0};
    const char *last_end = strrchr(snippet, '>');
    while (*snippet != '\0') {
        bool is_tag = *snippet == '<' && last_end != NULL && snippet < last_end;
        if (*snippet == '&') {
            snippet = take_entity(snippet, &words);
        } else if (is_tag || (uint8_t)*snippet <= ' ') {
            buffer_text(&words, words.size > 0 && words.data[words.size - 1] != ' ' ? " " : "");
            snippet = (is_tag ? strchr(snippet, '>') : snippet) + 1;
        } else {
            buffer_byte(&words, (uint8_t)*snippet++);
        }
    }
    words.size -= words.size > 0 && words.data[words.size - 1] == ' ';
    const char *kept = eld_receipt_text(receipt, buffer_string(&words));
    buffer_free(&words);
    return kept;
}

guid_text eld_new_guid(void)
{
    uint8_t bytes[16] = {0};
    guid_text guid;
    char *at = guid.text;
    /* It need only be unlike others. */
    if (RAND_bytes(bytes, sizeof bytes) != 1) {
        memcpy(bytes, (const int64_t[]){clock_utc(), clock_monotonic()}, sizeof bytes);
    }
    bytes[6] = (bytes[6] & 0x0F) | 0x40;
    bytes[8] = (bytes[8] & 0x3F) | 0x80;
    for (size_t i = 0; i < sizeof bytes; i++) {
        at += snprintf(at, sizeof "-00", "%s%02x", i >= 4 && i <= 10 && i % 2 == 0 ? "-" : "",
                       bytes[i]);
    }
    return guid;
}

const tacho_eld_answer *tacho_eld_answered(const tacho_eld_receipt *receipt)
{
    return &receipt->answer;
}

tacho_status tacho_eld_receipt_json(const tacho_eld_receipt *receipt, char **json,
                                    tacho_error *error)
{
    const tacho_eld_answer *answer = &receipt->answer;
    byte_buffer text = {0};
    json_open_object(&text, NULL);
    json_put_bool(&text, "accepted", answer->is_accepted);
    json_put_string(&text, "status", answer->status);
    json_put_text(&text, "submissionId", answer->submission_id);
    json_put_text(&text, "broadcast", answer->broadcast);
    json_put_text(&text, "detail", answer->detail);
    eld_messages_write_json(answer->messages, answer->message_count, &text);
    json_close_line(&text);
    *json = buffer_release(&text);
    return *json == NULL ? error_no_memory(error) : TACHO_OK;
}

void tacho_eld_receipt_free(tacho_eld_receipt *receipt)
{
    if (receipt != NULL) {
        eld_messages_free(&receipt->messages);
        free(receipt);
    }
}
