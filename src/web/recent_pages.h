/* While files arrive, a fleet's overviews are dear and outdated at once. Colleagues then share a
 * copy for some seconds, which says how old it is. */
#ifndef WEB_RECENT_PAGES_H
#define WEB_RECENT_PAGES_H

#include "base/threads.h"
#include "web/exchange.h"

enum {
    RECENT_PAGES_KEPT = 16
};

typedef struct recent_page {
    uint64_t key;
    tacho_time made;
    size_t deferred;
    page_frame frame;
    byte_buffer content;
} recent_page;

typedef struct recent_pages {
    thread_lock lock; /* over what follows */
    uint64_t changes;
    size_t next;
    recent_page pages[RECENT_PAGES_KEPT];
} recent_pages;

void recent_pages_init(recent_pages *recent);
void recent_pages_destroy(recent_pages *recent);

/* Answers from a copy, or by the handler, whose answer is then kept. For an exchange with
 * `deferred`, whose content depends on its user only by role and language. */
tacho_status recent_pages_answer(recent_pages *recent, web_exchange *web, web_handler *handle);
/* After someone has changed something, which they must then see. */
void recent_pages_forget(recent_pages *recent);

#endif
