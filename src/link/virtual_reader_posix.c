#include "link/virtual_reader.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include "link/terminal.h"

static void enable(int descriptor, int option)
{
    int on = 1;
    setsockopt(descriptor, IPPROTO_TCP, option, &on, sizeof on);
}

tacho_status virtual_reader_connect(unsigned port, int *descriptor, tacho_error *error)
{
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)port),
                                  .sin_addr = {htonl(INADDR_LOOPBACK)}};
    *descriptor = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (*descriptor < 0 ||
        connect(*descriptor, (const struct sockaddr *)&address, sizeof address) != 0) {
        int cause = errno;
        descriptor_close(*descriptor);
        return error_set(
            error, TACHO_ERROR_DEVICE,
            "no virtual reader listens on port %u (%s); install vsmartcard-vpcd and start pcscd",
            port, strerror(cause));
    }
    enable(*descriptor, TCP_NODELAY);
    return TACHO_OK;
}

static bool receive_exactly(int descriptor, size_t size, byte_buffer *bytes)
{
    bytes->size = 0;
    while (bytes->size < size && buffer_reserve(bytes, size)) {
        /* vpcd writes a length and its message apart; a delayed acknowledgement costs 40 ms. */
        enable(descriptor, TCP_QUICKACK);
        ssize_t count = recv(descriptor, bytes->data + bytes->size, size - bytes->size, 0);
        if (count == 0 || (count < 0 && errno != EINTR)) {
            return false;
        }
        bytes->size += count < 0 ? 0 : (size_t)count;
    }
    return !bytes->failed;
}

bool virtual_reader_receive(int descriptor, microseconds until, byte_buffer *message)
{
    message->size = 0;
    enable(descriptor, TCP_QUICKACK);
    return terminal_wait(descriptor, until) == TERMINAL_QUIET ||
           (receive_exactly(descriptor, 2, message) &&
            receive_exactly(descriptor, bytes_number(buffer_bytes(message), 0, 2), message));
}

bool virtual_reader_send(int descriptor, tacho_bytes message)
{
    byte_buffer framed = {0};
    buffer_number(&framed, (uint32_t)message.size, 2);
    buffer_append(&framed, message);
    bool sent = !framed.failed &&
                send(descriptor, framed.data, framed.size, MSG_NOSIGNAL) == (ssize_t)framed.size;
    buffer_free(&framed);
    return sent;
}
