/* Messages on the serial line (Appendix 7, 2.2.1 and 2.2.2). */
#ifndef KWP_FRAME_H
#define KWP_FRAME_H

#include "base/buffer.h"
#include "base/clock.h"

enum {
    KWP_IDE_ADDRESS = 0xF0,
    KWP_UNIT_ADDRESS = 0xEE,
    KWP_LONGEST_DATA = 255,
    KWP_LONGEST_FRAME = 4 + KWP_LONGEST_DATA + 1,
    /* SID, TREP and the counter leave this much of a full sub-message. */
    KWP_PART_SIZE = KWP_LONGEST_DATA - 4,
    KWP_ABORT_COUNTER = 0xFFFF
};

enum kwp_service {
    KWP_START_SESSION = 0x10,
    KWP_REQUEST_UPLOAD = 0x35,
    KWP_TRANSFER_DATA = 0x36,
    KWP_TRANSFER_EXIT = 0x37,
    KWP_START_COMMUNICATION = 0x81,
    KWP_STOP_COMMUNICATION = 0x82,
    KWP_ACKNOWLEDGE = 0x83,
    KWP_LINK_CONTROL = 0x87,
    KWP_POSITIVE = 0x40, /* added to the request's */
    KWP_NEGATIVE = 0x7F
};

enum kwp_sub_function {
    KWP_VERIFY_RATE = 0x01,    /* DDP_052, step one */
    KWP_SWITCH_RATE = 0x02,    /* step two */
    KWP_DEFAULT_SESSION = 0x81 /* DDP_007 */
};

/* DDP_018 */
enum kwp_refusal {
    KWP_GENERAL_REJECT = 0x10,
    KWP_SERVICE_NOT_SUPPORTED = 0x11,
    KWP_SUB_FUNCTION_NOT_SUPPORTED = 0x12,
    KWP_INCORRECT_LENGTH = 0x13,
    KWP_CONDITIONS_NOT_CORRECT = 0x22,
    KWP_OUT_OF_RANGE = 0x31,
    KWP_UPLOAD_NOT_ACCEPTED = 0x50,
    KWP_RESPONSE_PENDING = 0x78,
    KWP_DATA_NOT_AVAILABLE = 0xFA
};

/* Whether a refusal finds fault with the request rather than with the unit's state. */
static inline bool kwp_means_unsupported(uint8_t code)
{
    return code <= KWP_INCORRECT_LENGTH || code == KWP_OUT_OF_RANGE;
}

/* DDP_052 numbers these from 1. */
#define KWP_RATE_COUNT 5
extern const unsigned kwp_rates[KWP_RATE_COUNT];
#define KWP_FIRST_RATE 9600U
/* The data field that offers kwp_rates[index]. */
#define KWP_RATE_OFFER(index) BYTES(KWP_LINK_CONTROL, KWP_VERIFY_RATE, 0x01, (uint8_t)((index) + 1))

/* A start bit, eight data bits, parity and a stop bit (INT_005). */
static inline microseconds wire_time(size_t bytes, unsigned baud)
{
    return (SECONDS(bytes) * 11 + baud - 1) / baud;
}

typedef struct kwp_frame {
    uint8_t bytes[KWP_LONGEST_FRAME];
    size_t size;
} kwp_frame;

uint8_t kwp_checksum(tacho_bytes bytes);

/* A request with this data field. */
kwp_frame kwp_request(tacho_bytes data);

static inline tacho_bytes kwp_frame_bytes(const kwp_frame *frame)
{
    return (tacho_bytes){frame->bytes, frame->size};
}

/* The data field of a whole frame, from its SID on. */
tacho_bytes kwp_frame_data(const kwp_frame *frame);

typedef enum kwp_scan {
    KWP_SCAN_MORE,
    KWP_SCAN_FRAME,
    KWP_SCAN_BAD_CHECKSUM
} kwp_scan;

/* Gathers a frame for `target`, skipping stray bytes before its header. Starts as {target}. */
typedef struct kwp_scanner {
    uint8_t target;
    kwp_frame frame;
    bool complete;
} kwp_scanner;

kwp_scan kwp_scanner_take(kwp_scanner *scanner, uint8_t byte);
/* Whether a header has come and its frame has not ended. */
bool kwp_scanner_is_inside(const kwp_scanner *scanner);
void kwp_scanner_reset(kwp_scanner *scanner);

#endif
