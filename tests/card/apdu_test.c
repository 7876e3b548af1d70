#include "card/session.h"
#include "sim/card.h"
#include "support/support.h"

static void assert_command(const apdu_exchange *exchange, const char *digits)
{
    cr_assert(bytes_equal(apdu_command(exchange), hex(digits)), "not %s", digits);
}

Test(apdu, a_waiting_response_is_fetched_and_a_named_length_used)
{
    apdu_exchange exchange;
    apdu_begin(&exchange, hex("00 2A 9E 9A"), 0x40);
    cr_assert_not(apdu_take(&exchange, hex("6C 60")));
    assert_command(&exchange, "00 2A 9E 9A 60");
    cr_assert_not(apdu_take(&exchange, hex("61 02")));
    assert_command(&exchange, "00 C0 00 00 02");
    cr_assert_not(apdu_take(&exchange, hex("AA BB 61 00")));
    assert_command(&exchange, "00 C0 00 00 FC");
    cr_assert_not(apdu_take(&exchange, hex("6C 00")));
    assert_command(&exchange, "00 C0 00 00 00");
    cr_assert(apdu_take(&exchange, hex("CC 90 00")));
    cr_assert(exchange.status == SW_OK && bytes_equal(apdu_data(&exchange), hex("AA BB CC")));
}

Test(apdu, both_loops_end_and_6c00_is_not_256)
{
    const char *const endless[] = {"61 01", "6C 01", "6C 00", "90"};
    for (size_t i = 0; i < COUNT_OF(endless); i++) {
        apdu_exchange exchange;
        apdu_begin(&exchange, hex("00 B0 00 00"), 8);
        size_t rounds = 1;
        while (!apdu_take(&exchange, hex(endless[i])) && rounds < 1000) {
            rounds++;
        }
        cr_assert(exchange.status != SW_OK && rounds <= (i == 0 ? 300U : i == 1 ? 2 : 1));
    }
}

Test(apdu, data_with_an_integrity_warning_is_kept_and_flagged)
{
    apdu_exchange exchange;
    file_reading reading = file_reading_new(false, 252);
    file_reading_begin(&reading, 2, 0, &exchange);
    apdu_take(&exchange, hex("01 02 62 81"));
    cr_assert_eq(file_reading_take(&reading, &exchange), READ_COMPLETE);
    cr_assert(reading.may_be_corrupt && bytes_equal(kept(&reading.contents), hex("01 02")));
}

/* Every command of a download and its marking, a line each. */
static const char *commands_to(tacho_bytes served, bool t0)
{
    sim_card card;
    card_session session;
    byte_buffer text = {0};
    sim_card_init(&card, parsed(served, 0), &(sim_card_options){.t0 = t0});
    card_session_init(&session, t0, (card_manner){0});
    for (int operation = 0; operation < 2; operation++) {
        if (operation == 0) {
            card_session_download(&session);
        } else {
            card_session_mark(&session, 0x6AE3DE00);
        }
        while (card_session_command(&session).size > 0) {
            byte_buffer response = {0};
            buffer_hex(&text, card_session_command(&session), " ");
            buffer_byte(&text, '\n');
            sim_card_answer(&card, card_session_command(&session), &response);
            card_session_take(&session, buffer_bytes(&response));
            buffer_free(&response);
        }
    }
    card_session_free(&session);
    sim_card_free(&card);
    return (const char *)kept(&text).data;
}

Test(session, commands_are_those_of_appendix_2_in_the_order_of_appendix_7)
{
    const char *driver =
        commands_to(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2), false);
    cr_assert(text_begins_with(
        driver, "00 A4 02 0C 02 00 02\n00 B0 00 00 19\n00 A4 02 0C 02 00 05\n00 B0 00 00 08\n"
                "00 A4 04 0C 06 FF 54 41 43 48 4F\n"));
    assert_contains(driver, "00 A4 02 0C 02 05 20\n80 2A 90 00\n00 B0 00 00 8F\n00 2A 9E 9A 80\n");
    assert_contains(driver, "00 A4 04 0C 06 FF 53 4D 52 44 54\n");
    assert_contains(driver, "00 A4 02 0C 02 05 20\n80 2A 90 00\n00 B0 00 00 8F\n00 2A 9E 9A 40\n");
    cr_assert(text_ends_with_any_case(
        driver,
        "00 A4 02 0C 02 05 0E\n00 D6 00 00 04 6A E3 DE 00\n00 A4 04 0C 06 FF 54 41 43 48 4F\n"
        "00 A4 02 0C 02 05 0E\n00 D6 00 00 04 6A E3 DE 00\n"));
    tacho_bytes workshop_card = invented_small(TACHO_WORKSHOP_CARD, TACHO_GENERATION_2_2);
    const char *workshop = commands_to(workshop_card, false);
    assert_contains(workshop, "00 B0 7F F8 FC\n00 B1 00 00 04 54 02 80 F4 FC\n");
    assert_contains(workshop, "00 A4 02 0C 02 05 09\n00 D6 00 00 02 00 00\n");
    cr_assert_null(strstr(workshop, "0C 02 05 0B"));
    assert_contains(commands_to(workshop_card, true),
                    "00 B1 00 00 04 54 02 80 F4\n00 C0 00 00 FC\n00 C0 00 00 04\n");
}

/* Driver_Activity_Data has two pointers of two bytes, and then activityStructureLength bytes. */
static const char *commands_to_card_with_activity_length(const char *length)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    tacho_bytes application = file_best_block(parsed(card, 0), EF_APPLICATION)->contents;
    return commands_to(with_card_file(card, EF_APPLICATION, TACHO_GENERATION_1,
                                      spliced(application, 5, 2, hex(length))),
                       false);
}

/* DDP_044 */
Test(session, a_file_of_the_reserved_length_ff_ff_is_not_read)
{
    assert_contains(commands_to_card_with_activity_length("FF FA"),
                    "02 05 04\n80 2A 90 00\n00 B0 00 00 FC\n");
    assert_contains(commands_to_card_with_activity_length("FF FB"),
                    "02 05 04\n80 2A 90 00\n00 A4 02 0C 02 05 05\n");
}
