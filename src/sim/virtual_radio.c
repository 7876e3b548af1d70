/* A Bluetooth connection to a simulated unit, on a virtual clock. */
#include "sim/peripheral.h"

/* Each write and indication waits for the connection's next event. */
#define CONNECTION_INTERVAL MILLISECONDS(8)
#define CONNECTING SECONDS(2)

static tacho_status check_connected(const virtual_radio *radio, tacho_error *error)
{
    return radio->peripheral->wants_to_hang_up
               ? error_set(error, TACHO_ERROR_DEVICE, "the simulated unit hung up")
               : TACHO_OK;
}

static tacho_status radio_write(radio_link *link, its_characteristic target, tacho_bytes bytes,
                                tacho_error *error)
{
    virtual_radio *radio = (virtual_radio *)link;
    tacho_status status = check_connected(radio, error);
    if (status == TACHO_OK) {
        sim_peripheral_write(radio->peripheral, target, bytes, radio->now + CONNECTION_INTERVAL);
    }
    return status;
}

static tacho_status radio_read(radio_link *link, microseconds until, radio_value *value,
                               tacho_error *error)
{
    virtual_radio *radio = (virtual_radio *)link;
    tacho_status status = check_connected(radio, error);
    if (status == TACHO_OK) {
        radio->now = MOST(radio->now, LEAST(until, sim_peripheral_next_at(radio->peripheral)));
        bool has_come = sim_peripheral_indicate(radio->peripheral, radio->now, value);
        radio->now += has_come ? CONNECTION_INTERVAL : 0;
    }
    return status;
}

static void subscribe(virtual_radio *radio)
{
    sim_peripheral_subscribe(radio->peripheral, ITS_CREDITS, true, radio->now);
    sim_peripheral_subscribe(radio->peripheral, ITS_FIFO, true, radio->now);
}

static tacho_status radio_reconnect(radio_link *link, tacho_error *error)
{
    (void)error;
    virtual_radio *radio = (virtual_radio *)link;
    sim_peripheral_disconnect(radio->peripheral);
    radio->now += CONNECTING;
    subscribe(radio);
    return TACHO_OK;
}

static microseconds radio_now(radio_link *link)
{
    return ((virtual_radio *)link)->now;
}

radio_link *virtual_radio_open(virtual_radio *radio, sim_peripheral *peripheral)
{
    static const radio_calls calls = {radio_write, radio_read, radio_reconnect, radio_now, NULL};
    *radio = (virtual_radio){.link = {.calls = &calls, .name = "a simulated unit"},
                             .peripheral = peripheral};
    subscribe(radio);
    return &radio->link;
}
