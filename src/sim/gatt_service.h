/* A simulated unit's download service as objects on the bus. They look alike whether we play BlueZ
 * to a client, or hand them to the real BlueZ to serve. */
#ifndef SIM_GATT_SERVICE_H
#define SIM_GATT_SERVICE_H

#include "link/bluez.h"
#include "link/bus_objects.h"
#include "sim/peripheral.h"

typedef struct gatt_host {
    const char *name; /* the unit's */
    /* Asked several times a second. */
    bool (*goes_on)(void *context);
    /* That it is ready, each pairing, and each breach of the rules. */
    void (*tell)(const char *text, void *context);
    /* With a real adapter: as `confirm_pairing` among a download's options. */
    tacho_pairing_answer (*confirm)(const char *device, const char *digits, void *context);
    void *context;
} gatt_host;

/* Plays BlueZ with one adapter and this unit, on the bus that DBUS_SYSTEM_BUS_ADDRESS must name. */
tacho_status serve_as_bluez(sim_peripheral *peripheral, const gatt_host *host, tacho_error *error);
/* Has the real BlueZ advertise and serve the unit on an adapter such as "hci1". */
tacho_status serve_on_adapter(sim_peripheral *peripheral, const char *adapter,
                              const gatt_host *host, tacho_error *error);

/* What follows is shared by those two. */
enum {
    /* The characteristics come first, each at its own number. */
    GATT_SERVICE_OBJECT = ITS_CHARACTERISTIC_COUNT,
    GATT_OBJECT_COUNT
};

typedef struct gatt_service {
    bluez session;
    sim_peripheral *peripheral;
    const gatt_host *host;
    bus_object objects[GATT_OBJECT_COUNT + 5];
    object_path paths[GATT_OBJECT_COUNT];
    radio_value values[ITS_CHARACTERISTIC_COUNT];
    size_t breaches_told;
} gatt_service;

/* Opens the bus, and describes the service below `parent`. bluez_close follows in any case. */
tacho_status gatt_service_open(gatt_service *service, sim_peripheral *peripheral,
                               const gatt_host *host, const char *parent, tacho_error *error);
/* False if the call is neither for a characteristic nor for a standard interface. */
bool gatt_service_answer(gatt_service *service, const bus_message *call);
/* Serves for a moment. False once it is to end. */
bool gatt_service_work(gatt_service *service);
void gatt_service_tell(const gatt_service *service, const char *format, ...) PRINTF_LIKE(2);

#endif
