#include "link/capture.h"

static microseconds serial_now(serial_link *link)
{
    serial_link *inner = ((serial_recorder *)link)->inner;
    return inner->calls->now(inner);
}

static void record_moment(serial_link *link, capture_event_kind kind, unsigned number)
{
    microseconds now = serial_now(link);
    capture_write(((serial_recorder *)link)->writer,
                  (capture_event){.kind = kind, .start = now, .end = now, .number = number});
}

static tacho_status record_stream(serial_link *link, tacho_status status, capture_event_kind kind,
                                  tacho_bytes bytes)
{
    if (status == TACHO_OK) {
        capture_write_stream(((serial_recorder *)link)->writer, kind, serial_now(link), bytes);
    } else {
        record_moment(link, CAPTURE_LOST, 0);
    }
    return status;
}

static tacho_status serial_write(serial_link *link, tacho_bytes bytes, tacho_error *error)
{
    serial_link *inner = ((serial_recorder *)link)->inner;
    return record_stream(link, inner->calls->write(inner, bytes, error), CAPTURE_SENT, bytes);
}

static tacho_status serial_read(serial_link *link, microseconds until, byte_buffer *bytes,
                                tacho_error *error)
{
    serial_link *inner = ((serial_recorder *)link)->inner;
    size_t before = bytes->size;
    tacho_status status = inner->calls->read(inner, until, bytes, error);
    return record_stream(link, status, CAPTURE_RECEIVED, bytes_from(buffer_bytes(bytes), before));
}

static tacho_status serial_set_baud(serial_link *link, unsigned baud, tacho_error *error)
{
    serial_link *inner = ((serial_recorder *)link)->inner;
    tacho_status status = inner->calls->set_baud(inner, baud, error);
    record_moment(link, status == TACHO_OK ? CAPTURE_BAUD : CAPTURE_LOST, baud);
    return status;
}

static tacho_status serial_reopen(serial_link *link, tacho_error *error)
{
    serial_link *inner = ((serial_recorder *)link)->inner;
    return inner->calls->reopen(inner, error);
}

serial_link *serial_record(serial_recorder *recorder, serial_link *inner, capture_writer *writer)
{
    static const serial_calls calls = {serial_write,  serial_read, serial_set_baud,
                                       serial_reopen, serial_now,  NULL};
    *recorder = (serial_recorder){
        {.calls = &calls, .name = inner->name, .is_wireless = inner->is_wireless}, inner, writer};
    return &recorder->link;
}

static tacho_status record_answer(const card_recorder *self, tacho_status status,
                                  capture_event event)
{
    event.end = clock_monotonic();
    if (status != TACHO_OK) {
        event = (capture_event){.kind = CAPTURE_LOST, .start = event.end, .end = event.end};
    }
    capture_write(self->writer, event);
    return status;
}

static tacho_status card_reset(card_link *link, byte_buffer *atr, tacho_error *error)
{
    card_recorder *self = (card_recorder *)link;
    microseconds start = clock_monotonic();
    tacho_status status = self->inner->calls->reset(self->inner, atr, error);
    link->t0 = self->inner->t0;
    return record_answer(self, status,
                         (capture_event){.kind = CAPTURE_RESET,
                                         .start = start,
                                         .number = !link->t0,
                                         .bytes = buffer_bytes(atr)});
}

static tacho_status card_transmit(card_link *link, tacho_bytes command, byte_buffer *response,
                                  tacho_error *error)
{
    card_recorder *self = (card_recorder *)link;
    microseconds start = clock_monotonic();
    capture_write(
        self->writer,
        (capture_event){.kind = CAPTURE_SENT, .start = start, .end = start, .bytes = command});
    tacho_status status = self->inner->calls->transmit(self->inner, command, response, error);
    return record_answer(
        self, status,
        (capture_event){.kind = CAPTURE_RECEIVED, .start = start, .bytes = buffer_bytes(response)});
}

card_link *card_record(card_recorder *recorder, card_link *inner, capture_writer *writer)
{
    static const card_calls calls = {card_reset, card_transmit, NULL};
    *recorder = (card_recorder){{&calls, inner->name, false}, inner, writer};
    return &recorder->link;
}
