/* Objects that we offer on the bus, with D-Bus's standard ways to list and read them. */
#ifndef LINK_BUS_OBJECTS_H
#define LINK_BUS_OBJECTS_H

#include "link/bus.h"

typedef struct bus_property {
    const char *name;
    const char *type; /* s, o, as, ay, or a number's of up to 32 bits; NULL while it is absent */
    const char *texts[4]; /* one, or an array that ends with NULL */
    int number;
    tacho_bytes bytes;
} bus_property;

typedef struct bus_object {
    const char *path;
    const char *interface;
    bool is_shown;
    bus_property properties[10]; /* up to one without a name */
} bus_object;

#define TEXT_PROPERTY(key, signature, ...)                                                         \
    {                                                                                              \
        .name = (key), .type = (signature), .texts = { __VA_ARGS__ }                               \
    }
#define NUMBER_PROPERTY(key, signature, value)                                                     \
    {                                                                                              \
        .name = (key), .type = (signature), .number = (value)                                      \
    }

/* False if the call is for none of the standard interfaces. */
bool bus_objects_answer(system_bus *bus, const bus_object *objects, size_t count,
                        const bus_message *call);
/* NULL if it has none of that name. */
bus_property *bus_object_property(bus_object *object, const char *name);

/* These tell the bus of the change. */
void bus_object_show(system_bus *bus, bus_object *object);
void bus_object_announce(system_bus *bus, const bus_object *object, const bus_property *property);
void bus_object_set_flag(system_bus *bus, bus_object *object, const char *name, bool value);

#endif
