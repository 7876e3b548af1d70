/* HTTPS by libmicrohttpd, and the client's certificate from the GnuTLS beneath it. */
#include "link/https_listener.h"

#include <gnutls/gnutls.h>
#include <microhttpd.h>
#include <stdlib.h>

#include "base/lazy_library.h"
#include "base/text.h"
#include "link/loopback.h"

/* clang-format off */
#define SERVER_FUNCTIONS(F) \
    F(MHD_start_daemon) F(MHD_stop_daemon) F(MHD_get_connection_info) \
    F(MHD_lookup_connection_value) F(MHD_create_response_from_buffer) F(MHD_add_response_header) \
    F(MHD_queue_response) F(MHD_destroy_response)
#define TLS_FUNCTIONS(F) F(gnutls_certificate_server_set_request) F(gnutls_certificate_get_peers)
/* clang-format on */

static struct {
    SERVER_FUNCTIONS(LAZY_POINTER)
} server;

static struct {
    TLS_FUNCTIONS(LAZY_POINTER)
} tls;

static const char *const server_names[] = {SERVER_FUNCTIONS(LAZY_NAME) NULL};
static const char *const tls_names[] = {TLS_FUNCTIONS(LAZY_NAME) NULL};
static lazy_library server_library = {MICROHTTPD_SONAME, server_names, &server, false};
static lazy_library tls_library = {GNUTLS_SONAME, tls_names, &tls, false};

enum {
    TOO_LARGE = 413, /* libmicrohttpd has renamed it */
    IDLE_SECONDS = 60,
    MOST_CONNECTIONS = 32
};

static gnutls_session_t session_of(struct MHD_Connection *connection)
{
    const union MHD_ConnectionInfo *info =
        server.MHD_get_connection_info(connection, MHD_CONNECTION_INFO_GNUTLS_SESSION);
    return info == NULL ? NULL : info->tls_session;
}

/* Without a list of authorities, so that a client offers a self-signed one too. */
static void ask_for_certificate(void *context, struct MHD_Connection *connection, void **state,
                                enum MHD_ConnectionNotificationCode event)
{
    (void)context;
    (void)state;
    if (event == MHD_CONNECTION_NOTIFY_STARTED && session_of(connection) != NULL) {
        tls.gnutls_certificate_server_set_request(session_of(connection), GNUTLS_CERT_REQUEST);
    }
}

static enum MHD_Result answer(const https_options *options, struct MHD_Connection *connection,
                              const char *method, const byte_buffer *body)
{
    unsigned count = 0;
    const gnutls_datum_t *chain = tls.gnutls_certificate_get_peers(session_of(connection), &count);
    const char *type =
        server.MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Content-Type");
    https_exchange exchange = {.is_post = text_equal(method, "POST"),
                               .type = type == NULL ? "" : type,
                               .body = buffer_bytes(body),
                               .certificate = chain == NULL || count == 0
                                                  ? NO_BYTES
                                                  : (tacho_bytes){chain->data, chain->size},
                               .status = TOO_LARGE,
                               .answer_type = "text/plain"};
    if (!body->failed) {
        options->handle(&exchange, options->context);
    }
    enum MHD_Result result = MHD_NO;
    struct MHD_Response *response = server.MHD_create_response_from_buffer(
        exchange.answer.size, exchange.answer.data, MHD_RESPMEM_MUST_COPY);
    if (response != NULL) {
        server.MHD_add_response_header(response, "Content-Type", exchange.answer_type);
        result = exchange.answer.failed
                     ? MHD_NO
                     : server.MHD_queue_response(connection, exchange.status, response);
        server.MHD_destroy_response(response);
    }
    buffer_free(&exchange.answer);
    return result;
}

static enum MHD_Result gather(void *context, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *data,
                              size_t *size, void **state)
{
    (void)path;
    (void)version;
    const https_options *options = context;
    byte_buffer *body = *state;
    if (body == NULL) {
        *state = calloc(1, sizeof *body);
        return *state == NULL ? MHD_NO : MHD_YES;
    }
    if (*size == 0) {
        return answer(options, connection, method, body);
    }
    body->failed |= *size > options->largest_body - body->size;
    buffer_append(body, (tacho_bytes){(const uint8_t *)data, body->failed ? 0 : *size});
    *size = 0;
    return MHD_YES;
}

static void drop_body(void *context, struct MHD_Connection *connection, void **body,
                      enum MHD_RequestTerminationCode reason)
{
    (void)context;
    (void)connection;
    (void)reason;
    if (*body != NULL) {
        buffer_free(*body);
        free(*body);
    }
}

tacho_status https_listen(https_options *options, https_listener **listener, tacho_error *error)
{
    socket_handle listening = NO_SOCKET;
    *listener = NULL;
    tacho_status status = lazy_library_load(&server_library, error);
    status = status == TACHO_OK ? lazy_library_load(&tls_library, error) : status;
    status = status == TACHO_OK ? loopback_listen(&options->port, &listening, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    *listener = (https_listener *)server.MHD_start_daemon(
        MHD_USE_TLS | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_AUTO_INTERNAL_THREAD | MHD_USE_ITC, 0,
        NULL, NULL, gather, options, MHD_OPTION_LISTEN_SOCKET, (MHD_socket)listening,
        MHD_OPTION_HTTPS_MEM_CERT, options->certificate, MHD_OPTION_HTTPS_MEM_KEY, options->key,
        MHD_OPTION_HTTPS_PRIORITIES, "NORMAL:-VERS-ALL:+VERS-TLS1.2", MHD_OPTION_NOTIFY_CONNECTION,
        ask_for_certificate, NULL, MHD_OPTION_NOTIFY_COMPLETED, drop_body, NULL,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)MOST_CONNECTIONS, MHD_OPTION_END);
    return *listener != NULL
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_SYSTEM,
                           "libmicrohttpd cannot serve HTTPS; it may be built without");
}

void https_stop(https_listener *listener)
{
    if (listener != NULL) {
        server.MHD_stop_daemon((struct MHD_Daemon *)listener);
    }
}
