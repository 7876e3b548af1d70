/* Decoding and splitting a file. It is not RFC 4180, and messages need columns, so libcsv cannot
 * do this. */
#include "eld/lines.h"

#include "base/text.h"
#include "eld/check_values.h"
#include "text/charset.h"

enum {
    DOS_END_OF_FILE = 0x1A,
    LINES_THAT_SHOW_THE_SEPARATOR = 12,
    SEPARATORS_IN_DRIVER_LINE = 5
};

void eld_describe_changes(unsigned changes, byte_buffer *text)
{
    static const char *const names[] = {
        "line ends other than CR", "a byte-order mark", "UTF-16 or UTF-32 in place of ASCII",
        "quotes around fields",    "padding commas",    "another separator than the comma",
        "leading zeros dropped"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if ((changes & 1U << i) != 0) {
            buffer_printf(text, "%s%s", text->size > 0 ? "; " : "", names[i]);
        }
    }
}

static bool is_plain_ascii(tacho_bytes bytes)
{
    uint8_t all = 0;
    for (size_t i = 0; i < bytes.size; i++) {
        all |= bytes.data[i];
    }
    return all < 0x80 && (bytes.size == 0 || memchr(bytes.data, 0, bytes.size) == NULL);
}

static bool is_wide(tacho_bytes bytes)
{
    uint32_t start = bytes_number(bytes, 0, 2);
    return bytes.size >= 2 &&
           (start == 0xFFFE || start == 0xFEFF || (start & 0xFF) == 0 || start >> 8 == 0);
}

/* Whatever is no character becomes the replacement, and is reported where it stands. */
static void decode_narrow(tacho_bytes bytes, byte_buffer *converted)
{
    byte_buffer western = {0};
    if (!utf8_is_valid(bytes)) {
        if (!charset_convert("WINDOWS-1252", bytes, &western)) {
            western.size = 0;
            for (size_t i = 0; i < bytes.size; i++) {
                buffer_character(&western, bytes.data[i]);
            }
        }
        bytes = buffer_bytes(&western);
    }
    for (size_t i = 0; i < bytes.size; i++) {
        if (bytes.data[i] == 0) {
            buffer_character(converted, REPLACEMENT_CHARACTER);
        } else {
            buffer_byte(converted, bytes.data[i]);
        }
    }
    converted->failed |= western.failed;
    buffer_free(&western);
}

tacho_bytes eld_decode_text(tacho_bytes bytes, byte_buffer *converted, unsigned *changes)
{
    if (bytes.size > 0 && memchr(bytes.data, '\n', bytes.size) != NULL) {
        *changes |= CHANGE_LINE_ENDS;
    }
    if (is_wide(bytes) && charset_decode_text_file(bytes, converted)) {
        *changes |= CHANGE_WIDE_ENCODING;
        return buffer_bytes(converted);
    }
    converted->size = 0;
    while (bytes_begin_with(bytes, BYTES(0xEF, 0xBB, 0xBF))) {
        *changes |= CHANGE_BYTE_ORDER_MARK;
        bytes = bytes_from(bytes, 3);
    }
    bytes.size -= bytes.size > 0 && bytes.data[bytes.size - 1] == DOS_END_OF_FILE;
    if (is_plain_ascii(bytes)) {
        return bytes;
    }
    decode_narrow(bytes, converted);
    return buffer_bytes(converted);
}

static bool take_line(line_source *source, tacho_bytes *line)
{
    tacho_bytes rest = bytes_from(source->text, source->offset);
    size_t length = 0;
    while (length < rest.size && rest.data[length] != '\r' && rest.data[length] != '\n') {
        length++;
    }
    *line = bytes_slice(rest, 0, length);
    source->offset += length + (bytes_number(rest, length, 2) == ('\r' << 8 | '\n') ? 2 : 1);
    source->number++;
    return rest.size > 0;
}

static bool is_blank(uint8_t character)
{
    return character == ' ' || character == '\t';
}

/* A line ends in a check value or a colon, so whatever could pad it does. */
static size_t length_without_padding(tacho_bytes text, uint8_t separator, size_t *padding)
{
    size_t length = text.size;
    for (*padding = 0; length > 0; length--) {
        uint8_t last = text.data[length - 1];
        if (last == separator || last == ';') {
            ++*padding;
        } else if (length > 2 && last == '"' && text.data[length - 2] == '"' &&
                   text.data[length - 3] == separator) {
            length--;
        } else if (!is_blank(last)) {
            break;
        }
    }
    return length;
}

line_source eld_lines_of(tacho_bytes text)
{
    line_source probe = {text, 0, 0, ','};
    tacho_bytes line;
    while (probe.number < LINES_THAT_SHOW_THE_SEPARATOR && take_line(&probe, &line)) {
        for (const uint8_t *separator = (const uint8_t *)",;\t|"; *separator != 0; separator++) {
            size_t count = 0;
            size_t padding = 0;
            for (size_t i = length_without_padding(line, *separator, &padding); i-- > 0;) {
                count += line.data[i] == *separator;
            }
            if (count >= SEPARATORS_IN_DRIVER_LINE) {
                return (line_source){text, 0, 0, *separator};
            }
        }
    }
    return (line_source){text, 0, 0, ','};
}

static tacho_bytes trimmed(tacho_bytes value)
{
    while (value.size > 0 && is_blank(value.data[0])) {
        value = (tacho_bytes){value.data + 1, value.size - 1};
    }
    while (value.size > 0 && is_blank(value.data[value.size - 1])) {
        value.size--;
    }
    return value;
}

static void add_cell(eld_line *line, size_t start, size_t end, unsigned weight)
{
    tacho_bytes value = trimmed((tacho_bytes){line->text.data + start, end - start});
    bool is_quoted = value.size >= 2 && value.data[0] == '"' && value.data[value.size - 1] == '"';
    value = is_quoted ? trimmed(bytes_slice(value, 1, value.size - 2)) : value;
    line->count = LEAST(line->count + 1, ELD_MOST_CELLS);
    line->cells[line->count - 1] =
        (eld_cell){value, (uint32_t)start, (uint32_t)end, weight, is_quoted};
    line->weight += weight;
}

/* Returns whether it met a quotation mark. */
static bool split(eld_line *line, size_t from, size_t to, uint8_t separator, bool heeds_quotes)
{
    const uint8_t *text = line->text.data;
    unsigned weight = 0;
    unsigned quotes = 0;
    uint8_t all = 0;
    line->count = 0;
    line->weight = 0;
    for (size_t at = from; at < to; at++) {
        all |= text[at];
        quotes += text[at] == '"';
        weight += eld_weight_of(text[at]);
        if (text[at] == separator && !(heeds_quotes && quotes % 2 == 1)) {
            add_cell(line, from, at, weight);
            from = at + 1;
            weight = 0;
        }
    }
    add_cell(line, from, to, weight);
    line->is_ascii = all < 0x80;
    return quotes > 0 && quotes % 2 == 0;
}

bool eld_next_line(line_source *source, size_t expected, eld_line *line)
{
    if (!take_line(source, &line->text)) {
        return false;
    }
    uint8_t separator = source->separator;
    size_t length = length_without_padding(line->text, separator, &line->padding);
    line->number = source->number;
    line->is_quoted = false;
    bool has_quotes = split(line, 0, length, separator, false);
    if (!has_quotes) {
        return true;
    }
    /* A spreadsheet that parts at semicolons takes the line for one cell. */
    size_t plain_count = line->count;
    split(line, 0, length, separator, true);
    if (line->count == 1 && plain_count > 1 && line->cells[0].is_quoted) {
        size_t from = (size_t)(line->cells[0].value.data - line->text.data);
        line->is_quoted = true;
        split(line, from, from + line->cells[0].value.size, separator, false);
    } else if (plain_count == expected) {
        split(line, 0, length, separator, false);
    }
    return true;
}

static uint32_t characters_before(const eld_line *line, size_t offset)
{
    uint32_t count = (uint32_t)offset;
    for (size_t i = 0; !line->is_ascii && i < offset; i++) {
        count -= (line->text.data[i] & 0xC0) == 0x80;
    }
    return count;
}

eld_place eld_place_of(const eld_line *line, size_t start, size_t end)
{
    uint32_t length = characters_before(line, line->text.size);
    uint32_t first = LEAST(characters_before(line, start) + 1, length);
    uint32_t last = characters_before(line, end);
    return (eld_place){line->number, first, MOST(first, last)};
}
