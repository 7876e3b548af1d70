#include <stdlib.h>
#include <strings.h>

#include "base/text.h"
#include "kwp/packets.h"
#include "link/capture.h"
#include "text/charset.h"

#define CAPTURE_SIZE_LIMIT ((size_t)64 << 20)

/* Cuts the next word off the line. */
static char *take_word(char **line)
{
    char *word = *line + strspn(*line, " \t");
    char *end = word + strcspn(word, " \t");
    *line = *end == '\0' ? end : end + 1;
    *end = '\0';
    return word;
}

static bool parse_seconds(char *word, microseconds *time)
{
    char *point = word + strcspn(word, ".");
    const char *decimals = *point == '\0' ? point : point + 1;
    *point = '\0';
    int64_t whole = 0;
    if (!parse_integer(word, 0, 100000000, &whole) ||
        decimals[strspn(decimals, "0123456789")] != '\0') {
        return false;
    }
    *time = SECONDS(whole);
    for (microseconds unit = 100000; unit > 0 && *decimals != '\0'; unit /= 10) {
        *time += unit * (*decimals++ - '0');
    }
    return true;
}

/* NULL, or what is wrong with the line. */
static const char *parse_event(capture *trace, char *line, capture_event *event)
{
    if (!parse_seconds(take_word(&line), &event->start) ||
        !parse_seconds(take_word(&line), &event->end)) {
        return "it does not begin with two times in seconds";
    }
    const char *mark = take_word(&line);
    int64_t number = 0;
    if (text_equal(mark, ">") || text_equal(mark, "<")) {
        event->kind = mark[0] == '>' ? CAPTURE_SENT : CAPTURE_RECEIVED;
    } else if (strcasecmp(mark, "lost") == 0) {
        event->kind = CAPTURE_LOST;
    } else if (trace->of_bluetooth && strcasecmp(mark, "grant") == 0) {
        event->kind = CAPTURE_GRANT;
    } else if (trace->of_bluetooth && strcasecmp(mark, "credit") == 0) {
        event->kind = CAPTURE_CREDIT;
    } else if (strcasecmp(mark, "baud") == 0 &&
               parse_integer(take_word(&line), 50, 4000000, &number)) {
        event->kind = CAPTURE_BAUD;
    } else if (strcasecmp(mark, "reset") == 0) {
        event->kind = CAPTURE_RESET;
        const char *protocol = take_word(&line);
        number = strcasecmp(protocol, "T=1") == 0;
        if (number == 0 && strcasecmp(protocol, "T=0") != 0) {
            return "'reset' is not followed by T=0 or T=1";
        }
    } else {
        return trace->of_bluetooth
                   ? "the times are not followed by >, <, 'grant', 'credit' or 'lost'"
                   : "the times are not followed by >, <, 'baud' and a rate, 'reset' or 'lost'";
    }
    event->number = (unsigned)number;
    event->end = MOST(event->end, event->start);
    byte_buffer bytes = {0};
    bool is_hex = parse_hex(line, &bytes);
    event->bytes = arena_copy(&trace->arena, buffer_bytes(&bytes));
    trace->arena.failed |= bytes.failed;
    buffer_free(&bytes);
    return is_hex ? NULL : "its bytes are not pairs of hexadecimal digits";
}

static tacho_status parse_header(capture *trace, char *line, tacho_error *error)
{
    int64_t version = 0;
    if (strcasecmp(take_word(&line), "tacho") != 0 ||
        strcasecmp(take_word(&line), "capture") != 0 ||
        !parse_integer(take_word(&line), 1, INT32_MAX, &version)) {
        return error_set(
            error, TACHO_ERROR_INPUT,
            "%s is not a capture: it does not begin with 'tacho capture' and a version",
            trace->name);
    }
    if (version > CAPTURE_FORMAT) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "%s is a capture of the newer format %d; "
                         "update tacho, which now reads up to format %d",
                         trace->name, (int)version, CAPTURE_FORMAT);
    }
    const char *device = take_word(&line);
    trace->of_card = strcasecmp(device, "card") == 0;
    trace->of_bluetooth = strcasecmp(device, "bluetooth") == 0;
    if (!trace->of_card && !trace->of_bluetooth && strcasecmp(device, "serial") != 0) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "%s is not a capture: its first line ends in neither 'serial' nor 'card' "
                         "nor 'bluetooth'",
                         trace->name);
    }
    return TACHO_OK;
}

static void unwrap_packet(packet_order *order, capture_event *event)
{
    packet_order own = {0};
    packet_data data = packet_take(event->kind == CAPTURE_SENT ? &own : order, event->bytes);
    *order = event->kind == CAPTURE_SENT ? (packet_order){0} : *order;
    event->packet = event->bytes;
    event->bytes = data.bytes;
    event->is_out_of_turn = !data.is_in_turn;
}

static tacho_status parse_lines(capture *trace, char *text, tacho_error *error)
{
    packet_order order = {0};
    bool has_header = false;
    for (size_t number = 1; text != NULL; number++) {
        char *line = text;
        text = strchr(text, '\n');
        if (text != NULL) {
            *text++ = '\0';
        }
        line[strcspn(line, "#")] = '\0';
        if (line[strspn(line, " \t")] == '\0') {
            continue;
        }
        if (!has_header) {
            has_header = true;
            if (parse_header(trace, line, error) != TACHO_OK) {
                return TACHO_ERROR_INPUT;
            }
            continue;
        }
        capture_event event = {.line = number};
        const char *fault = parse_event(trace, line, &event);
        if (fault != NULL) {
            return error_set(error, TACHO_ERROR_INPUT, "%s, line %zu: %s", trace->name, number,
                             fault);
        }
        if (trace->of_bluetooth && event.kind <= CAPTURE_RECEIVED) {
            unwrap_packet(&order, &event);
        }
        LIST_PUSH(&trace->events, event);
    }
    if (trace->events.failed || trace->arena.failed) {
        return error_no_memory(error);
    }
    return has_header
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_INPUT, "%s is empty, not a capture", trace->name);
}

tacho_status capture_parse(const char *name, tacho_bytes text, capture *trace, tacho_error *error)
{
    *trace = (capture){.name = name};
    byte_buffer decoded = {0};
    bool is_text = charset_decode_text_file(text, &decoded);
    char *lines = buffer_release(&decoded);
    tacho_status status = lines == NULL ? error_no_memory(error)
                          : is_text     ? parse_lines(trace, lines, error)
                                        : error_set(error, TACHO_ERROR_INPUT,
                                                    "%s is not a capture: it is not text", name);
    free(lines);
    return status;
}

tacho_status capture_read(const char *path, capture *trace, tacho_error *error)
{
    *trace = (capture){.name = path};
    byte_buffer text = {0};
    tacho_status status = file_read(path, CAPTURE_SIZE_LIMIT, &text, error);
    if (status == TACHO_OK) {
        status = capture_parse(path, buffer_bytes(&text), trace, error);
    }
    buffer_free(&text);
    return status;
}

void capture_free(capture *trace)
{
    free(trace->events.items);
    arena_free(&trace->arena);
    *trace = (capture){0};
}
