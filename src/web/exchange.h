/* One request and its answer, free of the HTTP library. */
#ifndef WEB_EXCHANGE_H
#define WEB_EXCHANGE_H

#include "archive/archive.h"
#include "base/stream.h"
#include "web/office.h"

enum {
    HTTP_OK = 200,
    HTTP_ACCEPTED = 202,
    HTTP_SEE_OTHER = 303,
    HTTP_BAD_REQUEST = 400,
    HTTP_UNAUTHORIZED = 401,
    HTTP_FORBIDDEN = 403,
    HTTP_NOT_FOUND = 404,
    HTTP_WRONG_METHOD = 405,
    HTTP_CONFLICT = 409,
    HTTP_LENGTH_REQUIRED = 411,
    HTTP_TOO_LARGE = 413,
    HTTP_UNPROCESSABLE = 422,
    HTTP_TOO_MANY_REQUESTS = 429,
    HTTP_FAILED = 500
};

#define TYPE_HTML "text/html; charset=utf-8"
#define TYPE_JSON "application/json"
#define TYPE_BYTES "application/octet-stream"

typedef enum request_part {
    PART_PARAMETER,
    PART_HEADER,
    PART_COOKIE
} request_part;

/* What a route asks of whoever uses it. */
typedef enum web_right {
    RIGHT_NONE,   /* not even a login */
    RIGHT_ANY,    /* every role */
    RIGHT_READ,   /* all but upload-only */
    RIGHT_UPLOAD, /* all but read-only */
    RIGHT_CHANGE, /* office and administrator */
    RIGHT_ADMINISTER
} web_right;

typedef struct web_user {
    const char *name;     /* NULL under the printed token, which gives every right */
    const char *language; /* NULL if none is chosen */
    unsigned denied;      /* a bit for each web_right */
    int64_t id;
    int64_t token;   /* the number of the API token, or 0 */
    bool is_program; /* it sent a token in a header */
    bool has_printed_token;
} web_user;

/* What page_begin was given, and where in `out` the page's own content lies. */
typedef struct page_frame {
    int section;
    char title[256];
    size_t start, end;
} page_frame;

typedef struct web_exchange {
    /* The request */
    const char *method;
    const char *path;
    const char *query; /* the parameters, encoded as in an address */
    const char *peer;  /* the IP address that it comes from */
    const char *(*look_up)(void *connection, request_part part, const char *name);
    void *connection;
    byte_buffer body; /* only to be read: a large one is on disk */
    byte_buffer form; /* each field's name and value, with their terminators */
    /* What a handler works with */
    const office_options *options;
    const struct web_guard *guard;
    struct downloader *downloads;
    tacho_archive *archive;
    const char *item; /* what the route's '*' stood for */
    web_user user;
    const tacho_zone *zone;
    tacho_time today;
    size_t *deferred; /* for review_options, while the background is at the same work */
    memory_arena arena;
    tacho_error error;
    /* The answer */
    unsigned status;
    const char *type;
    const char *save_as;
    const char *cookie;
    const char *location;
    bool has_own_style;
    const char *deed; /* what a change did, in English, for the log of who did what */
    page_frame frame;
    byte_buffer out;
} web_exchange;

static inline bool web_may(const web_exchange *web, web_right right)
{
    return (web->user.denied & 1U << right) == 0;
}

static inline bool web_only_reads(const web_exchange *web)
{
    return strcmp(web->method, "GET") == 0 || strcmp(web->method, "HEAD") == 0;
}

static inline bool web_is_api(const web_exchange *web)
{
    return strncmp(web->path, "/api/", strlen("/api/")) == 0;
}

/* On failure, whatever it wrote gives way to the message in `error`. */
typedef tacho_status web_handler(web_exchange *web);

/* Fails with this HTTP status. */
#define web_refuse(web, code, ...)                                                                 \
    ((web)->status = (code), error_set(&(web)->error, TACHO_ERROR_ARGUMENT, __VA_ARGS__))

const char *web_header(const web_exchange *web, const char *name);
/* Makes the fields of a body of application/x-www-form-urlencoded parameters. */
tacho_status web_read_form(web_exchange *web);
/* From the address, or else the form. NULL if it is absent or empty. */
const char *web_parameter(const web_exchange *web, const char *name);
/* The values of a form's field that is repeated, as check boxes are: the one after `previous`, or
 * with NULL the first. NULL after the last. */
const char *web_next_value(const web_exchange *web, const char *name, const char *previous);
/* Answers a form's POST by sending the browser to an address of ours. Returns TACHO_OK. */
tacho_status web_see_other(web_exchange *web, const char *location);
/* Leaves `day` as it is if the parameter is absent. */
tacho_status web_day(web_exchange *web, const char *name, tacho_time *day);
/* The position among the names; 0 if the parameter is absent. */
tacho_status web_choice(web_exchange *web, const char *name, const char *const *names, size_t count,
                        unsigned *choice);
/* From "driver", "vehicle", "from" and "to". */
tacho_status web_selection(web_exchange *web, tacho_selection *selection);
tacho_status web_selection_with_logs(web_exchange *web, tacho_selection *selection);
/* Percent-encoded, for an address. */
const char *web_encoded(web_exchange *web, const char *text);
/* For an answer that may be large, in place of `out`. Set `type` and `save_as` before writing: once
 * much has been written it is on its way, and a failure can only break it off. The server finishes
 * and frees the stream. */
output_stream *web_stream(web_exchange *web);
void web_exchange_free(web_exchange *web);

#endif
