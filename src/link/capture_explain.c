#include <inttypes.h>

#include "base/text.h"
#include "card/apdu.h"
#include "kwp/channel.h"
#include "kwp/explain.h"
#include "link/capture.h"

typedef struct explainer {
    byte_buffer *text;
    bool with_bytes;
    bool in_parts;
    struct direction {
        kwp_scanner scanner;
        size_t unexplained;
        microseconds since;
        const char *arrow;
    } directions[2];
} explainer;

static void begin_line(explainer *state, microseconds time, const char *arrow)
{
    buffer_printf(state->text, "%5" PRId64 ".%03" PRId64 "  %s ", time / SECONDS(1),
                  time % SECONDS(1) / 1000, arrow);
}

static void end_line(explainer *state, tacho_bytes bytes)
{
    if (state->with_bytes && bytes.size > 0) {
        buffer_printf(state->text, "\n%13s", "");
        buffer_hex(state->text, bytes, " ");
    }
    buffer_byte(state->text, '\n');
}

static void report_unexplained(explainer *state, struct direction *way, size_t count,
                               const char *what)
{
    if (count > 0) {
        begin_line(state, way->since, way->arrow);
        buffer_printf(state->text, "%zu %s\n", count, what);
    }
    way->unexplained = 0;
}

static void abandon_frame(explainer *state, struct direction *way)
{
    report_unexplained(state, way, way->unexplained,
                       kwp_scanner_is_inside(&way->scanner) ? "bytes of a frame that breaks off"
                                                            : "stray bytes");
    kwp_scanner_reset(&way->scanner);
}

static void explain_stray_packet(explainer *state, const capture_event *event)
{
    begin_line(state, event->start, state->directions[event->kind].arrow);
    buffer_printf(state->text, "packet %u, of %zu bytes, is out of turn",
                  bytes_number(event->packet, 1, 1), event->packet.size);
    end_line(state, event->packet);
}

static void explain_credits(explainer *state, const capture_event *event)
{
    uint32_t count = bytes_number(event->bytes, 0, 1);
    if (event->bytes.size != 1) {
        buffer_printf(state->text, "credits of %zu bytes, not one", event->bytes.size);
    } else if (count == ITS_CLOSE) {
        buffer_text(state->text, event->kind == CAPTURE_GRANT
                                     ? "the connection is closed"
                                     : "the unit refuses or ends the connection");
    } else {
        buffer_printf(state->text, "%u credit%s", count, plural(count));
    }
}

static void explain_stream(explainer *state, const capture_event *event)
{
    struct direction *way = &state->directions[event->kind];
    if (event->kind == CAPTURE_SENT) {
        abandon_frame(state, &state->directions[CAPTURE_RECEIVED]);
    }
    if (event->is_out_of_turn) {
        explain_stray_packet(state, event);
    }
    for (size_t i = 0; i < event->bytes.size; i++) {
        way->since = way->unexplained++ == 0 ? event->start : way->since;
        kwp_scan scan = kwp_scanner_take(&way->scanner, event->bytes.data[i]);
        if (scan == KWP_SCAN_MORE) {
            continue;
        }
        const kwp_frame *frame = &way->scanner.frame;
        report_unexplained(state, way, way->unexplained - frame->size, "stray bytes");
        begin_line(state, way->since, way->arrow);
        if (scan == KWP_SCAN_FRAME) {
            kwp_explain(kwp_frame_data(frame), &state->in_parts, state->text);
        } else {
            buffer_printf(state->text, "a frame of %zu bytes with a wrong checksum", frame->size);
        }
        end_line(state, kwp_frame_bytes(frame));
    }
}

static void explain_event(explainer *state, const capture_event *event)
{
    bool is_ours = event->kind == CAPTURE_SENT || event->kind == CAPTURE_GRANT;
    bool is_theirs = event->kind == CAPTURE_RECEIVED || event->kind == CAPTURE_CREDIT;
    begin_line(state, event->start, is_ours ? ">" : is_theirs ? "<" : " ");
    switch (event->kind) {
    case CAPTURE_SENT:
        apdu_explain_command(event->bytes, state->text);
        break;
    case CAPTURE_RECEIVED:
        apdu_explain_response(event->bytes, state->text);
        break;
    case CAPTURE_BAUD:
        buffer_printf(state->text, "the line is set to %u Bd", event->number);
        break;
    case CAPTURE_RESET:
        buffer_printf(state->text, "the card is reset, and speaks T=%u", event->number);
        break;
    case CAPTURE_LOST:
        buffer_text(state->text, "the device is gone");
        break;
    case CAPTURE_GRANT:
    case CAPTURE_CREDIT:
        explain_credits(state, event);
        break;
    }
    end_line(state, event->bytes);
}

void capture_explain(const capture *trace, bool with_bytes, byte_buffer *text)
{
    explainer state = {
        text,
        with_bytes,
        false,
        {[CAPTURE_SENT] = {.scanner = {.target = KWP_UNIT_ADDRESS}, .arrow = ">"},
         [CAPTURE_RECEIVED] = {.scanner = {.target = KWP_IDE_ADDRESS}, .arrow = "<"}}};
    for (size_t i = 0; i < trace->events.count; i++) {
        const capture_event *event = &trace->events.items[i];
        if (!trace->of_card && event->kind <= CAPTURE_RECEIVED) {
            explain_stream(&state, event);
        } else {
            explain_event(&state, event);
        }
    }
    abandon_frame(&state, &state.directions[CAPTURE_RECEIVED]);
    abandon_frame(&state, &state.directions[CAPTURE_SENT]);
}
