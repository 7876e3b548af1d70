/* `tacho serve`, and requests to it written out by hand, so that any header can be wrong. */
#ifndef WEB_CLIENT_H
#define WEB_CLIENT_H

#include "support/process.h"

typedef struct http_answer {
    int status;
    const char *head;
    const char *text;
    tacho_bytes body;
} http_answer;

/* To a port of 127.0.0.1. */
int connect_to(unsigned port);
/* `head` is the request line and the headers, each with its CRLF. */
http_answer http_send(unsigned port, const char *head, tacho_bytes body);

typedef struct office {
    process running;
    const char *address;
    const char *token;
    unsigned port;
} office;

office office_at(const char *address);
/* Serves "archive" in the scratch folder, with "unit" there for a port. */
office open_office(const char *today);
void close_office(office served);

/* With the token. */
http_answer ask(office served, const char *method, const char *target, tacho_bytes body);
/* These require success. */
const char *page_at(office served, const char *target);
json_t *json_at(office served, const char *target);
/* The report on one file. */
json_t *upload(office served, tacho_bytes file);

#define MARKUP_NAME "<img src=x onerror=f()>\"'&"
/* An authentic driver card whose holder has that surname. */
tacho_bytes card_named_in_markup(void);
/* The files of a zip that match its manifest, by cmake's own reader and sha256sum. */
const char **unpacked(tacho_bytes zip);

#endif
