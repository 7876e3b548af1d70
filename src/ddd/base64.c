#include "ddd/base64.h"

#include <openssl/evp.h>

#include "text/charset.h"

static bool is_base64_digit(uint8_t byte)
{
    int lower = byte | 0x20;
    return (lower >= 'a' && lower <= 'z') || (byte >= '0' && byte <= '9') || byte == '+' ||
           byte == '/';
}

/* Keeps the digits. After the padding only white space may follow. */
static bool keep_digits(byte_buffer *text)
{
    size_t kept = 0;
    bool padded = false;
    for (size_t i = 0; i < text->size; i++) {
        uint8_t byte = text->data[i];
        if (is_base64_digit(byte) && !padded) {
            text->data[kept++] = byte;
        } else if (byte == '=') {
            padded = true;
        } else if (byte != '\n' && byte != ' ' && byte != '\t') {
            return false;
        }
    }
    text->size = kept;
    return kept >= 4;
}

bool base64_unwrap(tacho_bytes bytes, bool only_start, byte_buffer *unwrapped)
{
    byte_buffer text = {0};
    tacho_bytes whole_units = only_start ? bytes_slice(bytes, 0, bytes.size / 4 * 4) : bytes;
    bool is_base64 = charset_decode_text_file(whole_units, &text) && keep_digits(&text);
    if (is_base64) {
        size_t size = text.size * 3 / 4;
        buffer_fill(&text, 'A', (4 - text.size % 4) % 4);
        is_base64 = !text.failed && buffer_reserve(unwrapped, text.size) &&
                    EVP_DecodeBlock(unwrapped->data, text.data, (int)text.size) >= 0;
        unwrapped->size = is_base64 ? size : 0;
    }
    buffer_free(&text);
    return is_base64;
}
