#include <stdlib.h>

#include "base/clock.h"
#include "office/company.h"
#include "support/archives.h"
#include "support/pcscd.h"

static void await_lines(process station, const char *part, size_t count)
{
    microseconds give_up = clock_monotonic() + SECONDS(120);
    while (occurrences(text_of(station.out_path), part) < count) {
        cr_assert_lt(clock_monotonic(), give_up, "%s%s", text_of(station.out_path),
                     text_of(station.err_path));
        clock_sleep(MILLISECONDS(50));
    }
}

static long resident_kilobytes(process running)
{
    const char *status = run_program("cat", formatted("/proc/%d/status", (int)running.id)).out;
    return strtol(strstr(status, "VmRSS:") + strlen("VmRSS:"), NULL, 10);
}

static const char *card_numbered(uint32_t number)
{
    story told = small_story((tacho_generation)(TACHO_GENERATION_1 + number % 3));
    told.number = number;
    return write_scratch("served.ddd", invented(&told, TACHO_DRIVER_CARD));
}

Test(station, fifty_insertions_lose_no_file_and_use_no_more_memory)
{
    process daemon = start_pcscd(true);
    process station = start_tacho("station", IN_ARCHIVE);
    size_t done = 0;
    size_t pulled = 0;
    long settled = 0;
    for (uint32_t number = 1; number <= 50; number++) {
        if (number % 5 == 3) {
            process card = insert_card(card_numbered(number), "--pull-at", formatted("%u", number));
            await_lines(station, "NOT DONE", ++pulled);
            assert_contains(withdraw_card(card), "marked 0 times");
        } else {
            process card = insert_card(card_numbered(number));
            await_lines(station, "Done: ", ++done);
            assert_contains(withdraw_card(card), "marked 1 times");
        }
        settled = number == 15 ? resident_kilobytes(station) : settled;
    }
    long grown = resident_kilobytes(station) - settled;
    cr_log_info("the station had %ld kB after 15 cards, and %+ld kB after 50", settled, grown);
#ifndef __SANITIZE_ADDRESS__ /* which holds freed memory back, and finds leaks itself */
    cr_assert_lt(grown, 512);
#endif
    cr_assert_eq(occurrences(expect_status(0, stop_process(station, SIGTERM)).out, "Done: "), 40);
    cr_assert_eq(count_rows(archive_rows(0, "list"), "verdict", "authentic"), 40);
    stop_process(daemon, SIGKILL);
}

/* An invented card prefers English. */
Test(station, it_answers_a_card_in_its_language_and_says_the_rest_in_the_companys)
{
    tacho_archive *archive = NULL;
    assert_ok(tacho_archive_open(scratch("fleet"), TACHO_ARCHIVE_CREATE, NULL, &archive, &error));
    assert_ok(office_change_company(
        archive, &(company_changes){.name = "Invented", .language = "pl"}, &error));
    tacho_archive_close(archive);
    process daemon = start_pcscd(true);
    process station = start_tacho("station", "--lang", "driver", IN_ARCHIVE);
    process card = insert_card(card_numbered(1));
    await_lines(station, "Done: ", 1);
    withdraw_card(card);
    const char *said = expect_status(0, stop_process(station, SIGTERM)).out;
    stop_process(daemon, SIGKILL);
    language_use(POLISH);
    assert_contains(said, tr("Reading the card. Leave it in."));
    cr_assert_null(strstr(said, "Reading"));
}

Test(station, it_waits_for_pcscd_and_a_reader_and_outlives_a_restart)
{
    require_private_namespace();
    process station = start_tacho("station", IN_ARCHIVE);
    await_text(station.err_path, "pcscd");
    process daemon = start_pcscd(false);
    await_text(station.err_path, "no card reader");
    for (uint32_t number = 1; number <= 2; number++) {
        stop_process(daemon, SIGKILL);
        daemon = start_pcscd(true);
        process card = insert_card(card_numbered(number));
        await_lines(station, "Done: ", number);
        withdraw_card(card);
    }
    expect_status(0, stop_process(station, SIGTERM));
    cr_assert_eq(count_rows(archive_rows(0, "list"), "verdict", "authentic"), 2);
    stop_process(daemon, SIGKILL);
}
