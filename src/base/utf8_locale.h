/* UTF-8 as one thread's character set, for libraries that go by the locale. */
#ifndef BASE_UTF8_LOCALE_H
#define BASE_UTF8_LOCALE_H

/* Returns what to hand to utf8_locale_leave. Where there is no such locale, nothing changes. */
void *utf8_locale_enter(void);
void utf8_locale_leave(void *before);

#endif
