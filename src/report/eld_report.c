/* A US log's report: what was found in the file, then a page for each day. */
#include "report/eld_report.h"

#include "base/path.h"
#include "base/text.h"
#include "eld/wording.h"
#include "report/html.h"

enum {
    MOST_DAYS = 366,
    MOST_FAULTS_OF_A_SORT = 10,
    MOST_MESSAGES_SHOWN = 12
};

void eld_report_begin(byte_buffer *out, const char *title)
{
    html(out,
         "<!doctype html>\n<html lang=en><meta charset=utf-8>"
         "<meta name=viewport content=\"width=device-width,initial-scale=1\">"
         "<title>%s</title><style>\n",
         title);
    buffer_text(out, asset_report_css);
    buffer_text(out, asset_eld_css);
    html(out, "</style><body><main>\n");
}

void eld_report_end(byte_buffer *out)
{
    html(out, "</main></html>\n");
}

static void write_check(byte_buffer *out, const tacho_eld *log)
{
    const tacho_eld_check *check = &log->check;
    bool is_sound = check->is_consistent && check->status <= TACHO_ELD_INFORMATION;
    html(out, "<p class=\"notice %s\"><b>%s: %s.</b> ",
         is_sound                           ? "good"
         : check->status == TACHO_ELD_ERROR ? "bad"
                                            : "warn",
         path_name(log->name), tacho_eld_status_name(check->status));
    if (check->is_consistent) {
        html(out, "It is consistent. ");
    } else {
        html(out, "Wrong check values: %zu of events and %zu of lines%s. ",
             check->bad_event_checks + check->bad_unidentified_checks, check->bad_line_checks,
             check->file_check_ok ? "" : ", and the file's");
    }
    html(out, "The check values have no key, so they do not prove who wrote the file.");
    if (check->changes != NULL) {
        html(out, " It is not as the rule has it written: %s.", check->changes);
    }
    html(out, "</p>\n<ul>");
    for (size_t i = 0; i < LEAST(check->message_count, MOST_MESSAGES_SHOWN); i++) {
        html(out, "<li>%s, line %u: %s</li>", check->messages[i].message, check->messages[i].line,
             check->messages[i].detail);
    }
    if (check->message_count > MOST_MESSAGES_SHOWN) {
        html(out, "<li>and %zu more</li>",
             check->message_count + check->messages_left_out - MOST_MESSAGES_SHOWN);
    }
    html(out, "</ul>\n");
}

static void write_span(byte_buffer *out, const tacho_eld *log, tacho_span span)
{
    html(out, "<tr><td class=whole>%s<td class=whole>%s",
         format_minute(eld_local(log, span.start)).text,
         span.end == span.start ? "" : format_minute(eld_local(log, span.end)).text);
}

static bool is_shown(const tacho_eld *log, tacho_span span, tacho_span days)
{
    return eld_date_of(log, span.start) <= days.end && eld_date_of(log, span.end) >= days.start;
}

static void write_violations(byte_buffer *out, const tacho_eld *log, const tacho_us_hours *hours,
                             const tacho_us_options *options, tacho_span days)
{
    size_t count = 0;
    size_t shown = 0;
    const tacho_us_violation *found = tacho_us_violations(hours, &count);
    tacho_time known_from = tacho_us_hours_left(hours)->cycle_known_from;
    html(out, "<h2>Hours of service, for %s</h2>\n",
         options != NULL && options->passengers ? "passengers" : "property");
    for (size_t i = 0; i < count; i++) {
        if (!is_shown(log, found[i].span, days)) {
            continue;
        }
        if (shown++ == 0) {
            html_open_table(out, "From|To|Rule|What happened");
        }
        write_span(out, log, found[i].span);
        html(out, "<td class=whole>%s<td>%s (%s)%s%s</tr>\n", found[i].rule, found[i].explanation,
             found[i].article, found[i].doubt == NULL ? "" : ". In doubt: ", found[i].doubt);
    }
    if (shown > 0) {
        html_close_table(out);
    }
    html(out, "<p>%s",
         shown > 0 ? "These are shaded red in the grids." : "No violation was found.");
    if (known_from > log->summary.covered.start) {
        html(out, " Before %s the cycle reaches back beyond the file.",
             format_minute(eld_local(log, known_from)).text);
    }
    html(out, "</p>\n");
}

static void write_notes(byte_buffer *out, const tacho_eld *log, tacho_span days)
{
    size_t shown = 0;
    for (size_t i = 0; i < log->notes.count; i++) {
        const tacho_eld_note *note = &log->notes.items[i];
        if (!is_shown(log, note->span, days)) {
            continue;
        }
        if (shown++ == 0) {
            html(out, "<h2>To look at</h2>\n");
            html_open_table(out, "From|To|What");
        }
        write_span(out, log, note->span);
        html(out, "<td>%s</tr>\n", note->explanation);
    }
    if (shown > 0) {
        html_close_table(out);
    }
}

/* Appendix A 4.8.1.3 lists only the ten latest of each sort. */
static void find_oldest_listed(eld_day_sheet *sheet, tacho_time end)
{
    size_t counts[2] = {0};
    for (size_t i = eld_first_row_from(sheet->log, end); i-- > 0;) {
        const eld_row *row = sheet->log->chronicle.items[i];
        if (row->kind == ELD_FAULT && counts[eld_is_malfunction(row)]++ < MOST_FAULTS_OF_A_SORT) {
            sheet->oldest_listed[eld_is_malfunction(row)] = row->time;
        }
    }
}

static tacho_span span_of(const tacho_eld *log, tacho_time date)
{
    tacho_time start = eld_utc(log, date + log->summary.day_start);
    return (tacho_span){start, start + DAY};
}

static void write_driver_days(byte_buffer *out, const tacho_eld *log, const tacho_us_hours *hours,
                              tacho_span days)
{
    eld_day_sheet sheet = {.log = log, .hours = hours};
    find_oldest_listed(&sheet, span_of(log, days.end).end);
    for (size_t i = 0; i < log->days.count; i++) {
        sheet.totals = &log->days.items[i];
        sheet.date = sheet.totals->date;
        sheet.span = span_of(log, sheet.date);
        if (sheet.date >= days.start && sheet.date <= days.end) {
            eld_write_day(out, &sheet);
        }
    }
}

static void write_unidentified_days(byte_buffer *out, const tacho_eld *log, tacho_span days)
{
    eld_day_sheet sheet = {.log = log};
    for (size_t i = 0; i < log->chronicle.count; i++) {
        const eld_row *row = log->chronicle.items[i];
        tacho_time date = eld_date_of(log, eld_utc(log, row->time));
        if (row->kind == ELD_UNIDENTIFIED && date > sheet.date && date >= days.start &&
            date <= days.end) {
            sheet.date = date;
            sheet.span = span_of(log, date);
            eld_write_day(out, &sheet);
        }
    }
}

static void write_cover(byte_buffer *out, const tacho_eld *log, tacho_span days, bool is_cut)
{
    const tacho_eld_summary *summary = &log->summary;
    tacho_span shown = {MOST(days.start, summary->first_day), LEAST(days.end, summary->last_day)};
    html(out, "<header><p class=kicker>Record of duty status</p><h1>%s</h1><p>%s · ", summary->name,
         summary->carrier);
    if (log->days.count > 0 && shown.start <= shown.end) {
        html(out, "%s to %s · times at the home terminal</p></header>\n",
             format_day(shown.start).text, format_day(shown.end).text);
    } else {
        html(out, "the file has no duty status for this period</p></header>\n");
    }
    if (is_cut) {
        html(out, "<p class=\"notice warn\">Only the last %d days are shown.</p>\n", MOST_DAYS);
    }
    write_check(out, log);
}

tacho_status eld_report_add(byte_buffer *out, const tacho_eld *log, const tacho_us_options *options,
                            tacho_span days, tacho_error *error)
{
    tacho_us_hours *hours = NULL;
    tacho_status status = eld_require_segments(log, error);
    if (status == TACHO_OK && log->periods.count > 0) {
        status = tacho_eld_hours(&log, 1, options, &hours, error);
    }
    if (status != TACHO_OK) {
        return status;
    }
    tacho_time last = log->days.count > 0 ? log->summary.last_day : day_of(log->summary.created);
    days.end = days.end == TACHO_NO_TIME ? last + DAY : LEAST(days.end, last + DAY);
    bool is_cut = MOST(days.start, log->summary.first_day) < days.end - MOST_DAYS * DAY;
    days.start = MOST(days.start, days.end - MOST_DAYS * DAY);
    html(out, "<article>");
    write_cover(out, log, days, is_cut && log->days.count > 0);
    if (hours != NULL && days.start <= log->summary.last_day &&
        days.end >= log->summary.first_day) {
        write_violations(out, log, hours, options, days);
    }
    write_notes(out, log, days);
    html(out, "<footer>Made by tacho from an ELD output file; it is not the device's own printout. "
              "The file has coordinates, and a place's name only where one was entered. A number "
              "with + counts from the last power-up.</footer>\n");
    write_driver_days(out, log, hours, days);
    write_unidentified_days(out, log, days);
    html(out, "</article>\n");
    tacho_us_hours_free(hours);
    return buffer_status(out, error);
}

tacho_status tacho_eld_report(const tacho_eld *log, const tacho_us_options *options, char **page,
                              tacho_error *error)
{
    byte_buffer out = {0};
    eld_report_begin(&out, log->summary.name);
    tacho_status status =
        eld_report_add(&out, log, options, (tacho_span){TACHO_NO_TIME, TACHO_NO_TIME}, error);
    eld_report_end(&out);
    status = status == TACHO_OK ? buffer_status(&out, error) : status;
    *page = status == TACHO_OK ? buffer_release(&out) : NULL;
    buffer_free(&out);
    return status;
}
