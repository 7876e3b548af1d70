/* The office page in a real browser, used as a clerk would. */
#include "support/pcscd.h"
#include "web/browser.h"

static void add_files(void)
{
    browser_await("h1", "The archive is empty");
    browser_click(".cards a");
    browser_type("#files", formatted("%s\n%s", write_scratch("card.ddd", card_named_in_markup()),
                                     write_scratch("<b>note.ddd", bytes_of_text("a note"))));
    browser_await("#work", "1 added, 0 already there, 1 not taken");
    browser_await("#work-lines", "<b>note.ddd");
}

static void drop_a_file(void)
{
    browser_run(
        "const dataTransfer = new DataTransfer();"
        "dataTransfer.items.add(new File(['a letter'], 'dropped.ddd'));"
        "document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true}))");
    browser_await("#work-lines", "dropped.ddd: skipped");
}

static void download_the_unit(void)
{
    process unit = start_unit(
        "--unpaced",
        write_scratch("unit.ddd", invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2)));
    browser_click("#download-unit");
    browser_await("#work", "The unit is downloaded");
    browser_await("#work-lines", ": authentic");
    stop_process(unit, SIGTERM);
}

static void open_the_driver_and_mark_as_left(void)
{
    browser_click("nav a[href='/drivers']");
    browser_click("td a[href^='/drivers/']");
    browser_await("h1", MARKUP_NAME);
    cr_assert(json_is_true(browser_run("return document.images.length === 0 && "
                                       "document.querySelector('figure .driving') !== null")));
    browser_click("summary");
    browser_click("details button");
    browser_await("main", "Marked as left on 2026-10-30");
}

static void get_the_inspectors_zip(void)
{
    browser_click("nav a[href='/inspection']");
    browser_click("#make-zip");
    browser_click("#save-zip");
    const char *zip = scratch("saved/tacho-2026-09-04-2026-10-30.zip");
    await_text(zip, "SHA256SUMS");
    const char **files = unpacked(contents_of(zip));
    cr_assert(files[0] != NULL && files[1] != NULL && files[2] == NULL);
    cr_assert(bytes_equal(contents_of(files[0]), contents_of(scratch("card.ddd"))));
    cr_assert_eq(parsed(contents_of(files[1]), 0)->kind, TACHO_VEHICLE_UNIT);
}

Test(browser, files_go_in_a_unit_is_downloaded_and_the_zip_comes_out)
{
    browser_open();
    office served = open_office("2026-10-30");
    browser_go(served.address);
    cr_assert_str_eq(json_string_value(browser_run("return location.search + document.cookie")),
                     "");
    add_files();
    drop_a_file();
    download_the_unit();
    open_the_driver_and_mark_as_left();
    get_the_inspectors_zip();
    cr_assert_str_eq(browser_errors(), "");
    browser_close();
    close_office(served);
}

Test(browser, a_card_is_awaited_and_downloaded_by_button)
{
    require_private_namespace();
    browser_open();
    process daemon = start_pcscd(true);
    office served = open_office("2026-10-30");
    browser_go(served.address);
    browser_click("nav a[href='/add']");
    browser_click("#download-card");
    browser_await("#work", "Downloading the card");
    browser_type(":focus", KEY_TAB);
    browser_type(":focus", KEY_ENTER);
    browser_await("#work", "The download was cancelled");

    process card = insert_card(
        write_scratch("card.ddd", invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2)));
    await_cards(1);
    browser_click("#download-card");
    browser_await("#work", "The card is downloaded");
    assert_contains(withdraw_card(card), "marked 1 times");
    json_t *files = json_at(served, "/api/files");
    cr_assert_eq(json_array_size(files), 1);
    cr_assert_str_eq(string_in(json_array_get(files, 0), "verdict"), "authentic");
    cr_assert_str_eq(browser_errors(), "");
    browser_close();
    close_office(served);
    stop_process(daemon, SIGKILL);
}
