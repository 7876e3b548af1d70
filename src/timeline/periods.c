/* Lists of periods. */
#include "timeline/timeline.h"

void periods_append(period_list *periods, tacho_period period)
{
    tacho_period *last = periods->count == 0 ? NULL : &periods->items[periods->count - 1];
    if (last != NULL && last->end == period.start && last->activity == period.activity &&
        last->flags == period.flags && last->vehicle == period.vehicle &&
        last->card == period.card) {
        last->end = period.end;
    } else if (period.start < period.end) {
        LIST_PUSH(periods, period);
    }
}

size_t periods_find(const period_list *periods, tacho_time time)
{
    size_t low = 0;
    for (size_t high = periods->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (periods->items[middle].end <= time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

int periods_minutes(const period_list *periods, tacho_span span, period_test *counts)
{
    tacho_time seconds = 0;
    for (size_t i = periods_find(periods, span.start);
         i < periods->count && periods->items[i].start < span.end; i++) {
        const tacho_period *period = &periods->items[i];
        seconds +=
            counts(period) ? LEAST(period->end, span.end) - MOST(period->start, span.start) : 0;
    }
    return (int)(seconds / MINUTE);
}
