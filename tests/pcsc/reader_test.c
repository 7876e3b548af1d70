/* The built program, libpcsclite, a real pcscd and a simulated card. */
#include <stdatomic.h>

#include "base/threads.h"
#include "link/virtual_reader.h"
#include "support/pcscd.h"
#include "support/simulated.h"

static void download_served(const char *path, const char *roots, size_t turn)
{
    static const char *const past_end[] = {"6700", "6Cxx", "6B00", "6282"};
    const tacho_file *served = parsed(contents_of(path), 0);
    process card =
        insert_card(path, "--past-end", past_end[turn % 4], turn % 3 == 1 ? "--t0" : NULL);
    json_t *stored =
        json_of(expect_status(0, run_tacho("download", "card", "--json", "--trust", roots)).out);
    assert_contains(withdraw_card(card),
                    card_signs(served->kind) ? "marked 1 times" : "marked 0 times");
    cr_assert_str_eq(string_in(stored, "verdict"),
                     card_signs(served->kind) ? "authentic" : "incomplete");
    assert_same_card(served, contents_of(scratch(string_in(stored, "file"))));
}

Test(reader, every_card_of_the_corpus_comes_back_byte_for_byte)
{
    const char ***rows = rows_of(corpus_path("expected.tsv"));
    process daemon = start_pcscd(true);
    size_t cards = 0;
    for (const char ***row = rows; *row != NULL; row++) {
        if (text_begins_with((*row)[0], "clean/") && strstr((*row)[1], "card") != NULL) {
            download_served(corpus_path((*row)[0]), corpus_path("certs/roots"), cards++);
        }
    }
    cr_assert_eq(cards, 13);
    stop_process(daemon, SIGKILL);
}

Test(reader, invented_cards_of_every_kind_and_generation_come_back)
{
    process daemon = start_pcscd(true);
    for (size_t turn = 0; turn < 12; turn++) {
        tacho_bytes card = invented_small((tacho_kind)(TACHO_DRIVER_CARD + turn % 4),
                                          (tacho_generation)(TACHO_GENERATION_2_2 - turn / 4));
        download_served(write_scratch("served.ddd", card), test_roots(), turn);
    }
    stop_process(daemon, SIGKILL);
}

Test(reader, it_waits_for_a_card_and_passes_over_a_bank_card)
{
    process daemon = start_pcscd(true);
    assert_contains(expect_status(4, run_tacho("download", "card", "--wait", "0")).err,
                    "no card in the reader");
    process download =
        start_tacho("download", "card", "--no-mark", "--capture", "trace", "-o", "first.ddd");
    await_text(download.err_path, "waiting for a card");
    process card = insert_card("--slot", "2", "--generation", "1");
    expect_status(0, finish_process(download));
    process bank_card = insert_card("--bank-card");
    await_cards(2);
    assert_contains(expect_status(0, run_tacho("devices")).out, "holds a card");
    expect_status(0, run_tacho("download", "card", "--no-mark"));
    assert_contains(expect_status(4, run_tacho("download", "card", "--reader", "00 00")).err,
                    "not a tachograph card");
    stop_process(bank_card, SIGTERM);
    assert_contains(withdraw_card(card), "marked 0 times");
    expect_status(0, run_tacho("download", "card", "--replay", "trace", "-o", "again.ddd"));
    cr_assert(bytes_equal(contents_of(scratch("first.ddd")), contents_of(scratch("again.ddd"))));
    stop_process(daemon, SIGKILL);
}

Test(reader, each_trouble_has_its_own_message)
{
    process daemon = start_pcscd(false);
    assert_contains(expect_status(4, run_tacho("download", "card")).err,
                    "no card reader was found");
    stop_process(daemon, SIGKILL);
    assert_contains(expect_status(4, run_tacho("download", "card")).err, "pcscd is not running");

    daemon = start_pcscd(true);
    assert_contains(expect_status(4, run_tacho("download", "card", "--reader", "Other")).err,
                    "no reader is called");
    process card = insert_card("--pull-at", "60");
    outcome pulled = expect_status(4, run_tacho("download", "card"));
    assert_contains(pulled.err, "pulled out");
    assert_contains(pulled.err, ".partial");
    assert_contains(finish_process(card).out, "marked 0 times");
    await_cards(0);

    card = insert_card("--mute");
    assert_contains(expect_status(4, run_tacho("download", "card")).err, "is mute");
    withdraw_card(card);

    stop_process(daemon, SIGKILL);
}

static process insert_held_card(const char *hold)
{
    process card = insert_card("--generation", "1", "--held", hold);
    await_text(card.err_path, "another program has the card");
    return card;
}

Test(reader, a_card_that_another_program_holds_is_named_and_the_wait_can_be_ended)
{
    process daemon = start_pcscd(true);
    process card = insert_held_card("exclusive");
    assert_contains(expect_status(4, run_tacho("download", "card")).err,
                    "another program holds the card");
    withdraw_card(card);
    card = insert_held_card("transaction");
    process download = start_tacho("download", "card");
    await_text(download.err_path, "waiting for another program");
    assert_contains(expect_status(4, stop_process(download, SIGINT)).err, "interrupted");
    assert_contains(withdraw_card(card), "marked 0 times");
    stop_process(daemon, SIGKILL);
}

static void *intrude(void *got_through)
{
    card_link *link = NULL;
    atomic_store((atomic_bool *)got_through,
                 card_occupy("Virtual PCD 00 00", HOLD_TRANSACTION, &link, NULL) == TACHO_OK);
    card_close(link);
    return NULL;
}

Test(reader, a_card_that_another_program_merely_has_open_is_shared_within_a_transaction)
{
    process daemon = start_pcscd(true);
    process card = insert_held_card("open");
    assert_contains(expect_status(0, run_tacho("download", "card", "--trust", test_roots())).out,
                    "authentic");
    /* Any other program must wait, also after the reset. */
    atomic_bool got_through = false;
    card_link *link = NULL;
    byte_buffer answer = {0};
    thread_handle thread;
    assert_ok(card_connect("Virtual PCD 00 00", NULL, NULL, &link, &error));
    assert_ok(link->calls->reset(link, &answer, &error));
    cr_assert(thread_start(&thread, intrude, &got_through));
    clock_sleep(MILLISECONDS(400));
    cr_assert_not(atomic_load(&got_through));
    card_close(link);
    thread_join(thread);
    cr_assert(atomic_load(&got_through));
    buffer_free(&answer);
    assert_contains(withdraw_card(card), "marked 1 times");
    stop_process(daemon, SIGKILL);
}

Test(reader, an_awkward_card_comes_back_whole_with_its_previous_date)
{
    process daemon = start_pcscd(true);
    process card = insert_card("--longest-read", "200", "--too-long", "6F00", "--past-end", "6A86",
                               "--last-download", "2025-03-04");
    expect_status(0, run_tacho("download", "card", "--trust", test_roots(), "-o", "first.ddd"));
    withdraw_card(card);
    assert_contains(expect_status(0, run_tacho("info", "--json", "first.ddd")).out,
                    "\"previousDownload\":\"2025-03-04T12:00:00Z\"");
    card = insert_card("--generation", "1", "--refuse-gen2", "6D00");
    assert_contains(expect_status(0, run_tacho("download", "card")).err, "for generation 1");
    assert_contains(withdraw_card(card), "marked 1 times");
    stop_process(daemon, SIGKILL);
}
