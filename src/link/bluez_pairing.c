/* Pairing by numeric comparison. It is tried once: after many failures a DTCO stops pairing. */
#include <inttypes.h>
#include <stdio.h>

#include "base/spoken.h"
#include "link/bluez.h"
#include "text/translate.h"

#define AGENT_PATH "/tacho/agent"
/* To connect, for the 30 s that the two confirmations may take, and to list the services. */
#define PAIRING_PATIENCE SECONDS(90)

typedef struct pairing {
    bluez *session;
    const bluez_unit *unit;
    bluetooth_watcher watcher; /* the caller's */
    char digits[16];
    bus_message question; /* while it is unanswered */
    tacho_pairing_answer answer;
} pairing;

static bool take_agent_call(const bus_message *call, void *context)
{
    pairing *self = context;
    system_bus *bus = self->session->bus;
    if (call->kind != BUS_CALL || !text_equal(call->path, AGENT_PATH) ||
        !text_equal(call->interface, BLUEZ_AGENT)) {
        return false;
    }
    const bus_value *passkey = bus_argument(call, 1);
    if (text_equal(call->member, "RequestConfirmation") && passkey != NULL &&
        self->digits[0] == '\0' &&
        text_equal(bus_text(bus_argument(call, 0)), self->unit->path.text)) {
        snprintf(self->digits, sizeof self->digits, "%06" PRId64, passkey->number);
        bus_hold(call, &self->question);
    } else if (text_equal(call->member, "Cancel") || text_equal(call->member, "Release")) {
        bus_message_free(&self->question);
        bus_reply(bus, call);
    } else {
        bus_refuse(bus, call, BLUEZ_ERROR("Rejected"), "a unit pairs by comparing six digits");
    }
    return true;
}

/* No progress is told while the digits wait for an answer, since it would hide the question. */
static bool ask(const char *step, void *context)
{
    pairing *self = context;
    const bluetooth_watcher *watcher = &self->watcher;
    if (self->question.kind == BUS_CALL) {
        self->answer = watcher->confirm(self->unit->name, self->digits, watcher->context);
        bluez_answer_digits(self->session, &self->question, self->answer);
    }
    return self->question.kind == BUS_CALL || watcher->goes_on == NULL ||
           watcher->goes_on(step, watcher->context);
}

static tacho_status explain(const pairing *self, tacho_error *error)
{
    const bluez *session = self->session;
    if (session->is_cancelled || session->is_gone ||
        bluez_failed_with(session, BUS_ERROR("AccessDenied"))) {
        return bluez_failure(
            session,
            /* TRANSLATORS: What failed or was given up, as the subject of a sentence. */
            tr("pairing"), error);
    }
    const char *cause = self->answer == TACHO_PAIRING_DECLINED
                            ? tr("the six digits were not confirmed here")
                        : bluez_failed_with(session, BLUEZ_ERROR("ConnectionAttemptFailed"))
                            ? tr("it cannot be reached")
                        : self->digits[0] == '\0' ? tr("it did not begin to pair")
                        : self->answer == TACHO_PAIRING_UNDECIDED
                            ? tr("it gave up before the digits were confirmed here")
                            : tr("the six digits were not confirmed on the unit");
    return error_set(error, TACHO_ERROR_DEVICE,
                     "pairing with %s failed: %s (%s); with the vehicle standing, choose Bluetooth "
                     "and then pairing in the unit's menu, remove this computer there if it is "
                     "listed, and try again; after many failures a unit may refuse for a while",
                     self->unit->name, cause, session->failure_text);
}

static tacho_status pair_once(pairing *self, tacho_error *error)
{
    bluez *session = self->session;
    const char *device = self->unit->path.text;
    if (!bluez_register_agent(session, AGENT_PATH)) {
        return bluez_failure(
            session,
            /* TRANSLATORS: What failed or was given up, as the subject of a sentence. */
            tr("preparing to pair"), error);
    }
    bool is_paired = bluez_call(session, device, BLUEZ_DEVICE, "Pair", PAIRING_PATIENCE) ||
                     bluez_failed_with(session, BLUEZ_ERROR("AlreadyExists"));
    tacho_status status = is_paired ? TACHO_OK : explain(self, error);
    session->step[0] = '\0';
    if (bluez_failed_with(session, BUS_ERROR("NoReply"))) {
        bluez_call(session, device, BLUEZ_DEVICE, "CancelPairing", MILLISECONDS(500));
    }
    bus_begin_call(session->bus, BLUEZ, BLUEZ_ROOT, BLUEZ_AGENT_MANAGER, "UnregisterAgent");
    bus_put(session->bus, "o", AGENT_PATH);
    bluez_await(session, MILLISECONDS(500));
    return status;
}

tacho_status bluez_pair(bluez *session, const bluez_unit *unit, tacho_error *error)
{
    if (session->watcher.confirm == NULL) {
        return error_set(error, TACHO_ERROR_DEVICE,
                         "%s is not paired with this computer; pair it with 'tacho download card "
                         "--bluetooth' or with bluetoothctl",
                         unit->name);
    }
    pairing self = {.session = session, .unit = unit, .watcher = session->watcher};
    SPOKEN_PRINT(session->step, "pairing with %s", unit->name);
    session->watcher = (bluetooth_watcher){.goes_on = ask, .context = &self};
    session->listen = take_agent_call;
    session->listener = &self;
    tacho_status status = pair_once(&self, error);
    session->watcher = self.watcher;
    session->listen = NULL;
    bus_message_free(&self.question);
    return status;
}
