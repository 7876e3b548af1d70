/* Text without its accents, case or script, for searching and for file names. */
#include "base/text.h"

uint32_t character_without_accent(uint32_t character)
{
    /* U+00C0 to U+017F; '.' has no plain form. */
    static const char plain[] = "AAAAAAACEEEEIIIIDNOOOOO.OUUUUY.saaaaaaaceeeeiiiidnooooo.ouuuuy.y"
                                "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIi..JjKkkLlLlLlL"
                                "lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";
    if (character >= 0x218 && character <= 0x21B) {
        return (uint8_t) "SsTt"[character - 0x218];
    }
    if (character < 0xC0 || character > 0x17F || plain[character - 0xC0] == '.') {
        return character;
    }
    return (uint8_t)plain[character - 0xC0];
}

static uint32_t search_form(uint32_t character)
{
    static const uint16_t greek_accents[][2] = {
        {0x386, 0x3B1}, {0x388, 0x3B5}, {0x389, 0x3B7}, {0x38A, 0x3B9}, {0x38C, 0x3BF},
        {0x38E, 0x3C5}, {0x38F, 0x3C9}, {0x3AC, 0x3B1}, {0x3AD, 0x3B5}, {0x3AE, 0x3B7},
        {0x3AF, 0x3B9}, {0x3CC, 0x3BF}, {0x3CD, 0x3C5}, {0x3CE, 0x3C9}, {0x3C2, 0x3C3},
    };
    for (size_t i = 0; character >= 0x386 && i < COUNT_OF(greek_accents); i++) {
        if (character == greek_accents[i][0]) {
            return greek_accents[i][1];
        }
    }
    if ((character >= 'A' && character <= 'Z') || (character >= 0x391 && character <= 0x3AB) ||
        (character >= 0x410 && character <= 0x42F)) {
        return character + 0x20;
    }
    return character >= 0x400 && character <= 0x40F ? character + 0x50 : character;
}

/* The Latin spelling of a lower-case Greek or Cyrillic letter, or NULL. */
static const char *latin_spelling(uint32_t letter)
{
    static const char *const greek[] = {"a", "v", "g", "d", "e",  "z",  "i", "th", "i",
                                        "k", "l", "m", "n", "x",  "o",  "p", "r",  "s",
                                        "s", "t", "y", "f", "ch", "ps", "o", "i",  "y"};
    static const char *const cyrillic[] = {
        "a", "b", "v",  "g", "d",  "e",  "zh", "z",  "i",  "y",    "k",  "l", "m", "n", "o",  "p",
        "r", "s", "t",  "u", "f",  "h",  "ts", "ch", "sh", "shch", "a",  "y", "",  "e", "yu", "ya",
        "e", "e", "dj", "g", "ye", "dz", "i",  "yi", "j",  "lj",   "nj", "c", "k", "i", "u",  "dz"};
    if (letter >= 0x3B1 && letter - 0x3B1 < COUNT_OF(greek)) {
        return greek[letter - 0x3B1];
    }
    return letter >= 0x430 && letter - 0x430 < COUNT_OF(cyrillic) ? cyrillic[letter - 0x430] : NULL;
}

void buffer_file_name_part(byte_buffer *buffer, const char *text)
{
    size_t start = buffer->size;
    bool pending_gap = false;
    while (*text != '\0') {
        uint32_t character = character_without_accent(utf8_next(&text));
        uint32_t lower = search_form(character);
        bool plain = (lower >= 'a' && lower <= 'z') || (lower >= '0' && lower <= '9') ||
                     (lower == '-' && buffer->size > start);
        const char own[] = {(char)character, '\0'};
        const char *spelling = plain ? own : latin_spelling(lower);
        if (spelling != NULL && pending_gap && buffer->size > start) {
            buffer_byte(buffer, '_');
        }
        if (spelling != NULL && spelling[0] != '\0') {
            bool capital =
                !plain && (character < 0x3AC || (character >= 0x400 && character < 0x430));
            buffer_byte(buffer, (uint8_t)(spelling[0] - (capital ? 'a' - 'A' : 0)));
            buffer_text(buffer, spelling + 1);
        }
        pending_gap = spelling == NULL;
    }
}

void buffer_search_key(byte_buffer *buffer, const char *text)
{
    while (*text != '\0') {
        uint32_t character = search_form(character_without_accent(utf8_next_printable(&text)));
        if (character != ' ' && character != '-') {
            buffer_character(buffer, character);
        }
    }
}
