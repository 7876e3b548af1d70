/* A week's work in a browser, by keyboard alone. */
#include "support/archives.h"
#include "web/browser.h"
#include "web/desk.h"

static void add_a_folder(office served)
{
    expect_status(0, run_tacho("sim", "fleet", "-o", "stick/fleet", "--vehicles", "3", "--months",
                               "2", "--plant", "3", "--today", "2026-10-30"));
    size_t count = count_files(scratch("stick"));
    write_scratch("stick/a-note.txt", bytes_of_text("a note"));
    write_scratch("stick/z-changed.ddd",
                  with_last_byte_changed(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1)));
    browser_visit(served, "/add");
    browser_type("#folder", scratch("stick"));
    browser_await("#work-title", "Files that need your attention: 2");
    browser_await("#work-lines li:first-child",
                  "stick/z-changed.ddd: it is damaged or was changed");
    browser_await("#work-sum", formatted("%zu added, 0 already there, 1 not taken", count + 1));
}

static void set_up_the_company(office served)
{
    browser_visit(served, "/");
    browser_type("a[href='/first-run']", KEY_ENTER);
    browser_await("h1", "Set up your company");
    browser_type("[name=company]", "Invented Haulage" KEY_ENTER);
    browser_await("#outcome", "saved");
}

static void explain_a_finding(office served)
{
    browser_visit(served, "/today/infringements?from=2026-01-01&state=open");
    browser_type("[name=note]", "the ferry was late" KEY_ENTER);
    cr_assert(json_is_true(browser_run("return document.activeElement.matches('.tick:invalid')")));
    browser_type(":focus", " ");
    browser_type("[name=note]", KEY_ENTER);
    browser_await("#outcome:focus", "1 finding was marked");
    cr_assert_str_eq(json_string_value(browser_run("return location.search")),
                     "?from=2026-01-01&state=open");
}

static void enter_a_sheet(office served)
{
    browser_visit(served, "/entries");
    browser_type(
        "#sheet",
        write_scratch(
            "away.csv",
            bytes_of_text(
                "driver,kind,start,end,reason\nSIM1000000001000,leave,2026-10-05,,<img src=x>\n")));
    browser_type("#enter-sheet", KEY_ENTER);
    browser_await("#outcome", "1 entry was made");
    browser_await("td.typed", "<img src=x>");
}

Test(keyboard, a_folder_goes_in_and_the_week_is_worked_through)
{
    browser_open();
    office served = open_office("2026-10-30");
    browser_go(served.address);
    add_a_folder(served);
    set_up_the_company(served);
    explain_a_finding(served);
    enter_a_sheet(served);
    cr_assert_str_eq(browser_errors(), "");
    browser_close();
    close_office(served);
}
