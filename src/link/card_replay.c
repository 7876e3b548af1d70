#include <stdlib.h>

#include "card/apdu.h"
#include "link/capture.h"

typedef struct replayed_card {
    card_link link;
    const capture *trace;
    size_t next;
    tacho_bytes application; /* the command that selected it */
} replayed_card;

static bool is_write(tacho_bytes command)
{
    return bytes_number(command, 1, 1) == INS_UPDATE_BINARY;
}

static tacho_status take_answer(replayed_card *self, capture_event_kind kind, byte_buffer *answer,
                                tacho_error *error)
{
    const capture *trace = self->trace;
    if (self->next >= trace->events.count || trace->events.items[self->next].kind != kind) {
        return error_set(error, TACHO_ERROR_DEVICE,
                         "the card was pulled out, or the capture %s ends early", trace->name);
    }
    buffer_append(answer, trace->events.items[self->next++].bytes);
    return TACHO_OK;
}

static tacho_status replay_reset(card_link *link, byte_buffer *atr, tacho_error *error)
{
    replayed_card *self = (replayed_card *)link;
    tacho_status status = take_answer(self, CAPTURE_RESET, atr, error);
    if (status == TACHO_OK) {
        link->t0 = self->trace->events.items[self->next - 1].number == 0;
    }
    return status;
}

static bool is_command(const capture *trace, size_t index, tacho_bytes start)
{
    return index < trace->events.count && trace->events.items[index].kind == CAPTURE_SENT &&
           bytes_begin_with(trace->events.items[index].bytes, start);
}

static bool succeeded(const capture *trace, size_t command)
{
    return command + 1 < trace->events.count &&
           bytes_equal(trace->events.items[command + 1].bytes, BYTES(0x90, 0x00));
}

static bool selects_application(tacho_bytes command)
{
    return bytes_number(command, 1, 2) == (INS_SELECT << 8 | 0x04);
}

/* Other roots make a download read other files again, so a selection or a write is looked for
 * anywhere in its application: first further on, then from the start. */
static size_t find_command(const replayed_card *self, tacho_bytes command)
{
    const capture *trace = self->trace;
    size_t earlier = SIZE_MAX;
    tacho_bytes application = NO_BYTES;
    for (size_t i = 0; i < trace->events.count; i++) {
        if (is_command(trace, i, command) && (i == self->next || selects_application(command) ||
                                              bytes_equal(application, self->application))) {
            if (i >= self->next) {
                return i;
            }
            earlier = i;
        }
        if (is_command(trace, i, NO_BYTES) && selects_application(trace->events.items[i].bytes) &&
            succeeded(trace, i)) {
            application = trace->events.items[i].bytes;
        }
    }
    return earlier;
}

/* Where release 1.0 asked otherwise than a download does now. It gave a file up at a status that it
 * did not know, which an empty response brings about; and it fetched 256 bytes at once. */
static bool answer_as_before(const replayed_card *self, tacho_bytes command, byte_buffer *response)
{
    const capture *trace = self->trace;
    uint32_t instruction = bytes_number(command, 1, 1);
    if (instruction == INS_GET_RESPONSE &&
        is_command(trace, self->next, BYTES(0x00, INS_GET_RESPONSE, 0x00, 0x00, 0x00))) {
        buffer_number(response, SW_EXACT_LENGTH, 2);
        return true;
    }
    tacho_bytes last = self->next == 0 ? NO_BYTES : trace->events.items[self->next - 1].bytes;
    bool was_refused = last.size >= 2 && bytes_number(last, last.size - 2, 2) != SW_OK;
    return (instruction == INS_READ_BINARY || instruction == INS_READ_BINARY_ODD) && was_refused &&
           is_command(trace, self->next, NO_BYTES);
}

static tacho_status replay_transmit(card_link *link, tacho_bytes command, byte_buffer *response,
                                    tacho_error *error)
{
    replayed_card *self = (replayed_card *)link;
    const capture *trace = self->trace;
    /* The time that marks a card differs from run to run. */
    tacho_bytes sought = is_write(command) ? bytes_slice(command, 0, 5) : command;
    size_t index = is_write(command) || bytes_number(command, 1, 1) == INS_SELECT
                       ? find_command(self, sought)
                       : self->next;
    if (is_command(trace, index, sought)) {
        /* To select the present application once more is no reason to go back. */
        size_t resumed =
            index < self->next && bytes_equal(command, self->application) ? self->next : 0;
        if (selects_application(command) && succeeded(trace, index)) {
            self->application = trace->events.items[index].bytes;
        }
        self->next = index + 1;
        tacho_status status = take_answer(self, CAPTURE_RECEIVED, response, error);
        self->next = MOST(self->next, resumed);
        return status;
    }
    if (answer_as_before(self, command, response)) {
        return TACHO_OK;
    }
    byte_buffer asked = {0};
    apdu_explain_command(command, &asked);
    error_describe(error, TACHO_ERROR_DEVICE, "%s holds no answer to \"%s\" at this point",
                   trace->name, buffer_string(&asked));
    buffer_free(&asked);
    return TACHO_ERROR_DEVICE;
}

static void replay_close(card_link *link)
{
    free(link);
}

tacho_status card_replay(const capture *trace, card_link **link, tacho_error *error)
{
    static const card_calls calls = {replay_reset, replay_transmit, replay_close};
    replayed_card *self = calloc(1, sizeof *self);
    *link = (card_link *)self;
    if (self == NULL) {
        return error_no_memory(error);
    }
    *self = (replayed_card){{&calls, trace->name, false}, trace, 0, NO_BYTES};
    return TACHO_OK;
}
