/* TCP on 127.0.0.1, for simulated servers. */
#ifndef LINK_LOOPBACK_H
#define LINK_LOOPBACK_H

#include "base/buffer.h"
#include "base/clock.h"

typedef intptr_t socket_handle;
#define NO_SOCKET ((socket_handle)-1)

/* `*port` is 0 for any that is free, and receives the one taken. */
tacho_status loopback_listen(uint16_t *port, socket_handle *listener, tacho_error *error);
/* NO_SOCKET if nobody came within that time. */
socket_handle loopback_accept(socket_handle listener, microseconds wait);
/* Appends what comes within that time, if anything. False at the end of the stream. */
bool socket_receive(socket_handle connection, microseconds wait, byte_buffer *bytes);
bool socket_send(socket_handle connection, tacho_bytes bytes);
void socket_close(socket_handle connection);

#endif
