/* A driver's logs as one timeline. */
#include <stdlib.h>

#include "eld/merge.h"
#include "eld/wording.h"
#include "review/log_drivers.h"

#define METRES_PER_MILE 1609.344

static const tacho_eld *latest_of(const driver_logs *driver)
{
    const tacho_eld *latest = driver->logs[0];
    for (size_t i = 1; i < driver->count; i++) {
        if (driver->logs[i]->summary.created >= latest->summary.created) {
            latest = driver->logs[i];
        }
    }
    return latest;
}

/* By the file that counts then, since the terminal's clock changes twice a year. */
static tacho_time start_of_day(const driver_logs *driver, const tacho_eld *latest, tacho_time date)
{
    tacho_time guess = eld_utc(latest, date + latest->summary.day_start);
    const tacho_eld *log = eld_log_at(driver->logs, driver->count, guess + DAY / 2);
    log = log != NULL ? log : eld_log_at(driver->logs, driver->count, guess);
    return log == NULL ? guess : eld_utc(log, date + log->summary.day_start);
}

/* From the latest file that has all that is known of the day. */
static int32_t distance_on(const driver_logs *driver, tacho_time date, int32_t driving)
{
    const tacho_eld *best = NULL;
    int32_t miles = UNKNOWN_NUMBER;
    for (size_t i = 0; i < driver->count; i++) {
        const tacho_eld *log = driver->logs[i];
        tacho_time index = (date - log->summary.first_day) / DAY;
        if (index >= 0 && index < (tacho_time)log->days.count &&
            log->days.items[index].driving == driving &&
            (best == NULL || eld_replaces(log, best))) {
            best = log;
            miles = log->days.items[index].miles;
        }
    }
    return miles < 0 ? UNKNOWN_NUMBER : (int32_t)((miles * METRES_PER_MILE + 500) / 1000);
}

static void add_day(tacho_timeline *timeline, const driver_logs *driver, tacho_time date,
                    tacho_span span)
{
    const period_list *periods = &timeline->periods[0];
    tacho_day day = {.date = date};
    int known = 0;
    for (size_t i = periods_find(periods, span.start);
         i < periods->count && periods->items[i].start < span.end; i++) {
        const tacho_period *period = &periods->items[i];
        uint16_t minutes = (uint16_t)(LEAST(period->end, span.end) / MINUTE -
                                      MOST(period->start, span.start) / MINUTE);
        if (period->activity != TACHO_UNKNOWN) {
            day.minutes[period->activity] += minutes;
            known += minutes;
        }
    }
    if (known > 0) {
        day.minutes[TACHO_UNKNOWN] = (uint16_t)((span.end - span.start) / MINUTE - known);
        day.distance_km = distance_on(driver, date, day.minutes[TACHO_DRIVING]);
        LIST_PUSH(&timeline->days, day);
    }
}

static void add_days(tacho_timeline *timeline, const driver_logs *driver, const tacho_eld *latest,
                     const view_range *range)
{
    const period_list *periods = &timeline->periods[0];
    if (periods->count == 0) {
        return;
    }
    tacho_time date = eld_date_of(latest, periods->items[0].start) - DAY;
    tacho_time start = start_of_day(driver, latest, date);
    for (; start < periods->items[periods->count - 1].end; date += DAY) {
        tacho_time end = start_of_day(driver, latest, date + DAY);
        if (range_has_day(range, date)) {
            add_day(timeline, driver, date, (tacho_span){start, end});
        }
        start = end;
    }
}

static void add_positions(tacho_timeline *timeline, const driver_logs *driver, const tacho_eld *log,
                          tacho_span shown)
{
    for (size_t i = 0; i < log->chronicle.count; i++) {
        const eld_row *row = log->chronicle.items[i];
        tacho_time time = eld_utc(log, row->time);
        eld_number north = eld_read_number(eld_value(row, FIELD_LATITUDE));
        eld_number east = eld_read_number(eld_value(row, FIELD_LONGITUDE));
        /* Some makers write zeros where there is no fix. */
        bool has_position = north.is_number && east.is_number && llabs(north.hundredths) <= 9000 &&
                            llabs(east.hundredths) <= 18000 &&
                            (north.hundredths != 0 || east.hundredths != 0);
        if (row->kind == ELD_EVENT && row->status == STATUS_ACTIVE && has_position &&
            time >= shown.start && time < shown.end &&
            eld_log_at(driver->logs, driver->count, time) == log) {
            LIST_PUSH(&timeline->entries[ENTRY_POSITION],
                      (timeline_entry){.kind = ENTRY_POSITION,
                                       .start = time,
                                       .description = eld_meaning(row),
                                       .odometer = UNKNOWN_NUMBER,
                                       .authenticated = UNKNOWN_NUMBER,
                                       .has_position = true,
                                       .latitude = (double)north.hundredths / 100,
                                       .longitude = (double)east.hundredths / 100});
        }
    }
}

static int by_start(const void *a, const void *b)
{
    return ORDER_OF(((const timeline_entry *)a)->start, ((const timeline_entry *)b)->start);
}

static tacho_status add_periods(tacho_timeline *timeline, const driver_logs *driver,
                                tacho_span shown, tacho_error *error)
{
    eld_periods merged = {0};
    tacho_status status = eld_merge_periods(driver->logs, driver->count, &merged, error);
    for (size_t i = 0; i < merged.count; i++) {
        tacho_period period = merged.items[i];
        period.start = MOST(period.start, shown.start);
        period.end = LEAST(period.end, shown.end);
        if (period.start < period.end) {
            period.vehicle =
                period.vehicle == NULL ? NULL : arena_text(&timeline->arena, period.vehicle);
            LIST_PUSH(&timeline->periods[0], period);
        }
    }
    free(merged.items);
    return status;
}

static void fill(tacho_timeline *timeline, const driver_logs *driver, const tacho_eld *latest,
                 tacho_span shown)
{
    timeline->is_of_logs = true;
    timeline->settled = true;
    timeline->subject = arena_text(&timeline->arena, latest->summary.subject);
    timeline->title = arena_text(&timeline->arena, latest->summary.name);
    timeline->identifier = arena_text(&timeline->arena, latest->summary.licence_number);
    timeline->organisation = arena_text(&timeline->arena, latest->summary.carrier);
    for (size_t i = 0; i < driver->count; i++) {
        const tacho_eld *log = driver->logs[i];
        LIST_PUSH(&timeline->sources,
                  (timeline_source){.name = arena_text(&timeline->arena, log->name),
                                    .verdict = log_verdict(log)});
        add_positions(timeline, driver, log, shown);
    }
    LIST_SORT(&timeline->entries[ENTRY_POSITION], by_start);
}

tacho_status logs_timeline(const driver_logs *driver, const view_range *range,
                           tacho_timeline **timeline, tacho_error *error)
{
    const tacho_eld *latest = latest_of(driver);
    tacho_span shown = {
        range->from == TACHO_NO_TIME ? 0 : start_of_day(driver, latest, range->from),
        range->to == TACHO_NO_TIME ? END_OF_TIME : start_of_day(driver, latest, range->to + DAY)};
    tacho_status status = tacho_timeline_new(timeline, error);
    status = status == TACHO_OK ? add_periods(*timeline, driver, shown, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    tacho_timeline *made = *timeline;
    fill(made, driver, latest, shown);
    add_days(made, driver, latest, range);
    bool failed = made->arena.failed || made->periods[0].failed || made->days.failed ||
                  made->sources.failed || made->entries[ENTRY_POSITION].failed;
    return failed ? error_no_memory(error) : TACHO_OK;
}
