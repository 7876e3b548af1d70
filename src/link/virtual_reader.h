/* The card's end of vsmartcard's virtual reader, vpcd, on this machine. */
#ifndef LINK_VIRTUAL_READER_H
#define LINK_VIRTUAL_READER_H

#include "base/buffer.h"
#include "base/clock.h"

#define VIRTUAL_READER_PORT 35963

/* Messages of one byte. Any longer one is an APDU. */
enum virtual_reader_control {
    VPCD_POWER_OFF = 0,
    VPCD_POWER_ON = 1,
    VPCD_RESET = 2,
    VPCD_SEND_ATR = 4
};

/* Connecting inserts the card, and closing the descriptor withdraws it. */
tacho_status virtual_reader_connect(unsigned port, int *descriptor, tacho_error *error);
/* Leaves `message` empty if none has come by `until`. False once the reader has gone. */
bool virtual_reader_receive(int descriptor, microseconds until, byte_buffer *message);
bool virtual_reader_send(int descriptor, tacho_bytes message);

#endif
