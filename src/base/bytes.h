/* Views of bytes, and the checked cursor through which input is read. */
#ifndef BASE_BYTES_H
#define BASE_BYTES_H

#include <string.h>

#include <tacho/base.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define LEAST(a, b) ((a) < (b) ? (a) : (b))
#define MOST(a, b) ((a) > (b) ? (a) : (b))

#define NO_BYTES ((tacho_bytes){NULL, 0})
#define BYTES_OF(array) ((tacho_bytes){(array), sizeof(array)})
#define BYTES(...) BYTES_OF(((const uint8_t[]){__VA_ARGS__}))

static inline tacho_bytes bytes_of_text(const char *text)
{
    return (tacho_bytes){(const uint8_t *)text, strlen(text)};
}

/* At most `size` bytes from `offset`: whatever part of that range exists. */
static inline tacho_bytes bytes_slice(tacho_bytes bytes, size_t offset, size_t size)
{
    if (offset > bytes.size || bytes.data == NULL) {
        return NO_BYTES;
    }
    return (tacho_bytes){bytes.data + offset, LEAST(size, bytes.size - offset)};
}

/* Of a number below 100. */
static inline void write_two_digits(void *out, unsigned number)
{
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    memcpy(out, pairs + 2 * number, 2);
}

/* Writes up to 20 digits, and returns their end. */
static inline uint8_t *write_decimal(uint8_t *out, uint64_t number)
{
    if (number < 10) {
        *out = (uint8_t)('0' + number);
        return out + 1;
    }
    if (number < 100) {
        write_two_digits(out, (unsigned)number);
        return out + 2;
    }
    size_t length = 3;
    for (uint64_t limit = 1000; length < 20 && number >= limit; limit *= 10) {
        length++;
    }
    uint8_t *end = out + length;
    for (; length >= 2; length -= 2, number /= 100) {
        write_two_digits(out + length - 2, (unsigned)(number % 100));
    }
    if (length == 1) {
        *out = (uint8_t)('0' + number);
    }
    return end;
}

/* Unlike memcpy, it takes NO_BYTES. Returns their number. */
static inline size_t bytes_copy(uint8_t *out, tacho_bytes bytes)
{
    if (bytes.data != NULL) {
        memcpy(out, bytes.data, bytes.size);
    }
    return bytes.size;
}

static inline tacho_bytes bytes_from(tacho_bytes bytes, size_t offset)
{
    return bytes_slice(bytes, offset, SIZE_MAX);
}

static inline bool bytes_equal(tacho_bytes a, tacho_bytes b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

static inline bool bytes_begin_with(tacho_bytes bytes, tacho_bytes start)
{
    return bytes_equal(bytes_slice(bytes, 0, start.size), start);
}

static inline bool bytes_all(tacho_bytes bytes, uint8_t value)
{
    for (size_t i = 0; i < bytes.size; i++) {
        if (bytes.data[i] != value) {
            return false;
        }
    }
    return true;
}

/* Never written: all 00 or all FF. */
static inline bool bytes_blank(tacho_bytes bytes)
{
    return bytes_all(bytes, 0x00) || bytes_all(bytes, 0xFF);
}

/* An unsigned number of up to four bytes, most significant first; zero where the bytes end before
 * it does. */
static inline uint32_t bytes_number(tacho_bytes bytes, size_t offset, size_t size)
{
    uint32_t number = 0;
    if (offset <= bytes.size && size <= bytes.size - offset) {
        for (size_t i = 0; i < size; i++) {
            number = number << 8 | bytes.data[offset + i];
        }
    }
    return number;
}

/* FNV-1a, for tables. */
static inline uint64_t bytes_hash(tacho_bytes bytes)
{
    uint64_t hash = 14695981039346656037U;
    for (size_t i = 0; i < bytes.size; i++) {
        hash = (hash ^ bytes.data[i]) * 1099511628211U;
    }
    return hash;
}

/* A read past the end yields nothing and sets `overrun`, so a run of reads needs one check. */
typedef struct byte_cursor {
    tacho_bytes bytes;
    size_t offset;
    bool overrun;
} byte_cursor;

static inline byte_cursor cursor_over(tacho_bytes bytes)
{
    return (byte_cursor){bytes, 0, false};
}

static inline size_t cursor_left(const byte_cursor *cursor)
{
    return cursor->bytes.size - cursor->offset;
}

static inline tacho_bytes cursor_rest(const byte_cursor *cursor)
{
    return bytes_from(cursor->bytes, cursor->offset);
}

/* What has been read since `offset`. */
static inline tacho_bytes cursor_since(const byte_cursor *cursor, size_t offset)
{
    return bytes_slice(cursor->bytes, offset, cursor->offset - offset);
}

static inline tacho_bytes cursor_take(byte_cursor *cursor, size_t size)
{
    if (cursor->overrun || size > cursor_left(cursor)) {
        cursor->overrun = true;
        return NO_BYTES;
    }
    tacho_bytes taken = bytes_slice(cursor->bytes, cursor->offset, size);
    cursor->offset += size;
    return taken;
}

static inline uint32_t cursor_number(byte_cursor *cursor, size_t size)
{
    return bytes_number(cursor_take(cursor, size), 0, size);
}

static inline uint8_t cursor_u8(byte_cursor *cursor)
{
    return (uint8_t)cursor_number(cursor, 1);
}

static inline uint16_t cursor_u16(byte_cursor *cursor)
{
    return (uint16_t)cursor_number(cursor, 2);
}

#endif
