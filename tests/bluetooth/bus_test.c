/* The program against a simulated unit that plays BlueZ on a private D-Bus. */
#include <tacho/download.h>

#include "support/archives.h"
#include "support/private_bus.h"

#define DOWNLOAD(what, ...) "download", what, "--trust", test_roots(), "--bluetooth", __VA_ARGS__
/* With this line on standard input. */
#define run_answering(line, ...)                                                                   \
    run_program("sh", "-c", "echo \"$0\" | \"$@\"", line, tacho_program(), __VA_ARGS__)

static process unit_with(const char *faults)
{
    start_private_bus();
    return start_bluetooth_unit(faults);
}

static const char *told_by(process unit)
{
    return stop_process(unit, SIGKILL).err;
}

static void expect_copy(const char *path, tacho_bytes original, outcome ended)
{
    assert_contains(expect_status(0, ended).out, "authentic");
    cr_assert(bytes_equal(contents_of(scratch(path)), original));
}

static void expect_both(const char *faults)
{
    process unit = unit_with(faults);
    expect_copy("card.ddd", bluetooth_card(),
                run_tacho(DOWNLOAD("card", SIMULATED_UNIT, "-o", "card.ddd")));
    expect_copy("unit.ddd", bluetooth_unit(),
                run_tacho(DOWNLOAD("vu", "c2:00:00:00:00:01", "-o", "unit.ddd")));
    cr_assert_eq(occurrences(told_by(unit), "a rule was broken"), 0);
}

Test(bus, a_card_and_a_unit_come_byte_for_byte)
{
    expect_both("");
}

Test(bus, so_they_do_from_a_make_that_wants_writes_with_a_response)
{
    expect_both("se5000,mtu=100");
}

Test(bus, the_only_unit_is_found_and_paired_once_by_its_six_digits)
{
    process unit = unit_with("unpaired");
    outcome first = run_answering("y", DOWNLOAD("card", "-o", "card.ddd"));
    expect_copy("card.ddd", bluetooth_card(), first);
    expect_copy("again.ddd", bluetooth_card(),
                run_tacho(DOWNLOAD("card", SIMULATED_UNIT, "-o", "again.ddd")));
    const char *told = told_by(unit);
    cr_assert_eq(occurrences(told, "asked to pair"), 1);
    assert_contains(first.err, formatted("shows %.6s,", strstr(told, "shows ") + strlen("shows ")));
}

Test(bus, a_pairing_that_either_side_declines_is_not_tried_again)
{
    process unit = unit_with("refuse-pairing");
    assert_contains(expect_status(4, run_answering("yes", DOWNLOAD("card", SIMULATED_UNIT))).err,
                    "failed: the six digits were not confirmed on the unit");
    assert_contains(expect_status(4, run_answering("yellow", DOWNLOAD("vu", SIMULATED_UNIT))).err,
                    "failed: the six digits were not confirmed here");
    assert_contains(expect_status(4, run_tacho(DOWNLOAD("vu", SIMULATED_UNIT))).err,
                    "pair once from a terminal");
    tacho_download_result result;
    tacho_error error;
    tacho_download_options unable_to_ask = {.bluetooth = SIMULATED_UNIT, .output = scratch("out/")};
    cr_assert_eq(tacho_download_card(&unable_to_ask, &result, &error), TACHO_ERROR_DEVICE);
    assert_contains(error.message, "is not paired");
    cr_assert_eq(occurrences(told_by(unit), "asked to pair"), 3);
}

Test(bus, a_unit_that_has_forgotten_us_is_left_alone)
{
    process unit = unit_with("forgot-pairing");
    assert_contains(expect_status(4, run_answering("y", DOWNLOAD("card", SIMULATED_UNIT))).err,
                    "bluetoothctl remove " SIMULATED_ADDRESS);
    const char *told = told_by(unit);
    cr_assert_eq(occurrences(told, "without a key"), 1);
    cr_assert_eq(occurrences(told, "asked to pair"), 0);
}

Test(bus, each_lack_has_its_own_message)
{
    const char *const lacks[][3] = {{"no-adapter", "vu", "no Bluetooth adapter was found"},
                                    {"adapter-off", "vu", "adapter is switched off"},
                                    {"no-card", "card", "refuses the Bluetooth connection"},
                                    {"no-consent", "card", "the driver's consent"},
                                    {"no-company-card", "vu", "need a valid company card"}};
    process daemon = start_private_bus();
    assert_contains(expect_status(4, run_tacho(DOWNLOAD("vu", "-o", "out/"))).err,
                    "BlueZ is not running");
    for (size_t i = 0; i < COUNT_OF(lacks); i++) {
        process unit = start_bluetooth_unit(lacks[i][0]);
        outcome ended =
            expect_status(4, run_tacho(DOWNLOAD(lacks[i][1], SIMULATED_UNIT, "-o", "out/")));
        for (size_t j = 0; j < COUNT_OF(lacks); j++) {
            cr_assert_eq(occurrences(ended.err, lacks[j][2]), i == j, "%s", ended.err);
        }
        told_by(unit);
    }
    stop_process(daemon, SIGTERM);
    assert_contains(expect_status(4, run_tacho(DOWNLOAD("vu", "-o", "out/"))).err,
                    "the system's D-Bus cannot");
    cr_assert_eq(count_files(scratch("out")), 0);
}

Test(bus, among_several_units_none_is_guessed_at)
{
    unit_with("neighbour");
    outcome ended = expect_status(2, run_tacho(DOWNLOAD("card", "-o", "out/")));
    assert_contains(ended.err, SIMULATED_UNIT " (" SIMULATED_ADDRESS "), DTCO-NEXT-DOOR");
    assert_contains(expect_status(4, run_tacho(DOWNLOAD("card", "headset", "--wait", "1"))).err,
                    "no unit called 'headset'");
}

Test(bus, devices_lists_the_units_and_nothing_else)
{
    unit_with("neighbour");
    json_t *rows = json_lines(expect_status(0, run_tacho("devices", "--json")).out);
    cr_assert_eq(count_rows(rows, "type", "bluetooth"), 2);
    cr_assert(json_is_true(json_object_get(row_with(rows, "name", SIMULATED_UNIT), "candidate")));
    assert_contains(string_in(row_with(rows, "name", "DTCO-NEXT-DOOR"), "description"),
                    "not paired, in range");
}

Test(bus, a_dropped_connection_is_picked_up_and_its_capture_replays)
{
    unit_with("hang-up-at=12");
    outcome ended =
        run_tacho(DOWNLOAD("vu", SIMULATED_UNIT, "-o", "unit.ddd", "--capture", "trace"));
    expect_copy("unit.ddd", bluetooth_unit(), ended);
    assert_contains(ended.err, "reconnecting");
    expect_copy("again.ddd", bluetooth_unit(),
                run_tacho(DOWNLOAD("vu", "--replay", "trace", "-o", "again.ddd")));
}

Test(bus, a_download_that_was_interrupted_or_killed_does_not_hinder_the_next)
{
    unit_with("busy=600,when-busy=restart");
    for (size_t i = 0; i < 2; i++) {
        const char *trace = formatted("trace-%zu", i);
        process download = start_tacho(DOWNLOAD("card", SIMULATED_UNIT, "--capture", trace));
        await_text(scratch(trace), "7F 36 78");
        outcome ended = stop_process(download, i == 0 ? SIGKILL : SIGINT);
        cr_assert_eq(ended.status, i == 0 ? -SIGKILL : 4);
    }
    const char *second = expect_status(0, run_tacho("trace", "trace-1")).out;
    assert_contains(second, "< 0 credits");
    assert_contains(second, "Stop Communication accepted");
    cr_assert_eq(occurrences(second, "> the connection is closed"), 2);
}

Test(bus, the_end_of_bluez_ends_the_download)
{
    process unit = unit_with("busy=600");
    process download = start_tacho(DOWNLOAD("card", SIMULATED_UNIT, "--capture", "trace"));
    await_text(scratch("trace"), "7F 36 78");
    told_by(unit);
    assert_contains(expect_status(4, finish_process(download)).err, "BlueZ is not running");
}

Test(bus, sim_vu_serves_a_file_once_and_only_on_a_bus_that_is_named_and_free)
{
    start_private_bus();
    const char *served = write_scratch("served.ddd", bluetooth_unit());
    process unit = await_unit(start_tacho("sim", "vu", "--bluetooth", "--once", served));
    assert_contains(expect_status(4, run_tacho("sim", "vu", "--bluetooth", served)).err,
                    "is on this bus already");
    expect_copy("unit.ddd", bluetooth_unit(),
                run_tacho(DOWNLOAD("vu", SIMULATED_UNIT, "-o", "unit.ddd")));
    cr_assert_eq(occurrences(expect_status(0, finish_process(unit)).err, "\n"), 1);
    outcome unnamed = run_program("env", "DBUS_SYSTEM_BUS_ADDRESS=", tacho_program(), "sim", "vu",
                                  "--bluetooth", served);
    assert_contains(expect_status(2, unnamed).err, "a bus of its own");
    assert_contains(
        expect_status(2, run_tacho("sim", "vu", "--bluetooth", "--generation", "1")).err,
        "generation 2 version 2");
}

Test(bus, a_test_without_a_bus_of_its_own_is_given_none)
{
    cr_assert_str_eq(run_program("printenv", "DBUS_SYSTEM_BUS_ADDRESS").out,
                     "unix:path=/dev/null/no-bus\n");
}

Test(bus, options_that_contradict_it_are_refused)
{
    start_private_bus();
    assert_contains(expect_status(2, run_tacho(DOWNLOAD("vu", "--port", "unit"))).err, "only one");
    assert_contains(expect_status(2, run_tacho(DOWNLOAD("card", "--reader", "a"))).err, "only one");
    assert_contains(expect_status(2, run_tacho(DOWNLOAD("vu", "--baud", "9600"))).err, "no baud");
    assert_contains(expect_status(2, run_tacho("download", "vu", "--port", "unit", "DTCO")).err,
                    "named after --bluetooth");
    const char *of_cable = source_path("captures/unit-g1.capture");
    assert_contains(expect_status(2, run_tacho(DOWNLOAD("vu", "--replay", of_cable))).err,
                    "no capture of Bluetooth");
}
