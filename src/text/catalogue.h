/* The compiled catalogue of the thread's language. English has an empty one. */
#ifndef TEXT_CATALOGUE_H
#define TEXT_CATALOGUE_H

#include <stddef.h>

/* With plurals, `english` and `several` differ. Rows are sorted by `english`. */
typedef struct catalogue_row {
    const char *english;
    const char *several;
} catalogue_row;

size_t catalogue_size(void);
catalogue_row catalogue_original(size_t row);
/* In the form that goes with `count`, if it has several. */
const char *catalogue_translation(size_t row, size_t count);
/* Which form that is, as the language's Plural-Forms says. */
size_t plural_form(size_t count);

/* In gettext's .mo format, in the order of the languages after English. Generated. */
extern const unsigned char *translation_catalogues[];

#endif
