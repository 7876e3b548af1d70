/* Serves a simulated unit over Bluetooth, and says what happens to it. */
#include "cli/sim_bluetooth.h"

#include "cli/console.h"
#include "cli/pairing.h"
#include "sim/gatt_service.h"

typedef struct peripheral_watch {
    sim_peripheral peripheral;
    bool once;
    size_t timing_faults;
} peripheral_watch;

static bool goes_on(void *context)
{
    peripheral_watch *watch = context;
    const sim_unit *unit = watch->peripheral.unit;
    if (unit->timing_faults > watch->timing_faults) {
        watch->timing_faults = unit->timing_faults;
        say("a request was ignored; %s", unit->last_timing_fault);
    }
    bool is_done = unit->sessions_closed > 0 && !watch->peripheral.is_open;
    return !interrupted() && !(watch->once && is_done);
}

static void tell(const char *text, void *context)
{
    (void)context;
    say("%s", text);
}

exit_status serve_over_bluetooth(const arguments *given, const tacho_file *file,
                                 const sim_unit_options *options)
{
    if (!option_given(given, "bluetooth")) {
        return usage_error(given, "--adapter needs --bluetooth");
    }
    if (option_given(given, "link")) {
        return usage_error(given, "--link names a pseudo-terminal, and --bluetooth has none");
    }
    if (file->generation != TACHO_GENERATION_2_2) {
        return usage_error(given, "only a unit of generation 2 version 2 has this Bluetooth");
    }
    sim_unit unit;
    sim_unit_init(&unit, file, options);
    unit.options.is_wireless = true;
    peripheral_watch watch = {.once = option_given(given, "once")};
    sim_peripheral_init(&watch.peripheral, &unit);
    char name[32];
    snprintf(name, sizeof name, "%s-SIM%u", options->faults.radio.is_se5000 ? "SE5000" : "DTCO",
             (unsigned)option_number(given, "number", 1));
    gatt_host host = {name, goes_on, tell, ask_about_digits, &watch};
    const char *adapter = option_text(given, "adapter");
    tacho_error error;
    catch_interrupts();
    tacho_status status = adapter == NULL
                              ? serve_as_bluez(&watch.peripheral, &host, &error)
                              : serve_on_adapter(&watch.peripheral, adapter, &host, &error);
    sim_unit_free(&unit);
    return conclude(status, &error);
}
