/* How the ITS interface cuts a message into packets: "count 01 data", then "00 number data". */
#ifndef KWP_PACKETS_H
#define KWP_PACKETS_H

#include "kwp/frame.h"

enum {
    PACKET_HEADER_SIZE = 2,
    /* What the least MTU of 23 leaves, and the longest value of any characteristic. */
    SHORTEST_FULL_PACKET = 20,
    LONGEST_PACKET = 512
};

typedef struct request_packet {
    uint8_t bytes[SHORTEST_FULL_PACKET];
    size_t size;
} request_packet;

/* Every request of Appendix 7 fits one packet at any MTU. The size is 0 for a frame that does not.
 */
request_packet packet_of_request(tacho_bytes frame);

/* How far a message has come. Starts as {0}, and again with each request. */
typedef struct packet_order {
    uint8_t count;
    uint8_t last;
    bool has_gap;
    uint64_t last_hash;
} packet_order;

typedef struct packet_data {
    tacho_bytes bytes; /* for the frame scanner */
    bool is_in_turn;
} packet_data;

/* A message passes on up to its first gap, and so shows as a frame that breaks off. One without its
 * beginning passes as stray bytes. Either way the master asks again, as on a cable. */
packet_data packet_take(packet_order *order, tacho_bytes packet);

static inline bool packet_is_due(const packet_order *order)
{
    return order->last < order->count;
}

#endif
