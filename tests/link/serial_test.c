/* The built program against the simulated unit, over a pseudo-terminal in real time. */
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/process.h"
#include "support/simulated.h"

static const char *small_unit(void)
{
    return write_scratch("served.ddd", invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2));
}

static outcome download_through_libserialport(const char *served, const char *roots)
{
    process unit = start_unit(served);
    const char *sanitizer = getenv("ASAN_OPTIONS");
    outcome ended = expect_status(
        0, run_program("env", formatted("LD_PRELOAD=%s", serial_shim()), "SERIAL_SHIM_LOG=settings",
                       formatted("ASAN_OPTIONS=%s:verify_asan_link_order=0",
                                 sanitizer == NULL ? "" : sanitizer),
                       tacho_program(), "download", "vu", "--port", "unit", "--trust", roots, "-o",
                       "got.ddd", "--capture", "trace"));
    stop_process(unit, SIGTERM);
    assert_same_unit(parsed(contents_of(served), 0), contents_of(scratch("got.ddd")));
    /* The link for pseudo-terminals asks for no parity, so this was libserialport. */
    assert_contains(text_of(scratch("settings")), "9600 8E1 checked\n");
    assert_contains(text_of(scratch("settings")), "115200 8E1 checked\n");
    return ended;
}

Test(serial, a_corpus_unit_comes_back_through_libserialport_at_8e1)
{
    download_through_libserialport(corpus_path("clean/vu-g1-small.ddd"),
                                   corpus_path("certs/roots"));
}

Test(serial, an_invented_unit_comes_back_through_libserialport_at_8e1)
{
    download_through_libserialport(small_unit(), test_roots());
}

/* DDP_025. In the VIN, "VE" becomes "WD", which has the same checksum. */
Test(serial, a_parity_error_that_the_checksum_would_miss_costs_only_its_frame)
{
    setenv("SERIAL_SHIM_NOISE_AFTER", "TEST", 1);
    outcome ended = download_through_libserialport(small_unit(), test_roots());
    cr_assert_null(strstr(ended.err, "fetching"), "only the signature caught it: %s", ended.err);
    cr_assert_eq(occurrences(run_tacho("trace", "trace").out, "wrong checksum"), 1);
}

Test(serial, every_corpus_unit_comes_back_over_a_pseudo_terminal)
{
    size_t units = 0;
    for (const char **path = files_in(corpus_path("clean")); *path != NULL; path++) {
        if (text_begins_with(path_name(*path), "vu-") && text_ends_with_any_case(*path, ".ddd")) {
            process unit = start_unit("--unpaced", *path);
            outcome ended =
                expect_status(0, run_tacho("download", "vu", "--port", "unit", "--fast", "--json",
                                           "--trust", corpus_path("certs/roots")));
            stop_process(unit, SIGTERM);
            cr_assert_str_eq(string_in(json_of(ended.out), "verdict"), "authentic");
            assert_same_unit(parsed(contents_of(*path), 0),
                             contents_of(scratch(string_in(json_of(ended.out), "file"))));
            units++;
        }
    }
    cr_assert_eq(units, 6);
}

Test(serial, ctrl_c_leaves_a_partial_file_and_ends_the_session)
{
    process unit = start_unit("--once", "--days", "2");
    process download =
        start_tacho("download", "vu", "--port", "unit", "-o", "lorry.ddd", "--capture", "trace");
    await_text(scratch("trace"), "83 76 00 09");
    outcome ended = expect_status(4, stop_process(download, SIGINT));
    assert_contains(ended.err, "is kept in lorry.ddd.partial");
    cr_assert_not(file_examine(scratch("lorry.ddd")).exists);
    cr_assert_eq(tacho_file_summary(parsed(contents_of(scratch("lorry.ddd.partial")), 0))->days, 2);
    assert_contains(text_of(scratch("trace")), "EE F0 01 82 E1");
    expect_status(0, finish_process(unit));
}

Test(serial, an_adapter_that_comes_back_under_its_link_is_picked_up)
{
    const char *served = small_unit();
    process unit = start_unit(served);
    process download =
        start_tacho("download", "vu", "--port", "unit", "-o", "lorry.ddd", "--capture", "trace");
    await_text(scratch("trace"), "36 32");
    stop_process(unit, SIGTERM);
    unit = start_unit(served);
    assert_contains(expect_status(0, finish_process(download)).err, "reconnecting");
    stop_process(unit, SIGTERM);
    cr_assert(bytes_equal(contents_of(served), contents_of(scratch("lorry.ddd"))));
    expect_status(0, run_tacho("download", "vu", "--replay", "trace", "-o", "again.ddd"));
    cr_assert(bytes_equal(contents_of(served), contents_of(scratch("again.ddd"))));
}

Test(serial, each_trouble_with_a_port_has_its_own_message)
{
    pseudo_terminal terminal;
    serial_link *link = NULL;
    tacho_error error;
    assert_ok(pseudo_terminal_create(&terminal, scratch("port"), &error));
    assert_contains(expect_status(4, run_tacho("download", "vu", "--port", "port")).err,
                    "does not answer");
    assert_ok(serial_open(scratch("port"), &link, &error));
    assert_contains(expect_status(4, run_tacho("download", "vu", "--port", "port")).err, "is busy");
    pseudo_terminal_destroy(&terminal);
    byte_buffer bytes = {0};
    cr_assert_eq(link->calls->read(link, clock_monotonic() + SECONDS(5), &bytes, &error),
                 TACHO_ERROR_DEVICE);
    assert_contains(error.message, "was unplugged");
    serial_close(link);
    assert_contains(expect_status(4, run_tacho("download", "vu", "--port", "port")).err,
                    "plug the adapter in");
    assert_contains(expect_status(4, run_tacho("download", "vu", "--port", small_unit())).err,
                    "not a serial port");
}

Test(serial, a_port_that_the_user_may_not_open_names_the_group)
{
    const uid_t nobody = 65534;
    pseudo_terminal terminal;
    assert_ok(pseudo_terminal_create(&terminal, NULL, &error));
    cr_assert_eq(chmod(terminal.device.text, 0), 0);
    /* Root may open anything. */
    bool is_root = geteuid() == 0;
    if (is_root && setresuid(nobody, nobody, 0) != 0) {
        cr_skip_test("root cannot become another user here");
    }
    serial_link *link = NULL;
    tacho_error error;
    tacho_status status = serial_open(terminal.device.text, &link, &error);
    cr_assert(!is_root || setresuid(0, 0, 0) == 0);
    pseudo_terminal_destroy(&terminal);
    cr_assert_eq(status, TACHO_ERROR_DEVICE);
    assert_contains(error.message, "no permission to use /dev/pts/");
    assert_contains(error.message, "dialout");
}

static tacho_status choose(const tacho_device *devices, size_t count, path_text *port)
{
    port_choice choice = {0};
    for (size_t i = 0; i < count; i++) {
        port_choice_consider(&devices[i], &choice);
    }
    return port_choice_settle(&choice, port, NULL);
}

Test(serial, the_only_candidate_needs_no_port_option)
{
    const tacho_device devices[] = {{"/dev/ttyS0", "", false},
                                    {"/dev/ttyUSB0", "", true},
                                    {"/dev/ttyS1", "", false},
                                    {"/dev/ttyUSB1", "", true}};
    path_text port;
    cr_assert_eq(choose(devices, 0, &port), TACHO_ERROR_DEVICE);
    cr_assert(choose(devices, 1, &port) == TACHO_OK && text_equal(port.text, "/dev/ttyS0"));
    cr_assert(choose(devices, 3, &port) == TACHO_OK && text_equal(port.text, "/dev/ttyUSB0"));
    cr_assert_eq(choose(devices, 4, &port), TACHO_ERROR_ARGUMENT);
}
