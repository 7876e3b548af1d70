#include "kwp/frame.h"

enum {
    FORMAT_WITH_LENGTH = 0x80,
    /* Only Start Communication has its length, 1, in the format byte. */
    FORMAT_ONE_BYTE = 0x81,
    ADDRESSED_SIZE = 3
};

const unsigned kwp_rates[KWP_RATE_COUNT] = {9600, 19200, 38400, 57600, 115200};

uint8_t kwp_checksum(tacho_bytes bytes)
{
    unsigned sum = 0;
    for (size_t i = 0; i < bytes.size; i++) {
        sum += bytes.data[i];
    }
    return (uint8_t)sum;
}

kwp_frame kwp_request(tacho_bytes data)
{
    kwp_frame frame = {{FORMAT_WITH_LENGTH, KWP_UNIT_ADDRESS, KWP_IDE_ADDRESS}, ADDRESSED_SIZE};
    data = bytes_slice(data, 0, KWP_LONGEST_DATA);
    if (bytes_equal(data, BYTES(KWP_START_COMMUNICATION))) {
        frame.bytes[0] = FORMAT_ONE_BYTE;
    } else {
        frame.bytes[frame.size++] = (uint8_t)data.size;
    }
    for (size_t i = 0; i < data.size; i++) {
        frame.bytes[frame.size++] = data.data[i];
    }
    frame.bytes[frame.size] = kwp_checksum(kwp_frame_bytes(&frame));
    frame.size++;
    return frame;
}

static size_t header_size(const kwp_frame *frame)
{
    return frame->bytes[0] == FORMAT_WITH_LENGTH ? ADDRESSED_SIZE + 1 : ADDRESSED_SIZE;
}

static size_t data_size(const kwp_frame *frame)
{
    return frame->bytes[0] == FORMAT_WITH_LENGTH ? frame->bytes[ADDRESSED_SIZE] : 1;
}

tacho_bytes kwp_frame_data(const kwp_frame *frame)
{
    return bytes_slice(kwp_frame_bytes(frame), header_size(frame), data_size(frame));
}

static bool fits_header(const kwp_scanner *scanner, size_t place, uint8_t byte)
{
    bool to_unit = scanner->target == KWP_UNIT_ADDRESS;
    if (place == 0) {
        return byte == FORMAT_WITH_LENGTH || (to_unit && byte == FORMAT_ONE_BYTE);
    }
    return byte == (place == 1 ? scanner->target : to_unit ? KWP_IDE_ADDRESS : KWP_UNIT_ADDRESS);
}

kwp_scan kwp_scanner_take(kwp_scanner *scanner, uint8_t byte)
{
    kwp_frame *frame = &scanner->frame;
    if (scanner->complete ||
        (frame->size < ADDRESSED_SIZE && !fits_header(scanner, frame->size, byte))) {
        kwp_scanner_reset(scanner);
        if (!fits_header(scanner, 0, byte)) {
            return KWP_SCAN_MORE;
        }
    }
    frame->bytes[frame->size++] = byte;
    if (frame->size <= header_size(frame) || frame->size <= header_size(frame) + data_size(frame)) {
        return KWP_SCAN_MORE;
    }
    scanner->complete = true;
    return kwp_checksum(bytes_slice(kwp_frame_bytes(frame), 0, frame->size - 1)) == byte
               ? KWP_SCAN_FRAME
               : KWP_SCAN_BAD_CHECKSUM;
}

bool kwp_scanner_is_inside(const kwp_scanner *scanner)
{
    return !scanner->complete && scanner->frame.size >= ADDRESSED_SIZE;
}

void kwp_scanner_reset(kwp_scanner *scanner)
{
    scanner->frame.size = 0;
    scanner->complete = false;
}
