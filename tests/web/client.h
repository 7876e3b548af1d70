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
/* The same with other options. */
#define start_office(...)                                                                          \
    await_office(start_tacho("serve", "--archive", scratch("archive"), "--trust", test_roots(),    \
                             "--port", scratch("unit"), __VA_ARGS__))
office await_office(process running);
void close_office(office served);

/* To "archive". The password is "password", under the quick hash of RFC 7914's second example. */
void add_user(const char *name, const char *role, bool has_password);
/* These give the headers for ask_as. A `role` of NULL is the user's. */
const char *token_of(const char *name, const char *role);
const char *session_of(office served, const char *name);
/* `request` is the method and the target. The body has the type of a form. */
http_answer ask_as(office served, const char *headers, const char *request, tacho_bytes body);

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
