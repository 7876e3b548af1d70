/* The only file that knows libmicrohttpd. Each connection has a thread and carries one request. */
#include <arpa/inet.h>
#include <errno.h>
#include <microhttpd.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/lazy_library.h"
#include "web/downloader.h"
#include "web/guard.h"
#include "web/routes.h"

#define FUNCTIONS(F)                                                                               \
    F(MHD_start_daemon)                                                                            \
    F(MHD_stop_daemon)                                                                             \
    F(MHD_get_daemon_info)                                                                         \
    F(MHD_get_connection_info)                                                                     \
    F(MHD_lookup_connection_value)                                                                 \
    F(MHD_create_response_from_buffer)                                                             \
    F(MHD_add_response_header)                                                                     \
    F(MHD_queue_response)                                                                          \
    F(MHD_destroy_response)

static struct {
    FUNCTIONS(LAZY_POINTER)
} http;

static const char *const function_names[] = {FUNCTIONS(LAZY_NAME) NULL};
static lazy_library library = {MICROHTTPD_SONAME, function_names, &http, false};

enum {
    MOST_CONNECTIONS = 32,
    USUAL_REQUEST_SECONDS = 60,
    IDLE_SECONDS = 60
};

#define POLICY "default-src 'none'; base-uri 'none'; frame-ancestors 'none'; "
#define PAGE_POLICY                                                                                \
    POLICY "style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; "             \
           "form-action 'self'"
#define REPORT_POLICY POLICY "style-src 'unsafe-inline'; form-action 'none'"

/* The library's own time-out starts again with every byte, so it does not stop a trickle. */
typedef struct arrival {
    struct MHD_Connection *connection;
    MHD_socket socket;
    microseconds deadline;
} arrival;

struct office_server {
    office_options options;
    struct MHD_Daemon *daemon;
    downloader downloads;
    char address[128];
    thread_lock lock; /* over what follows */
    web_guard guard;
    arrival arrivals[MOST_CONNECTIONS];
};

static void replace_arrival(office_server *server, const struct MHD_Connection *old, arrival fresh)
{
    lock_acquire(&server->lock);
    for (size_t i = 0; i < MOST_CONNECTIONS; i++) {
        if (server->arrivals[i].connection == old) {
            server->arrivals[i] = fresh;
            break;
        }
    }
    lock_release(&server->lock);
}

static void note_connection(void *context, struct MHD_Connection *connection, void **unused,
                            enum MHD_ConnectionNotificationCode event)
{
    (void)unused;
    office_server *server = context;
    if (event == MHD_CONNECTION_NOTIFY_STARTED) {
        MHD_socket socket =
            http.MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
        replace_arrival(server, NULL,
                        (arrival){connection, socket,
                                  clock_monotonic() + SECONDS(server->options.request_seconds)});
    } else {
        replace_arrival(server, connection, (arrival){.connection = NULL});
    }
}

void office_tend(office_server *server)
{
    lock_acquire(&server->lock);
    for (size_t i = 0; i < MOST_CONNECTIONS; i++) {
        arrival *awaited = &server->arrivals[i];
        if (awaited->connection != NULL && clock_monotonic() > awaited->deadline) {
            shutdown(awaited->socket, SHUT_RDWR);
            awaited->connection = NULL;
        }
    }
    lock_release(&server->lock);
}

static const char *look_up(void *connection, request_part part, const char *name)
{
    static const enum MHD_ValueKind kinds[] = {[PART_PARAMETER] = MHD_GET_ARGUMENT_KIND,
                                               [PART_HEADER] = MHD_HEADER_KIND,
                                               [PART_COOKIE] = MHD_COOKIE_KIND};
    return http.MHD_lookup_connection_value(connection, kinds[part], name);
}

static enum MHD_Result send_answer(web_exchange *web)
{
    const char *const headers[][2] = {
        {"Content-Type", web->type},
        {"Content-Security-Policy", web->has_own_style ? REPORT_POLICY : PAGE_POLICY},
        {"X-Content-Type-Options", "nosniff"},
        {"Cross-Origin-Resource-Policy", "same-origin"},
        {"Referrer-Policy", "same-origin"},
        {"Cache-Control", "no-store"},
        {"Connection", "close"},
        {"Set-Cookie", web->cookie},
        {"Location", web->location},
        {"Content-Disposition", web->save_as == NULL
                                    ? NULL
                                    : arena_printf(&web->arena, "attachment; filename=\"%s\"",
                                                   web_encoded(web, web->save_as))},
    };
    /* The bytes last until forget_request. */
    struct MHD_Response *response =
        http.MHD_create_response_from_buffer(web->out.size, web->out.data, MHD_RESPMEM_PERSISTENT);
    if (response == NULL) {
        return MHD_NO;
    }
    bool whole = !web->out.failed;
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        whole &= headers[i][1] == NULL ||
                 http.MHD_add_response_header(response, headers[i][0], headers[i][1]) == MHD_YES;
    }
    enum MHD_Result result =
        whole ? http.MHD_queue_response(web->connection, web->status, response) : MHD_NO;
    http.MHD_destroy_response(response);
    return result;
}

/* A stranger is answered before any of the body is read. */
static enum MHD_Result begin_request(office_server *server, web_exchange *web)
{
    lock_acquire(&server->lock);
    web_guard guard = server->guard;
    lock_release(&server->lock);
    if (guard_admit(&guard, web) != TACHO_OK) {
        routes_turn_away(web);
        return send_answer(web);
    }
    return web->location != NULL ? send_answer(web) : MHD_YES;
}

/* Called for the headers, for each piece of the body, and once more at its end. */
static enum MHD_Result take_request(void *context, struct MHD_Connection *connection,
                                    const char *path, const char *method, const char *version,
                                    const char *piece, size_t *piece_size, void **state)
{
    (void)version;
    office_server *server = context;
    web_exchange *web = *state;
    if (web == NULL) {
        *state = web = malloc(sizeof *web);
        if (web == NULL) {
            return MHD_NO;
        }
        *web = (web_exchange){.method = method,
                              .path = path,
                              .look_up = look_up,
                              .connection = connection,
                              .options = &server->options,
                              .downloads = &server->downloads,
                              .status = HTTP_OK};
        return begin_request(server, web);
    }
    if (*piece_size > 0) {
        buffer_append(&web->body, (tacho_bytes){(const uint8_t *)piece, *piece_size});
        *piece_size = 0;
        return web->body.failed ? MHD_NO : MHD_YES;
    }
    replace_arrival(server, connection, (arrival){.connection = NULL});
    routes_answer(web);
    return send_answer(web);
}

static void forget_request(void *context, struct MHD_Connection *connection, void **state,
                           enum MHD_RequestTerminationCode why)
{
    (void)context;
    (void)connection;
    (void)why;
    if (*state != NULL) {
        web_exchange_free(*state);
        free(*state);
        *state = NULL;
    }
}

static tacho_status listen_on_loopback(office_server *server, tacho_error *error)
{
    uint16_t port = server->options.listen;
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    server->daemon = http.MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, port, NULL,
        NULL, take_request, server, MHD_OPTION_SOCK_ADDR, &address, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)MOST_CONNECTIONS, MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS,
        MHD_OPTION_NOTIFY_COMPLETED, forget_request, NULL, MHD_OPTION_NOTIFY_CONNECTION,
        note_connection, server, MHD_OPTION_END);
    if (server->daemon == NULL) {
        return error_set(error, TACHO_ERROR_OUTPUT,
                         "cannot listen on port %u of 127.0.0.1: %s; choose another", port,
                         strerror(errno));
    }
    lock_acquire(&server->lock);
    server->guard.port = http.MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_BIND_PORT)->port;
    lock_release(&server->lock);
    snprintf(server->address, sizeof server->address, "http://127.0.0.1:%u/?token=%s",
             server->guard.port, server->guard.token);
    return TACHO_OK;
}

tacho_status office_start(const office_options *options, office_server **server, tacho_error *error)
{
    *server = NULL;
    office_server *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return error_no_memory(error);
    }
    made->options = *options;
    made->options.request_seconds =
        options->request_seconds == 0 ? USUAL_REQUEST_SECONDS : options->request_seconds;
    lock_init(&made->lock);
    downloader_init(&made->downloads, &made->options);
    tacho_archive *archive = NULL;
    tacho_status status = archive_open_trusting(options->folder, TACHO_ARCHIVE_CREATE,
                                                options->trust, &archive, error);
    tacho_archive_close(archive);
    status =
        status == TACHO_OK ? archive_add_roots(options->folder, options->trust, error) : status;
    status = status == TACHO_OK ? lazy_library_load(&library, error) : status;
    status = status == TACHO_OK ? guard_make_token(&made->guard, error) : status;
    status = status == TACHO_OK ? listen_on_loopback(made, error) : status;
    if (status == TACHO_OK) {
        *server = made;
    } else {
        office_stop(made);
    }
    return status;
}

const char *office_address(const office_server *server)
{
    return server->address;
}

void office_stop(office_server *server)
{
    if (server->daemon != NULL) {
        http.MHD_stop_daemon(server->daemon);
    }
    downloader_end(&server->downloads);
    lock_destroy(&server->lock);
    free(server);
}
