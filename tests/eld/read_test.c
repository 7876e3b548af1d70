/* Duty statuses and days, from sound files and from maltreated ones. */
#include "eld/logs.h"
#include "eld/merge.h"

#define SAMPLE_STATUSES "06:30 on-duty 07:00 driving 12:00 off-duty 18:00"

static void expect_statuses(const char *text, const char *wanted)
{
    const char *found = statuses_of(log_of(text));
    cr_expect_str_eq(found, wanted, "%s, not %s", found, wanted);
}

Test(read, the_summary_names_driver_vehicles_and_days)
{
    const tacho_eld *log = log_of(replaced(SAMPLE, "MA,S1326545", "MA,s132-6545"));
    const tacho_eld_summary *summary = tacho_eld_summarise(log);
    cr_expect_str_eq(summary->subject, "US-MA-S1326545");
    cr_expect_str_eq(summary->vehicles[0].subject, "1FUJGHDV0CLBP8834");
    cr_expect_eq(summary->created, at("2026-10-12 23:00"));
    cr_expect(summary->first_day == at("2026-10-12") && summary->last_day == at("2026-10-12"));
    const tacho_eld_day *day = log->days.items;
    cr_expect(day->unknown == 390 && day->on_duty == 30 && day->driving == 300 &&
              day->off_duty == 360 && day->miles == 300);
    assert_contains(view_of(log, TACHO_ELD_DECODE), "\"odometer\":1500");
    assert_contains(view_of(log, TACHO_ELD_DECODE), "\"eventLine\":16");
    log = log_of(replaced(SAMPLE, "1,T7,1FUJGHDV0CLBP8834", "1,T7,"));
    cr_expect_str_eq(log->summary.vehicles[0].subject, "US-5555555-T7");
    log = log_of(replaced(SAMPLE, "8,000000", "7,120000"));
    cr_expect(log->days.count == 2 && log->days.items[0].date == at("2026-10-11"));
    cr_expect(log->days.items[0].is_certified && log->days.items[1].driving == 0);
}

Test(read, only_active_rows_count_and_ids_wrap)
{
    expect_statuses(replaced(SAMPLE, "0014,1", "0014,3"), "06:30 on-duty 07:00 driving 18:00");
    expect_statuses(HEADER EVENT("FFFF", "1,3", "080000") EVENT("0", "1,2", "080000") TRAILER,
                    "08:00 sleeper 18:00");
    expect_statuses(HEADER EVENT("1", "1,3", "080000") EVENT("2", "2,1", "090000")
                        EVENT("3", "1,3", "100000") EVENT("4", "1,1", "110000") TRAILER,
                    "08:00 driving 11:00 off-duty 18:00");
}

Test(read, conveyance_and_yard_moves_override_the_status)
{
    expect_statuses(HEADER EVENT("1", "1,4", "060000") EVENT("2", "3,1", "070000")
                        EVENT("3", "1,3", "080000") EVENT("4", "3,2", "090000")
                            EVENT("5", "1,4", "090000") EVENT("6", "3,0", "100000") TRAILER,
                    "06:00 on-duty 07:00 pc 08:00 driving 09:00 ym 10:00 on-duty 18:00");
}

Test(read, a_row_that_cannot_be_read_never_lengthens_driving)
{
    const char *lost = "06:30 on-duty 07:00 unknown 18:00";
    expect_statuses(replaced(SAMPLE, "101226,120000,300", "261012,120000,300"), lost);
    expect_statuses(replaced(SAMPLE,
                             "0014,1,2,1,1,101226,120000,300,5.5,35.00,-88.00,0,1,1,0,0,@,#",
                             "0014,1,2"),
                    lost);
    expect_statuses(replaced(SAMPLE, "0014,1,2,1,1", "0014,1,2,1,5"),
                    "06:30 on-duty 07:00 driving 12:00 unknown 18:00");
    expect_statuses(HEADER EVENT("1", "1,3", "080000") EVENT("2", "2,1", "090000"),
                    "08:00 driving 09:00");
    expect_statuses(replaced(SAMPLE, "101226,180000", "101225,180000"),
                    "06:30 on-duty 07:00 driving 12:00");
}

Test(read, a_remark_among_the_events_or_a_point_zero_changes_no_status)
{
    expect_statuses(replaced(SAMPLE, "0014,", "Checked by the office,,,,,,,,,,,,,,,,,\n0014,"),
                    SAMPLE_STATUSES);
    expect_statuses(replaced(SAMPLE, "1,1,101226,120000,300", "1.0,1.0,101226.0,120000.0,300"),
                    SAMPLE_STATUSES);
}

Test(read, stray_commas_and_a_short_header_leave_the_other_fields_in_place)
{
    const tacho_eld *log = log_of(replaced(SAMPLE, "Invented Haulage", "Invented, Haulage, Inc"));
    cr_expect_str_eq(log->summary.carrier, "Invented, Haulage, Inc");
    cr_expect_eq(log->summary.utc_offset, -5 * HOUR);
    log = log_of(replaced(SAMPLE, "Fuel,101226,063000,", "Fuel,101226,063000,Inventville, IA"));
    assert_contains(view_of(log, TACHO_ELD_DECODE), "\"place\":\"Inventville, IA\"");
    log = log_of(replaced(SAMPLE, ",,,#\n", ""));
    cr_expect(log->summary.co_driver[0] == '\0' && log->summary.cycle_days == 8);
}

Test(read, a_second_file_is_not_mixed_into_the_first)
{
    const char *other = replaced(HEADER EVENT("1", "1,2", "130000") TRAILER, "Doe,Jon", "Roe,Ann");
    const tacho_eld *log = log_of(formatted("%s%s", SAMPLE, other));
    cr_expect_str_eq(statuses_of(log), SAMPLE_STATUSES);
    assert_contains(view_of(log, TACHO_ELD_CHECK), "a second file begins");
}

typedef struct saving {
    const char *change;
    const char *start, *before, *after, *separator, *end;
    bool pads, drops_zeros, is_wide;
} saving;

static void append_cell(byte_buffer *file, const saving *how, const char *cell, size_t length)
{
    while (how->drops_zeros && length > 1 && *cell == '0' && strspn(cell, "0123456789") == length) {
        cell++;
        length--;
    }
    buffer_printf(file, "%s%.*s%s", how->before, (int)length, cell, how->after);
}

static tacho_bytes saved(const char *text, const saving *how)
{
    byte_buffer file = {0};
    byte_buffer wide = {0};
    buffer_text(&file, how->start);
    for (size_t cells = 1; *text != '\0'; text++, cells++) {
        append_cell(&file, how, text, strcspn(text, ",\r"));
        text += strcspn(text, ",\r");
        for (; *text == '\r' && how->pads && cells < 18; cells++) {
            buffer_printf(&file, "%s%s%s", how->separator, how->before, how->after);
        }
        buffer_text(&file, *text == ',' ? how->separator : how->end);
        cells = *text == ',' ? cells : 0;
    }
    tacho_bytes narrow = kept(&file);
    buffer_append(&wide, BYTES(0xFF, 0xFE));
    for (size_t i = 0; i < narrow.size; i++) {
        buffer_append(&wide, BYTES(narrow.data[i], 0));
    }
    tacho_bytes in_utf16 = kept(&wide);
    return how->is_wide ? in_utf16 : narrow;
}

Test(read, a_saved_copy_gives_the_same_and_the_message_names_the_change)
{
    static const saving ways[] = {
        {"line ends", "", "", "", ",", "\r\n", false, false, false},
        {"line ends", "", "", "", ",", "\n", false, false, false},
        {"byte-order mark", "\xEF\xBB\xBF", "", "", ",", "\r", false, false, false},
        {"UTF-16", "", "", "", ",", "\r", false, false, true},
        {"quotes", "", "\"", "\"", ",", "\r", false, false, false},
        {"padding commas", "", "", "", ",", "\r", true, false, false},
        {"padding commas", "", "\"", "\"", ",", "\r\n", true, false, false},
        {"leading zeros", "\xEF\xBB\xBF", "", "", ",", "\r\n", true, true, false},
        {"separator", "", "", "", ";", "\r\n", true, true, false},
        {"separator", "", "", "", "\t", "\r\n", true, true, true}};
    const tacho_eld *original = invented_week(NULL);
    const char *wanted = strstr(view_of(original, TACHO_ELD_DECODE), "\"periods\"");
    for (const saving *way = ways; way < ways + COUNT_OF(ways); way++) {
        tacho_bytes text = joined(tacho_eld_bytes(original), BYTES(0));
        tacho_bytes bytes = saved((const char *)text.data, way);
        const tacho_eld *log = log_of_bytes(bytes);
        cr_expect(tacho_eld_recognise(bytes.data, bytes.size));
        cr_expect_str_eq(strstr(view_of(log, TACHO_ELD_DECODE), "\"periods\""), wanted, "way %td",
                         way - ways);
        cr_expect(log->check.is_consistent && log->check.status >= TACHO_ELD_WARNING, "way %td",
                  way - ways);
        cr_assert_not_null(log->check.changes);
        assert_contains(log->check.changes, way->change);
    }
}

Test(read, other_files_are_not_recognised)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    tacho_bytes prose = bytes_of_text("It begins with ELD File Header Segment: and goes on.\n");
    cr_expect_not(tacho_eld_recognise(card.data, card.size));
    cr_expect_not(tacho_eld_recognise(prose.data, prose.size));
    cr_expect_not(tacho_eld_recognise(NULL, 0));
}

Test(read, the_file_made_last_wins)
{
    const tacho_eld *logs[] = {
        log_of(replaced(HEADER EVENT("1", "1,2", "100000") TRAILER, "180000", "190000")),
        log_of(SAMPLE)};
    eld_periods merged = {0};
    assert_ok(eld_merge_periods(logs, 2, &merged, &error));
    cr_assert_eq(merged.count, 3);
    cr_expect(merged.items[1].activity == TACHO_DRIVING &&
              merged.items[1].end == at("2026-10-12 15:00"));
    cr_expect(merged.items[2].flags == TACHO_SLEEPER_BERTH &&
              merged.items[2].end == at("2026-10-13"));
    free(merged.items);
}

/* In both orders of the list. */
static void expect_driving_of_sample(const tacho_eld *sample, const tacho_eld *other)
{
    const tacho_eld *logs[] = {other, sample, other};
    for (size_t first = 0; first < 2; first++) {
        eld_periods merged = {0};
        tacho_time driving = 0;
        assert_ok(eld_merge_periods(logs + first, 2, &merged, &error));
        for (size_t i = 0; i < merged.count; i++) {
            const tacho_period *period = &merged.items[i];
            driving += period->activity == TACHO_DRIVING ? period->end - period->start : 0;
        }
        cr_expect_eq(driving, 5 * HOUR);
        free(merged.items);
    }
}

Test(read, last_weeks_file_made_today_does_not_hide_this_week)
{
    const char *early = replaced(HEADER EVENT("1", "1,1", "100000") TRAILER, "180000", "190000");
    const tacho_eld *logs[] = {log_of(replaced(early, "101226,100000", "100826,100000")),
                               log_of(SAMPLE)};
    expect_driving_of_sample(logs[1], logs[0]);
    cr_expect_eq(eld_log_at(logs, 2, at("2026-10-10")), logs[0]);
}

Test(read, an_edited_copy_does_not_replace_its_original)
{
    const char *edited = replaced(sealed(SAMPLE), "120000,300", "160000,300");
    expect_driving_of_sample(log_of(SAMPLE), log_of_bytes(bytes_of_text(edited)));
}

Test(read, notes_name_what_a_carrier_must_look_at)
{
    const char *week = view_of(invented_week(NULL), TACHO_ELD_INFO);
    assert_contains(week, "\"type\":\"unidentified-driving\",\"start\":\"2026-10-10T");
    assert_contains(week, "malfunction: positioning");
    cr_expect_null(strstr(week, "not-certified"));
    static const char *const cases[][3] = {
        {"0014,1", "0014,3", "pending-edit"},
        {"0013,1", "0013,2", "edited-driving"},
        {"101226,063000,0", "100926,063000,0", "not certified 2 days"},
        {"101226,180000", "110226,180000", "clock-change"},
        {"101226,180000", "101226,110000", "after-end"},
        {"BOL 1,0", "BOL 1,E", "\"type\":\"exempt\""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(view_of(log_of(replaced(SAMPLE, cases[i][0], cases[i][1])), TACHO_ELD_INFO),
                        cases[i][2]);
    }
}

Test(read, the_report_has_a_grid_for_each_day_and_keeps_text_as_text)
{
    write_scratch("week.csv", tacho_eld_bytes(invented_week(NULL)));
    const char *page = expect_status(0, run_tacho("eld", "report", "week.csv")).out;
    cr_expect_eq(occurrences(page, "<svg class=duty-grid"), 8 + 1);
    cr_expect_eq(occurrences(page, ">Midnight<"), 2 * 9);
    cr_expect_eq(occurrences(page, "Total hours 24:00"), 6);
    cr_expect(occurrences(page, ">PC<") == 1 && occurrences(page, ">YM<") == 1);
    assert_contains(page, "Off duty (replaced)");
    assert_contains(page, "Was in the berth");
    assert_contains(page, "break-30");
    page = run_tacho("eld", "report", "week.csv", "--from", "2026-10-06", "--to", "2026-10-07").out;
    cr_expect(occurrences(page, "<svg class=duty-grid") == 2 && strstr(page, "break-30") == NULL);
    expect_status(3, run_tacho("eld", "report", "week.csv", "-o", "week.csv"));

    char *text = NULL;
    assert_ok(tacho_eld_report(log_of(replaced(SAMPLE, "Fuel", "<script>")), NULL, &text, &error));
    cr_expect_null(strstr(text, "<script>"));
    /* Driving, in the third row, from 7 to 12 of the 24 hours. */
    assert_contains(text, formatted("M%d 1760H%d", 1000 + 7 * 390, 1000 + 12 * 390));
    free(text);

    const char *moved = "Records:\n0021,1,1,1,4,101226,151000,305,6.2,X,X,0,1,0,@,#\n"
                        "0020,1,1,1,3,101226,150000,301,6.0,X,X,0,1,0,@,#\n";
    assert_ok(tacho_eld_report(log_of(replaced(SAMPLE, "Records:\n", moved)), NULL, &text, &error));
    assert_contains(strstr(text, "Unidentified driver profile"), "1501 \u2013 1505");
    free(text);
}
