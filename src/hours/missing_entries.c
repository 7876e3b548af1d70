/* Regulation 165/2014, Article 34(3): time away from the vehicle is entered by hand. */
#include "hours/analysis.h"
#include "text/translate.h"

enum {
    /* Less is a change of vehicle, on two clocks that differ, and bears on no rule. */
    SHORTEST_MISSING_ENTRY = 15
};

static bool has_card_in(const tacho_period *period)
{
    return recorded_activity(period) != TACHO_UNKNOWN &&
           (period->flags & (TACHO_CARD_OUT | TACHO_ENTERED)) == 0;
}

/* An entry is made when the card next goes in. TACHO_NO_TIME if it has not, or if the records break
 * off before that, as they do between two cards or two downloads that are too far apart. */
static tacho_time entry_due(const period_list *periods, size_t first)
{
    for (size_t i = first; i < periods->count; i++) {
        if ((periods->items[i].flags & (TACHO_PRESUMED | DOUBTFUL_TIME)) != 0) {
            break;
        }
        if (has_card_in(&periods->items[i])) {
            return periods->items[i].start;
        }
    }
    return TACHO_NO_TIME;
}

static tacho_time due_on_card(const analysis *state, tacho_span gap)
{
    const period_list *periods = state->recorded;
    size_t first = periods_find(periods, gap.start);
    /* Days that are missing while the card was in are no fault of the driver's. */
    bool was_withdrawn = (periods->items[first].flags & TACHO_CARD_OUT) != 0 ||
                         (first > 0 && !has_card_in(&periods->items[first - 1]));
    return was_withdrawn ? entry_due(periods, first) : TACHO_NO_TIME;
}

void check_manual_entries(analysis *state, const tacho_timeline *timeline)
{
    for (size_t i = 0; i < state->gaps.count; i++) {
        tacho_span gap = state->gaps.items[i];
        int minutes = minutes_between(gap.start, gap.end);
        tacho_time due = timeline == NULL ? gap.end : due_on_card(state, gap);
        if (minutes >= SHORTEST_MISSING_ENTRY && due != TACHO_NO_TIME &&
            !has_flag(state, gap.start, gap.end, TACHO_PRESUMED | DOUBTFUL_TIME | TACHO_ENTERED)) {
            report_infringement(
                state,
                (hours_finding){{"missing-entry", gap.start, gap.end, minutes, 0,
                                 TACHO_VERY_SERIOUS, TR_LATER("165/2014 Art. 34(3)"), NULL},
                                due},
                "Nothing was recorded or entered by hand for the %s from %s to %s.",
                DURATION(minutes), MOMENT(state, gap.start), MOMENT(state, gap.end));
        }
    }
}
