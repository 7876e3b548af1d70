/* What the page does about awkward equipment. */
#include "base/clock.h"
#include "sim/retouch.h"
#include "web/browser.h"
#include "web/client.h"

Test(equipment, the_page_never_picks_a_built_in_port_by_itself)
{
    const char *machine = source_path("tests/support/built-in-port");
    process unit = start_unit("--unpaced", "--days", "1", "--speed", "1");
    if (run_program(machine, scratch("unit"), "true").status == 77) {
        cr_skip_test("a private /dev and /sys are not allowed here");
    }
    process server = start_process(
        WORDS(machine, scratch("unit"), tacho_program(), "serve", "--archive", scratch("archive")));
    await_text(server.out_path, "\n");
    const char *line = text_of(server.out_path);
    office served = office_at(formatted("%.*s", (int)strcspn(line, "\n"), line));
    assert_contains(page_at(served, "/add"), "\"/dev/ttyS0\">/dev/ttyS0 (built in)");
    json_t *download = json_of(ask(served, "POST", "/api/download/unit", NO_BYTES).text);
    while (text_equal(string_in(download, "state"), "running")) {
        clock_sleep(MILLISECONDS(20));
        download = json_at(served, "/api/download");
    }
    assert_contains(string_in(download, "message"), "no adapter was found; plug in");
    expect_status(0, stop_process(server, SIGTERM));
    stop_process(unit, SIGTERM);
}

Test(equipment, the_page_warns_of_withheld_days_with_the_lock_and_the_cure)
{
    browser_open();
    office served = open_office("2026-10-30");
    process unit = start_unit("--unpaced", "--today", "2026-10-30", "--days", "3", "--speed", "1",
                              "--withhold", "2");
    browser_go(served.address);
    browser_click("nav a[href='/add']");
    browser_click("#download-unit");
    browser_await("#work.warn", "The unit is downloaded, but it withheld days");
    browser_await("#work-step", RETOUCH_LOCK_HOLDER);
    browser_await("#work-step", "ask that company for its files");
    cr_assert_str_eq(browser_errors(), "");
    browser_close();
    close_office(served);
    stop_process(unit, SIGTERM);
}
