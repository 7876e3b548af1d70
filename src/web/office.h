/* The office page: an archive served to browsers (docs/page.md, docs/accounts.md). */
#ifndef WEB_OFFICE_H
#define WEB_OFFICE_H

#include "hours/settings.h"

/* What the options point to must outlast the server. */
typedef struct office_options {
    const char *folder;
    tacho_trust *trust;      /* the archive's roots are added to it */
    uint16_t listen;         /* the TCP port; 0 for any free one */
    const char *serial_port; /* offered before those that the system lists; may be NULL */
    tacho_time today;        /* TACHO_NO_TIME: by the clock */
    const tacho_zone *zone;
    rule_settings rules;      /* they go over the archive's */
    unsigned request_seconds; /* within which a request must have arrived; 0 for the usual */
    /* Any of these may be NULL. */
    const char *bind;        /* an IP address; by default 127.0.0.1 */
    const char *certificate; /* a PEM file, for TLS */
    const char *key;
    const char *proxy;       /* the address under which a reverse proxy serves the page */
    const char *proxy_from;  /* its IP address, if it is not on this machine */
    const char *ticket_path; /* a file whose text stands for the token once, as "?ticket=" */
    bool accounts_only;      /* there is no printed token, as under TLS or a proxy */
} office_options;

typedef struct office_server office_server;

/* Creates the archive if need be, and serves it on threads of its own. */
tacho_status office_start(const office_options *options, office_server **server,
                          tacho_error *error);
/* With the token, if there is one. */
const char *office_address(const office_server *server);
/* Call several times a second: it hangs up on requests that take too long to arrive, and
 * starts the work of the background. */
void office_tend(office_server *server);
/* Cancels a running download, and waits for it and for the requests under way. */
void office_stop(office_server *server);

#endif
