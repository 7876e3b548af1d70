/* Starting the bus and the unit for tests over D-Bus. */
#include "support/private_bus.h"

#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "sim/gatt_service.h"

process start_private_bus(void)
{
    const char *address = formatted("unix:path=%s", scratch("bus"));
    setenv("DBUS_SYSTEM_BUS_ADDRESS", address, true);
#ifndef BUS_IS_BUILT_IN
    cr_assert_null(getenv("TACHO_REQUIRE_BLUETOOTH"), "install libsystemd-dev, and build afresh");
    cr_skip_test("Bluetooth is not built in");
#endif
    const char *configuration = formatted(
        "<busconfig><listen>%s</listen><auth>EXTERNAL</auth><policy context='default'>"
        "<allow own='*'/><allow send_destination='*'/><allow receive_sender='*'/></policy>"
        "</busconfig>",
        address);
    process daemon = start_process(WORDS("dbus-daemon", "--nofork", "--nosyslog", "--print-address",
                                         "--config-file",
                                         write_scratch("bus.conf", bytes_of_text(configuration))));
    await_text(daemon.out_path, "\n");
    return daemon;
}

tacho_bytes bluetooth_unit(void)
{
    static tacho_bytes unit;
    if (unit.size == 0) {
        unit = invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2);
    }
    return unit;
}

tacho_bytes bluetooth_card(void)
{
    static tacho_bytes card;
    if (card.size == 0) {
        story told = small_story(TACHO_GENERATION_2_2);
        told.most_card_records = 2;
        card = invented(&told, TACHO_DRIVER_CARD);
    }
    return card;
}

static bool goes_on(void *log)
{
    (void)log;
    return true;
}

static void tell(const char *text, void *log)
{
    fprintf(log, "%s\n", text);
    fflush(log);
}

process start_bluetooth_unit(const char *faults)
{
    static unsigned started;
    sim_unit_options options = {
        .timing = TIMING_UNPACED, .is_wireless = true, .cards = {bluetooth_card()}};
    assert_ok(unit_faults_parse(faults, &options.faults, &error));
    const tacho_file *file = parsed(bluetooth_unit(), 0);
    const char *log = write_scratch(formatted(".logs/unit-%u", started++), NO_BYTES);
    process running = {fork(), log, log};
    if (running.id == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        sim_unit unit;
        sim_peripheral peripheral;
        sim_unit_init(&unit, file, &options);
        sim_peripheral_init(&peripheral, &unit);
        gatt_host host = {SIMULATED_UNIT, goes_on, tell, NULL, fopen(log, "w")};
        _exit(serve_as_bluez(&peripheral, &host, NULL) != TACHO_OK);
    }
    return await_unit(running);
}
