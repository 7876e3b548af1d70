#include <tacho/download.h>

#include "base/json.h"
#include "cli/inputs.h"

typedef struct device_listing {
    bool json;
    const char *type;
    size_t count;
} device_listing;

static void print_device(const tacho_device *device, void *context)
{
    device_listing *listing = context;
    listing->count++;
    if (!listing->json) {
        print_line("  %-24s %s", device->name, device->description);
        return;
    }
    byte_buffer json = {0};
    json_open_object(&json, NULL);
    json_put_string(&json, "type", listing->type);
    json_put_string(&json, "name", device->name);
    json_put_text(&json, "description", device->description);
    json_put_bool(&json, "candidate", device->candidate);
    json_close_line(&json);
    print_buffer(&json);
}

static void list(bool json, const char *type, const char *heading,
                 tacho_status (*lister)(tacho_device_visitor *, void *, tacho_error *))
{
    device_listing listing = {json, type, 0};
    tacho_error error;
    if (!json) {
        print_line("%s:", heading);
    }
    if (lister(print_device, &listing, &error) != TACHO_OK) {
        (json ? say : print_line)("%s%s", json ? "" : "  none: ", error.message);
    } else if (listing.count == 0 && !json) {
        print_line("  none");
    }
}

static exit_status run(const arguments *given)
{
    list(option_given(given, "json"), "port", "Serial ports", tacho_list_ports);
    list(option_given(given, "json"), "reader", "Card readers", tacho_list_readers);
    return EXIT_DONE;
}

const command devices_command = {
    .name = "devices",
    .summary = "list the serial ports and card readers",
    .operands = "",
    .description = "Lists the serial ports and the PC/SC card readers, by the names that --port "
                   "and --reader take.",
    .options = (const option_spec[]){JSON_OPTION, END_OF_OPTIONS},
    .example = "tacho devices",
    .run = run,
};
