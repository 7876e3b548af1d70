/* Keeping a page's filters in its links, and coming back to it after a change. */
#ifndef WEB_ADDRESSES_H
#define WEB_ADDRESSES_H

#include "web/exchange.h"

/* "&q=anna&depot=North": those of the request's parameters that narrow a list. */
const char *web_filters(web_exchange *web);
/* The request's depot, as for roster_is_at. */
const char *web_depot(const web_exchange *web);
/* "&depot=North", or "". */
const char *web_depot_filter(web_exchange *web);
/* Stands for no depot in an address; no depot can have this name. */
#define WITHOUT_DEPOT " "

/* This page with its filters; after a POST, the page that its form came from. */
const char *web_here(web_exchange *web);

typedef enum web_outcome {
    DONE_NOTHING,
    DONE_SAVED,
    DONE_MARKED,
    DONE_ENTERED,
    DONE_UNDONE,
    DONE_RETIRED,
    WEB_OUTCOME_COUNT
} web_outcome;

/* Sends the browser to the form's "back" if that is a page of ours, or else to `otherwise`. That
 * page then says what was done, to how many. */
tacho_status web_go_back(web_exchange *web, const char *otherwise, web_outcome done, size_t count);
void html_outcome(web_exchange *web);

#endif
