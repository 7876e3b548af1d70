/* A day's periods in words: for pointing at its bar, and as a list for keyboards and fingers. */
#include "report/day_row.h"
#include "report/html.h"
#include "text/local_forms.h"

static tacho_time within(const day_row *row, tacho_time time)
{
    return MOST(LEAST(time, row->span.end), row->span.start);
}

int place_of(const day_row *row, tacho_time time)
{
    tacho_time local = zone_local(row->range->zone, within(row, time));
    return (int)LEAST((local - row->date) / MINUTE, MINUTES_PER_DAY);
}

const char *unrecorded_in_words(const tacho_period *period)
{
    return is_entered(period)                       ? tr("entered")
           : (period->flags & TACHO_WITHHELD) != 0  ? tr("withheld")
           : (period->flags & TACHO_DISPROVED) != 0 ? tr("recording stopped")
                                                    : NULL;
}

void write_period(byte_buffer *out, const day_row *row, const tacho_period *period)
{
    int start = place_of(row, period->start);
    int end = place_of(row, period->end);
    html(out, "%d%d:%d%d–%d%d:%d%d %s, %s", start / 600, start / 60 % 10, start % 60 / 10,
         start % 10, end / 600, end / 60 % 10, end % 60 / 10, end % 10,
         tr(tacho_activity_name(recorded_activity(period))),
         show_duration((within(row, period->end) - within(row, period->start)) / MINUTE).text);
    const char *const notes[] = {
        unrecorded_in_words(period),
        is_driving_without_card(period) ? tr("without a card") : NULL,
        (period->flags & TACHO_MANUAL_ENTRY) != 0 ? tr("manual entry") : NULL,
        (period->flags & TACHO_CREW) != 0 ? tr("crew") : NULL,
        (period->flags & TACHO_FERRY) != 0 ? tr("ferry or train") : NULL,
        (period->flags & TACHO_OUT_OF_SCOPE) != 0 ? tr("out of scope") : NULL,
        !is_recorded_driving(period) ? NULL
        : row->of_vehicle            ? period->card
                                     : period->vehicle};
    for (size_t i = 0; i < COUNT_OF(notes); i++) {
        if (notes[i] != NULL) {
            html(out, ", %s", notes[i]);
        }
    }
}

void list_periods(byte_buffer *out, const day_row *row)
{
    html(out, "<ul>");
    for (size_t i = 0; i < row->count; i++) {
        html(out, "<li>");
        write_period(out, row, &row->periods[i]);
    }
    html(out, "</ul>");
}
