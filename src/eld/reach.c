/* The end of the period that a file was made for. */
#include "eld/reach.h"

/* A file for the roadside has its own day and the seven before. */
#define LONGEST_SILENCE (8 * DAY)

tacho_time eld_last_event(const tacho_eld *log, tacho_time until)
{
    for (size_t i = log->chronicle.count; i-- > 0;) {
        const eld_row *row = log->chronicle.items[i];
        if (row->kind == ELD_EVENT && eld_utc(log, row->time) <= until) {
            return eld_utc(log, row->time);
        }
    }
    return TACHO_NO_TIME;
}

tacho_time eld_recorded_until(const tacho_eld *log)
{
    tacho_span covered = log->summary.covered;
    tacho_time date = eld_date_of(log, eld_last_event(log, covered.end));
    return LEAST(eld_utc(log, date + DAY + log->summary.day_start), covered.end);
}

tacho_time eld_vouched_until(const tacho_eld *log)
{
    tacho_time end = log->summary.covered.end;
    return end - eld_last_event(log, end) <= LONGEST_SILENCE ? end : eld_recorded_until(log);
}
