/* Reading gettext's .mo format, and choosing among plural forms. */
#include "text/catalogue.h"

#include "text/translate.h"

enum {
    COUNT_AT = 8,
    ORIGINALS_AT = 12,
    TRANSLATIONS_AT = 16,
    ROW_SIZE = 8
};

static size_t word_at(const unsigned char *catalogue, size_t offset)
{
    const unsigned char *at = catalogue + offset;
    return at[0] | (size_t)at[1] << 8 | (size_t)at[2] << 16 | (size_t)at[3] << 24;
}

size_t catalogue_size(void)
{
    return language_now() == ENGLISH
               ? 0
               : word_at(translation_catalogues[language_now() - 1], COUNT_AT);
}

/* The forms of a text follow each other, each with its terminator. */
static const char *form_in(size_t table_at, size_t row, size_t form)
{
    const unsigned char *catalogue = translation_catalogues[language_now() - 1];
    size_t at = word_at(catalogue, table_at) + row * ROW_SIZE;
    const char *text = (const char *)catalogue + word_at(catalogue, at + 4);
    const char *end = text + word_at(catalogue, at);
    for (; form > 0 && text + strlen(text) < end; form--) {
        text += strlen(text) + 1;
    }
    return text;
}

catalogue_row catalogue_original(size_t row)
{
    return (catalogue_row){form_in(ORIGINALS_AT, row, 0), form_in(ORIGINALS_AT, row, 1)};
}

const char *catalogue_translation(size_t row, size_t count)
{
    return form_in(TRANSLATIONS_AT, row, plural_form(count));
}

size_t plural_form(size_t count)
{
    bool is_few = count % 10 >= 2 && count % 10 <= 4 && (count % 100 < 12 || count % 100 > 14);
    switch (language_now()) {
    case POLISH:
        return count == 1 ? 0 : is_few ? 1 : 2;
    case UKRAINIAN:
        return count % 10 == 1 && count % 100 != 11 ? 0 : is_few ? 1 : 2;
    case ROMANIAN:
        return count == 1 ? 0 : count == 0 || (count % 100 > 0 && count % 100 < 20) ? 1 : 2;
    case FRENCH:
        return count > 1;
    default:
        return count != 1;
    }
}
