/* The lists that Today shows the first rows of. Each also has a page with all of them. */
#ifndef WEB_TOPICS_H
#define WEB_TOPICS_H

#include "office/agenda.h"
#include "web/layout.h"

typedef enum topic {
    TOPIC_DUE, /* a row for each item of the agenda */
    TOPIC_GAPS,
    TOPIC_LOST, /* after the gaps */
    TOPIC_QUARANTINE,
    TOPIC_DOUBTFUL,
    TOPIC_COUNT
} topic;

/* Starts as {web, agenda}. */
typedef struct topic_rows {
    web_exchange *web;
    const office_agenda *agenda;
    row_list rows;
} topic_rows;

/* Those of the request's depot. */
tacho_status topics_find_all(topic_rows found[TOPIC_COUNT]);
tacho_status topic_find_gaps(topic_rows *found);
bool topic_wants(const topic_rows *found, const char *subject);

const char *topic_name(topic which);
const char *topic_title(topic which);
/* So many of its rows from `first` on. */
void topic_show(byte_buffer *out, topic which, const topic_rows *found, size_t first, size_t most);
void html_topic_is_empty(byte_buffer *out, topic which);

#endif
