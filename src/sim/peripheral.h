/* The Bluetooth side of a simulated unit: packets and credits, written from the unit's end and
 * sharing no logic with the channel. It is strict, and has a DTCO's habits unless told otherwise.
 * It has no I/O and no clock. */
#ifndef SIM_PERIPHERAL_H
#define SIM_PERIPHERAL_H

#include "link/radio.h"
#include "sim/unit.h"

typedef struct sim_peripheral {
    sim_unit *unit;
    const radio_faults *faults;
    seeded_random random;
    microseconds subscribed_from[ITS_CHARACTERISTIC_COUNT];
    bool is_open;
    bool wants_to_hang_up; /* whoever holds the connection then ends it */
    bool has_missed_close; /* so the client cannot know how many credits it has */
    unsigned own_credits;
    unsigned client_credits;
    microseconds deaf_until;
    struct due_credits {
        microseconds at;
        uint8_t value;
    } due[8];
    size_t due_count;
    unit_burst frame; /* that is being sent */
    uint8_t packet_number;
    /* For whoever watches */
    size_t packets_sent;
    size_t grants;
    size_t requests;
    size_t breaches; /* of the transport's rules, by the client */
    const char *last_breach;
} sim_peripheral;

/* Borrows the unit, whose options must say that it is wireless. */
void sim_peripheral_init(sim_peripheral *peripheral, sim_unit *unit);
void sim_peripheral_subscribe(sim_peripheral *peripheral, its_characteristic which, bool is_on,
                              microseconds now);
void sim_peripheral_disconnect(sim_peripheral *peripheral);
void sim_peripheral_write(sim_peripheral *peripheral, its_characteristic target, tacho_bytes bytes,
                          microseconds now);
/* When it may next have an indication; INT64_MAX if none is in sight. */
microseconds sim_peripheral_next_at(const sim_peripheral *peripheral);
/* False if none is due by `now`. */
bool sim_peripheral_indicate(sim_peripheral *peripheral, microseconds now, radio_value *value);

/* A connection to it on a virtual clock. It needs no closing. */
typedef struct virtual_radio {
    radio_link link;
    sim_peripheral *peripheral;
    microseconds now;
} virtual_radio;

radio_link *virtual_radio_open(virtual_radio *radio, sim_peripheral *peripheral);

#endif
