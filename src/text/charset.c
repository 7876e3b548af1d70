#include "text/charset.h"

#include <errno.h>
#include <iconv.h>
#include <stdatomic.h>
#include <stdio.h>

#include "base/text.h"
#include "base/threads.h"

enum {
    KOI8_R = 80,
    KOI8_U = 85,
    LAST_ISO_8859_PART = 16
};

static bool convert(const char *charset, tacho_bytes bytes, byte_buffer *text)
{
    iconv_t converter = iconv_open("UTF-8", charset);
    if ((intptr_t)converter == -1) {
        return false;
    }
    char *in = (char *)bytes.data;
    size_t in_left = bytes.size;
    bool converted = true;
    while (converted && in_left > 0) {
        char chunk[4096];
        char *out = chunk;
        size_t out_left = sizeof chunk;
        converted =
            iconv(converter, &in, &in_left, &out, &out_left) != (size_t)-1 || errno == E2BIG;
        buffer_append(text, (tacho_bytes){(const uint8_t *)chunk, sizeof chunk - out_left});
    }
    iconv_close(converter);
    return converted && !text->failed;
}

/* glibc loads its converters under a lock that ThreadSanitizer cannot see; this one it can. */
bool charset_convert(const char *charset, tacho_bytes bytes, byte_buffer *text)
{
    static thread_lock lock = THREAD_LOCK_INIT;
    lock_acquire(&lock);
    bool converted = convert(charset, bytes, text);
    lock_release(&lock);
    return converted;
}

static uint32_t convert_byte(unsigned code_page, uint8_t byte)
{
    char charset[24];
    if (code_page == KOI8_R || code_page == KOI8_U) {
        TEXT_COPY(charset, code_page == KOI8_R ? "KOI8-R" : "KOI8-U");
    } else {
        snprintf(charset, sizeof charset, "ISO-8859-%u", code_page);
    }
    byte_buffer converted = {0};
    uint32_t character = REPLACEMENT_CHARACTER;
    if (charset_convert(charset, BYTES(byte), &converted)) {
        const char *text = buffer_string(&converted);
        character = utf8_next(&text);
    }
    buffer_free(&converted);
    return character;
}

uint32_t code_page_character(unsigned code_page, uint8_t byte)
{
    /* Filled as characters are met, since opening a converter costs more than decoding a card. */
    static _Atomic uint16_t known[LAST_ISO_8859_PART + 2][128];
    if (byte < 0x80 || code_page == 1) {
        return byte;
    }
    size_t row = code_page == KOI8_R ? 0 : code_page == KOI8_U ? LAST_ISO_8859_PART + 1 : code_page;
    if (code_page == 0 || (row == code_page && row > LAST_ISO_8859_PART)) {
        return REPLACEMENT_CHARACTER;
    }
    uint32_t character = atomic_load_explicit(&known[row][byte - 0x80], memory_order_relaxed);
    if (character == 0) {
        character = convert_byte(code_page, byte);
        atomic_store_explicit(&known[row][byte - 0x80], (uint16_t)character, memory_order_relaxed);
    }
    return character;
}

static bool encode_in(unsigned code_page, const char *text, uint8_t *out, size_t size)
{
    bool complete = true;
    memset(out, ' ', size);
    for (size_t i = 0; i < size && *text != '\0'; i++) {
        uint32_t character = utf8_next(&text);
        unsigned byte = character < 0x80 ? character : 0xA0;
        while (byte <= 0xFF && code_page_character(code_page, (uint8_t)byte) != character) {
            byte++;
        }
        complete = complete && byte <= 0xFF;
        out[i] = byte <= 0xFF ? (uint8_t)byte : '?';
    }
    return complete;
}

unsigned code_page_encode(const char *text, uint8_t *out, size_t size)
{
    static const uint8_t pages[] = {1, 2, 3, 5, 7, 9, 13, 15, 16, KOI8_R, KOI8_U};
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        if (encode_in(pages[i], text, out, size)) {
            return pages[i];
        }
    }
    encode_in(1, text, out, size);
    return 1;
}

static const char *guess_charset(tacho_bytes bytes)
{
    uint32_t start = bytes_number(bytes, 0, 4);
    if (bytes.size >= 4 && (start & 0xFFFF) == 0) {
        return "UTF-32LE";
    }
    if (bytes.size >= 4 && start >> 16 == 0) {
        return "UTF-32BE";
    }
    start = bytes_number(bytes, 0, 2);
    if (bytes.size >= 2 && (start == 0xFFFE || (start & 0xFF) == 0)) {
        return "UTF-16LE";
    }
    if (bytes.size >= 2 && (start == 0xFEFF || start >> 8 == 0)) {
        return "UTF-16BE";
    }
    return utf8_is_valid(bytes) ? NULL : "WINDOWS-1252";
}

bool charset_decode_text_file(tacho_bytes bytes, byte_buffer *text)
{
    byte_buffer converted = {0};
    const char *charset = guess_charset(bytes);
    bool is_text = charset == NULL || charset_convert(charset, bytes, &converted);
    byte_cursor cursor = cursor_over(charset == NULL ? bytes : buffer_bytes(&converted));
    while (bytes_begin_with(cursor_rest(&cursor), BYTES(0xEF, 0xBB, 0xBF))) {
        cursor_take(&cursor, 3);
    }
    bool after_return = false;
    while (is_text && cursor_left(&cursor) > 0) {
        uint8_t byte = cursor_u8(&cursor);
        bool dos_end_of_file = byte == 0x1A && cursor_left(&cursor) == 0;
        is_text = byte != 0;
        if (!(byte == '\n' && after_return) && !dos_end_of_file) {
            buffer_byte(text, byte == '\r' ? '\n' : byte);
        }
        after_return = byte == '\r';
    }
    buffer_free(&converted);
    return is_text && !text->failed;
}
