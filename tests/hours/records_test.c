/* Article 34 of Regulation 165/2014, with the grades of Regulation 2016/403. */
#include "ddd/codes.h"
#include "hours/schedule.h"

/* From 06:00 to 15:00. */
#define SHIFT "D4 R1 D4 "
#define WORKING_DAY "R6 " SHIFT "| "
#define A_CARD "1234567890123400"

static const tacho_hours_options records = {.rule_sets = TACHO_RULES_RECORDS};

static void release_timeline(void *timeline)
{
    tacho_timeline_free(timeline);
}

static tacho_timeline *timeline_of(tacho_kind kind, const char *words)
{
    tacho_timeline *timeline = NULL;
    assert_ok(tacho_timeline_new(&timeline, &error));
    free_at_exit(release_timeline, timeline);
    tacho_hours_prepare_timeline(timeline);
    timeline->kind = kind;
    take_words(&timeline->periods[0], words);
    return timeline;
}

static const tacho_hours *judged(const tacho_timeline *timeline, const char *card)
{
    tacho_hours *hours = NULL;
    assert_ok(hours_check(timeline, card, &records, &hours, &error));
    free_at_exit(release_hours, hours);
    return hours;
}

static void expect_of(tacho_kind kind, const char *words, const char *expected)
{
    const char *found = listed(judged(timeline_of(kind, words), NULL), "");
    cr_expect(text_equal(found, expected), "%s: '%s', not '%s'", words, found, expected);
}

Test(missing_entry, is_time_between_a_withdrawal_and_an_insertion)
{
    expect_of(TACHO_DRIVER_CARD, "W1 U11x W1", "missing-entry 660/0 very-serious");
    expect_of(TACHO_DRIVER_CARD, "W1 U23x U48 U6x W1", "missing-entry 4620/0 very-serious");
    expect_of(TACHO_DRIVER_CARD, "W1 R11x W1", "");
    expect_of(TACHO_DRIVER_CARD, "U30x W1 U30x", "");
    expect_of(TACHO_WORKSHOP_CARD, "W1 U11x W1", "");
    const tacho_hours *hours = judged(timeline_of(TACHO_DRIVER_CARD, "W1 U11x W2x W1"), NULL);
    cr_expect_eq(tacho_hours_charged(hours, 0), at("2026-01-05 14:00"));
}

Test(missing_entry, is_not_a_change_of_vehicle)
{
    expect_of(TACHO_DRIVER_CARD, "W1 U0:14x W1", "");
    expect_of(TACHO_DRIVER_CARD, "W1 U0:15x W1", "missing-entry 15/0 very-serious");
}

Test(missing_entry, is_not_time_whose_records_are_lost)
{
    expect_of(TACHO_DRIVER_CARD, "W1 R23p U480 U6x W1", "");
    expect_of(TACHO_DRIVER_CARD, "W1 U23d U48 U6x W1", "");
    expect_of(TACHO_DRIVER_CARD, "W1 U23x U24w W1", "");
    expect_of(TACHO_DRIVER_CARD, "W1 R23 U48 R6 W1", "");
}

Test(missing_entry, is_only_what_the_office_has_not_explained)
{
    expect_of(TACHO_DRIVER_CARD, "W1 R77e W1", "");
    expect_of(TACHO_DRIVER_CARD, "W1 R47e U24 U6x W1", "missing-entry 1800/0 very-serious");
    /* No entry is due before the card has gone in again. */
    expect_of(TACHO_DRIVER_CARD, "W1 U23x R48e", "");
}

Test(missing_entry, is_any_unknown_time_within_a_plan)
{
    expect_found(&records, "", "D5 U11 D1", "missing-entry 660/0 very-serious");
    expect_found(&records, "", "D5 R3p U11 D1", "");
    expect_found(&goods, "", "D5 U11 D1", "break 300/270 serious");
}

Test(no_card, is_more_than_shunting_and_not_out_of_scope)
{
    expect_of(TACHO_VEHICLE_UNIT, "R1x D0:11x R1x", "no-card 11/0 very-serious");
    expect_of(TACHO_VEHICLE_UNIT, repeated("W0:10x D0:10x", 9), "");
    expect_of(TACHO_VEHICLE_UNIT, "R1x D2o R1x D9", "");
    expect_of(TACHO_VEHICLE_UNIT, "D2x R1x D2x R7x D1x W1 D0:30x",
              "no-card 240/0 very-serious; no-card 60/0 very-serious; no-card 30/0 very-serious");
}

Test(no_card, in_the_wrong_slot_is_serious)
{
    tacho_timeline *vehicle = timeline_of(TACHO_VEHICLE_UNIT, "R1x D2x R9x D1x");
    take_words(&vehicle->periods[1], "R1x A2 R9x A1x");
    const tacho_hours *hours = judged(vehicle, NULL);
    cr_expect_str_eq(listed(hours, ""), "no-card 120/0 serious; no-card 60/0 very-serious");
    cr_expect_eq(tacho_hours_charged(hours, 0), at("2026-01-05 01:10"));
    cr_expect_eq(hours->left.as_of, TACHO_NO_TIME);
}

static uint64_t rank_of(int download, tacho_generation generation)
{
    return (uint64_t)download << RANK_TIME_SHIFT | generation;
}

/* Words such as "+30D" and "-39PL": a beginning or an end, its hour in the schedule, a country. */
static void add_places(tacho_timeline *timeline, uint64_t rank, const char *words)
{
    while (*words != '\0') {
        char *country = NULL;
        double hour = strtod(words + 1, &country);
        int length = (int)strcspn(country, " ");
        LIST_PUSH(&timeline->entries[ENTRY_PLACE],
                  (timeline_entry){.kind = ENTRY_PLACE,
                                   .rank = rank,
                                   .start = FIRST_MONDAY + (tacho_time)(hour * 3600),
                                   .code = *words == '-',
                                   .card = A_CARD,
                                   .country = formatted("%.*s", length, country),
                                   .has_position = true,
                                   .authenticated = UNKNOWN_NUMBER});
        words = country + length + (country[length] == ' ');
    }
}

/* "start 6, end 6, border 7": what is missing on which day of January. */
static const char *missing_countries(const tacho_hours *hours)
{
    const char *text = "";
    for (size_t i = 0; i < hours->infringement_count; i++) {
        const tacho_infringement *found = &hours->infringements[i];
        if (text_equal(found->rule, "missing-country") && found->severity == TACHO_SERIOUS) {
            text = formatted("%s%s%s %d", text, *text == '\0' ? "" : ", ",
                             strstr(found->explanation, "border") != NULL  ? "border"
                             : strstr(found->explanation, "start") != NULL ? "start"
                                                                           : "end",
                             civil_from_time(found->start).day);
        }
    }
    return text;
}

static tacho_timeline *card_with(const char *words, uint64_t rank, const char *places)
{
    tacho_timeline *card = timeline_of(TACHO_DRIVER_CARD, words);
    add_places(card, rank, places);
    return card;
}

static void expect_missing(const tacho_timeline *card, const char *expected)
{
    cr_expect_str_eq(missing_countries(judged(card, NULL)), expected);
}

static void expect_countries(const char *words, const char *places, const char *expected)
{
    const char *found =
        missing_countries(judged(card_with(words, rank_of(1, TACHO_GENERATION_1), places), NULL));
    cr_expect(text_equal(found, expected), "%s: '%s', not '%s'", places, found, expected);
}

Test(missing_country, at_the_start_or_the_end)
{
    expect_countries(THRICE(WORKING_DAY), "+6D -15D +30D -39D +54D -63D", "");
    expect_countries(THRICE(WORKING_DAY), "+6D -15D -39D +54D -63D", "start 6");
    expect_countries(THRICE(WORKING_DAY), "+6D -15D +30D +54D -63D", "end 6");
    /* The card stays in, and the last end may still be entered. */
    expect_countries(THRICE(WORKING_DAY), "+6D", "end 5, end 6, start 6, start 7");
    /* A change of vehicle is not the end of the day. */
    expect_countries(THRICE(WORKING_DAY), "+6D -15D +30D -34D +35D +54D -63D", "end 6");
}

Test(missing_country, entries_may_be_early_or_late)
{
    expect_countries(THRICE(WORKING_DAY), "+6D -15D +15D -38.8D +54.2D -63D", "");
    expect_countries(THRICE(WORKING_DAY), "+6D -30D +30D -39D +58D -63D", "");
    expect_countries(THRICE(WORKING_DAY), "+6D -15D +34PL -39PL +54PL -63PL", "start 6");
}

Test(missing_country, is_not_due_for_shunting_or_out_of_scope)
{
    const char *places = "+6D -15D +54D -63D";
    expect_countries(WORKING_DAY "R6 W3 D0:15 | " WORKING_DAY, places, "");
    expect_countries(WORKING_DAY "R6 D3o | " WORKING_DAY, places, "");
    expect_countries(WORKING_DAY "R6 W3 D0:16 | " WORKING_DAY, places, "end 6, start 6");
}

Test(missing_country, is_not_judged_where_the_ring_may_have_lost_it)
{
    expect_countries(THRICE(WORKING_DAY), "-39D +54D -63D", "");
    expect_countries(THRICE(WORKING_DAY), "", "");
    expect_countries(WORKING_DAY "R6 D4 U14d " WORKING_DAY, "+6D -15D +30D +54D", "");

    tacho_timeline *card =
        card_with(THRICE(WORKING_DAY), rank_of(1, TACHO_GENERATION_1), "+6D -15D");
    add_places(card, rank_of(2, TACHO_GENERATION_1), "+54D -63D");
    expect_missing(card, "");

    card = card_with(THRICE(WORKING_DAY), rank_of(1, TACHO_GENERATION_1), "+6D -15D +30D");
    add_places(card, rank_of(2, TACHO_GENERATION_1), "+54D -63D");
    expect_missing(card, "end 6");

    card = card_with(THRICE(WORKING_DAY), rank_of(1, TACHO_GENERATION_2_1), "+6D -15D");
    add_places(card, rank_of(1, TACHO_GENERATION_1), "+54D -63D");
    expect_missing(card, "");

    card = card_with(THRICE(WORKING_DAY), rank_of(1, TACHO_GENERATION_1), "+6D -15D");
    LIST_PUSH(&card->sources,
              (timeline_source){.verdict = TACHO_INCOMPLETE, .last_day = FIRST_MONDAY + 2 * DAY});
    expect_missing(card, "");
}

Test(missing_country, after_a_border)
{
    expect_countries(WORKING_DAY, "+6D -15PL", "border 5");
    expect_countries(WORKING_DAY, "+6D +10PL -15PL", "");
    expect_countries(WORKING_DAY, "+6D -10PL -15PL", "");
    expect_countries(WORKING_DAY, "+6D +10PL -15LT", "border 5");
    expect_countries(WORKING_DAY, "+6D -15CH", "");
    expect_countries(TWICE(WORKING_DAY), "+6D -15D +30PL -39PL", "");
    /* The end is the first stop. */
    expect_countries("R6 D4 |", "+6D -10PL", "");
    expect_countries("R6 D4 R4:50f D0:10 |", "+6D -15S", "");

    tacho_timeline *card = card_with(WORKING_DAY, rank_of(1, TACHO_GENERATION_1), "+6D -15PL");
    tacho_time earlier = FIRST_MONDAY - at("2022-02-01");
    for (size_t i = 0; i < card->periods[0].count; i++) {
        card->periods[0].items[i].start -= earlier;
        card->periods[0].items[i].end -= earlier;
    }
    card->entries[ENTRY_PLACE].items[0].start -= earlier;
    card->entries[ENTRY_PLACE].items[1].start -= earlier;
    expect_missing(card, "");
}

Test(missing_country, not_after_a_border_that_the_unit_may_have_recorded)
{
    expect_missing(card_with(WORKING_DAY, rank_of(1, TACHO_GENERATION_2_1), "+6D -15PL"), "");
    tacho_timeline *card = card_with(WORKING_DAY, rank_of(1, TACHO_GENERATION_2_2), "+6D -15PL");
    expect_missing(card, "border 5");
    card->entries[ENTRY_PLACE].items[1].authenticated = 1;
    expect_missing(card, "");
    card->entries[ENTRY_PLACE].items[1].authenticated = UNKNOWN_NUMBER;
    LIST_PUSH(&card->entries[ENTRY_BORDER_CROSSING],
              (timeline_entry){.start = FIRST_MONDAY + 9 * HOUR});
    expect_missing(card, "");
}

Test(missing_country, an_old_unit_is_told_only_as_far_back_as_the_second_ring_reaches)
{
    tacho_timeline *card =
        card_with(TWICE(WORKING_DAY), rank_of(1, TACHO_GENERATION_1), "+6D -15PL");
    add_places(card, rank_of(1, TACHO_GENERATION_2_2), "+30PL -39PL");
    expect_missing(card, "");
    card = card_with(TWICE(WORKING_DAY), rank_of(1, TACHO_GENERATION_2_2), "+6D -15D");
    add_places(card, rank_of(1, TACHO_GENERATION_1), "+30D -39PL");
    expect_missing(card, "border 6");
}

Test(missing_country, from_a_vehicle_only_while_the_card_stayed_in_it)
{
    tacho_timeline *vehicle =
        timeline_of(TACHO_VEHICLE_UNIT, WORKING_DAY "R6 " SHIFT "R15x " SHIFT);
    for (size_t i = 0; i < vehicle->periods[0].count; i++) {
        tacho_period *period = &vehicle->periods[0].items[i];
        period->card = (period->flags & TACHO_CARD_OUT) == 0 ? A_CARD : NULL;
    }
    add_places(vehicle, rank_of(1, TACHO_GENERATION_1), "+6D");
    const tacho_hours *hours = judged(vehicle, A_CARD);
    cr_expect_str_eq(missing_countries(hours), "end 5, start 6");
    cr_expect_eq(hours->infringement_count, 2);
}

Test(records, of_an_invented_year_through_the_public_functions)
{
    story told = story_usual(2, TACHO_GENERATION_2_2, TEST_NOW);
    tacho_timeline *card = timeline_of(TACHO_DRIVER_CARD, "");
    tacho_hours *hours = NULL;
    assert_ok(tacho_timeline_add(card, parsed(invented(&told, TACHO_DRIVER_CARD), 0),
                                 TACHO_AUTHENTIC, &error));
    assert_ok(tacho_hours_check_timeline(card, &records, &hours, &error));
    cr_expect_str_eq(listed(hours, ""), "");
    cr_expect_gt(card->entries[ENTRY_PLACE].count, 100);
    cr_expect_str_eq(tacho_hours_night_zone(hours),
                     zone_name(nation_zone(nation_alpha(story_people_of(&told).nation))));
    cr_expect_str_neq(tacho_hours_night_zone(hours), "UTC");
    tacho_hours_free(hours);

    assert_ok(tacho_timeline_new(&card, &error));
    cr_expect_eq(tacho_hours_check_timeline(card, &records, &hours, NULL), TACHO_ERROR_ARGUMENT);
    tacho_timeline_free(card);
}
