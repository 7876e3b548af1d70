/* A request's entry in the log of who did what. An archive without accounts has no log. */
#ifndef WEB_JOURNAL_H
#define WEB_JOURNAL_H

#include "office/deeds.h"
#include "web/exchange.h"

/* With the request's user as its author. accounts_close follows in any case. */
tacho_status web_open_accounts(web_exchange *web, bool create, account_store *store);

/* It comes before the work, so that nothing is done that the log lacks. Every POST has this done
 * for it; a GET that hands data out sets `deed` and calls it. */
tacho_status journal_begin(web_exchange *web);
void journal_conclude(web_exchange *web, tacho_status status);
void journal_refusal(web_exchange *web);

#endif
