/* Summing a driver's time. */
#include "hours/timesheet.h"

#include <stdlib.h>

#include "base/text.h"

#define NIGHT_LENGTH (4 * HOUR)

typedef struct sheet_maker {
    const tacho_timeline *timeline;
    const person_hours *person;
    const tacho_zone *zone;
    const tacho_zone *night_zone;
} sheet_maker;

static bool is_working(const tacho_period *period)
{
    return recorded_activity(period) == TACHO_DRIVING || recorded_activity(period) == TACHO_WORK;
}

static int night_minutes(const sheet_maker *maker, tacho_span day)
{
    int minutes = 0;
    for (tacho_time date = day_of(zone_local(maker->night_zone, day.start));
         date <= day_of(zone_local(maker->night_zone, day.end - 1)); date += DAY) {
        tacho_time begins = date + maker->person->night_begins * HOUR;
        tacho_span night = {MOST(zone_utc(maker->night_zone, begins), day.start),
                            LEAST(zone_utc(maker->night_zone, begins + NIGHT_LENGTH), day.end)};
        minutes += night.start < night.end
                       ? periods_minutes(&maker->timeline->periods[0], night, is_working)
                       : 0;
    }
    return minutes;
}

/* Over the weeks that the data reach back, if those are fewer. */
static int32_t average_week(const sheet_maker *maker, tacho_time end)
{
    tacho_time start =
        MOST(end - maker->person->reference_weeks * WEEK, day_of(maker->person->known.start));
    int64_t worked =
        periods_minutes(&maker->timeline->periods[0], (tacho_span){start, end}, is_working);
    return (int32_t)(worked * WEEK / MOST(end - start, WEEK));
}

static const explanation *entry_on(const tacho_timeline *timeline, tacho_span day)
{
    for (size_t i = timeline->explanations.count; i-- > 0;) {
        const explanation *entry = &timeline->explanations.items[i];
        /* Leave that was entered in another zone reaches a few hours into a neighbouring day. */
        tacho_time least =
            entry->span.end - entry->span.start >= DAY - HOUR && entry->kind <= EXPLAINED_SICKNESS
                ? DAY / 2
                : 0;
        if (entry->kind != EXPLAINED_DEPARTURE &&
            LEAST(entry->span.end, day.end) - MOST(entry->span.start, day.start) > least) {
            return entry;
        }
    }
    return NULL;
}

static timesheet_row row_of_day(const sheet_maker *maker, tacho_time date)
{
    const period_list *periods = &maker->timeline->periods[0];
    tacho_span day = {zone_utc(maker->zone, date), zone_utc(maker->zone, date + DAY)};
    timesheet_row row = {.date = date, .entry = entry_on(maker->timeline, day)};
    time_sums *sums = &row.sums;
    sums->unknown =
        (int32_t)((day.end - day.start) / MINUTE) - periods_minutes(periods, day, is_known_time);
    for (size_t i = periods_find(periods, day.start);
         i < periods->count && periods->items[i].start < day.end; i++) {
        const tacho_period *period = &periods->items[i];
        tacho_span part = {MOST(period->start, day.start), LEAST(period->end, day.end)};
        int32_t minutes = (int32_t)((part.end - part.start) / MINUTE);
        tacho_activity activity = recorded_activity(period);
        if (activity == TACHO_REST || activity == TACHO_UNKNOWN) {
            continue;
        }
        *(activity == TACHO_DRIVING ? &sums->driving
          : activity == TACHO_WORK  ? &sums->work
                                    : &sums->availability) += minutes;
        sums->entered += is_entered(period) ? minutes : 0;
        row.duty =
            (tacho_span){row.duty.start == TACHO_NO_TIME ? part.start : row.duty.start, part.end};
    }
    sums->night = night_minutes(maker, day);
    sums->weekend = weekday_of(date) >= 5 ? sums->driving + sums->work : 0;
    row.average_week = average_week(maker, day.end);
    return row;
}

static void add_to_month(timesheet_rows *months, const timesheet_row *day)
{
    if (months->count == 0 || months->items[months->count - 1].date != month_of(day->date)) {
        LIST_PUSH(months, (timesheet_row){.date = month_of(day->date)});
    }
    if (months->failed) {
        return;
    }
    timesheet_row *month = &months->items[months->count - 1];
    month->sums.driving += day->sums.driving;
    month->sums.work += day->sums.work;
    month->sums.availability += day->sums.availability;
    month->sums.night += day->sums.night;
    month->sums.weekend += day->sums.weekend;
    month->sums.entered += day->sums.entered;
    month->sums.unknown += day->sums.unknown;
    month->average_week = day->average_week;
    month->days_worked += day->duty.end != TACHO_NO_TIME;
    bool is_off = day->entry != NULL && day->duty.end == TACHO_NO_TIME;
    month->days_of_leave += is_off && day->entry->kind == EXPLAINED_LEAVE;
    month->days_of_sickness += is_off && day->entry->kind == EXPLAINED_SICKNESS;
}

static tacho_span days_with_data(const tacho_timeline *timeline, const day_totals *days,
                                 const tacho_zone *zone)
{
    tacho_span all = {END_OF_TIME, TACHO_NO_TIME};
    if (days->count > 0) {
        all = (tacho_span){days->items[0].date, days->items[days->count - 1].date};
    }
    for (size_t i = 0; i < timeline->explanations.count; i++) {
        tacho_span span = timeline->explanations.items[i].span;
        all.start = LEAST(all.start, day_of(zone_local(zone, span.start)));
        all.end = MOST(all.end, day_of(zone_local(zone, span.end - 1)));
    }
    return all;
}

bool timesheet_make(timesheet *sheet, const tacho_timeline *timeline, const person_hours *person,
                    const view_range *range)
{
    sheet_maker maker = {timeline, person, range->zone,
                         text_equal(person->night_zone, "UTC") ? NULL
                                                               : zone_shared(person->night_zone)};
    day_totals days = timeline_local_days(timeline, range->zone);
    tacho_span all = days_with_data(timeline, &days, range->zone);
    *sheet = (timesheet){.days = {0}};
    size_t next = 0;
    for (tacho_time date = MOST(all.start, range->from);
         date <= all.end && range_has_day(range, date); date += DAY) {
        while (next < days.count && days.items[next].date < date) {
            next++;
        }
        timesheet_row row = row_of_day(&maker, date);
        if (row.entry != NULL || (next < days.count && days.items[next].date == date)) {
            LIST_PUSH(&sheet->days, row);
            add_to_month(&sheet->months, &row);
        }
    }
    free(days.items);
    return !(days.failed || sheet->days.failed || sheet->months.failed);
}

void timesheet_free(timesheet *sheet)
{
    free(sheet->days.items);
    free(sheet->months.items);
}
