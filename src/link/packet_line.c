/* Runs the channel of packets and credits on a radio, so that it looks like a serial line. */
#include "link/radio.h"
#include "text/translate.h"

static microseconds line_now(serial_link *link)
{
    radio_link *radio = ((packet_line *)link)->radio;
    return radio->calls->now(radio);
}

static void record(packet_line *line, capture_event_kind kind, tacho_bytes bytes)
{
    microseconds now = line_now(&line->link);
    if (line->writer != NULL) {
        capture_write(line->writer,
                      (capture_event){.kind = kind, .start = now, .end = now, .bytes = bytes});
    }
}

static tacho_status note_radio(packet_line *line, tacho_status status)
{
    line->radio_is_gone = status != TACHO_OK;
    line->link.is_spent = line->radio->is_spent;
    return status;
}

static tacho_status write_value(packet_line *line, its_characteristic target, tacho_bytes bytes,
                                tacho_error *error)
{
    record(line, target == ITS_FIFO ? CAPTURE_SENT : CAPTURE_GRANT, bytes);
    return note_radio(line, line->radio->calls->write(line->radio, target, bytes, error));
}

static tacho_status explain_channel(packet_line *line, tacho_error *error)
{
    static const char *const troubles[] = {
        [CHANNEL_UNANSWERED] =
            /* TRANSLATORS: This and the next follow a unit's name, as its predicate. */
        TR_LATER("does not answer on its download service; switch the ignition on, "
                 "and come nearer"),
        [CHANNEL_STARVED] = TR_LATER("takes no further requests; come nearer, then download again"),
        /* ITS_10, ITS_11 and ITS_13 */
        [CHANNEL_REFUSED] =
            TR_LATER("refuses the Bluetooth connection; insert the driver card, or for the "
                     "unit's own data the company card; take out any workshop or control "
                     "card beside it, and unplug whatever is in the front socket"),
        /* ITS_15 */
        [CHANNEL_ENDED] =
            TR_LATER("ended the Bluetooth connection; leave the card in its slot, then "
                     "download again")};
    channel_stage stage = line->channel.stage;
    line->link.is_spent = stage == CHANNEL_REFUSED || stage == CHANNEL_UNANSWERED;
    return error_set(error, TACHO_ERROR_DEVICE, "%s %s", line->link.name, tr(troubles[stage]));
}

/* Does what is due, and leaves in `until` when more will be. */
static tacho_status advance(packet_line *line, microseconds *until, tacho_error *error)
{
    tacho_status status = TACHO_OK;
    while (status == TACHO_OK) {
        channel_action action = channel_step(&line->channel, line_now(&line->link));
        if (action.kind == CHANNEL_WAIT) {
            *until = LEAST(*until, action.until);
            break;
        }
        if (action.kind == CHANNEL_MISSED) {
            line->link.has_missed_request = true;
            *until = line_now(&line->link);
        } else if (action.kind == CHANNEL_WRITE) {
            status = write_value(line, action.target, action.bytes, error);
        } else {
            status = explain_channel(line, error);
        }
    }
    return status;
}

static tacho_status record_loss(packet_line *line, tacho_status status)
{
    if (status != TACHO_OK) {
        record(line, CAPTURE_LOST, NO_BYTES);
    }
    return status;
}

static tacho_status line_write(serial_link *link, tacho_bytes bytes, tacho_error *error)
{
    packet_line *line = (packet_line *)link;
    microseconds now = line_now(link);
    if (!channel_send(&line->channel, bytes, now)) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "a request is too long for one packet");
    }
    return record_loss(line, advance(line, &now, error));
}

static tacho_status line_read(serial_link *link, microseconds until, byte_buffer *bytes,
                              tacho_error *error)
{
    packet_line *line = (packet_line *)link;
    radio_value value = {.size = 0};
    tacho_status status = advance(line, &until, error);
    if (status == TACHO_OK) {
        status = note_radio(line, line->radio->calls->read(line->radio, until, &value, error));
    }
    if (status == TACHO_OK && value.size > 0) {
        tacho_bytes arrived = radio_value_bytes(&value);
        record(line, value.characteristic == ITS_FIFO ? CAPTURE_RECEIVED : CAPTURE_CREDIT, arrived);
        buffer_append(
            bytes, channel_receive(&line->channel, value.characteristic, arrived, line_now(link)));
        link->has_missed_request = false;
    }
    return record_loss(line, status);
}

static tacho_status line_reopen(serial_link *link, tacho_error *error)
{
    packet_line *line = (packet_line *)link;
    channel_reopen(&line->channel, !line->radio_is_gone && channel_needs_closing(&line->channel));
    return line->radio_is_gone ? note_radio(line, line->radio->calls->reconnect(line->radio, error))
                               : TACHO_OK;
}

static void line_close(serial_link *link)
{
    packet_line *line = (packet_line *)link;
    if (!line->radio_is_gone && channel_needs_closing(&line->channel)) {
        write_value(line, ITS_CREDITS, BYTES(ITS_CLOSE), NULL);
    }
}

serial_link *packet_line_open(packet_line *line, radio_link *radio, capture_writer *writer)
{
    static const serial_calls calls = {line_write,  line_read, serial_ignore_baud,
                                       line_reopen, line_now,  line_close};
    *line = (packet_line){.link = {.calls = &calls, .name = radio->name, .is_wireless = true},
                          .radio = radio,
                          .writer = writer};
    return &line->link;
}
