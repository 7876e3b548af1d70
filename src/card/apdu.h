/* One command to a card and its whole answer, over T=0 or T=1 (Appendix 2, 3.4 and 3.5). */
#ifndef CARD_APDU_H
#define CARD_APDU_H

#include "base/buffer.h"

enum {
    APDU_LONGEST_COMMAND = 16,
    APDU_LONGEST_DATA = 256,
    /* TCS_306 of Annex IB allows 255 bytes. With its status, this much fits one block of T=1. */
    APDU_LONGEST_READ = 252,
    APDU_LONGEST_RESPONSE = APDU_LONGEST_DATA + 2
};

/* It lists a generation 2 card's applications (TCS_145), and is no part of a download. */
enum {
    EF_DIRECTORY = 0x2F00,
    DIRECTORY_SIZE = 20
};

enum card_instruction {
    INS_SECURITY_OPERATION = 0x2A,
    INS_SELECT = 0xA4,
    INS_READ_BINARY = 0xB0,
    INS_READ_BINARY_ODD = 0xB1,
    INS_GET_RESPONSE = 0xC0,
    INS_UPDATE_BINARY = 0xD6
};

enum card_status {
    SW_BROKEN = 0x0000, /* not the card's: its answers made no sense */
    SW_MORE_DATA = 0x6100,
    SW_DATA_MAY_BE_CORRUPT = 0x6281,
    SW_END_OF_FILE = 0x6282,
    SW_MEMORY_UNCHANGED = 0x6400,
    SW_MEMORY_CHANGED = 0x6500,
    SW_WRONG_LENGTH = 0x6700,
    SW_NOT_ALLOWED = 0x6900,
    SW_SECURITY_NOT_SATISFIED = 0x6982,
    SW_FILE_NOT_FOUND = 0x6A82,
    SW_WRONG_OFFSET = 0x6B00,
    SW_EXACT_LENGTH = 0x6C00,
    SW_OK = 0x9000
};

/* A status without its second byte, which may be a length or a detail. */
static inline uint16_t status_class(uint16_t status)
{
    return status & 0xFF00;
}

/* TCS_29 */
static inline bool status_means_damage(uint16_t status)
{
    return status_class(status) == SW_MEMORY_UNCHANGED || status_class(status) == SW_MEMORY_CHANGED;
}

typedef struct apdu_exchange {
    uint8_t command[APDU_LONGEST_COMMAND];
    size_t command_size;
    bool has_le;
    unsigned rounds;
    bool corrected;
    bool fetches_part; /* of a waiting response of 256 bytes */
    bool shortened;    /* the card named a smaller length, and got it */
    uint8_t data[2 * APDU_LONGEST_DATA];
    size_t data_size;
    uint16_t status;
} apdu_exchange;

/* `expected` is Le, 1 to 256, or 0 where no data is to come back. */
void apdu_begin(apdu_exchange *exchange, tacho_bytes command, size_t expected);

static inline tacho_bytes apdu_command(const apdu_exchange *exchange)
{
    return (tacho_bytes){exchange->command, exchange->command_size};
}

/* True when the answer is whole. Otherwise send apdu_command again: it now fetches the response
 * (61xx) or has the length that the card asked for (6Cxx). Both are bounded. */
bool apdu_take(apdu_exchange *exchange, tacho_bytes response);

static inline tacho_bytes apdu_data(const apdu_exchange *exchange)
{
    return (tacho_bytes){exchange->data, exchange->data_size};
}

const char *card_status_name(uint16_t status);
void apdu_explain_command(tacho_bytes command, byte_buffer *text);
void apdu_explain_response(tacho_bytes response, byte_buffer *text);

#endif
