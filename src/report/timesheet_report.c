/* A driver's months, each on a page to print and sign. */
#include <stdio.h>

#include "hours/timesheet.h"
#include "report/html.h"
#include "report/sections.h"
#include "text/local_forms.h"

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
             show_weekday(date), civil_from_time(date).day);
        if (next == sheet->days.count || sheet->days.items[next].date != date) {
            html(out, "<td colspan=10></td><td><small>%s</small></td></tr>\n", tr("no record"));
            continue;
        }
        const timesheet_row *day = &sheet->days.items[next];
        write_clock(out, range->zone, date, day->duty.start);
        write_clock(out, range->zone, date, day->duty.end);
        write_sums(out, day);
        html(out, "<td>%s</td></tr>\n",
             day->entry == NULL
                 ? ""
                 : phrase(tr("entered: %s"), tr(explanation_kind_names[day->entry->kind])).text);
    }
}

static void write_table(byte_buffer *out, const timesheet *sheet, const timesheet_row *month,
                        const view_range *range)
{
    html_open_columns(out, "folded month",
                      COLUMNS(COLUMN(tr("Day")), NUMBER_COLUMN(tr("Start")),
                              NUMBER_COLUMN(tr("End")), NUMBER_COLUMN(tr("Driving")),
                              NUMBER_COLUMN(tr("Other work")), NUMBER_COLUMN(tr("Working time")),
                              NUMBER_COLUMN(tr("Available")), NUMBER_COLUMN(tr("At night")),
                              NUMBER_COLUMN(tr("Weekend")), NUMBER_COLUMN(tr("Unknown")),
                              NUMBER_COLUMN(tr("Average week")), COLUMN(tr("Remark"))));
    write_days(out, sheet, month->date, range);
    html(out, "<tr class=sum><td colspan=3>%s</td>", tr("Total"));
    write_sums(out, month);
    html(out, "<td></td></tr>\n");
    html_close_table(out);
}

static void write_month(byte_buffer *out, const review_subject *subject, const timesheet *sheet,
                        const timesheet_row *month)
{
    const person_hours *person = subject->findings->people.items;
    const view_range *range = subject->range;
    tacho_time last = add_months(month->date, 1) - DAY;
    view_range days = {MOST(month->date, range->from),
                       range->to == TACHO_NO_TIME ? last : LEAST(last, range->to), range->zone};
    section_head(out, tr("Timesheet"), person->name, phrase(tr("Card %s"), person->card).text,
                 &days, range->zone);
    section_unproven(out, subject->timeline);
    const observation *doubt = audit_doubt(&subject->findings->observations,
                                           (tacho_span){range_start(&days), range_end(&days)});
    if (doubt != NULL) {
        html(out, "<p class=\"notice warn\"><b>%s</b> %s</p>\n", tr("Records in doubt."),
             doubt->seen);
    }
    write_table(out, sheet, month, range);
    html(out, "<p><small>%s %s %s</small></p>\n",
         phrase(tr("Days worked: %d; of leave: %d; of sickness: %d. Working time is driving and "
                   "other work."),
                (int)month->days_worked, (int)month->days_of_leave, (int)month->days_of_sickness)
             .text,
         night_in_words(person).text,
         phrase(tr_count("The average week is over the last %u week, or as much as there are "
                         "records of; the limit is 48 h.",
                         "The average week is over the last %u weeks, or as many as there are "
                         "records of; the limit is 48 h.",
                         person->reference_weeks),
                person->reference_weeks)
             .text);
    review_subject of_month = *subject;
    of_month.range = &days;
    section_entries(out, &of_month);
    section_signatures(out);
    html_footer(out);
}

void report_write_timesheets(byte_buffer *out, const review_subject *subject,
                             const report_options *options)
{
    timesheet sheet;
    out->failed |=
        !timesheet_make(&sheet, subject->timeline, subject->findings->people.items, subject->range);
    for (size_t i = 0; i < sheet.months.count; i++) {
        html(out, "<article class=timesheet>");
        section_company(out, options);
        write_month(out, subject, &sheet, &sheet.months.items[i]);
        html(out, "</article>\n");
    }
    if (sheet.months.count == 0) {
        html(out, "<article><h1>%s</h1><p>%s</p></article>\n", subject->timeline->title,
             tr("The files hold no activities for this period."));
    }
    timesheet_free(&sheet);
}
