/* A driver's months, each on a page to print and sign. */
#include <stdio.h>

#include "hours/timesheet.h"
#include "report/html.h"
#include "report/report.h"

static void write_minutes(byte_buffer *out, int32_t minutes)
{
    if (minutes == 0) {
        html(out, "<td></td>");
    } else {
        html(out, "<td class=number>%d:%d%d</td>", (int)minutes / 60, (int)minutes % 60 / 10,
             (int)minutes % 10);
    }
}

static void write_sums(byte_buffer *out, const timesheet_row *row)
{
    const time_sums *sums = &row->sums;
    const int32_t cells[] = {sums->driving,      sums->work,       sums->driving + sums->work,
                             sums->availability, sums->night,      sums->weekend,
                             sums->unknown,      row->average_week};
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        write_minutes(out, cells[i]);
    }
}

static void write_clock(byte_buffer *out, const tacho_zone *zone, tacho_time date, tacho_time time)
{
    int minute = (int)((zone_local(zone, time) - date) / MINUTE);
    char text[16] = "";
    if (time != TACHO_NO_TIME) {
        snprintf(text, sizeof text, "%02d:%02d", minute / 60, minute % 60);
    }
    html(out, "<td class=number>%s</td>", text);
}

static void write_days(byte_buffer *out, const timesheet *sheet, tacho_time month,
                       const view_range *range)
{
    size_t next = 0;
    for (tacho_time date = month; date < add_months(month, 1); date += DAY) {
        while (next < sheet->days.count && sheet->days.items[next].date < date) {
            next++;
        }
        if (!range_has_day(range, date)) {
            continue;
        }
        html(out, "<tr%s><td class=whole>%s %d</td>", weekday_of(date) >= 5 ? " class=weekend" : "",
             weekday_name(date), civil_from_time(date).day);
        if (next == sheet->days.count || sheet->days.items[next].date != date) {
            html(out, "<td colspan=10></td><td><small>no record</small></td></tr>\n");
            continue;
        }
        const timesheet_row *day = &sheet->days.items[next];
        write_clock(out, range->zone, date, day->duty.start);
        write_clock(out, range->zone, date, day->duty.end);
        write_sums(out, day);
        html(out, "<td>%s%s</td></tr>\n", day->entry == NULL ? "" : "entered: ",
             day->entry == NULL ? "" : explanation_kind_names[day->entry->kind]);
    }
}

static void write_month(byte_buffer *out, const review_subject *subject, const timesheet *sheet,
                        const timesheet_row *month)
{
    const person_hours *person = subject->findings->people.items;
    const view_range *range = subject->range;
    tacho_time last = add_months(month->date, 1) - DAY;
    view_range days = {MOST(month->date, range->from),
                       range->to == TACHO_NO_TIME ? last : LEAST(last, range->to), range->zone};
    html(out,
         "<article class=timesheet><header><p class=kicker>Timesheet</p><h1>%s</h1><p>Card %s · %s "
         "to %s · times in %s</p></header>\n",
         person->name, person->card, format_day(days.from).text, format_day(days.to).text,
         zone_name(range->zone));
    section_unproven(out, subject->timeline);
    const observation *doubt = audit_doubt(&subject->findings->observations,
                                           (tacho_span){range_start(&days), range_end(&days)});
    if (doubt != NULL) {
        html(out, "<p class=\"notice warn\"><b>Records in doubt.</b> %s</p>\n", doubt->seen);
    }
    html_open_table(out, "Day|>Start|>End|>Driving|>Other work|>Working time|>Available|>At "
                         "night|>Weekend|>Unknown|>Average week|Remark");
    write_days(out, sheet, month->date, range);
    html(out, "<tr class=sum><td colspan=3>Total</td>");
    write_sums(out, month);
    html(out, "<td></td></tr>\n");
    html_close_table(out);
    html(out,
         "<p><small>Days worked: %d; of leave: %d; of sickness: %d. Working time is driving and "
         "other work. %s The "
         "average week is over the last %u weeks, or as many as there are records of; the limit is "
         "48 h.</small></p>\n",
         (int)month->days_worked, (int)month->days_of_leave, (int)month->days_of_sickness,
         night_in_words(person).text, person->reference_weeks);
    review_subject of_month = *subject;
    of_month.range = &days;
    section_entries(out, &of_month);
    html(out, "<div class=signatures><div>Date and driver's signature</div><div>Date and signature "
              "for the company</div></div>");
    html_footer(out);
    html(out, "</article>\n");
}

void report_write_timesheets(byte_buffer *out, const review_subject *subject)
{
    timesheet sheet;
    out->failed |=
        !timesheet_make(&sheet, subject->timeline, subject->findings->people.items, subject->range);
    for (size_t i = 0; i < sheet.months.count; i++) {
        write_month(out, subject, &sheet, &sheet.months.items[i]);
    }
    if (sheet.months.count == 0) {
        html(out,
             "<article><h1>%s</h1><p>The files hold no activities for this period.</p></article>\n",
             subject->timeline->title);
    }
    timesheet_free(&sheet);
}
