/* From a vehicle's page to an incident's report. */
#include <unistd.h>

#include "incident/units.h"
#include "web/browser.h"

#define VEHICLE "/vehicles/TESTVEH1CLE000001"
#define REPORT VEHICLE "/incident?at="

static office office_with_a_stop(void)
{
    office served = open_office("2026-10-30");
    upload(served, unit_with(BLOCKS(BLOCK(TEN - DAY, 0, 50), EXAMPLE_STOP)));
    return served;
}

Test(incident, the_vehicle_offers_its_days_minutes_and_hard_braking)
{
    office served = office_with_a_stop();
    const char *page = page_at(served, VEHICLE);
    assert_contains(page, REPORT "2026-10-30T10:00:30Z#speed");
    assert_contains(page, REPORT "2026-10-30T10:00:23Z\">2026-10-30 10:00:23</a>");
    assert_contains(page, "speed=2026-10-29#speed");
    assert_contains(page_at(served, VEHICLE "?speed=2026-10-29"), REPORT "2026-10-29T10:00:30Z");
    assert_contains(page_at(served, VEHICLE "?to=2026-10-28"), "Download the unit at once");
    close_office(served);
}

Test(incident, the_report_its_table_and_its_record_are_served)
{
    office served = office_with_a_stop();
    upload(served, invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2));
    const char *report = page_at(served, REPORT "2026-10-30T10:00:29&before=9&after=0");
    assert_contains(report, "From the driver&#39;s card and this unit");
    assert_contains(report, "before=9&#38;after=0&#38;at=2026-10-30T10:00:20Z#speed");
    http_answer table = ask(served, "GET", REPORT "2026-10-30T10:00:29&format=csv", NO_BYTES);
    assert_contains(table.head, ".csv");
    assert_contains(table.text, ",-9,82,129.2,");
    cr_assert_str_eq(
        string_in(json_at(served, REPORT "2026-10-30T10:00:29&format=json"), "container"),
        "tacho-j1698");
    close_office(served);
}

Test(incident, a_request_that_cannot_be_met_says_why)
{
    static const struct {
        const char *target;
        int status;
        const char *cause;
    } requests[] = {{REPORT "2026-10-30T12:00", 422, "Download the unit at once"},
                    {REPORT "%3Cimg%3E", 400, "no certain date and time"},
                    {VEHICLE "/incident", 400, "is missing"},
                    {REPORT "2026-10-30T10:00&before=9999", 400, "from 0 to 3600"},
                    {"/vehicles/SIM/incident?at=2026-10-30T10:00", 404, "no such vehicle"}};
    office served = office_with_a_stop();
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        http_answer answer = ask(served, "GET", requests[i].target, NO_BYTES);
        cr_assert_eq(answer.status, requests[i].status, "%s", requests[i].target);
        assert_contains(answer.text, requests[i].cause);
        cr_assert_null(strstr(answer.text, "<img"));
    }
    cr_assert_eq(unlink(files_in(scratch("archive/vehicles"))[0]), 0);
    assert_contains(page_at(served, VEHICLE), "Speed and incidents");
    close_office(served);
}

Test(incident, a_click_chooses_the_minute_and_then_the_second_and_so_does_the_keyboard)
{
    browser_open();
    office served = office_with_a_stop();
    browser_go(served.address);
    browser_go(formatted("http://127.0.0.1:%u" VEHICLE, served.port));
    browser_click("figure.speed a rect");
    browser_await("header", "around Fri 2026-10-30 10:00:30");
    browser_click(".chart a[href*='10:00:26'] rect");
    browser_await("tr.chosen", "10:00:26");
    browser_click("nav a");
    browser_await("main", "Speed and incidents");
    browser_run("document.querySelector('[name=at]').value = '2026-10-30T10:00:24'");
    browser_type("[name=after]", KEY_ENTER);
    browser_await("tr.chosen", "10:00:24");
    cr_assert_str_eq(browser_errors(), "");
    browser_close();
    close_office(served);
}
