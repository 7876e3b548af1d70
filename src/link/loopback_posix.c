/* Listening sockets on POSIX. */
#include "link/loopback.h"

#include <errno.h>
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    BACKLOG = 16,
    RECEIVE_STEP = 65536,
    SEND_SECONDS = 10
};

tacho_status loopback_listen(uint16_t *port, socket_handle *listener, tacho_error *error)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(*port)};
    socklen_t size = sizeof address;
    int on = 1;
    int descriptor = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    *listener = descriptor;
    if (descriptor < 0 || setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
        bind(descriptor, (struct sockaddr *)&address, size) != 0 ||
        listen(descriptor, BACKLOG) != 0 ||
        getsockname(descriptor, (struct sockaddr *)&address, &size) != 0) {
        error_describe(error, TACHO_ERROR_DEVICE, "cannot listen on port %u: %s", *port,
                       strerror(errno));
        socket_close(*listener);
        *listener = NO_SOCKET;
        return TACHO_ERROR_DEVICE;
    }
    *port = ntohs(address.sin_port);
    return TACHO_OK;
}

static bool becomes_readable(socket_handle handle, microseconds wait)
{
    return poll(&(struct pollfd){(int)handle, POLLIN, 0}, 1, (int)(wait / MILLISECONDS(1))) > 0;
}

socket_handle loopback_accept(socket_handle listener, microseconds wait)
{
    int descriptor =
        becomes_readable(listener, wait) ? accept4((int)listener, NULL, NULL, SOCK_CLOEXEC) : -1;
    if (descriptor >= 0) {
        struct timeval patience = {.tv_sec = SEND_SECONDS};
        setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    }
    return descriptor;
}

bool socket_receive(socket_handle connection, microseconds wait, byte_buffer *bytes)
{
    if (!becomes_readable(connection, wait)) {
        return true;
    }
    if (!buffer_reserve(bytes, RECEIVE_STEP)) {
        return false;
    }
    ssize_t count = recv((int)connection, bytes->data + bytes->size, RECEIVE_STEP, 0);
    bytes->size += count < 0 ? 0 : (size_t)count;
    return count > 0 || (count < 0 && errno == EINTR);
}

bool socket_send(socket_handle connection, tacho_bytes bytes)
{
    return send((int)connection, bytes.data, bytes.size, MSG_NOSIGNAL) == (ssize_t)bytes.size;
}

void socket_close(socket_handle connection)
{
    if (connection != NO_SOCKET) {
        close((int)connection);
    }
}
