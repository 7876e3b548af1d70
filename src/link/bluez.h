/* A conversation with BlueZ: calls that are waited for, and the objects that it has. */
#ifndef LINK_BLUEZ_H
#define LINK_BLUEZ_H

#include "link/bluetooth.h"
#include "link/bus.h"

#define BLUEZ "org.bluez"
#define BLUEZ_ROOT "/org/bluez"
#define BLUEZ_ADAPTER BLUEZ ".Adapter1"
#define BLUEZ_AGENT BLUEZ ".Agent1"
#define BLUEZ_AGENT_MANAGER BLUEZ ".AgentManager1"
#define BLUEZ_DEVICE BLUEZ ".Device1"
#define BLUEZ_SERVICE BLUEZ ".GattService1"
#define BLUEZ_CHARACTERISTIC BLUEZ ".GattCharacteristic1"
#define BLUEZ_ERROR(name) BLUEZ ".Error." name
/* For a call that needs nothing from the unit, or one packet each way. */
#define BLUEZ_PATIENCE SECONDS(10)

typedef struct object_path {
    char text[160];
} object_path;

/* Takes any message that comes meanwhile. False leaves a call to be refused. */
typedef bool bluez_listener(const bus_message *message, void *context);

typedef struct bluez {
    system_bus *bus;
    char owner[64]; /* BlueZ's unique name, once it has given its objects */
    bluetooth_watcher watcher;
    char step[160]; /* for the watcher; while it is empty, no wait is given up */
    bluez_listener *listen;
    void *listener;
    bool is_gone; /* the bus, or BlueZ */
    bool is_cancelled;
    bus_message objects;
    /* Why the last call failed */
    char failure[128];
    char failure_text[200];
} bluez;

/* bluez_close follows in any case. The watcher may be NULL. */
tacho_status bluez_open(bluez *session, const bluetooth_watcher *watcher, tacho_error *error);
void bluez_close(bluez *session);

/* Hands what comes to the listener, until one message has come or until `until`. */
void bluez_listen(bluez *session, microseconds until);
/* Listens for a moment between two looks. False once cancelled, or if BlueZ is gone. */
bool bluez_pause(bluez *session, microseconds span);

/* Sends the call that is being written, and waits for its success. */
bool bluez_await(bluez *session, microseconds patience);
/* A call without arguments. */
bool bluez_call(bluez *session, const char *path, const char *interface, const char *member,
                microseconds patience);
/* Has the signals that fit this rule sent to us. */
bool bluez_watch(bluez *session, const char *rule);
/* The last failure, where nothing more telling is known. `doing` is such as "connecting to it". */
tacho_status bluez_failure(const bluez *session, const char *doing, tacho_error *error);

static inline bool bluez_failed_with(const bluez *session, const char *name)
{
    return text_equal(session->failure, name);
}

/* Fetches the objects afresh, which ends the life of all values taken from them. */
bool bluez_refresh(bluez *session);

/* A dictionary: for each path, for each interface, its properties. */
static inline const bus_value *bluez_objects(const bluez *session)
{
    return bus_argument(&session->objects, 0);
}

static inline const bus_value *bluez_property(const bluez *session, const char *path,
                                              const char *interface, const char *name)
{
    return bus_member(bus_member(bus_member(bluez_objects(session), path), interface), name);
}

/* Whether an array of strings has this one, in any case. */
bool bluez_lists(const bus_value *texts, const char *wanted);

static inline bool object_is_below(const char *path, const char *parent)
{
    return text_begins_with(path, parent) && path[strlen(parent)] == '/';
}

typedef struct bluez_unit {
    object_path path;
    char name[96];
    char address[24];
    bool is_paired;
    bool is_near;
} bluez_unit;

tacho_status bluez_find(bluez *session, const char *name, microseconds patience, bluez_unit *unit,
                        tacho_error *error);
/* One attempt, by numeric comparison. */
tacho_status bluez_pair(bluez *session, const bluez_unit *unit, tacho_error *error);
/* Offers an agent at this path that shows six digits and takes yes or no. */
bool bluez_register_agent(bluez *session, const char *path);
/* Answers the agent's held question and frees it, unless the answer is undecided. */
void bluez_answer_digits(bluez *session, bus_message *question, tacho_pairing_answer answer);

#endif
