/* Answers each request as the captured unit did, and as late. Requests are looked up rather than
 * expected in turn, since other roots make a download fetch other transfers again. */
#include <stdlib.h>

#include "kwp/explain.h"
#include "link/capture.h"

typedef struct captured_request {
    uint8_t data[16];
    size_t size;
    size_t event; /* in which it ends */
} captured_request;

typedef struct replay_link {
    serial_link link;
    const capture *trace;
    LIST_OF(captured_request) requests;
    size_t next_request;
    kwp_scanner scanner;
    microseconds now;
    /* The answer under way: the next event, and what turns its time into ours. */
    size_t next_event;
    microseconds shift;
} replay_link;

static tacho_bytes data_of(const captured_request *request)
{
    return (tacho_bytes){request->data, request->size};
}

static bool is_acknowledgement(tacho_bytes data)
{
    return bytes_number(data, 0, 1) == KWP_ACKNOWLEDGE;
}

/* SIZE_MAX if there is none. An acknowledgement means something only within its own transfer. */
static size_t find_request(const replay_link *self, tacho_bytes data, bool forwards)
{
    const captured_request *requests = self->requests.items;
    size_t candidates = forwards ? self->requests.count - self->next_request : self->next_request;
    for (size_t step = 0; step < candidates; step++) {
        size_t i = forwards ? self->next_request + step : self->next_request - 1 - step;
        if (bytes_equal(data_of(&requests[i]), data)) {
            return i;
        }
        if (is_acknowledgement(data) && !is_acknowledgement(data_of(&requests[i]))) {
            break;
        }
    }
    return SIZE_MAX;
}

static bool is_request(const replay_link *self, size_t request, uint8_t service)
{
    return request < self->requests.count &&
           bytes_equal(data_of(&self->requests.items[request]), BYTES(service));
}

static tacho_status answer(replay_link *self, tacho_bytes data, tacho_error *error)
{
    /* After a failed start, the captured download did not look for an old session. */
    if (bytes_equal(data, BYTES(KWP_TRANSFER_EXIT)) &&
        is_request(self, self->next_request - 1, KWP_START_COMMUNICATION) &&
        (is_request(self, self->next_request, KWP_START_COMMUNICATION) ||
         self->next_request == self->requests.count)) {
        return TACHO_OK;
    }
    size_t found = find_request(self, data, true);
    found = found == SIZE_MAX ? find_request(self, data, false) : found;
    if (found == SIZE_MAX) {
        byte_buffer request = {0};
        bool in_parts = false;
        kwp_explain(data, &in_parts, &request);
        error_describe(error, TACHO_ERROR_DEVICE,
                       "%s holds no answer to \"%s\": the captured download ended before it",
                       self->trace->name, buffer_string(&request));
        buffer_free(&request);
        return TACHO_ERROR_DEVICE;
    }
    self->next_request = found + 1;
    self->next_event = self->requests.items[found].event + 1;
    self->shift = self->now - self->trace->events.items[self->next_event - 1].end;
    return TACHO_OK;
}

static tacho_status replay_write(serial_link *link, tacho_bytes bytes, tacho_error *error)
{
    replay_link *self = (replay_link *)link;
    self->next_event = self->trace->events.count;
    for (size_t i = 0; i < bytes.size; i++) {
        if (kwp_scanner_take(&self->scanner, bytes.data[i]) == KWP_SCAN_FRAME) {
            return answer(self, kwp_frame_data(&self->scanner.frame), error);
        }
    }
    return TACHO_OK;
}

static tacho_status replay_read(serial_link *link, microseconds until, byte_buffer *bytes,
                                tacho_error *error)
{
    replay_link *self = (replay_link *)link;
    const capture *trace = self->trace;
    for (; self->next_event < trace->events.count; self->next_event++) {
        const capture_event *event = &trace->events.items[self->next_event];
        if (event->kind == CAPTURE_SENT || event->start + self->shift > until) {
            break;
        }
        if (event->kind == CAPTURE_RECEIVED || event->kind == CAPTURE_LOST) {
            self->now = MOST(self->now, event->end + self->shift);
            self->next_event++;
            buffer_append(bytes, event->bytes);
            return event->kind == CAPTURE_RECEIVED
                       ? TACHO_OK
                       : error_set(error, TACHO_ERROR_DEVICE, "%s (%s, line %zu)",
                                   link->is_wireless ? "the connection ended"
                                                     : "the adapter was unplugged",
                                   trace->name, event->line);
        }
    }
    self->now = MOST(self->now, until);
    return TACHO_OK;
}

tacho_status serial_ignore_baud(serial_link *link, unsigned baud, tacho_error *error)
{
    (void)link;
    (void)baud;
    (void)error;
    return TACHO_OK;
}

static tacho_status replay_reopen(serial_link *link, tacho_error *error)
{
    (void)error;
    replay_link *self = (replay_link *)link;
    self->now += SECONDS(1);
    kwp_scanner_reset(&self->scanner);
    return TACHO_OK;
}

static microseconds replay_now(serial_link *link)
{
    return ((replay_link *)link)->now;
}

static void replay_close(serial_link *link)
{
    free(((replay_link *)link)->requests.items);
    free(link);
}

static void list_requests(replay_link *self)
{
    for (size_t i = 0; i < self->trace->events.count; i++) {
        const capture_event *event = &self->trace->events.items[i];
        if (event->kind == CAPTURE_LOST) {
            kwp_scanner_reset(&self->scanner);
        }
        for (size_t j = 0; event->kind == CAPTURE_SENT && j < event->bytes.size; j++) {
            captured_request request = {.event = i};
            if (kwp_scanner_take(&self->scanner, event->bytes.data[j]) == KWP_SCAN_FRAME) {
                tacho_bytes data =
                    bytes_slice(kwp_frame_data(&self->scanner.frame), 0, sizeof request.data);
                request.size = bytes_copy(request.data, data);
                LIST_PUSH(&self->requests, request);
            }
        }
    }
    kwp_scanner_reset(&self->scanner);
}

tacho_status serial_replay(const capture *trace, serial_link **link, tacho_error *error)
{
    static const serial_calls calls = {replay_write,  replay_read, serial_ignore_baud,
                                       replay_reopen, replay_now,  replay_close};
    *link = NULL;
    if (trace->of_card) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "%s is the capture of a card in a reader; use 'download card'",
                         trace->name);
    }
    replay_link *self = calloc(1, sizeof *self);
    if (self == NULL) {
        return error_no_memory(error);
    }
    *self = (replay_link){
        .link = {.calls = &calls, .name = trace->name, .is_wireless = trace->of_bluetooth},
        .trace = trace,
        .scanner = {.target = KWP_UNIT_ADDRESS},
        .next_event = trace->events.count};
    list_requests(self);
    if (self->requests.failed) {
        replay_close(&self->link);
        return error_no_memory(error);
    }
    *link = &self->link;
    return TACHO_OK;
}

bool serial_replay_has_request(const serial_link *link, tacho_bytes start)
{
    const replay_link *self = (const replay_link *)link;
    for (size_t i = 0; i < self->requests.count; i++) {
        if (bytes_begin_with(data_of(&self->requests.items[i]), start)) {
            return true;
        }
    }
    return false;
}

bool serial_replay_closes_next(const serial_link *link)
{
    const replay_link *self = (const replay_link *)link;
    return is_request(self, self->next_request, KWP_TRANSFER_EXIT);
}
