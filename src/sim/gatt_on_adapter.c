/* Has the real BlueZ advertise and serve a simulated unit. */
#include <inttypes.h>
#include <stdio.h>

#include "sim/gatt_service.h"

#define APPLICATION_PATH "/tacho/unit"
#define ADVERTISEMENT_PATH "/tacho/advertisement"
#define AGENT_PATH "/tacho/agent"

enum {
    ADVERTISEMENT = GATT_OBJECT_COUNT
};

typedef struct application {
    gatt_service service;
    object_path adapter;
    char digits[16];
    bus_message question; /* while it is unanswered */
} application;

static void describe(gatt_service *service)
{
    for (size_t i = 0; i < GATT_OBJECT_COUNT; i++) {
        service->objects[i].is_shown = true;
    }
    for (its_characteristic i = 0; i < ITS_CHARACTERISTIC_COUNT; i++) {
        /* ITS_06 to ITS_08 */
        bus_object_property(&service->objects[i], "Flags")->texts[2] =
            "encrypt-authenticated-write";
    }
    service->objects[ADVERTISEMENT] =
        (bus_object){.path = ADVERTISEMENT_PATH,
                     .interface = BLUEZ ".LEAdvertisement1",
                     .is_shown = true,
                     .properties = {TEXT_PROPERTY("Type", "s", "peripheral"),
                                    TEXT_PROPERTY("LocalName", "s", service->host->name),
                                    TEXT_PROPERTY("ServiceUUIDs", "as", ITS_DOWNLOAD_SERVICE),
                                    NUMBER_PROPERTY("Discoverable", "b", true)}};
}

static bool take_call(const bus_message *call, void *context)
{
    application *self = context;
    if (call->kind != BUS_CALL) {
        return false;
    }
    const bus_value *passkey = bus_argument(call, 1);
    if (bus_message_is(call, BUS_CALL, BLUEZ_AGENT, "RequestConfirmation") && passkey != NULL &&
        object_is_below(bus_text(bus_argument(call, 0)), self->adapter.text)) {
        snprintf(self->digits, sizeof self->digits, "%06" PRId64, passkey->number);
        gatt_service_tell(&self->service, "asked to pair; the unit shows %s", self->digits);
        bus_hold(call, &self->question);
        return true;
    }
    if (bus_message_is(call, BUS_CALL, BLUEZ_AGENT, "Cancel")) {
        bus_message_free(&self->question);
        bus_reply(self->service.session.bus, call);
        return true;
    }
    return gatt_service_answer(&self->service, call);
}

static bool register_object(application *self, const char *interface, const char *member,
                            const char *path)
{
    bluez *session = &self->service.session;
    bus_begin_call(session->bus, BLUEZ, self->adapter.text, interface, member);
    bus_put(session->bus, "oa{sv}", path, 0);
    return bluez_await(session, BLUEZ_PATIENCE);
}

/* BlueZ asks the default agent about a pairing that the other side begins. */
static bool become_default_agent(bluez *session)
{
    if (!bluez_register_agent(session, AGENT_PATH)) {
        return false;
    }
    bus_begin_call(session->bus, BLUEZ, BLUEZ_ROOT, BLUEZ_AGENT_MANAGER, "RequestDefaultAgent");
    bus_put(session->bus, "o", AGENT_PATH);
    return bluez_await(session, BLUEZ_PATIENCE);
}

static tacho_status offer(application *self, const char *adapter, tacho_error *error)
{
    bluez *session = &self->service.session;
    if (!bluez_refresh(session)) {
        return bluez_failure(session, "looking for the adapter", error);
    }
    if (!bus_is_true(bluez_property(session, self->adapter.text, BLUEZ_ADAPTER, "Powered"))) {
        return error_set(error, TACHO_ERROR_DEVICE,
                         "there is no Bluetooth adapter %s that is switched on", adapter);
    }
    return become_default_agent(session) &&
                   register_object(self, BLUEZ ".GattManager1", "RegisterApplication",
                                   APPLICATION_PATH) &&
                   register_object(self, BLUEZ ".LEAdvertisingManager1", "RegisterAdvertisement",
                                   ADVERTISEMENT_PATH)
               ? TACHO_OK
               : bluez_failure(session, "offering the simulated unit", error);
}

tacho_status serve_on_adapter(sim_peripheral *peripheral, const char *adapter,
                              const gatt_host *host, tacho_error *error)
{
    application self = {.digits = ""};
    gatt_service *service = &self.service;
    snprintf(self.adapter.text, sizeof self.adapter.text, BLUEZ_ROOT "/%s", adapter);
    tacho_status status = gatt_service_open(service, peripheral, host, APPLICATION_PATH, error);
    describe(service);
    service->session.listen = take_call;
    service->session.listener = &self;
    status = status == TACHO_OK ? offer(&self, adapter, error) : status;
    if (status == TACHO_OK) {
        gatt_service_tell(service, "a simulated unit waits on %s as %s", adapter, host->name);
    }
    while (status == TACHO_OK && gatt_service_work(service)) {
        /* The connection is BlueZ's, so the faults that end it have no effect here. */
        peripheral->wants_to_hang_up = false;
        if (self.question.kind == BUS_CALL) {
            bluez_answer_digits(&service->session, &self.question,
                                host->confirm("the other side", self.digits, host->context));
        }
    }
    bus_message_free(&self.question);
    bluez_close(&service->session);
    return status;
}
