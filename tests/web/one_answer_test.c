/* The command, the page, the API, the report and the workbook have the same findings. */
#include "support/archives.h"
#include "web/desk.h"

static const char *as_markup(const char *text)
{
    byte_buffer markup = {0};
    buffer_markup(&markup, text);
    return (const char *)kept(&markup).data;
}

static bool has_twin(const json_t *list, json_t *row)
{
    json_object_del(row, "type");
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (json_equal(json_array_get(list, i), row)) {
            return true;
        }
    }
    return false;
}

static size_t severities_in(const char *page)
{
    return occurrences(page, ">minor</span>") + occurrences(page, "serious</span>");
}

static size_t rows_on_all_pages(office served, const char *target)
{
    size_t count = 0;
    for (int page = 1; count == 50 * (size_t)(page - 1); page++) {
        const char *text = page_at(served, formatted("%s&page=%d", target, page));
        count += severities_in(text);
        if (strstr(text, formatted("page=%d", page + 1)) == NULL) {
            break;
        }
    }
    return count;
}

static void compare_period(office served, const char *from, const char *to)
{
    const char *period = formatted("from=%s&to=%s", from, to);
    json_t *command = json_lines(
        expect_status(1, run_tacho("hours", "--json", "--from", from, "--to", to, IN_OFFICE)).out);
    json_t *api = json_at(served, formatted("/api/infringements?%s", period));
    const char *report = run_tacho("report", "--from", from, "--to", to, IN_OFFICE).out;
    expect_status(0, run_tacho("export", "--table", "infringements", "-o", "found.xlsx", "--from",
                               from, "--to", to, IN_OFFICE));
    const char *workbook = run_program("unzip", "-p", "found.xlsx", "xl/worksheets/sheet1.xml").out;
    size_t count = json_array_size(command);
    cr_assert_gt(count, 1);
    cr_expect_eq(json_array_size(api), count);
    cr_expect_eq(severities_in(report), count);
    cr_expect_eq(occurrences(workbook, "<row ") - 1, count);
    cr_expect_eq(rows_on_all_pages(served, formatted("/today/infringements?%s", period)), count);
    /* Criterion hangs on a message as long as two reports. */
    cr_expect(text_equal(page_at(served, formatted("/report?%s", period)), report));
    for (size_t i = 0; i < count; i++) {
        json_t *row = json_array_get(command, i);
        const char *explanation = string_in(row, "explanation");
        const char *kind =
            json_is_null(json_object_get(row, "cardNumber")) ? "vehicles" : "drivers";
        assert_contains(report, as_markup(explanation));
        assert_contains(workbook, explanation);
        assert_contains(
            page_at(served, formatted("/%s/%s?%s", kind, string_in(row, "subject"), period)),
            as_markup(explanation));
        cr_expect(has_twin(api, row), "%s", explanation);
    }
}

Test(one_answer, for_any_period_under_the_archives_settings)
{
    expect_status(0, run_tacho("sim", "fleet", "-o", "in", "--vehicles", "7", "--months", "2",
                               "--plant", "7", "--today", "2026-10-30"));
    expect_status(0, run_tacho("archive", "add", "in", IN_OFFICE));
    expect_status(0, run_tacho("archive", "set", "--tz", "Europe/Athens", "--night", "3",
                               "--tolerance", "3", IN_OFFICE));
    expect_status(0, run_tacho("archive", "set", "--driver", "SIM1000000005000", "--rules",
                               "driving", IN_OFFICE));
    office served = open_office("2026-10-30");
    compare_period(served, "2026-09-14", "2026-10-04");
    /* Further back than any download is old, and after a change that the server was not told of. */
    expect_status(0, run_tacho("archive", "set", "--tolerance", "0", IN_OFFICE));
    compare_period(served, "2026-02-01", "2026-03-31");

    json_t *audit = json_lines(
        expect_status(1, run_tacho("audit", "--json", "--from", "2026-08-01", IN_OFFICE)).out);
    cr_expect_eq(json_array_size(json_at(served, "/api/audit?from=2026-08-01")),
                 json_array_size(audit));
    cr_expect_eq(occurrences(page_at(served, "/today/audit?from=2026-08-01"), "<td><b>"),
                 count_rows(audit, "weight", "warning"));
    close_office(served);
}

Test(one_answer, none_is_said_only_where_there_were_data)
{
    office served = open_office("2027-10-30");
    upload(served, invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
    assert_contains(page_at(served, "/today/infringements"), "cannot be told");
    assert_contains(page_at(served, "/today/audit?from=2026-10-01"), "None was found");
    close_office(served);
}

Test(one_answer, the_pages_csv_opens_in_excel_and_the_routes_is_plain)
{
    office served = open_office("2026-10-30");
    const char *subject =
        string_in(upload(served, invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1)), "subject");
    assert_contains(page_at(served, formatted("/drivers/%s", subject)),
                    "<select name=excel><option value=semicolon>");
    cr_expect(text_begins_with(page_at(served, "/export?excel=semicolon&no-speed=1"),
                               "\xEF\xBB\xBF"
                               "date;distance_km;"));
    cr_expect(text_begins_with(page_at(served, "/export"), "date,distance_km,"));
    close_office(served);
}
