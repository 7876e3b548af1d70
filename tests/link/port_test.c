/* A port as other programs leave it, and a machine without an adapter. */
#include <stdlib.h>
#include <termios.h>

#include "sim/retouch.h"
#include "support/process.h"
#include "support/simulated.h"

#define SMALL_UNIT "--unpaced", "--days", "2", "--speed", "1"

static struct termios settings_of(const char *port)
{
    struct termios settings = {0};
    int descriptor = terminal_open(port);
    cr_assert_eq(tcgetattr(descriptor, &settings), 0);
    descriptor_close(descriptor);
    return settings;
}

static const char *preloading(bool with_shim)
{
    const char *sanitizer = getenv("ASAN_OPTIONS");
    setenv("ASAN_OPTIONS",
           formatted("%s:verify_asan_link_order=0", sanitizer == NULL ? "" : sanitizer), 1);
    return formatted("LD_PRELOAD=%s", with_shim ? serial_shim() : "");
}

Test(port, flow_control_is_ended_for_the_download_and_every_setting_put_back)
{
    for (int through_libserialport = 0; through_libserialport < 2; through_libserialport++) {
        process unit = start_unit(SMALL_UNIT, "--faults", "flow-control");
        expect_status(0, run_program("stty", "-F", "unit", "2400", "cstopb", "ixoff", "icrnl"));
        struct termios before = settings_of(scratch("unit"));
        cr_assert(before.c_cflag & CRTSCTS);
        expect_status(0, run_program("env", preloading(through_libserialport), tacho_program(),
                                     "download", "vu", "--port", "unit", "--fast"));
        struct termios after = settings_of(scratch("unit"));
        cr_assert(after.c_cflag == before.c_cflag && after.c_iflag == before.c_iflag &&
                  after.c_oflag == before.c_oflag && after.c_lflag == before.c_lflag);
        cr_assert(cfgetospeed(&after) == B2400 &&
                  bytes_equal(BYTES_OF(after.c_cc), BYTES_OF(before.c_cc)));
        stop_process(unit, SIGTERM);
    }
}

Test(port, without_an_adapter_the_built_in_port_is_named_before_it_is_tried)
{
    process unit = start_unit(SMALL_UNIT);
    outcome ended =
        run_program(source_path("tests/support/built-in-port"), scratch("unit"), "env",
                    preloading(true), tacho_program(), "download", "vu", "--fast", "-o", "got.ddd");
    stop_process(unit, SIGTERM);
    if (ended.status == 77) {
        cr_skip_test("a private /dev and /sys are not allowed here");
    }
    cr_assert(text_begins_with(expect_status(0, ended).err,
                               "tacho: no adapter was found, so the built-in port /dev/ttyS0"),
              "%s", ended.err);
}

static const char *trouble_with(size_t built_in_ports, bool adapters_only)
{
    port_choice choice = {.adapters_only = adapters_only};
    for (size_t i = 0; i < built_in_ports; i++) {
        port_choice_consider(&(tacho_device){"built-in", "", false}, &choice);
    }
    path_text port;
    tacho_error error;
    cr_assert_neq(port_choice_settle(&choice, &port, &error), TACHO_OK);
    return formatted("%s", error.message);
}

Test(port, a_missing_adapter_is_named_with_what_may_have_taken_it)
{
    assert_contains(trouble_with(0, false), "brltty");
    assert_contains(trouble_with(2, false), "brltty");
    assert_contains(trouble_with(2, false), "--port");
    assert_contains(trouble_with(1, true), "no adapter was found");
}

Test(port, the_command_tells_of_withheld_days)
{
    process unit = start_unit(SMALL_UNIT, "--withhold", "1", "--today", "2026-10-30");
    outcome ended =
        expect_status(0, run_tacho("download", "vu", "--port", "unit", "--fast", "--json"));
    stop_process(unit, SIGTERM);
    assert_contains(ended.err, "1 day without any activity (2026-10-29)");
    assert_contains(string_in(json_of(ended.out), "warning"), RETOUCH_LOCK_HOLDER);
}

Test(port, ctrl_c_ends_the_wait_for_a_busy_unit)
{
    process unit = start_unit(SMALL_UNIT, "--faults", "busy=600");
    process download = start_tacho("download", "vu", "--port", "unit");
    await_text(download.err_path, "the unit has been busy with the overview for 2 s");
    assert_contains(expect_status(4, stop_process(download, SIGINT)).err, "interrupted");
    expect_status(0, stop_process(unit, SIGTERM));
}
