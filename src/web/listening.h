/* Where the page listens, and whether that is safe. */
#ifndef WEB_LISTENING_H
#define WEB_LISTENING_H

#ifdef _WIN32
#include <ws2tcpip.h>
#else
#include <netinet/in.h>
#endif

#include "base/buffer.h"
#include "web/office.h"

typedef union socket_address {
    struct sockaddr any;
    struct sockaddr_in four;
    struct sockaddr_in6 six;
} socket_address;

/* In one spelling: an IPv4 address within an IPv6 one is written as IPv4. */
typedef struct address_text {
    char text[48];
} address_text;

address_text address_of_socket(const struct sockaddr *address);
/* Empty if it is no IP address. */
address_text address_of_text(const char *text);
bool address_is_loopback(const char *text);

/* Starts as {0}, and ends with listening_free. */
typedef struct listening_plan {
    socket_address address;
    char host[52];    /* the address as a URL has it */
    bool takes_token; /* the printed one, beside any accounts */
    bool is_secure;   /* browsers come by HTTPS */
    char origin[272]; /* under which a proxy serves the page, or empty */
    address_text proxy;
    byte_buffer certificate; /* PEM; empty without TLS */
    byte_buffer key;
} listening_plan;

/* TACHO_ERROR_ARGUMENT for options that would leave the archive open to others. */
tacho_status listening_read(const office_options *options, listening_plan *plan,
                            tacho_error *error);
void listening_free(listening_plan *plan);

#endif
