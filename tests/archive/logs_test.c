/* US logs in the archive, and in the commands for downloads. */
#include <stdlib.h>
#include <unistd.h>

#include "archive/archive.h"
#include "support/archives.h"
#include "support/logs.h"

static const char *put_log(const char *day, unsigned days)
{
    return write_scratch(formatted("in/%s.csv", day), invented_log_bytes(day, days, 1));
}

static tacho_bytes spoiled_log(const char *day)
{
    return with_text_replaced(invented_log_bytes(day, 7, 1), "ZZ01,INVENT", "ZZ02,INVENT");
}

static outcome never_authentic(int status, outcome ended)
{
    cr_assert_null(strstr(formatted("%s%s", ended.out, ended.err), "authentic"), "%s%s", ended.out,
                   ended.err);
    cr_assert_null(strstr(ended.out, "untrusted"), "%s", ended.out);
    return expect_status(status, ended);
}

static void assert_one_file_is(const char *folder, tacho_bytes bytes)
{
    size_t same = 0;
    for (const char **path = files_in(scratch(folder)); *path != NULL; path++) {
        same += bytes_equal(contents_of(*path), bytes);
    }
    cr_assert_eq(same, 1);
}

Test(logs, they_are_kept_unchanged_found_and_never_called_authentic)
{
    const char *path = put_log("2026-10-30", 7);
    write_scratch("in/spoiled", spoiled_log("2026-10-23"));
    assert_contains(never_authentic(0, run_archive("add", "in")).err, "2 added (1 not consistent)");
    assert_contains(never_authentic(0, run_archive("add", "in")).err, "2 known already");
    assert_one_file_is("fleet/us-logs", contents_of(path));
    const char *listed = never_authentic(0, run_archive("list", "--json")).out;
    const json_t *row = row_with(json_lines(listed), "lastDay", "2026-10-30");
    cr_assert_str_eq(string_in(row, "kind"), "eld");
    cr_assert_str_eq(string_in(row, "subject"), LOG_SUBJECT);
    cr_assert(json_is_true(json_object_get(row, "consistent")));
    cr_assert(json_is_null(json_object_get(row, "verdict")));
    assert_contains(never_authentic(0, run_archive("list")).out, "not consistent 2026-10-1");
    cr_assert_str_empty(run_archive("list", "--verdict", "not-authentic").out);

    json_t *about = json_of(run_tacho("info", "--json", path).out);
    const json_t *truck = json_array_get(json_object_get(about, "vehicles"), 0);
    cr_assert_eq(json_array_size(archive_rows(0, "list", "--driver", "zz0000123")), 2);
    cr_assert_eq(json_array_size(archive_rows(0, "list", "--vehicle", string_in(truck, "vin"))), 2);
    cr_assert_eq(json_array_size(archive_rows(0, "list", "--vehicle", string_in(truck, "powerUnit"),
                                              "--from", "2026-10-24")),
                 1);

    never_authentic(0, run_archive("check"));
    cr_assert_eq(unlink(scratch("fleet/index.sqlite")), 0);
    never_authentic(0, run_archive("reindex"));
    cr_assert_str_eq(run_archive("list", "--json").out, listed);
    cr_assert_eq(unlink(files_in(scratch("fleet/us-logs"))[0]), 0);
    assert_contains(never_authentic(1, run_archive("check")).out, "missing");
}

Test(logs, they_are_taken_out_of_containers)
{
    tacho_bytes log = invented_log_bytes("2026-10-30", 60, 1);
    cr_assert_gt(log.size, SALVAGE_START_SIZE);
    write_scratch("long.csv", log);
    expect_status(0, run_program("tar", "cf", "long.tar", "long.csv"));
    tacho_bytes attached = invented_log_bytes("2026-08-14", 2, 1);
    const char *text = write_scratch("short.csv", attached);
    write_scratch(
        "mail.eml",
        bytes_of_text(formatted(
            "From: eld@example.org\nSubject: log\nMIME-Version: 1.0\n"
            "Content-Type: multipart/mixed; boundary=b\n\n--b\nContent-Type: text/plain\n\n"
            "ELD records\n--b\nContent-Type: text/csv\nContent-Transfer-Encoding: base64\n"
            "Content-Disposition: attachment; filename=log.csv\n\n%s--b--\n",
            run_program("base64", text).out)));
    cr_assert_eq(count_rows(archive_rows(0, "add", "long.tar", "mail.eml"), "kind", "eld"), 2);
    assert_one_file_is("fleet/us-logs", log);
    assert_one_file_is("fleet/us-logs", attached);
}

Test(logs, a_download_with_a_logs_title_in_it_stays_a_download)
{
    tacho_bytes unit = invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1);
    tacho_bytes title = bytes_of_text("\rELD File Header Segment:\r");
    write_scratch("unit", spliced(unit, 20, title.size, title));
    cr_assert_eq(count_rows(archive_rows(0, "add", "unit"), "kind", "vehicle-unit"), 1);
}

Test(logs, the_day_of_a_file_is_missing_unless_a_later_one_has_it)
{
    put_log("2026-10-02", 7);
    put_log("2026-10-09", 7);
    put_log("2026-10-30", 7);
    expect_status(0, run_archive("add", "in"));
    json_t *gaps = archive_rows(1, "gaps");
    cr_assert_eq(json_array_size(gaps), 1);
    cr_assert_str_eq(string_in(row_with(gaps, "from", "2026-10-09"), "to"), "2026-10-22");
    assert_contains(run_archive("gaps", "--driver", "Simulated").out,
                    "no US log has all of the 14 days");
    gaps = archive_rows(1, "gaps", "--from", "2026-10-23", "--to", "2026-11-01");
    cr_assert_eq(number_in(row_with(gaps, "from", "2026-10-30"), "days"), 3);
}

Test(logs, the_zip_has_them_under_the_rules_names)
{
    tacho_bytes log = invented_log_bytes("2026-10-30", 7, 1);
    write_scratch("in/Simul2306103026-ROADSIDE1.csv", log);
    write_scratch("in/other.csv", spoiled_log("2026-10-16"));
    expect_status(0, run_archive("add", "in"));
    never_authentic(0, run_archive("extract", "--driver", LOG_SUBJECT, "-o", "a.zip"));
    expect_status(
        0, run_program("sh", "-c", "unzip -q a.zip -d a && cd a && sha256sum -c SHA256SUMS"));
    cr_assert(bytes_equal(contents_of(scratch("a/Simul2306103026-ROADSIDE1.csv")), log));
    const char *contents = never_authentic(0, run_program("cat", "a/CONTENTS.txt")).out;
    assert_contains(contents,
                    "  lacks 2026-10-16 to 2026-10-22 (7 days)\n  covers 2026-10-23 to 2026-10-29");
    assert_contains(contents, "is not consistent: a check fails for 1 line\n");
}

Test(logs, an_old_one_is_kept_for_six_months_from_its_arrival)
{
    put_log("2020-03-06", 7);
    expect_status(0, run_archive("add", "in"));
    tacho_time arrived =
        at(formatted("%.10s", string_in(json_array_get(archive_rows(0, "list"), 0), "arrived")));
    cr_assert_str_empty(run_archive("prune", "--yes").out);
    const char *last_day = formatted("%s", format_day(add_months(arrived, 6) - 3 * DAY).text);
    cr_assert_str_empty(run_archive("prune", "--today", last_day).out);
    const char *later = formatted("%s", format_day(add_months(arrived, 6) + 4 * DAY).text);
    cr_assert_eq(json_array_size(archive_rows(0, "prune", "--today", later)), 1);

    database entries;
    assert_ok(database_open(&entries, scratch("fleet/" ENTRIES_FILE), false, &error));
    database_run(&entries, "UPDATE arrivals SET arrived = ?1", WITH(NUMBER(at("2020-03-07"))));
    database_close(&entries);
    expect_status(0, run_archive("reindex"));
    cr_assert_eq(count_rows(archive_rows(0, "prune", "--yes"), "lastDay", "2020-03-06"), 1);
    cr_assert_str_empty(run_archive("list").out);
}

Test(logs, no_rule_or_deadline_of_the_eu_touches_them)
{
    invent_download(TACHO_DRIVER_CARD, 1, "2026-10-30 19:00", 5);
    expect_status(0, run_archive("add", "in"));
    const char *due = run_archive("due", "--today", "2027-06-01", "--json").out;
    const char *hours = run_tacho("hours", "--json", "--remaining", IN_ARCHIVE).out;
    const char *audit = run_tacho("audit", IN_ARCHIVE).out;
    const char *log = put_log("2026-10-30", 7);
    expect_status(0, run_archive("add", "in"));
    cr_assert_str_eq(run_archive("due", "--today", "2027-06-01", "--json").out, due);
    cr_assert_str_eq(run_tacho("hours", "--json", "--remaining", IN_ARCHIVE).out, hours);
    cr_assert_str_eq(run_tacho("audit", IN_ARCHIVE).out, audit);
    static const char *const commands[] = {"hours", "audit", "report"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        assert_contains(expect_status(3, run_tacho(commands[i], log)).err, "tacho eld hours");
        assert_contains(
            expect_status(3, run_tacho(commands[i], "--driver", LOG_SUBJECT, IN_ARCHIVE)).err,
            "tacho eld hours");
    }
    expect_status(3, run_tacho("export", "--table", "infringements", log));
    cr_assert_null(
        strstr(run_tacho("export", "--table", "timesheet", IN_ARCHIVE).out, LOG_SUBJECT));
    cr_assert_str_eq(expect_status(1, run_tacho("eld", "hours", "--archive", "fleet")).out,
                     run_tacho("eld", "hours", log).out);
    assert_contains(expect_status(0, run_tacho("eld", "report", "--archive", "fleet")).out,
                    "Midnight");
    expect_status(3, run_tacho("eld", "hours", "--archive", "fleet", "--driver", "SIM10000000010"));
}

static bool expect_old_values(const tacho_intake_report *report, void *count)
{
    cr_assert(report->file->is_log && report->file->is_consistent && !report->file->counts);
    cr_assert_eq(report->file->kind, TACHO_KIND_UNKNOWN);
    cr_assert_eq(report->file->generation, TACHO_GENERATION_NONE);
    cr_assert_eq(report->file->verdict, TACHO_UNTRUSTED);
    ++*(size_t *)count;
    return true;
}

static void count_file(const tacho_archived_file *file, void *count)
{
    (void)file;
    ++*(size_t *)count;
}

static void count_gap(const tacho_gap *gap, void *count)
{
    cr_assert(gap->of_logs);
    ++*(size_t *)count;
}

Test(logs, a_program_that_knows_none_gets_no_new_value_and_none_unasked)
{
    const char *paths[] = {put_log("2026-10-02", 7), put_log("2026-10-30", 7)};
    tacho_archive *archive = NULL;
    size_t count = 0;
    assert_ok(tacho_archive_open(scratch("fleet"), TACHO_ARCHIVE_CREATE, NULL, &archive, &error));
    assert_ok(tacho_archive_add(archive, paths, 2, expect_old_values, &count, &error));
    cr_assert_eq(count, 2);
    static const unsigned verdicts[] = {0, EVERY_VERDICT, TACHO_WITH_LOGS};
    for (size_t i = 0; i < COUNT_OF(verdicts); i++) {
        tacho_selection selection = {.verdicts = verdicts[i]};
        count = 0;
        assert_ok(tacho_archive_list(archive, &selection, count_file, &count, &error));
        assert_ok(tacho_archive_gaps(archive, &selection, count_gap, &count, &error));
        cr_assert_eq(count, verdicts[i] == TACHO_WITH_LOGS ? 3 : 0);
    }
    tacho_archive_close(archive);
}

Test(logs, info_decode_and_verify_know_one)
{
    const char *log = put_log("2026-10-30", 7);
    cr_assert_str_eq(never_authentic(0, run_tacho("info", "in")).out,
                     run_tacho("eld", "info", "in").out);
    cr_assert_str_eq(expect_status(0, run_tacho("decode", log)).out,
                     run_tacho("eld", "decode", log).out);
    cr_assert(text_begins_with(never_authentic(0, run_tacho("verify", log)).out, "consistent "));
    write_scratch("in/spoiled.csv", spoiled_log("2026-10-23"));
    assert_contains(never_authentic(1, run_tacho("verify", "in")).err,
                    "2 US logs (1 not consistent)");
    cr_assert_eq(count_rows(json_lines(never_authentic(1, run_tacho("verify", "--json", "in")).out),
                            "kind", "eld"),
                 2);
    expect_status(3, run_tacho("verify", write_scratch("card.ddd", contents_of(log))));
    tacho_bytes before = contents_of(log);
    expect_status(3, run_tacho("export", "in", "-o", log));
    cr_assert(bytes_equal(contents_of(log), before));
}

static const char *exported(const char *table, const char *from, const char *to, const char *path)
{
    return expect_status(0, run_tacho("export", "--table", table, "--from", from, "--to", to, path))
        .out;
}

Test(logs, exporting_a_changed_log_warns_of_it)
{
    put_log("2026-10-30", 7);
    expect_status(0, run_archive("add", "in"));
    cr_assert_str_empty(expect_status(0, run_tacho("export", IN_ARCHIVE)).err);
    write_scratch("in/spoiled", spoiled_log("2026-10-23"));
    expect_status(0, run_archive("add", "in"));
    assert_contains(never_authentic(0, run_tacho("export", IN_ARCHIVE)).err, "Line Data Check");
}

Test(logs, where_files_overlap_the_later_is_exported)
{
    const char *early = put_log("2026-10-27", 7);
    const char *late = write_scratch("in/0.csv", invented_log_bytes("2026-10-30", 7, 2));
    static const char *const names[] = {"days", "activities", "positions"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *both = exported(names[i], "2026-10-24", "2026-10-26", "in");
        cr_assert_str_eq(both, exported(names[i], "2026-10-24", "2026-10-26", late));
        cr_assert_str_neq(both, exported(names[i], "2026-10-24", "2026-10-26", early));
        cr_assert_str_eq(exported(names[i], "2026-10-20", "2026-10-22", "in"),
                         exported(names[i], "2026-10-20", "2026-10-22", early));
    }
    expect_status(0, run_archive("add", "in"));
    const char *all =
        expect_status(0, run_tacho("export", "--table", "activities", IN_ARCHIVE)).out;
    cr_assert_str_eq(all, run_tacho("export", "--table", "activities", "in").out);
    assert_contains(all, ",sleeper\n");
    expect_status(0, run_tacho("export", "-o", "all.xlsx", IN_ARCHIVE));
    assert_contains(run_program("unzip", "-p", "all.xlsx", "xl/worksheets/*").out, ">consistent<");
}

Test(logs, an_old_periods_file_made_later_hides_neither_newer_ones_nor_gaps)
{
    const char *newer = put_log("2026-10-16", 7);
    write_scratch("in/audit.csv", with_text_replaced(invented_log_bytes("2026-09-04", 7, 1),
                                                     "\r090426,0915", "\r103026,0915"));
    cr_assert_str_eq(exported("days", "2026-09-10", "2026-10-15", "in"),
                     exported("days", "2026-09-10", "2026-10-15", newer));
    expect_status(0, run_archive("add", "in"));
    cr_assert_str_eq(string_in(row_with(archive_rows(1, "gaps"), "from", "2026-09-05"), "to"),
                     "2026-10-08");
}

Test(logs, the_corpus_is_exported_with_its_days)
{
    enum {
        FILE_NAME,
        DATE,
        OFF_DUTY,
        SLEEPER,
        DRIVING,
        ON_DUTY
    };
    const char *path = "";
    const char *days = "";
    for (const char ***rows = rows_of(corpus_path("eld/days.tsv")); *rows != NULL; rows++) {
        const char **row = *rows;
        if (!text_equal(path, row[FILE_NAME])) {
            path = row[FILE_NAME];
            days =
                expect_status(0, run_tacho("export", corpus_path(formatted("eld/%s", path)))).out;
        }
        const char *line = strstr(days, formatted("\n%s,", row[DATE]));
        cr_assert_not_null(line, "%s lacks %s", path, row[DATE]);
        long rest = strtol(row[OFF_DUTY], NULL, 10) + strtol(row[SLEEPER], NULL, 10);
        const char *minutes = strchr(line + strlen("\n2026-10-05,"), ',');
        cr_assert(
            text_begins_with(minutes, formatted(",%s,%s,0,%ld,", row[DRIVING], row[ON_DUTY], rest)),
            "%s: %.60s", path, line);
    }
}

Test(logs, an_edited_copy_does_not_lend_its_miles_to_the_original)
{
    enum {
        FIELDS_BEFORE_MILES = 7
    };
    const char *original = put_log("2026-10-30", 2);
    const char *list = strstr(text_of(original), "ELD Event List:");
    const char *miles = list;
    for (int i = 0; i < FIELDS_BEFORE_MILES; i++) {
        miles += strcspn(miles, ",") + 1;
    }
    const char *before = formatted("%.*s", (int)(miles - list), list);
    const char *edited = write_scratch(
        "edited.csv", with_text_replaced(contents_of(original), before, formatted("%s1", before)));
    const char *days = run_tacho("export", "--table", "days", original).out;
    cr_assert_str_neq(run_tacho("export", "--table", "days", edited).out, days);
    cr_expect_str_eq(run_tacho("export", "--table", "days", original, edited).out, days);
    cr_expect_str_eq(run_tacho("export", "--table", "days", edited, original).out, days);
}
