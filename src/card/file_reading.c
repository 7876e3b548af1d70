#include "card/file_reading.h"

#include "trust/certificate.h"

enum {
    LAST_EVEN_OFFSET = 0x7FFF,
    TAG_OFFSET = 0x54,
    TAG_DISCRETIONARY = 0x53,
    LONGEST_ODD_HEADER = 3,
    SMALLEST_CHUNK = 16,
    /* Cards differ on what Le counts at the end of a file: data and wrapping, anything, or data. */
    ODD_FORMS = 3
};

/* Probing asks for what the certificate announces, then one byte, then all, then half. */
static size_t wanted_size(const file_reading *read)
{
    size_t have = read->contents.size;
    if (have < read->least) {
        return read->least - have;
    }
    size_t announced = certificate_announced_size(buffer_bytes(&read->contents));
    if (announced > have && announced <= read->most) {
        return announced - have;
    }
    if (have == MOST(announced, SMALLEST_CERTIFICATE_G2)) {
        return 1;
    }
    return read->most == LARGEST_CERTIFICATE ? read->most - have : (read->most - have + 1) / 2;
}

static void ask(file_reading *read, apdu_exchange *exchange)
{
    size_t offset = read->contents.size;
    uint8_t high = read->short_id != 0 ? 0x80 | read->short_id : (uint8_t)(offset >> 8);
    if (offset <= LAST_EVEN_OFFSET) {
        read->asked = LEAST(wanted_size(read), read->chunk);
        apdu_begin(exchange, BYTES(0x00, INS_READ_BINARY, high, (uint8_t)offset), read->asked);
        return;
    }
    read->asked = LEAST(wanted_size(read), read->chunk - LONGEST_ODD_HEADER);
    const size_t forms[ODD_FORMS] = {read->asked + (read->asked < 0x80 ? 2 : 3), read->longest,
                                     MOST(read->asked, 2)};
    /* T=0 cannot carry both data and Le; the card answers 61xx. */
    apdu_begin(
        exchange,
        BYTES(0x00, INS_READ_BINARY_ODD, 0x00, 0x00, 4, TAG_OFFSET, 2, high, (uint8_t)offset),
        read->t0 ? 0 : forms[read->odd_form]);
}

void file_reading_begin(file_reading *read, size_t size, uint8_t short_id, apdu_exchange *exchange)
{
    read->least = size == 0 ? SMALLEST_CERTIFICATE_G2 : size;
    read->most = size == 0 ? LARGEST_CERTIFICATE : size;
    read->odd_form = 0;
    read->last_refusal = SW_BROKEN;
    read->may_be_corrupt = false;
    read->short_id = short_id;
    read->contents.size = 0;
    ask(read, exchange);
}

static tacho_bytes unwrap_odd(tacho_bytes wrapped)
{
    byte_cursor cursor = cursor_over(wrapped);
    bool tagged = cursor_u8(&cursor) == TAG_DISCRETIONARY;
    size_t length = cursor_u8(&cursor);
    if (length == 0x81 || length == 0x82) {
        length = cursor_number(&cursor, length - 0x80);
    }
    /* A card may drop the rest of a response of which only a part was fetched. */
    bool is_part = wrapped.size == APDU_LONGEST_READ && length > cursor_left(&cursor);
    return tagged && (is_part || length == cursor_left(&cursor)) ? cursor_rest(&cursor) : NO_BYTES;
}

static bool is_length_error(uint16_t status)
{
    return status == SW_WRONG_LENGTH || status == SW_WRONG_OFFSET || status == SW_END_OF_FILE ||
           status_class(status) == SW_EXACT_LENGTH;
}

/* The bytes are there, so the card's or the reader's buffer may be too small. Some cards say that
 * with a status that means nothing, such as 6F00. False if nothing is left to try. */
static bool shrink_chunk(file_reading *read, uint16_t status)
{
    size_t smaller = read->asked == APDU_LONGEST_DATA ? APDU_LONGEST_DATA - 1
                     : read->asked > 200              ? 200
                     : read->asked > 128              ? 128
                                                      : read->asked / 2;
    read->odd_form = 0;
    read->chunk = MOST(smaller, SMALLEST_CHUNK);
    read->sure_chunk = is_length_error(status) ? read->chunk : read->sure_chunk;
    return status != SW_WRONG_OFFSET && status != SW_END_OF_FILE && smaller >= SMALLEST_CHUNK;
}

/* After an answer without data. False if nothing is left to try. */
static bool ask_for_less(file_reading *read, uint16_t status)
{
    size_t have = read->contents.size;
    if (status == SW_BROKEN) {
        return false;
    }
    read->last_refusal = status;
    /* Cards answer a read past the end with all kinds of status. */
    if (have >= read->least) {
        read->most = have + read->asked - 1;
        return true;
    }
    if (status_means_damage(status) || status_class(status) == SW_NOT_ALLOWED) {
        return false;
    }
    if (have > LAST_EVEN_OFFSET && !read->t0 && ++read->odd_form < ODD_FORMS) {
        return true;
    }
    return shrink_chunk(read, status);
}

static void keep_data(file_reading *read, const apdu_exchange *exchange, tacho_bytes data)
{
    size_t have = read->contents.size;
    read->may_be_corrupt |= exchange->status == SW_DATA_MAY_BE_CORRUPT;
    read->short_id = 0;
    buffer_append(&read->contents, bytes_slice(data, 0, read->most - have));
    if (exchange->shortened && have + data.size < read->least && data.size >= SMALLEST_CHUNK &&
        have <= LAST_EVEN_OFFSET) {
        read->chunk = LEAST(read->chunk, data.size);
    }
    read->sure_chunk = read->chunk;
}

read_result file_reading_take(file_reading *read, apdu_exchange *exchange)
{
    uint16_t status = exchange->status;
    size_t have = read->contents.size;
    tacho_bytes data =
        have > LAST_EVEN_OFFSET ? unwrap_odd(apdu_data(exchange)) : apdu_data(exchange);
    bool succeeded = status == SW_OK || status == SW_DATA_MAY_BE_CORRUPT;
    if (data.size > 0 && (succeeded || status == SW_END_OF_FILE)) {
        keep_data(read, exchange, data);
    } else if (!ask_for_less(read, !succeeded           ? status
                                   : have < read->least ? SW_BROKEN
                                                        : SW_END_OF_FILE)) {
        exchange->status = read->last_refusal;
        read->chunk = read->sure_chunk;
        return READ_FAILED;
    }
    if (read->contents.failed) {
        exchange->status = SW_BROKEN;
        return READ_FAILED;
    }
    if (read->contents.size >= read->most) {
        return READ_COMPLETE;
    }
    ask(read, exchange);
    return READ_GOES_ON;
}
