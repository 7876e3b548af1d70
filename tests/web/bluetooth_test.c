/* The page's buttons for Bluetooth. */
#include "support/private_bus.h"
#include "web/browser.h"
#include "web/client.h"

Test(bluetooth, the_page_pairs_by_the_six_digits_and_downloads_the_card_and_the_unit)
{
    start_private_bus();
    process unit = start_bluetooth_unit("unpaired");
    browser_open();
    office served = open_office("2026-10-30");
    browser_go(served.address);
    browser_click("nav a[href='/add']");
    browser_type("input[name=name]", SIMULATED_UNIT);
    browser_click("#bluetooth-card");
    await_text(unit.err_path, "shows");
    const char *shown = strstr(text_of(unit.err_path), "shows");
    browser_await("#pair", formatted("%.12s", shown));
    cr_assert_eq(ask(served, "POST", "/api/download/card?digits=999999", NO_BYTES).status, 409);
    browser_click("#pair");
    browser_await("#work.good", "The card is downloaded");
    browser_click("#bluetooth-unit");
    browser_await("#work.good", "The unit is downloaded");
    cr_assert_eq(json_array_size(json_at(served, "/api/files")), 2);
    json_t *known = json_object_get(json_at(served, "/api/devices"), "bluetooth");
    cr_assert_str_eq(string_in(json_array_get(known, 0), "name"), SIMULATED_UNIT);
    cr_assert_str_eq(browser_errors(), "");
    browser_close();
    close_office(served);
    stop_process(unit, SIGKILL);
}
