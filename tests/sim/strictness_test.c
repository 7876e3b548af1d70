/* The simulators refuse what a strict device would, or the tests that use them prove little. */
#include "support/simulated.h"

static sim_unit *unit;
static microseconds now;

/* Sends a frame after `p3`, with `p4` between its bytes, and returns the reply. */
static const char *reply_to(const char *frame, microseconds p3, microseconds p4)
{
    tacho_bytes bytes = hex(frame);
    now += p3;
    for (size_t i = 0; i < bytes.size; i++) {
        now += (i == 0 ? 0 : p4) + 11000000 / 9600;
        sim_unit_receive(unit, bytes.data[i], 9600, now);
    }
    byte_buffer reply = {0};
    byte_buffer text = {0};
    sim_unit_send(unit, now + MILLISECONDS(20), 9600, &reply);
    cr_assert_eq(reply.size, 0, "P2 is at least 20 ms");
    now = unit->queued == 0 ? now + SECONDS(1) : sim_unit_next_batch_at(unit, SECONDS(1));
    sim_unit_send(unit, now, 9600, &reply);
    buffer_hex(&text, kept(&reply), " ");
    return (const char *)kept(&text).data;
}

Test(simulated_unit, keeps_to_the_timing_table_and_the_order_of_requests)
{
    const char *start = "81 EE F0 81 E0";
    const char *session = "80 EE F0 02 10 81 F1";
    const microseconds p3 = MILLISECONDS(10);
    const microseconds p4 = MILLISECONDS(5);
    unit = &rig_new(parsed(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1), 0),
                    (sim_unit_options){0})
                ->unit;
    cr_assert_str_eq(reply_to(session, p3, p4), "");
    cr_assert_str_eq(reply_to(start, p3, p4 - 1), "");
    cr_assert_str_eq(reply_to(start, p3, MILLISECONDS(20) + 1), "");
    cr_assert_str_eq(reply_to("81 EE F0 81 E1", p3, p4), "");
    cr_assert_str_eq(reply_to(start, p3, MILLISECONDS(20)), "80 F0 EE 03 C1 EA 8F 9B");
    cr_assert_str_eq(reply_to(session, p3 - 1, p4), "");
    cr_assert_str_eq(reply_to("80 EE F0 02 36 01 97", p3, p4), "80 F0 EE 03 7F 36 22 38");
    cr_assert_str_eq(reply_to(session, p3, p4), "80 F0 EE 02 50 81 31");
    cr_assert_str_eq(reply_to(session, MILLISECONDS(5001), p4), "", "the session has ended");
}

Test(simulated_card, keeps_to_the_order_of_commands_and_its_files_sizes)
{
    const char *const steps[][2] = {
        {"00 B0 00 00 01", "69 86"},
        {"00 A4 02 0C 02 05 20", "6A 82"},
        {"00 A4 04 0C 06 FF 53 4D 52 44 54", "6A 82"},
        {"00 A4 04 0C 06 FF 54 41 43 48 4F", "90 00"},
        {"00 A4 02 0C 02 00 02", "6A 82"},
        {"00 A4 02 0C 02 05 01 00", "67 00"},
        {"00 A4 02 0C 02 05 01", "90 00"},
        {"00 2A 9E 9A 80", "69 85"},
        {"80 2A 90 01", "6A 86"},
        {"00 B0 00 00 0C", "67 00"},
        {"00 B0 00 0C 01", "6B 00"},
        {"00 B0 00 00 01", "02 90 00"},
        {"00 D6 00 00 01 01", "69 82"},
        {"00 A4 02 0C 02 05 0B", "90 00"},
        {"00 B0 00 00 10", "69 82"},
    };
    sim_card card;
    sim_card_init(&card, parsed(invented_small(TACHO_WORKSHOP_CARD, TACHO_GENERATION_1), 0),
                  &(sim_card_options){0});
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        byte_buffer response = {0};
        sim_card_answer(&card, hex(steps[i][0]), &response);
        cr_assert(bytes_equal(kept(&response), hex(steps[i][1])), "%s", steps[i][0]);
    }
    cr_assert_eq(card.forbidden_reads, 1);
    sim_card_free(&card);
}
