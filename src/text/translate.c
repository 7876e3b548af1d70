/* Looking texts up in the compiled catalogues, which are in gettext's .mo format. */
#include "text/translate.h"

#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

#include "base/text.h"

/* Generated, in the order of the languages after English. */
extern const unsigned char *const translation_catalogues[LANGUAGE_COUNT - 1];

static const char *const names[LANGUAGE_COUNT][2] = {
    {"en", "English"}, {"de", "Deutsch"},    {"pl", "Polski"},
    {"es", "Español"}, {"fr", "Français"},   {"it", "Italiano"},
    {"ro", "Română"},  {"nl", "Nederlands"}, {"uk", "Українська"}};

static _Thread_local language current;

const char *language_code(language which)
{
    return names[which][0];
}

const char *language_own_name(language which)
{
    return names[which][1];
}

bool language_parse(const char *code, language *which)
{
    for (language each = 0; code != NULL && each < LANGUAGE_COUNT; each++) {
        if (strncasecmp(code, names[each][0], 2) == 0 && strchr("-_.@", code[2]) != NULL) {
            *which = each;
            return true;
        }
    }
    return false;
}

language language_use(language which)
{
    language before = current;
    current = which;
    return before;
}

language language_now(void)
{
    return current;
}

static size_t word_at(const unsigned char *catalogue, size_t offset)
{
    const unsigned char *at = catalogue + offset;
    return at[0] | (size_t)at[1] << 8 | (size_t)at[2] << 16 | (size_t)at[3] << 24;
}

/* The forms of a translation follow each other, each with its terminator. NULL if there is none. */
static const char *look_up(const char *key, size_t form)
{
    enum {
        COUNT_AT = 8,
        ORIGINALS_AT = 12,
        TRANSLATIONS_AT = 16,
        ROW_SIZE = 8
    };
    const unsigned char *catalogue =
        current == ENGLISH || key[0] == '\0' ? NULL : translation_catalogues[current - 1];
    for (size_t low = 0, high = catalogue == NULL ? 0 : word_at(catalogue, COUNT_AT); low < high;) {
        size_t middle = (low + high) / 2;
        size_t original =
            word_at(catalogue, word_at(catalogue, ORIGINALS_AT) + middle * ROW_SIZE + 4);
        int order = strcmp(key, (const char *)catalogue + original);
        if (order == 0) {
            size_t row = word_at(catalogue, TRANSLATIONS_AT) + middle * ROW_SIZE;
            const char *text = (const char *)catalogue + word_at(catalogue, row + 4);
            const char *end = text + word_at(catalogue, row);
            for (; form > 0 && text + strlen(text) < end; form--) {
                text += strlen(text) + 1;
            }
            return text;
        }
        low = order > 0 ? middle + 1 : low;
        high = order < 0 ? middle : high;
    }
    return NULL;
}

const char *tr(const char *english)
{
    const char *found = english == NULL ? NULL : look_up(english, 0);
    return found == NULL ? english : found;
}

const char *tr_in(const char *context, const char *english)
{
    const char *found =
        current == ENGLISH ? NULL : look_up(phrase("%s\004%s", context, english).text, 0);
    return found == NULL ? english : found;
}

/* As each catalogue's Plural-Forms says. */
static size_t plural_form(size_t count)
{
    bool is_few = count % 10 >= 2 && count % 10 <= 4 && (count % 100 < 12 || count % 100 > 14);
    switch (current) {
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

const char *tr_count(const char *one, const char *several, size_t count)
{
    const char *found = look_up(one, plural_form(count));
    return found != NULL ? found : count == 1 ? one : several;
}

phrase_text phrase(const char *format, ...)
{
    phrase_text made;
    char whole[2 * sizeof made.text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(whole, sizeof whole, format, arguments);
    va_end(arguments);
    TEXT_COPY(made.text, whole);
    return made;
}
