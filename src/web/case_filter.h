/* Which findings a request asks for. */
#ifndef WEB_CASE_FILTER_H
#define WEB_CASE_FILTER_H

#include "office/cases.h"
#include "web/exchange.h"

/* Starts as {0}, or with the search's kinds and visitors. */
typedef struct case_filter {
    case_search search;
    office_roster roster;
    int state; /* a finding_state, or -1 for all */
    unsigned least_severity;
    const char *topic;
    byte_buffer words; /* of a name, plate or number, as a search key */
} case_filter;

/* From a selection, "depot", "state", "topic", "seriousness" and "q". case_filter_free follows in
 * any case. */
tacho_status case_filter_read(web_exchange *web, case_filter *filter);
void case_filter_free(case_filter *filter);
/* What the search does not choose by itself. "open" takes in what has grown since it was marked. */
bool case_filter_passes(const case_filter *filter, const office_case *found);

#endif
