/* The capture format: a timed trace of a line or a card, as text (docs/formats.md). */
#ifndef LINK_CAPTURE_H
#define LINK_CAPTURE_H

#include "base/arena.h"
#include "base/files.h"
#include "link/card.h"
#include "link/serial.h"

/* Written in every capture. All up to this one must stay readable. */
enum {
    CAPTURE_FORMAT = 1
};

typedef enum capture_event_kind {
    CAPTURE_SENT,
    CAPTURE_RECEIVED,
    CAPTURE_BAUD,  /* `number` */
    CAPTURE_RESET, /* `number` is the protocol, T=0 or T=1; `bytes` the ATR */
    CAPTURE_LOST,  /* the adapter or card was pulled out, or the connection ended */
    CAPTURE_GRANT, /* `bytes` were written to Bluetooth's Credits */
    CAPTURE_CREDIT /* or came from it */
} capture_event_kind;

typedef struct capture_event {
    capture_event_kind kind;
    microseconds start;
    microseconds end;
    unsigned number;
    tacho_bytes bytes;
    size_t line;
    /* Once a capture of Bluetooth is read, `bytes` has only what a packet gave to a frame. */
    tacho_bytes packet;
    bool is_out_of_turn;
} capture_event;

typedef struct capture {
    bool of_card;
    bool of_bluetooth;
    const char *name;
    LIST_OF(capture_event) events;
    memory_arena arena;
} capture;

/* On failure too, the capture must be freed. */
tacho_status capture_read(const char *path, capture *trace, tacho_error *error);
tacho_status capture_parse(const char *name, tacho_bytes text, capture *trace, tacho_error *error);
void capture_free(capture *trace);

/* A failure to write ends the capture but not the download; `error` then has it. */
typedef struct capture_writer {
    output_file file;
    tacho_error error;
    microseconds origin;
    bool started;
    capture_event open_event;
    byte_buffer open_bytes;
} capture_writer;

/* `medium` is "serial", "card" or "bluetooth". */
tacho_status capture_create(capture_writer *writer, const char *path, const char *medium,
                            const char *device, tacho_error *error);
void capture_write(capture_writer *writer, capture_event event);
/* Bytes on a line: those that follow each other closely share an event. */
void capture_write_stream(capture_writer *writer, capture_event_kind kind, microseconds now,
                          tacho_bytes bytes);
tacho_status capture_finish(capture_writer *writer, tacho_error *error);

/* Links that record what passes through another. They borrow both arguments. */
typedef struct serial_recorder {
    serial_link link;
    serial_link *inner;
    capture_writer *writer;
} serial_recorder;

typedef struct card_recorder {
    card_link link;
    card_link *inner;
    capture_writer *writer;
} card_recorder;

serial_link *serial_record(serial_recorder *recorder, serial_link *inner, capture_writer *writer);
card_link *card_record(card_recorder *recorder, card_link *inner, capture_writer *writer);

/* Links that answer from a capture, which they borrow. The serial one has a virtual clock. */
tacho_status serial_replay(const capture *trace, serial_link **link, tacho_error *error);
tacho_status card_replay(const capture *trace, card_link **link, tacho_error *error);
/* Whether the replayed download made a request whose data field begins so. */
bool serial_replay_has_request(const serial_link *link, tacho_bytes start);
/* Whether its next request began to close the session. */
bool serial_replay_closes_next(const serial_link *link);

/* The capture explained, a line for each frame or APDU. */
void capture_explain(const capture *trace, bool with_bytes, byte_buffer *text);

#endif
