/* Cards whose day records contradict themselves, in every generation. */
#include "audit/examined.h"

#define MONDAY "2026-10-26" USUAL_DAY
#define WEDNESDAY "2026-10-28" USUAL_DAY
#define THURSDAY "2026-10-29" USUAL_DAY
#define SIX_HOURS "2026-10-27 480 00:00r 06:00d 12:00r"

static examined examine_days(const char *const *days)
{
    return examine(card_with_days(TACHO_GENERATION_1, days));
}

Test(overlaps, a_sound_card_has_nothing_to_audit)
{
    FOR_EACH_GENERATION(generation)
    {
        examined card = examine(card_with_days(generation, DAYS(MONDAY, SIX_HOURS, WEDNESDAY)));
        cr_expect_str_empty(card.findings);
        cr_expect_eq(driving_on(card, "2026-10-27"), 360);
    }
}

Test(overlaps, a_second_record_of_a_date_adds_to_the_first)
{
    FOR_EACH_GENERATION(generation)
    {
        examined card = examine(
            card_with_days(generation, DAYS(MONDAY, SIX_HOURS, WEDNESDAY,
                                            "2026-10-27 40 00:00r 20:00d 20:40r", THURSDAY)));
        cr_expect_str_eq(card.findings, "time-overlap!");
        cr_expect_eq(driving_on(card, "2026-10-27"), 360 + 40);
        cr_expect_eq(day_in(card, "2026-10-27").distance_km, 480 + 40);
    }
}

Test(overlaps, a_manual_entry_that_steps_back_erases_no_recording)
{
    FOR_EACH_GENERATION(generation)
    {
        examined card = examine(card_with_days(
            generation,
            DAYS(MONDAY, "2026-10-27 480 00:00r 06:00d 12:00w 12:05r 08:25R", WEDNESDAY)));
        cr_expect_str_eq(card.findings, "time-overlap!");
        cr_expect_eq(driving_on(card, "2026-10-27"), 360);
        cr_expect_eq(day_in(card, "2026-10-27").minutes[TACHO_WORK], 5);
    }
}

Test(overlaps, nor_does_it_on_the_last_day)
{
    examined card = examine_days(DAYS(MONDAY, "2026-10-27 480 00:00r 06:00d 12:00? 08:25R"));
    tacho_span day = {at("2026-10-27"), at("2026-10-28")};
    cr_expect_eq(periods_minutes(&card.timeline->periods[0], day, is_recorded_driving), 360);
}

Test(overlaps, clocks_minutes_apart_are_one_note)
{
    examined card =
        examine_days(DAYS("2026-10-26 400 00:00r 06:00d 10:04? 10:00w 10:30r",
                          "2026-10-27 400 00:00r 06:00d 09:00w 09:11? 09:10w 09:30r", WEDNESDAY));
    cr_expect_str_eq(card.findings, "time-overlap.");
    cr_expect_eq(card.span_count, 2);
    cr_expect_eq(driving_on(card, "2026-10-26"), 244);
}

Test(overlaps, a_later_download_cannot_erase_driving)
{
    tacho_bytes downloads[] = {
        card_with_days(TACHO_GENERATION_1, DAYS(MONDAY, SIX_HOURS)),
        card_with_days(TACHO_GENERATION_1, DAYS(MONDAY, "2026-10-27 0 00:00r", WEDNESDAY))};
    cr_expect_eq(driving_on(examine_all(downloads, 2), "2026-10-27"), 360);
}

Test(stopped, driving_through_a_day_of_no_distance_is_unknown)
{
    FOR_EACH_GENERATION(generation)
    {
        examined card = examine(card_with_days(
            generation,
            DAYS(MONDAY, "2026-10-27 80 00:00r 06:00w 06:15d", "2026-10-28 0 00:00d",
                 "2026-10-29 300 00:00d 06:00w 06:15d 10:15r", "2026-10-30" USUAL_DAY)));
        cr_expect_str_eq(card.findings, "recording-stopped!");
        cr_expect_eq(card.spans[0].start, at("2026-10-27 06:15"));
        cr_expect_eq(card.spans[0].end, at("2026-10-29 06:00"));
        cr_expect_eq(driving_on(card, "2026-10-27") + driving_on(card, "2026-10-28"), 0);
        cr_expect_eq(day_in(card, "2026-10-28").minutes[TACHO_UNKNOWN], MINUTES_PER_DAY);
        cr_expect_eq(driving_on(card, "2026-10-29"), 240);
    }
}

Test(stopped, so_is_driving_that_no_record_carries_on)
{
    const char *const *cards[] = {
        DAYS(MONDAY, "2026-10-27 300 00:00r 15:00d 18:00r 20:00d", THURSDAY),
        DAYS(MONDAY, "2026-10-27 300 00:00r 15:00d 18:00r 20:00d", "2026-10-28 0 00:00d"),
        DAYS(MONDAY, "2026-10-27 300 00:00r 15:00d 18:00r 20:00d", "2026-10-28 0 00:00? 09:00r")};
    for (size_t i = 0; i < COUNT_OF(cards); i++) {
        examined card = examine_days(cards[i]);
        cr_expect_str_eq(card.findings, "recording-stopped!", "card %zu", i);
        cr_expect_eq(driving_on(card, "2026-10-27"), 180, "card %zu", i);
    }
}

Test(stopped, a_download_on_the_move_is_a_note_and_loses_no_driving)
{
    examined card = examine_days(DAYS(MONDAY, "2026-10-27 300 00:00r 15:00d 18:00r 20:00d"));
    cr_expect_str_eq(card.findings, "recording-stopped.");
    cr_expect_eq(driving_on(card, "2026-10-27"), 180);
    card = examine_days(
        DAYS(MONDAY, "2026-10-27 370 00:00r 15:00d 18:00r 22:00d", "2026-10-28 0 00:00d"));
    cr_expect_str_eq(card.findings, "recording-stopped.");
    cr_expect_eq(driving_on(card, "2026-10-27"), 300);
}

Test(stopped, the_stop_lasts_until_the_first_change_after_the_missing_days)
{
    FOR_EACH_GENERATION(generation)
    {
        examined card =
            examine(card_with_days(generation, DAYS(MONDAY, "2026-10-27 80 00:00r 11:30d",
                                                    "2026-10-30 200 00:00d 05:30w 05:40d 08:40r")));
        cr_expect_str_eq(card.findings, "recording-stopped!");
        cr_expect_eq(card.spans[0].end, at("2026-10-30 05:30"));
        cr_expect_eq(driving_on(card, "2026-10-30"), 180);
    }
}

Test(stopped, it_stays_disproved_when_the_ring_has_lost_its_beginning)
{
    const char *resumed = "2026-10-29 300 00:00d 05:00w 06:15d 10:15r";
    tacho_bytes downloads[] = {
        card_with_days(TACHO_GENERATION_1,
                       DAYS("2026-10-28 0 00:00r 18:00d", resumed, "2026-10-30" USUAL_DAY)),
        card_with_days(TACHO_GENERATION_1,
                       DAYS(resumed, "2026-10-30" USUAL_DAY, "2026-10-31 0 00:00r"))};
    cr_expect_eq(driving_on(examine_all(downloads, 2), "2026-10-29"), 240);
}

static examined examine_unclosed(const char *day, const char *noticed)
{
    enum {
        EVENTS_SIZE = 6 * 12 * 24
    };
    byte_buffer events = {0};
    buffer_number(&events, EVENT_SESSION_NOT_CLOSED, 1);
    buffer_number(&events, (uint32_t)at("2026-10-27 05:50"), 4);
    buffer_number(&events, (uint32_t)at(noticed) + 20, 4);
    while (events.size < EVENTS_SIZE) {
        buffer_byte(&events, 0);
    }
    return examine(with_card_file(card_with_days(TACHO_GENERATION_1, DAYS(MONDAY, day, WEDNESDAY)),
                                  EF_EVENTS, TACHO_GENERATION_1, kept(&events)));
}

Test(stopped, driving_that_had_ended_outlasts_a_session_not_closed)
{
    const char *day = "2026-10-27 300 00:00? 05:50w 06:00d 10:00w 10:01r";
    cr_expect_eq(driving_on(examine_unclosed(day, "2026-10-27 10:01"), "2026-10-27"), 240);
    cr_expect_eq(driving_on(examine_unclosed(day, "2026-10-27 10:00"), "2026-10-27"), 0);
}

Test(renewal, both_cards_have_their_share_of_the_days_distance)
{
    tacho_bytes old_card =
        card_with_days(TACHO_GENERATION_1, DAYS(MONDAY, "2026-10-27 300 00:00r 06:00d 10:00?"));
    tacho_bytes new_card =
        card_with_days(TACHO_GENERATION_1, DAYS("2026-10-27 70 00:00? 14:00d 15:00r", WEDNESDAY));
    tacho_bytes identity = file_best_block(parsed(new_card, 0), EF_IDENTIFICATION)->contents;
    byte_buffer renewed = {0};
    buffer_append(&renewed, (tacho_bytes){identity.data, 16});
    buffer_byte(&renewed, '7'); /* the renewal index */
    buffer_append(&renewed, bytes_from(identity, 17));
    tacho_bytes downloads[] = {
        old_card, old_card,
        with_card_file(new_card, EF_IDENTIFICATION, TACHO_GENERATION_1, kept(&renewed))};
    examined cards = examine_all(downloads, COUNT_OF(downloads));
    cr_expect_eq(driving_on(cards, "2026-10-27"), 300);
    cr_expect_eq(day_in(cards, "2026-10-27").distance_km, 370);
}

Test(stopped, a_long_stint_with_little_distance_is_counted_but_doubted)
{
    examined card = examine_days(DAYS("2026-10-26 150 00:00r 18:00d 20:00r 21:00d",
                                      "2026-10-27 200 00:00d 04:30w 05:00d 08:00r", WEDNESDAY));
    cr_expect_str_eq(card.findings, "recording-stopped!");
    cr_expect_eq(driving_on(card, "2026-10-26"), 300);
    cr_expect_str_empty(examine_days(DAYS("2026-10-26 380 00:00r 18:00d 20:00r 21:00d",
                                          "2026-10-27 560 00:00d 04:30w 05:00d 08:00r", WEDNESDAY))
                            .findings);
}

Test(stopped, a_night_drive_is_not)
{
    examined card = examine_days(
        DAYS("2026-10-26 160 00:00r 22:00d", "2026-10-27 170 00:00d 02:15r", WEDNESDAY));
    cr_expect_str_empty(card.findings);
    cr_expect_eq(driving_on(card, "2026-10-26") + driving_on(card, "2026-10-27"), 255);
}

Test(stopped, a_session_not_closed_is_named_as_the_proof)
{
    FOR_EACH_GENERATION(generation)
    {
        story told = small_story(generation);
        told.plant = PLANT_SESSION_NOT_CLOSED;
        told.planted_on = at("2026-10-20");
        cr_assert(story_works_on(&told, told.planted_on));
        examined card = examine(invented(&told, TACHO_DRIVER_CARD));
        cr_expect_str_eq(card.findings, "recording-stopped!");
        assert_contains(card.seen, "session was not closed");
        cr_expect_eq(driving_on(card, "2026-10-20") + driving_on(card, "2026-10-21"), 0);
    }
}

Test(stray, days_move_neither_end)
{
    /* Beyond the card's validity, within it, before the others, and as the last record. */
    const char *const *cards[] = {
        DAYS(MONDAY, "2038-01-19 0 00:00? 03:10w 03:14?", SIX_HOURS, WEDNESDAY),
        DAYS(MONDAY, SIX_HOURS, "2027-03-01 9 00:00? 03:10d 03:20?", WEDNESDAY),
        DAYS(MONDAY, SIX_HOURS, "2026-11-04 9 00:00? 03:10d 03:20?", WEDNESDAY),
        DAYS(MONDAY, "2025-01-01 9 00:00? 03:10d 03:20?", SIX_HOURS, WEDNESDAY),
        DAYS(MONDAY, SIX_HOURS, WEDNESDAY, "2025-01-01 9 00:00? 03:10d 03:20?"),
        DAYS("2001-01-01 0 00:00? 03:10w 03:14?", MONDAY, SIX_HOURS, WEDNESDAY)};
    FOR_EACH_GENERATION(generation)
    {
        for (size_t i = 0; i < COUNT_OF(cards); i++) {
            tacho_bytes bytes = card_with_days(generation, cards[i]);
            const tacho_summary *summary = tacho_file_summary(parsed(bytes, 0));
            examined card = examine(bytes);
            cr_expect_str_eq(card.findings, "stray-day!", "card %zu", i);
            cr_expect_eq(summary->first_day, at("2026-10-26"), "card %zu", i);
            cr_expect_eq(summary->last_day, at("2026-10-28"), "card %zu", i);
            cr_expect_eq(card.timeline->days.count, 3, "card %zu", i);
        }
    }
}

Test(stray, days_after_a_long_leave_are_not)
{
    examined card = examine_days(
        DAYS("2025-03-03" USUAL_DAY, "2025-03-04" USUAL_DAY, "2025-03-05" USUAL_DAY, MONDAY));
    cr_expect_str_empty(card.findings);
    cr_expect_eq(card.timeline->days.count, 4);
}

Test(stray, a_later_download_shows_that_the_last_day_was_one)
{
    const char *stray = "2027-03-01 9 00:00? 03:10d 03:20?";
    tacho_bytes downloads[] = {
        card_with_days(TACHO_GENERATION_1, DAYS(MONDAY, SIX_HOURS, stray)),
        card_with_days(TACHO_GENERATION_1, DAYS(MONDAY, SIX_HOURS, stray, WEDNESDAY))};
    examined card = examine_all(downloads, 2);
    cr_expect_str_eq(card.findings, "stray-day!");
    cr_expect_eq(card.timeline->days.count, 3);
}

Test(switches, work_through_the_night_is_kept_and_doubted_once)
{
    examined card = examine_days(DAYS("2026-10-26 300 00:00r 12:00d 16:00w",
                                      "2026-10-27 300 00:00w 06:00d 10:00w",
                                      "2026-10-28 300 00:00w 05:00d 09:00r"));
    cr_expect_str_eq(card.findings, "switch-error!");
    cr_expect_eq(card.span_count, 2);
    cr_expect_eq(day_in(card, "2026-10-26").minutes[TACHO_WORK], 8 * 60);
}

Test(switches, a_day_of_work_in_the_yard_is_none)
{
    cr_expect_str_empty(
        examine_days(DAYS("2026-10-26 0 00:00r 06:00w 15:30r", SIX_HOURS)).findings);
}

Test(switches, a_crews_availability_is_doubted_only_beyond_a_shift)
{
    cr_expect_str_eq(examine_days(DAYS("2026-10-26 300 00:00r 08:00d 12:00c",
                                       "2026-10-27 300 00:00c 06:00d 10:00r"))
                         .findings,
                     "switch-error!");
    cr_expect_str_empty(
        examine_days(DAYS("2026-10-26 700 00:00r 06:00c 17:30r", SIX_HOURS)).findings);
}
