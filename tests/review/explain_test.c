/* What people enter about a driver's time. */
#include "review/fleet.h"

#define AWAY "2026-10-19 300 00:00r 06:00d 10:00r 18:00?", "2026-10-23 300 00:00? 06:00d 10:00r"
#define LEFT_ON_WORK                                                                               \
    "2026-10-26 300 00:00r 12:00d 16:00w", "2026-10-27 300 00:00w 06:00d 10:00r 20:00w 20:05r",    \
        "2026-10-28" USUAL_DAY

#define explain(...) run_tacho("explain", __VA_ARGS__, IN_ARCHIVE)
#define enter(kind, start, end)                                                                    \
    explain("add", DRIVER, "--kind", kind, "--start", start, "--end", end, "--reason",             \
            "=as agreed", "--author", "Office")

Test(explain, leave_fills_unknown_time_only_and_is_marked_and_can_be_undone)
{
    archive_card_with(DAYS(AWAY));
    cr_expect_eq(count_rows(hours_rows(1, "--rules", "records"), "rule", "missing-entry"), 1);
    expect_status(0, enter("leave", "2026-10-19", "2026-10-23"));
    cr_expect_eq(count_rows(hours_rows(0, "--gaps", "--rules", "driving"), "type", "gap"), 0);
    cr_expect_eq(count_rows(json_lines(run_tacho("hours", "--json", IN_ARCHIVE).out), "rule",
                            "missing-entry"),
                 0);
    cr_expect_eq(count_rows(hours_rows(1, "--as-recorded"), "rule", "missing-entry"), 1);
    cr_expect_str_eq(cell_in(exported("--table", "days"), "2026-10-19", "driving_min"), "240");
    cr_expect_str_eq(cell_in(exported("--table", "days"), "2026-10-21", "rest_min"), "1440");
    cr_expect_str_eq(cell_in(exported("--table", "activities"), "2026-10-19T18:00", "entered"),
                     "leave");
    cr_expect_str_eq(cell_in(exported("--table", "months"), "2026-10-01", "days_of_leave"), "3");
    cr_expect_str_eq(cell_in(exported("--table", "entries"), "1,", "reason"), "'=as agreed");
    assert_contains(run_tacho("report", IN_ARCHIVE).out, "<td>=as agreed</td><td>Office, ");
    cr_expect_null(strstr(run_tacho("report", "--as-recorded", IN_ARCHIVE).out, "as agreed"));

    expect_status(0, run_archive("reindex"));
    expect_status(0, explain("undo", "1", "--author", "Manager"));
    cr_expect_eq(count_rows(hours_rows(1, DRIVER), "rule", "missing-entry"), 1);
    cr_expect_str_empty(explain("list").out);
    cr_expect_str_eq(string_in(json_of(explain("list", "--all", "--json").out), "undoneBy"),
                     "Manager");
    assert_contains(expect_status(2, explain("undo", "1", "--author", "Manager")).err,
                    "no entry 1");
}

Test(explain, other_work_counts_and_marks_what_rests_on_it)
{
    archive_card_with(DAYS(AWAY));
    expect_status(0, enter("other-work", "2026-10-21 08:00", "2026-10-21 15:00"));
    cr_expect_str_eq(cell_in(exported("--table", "timesheet"), "2026-10-21", "entered_min"), "420");
    const json_t *found = row_with(hours_rows(1, "--rules", "working"), "rule", "working-break");
    cr_expect_str_eq(string_in(json_object_get(found, "entered"), "author"), "Office");
}

Test(explain, a_switch_error_makes_work_rest_but_never_touches_driving)
{
    archive_card_with(DAYS(LEFT_ON_WORK));
    cr_expect_str_eq(
        string_in(row_with(hours_rows(1, "--rules", "driving"), "rule", "daily-rest"), "doubt"),
        "switch-error");
    assert_contains(
        expect_status(2, enter("switch-error", "2026-10-26 15:00", "2026-10-27 06:00")).err,
        "1 h of recorded driving");
    expect_status(0, enter("switch-error", "2026-10-26 16:15", "2026-10-27 05:45"));
    hours_rows(0, "--rules", "driving,working");
    expect_status(0, run_tacho("audit", IN_ARCHIVE));
    expect_status(1, run_tacho("audit", "--as-recorded", IN_ARCHIVE));
    cr_expect_str_eq(cell_in(exported("--table", "days"), "2026-10-26", "work_min"), "15");
}

Test(explain, a_departure_stays_listed_and_leaves_the_letter)
{
    archive_card_with(DAYS("2026-10-26 300 00:00r 06:00d 10:50r", "2026-10-27" USUAL_DAY));
    expect_status(0, run_archive("set", "--rules", "driving"));
    expect_status(0, enter("article-12", "2026-10-26 10:30", "2026-10-26 10:50"));
    const json_t *found = row_with(hours_rows(1, DRIVER), "rule", "break");
    cr_expect_str_eq(string_in(json_object_get(found, "entered"), "kind"), "article-12");
    const char *report = run_tacho("report", IN_ARCHIVE).out;
    assert_contains(report, "entered: article-12");
    cr_expect_null(strstr(strstr(report, "<section class=letter>"), "Break from driving"));
}

static outcome imported(const char *sheet)
{
    return explain("import", write_scratch("away.csv", bytes_of_text(sheet)), "--author", "Office",
                   "--tz", "Europe/Berlin", "--json");
}

Test(explain, a_sheet_in_a_code_page_keeps_its_letters)
{
    archive_card_with(DAYS(AWAY));
    const char *path = write_scratch(
        "away.csv", bytes_of_text("driver;kind;start;end;reason\nSIM;leave;20.10.2026;;\x9Club\n"));
    assert_contains(
        expect_status(3, explain("import", path, "--author", "Office", "--encoding", "none")).err,
        "--encoding");
    outcome done = explain("import", path, "--author", "Office", "--encoding", "windows-1250");
    assert_contains(expect_status(0, done).out, "ślub");
    assert_contains(expect_status(0, explain("import", path, "--author", "Office")).err,
                    "--encoding");
}

Test(explain, a_sheet_is_entered_whole_and_once)
{
    archive_card_with(DAYS(AWAY));
    const char *good = "Absences\nDriver;Kind;Start;End;Reason\nPrzykladowska;Sick "
                       "leave;20.10.2026;21.10.2026;note\n";
    assert_contains(
        expect_status(3, imported(formatted("%sNobody;leave;22.10.2026;;x\n", good))).err,
        "line 4");
    assert_contains(expect_status(3, imported(formatted("%sSIM;nap;22.10.2026;;x\n", good))).err,
                    "'nap'");
    assert_contains(expect_status(3, imported(formatted("%sSIM;leave;22.10.2026;;\n", good))).err,
                    "reason");
    assert_contains(
        expect_status(3, imported(formatted("%sSIM;leave;22.10.2026;1.10.2026;x\n", good))).err,
        "before it starts");
    cr_expect_str_empty(explain("list").out);
    const json_t *entry = json_of(expect_status(0, imported(good)).out);
    cr_expect_str_eq(string_in(entry, "kind"), "sickness");
    cr_expect_str_eq(string_in(entry, "start"), "2026-10-19T22:00:00Z");
    cr_expect_str_eq(string_in(entry, "end"), "2026-10-21T22:00:00Z");
    cr_expect_str_empty(expect_status(0, imported(good)).out);
    cr_expect_eq(json_array_size(json_lines(explain("list", "--json").out)), 1);
}
