/* Translating a text that was made in English, by finding the formats that it was made from. */
#include <stdlib.h>

#include "base/text.h"
#include "text/catalogue.h"
#include "text/local_forms.h"

enum {
    MOST_VALUES = 12,
    /* A shorter format, such as "%s to %s", would also fit names. */
    LEAST_LETTERS = 8,
    /* Bounds the work on a text with many ways to divide it. */
    MOST_STEPS = 2000000
};

typedef struct conversion {
    size_t length;   /* of its own text, from the '%' */
    size_t position; /* of "%2$s"; otherwise 0 */
    char type;
} conversion;

typedef struct format_fit {
    size_t count;
    size_t literal_length;
    struct {
        tacho_bytes text;
        char type;
    } values[MOST_VALUES];
} format_fit;

/* `known` is how much of the English the catalogue accounts for. The fullest account wins. */
typedef struct rendering {
    byte_buffer text;
    size_t known;
} rendering;

static conversion conversion_at(const char *format)
{
    size_t digits = strspn(format + 1, "0123456789");
    size_t length = 1 + strspn(format + 1, "0123456789$-+ #.*hlzjt");
    return (conversion){length + (format[length] != '\0'),
                        format[1 + digits] == '$' ? strtoul(format + 1, NULL, 10) : 0,
                        format[length]};
}

static bool may_hold(char type, uint8_t character)
{
    const char *digits = type == 'X' || type == 'x' ? "0123456789ABCDEFabcdef" : "-0123456789.";
    return type == 's' || strchr(digits, character) != NULL;
}

static bool fits(const char *format, tacho_bytes text, format_fit *fit, size_t *steps)
{
    size_t literal = strcspn(format, "%");
    if (++*steps > MOST_STEPS || literal > text.size || memcmp(format, text.data, literal) != 0) {
        return false;
    }
    text = bytes_from(text, literal);
    if (format[literal] == '\0' || fit->count == MOST_VALUES) {
        fit->literal_length = literal;
        return format[literal] == '\0' && text.size == 0;
    }
    conversion next = conversion_at(format + literal);
    size_t index = fit->count++;
    fit->values[index].type = next.type;
    for (size_t size = 0;
         size <= text.size && (size == 0 || may_hold(next.type, text.data[size - 1])); size++) {
        fit->values[index].text = bytes_slice(text, 0, size);
        if ((size > 0 || next.type == 's') &&
            fits(format + literal + next.length, bytes_from(text, size), fit, steps)) {
            fit->literal_length += literal;
            return true;
        }
    }
    fit->count = index;
    return false;
}

/* The first number decides between plural forms. */
static size_t count_in(const format_fit *fit)
{
    for (size_t i = 0; i < fit->count; i++) {
        if (fit->values[i].type == 'u' || fit->values[i].type == 'd') {
            return strtoul((const char *)fit->values[i].text.data, NULL, 10);
        }
    }
    return 1;
}

static rendering render(tacho_bytes english, size_t *steps);

static void add_value(rendering *made, tacho_bytes english, size_t *steps)
{
    rendering value = render(english, steps);
    buffer_append(&made->text, buffer_bytes(&value.text));
    made->text.failed |= value.text.failed;
    made->known += value.known;
    buffer_free(&value.text);
}

static rendering fill(const char *format, const format_fit *fit, size_t *steps)
{
    rendering made = {.known = fit->literal_length};
    for (size_t next = 0; *format != '\0';) {
        if (*format != '%') {
            buffer_byte(&made.text, (uint8_t)*format++);
            continue;
        }
        conversion found = conversion_at(format);
        size_t index = found.position > 0 ? found.position - 1 : next++;
        if (index < fit->count && found.type == 's') {
            add_value(&made, fit->values[index].text, steps);
        } else if (index < fit->count) {
            buffer_append(&made.text, fit->values[index].text);
        }
        format += found.length;
    }
    return made;
}

static void keep_fuller(rendering *best, rendering other)
{
    buffer_free(other.known > best->known ? &best->text : &other.text);
    *best = other.known > best->known ? other : *best;
}

static bool is_telling(const format_fit *fit)
{
    return fit->count == 0 || fit->literal_length >= LEAST_LETTERS;
}

/* With its dates in the language's form. */
static rendering untranslated(tacho_bytes english)
{
    rendering made = {.known = 0};
    for (size_t i = 0; i < english.size; i++) {
        char word[sizeof "2026-10-31"] = "";
        size_t end = i + sizeof word - 1;
        tacho_time day = 0;
        if ((i == 0 || english.data[i - 1] == ' ') &&
            (end == english.size || (end < english.size && english.data[end] == ' '))) {
            memcpy(word, english.data + i, sizeof word - 1);
        }
        if (parse_day(word, &day)) {
            buffer_text(&made.text, show_day(day).text);
            i = end - 1;
        } else {
            buffer_byte(&made.text, english.data[i]);
        }
    }
    return made;
}

static rendering render(tacho_bytes english, size_t *steps)
{
    rendering best = untranslated(english);
    /* A text may follow the name of what it is about. Tried first, so that a tie keeps it in front.
     */
    format_fit parts = {.count = 0};
    if (fits("%s: %s", english, &parts, steps)) {
        keep_fuller(&best, fill("%s: %s", &parts, steps));
    }
    for (size_t row = 0; english.size > 1 && *steps < MOST_STEPS && row < catalogue_size(); row++) {
        catalogue_row original = catalogue_original(row);
        format_fit fit = {.count = 0};
        bool is_found = fits(original.english, english, &fit, steps);
        if (!is_found && original.several != original.english) {
            fit.count = 0;
            is_found = fits(original.several, english, &fit, steps);
        }
        if (is_found && is_telling(&fit)) {
            keep_fuller(&best, fill(catalogue_translation(row, count_in(&fit)), &fit, steps));
        }
    }
    return best;
}

phrase_text tr_again(const char *english)
{
    english = english == NULL ? "" : english;
    if (language_now() == ENGLISH) {
        return phrase("%s", english);
    }
    size_t steps = 0;
    rendering made = render(bytes_of_text(english), &steps);
    phrase_text said = phrase("%s", made.text.failed ? english : buffer_string(&made.text));
    buffer_free(&made.text);
    return said;
}
