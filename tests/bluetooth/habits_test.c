/* Whole downloads from the simulated peripheral on a virtual clock, and its own strictness. */
#include "support/private_bus.h"
#include "support/simulated.h"

static unit_rig *wireless_rig(const char *faults, tacho_bytes card)
{
    sim_unit_options options = {.is_wireless = true, .cards = {card}};
    assert_ok(unit_faults_parse(faults, &options.faults, &error));
    return rig_new(parsed(bluetooth_unit(), 0), options);
}

static const char *traced(const char *capture_path)
{
    return expect_status(0, run_tacho("trace", capture_path)).out;
}

Test(habits, a_card_is_asked_for_as_the_working_programs_do)
{
    unit_rig *rig = wireless_rig("", bluetooth_card());
    tacho_download_options options = {.slot = 1, .capture = scratch("trace")};
    cr_assert(bytes_equal(stored_bytes(rig_download_card(rig, options)), bluetooth_card()));
    const char *const lines[] = {"tacho capture 1 bluetooth\n",
                                 " grant ",
                                 " credit 02\n",
                                 "> 01 01 81 EE F0 81 E0\n",
                                 " credit 01\n",
                                 "< 01 01 80 F0 EE 03 C1 EA 8F 9B\n",
                                 "> 01 01 80 EE F0 02 10 81 F1\n",
                                 "> 01 01 80 EE F0 0A 35 00 00 00 00 00 FF FF FF FF 99\n",
                                 "> 01 01 80 EE F0 03 36 06 01 9E\n",
                                 "< 01 01 80 F0 EE 03 7F 36 78 8E\n",
                                 "< 02 01 80 F0 EE FF 76 06 00 01 ",
                                 "< 00 02 ",
                                 "> 01 01 80 EE F0 04 83 76 00 02 5D\n",
                                 "> 01 01 80 EE F0 01 37 96\n",
                                 "> 01 01 80 EE F0 01 82 E1\n",
                                 " grant FF\n"};
    const char *rest = text_of(options.capture);
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_contains(rest, lines[i]);
        rest = strstr(rest, lines[i]);
    }
    cr_assert_eq(occurrences(traced(options.capture), "Link Control"), 0);
}

Test(habits, a_full_card_breaks_no_rule_and_no_request_is_sent_twice)
{
    const char *const habits[] = {"",
                                  "mtu=23",
                                  "mtu=517",
                                  "se5000",
                                  "left-open",
                                  "se5000,left-open,mtu=23",
                                  "busy=1100",
                                  "slow=12000",
                                  "slow=4000,slow-at-all",
                                  "late-subscription=900"};
    story told = story_usual(1, TACHO_GENERATION_2_2, TEST_NOW);
    tacho_bytes card = invented(&told, TACHO_DRIVER_CARD);
    for (size_t i = 0; i < COUNT_OF(habits); i++) {
        unit_rig *rig = wireless_rig(habits[i], card);
        const download_outcome *ended = rig_download_card(rig, (tacho_download_options){0});
        cr_assert(bytes_equal(stored_bytes(ended), card), "%s", habits[i]);
        cr_assert_eq(rig->peripheral.breaches + rig->unit.timing_faults, 0, "%s", habits[i]);
        /* Three to open, one for each part, and two to close. */
        cr_assert_eq(rig->peripheral.requests, 3 + card.size / KWP_PART_SIZE + 1 + 2, "%s",
                     habits[i]);
        cr_assert_lt(rig->peripheral.grants, rig->peripheral.packets_sent / 50, "%s", habits[i]);
        cr_assert_not(rig->peripheral.is_open);
    }
}

Test(habits, one_response_pending_is_enough_for_a_minute_of_silence)
{
    unit_rig *rig = wireless_rig("busy=60,when-busy=restart", NO_BYTES);
    assert_same_unit(rig->unit.file, stored_bytes(rig_download(rig, (tacho_download_options){0})));
    cr_assert_eq(rig->unit.requests[TRANSFER_OVERVIEW], 1);
}

Test(habits, damage_that_only_a_signature_shows_is_fetched_again)
{
    unit_rig *rig = wireless_rig("disguise=60", NO_BYTES);
    const download_outcome *ended = rig_download(rig, (tacho_download_options){0});
    assert_same_unit(rig->unit.file, stored_bytes(ended));
    assert_contains(ended->notes, "again");
}

Test(habits, a_unit_that_falls_silent_leaves_what_came_and_blames_no_cable)
{
    unit_rig *rig = wireless_rig("", NO_BYTES);
    rig->unit.options.faults.die_after = 12;
    const download_outcome *ended = rig_download(rig, (tacho_download_options){0});
    assert_contains(ended->error.message, "the unit stopped answering over Bluetooth");
    cr_assert(ended->result.files[0].partial);
    cr_assert(bytes_begin_with(bluetooth_unit(), contents_of(ended->result.files[0].path)));
}

Test(habits, a_refusal_is_final_and_shows_in_the_trace)
{
    unit_rig *rig = wireless_rig("no-card", NO_BYTES);
    rig_download(rig, (tacho_download_options){.capture = scratch("trace")});
    cr_assert_eq(occurrences(traced("trace"), "the unit refuses or ends the connection"), 1);
    cr_assert_eq(occurrences(text_of(scratch("trace")), "grant"), 1);
}

Test(habits, a_cancelled_download_aborts_and_closes_in_order)
{
    unit_rig *rig = wireless_rig("", bluetooth_card());
    rig->outcome.cancel_at = 1000;
    cr_assert_eq(rig_download_card(rig, (tacho_download_options){0})->status,
                 TACHO_ERROR_CANCELLED);
    cr_assert(rig->unit.aborts == 1 && rig->unit.sessions_closed == 1 && !rig->peripheral.is_open);
}

/* Programs built against release 1.0 hand in a structure that ends in four unused pointers. */
Test(habits, the_options_for_bluetooth_lie_where_release_1_0_had_room)
{
    size_t room = offsetof(tacho_download_options, context) + sizeof(void *);
    cr_assert_eq(offsetof(tacho_download_options, bluetooth), room);
    cr_assert_eq(sizeof(tacho_download_options), room + 4 * sizeof(void *));
}

Test(habits, trace_explains_credits_and_lost_packets)
{
    const char *trace = traced(source_path("captures/unit-bluetooth-lossy.capture"));
    const char *const lines[] = {"< 2 credits\n", "Overview (TREP 31), part 1: 251 bytes",
                                 "packet 2, of 27 bytes, is out of turn", "the device is gone"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_contains(trace, lines[i]);
    }
    write_scratch("bad", bytes_of_text("tacho capture 1 bluetooth\n0 0 credits 02\n"));
    assert_contains(expect_status(3, run_tacho("trace", "bad")).err, "line 2: the times are not");
}

/* The indications after a write, up to a moment. */
static const char *answer_to(sim_peripheral *peripheral, its_characteristic target,
                             const char *value, int at_ms, int until_ms)
{
    byte_buffer heard = {0};
    radio_value indication;
    sim_peripheral_write(peripheral, target, hex(value), MILLISECONDS(at_ms));
    while (sim_peripheral_indicate(peripheral, MILLISECONDS(until_ms), &indication)) {
        buffer_text(&heard, indication.characteristic == ITS_FIFO ? "F" : "C");
        buffer_hex(&heard, radio_value_bytes(&indication), "");
    }
    return (const char *)kept(&heard).data;
}

Test(habits, the_simulated_unit_loses_a_hasty_packet_and_keeps_to_its_credits)
{
    const char *start = "01 01 81 EE F0 81 E0";
    sim_peripheral *unit = &wireless_rig("", NO_BYTES)->peripheral;
    cr_assert_str_eq(answer_to(unit, ITS_FIFO, start, 0, 100), "");
    cr_assert_str_eq(answer_to(unit, ITS_CREDITS, "01", 200, 206), "");
    cr_assert_str_eq(answer_to(unit, ITS_FIFO, start, 212, 300), "C02");
    cr_assert_eq(unit->breaches, 2);
    cr_assert_str_eq(answer_to(unit, ITS_FIFO, start, 300, 350), "C01F010180F0EE03C1EA8F9B");
    cr_assert_str_eq(answer_to(unit, ITS_FIFO, "01 01 80 EE F0 02 10 81 F1", 400, 500), "C01");
    cr_assert_str_eq(answer_to(unit, ITS_CREDITS, "33", 500, 550), "C00F010180F0EE02508131");
    cr_assert_str_eq(answer_to(unit, ITS_FIFO, "80 EE F0 01 82 E1", 600, 700), "C01");
    cr_assert_str_eq(answer_to(unit, ITS_FIFO, "01 01 80 EE F0 04 87 01 01 05 F0", 700, 750),
                     "C01F010180F0EE037F871178");
    cr_assert_str_eq(answer_to(unit, ITS_CREDITS, "FF", 800, 900), "");
    cr_assert_str_eq(answer_to(unit, ITS_FIFO, start, 900, 1000), "");
    cr_assert_eq(unit->breaches, 4);
}
