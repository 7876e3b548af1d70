/* The totals of each of the carrier's days. */
#include "eld/log.h"

static tacho_eld_day *day_dated(tacho_eld *log, tacho_time date)
{
    tacho_time index = (date - log->summary.first_day) / DAY;
    return date < log->summary.first_day || index >= (tacho_time)log->days.count
               ? NULL
               : &log->days.items[index];
}

/* Rounding the ends, and not the lengths, keeps a day at 1,440. */
static int32_t minutes_between(tacho_time start, tacho_time end)
{
    return (int32_t)(end / MINUTE - start / MINUTE);
}

static void add_minutes(tacho_eld_day *day, const tacho_period *period)
{
    int32_t minutes =
        minutes_between(MOST(period->start, day->span.start), LEAST(period->end, day->span.end));
    int32_t *total = period->activity == TACHO_DRIVING            ? &day->driving
                     : period->activity == TACHO_WORK             ? &day->on_duty
                     : period->activity == TACHO_UNKNOWN          ? &day->unknown
                     : (period->flags & TACHO_SLEEPER_BERTH) != 0 ? &day->sleeper
                                                                  : &day->off_duty;
    day->unknown -= minutes;
    *total += minutes;
    day->conveyance += (period->flags & TACHO_PERSONAL_CONVEYANCE) != 0 ? minutes : 0;
    day->yard += (period->flags & TACHO_YARD_MOVE) != 0 ? minutes : 0;
}

/* Negative where the two rows do not show it. */
static int32_t miles_between(const eld_row *from, const eld_row *to)
{
    if (from->vehicle != to->vehicle) {
        return -1;
    }
    if (from->odometer >= 0 && to->odometer >= 0) {
        return to->odometer - from->odometer;
    }
    int32_t before = eld_read_count(eld_value(from, FIELD_MILES));
    return before < 0 ? -1 : eld_read_count(eld_value(to, FIELD_MILES)) - before;
}

/* The miles between two events go to the day in which most of that time lies. */
static void add_miles(tacho_eld *log)
{
    const eld_row *from = NULL;
    size_t current = 0;
    for (size_t i = 0; i < log->chronicle.count; i++) {
        const eld_row *row = log->chronicle.items[i];
        if (row->kind != ELD_EVENT || row->status != STATUS_ACTIVE) {
            continue;
        }
        tacho_time middle = eld_utc(log, from == NULL ? 0 : (from->time + row->time) / 2);
        while (current + 1 < log->periods.count && log->periods.items[current].end <= middle) {
            current++;
        }
        tacho_eld_day *day = day_dated(log, eld_date_of(log, middle));
        if (from != NULL && day != NULL && day->miles >= 0 && from->time < row->time &&
            log->periods.items[current].activity == TACHO_DRIVING) {
            int32_t miles = miles_between(from, row);
            day->miles =
                miles < 0 || miles > eld_fields[FIELD_MILES].most ? -1 : day->miles + miles;
        }
        from = row;
    }
}

void eld_find_days(tacho_eld *log)
{
    const tacho_eld_summary *summary = &log->summary;
    for (tacho_time date = summary->first_day; log->periods.count > 0 && date <= summary->last_day;
         date += DAY) {
        tacho_time start = eld_utc(log, date + summary->day_start);
        tacho_time end = LEAST(start + DAY, summary->covered.end);
        LIST_PUSH(&log->days, (tacho_eld_day){.date = date,
                                              .span = {start, end},
                                              .unknown = minutes_between(start, end)});
    }
    for (size_t i = 0; i < log->periods.count; i++) {
        const tacho_period *period = &log->periods.items[i];
        tacho_eld_day *day = day_dated(log, eld_date_of(log, period->start));
        for (; day != NULL && day->span.start < period->end;
             day = day_dated(log, day->date + DAY)) {
            add_minutes(day, period);
        }
    }
    for (size_t i = 0; i < log->rows.count; i++) {
        const eld_row *row = &log->rows.items[i];
        tacho_eld_day *day = day_dated(log, eld_read_date(eld_value(row, FIELD_CERTIFIED_DATE)));
        if (day != NULL) {
            day->is_certified = true;
        }
    }
    add_miles(log);
}
