/* The built program, libpcsclite, a real pcscd and a simulated card. */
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

    card = insert_card("--generation", "1");
    await_cards(1);
    card_service *service = NULL;
    card_link *link = NULL;
    assert_ok(card_service_open(&service, &error));
    assert_ok(card_service_connect(service, "Virtual PCD 00 00", &link, &error));
    assert_contains(expect_status(4, run_tacho("download", "card")).err,
                    "another program holds the card");
    card_close(link);
    card_service_close(service);
    withdraw_card(card);
    stop_process(daemon, SIGKILL);
}
