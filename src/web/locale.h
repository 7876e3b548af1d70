/* The language and zone in which a request is answered. */
#ifndef WEB_LOCALE_H
#define WEB_LOCALE_H

#include "web/exchange.h"

/* Sets the thread's language, and the exchange's zone and today. It is called before the handler,
 * once the user is known and any archive is open. */
void web_choose_locale(web_exchange *web);
/* The zone of the pages, which the API does not take by itself: the server's, or after the first
 * run the company's. */
const tacho_zone *web_company_zone(const web_exchange *web);

/* Keeps the choice of a language in this browser. */
web_handler post_language;
void web_forget_language(web_exchange *web);

#endif
