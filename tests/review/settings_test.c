/* An archive's settings of the rules, and its cache of findings. */
#include <unistd.h>

#include "review/fleet.h"

/* 4 h 35 without a break, and a night that was not entered. */
#define SLIGHTLY_LONG                                                                              \
    "2026-10-26 300 00:00r 06:00d 10:35r 18:00?", "2026-10-27 300 00:00? 06:00d 10:00r"
/* 10 h 30 of work, whose last half hour is after midnight in Berlin, but not in UTC. */
#define UNTIL_MIDNIGHT                                                                             \
    "2026-10-26 300 00:00r 12:00w 17:00r 18:00w 23:30r", "2026-10-27 0 00:00r 12:00w 12:10r"

Test(settings, a_new_archive_has_all_three_sets_and_the_command_two)
{
    archive_card_with(DAYS(SLIGHTLY_LONG));
    cr_expect_eq(count_rows(hours_rows(1, DRIVER), "rule", "missing-entry"), 1);
    cr_expect_eq(count_rows(hours_rows(1, "--rules", "driving"), "rule", "missing-entry"), 0);
    json_t *of_file =
        json_lines(run_tacho("hours", "--json", "--trust", test_roots(), "card.ddd").out);
    cr_expect_eq(json_array_size(of_file), 1);
}

Test(settings, a_drivers_own_go_over_the_archives_and_options_over_both)
{
    archive_card_with(DAYS(SLIGHTLY_LONG));
    expect_status(0, run_archive("set", "--rules", "driving", "--tolerance", "5"));
    hours_rows(0, DRIVER);
    assert_contains(run_tacho("hours", IN_ARCHIVE).out, "1 more is within the tolerance of 5 min");
    expect_status(0, run_archive("set", DRIVER, "--tolerance", "4"));
    cr_expect_eq(count_rows(hours_rows(1, DRIVER), "rule", "break"), 1);
    hours_rows(0, "--tolerance", "10");
    expect_status(0, run_archive("set", DRIVER, "--unset", "tolerance"));
    hours_rows(0, DRIVER);
}

Test(settings, night_is_by_tz_then_the_archive_then_the_cards_nation)
{
    archive_card_with(DAYS(UNTIL_MIDNIGHT));
    const json_t *found = row_with(hours_rows(1, "--rules", "working"), "rule", "working-night");
    cr_expect_str_eq(string_in(found, "nightZone"), "Europe/Berlin");
    expect_status(0, run_archive("set", "--tz", "Europe/Lisbon", "--rules", "working"));
    hours_rows(0, DRIVER);
    assert_contains(run_tacho("hours", IN_ARCHIVE).out,
                    "(UTC)\nNight is 00:00 to 04:00 in Europe/Lisbon.");
    cr_expect_eq(count_rows(hours_rows(1, "--tz", "Europe/Warsaw"), "nightZone", "Europe/Warsaw"),
                 1);
}

Test(settings, wrong_ones_are_refused_with_their_cause_and_nothing_is_stored)
{
    archive_card_with(DAYS(SLIGHTLY_LONG));
    assert_contains(
        expect_status(2, run_archive("set", "--tolerance", "5", "--tz", "Europe/Atlantis")).err,
        "Atlantis");
    assert_contains(expect_status(2, run_archive("set", "--reference-weeks", "27")).err, "26");
    assert_contains(expect_status(2, run_archive("set", DRIVER, "--card-days", "7")).err,
                    "every driver");
    cr_expect_str_eq(
        string_in(row_with(archive_rows(0, "set", "--all"), "name", "tolerance"), "value"), "0");
}

Test(cache, spares_reading_the_originals_until_a_file_is_added)
{
    archive_card_with(DAYS(SLIGHTLY_LONG));
    const char *first = run_tacho("hours", "--json", "--gaps", "--remaining", IN_ARCHIVE).out;
    const char *original = scratch(
        formatted("fleet/%s", string_in(json_array_get(archive_rows(0, "list"), 0), "path")));
    cr_assert_eq(rename(original, scratch("aside")), 0);
    cr_expect_str_eq(run_tacho("hours", "--json", "--gaps", "--remaining", IN_ARCHIVE).out, first);
    assert_contains(expect_status(3, run_tacho("hours", "--night", "1", IN_ARCHIVE)).err,
                    "is missing");
    cr_assert_eq(rename(scratch("aside"), original), 0);
    archive_card_with(DAYS(SLIGHTLY_LONG, "2026-10-28 400 00:00r 06:00d 11:30r"));
    cr_expect_eq(count_rows(hours_rows(1, DRIVER), "rule", "break"), 2);
}

Test(cache, a_damaged_one_changes_no_answer)
{
    archive_card_with(DAYS(SLIGHTLY_LONG));
    const char *first = expect_status(1, run_tacho("hours", IN_ARCHIVE)).out;
    tacho_bytes cache = contents_of(scratch("fleet/findings.sqlite"));
    const uint8_t *word = memmem(cache.data, cache.size, "Drove", 5);
    cr_assert_not_null(word);
    write_scratch("fleet/findings.sqlite",
                  spliced(cache, (size_t)(word - cache.data), 1, hex("54")));
    cr_expect_str_eq(run_tacho("hours", IN_ARCHIVE).out, first);
    write_scratch("fleet/findings.sqlite",
                  bytes_of_text("no database, but long enough for its header"));
    cr_expect_str_eq(run_tacho("hours", IN_ARCHIVE).out, first);
    expect_status(0, run_archive("check"));
}
