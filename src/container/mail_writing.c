/* Encoding any text so that it stays within its field or body. */
#include "container/mail_writing.h"

#include <openssl/evp.h>
#include <openssl/rand.h>

#include "base/calendar.h"
#include "base/clock.h"
#include "base/text.h"

enum {
    BYTES_IN_A_LINE = 57,
    /* With "Subject: " and the marks around them, these fit the 76 columns of RFC 2047. */
    BYTES_IN_A_WORD = 39,
    LONGEST_PLAIN_SUBJECT = 900
};

static void write_encoded(byte_buffer *mail, const char *before, tacho_bytes part,
                          const char *after)
{
    uint8_t line[BYTES_IN_A_LINE / 3 * 4 + 1];
    EVP_EncodeBlock(line, part.data, (int)part.size);
    buffer_printf(mail, "%s%s%s\r\n", before, (const char *)line, after);
}

static bool can_stand_plain(const char *text)
{
    for (const char *next = text; *next != '\0'; next++) {
        if (*next < ' ' || *next > '~') {
            return false;
        }
    }
    return strlen(text) <= LONGEST_PLAIN_SUBJECT && strstr(text, "=?") == NULL;
}

/* Each word holds whole characters. */
static void write_words(byte_buffer *mail, const char *text)
{
    while (*text != '\0') {
        char word[BYTES_IN_A_WORD];
        size_t size = 0;
        while (*text != '\0' && size + 4 <= sizeof word) {
            size += utf8_put(utf8_next_printable(&text), word + size);
        }
        write_encoded(mail, " =?UTF-8?B?", (tacho_bytes){(const uint8_t *)word, size}, "?=");
    }
}

static void write_identifier(byte_buffer *mail, const char *from)
{
    uint8_t bytes[16];
    /* It need only be unlike others. */
    if (RAND_bytes(bytes, sizeof bytes) != 1) {
        memcpy(bytes, (const int64_t[]){clock_utc(), clock_monotonic()}, sizeof bytes);
    }
    buffer_text(mail, "Message-ID: <");
    buffer_hex(mail, (tacho_bytes){bytes, sizeof bytes}, "");
    buffer_printf(mail, "%s>\r\n", strchr(from, '@'));
}

void mail_write_header(byte_buffer *mail, const char *from, const char *to, const char *subject)
{
    static const char months[] = "JanFebMarAprMayJunJulAugSepOctNovDec";
    tacho_time now = clock_utc();
    civil_time civil = civil_from_time(now);
    buffer_printf(mail, "From: %s\r\nTo: %s\r\nSubject:", from, to);
    if (can_stand_plain(subject)) {
        buffer_printf(mail, " %s\r\n", subject);
    } else {
        write_words(mail, subject);
    }
    buffer_printf(mail, "Date: %s, %d %.3s %d %02d:%02d:%02d +0000\r\n", weekday_name(now),
                  civil.day, &months[3 * (civil.month - 1)], civil.year, civil.hour, civil.minute,
                  civil.second);
    write_identifier(mail, from);
    buffer_text(mail, "MIME-Version: 1.0\r\n");
}

void mail_write_base64(byte_buffer *mail, tacho_bytes body)
{
    buffer_text(mail, "Content-Transfer-Encoding: base64\r\n\r\n");
    for (; body.size > 0; body = bytes_from(body, LEAST(body.size, BYTES_IN_A_LINE))) {
        write_encoded(mail, "", (tacho_bytes){body.data, LEAST(body.size, BYTES_IN_A_LINE)}, "");
    }
}

void mail_write_text(byte_buffer *mail, const char *text)
{
    byte_buffer body = {0};
    for (; *text != '\0'; text++) {
        if (*text == '\n') {
            buffer_byte(&body, '\r');
        }
        buffer_byte(&body, (uint8_t)*text);
    }
    buffer_text(mail, "Content-Type: text/plain; charset=UTF-8\r\n");
    mail_write_base64(mail, buffer_bytes(&body));
    mail->failed |= body.failed;
    buffer_free(&body);
}
