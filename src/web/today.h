/* All that the first page tells, gathered before it is written. */
#ifndef WEB_TODAY_H
#define WEB_TODAY_H

#include "web/topics.h"

enum {
    ROWS_AT_FIRST = 8
};

/* One driver's or vehicle's open infringements. */
typedef struct open_tally {
    bool of_vehicle;
    tacho_text subject;
    tacho_text name;
    size_t count;
    tacho_severity worst;
    tacho_text worst_rule;
    tacho_time latest;
} open_tally;

typedef struct today_page {
    web_exchange *web;
    office_agenda agenda;
    topic_rows topics[TOPIC_COUNT];
    view_range recent;
    open_tally tally;
    row_list culprits;
    row_list warnings;
    size_t recent_count; /* of infringements, whatever their state */
    size_t open_count;
    size_t for_letters;
    size_t older_open;
    size_t unsigned_count;
    size_t warning_count;
    bool has_data;
    bool has_recent_data;
} today_page;

/* `page` starts as {web}. today_free follows in any case. */
tacho_status today_gather(today_page *page);
void today_free(today_page *page);
/* Of the list "infringements" or "audit", in that state, for so many days back. */
const char *findings_address(const today_page *page, const char *list, const char *state, int days);

#endif
