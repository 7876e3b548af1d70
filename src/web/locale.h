/* The language and zone in which a request is answered. */
#ifndef WEB_LOCALE_H
#define WEB_LOCALE_H

#include "web/exchange.h"

/* Sets the thread's language, and the exchange's zone and today. It is called before the handler,
 * once the user is known and any archive is open. */
void web_choose_locale(web_exchange *web);

#endif
