/* The tables that a manager pays from. */
#include <stdlib.h>

#include "review/fleet.h"
#include "timeline/country_time.h"

#define ACROSS_MONTHS                                                                              \
    "2026-10-30 600 00:00r 06:00w 06:15d 10:15a 11:00d 15:00r", "2026-10-31 200 00:00r 22:00d",    \
        "2026-11-01 100 00:00d 01:00w 04:00r", "2026-11-02 0 00:00r 10:00w 11:00? 12:00r"

Test(timesheet, has_each_days_times_with_night_by_the_cards_nation)
{
    archive_card_with(DAYS(ACROSS_MONTHS));
    const char *sheet = exported("--table", "timesheet");
    static const char *const cells[][3] = {{"2026-10-30", "start", "2026-10-30T06:00:00Z"},
                                           {"2026-10-30", "end", "2026-10-30T15:00:00Z"},
                                           {"2026-10-30", "driving_min", "480"},
                                           {"2026-10-30", "work_min", "15"},
                                           {"2026-10-30", "availability_min", "45"},
                                           {"2026-10-30", "night_min", "0"},
                                           {"2026-10-30", "weekend_min", "0"},
                                           {"2026-10-30", "month_working_min", ""},
                                           /* Berlin's night is from 23:00 to 03:00 UTC. */
                                           {"2026-10-31", "night_min", "60"},
                                           {"2026-11-01", "night_min", "180"},
                                           {"2026-10-31", "weekend_min", "120"},
                                           {"2026-10-31", "month_working_min", "615"},
                                           {"2026-11-02", "month_working_min", "300"},
                                           {"2026-11-02", "average_week_min", "915"}};
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        cr_expect_str_eq(cell_in(sheet, cells[i][0], cells[i][1]), cells[i][2], "%s of %s",
                         cells[i][1], cells[i][0]);
    }
    cr_expect_str_eq(cell_in(exported("--table", "timesheet", "--tz", "Europe/Berlin"),
                             "2026-11-01", "night_min"),
                     "240");
    cr_expect_str_eq(cell_in(exported("--table", "months"), "2026-11-01", "days_worked"), "2");
    const char *pages = expect_status(0, run_tacho("report", "--timesheet", IN_ARCHIVE)).out;
    cr_expect_eq(occurrences(pages, "<article class=timesheet>"), 2);
    assert_contains(pages, "Total</td><td class=number>10:00</td><td class=number>0:15</td><td "
                           "class=number>10:15</td>");
}

Test(timesheet, averages_over_the_reference_period)
{
    archive_card_with(DAYS("2026-10-05 0 00:00r 06:00w 16:00r", "2026-10-12 0 00:00r 06:00w 12:00r",
                           "2026-10-25 0 00:00r 06:00w 08:00r"));
    cr_expect_str_eq(cell_in(exported("--table", "timesheet"), "2026-10-25", "average_week_min"),
                     "360");
    cr_expect_str_eq(cell_in(exported("--table", "timesheet", "--reference-weeks", "2"),
                             "2026-10-25", "average_week_min"),
                     "240");
}

static timeline_entry place(const char *time, int32_t code, const char *country, int32_t odometer)
{
    return (timeline_entry){.kind = ENTRY_PLACE,
                            .start = at(time),
                            .code = code,
                            .country = country,
                            .odometer = odometer};
}

static const char *countries_with(const timeline_entry *entries, size_t count)
{
    tacho_timeline *timeline = NULL;
    assert_ok(tacho_timeline_new(&timeline, &error));
    tacho_file *card = parsed(card_with_days(TACHO_GENERATION_1, DAYS("2026-10-26" USUAL_DAY)), 0);
    assert_ok(tacho_timeline_add(timeline, card, TACHO_AUTHENTIC, &error));
    for (size_t i = 0; i < count; i++) {
        LIST_PUSH(&timeline->entries[entries[i].kind], entries[i]);
    }
    assert_ok(timeline_settle(timeline, &error));
    country_days days = timeline_country_days(timeline, &(view_range){0});
    byte_buffer text = {0};
    for (size_t i = 0; i < days.count; i++) {
        const country_day *day = &days.items[i];
        buffer_printf(&text, "%s %d+%d %d km; ", day->country == NULL ? "?" : day->country,
                      day->minutes[TACHO_DRIVING], day->minutes[TACHO_WORK], day->distance_km);
    }
    free(days.items);
    tacho_timeline_free(timeline);
    return (const char *)kept(&text).data;
}

Test(countries, change_at_a_crossing_or_a_border_entry_and_are_otherwise_unknown)
{
    timeline_entry entries[] = {place("2026-10-26 06:02", 0, "D", 1000),
                                place("2026-10-26 15:14", 1, "F", 1600),
                                place("2026-10-26 10:20", 0, "F", 1280)};
    cr_expect_str_eq(countries_with(entries, 3), "D 240+15 280 km; F 240+15 320 km; ");
    entries[2] = (timeline_entry){.kind = ENTRY_BORDER_CROSSING,
                                  .start = at("2026-10-26 08:15"),
                                  .country = "D",
                                  .country_entered = "F",
                                  .odometer = 1100};
    cr_expect_str_eq(countries_with(entries, 3), "D 120+15 100 km; F 360+15 500 km; ");
    cr_expect_str_eq(countries_with(entries, 2), "D 0+2 0 km; ? 480+27 600 km; F 0+1 0 km; ");
    cr_expect_str_eq(countries_with(entries, 0), "? 480+30 600 km; ");
}

static long column_sum(const char *csv, const char *column)
{
    long sum = 0;
    const char *head = formatted("%.*s", (int)strcspn(csv, "\n"), csv);
    for (const char *row = strchr(csv, '\n'); row[1] != '\0'; row = strchr(row + 1, '\n')) {
        const char *one = formatted("%s%.*s", head, (int)strcspn(row + 1, "\n") + 1, row);
        sum += strtol(cell_in(one, "", column), NULL, 10);
    }
    return sum;
}

Test(countries, add_up_to_the_drivers_days_and_never_take_in_the_vehicles)
{
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
         generation++) {
        story told = small_story(generation);
        const char *card = write_scratch("card.ddd", invented(&told, TACHO_DRIVER_CARD));
        const char *unit = write_scratch("unit.ddd", invented(&told, TACHO_VEHICLE_UNIT));
        const char *days = run_tacho("export", "--trust", test_roots(), card).out;
        const char *countries =
            run_tacho("export", "--table", "countries", "--trust", test_roots(), card, unit).out;
        const char *sheet =
            run_tacho("export", "--table", "timesheet", "--trust", test_roots(), card, unit).out;
        assert_contains(countries, ",D,Germany,");
        static const char *const columns[] = {"driving_min", "work_min", "availability_min"};
        for (size_t i = 0; i < COUNT_OF(columns); i++) {
            cr_expect_eq(column_sum(countries, columns[i]), column_sum(days, columns[i]));
            cr_expect_eq(column_sum(sheet, columns[i]), column_sum(days, columns[i]));
        }
        cr_expect_eq(column_sum(countries, "distance_km"), column_sum(days, "distance_km"));
    }
}

static const char *sheets_of(const char *workbook)
{
    return expect_status(0, run_program("unzip", "-p", workbook, "xl/workbook.xml")).out;
}

Test(workbook, keeps_vehicles_days_apart_and_says_what_it_writes)
{
    const char *card =
        write_scratch("card.ddd", invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
    const char *unit =
        write_scratch("unit.ddd", invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1));
    assert_contains(
        expect_status(0, run_tacho("export", "-o", "all.xlsx", "--trust", test_roots(), card, unit))
            .err,
        "1 driver and 1 vehicle");
    static const char *const names[] = {"days",      "vehicle days", "timesheet", "months",
                                        "countries", "speed",        "files"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_contains(sheets_of("all.xlsx"), formatted("<sheet name=\"%s\"", names[i]));
    }
    expect_status(
        0, run_tacho("export", "-o", "all.xlsx", "--no-speed", "--trust", test_roots(), unit));
    assert_contains(sheets_of("all.xlsx"), "<sheet name=\"days\"");
    cr_expect_null(strstr(sheets_of("all.xlsx"), "name=\"speed\""));
}

Test(output, a_result_that_fails_leaves_the_old_file)
{
    const char *unit =
        write_scratch("unit.ddd", invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1));
    write_scratch("out/sheet.csv", bytes_of_text("old"));
    assert_contains(expect_status(3, run_tacho("export", "--table", "timesheet", "-o",
                                               "out/sheet.csv", "--trust", test_roots(), unit))
                        .err,
                    "drivers' cards");
    cr_expect_str_eq(text_of(scratch("out/sheet.csv")), "old");
    cr_expect_eq(count_files(scratch("out")), 1);
}

Test(output, a_file_may_come_through_a_pipe)
{
    const char *card = card_file_with("card.ddd", DAYS("2026-10-26" USUAL_DAY));
    outcome ended =
        run_program("sh", "-c", "cat \"$1\" | \"$0\" export /dev/stdin", tacho_program(), card);
    cr_expect_str_eq(cell_in(expect_status(0, ended).out, "2026-10-26", "driving_min"), "480");
}
