/* A simulated mailbox's SMTP (RFC 5321) on loopback: one client at a time, no TLS, no relaying. */
#ifndef LINK_SMTP_LISTENER_H
#define LINK_SMTP_LISTENER_H

#include <stdatomic.h>

#include "base/threads.h"
#include "link/loopback.h"

typedef struct smtp_listener {
    uint16_t port; /* 0 for any; receives the one taken */
    size_t largest_message;
    /* Called on the listener's thread. False refuses the message for now. */
    bool (*handle)(tacho_bytes message, void *context);
    void *context;
    /* Its own. */
    bool is_running;
    atomic_bool must_stop;
    socket_handle socket;
    thread_handle thread;
} smtp_listener;

tacho_status smtp_listen(smtp_listener *listener, tacho_error *error);
void smtp_stop(smtp_listener *listener);

#endif
