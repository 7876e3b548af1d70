/* The ways to an entry from other pages. */
#ifndef WEB_PAGE_ENTRIES_H
#define WEB_PAGE_ENTRIES_H

#include "web/exchange.h"

/* That a spreadsheet may be in: Western, Central European and Cyrillic. */
extern const char *const sheet_code_pages[3];

/* Of the form, filled in for that driver and time. */
const char *entry_address(web_exchange *web, const char *driver, tacho_span span);
/* A link to it, for whoever may make one. */
void html_entry_link(web_exchange *web, byte_buffer *out, const char *driver, tacho_span span);
/* The form itself. `driver` may be NULL, and the span {0}. */
void html_entry_form(web_exchange *web, const char *driver, explanation_kind kind, tacho_span span);

#endif
