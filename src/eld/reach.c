/* The end of the period that a file was made for. */
#include "eld/reach.h"

/* A file for the roadside has its own day and the seven before. */
#define LONGEST_SILENCE (8 * DAY)

tacho_time eld_vouched_until(const tacho_eld *log)
{
    tacho_span covered = log->summary.covered;
    tacho_time last = covered.start;
    for (size_t i = log->chronicle.count; i-- > 0;) {
        const eld_row *row = log->chronicle.items[i];
        if (row->kind == ELD_EVENT && eld_utc(log, row->time) <= covered.end) {
            last = eld_utc(log, row->time);
            break;
        }
    }
    return covered.end - last <= LONGEST_SILENCE
               ? covered.end
               : eld_utc(log, eld_date_of(log, last) + DAY + log->summary.day_start);
}
