/* A thread's own locale, through uselocale. */
#include "base/utf8_locale.h"

#include <locale.h>
#include <stddef.h>

#include "base/threads.h"

static locale_t utf8;

static void open_locale(void)
{
    utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
}

void *utf8_locale_enter(void)
{
    static thread_once once = THREAD_ONCE_INIT;
    thread_run_once(&once, open_locale);
    return uselocale(utf8);
}

void utf8_locale_leave(void *before)
{
    uselocale(before);
}
