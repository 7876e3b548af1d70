/* The office page: an archive served to a browser on this machine (docs/page.md). */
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
} office_options;

typedef struct office_server office_server;

/* Creates the archive if need be, and serves it on threads of its own. */
tacho_status office_start(const office_options *options, office_server **server,
                          tacho_error *error);
/* With the token. */
const char *office_address(const office_server *server);
/* Call several times a second: it hangs up on requests that take too long to arrive. */
void office_tend(office_server *server);
/* Cancels a running download, and waits for it and for the requests under way. */
void office_stop(office_server *server);

#endif
