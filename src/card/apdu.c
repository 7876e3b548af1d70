#include "card/apdu.h"

enum {
    /* A card may hand out a response a byte at a time, but not for ever. */
    MOST_ROUNDS = APDU_LONGEST_DATA + 8
};

static void set_command(apdu_exchange *exchange, tacho_bytes command, size_t expected)
{
    command = bytes_slice(command, 0, APDU_LONGEST_COMMAND - 1);
    exchange->command_size = bytes_copy(exchange->command, command);
    exchange->has_le = expected > 0;
    exchange->corrected = false;
    exchange->fetches_part = false;
    if (exchange->has_le) {
        exchange->command[exchange->command_size++] = (uint8_t)expected;
    }
}

void apdu_begin(apdu_exchange *exchange, tacho_bytes command, size_t expected)
{
    set_command(exchange, command, expected);
    exchange->rounds = 0;
    exchange->shortened = false;
    exchange->data_size = 0;
    exchange->status = SW_BROKEN;
}

static void fetch_response(apdu_exchange *exchange, size_t size)
{
    set_command(exchange, BYTES(0x00, INS_GET_RESPONSE, 0x00, 0x00), size);
}

bool apdu_take(apdu_exchange *exchange, tacho_bytes response)
{
    tacho_bytes data = bytes_slice(response, 0, response.size - LEAST(response.size, 2));
    if (response.size < 2 || data.size > sizeof exchange->data - exchange->data_size ||
        ++exchange->rounds > MOST_ROUNDS) {
        exchange->status = SW_BROKEN;
        return true;
    }
    exchange->status = (uint16_t)bytes_number(response, data.size, 2);
    uint8_t length = (uint8_t)exchange->status;
    /* A card that has itself offered 256 bytes may give them only at once. */
    if (exchange->fetches_part &&
        (exchange->status == SW_EXACT_LENGTH || exchange->status == SW_WRONG_LENGTH)) {
        fetch_response(exchange, APDU_LONGEST_DATA);
        return false;
    }
    /* 6C00 occurs at the end of a file, and does not mean 256. */
    if (status_class(exchange->status) == SW_EXACT_LENGTH && length != 0 && exchange->has_le &&
        !exchange->corrected) {
        exchange->command[exchange->command_size - 1] = length;
        exchange->corrected = true;
        exchange->shortened = true;
        return false;
    }
    if (data.size > 0) {
        memcpy(exchange->data + exchange->data_size, data.data, data.size);
        exchange->data_size += data.size;
    }
    if (status_class(exchange->status) != SW_MORE_DATA) {
        return true;
    }
    fetch_response(exchange, length == 0 ? APDU_LONGEST_READ : length);
    exchange->fetches_part = length == 0;
    return false;
}
