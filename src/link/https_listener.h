/* A simulated HTTPS server on loopback, which asks each client for a certificate and leaves the
 * judging of it to its handler. */
#ifndef LINK_HTTPS_LISTENER_H
#define LINK_HTTPS_LISTENER_H

#include "base/buffer.h"

typedef struct https_exchange {
    bool is_post;
    const char *type; /* of the body; may be empty */
    tacho_bytes body;
    tacho_bytes certificate; /* in DER, or nothing */
    /* For the handler to fill. */
    unsigned status;
    const char *answer_type;
    byte_buffer answer;
} https_exchange;

typedef struct https_options {
    uint16_t port; /* 0 for any; receives the one taken */
    const char *certificate;
    const char *key; /* both PEM */
    size_t largest_body;
    /* Called on a thread for each connection. */
    void (*handle)(https_exchange *exchange, void *context);
    void *context;
} https_options;

typedef struct https_listener https_listener;

/* The options must outlive it. */
tacho_status https_listen(https_options *options, https_listener **listener, tacho_error *error);
/* Waits for the handlers. */
void https_stop(https_listener *listener);

#endif
