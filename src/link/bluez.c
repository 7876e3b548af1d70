/* Calling BlueZ and waiting for its answer, while its signals and its calls to us go on. */
#include "link/bluez.h"

#include <strings.h>

#include "text/translate.h"

#define ASKING_INTERVAL MILLISECONDS(100)

tacho_status bluez_open(bluez *session, const bluetooth_watcher *watcher, tacho_error *error)
{
    *session = (bluez){.watcher = watcher == NULL ? (bluetooth_watcher){0} : *watcher};
    tacho_status status = bus_open(&session->bus, error);
    if (status == TACHO_OK &&
        !bluez_watch(session, "type='signal',sender='" BUS_DAEMON
                              "',member='NameOwnerChanged',arg0='" BLUEZ "'")) {
        status = bluez_failure(
            session,
            /* TRANSLATORS: What failed or was given up, as the subject of a sentence. */
            tr("reaching the system's D-Bus"), error);
    }
    return status;
}

void bluez_close(bluez *session)
{
    bus_message_free(&session->objects);
    bus_close(session->bus);
}

static void hand_on(bluez *session, const bus_message *message)
{
    if (bus_message_is(message, BUS_SIGNAL, BUS_DAEMON, "NameOwnerChanged") &&
        text_equal(message->sender, BUS_DAEMON)) {
        session->is_gone |= session->owner[0] != '\0' &&
                            text_equal(bus_text(bus_argument(message, 1)), session->owner);
        return;
    }
    /* The bus lets only BlueZ call an agent, but anyone may send us a signal. */
    bool is_heeded = message->kind == BUS_SIGNAL ? text_equal(message->sender, session->owner)
                                                 : message->kind != BUS_NOTHING;
    bool is_taken =
        is_heeded && session->listen != NULL && session->listen(message, session->listener);
    if (message->kind == BUS_CALL && !is_taken) {
        bus_refuse(session->bus, message, BUS_ERROR("UnknownMethod"), "there is no such method");
    }
}

static void receive(bluez *session, microseconds until, bus_message *message)
{
    session->is_gone |= !bus_receive(session->bus, until, message);
    hand_on(session, message);
}

void bluez_listen(bluez *session, microseconds until)
{
    bus_message message = {0};
    receive(session, until, &message);
    bus_message_free(&message);
}

static bool goes_on(bluez *session)
{
    const bluetooth_watcher *watcher = &session->watcher;
    if (session->step[0] == '\0' || watcher->goes_on == NULL) {
        return !session->is_gone;
    }
    session->is_cancelled =
        session->is_cancelled || !watcher->goes_on(session->step, watcher->context);
    return !session->is_cancelled && !session->is_gone;
}

bool bluez_pause(bluez *session, microseconds span)
{
    microseconds until = clock_monotonic() + span;
    for (microseconds now = clock_monotonic(); goes_on(session); now = clock_monotonic()) {
        if (now >= until) {
            return true;
        }
        bluez_listen(session, LEAST(until, now + ASKING_INTERVAL));
    }
    return false;
}

static bool await_reply(bluez *session, microseconds patience, bus_message *reply)
{
    uint64_t serial = bus_send(session->bus);
    microseconds give_up = clock_monotonic() + patience;
    for (microseconds now = clock_monotonic();
         serial != 0 && reply->answers != serial && now < give_up && goes_on(session);
         now = clock_monotonic()) {
        receive(session, LEAST(give_up, now + ASKING_INTERVAL), reply);
    }
    bool is_answered = serial != 0 && reply->answers == serial;
    bool has_failed = !is_answered || reply->kind == BUS_FAILURE;
    TEXT_COPY(session->failure, !has_failed   ? ""
                                : is_answered ? reply->member
                                              : BUS_ERROR("NoReply"));
    text_copy_printable(session->failure_text, sizeof session->failure_text,
                        is_answered ? bus_text(bus_argument(reply, 0)) : "no answer came");
    return !has_failed;
}

bool bluez_await(bluez *session, microseconds patience)
{
    bus_message reply = {0};
    bool has_succeeded = await_reply(session, patience, &reply);
    bus_message_free(&reply);
    return has_succeeded;
}

bool bluez_call(bluez *session, const char *path, const char *interface, const char *member,
                microseconds patience)
{
    bus_begin_call(session->bus, BLUEZ, path, interface, member);
    return bluez_await(session, patience);
}

bool bluez_watch(bluez *session, const char *rule)
{
    bus_begin_call(session->bus, BUS_DAEMON, BUS_DAEMON_PATH, BUS_DAEMON, "AddMatch");
    bus_put(session->bus, "s", rule);
    return bluez_await(session, BLUEZ_PATIENCE);
}

bool bluez_refresh(bluez *session)
{
    bus_message_free(&session->objects);
    bus_begin_call(session->bus, BLUEZ, "/", BUS_OBJECT_MANAGER, "GetManagedObjects");
    if (!await_reply(session, BLUEZ_PATIENCE, &session->objects)) {
        bus_message_free(&session->objects);
        return false;
    }
    TEXT_COPY(session->owner, session->objects.sender);
    return true;
}

tacho_status bluez_failure(const bluez *session, const char *doing, tacho_error *error)
{
    if (session->is_cancelled) {
        return error_set(error, TACHO_ERROR_CANCELLED, "%s was given up", doing);
    }
    if (session->is_gone || bluez_failed_with(session, BUS_ERROR("ServiceUnknown")) ||
        bluez_failed_with(session, BUS_ERROR("NameHasNoOwner"))) {
        return error_set(error, TACHO_ERROR_DEVICE,
                         "no Bluetooth adapter can be reached, since BlueZ is not running; plug an "
                         "adapter in, install bluez, and run 'sudo systemctl start bluetooth'");
    }
    if (bluez_failed_with(session, BUS_ERROR("AccessDenied"))) {
        return error_set(error, TACHO_ERROR_DEVICE,
                         "no permission to use Bluetooth; run 'sudo usermod -aG bluetooth $USER' "
                         "and log in again");
    }
    const char *name = strrchr(session->failure, '.');
    return error_set(error, TACHO_ERROR_DEVICE,
                     "%s failed (%s: %s); switch Bluetooth off and on, then try again", doing,
                     name == NULL ? session->failure : name + 1, session->failure_text);
}

bool bluez_lists(const bus_value *texts, const char *wanted)
{
    for (const bus_value *text = bus_item(texts, 0); text != NULL; text = text->next) {
        if (strcasecmp(bus_text(text), wanted) == 0) {
            return true;
        }
    }
    return false;
}

bool bluez_register_agent(bluez *session, const char *path)
{
    bus_begin_call(session->bus, BLUEZ, BLUEZ_ROOT, BLUEZ_AGENT_MANAGER, "RegisterAgent");
    bus_put(session->bus, "os", path, "DisplayYesNo");
    return bluez_await(session, BLUEZ_PATIENCE);
}

void bluez_answer_digits(bluez *session, bus_message *question, tacho_pairing_answer answer)
{
    if (answer == TACHO_PAIRING_UNDECIDED) {
        return;
    }
    if (answer == TACHO_PAIRING_CONFIRMED) {
        bus_reply(session->bus, question);
    } else {
        bus_refuse(session->bus, question, BLUEZ_ERROR("Rejected"), "the digits were declined");
    }
    bus_message_free(question);
}
