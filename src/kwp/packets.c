/* Putting a request in a packet, and taking answers out of theirs. */
#include "kwp/packets.h"

request_packet packet_of_request(tacho_bytes frame)
{
    request_packet packet = {{1, 1}, 0};
    if (frame.size <= sizeof packet.bytes - PACKET_HEADER_SIZE) {
        packet.size = PACKET_HEADER_SIZE + bytes_copy(packet.bytes + PACKET_HEADER_SIZE, frame);
    }
    return packet;
}

packet_data packet_take(packet_order *order, tacho_bytes packet)
{
    byte_cursor cursor = cursor_over(packet);
    uint8_t count = cursor_u8(&cursor);
    uint8_t number = cursor_u8(&cursor);
    uint64_t hash = bytes_hash(packet);
    bool is_repeated = order->count > 1 && hash == order->last_hash;
    order->last_hash = hash;
    if (cursor.overrun || is_repeated) {
        return (packet_data){NO_BYTES, false};
    }
    if (number == 1 && count > 0) {
        *order = (packet_order){count, 1, false, hash};
        return (packet_data){cursor_rest(&cursor), true};
    }
    if (!packet_is_due(order)) {
        return (packet_data){cursor_rest(&cursor), false};
    }
    order->has_gap |= number != order->last + 1;
    if (order->has_gap) {
        return (packet_data){NO_BYTES, false};
    }
    order->last = number;
    return (packet_data){cursor_rest(&cursor), true};
}
