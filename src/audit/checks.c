/* What the checks share. */
#include "audit/checks.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/spoken.h"
#include "base/text.h"

/* What a unit must be downloaded within. */
#define DAYS_BEFORE_A_DOWNLOAD 90

void audit_report(subject_audit *audit, observation found, const char *format, ...)
{
    char seen[1024];
    va_list arguments;
    va_start(arguments, format);
    spoken_format(seen, sizeof seen, format, arguments);
    va_end(arguments);
    found.seen = arena_text(&audit->arena, seen);
    found.cause = arena_text(&audit->arena, found.cause == NULL ? "" : found.cause);
    found.span.end = MOST(found.span.end, found.span.start + 1);
    LIST_PUSH(&audit->observations, found);
}

bool is_reported(const subject_audit *audit, anomaly_type type, tacho_span span)
{
    for (size_t i = 0; i < audit->observations.count; i++) {
        const observation *seen = &audit->observations.items[i];
        if (seen->type == type && spans_meet(seen->span, span)) {
            return true;
        }
    }
    return false;
}

bool is_current(const subject_audit *audit, tacho_time time)
{
    const tacho_timeline *timeline = audit->timeline;
    return timeline->days.count > 0
               ? time >= timeline->days.items[0].date
               : time >= rank_recency(timeline->title_rank) - DAYS_BEFORE_A_DOWNLOAD * DAY;
}

bool is_near_workshop(const subject_audit *audit, tacho_time time)
{
    static const entry_kind kinds[] = {ENTRY_CALIBRATION, ENTRY_CLOCK_ADJUSTMENT, ENTRY_INSERTION};
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        const entry_list *entries = &audit->timeline->entries[kinds[kind]];
        for (size_t i = 0; i < entries->count; i++) {
            const timeline_entry *entry = &entries->items[i];
            if (!entry->is_driver_card && time > entry->start - DAY &&
                time < MOST(entry->start, entry->end) + DAY) {
                return true;
            }
        }
    }
    return false;
}

static bool is_alone_at_the_wheel(const tacho_period *period)
{
    return is_known_time(period) &&
           (period->flags & (TACHO_CARD_OUT | TACHO_CO_DRIVER_SLOT | TACHO_CREW)) == 0;
}

bool follows_vehicle(const subject_audit *audit, tacho_span span)
{
    /* The minutes of a card's insertion and withdrawal may be recorded either way. */
    return periods_minutes(&audit->timeline->periods[0], span,
                           is_of_vehicle(audit) ? is_known_time : is_alone_at_the_wheel) >=
           whole_minutes(span) - 2;
}

bool next_run(const period_list *periods, size_t *index, period_test *belongs, tacho_span *run)
{
    while (*index < periods->count && !belongs(&periods->items[*index])) {
        ++*index;
    }
    if (*index == periods->count) {
        return false;
    }
    run->start = periods->items[*index].start;
    while (*index < periods->count && belongs(&periods->items[*index])) {
        run->end = periods->items[(*index)++].end;
    }
    return true;
}
