/* The rows of the tables that are worked out: findings, entries, the timesheet and countries. */
#include <stdlib.h>

#include "hours/timesheet.h"
#include "report/table_rows.h"
#include "timeline/country_time.h"

static int32_t minutes_of(tacho_span span)
{
    return (int32_t)((span.end - span.start) / MINUTE);
}

static void add_infringement(const review_subject *subject, const person_hours *person,
                             const judged_finding *judged, void *context)
{
    table_walk *walk = context;
    const tacho_infringement *found = &judged->finding.found;
    table_row *row = &walk->row;
    *row = (table_row){
        .entry = {.start = found->start, .end = found->end, .description = found->explanation},
        .date = day_of(zone_local(subject->range->zone, judged->finding.charged)),
        .type = found->rule,
        .title = hours_rule_title(found->rule),
        .grade = tacho_severity_name(found->severity),
        .duration = found->measured_minutes,
        .limit = found->limit_minutes,
        .article = found->article,
        .doubt = judged->doubt,
        .entered = judged->entered.id == 0 ? NULL : explanation_kind_names[judged->entered.kind],
        .of = person->card == NULL ? "vehicle" : "driver",
        .name = person->name,
        .subject = person->subject};
    walk->visit(row, walk->context);
}

bool rows_of_infringements(table_walk *walk)
{
    review_infringements(walk->subject, add_infringement, walk);
    return true;
}

static void add_anomaly(const tacho_anomaly *found, void *context)
{
    table_walk *walk = context;
    table_row *row = &walk->row;
    row->entry =
        (timeline_entry){.start = found->start, .end = found->end, .description = found->seen};
    row->type = found->type;
    row->title = found->title;
    row->grade = tacho_weight_name(found->weight);
    row->count = (int32_t)found->occurrence_count;
    row->innocent = found->innocent;
    row->advice = found->advice;
    walk->visit(row, walk->context);
}

bool rows_of_audit(table_walk *walk)
{
    const subject_findings *findings = walk->subject->findings;
    return audit_visit(&findings->observations, findings->label, walk->subject->range, add_anomaly,
                       walk, NULL) == TACHO_OK;
}

bool rows_of_explanations(table_walk *walk)
{
    const explanation_list *entries = &walk->subject->timeline->explanations;
    table_row *row = &walk->row;
    for (size_t i = 0; i < entries->count; i++) {
        const explanation *entry = &entries->items[i];
        row->entry = (timeline_entry){.start = entry->span.start,
                                      .end = entry->span.end,
                                      .description = entry->reason,
                                      .holder = entry->author};
        row->count = (int32_t)entry->id;
        row->type = explanation_kind_names[entry->kind];
        row->duration = minutes_of(entry->span);
        row->date = entry->entered;
        if (range_touches(walk->subject->range, entry->span.start, entry->span.end)) {
            walk->visit(row, walk->context);
        }
    }
    return true;
}

static const char *doubt_on(const review_subject *subject, tacho_time first_day, tacho_time end_day)
{
    const tacho_zone *zone = subject->range->zone;
    const observation *doubt =
        audit_doubt(&subject->findings->observations,
                    (tacho_span){zone_utc(zone, first_day), zone_utc(zone, end_day)});
    return doubt == NULL ? NULL : anomaly_wordings[doubt->type].name;
}

static void set_time(table_row *row, const timesheet_row *time)
{
    row->date = time->date;
    row->entry = (timeline_entry){.start = time->duty.start, .end = time->duty.end};
    row->time = *time;
    row->duration = time->sums.driving + time->sums.work;
    row->entered = time->entry == NULL ? NULL : explanation_kind_names[time->entry->kind];
}

/* A month's total stands beside its last day, so that every column can be summed. */
static void visit_timesheet_days(table_walk *walk, const timesheet *sheet)
{
    const timesheet_row *month = sheet->months.items;
    for (size_t i = 0; i < sheet->days.count; i++) {
        const timesheet_row *day = &sheet->days.items[i];
        bool ends_month = i + 1 == sheet->days.count || month_of(day[1].date) != month->date;
        set_time(&walk->row, day);
        walk->row.limit = ends_month ? month->sums.driving + month->sums.work : UNKNOWN_NUMBER;
        walk->row.doubt = doubt_on(walk->subject, day->date, day->date + DAY);
        walk->visit(&walk->row, walk->context);
        month += ends_month;
    }
}

static void visit_timesheet_months(table_walk *walk, const timesheet *sheet)
{
    for (size_t i = 0; i < sheet->months.count; i++) {
        const timesheet_row *month = &sheet->months.items[i];
        set_time(&walk->row, month);
        walk->row.doubt = doubt_on(walk->subject, month->date, add_months(month->date, 1));
        walk->visit(&walk->row, walk->context);
    }
}

static bool visit_timesheet(table_walk *walk,
                            void (*visit)(table_walk *walk, const timesheet *sheet))
{
    const review_subject *subject = walk->subject;
    timesheet sheet;
    bool is_whole =
        timesheet_make(&sheet, subject->timeline, subject->findings->people.items, subject->range);
    if (is_whole) {
        visit(walk, &sheet);
    }
    timesheet_free(&sheet);
    return is_whole;
}

bool rows_of_timesheet(table_walk *walk)
{
    return visit_timesheet(walk, visit_timesheet_days);
}

bool rows_of_months(table_walk *walk)
{
    return visit_timesheet(walk, visit_timesheet_months);
}

bool rows_of_countries(table_walk *walk)
{
    country_days days = timeline_country_days(walk->subject->timeline, walk->subject->range);
    table_row *row = &walk->row;
    for (size_t i = 0; !days.failed && i < days.count; i++) {
        const country_day *day = &days.items[i];
        row->date = day->date;
        row->entry.country = day->country;
        row->title = nation_name_of(day->country);
        memcpy(row->minutes, day->minutes, sizeof row->minutes);
        row->distance = day->distance_km;
        walk->visit(row, walk->context);
    }
    free(days.items);
    return !days.failed;
}
