/* D-Bus's Properties and ObjectManager interfaces, over a table of objects. */
#include "link/bus_objects.h"

static void put_value(system_bus *bus, const bus_property *property)
{
    bus_enter(bus, 'v', property->type);
    if (text_equal(property->type, "ay")) {
        bus_put_bytes(bus, property->bytes);
    } else if (text_equal(property->type, "as")) {
        bus_enter(bus, 'a', "s");
        for (const char *const *text = property->texts; *text != NULL; text++) {
            bus_put(bus, "s", *text);
        }
        bus_leave(bus);
    } else if (property->texts[0] != NULL) {
        bus_put(bus, property->type, property->texts[0]);
    } else {
        bus_put(bus, property->type, property->number);
    }
    bus_leave(bus);
}

/* All that it has, or with `only` that one. */
static void put_properties(system_bus *bus, const bus_object *object, const bus_property *only)
{
    bus_enter(bus, 'a', "{sv}");
    for (const bus_property *property = object->properties; property->name != NULL; property++) {
        if (property->type != NULL && (only == NULL || property == only)) {
            bus_enter(bus, 'e', "sv");
            bus_put(bus, "s", property->name);
            put_value(bus, property);
            bus_leave(bus);
        }
    }
    bus_leave(bus);
}

static void put_object(system_bus *bus, const bus_object *object)
{
    bus_put(bus, "o", object->path);
    bus_enter(bus, 'a', "{sa{sv}}");
    bus_enter(bus, 'e', "sa{sv}");
    bus_put(bus, "s", object->interface);
    put_properties(bus, object, NULL);
    bus_leave(bus);
    bus_leave(bus);
}

static void list_objects(system_bus *bus, const bus_object *objects, size_t count,
                         const bus_message *call)
{
    bus_begin_reply(bus, call);
    bus_enter(bus, 'a', "{oa{sa{sv}}}");
    for (size_t i = 0; i < count; i++) {
        if (objects[i].is_shown && text_begins_with(objects[i].path, call->path)) {
            bus_enter(bus, 'e', "oa{sa{sv}}");
            put_object(bus, &objects[i]);
            bus_leave(bus);
        }
    }
    bus_leave(bus);
    bus_send(bus);
}

bus_property *bus_object_property(bus_object *object, const char *name)
{
    bus_property *property = object->properties;
    while (property->name != NULL && !text_equal(property->name, name)) {
        property++;
    }
    return property->name == NULL ? NULL : property;
}

static void read_properties(system_bus *bus, bus_object object, const bus_message *call)
{
    const bus_property *wanted = bus_object_property(&object, bus_text(bus_argument(call, 1)));
    bus_begin_reply(bus, call);
    if (text_equal(call->member, "GetAll")) {
        put_properties(bus, &object, NULL);
    } else if (text_equal(call->member, "Get") && wanted != NULL && wanted->type != NULL) {
        put_value(bus, wanted);
    } else {
        bus_begin_failure(bus, call, BUS_ERROR("InvalidArgs"), "No such property, or it is fixed");
    }
    bus_send(bus);
}

bool bus_objects_answer(system_bus *bus, const bus_object *objects, size_t count,
                        const bus_message *call)
{
    if (bus_message_is(call, BUS_CALL, BUS_OBJECT_MANAGER, "GetManagedObjects")) {
        list_objects(bus, objects, count, call);
        return true;
    }
    for (size_t i = 0; text_equal(call->interface, BUS_PROPERTIES) && i < count; i++) {
        if (objects[i].is_shown && text_equal(objects[i].path, call->path) &&
            text_equal(objects[i].interface, bus_text(bus_argument(call, 0)))) {
            read_properties(bus, objects[i], call);
            return true;
        }
    }
    return false;
}

void bus_object_show(system_bus *bus, bus_object *object)
{
    if (!object->is_shown) {
        object->is_shown = true;
        bus_begin_signal(bus, "/", BUS_OBJECT_MANAGER, "InterfacesAdded");
        put_object(bus, object);
        bus_send(bus);
    }
}

void bus_object_announce(system_bus *bus, const bus_object *object, const bus_property *property)
{
    bus_begin_signal(bus, object->path, BUS_PROPERTIES, "PropertiesChanged");
    bus_put(bus, "s", object->interface);
    put_properties(bus, object, property);
    bus_put(bus, "as", property->type == NULL, property->name);
    bus_send(bus);
}

void bus_object_set_flag(system_bus *bus, bus_object *object, const char *name, bool value)
{
    bus_property *property = bus_object_property(object, name);
    if (property != NULL && property->number != value) {
        property->number = value;
        bus_object_announce(bus, object, property);
    }
}
