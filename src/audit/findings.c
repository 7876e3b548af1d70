/* Observations as findings, and the doubt that they cast. */
#include <stdlib.h>

#include "audit/checks.h"
#include "base/text.h"
#include "text/local_forms.h"

static int by_cause(const observation *a, const observation *b)
{
    if (a->type != b->type || a->weight != b->weight) {
        return a->type != b->type ? ORDER_OF(a->type, b->type) : ORDER_OF(b->weight, a->weight);
    }
    return strcmp(a->cause, b->cause);
}

static int by_cause_then_start(const void *a, const void *b)
{
    const observation *first = a;
    const observation *second = b;
    int order = by_cause(first, second);
    order = order != 0 ? order : ORDER_OF(first->span.start, second->span.start);
    return order != 0 ? order : strcmp(first->seen, second->seen);
}

static int by_start(const void *a, const void *b)
{
    const tacho_anomaly *first = a;
    const tacho_anomaly *second = b;
    int order = ORDER_OF(first->start, second->start);
    return order != 0 ? order : ORDER_OF(first->occurrences, second->occurrences);
}

static bool touches_range(const observation *seen, const view_range *range)
{
    return range_touches(range, seen->span.start, seen->span.end) ||
           (seen->recorded_after != TACHO_NO_TIME && range_has_day(range, seen->recorded_after));
}

/* The longest observation speaks for its repeats. `spans` has room for them all. */
static tacho_anomaly finding_from(const observation *shown, size_t count, tacho_span *spans,
                                  const tacho_zone *zone, memory_arena *arena)
{
    const anomaly_wording *wording = &anomaly_wordings[shown->type];
    tacho_anomaly found = {.type = wording->name,
                           .title = wording->title,
                           .weight = shown->weight,
                           .start = shown->span.start,
                           .end = shown->span.end,
                           .innocent = wording->innocent,
                           .advice = wording->advice,
                           .occurrences = spans};
    const observation *longest = shown;
    for (size_t i = 0; i < count && by_cause(shown, &shown[i]) == 0; i++) {
        spans[found.occurrence_count++] = shown[i].span;
        found.end = MOST(found.end, shown[i].span.end);
        longest = whole_minutes(shown[i].span) > whole_minutes(longest->span) ? &shown[i] : longest;
    }
    found.seen = found.occurrence_count == 1
                     ? longest->seen
                     : arena_printf(arena,
                                    /* TRANSLATORS: The first text is the sentence on one case. */
                                    tr_count("%s There is %zu such case, from %s to %s.",
                                             "%s There are %zu such cases, from %s to %s.",
                                             found.occurrence_count),
                                    longest->seen, found.occurrence_count,
                                    show_day(zone_local(zone, found.start)).text,
                                    show_day(zone_local(zone, found.end - 1)).text);
    return found;
}

tacho_status audit_visit(const observation_list *observations, audit_label label,
                         const view_range *range, tacho_anomaly_visitor *visit, void *context,
                         tacho_error *error)
{
    observation_list shown = {0};
    for (size_t i = 0; i < observations->count; i++) {
        if (touches_range(&observations->items[i], range)) {
            LIST_PUSH(&shown, observations->items[i]);
        }
    }
    LIST_SORT(&shown, by_cause_then_start);
    memory_arena arena = {0};
    LIST_OF(tacho_anomaly) findings = {0};
    tacho_span *spans = arena_allocate(&arena, (shown.count + 1) * sizeof *spans);
    for (size_t first = 0; spans != NULL && first < shown.count;) {
        tacho_anomaly found = finding_from(shown.items + first, shown.count - first, spans + first,
                                           range->zone, &arena);
        found.of_vehicle = label.of_vehicle;
        found.subject = label.subject;
        found.name = label.name;
        first += found.occurrence_count;
        LIST_PUSH(&findings, found);
    }
    LIST_SORT(&findings, by_start);
    bool failed = shown.failed || findings.failed || arena.failed;
    for (size_t i = 0; !failed && i < findings.count; i++) {
        visit(&findings.items[i], context);
    }
    free(shown.items);
    free(findings.items);
    arena_free(&arena);
    return failed ? error_no_memory(error) : TACHO_OK;
}

const observation *audit_doubt(const observation_list *observations, tacho_span span)
{
    for (size_t i = 0; i < observations->count && observations->items[i].span.start < span.end;
         i++) {
        const observation *seen = &observations->items[i];
        /* These two say what happened, and nothing against the records. */
        bool casts_doubt =
            seen->type != ANOMALY_CALIBRATION_OVERDUE && seen->type != ANOMALY_DRIVING_WITHOUT_CARD;
        if (seen->weight == TACHO_WARNING && casts_doubt && spans_meet(seen->span, span)) {
            return seen;
        }
    }
    return NULL;
}
