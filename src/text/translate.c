/* The thread's language, and looking texts up in its catalogue. */
#include "text/translate.h"

#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

#include "base/spoken.h"
#include "base/text.h"
#include "text/catalogue.h"

static const char *const names[LANGUAGE_COUNT][2] = {
    {"en", "English"}, {"de", "Deutsch"},    {"pl", "Polski"},
    {"es", "Español"}, {"fr", "Français"},   {"it", "Italiano"},
    {"ro", "Română"},  {"nl", "Nederlands"}, {"uk", "Українська"}};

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
    language before = language_now();
    spoken_now = (spoken_language){which, tr};
    return before;
}

language language_now(void)
{
    return (language)spoken_now.which;
}

/* NULL if there is no translation. The empty text is the catalogue's header. */
static const char *look_up(const char *key, size_t count)
{
    for (size_t low = 0, high = key[0] == '\0' ? 0 : catalogue_size(); low < high;) {
        size_t middle = (low + high) / 2;
        int order = strcmp(key, catalogue_original(middle).english);
        if (order == 0) {
            return catalogue_translation(middle, count);
        }
        low = order > 0 ? middle + 1 : low;
        high = order < 0 ? middle : high;
    }
    return NULL;
}

const char *tr(const char *english)
{
    const char *found = english == NULL ? NULL : look_up(english, 1);
    return found == NULL ? english : found;
}

const char *tr_in(const char *context, const char *english)
{
    const char *found =
        language_now() == ENGLISH ? NULL : look_up(phrase("%s\004%s", context, english).text, 1);
    return found == NULL ? english : found;
}

const char *tr_count(const char *one, const char *several, size_t count)
{
    const char *found = look_up(one, count);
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
