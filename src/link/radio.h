/* A Bluetooth connection to a unit's download service, and the line that the master sees on it. */
#ifndef LINK_RADIO_H
#define LINK_RADIO_H

#include "kwp/channel.h"
#include "link/capture.h"

typedef struct radio_value {
    its_characteristic characteristic;
    uint8_t bytes[LONGEST_PACKET];
    size_t size;
} radio_value;

static inline radio_value radio_value_of(its_characteristic characteristic, tacho_bytes bytes)
{
    radio_value value = {.characteristic = characteristic};
    value.size = bytes_copy(value.bytes, bytes_slice(bytes, 0, sizeof value.bytes));
    return value;
}

static inline tacho_bytes radio_value_bytes(const radio_value *value)
{
    return (tacho_bytes){value->bytes, value->size};
}

typedef struct radio_link radio_link;

/* Both characteristics are subscribed to. TACHO_ERROR_DEVICE means that the connection is gone;
 * `reconnect` may bring it back. */
typedef struct radio_calls {
    tacho_status (*write)(radio_link *link, its_characteristic target, tacho_bytes bytes,
                          tacho_error *error);
    /* The next indication, waiting until `until` or a signal. Its size is 0 if none came. */
    tacho_status (*read)(radio_link *link, microseconds until, radio_value *value,
                         tacho_error *error);
    /* Waits a moment, then connects and subscribes again. It never pairs. */
    tacho_status (*reconnect)(radio_link *link, tacho_error *error);
    microseconds (*now)(radio_link *link);
    void (*close)(radio_link *link);
} radio_calls;

struct radio_link {
    const radio_calls *calls;
    const char *name;
    bool is_spent; /* reconnecting cannot help */
};

typedef struct packet_line {
    serial_link link;
    radio_link *radio;
    capture_writer *writer;
    its_channel channel;
    bool radio_is_gone;
} packet_line;

/* Borrows the radio, and the writer of its capture, which may be NULL. Close it with serial_close
 * before the radio. */
serial_link *packet_line_open(packet_line *line, radio_link *radio, capture_writer *writer);

#endif
