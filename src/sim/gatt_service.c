/* The two characteristics of a simulated unit, on the bus. */
#include "sim/gatt_service.h"

#include <stdarg.h>
#include <stdio.h>

#define ASKING_INTERVAL MILLISECONDS(50)

static const char *way_of_writing(const gatt_service *service)
{
    return service->peripheral->faults->is_se5000 ? "write" : "write-without-response";
}

static void describe_characteristic(gatt_service *service, its_characteristic which)
{
    const char *parent = service->paths[GATT_SERVICE_OBJECT].text;
    object_path *path = &service->paths[which];
    snprintf(path->text, sizeof path->text, "%s/char%s", parent,
             which == ITS_FIFO ? "0011" : "0014");
    service->objects[which] = (bus_object){
        .path = path->text,
        .interface = BLUEZ_CHARACTERISTIC,
        .properties = {
            TEXT_PROPERTY("UUID", "s", which == ITS_FIFO ? ITS_FIFO_UUID : ITS_CREDITS_UUID),
            TEXT_PROPERTY("Service", "o", parent),
            TEXT_PROPERTY("Flags", "as", way_of_writing(service), "indicate"),
            NUMBER_PROPERTY("Notifying", "b", false), NUMBER_PROPERTY("Value", "ay", 0)}};
}

tacho_status gatt_service_open(gatt_service *service, sim_peripheral *peripheral,
                               const gatt_host *host, const char *parent, tacho_error *error)
{
    *service = (gatt_service){.peripheral = peripheral, .host = host};
    object_path *path = &service->paths[GATT_SERVICE_OBJECT];
    snprintf(path->text, sizeof path->text, "%s/service0010", parent);
    service->objects[GATT_SERVICE_OBJECT] =
        (bus_object){.path = path->text,
                     .interface = BLUEZ_SERVICE,
                     .properties = {TEXT_PROPERTY("UUID", "s", ITS_DOWNLOAD_SERVICE),
                                    NUMBER_PROPERTY("Primary", "b", true),
                                    TEXT_PROPERTY("Device", NULL, parent)}};
    describe_characteristic(service, ITS_CREDITS);
    describe_characteristic(service, ITS_FIFO);
    return bluez_open(&service->session, NULL, error);
}

static void take_write(gatt_service *service, its_characteristic target, const bus_message *call)
{
    system_bus *bus = service->session.bus;
    const bus_value *value = bus_argument(call, 0);
    const char *type = bus_text(bus_member(bus_argument(call, 1), "type"));
    if (value == NULL) {
        bus_refuse(bus, call, BLUEZ_ERROR("InvalidArguments"), "Invalid arguments in method call");
    } else if (text_equal(type, service->peripheral->faults->is_se5000 ? "command" : "request")) {
        bus_refuse(bus, call, BLUEZ_ERROR("Failed"), "Operation failed with ATT error: 0x03");
    } else {
        sim_peripheral_write(service->peripheral, target, value->bytes, clock_monotonic());
        bus_reply(bus, call);
    }
}

static bool answer_characteristic(gatt_service *service, its_characteristic which,
                                  const bus_message *call)
{
    bool starts = text_equal(call->member, "StartNotify");
    if (text_equal(call->member, "WriteValue")) {
        take_write(service, which, call);
    } else if (starts || text_equal(call->member, "StopNotify")) {
        sim_peripheral_subscribe(service->peripheral, which, starts, clock_monotonic());
        bus_reply(service->session.bus, call);
        bus_object_set_flag(service->session.bus, &service->objects[which], "Notifying", starts);
    } else if (text_equal(call->member, "Confirm")) {
        bus_reply(service->session.bus, call);
    } else {
        return false;
    }
    return true;
}

bool gatt_service_answer(gatt_service *service, const bus_message *call)
{
    for (its_characteristic i = 0; i < ITS_CHARACTERISTIC_COUNT; i++) {
        if (text_equal(call->path, service->paths[i].text) &&
            text_equal(call->interface, BLUEZ_CHARACTERISTIC)) {
            return answer_characteristic(service, i, call);
        }
    }
    return bus_objects_answer(service->session.bus, service->objects, COUNT_OF(service->objects),
                              call);
}

static void indicate(gatt_service *service, const radio_value *value)
{
    bus_object *object = &service->objects[value->characteristic];
    bus_property *property = bus_object_property(object, "Value");
    service->values[value->characteristic] = *value;
    property->bytes = radio_value_bytes(&service->values[value->characteristic]);
    bus_object_announce(service->session.bus, object, property);
}

bool gatt_service_work(gatt_service *service)
{
    sim_peripheral *peripheral = service->peripheral;
    bluez_listen(&service->session,
                 LEAST(sim_peripheral_next_at(peripheral), clock_monotonic() + ASKING_INTERVAL));
    radio_value value;
    while (sim_peripheral_indicate(peripheral, clock_monotonic(), &value)) {
        indicate(service, &value);
    }
    if (peripheral->breaches > service->breaches_told) {
        service->breaches_told = peripheral->breaches;
        gatt_service_tell(service, "a rule was broken: %s", peripheral->last_breach);
    }
    return !service->session.is_gone && service->host->goes_on(service->host->context);
}

void gatt_service_tell(const gatt_service *service, const char *format, ...)
{
    char text[256];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    service->host->tell(text, service->host->context);
}
