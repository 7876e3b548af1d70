/* Satellite positions that move while no driving is recorded. */
#include <stdlib.h>

#include "audit/checks.h"
#include "text/local_forms.h"

enum {
    NOTED_KM = 20,
    /* More than the short crossings for which drivers seldom make a ferry entry. */
    WARNED_KM = 60,
    /* Boarding and leaving are driving. */
    HARDLY_ANY_DRIVING = 15
};

#define KM_PER_DEGREE 111.2
#define RADIANS_PER_DEGREE 0.017453292519943295

typedef struct fix {
    tacho_time time;
    double latitude;
    double longitude;
} fix;

static int by_time(const void *a, const void *b)
{
    return ORDER_OF(((const fix *)a)->time, ((const fix *)b)->time);
}

/* On a flat map, which is near enough within Europe, and spares every start the maths library. */
static int kilometres_between(fix a, fix b)
{
    double angle = (a.latitude + b.latitude) / 2 * RADIANS_PER_DEGREE;
    double cosine = 1 - angle * angle / 2 * (1 - angle * angle / 12 * (1 - angle * angle / 30));
    double north = (b.latitude - a.latitude) * KM_PER_DEGREE;
    double east = (b.longitude - a.longitude) * KM_PER_DEGREE * cosine;
    int km = 0;
    for (int bit = 1 << 15; bit > 0; bit /= 2) {
        km += (double)(km + bit) * (km + bit) <= north * north + east * east ? bit : 0;
    }
    return km;
}

static bool has_ferry_entry(const subject_audit *audit, tacho_span span)
{
    const entry_list *conditions = &audit->timeline->entries[ENTRY_CONDITION];
    for (size_t i = 0; i < conditions->count; i++) {
        const timeline_entry *condition = &conditions->items[i];
        if (condition->code >= CONDITION_FERRY_BEGIN && condition->start > span.start - DAY &&
            condition->start < span.end + HOUR) {
            return true;
        }
    }
    return false;
}

static void compare_fixes(subject_audit *audit, fix before, fix after)
{
    tacho_span span = {before.time, after.time};
    int driving = periods_minutes(&audit->timeline->periods[0], span, is_recorded_driving);
    if (driving > HARDLY_ANY_DRIVING) {
        return;
    }
    int km = kilometres_between(before, after);
    int unexplained = km - (driving + 1) * FASTEST_VEHICLE_KMH / 60;
    if (unexplained >= NOTED_KM && follows_vehicle(audit, span) && !has_ferry_entry(audit, span) &&
        is_current(audit, span.start)) {
        audit_report(
            audit,
            observation_of(ANOMALY_POSITION_MOVED, warning_if(unexplained >= WARNED_KM), span),
            "The position moved by %d km from %s to %s, with %s of driving and no ferry or train "
            "entry.",
            km, WHEN(audit, span.start), WHEN(audit, span.end), show_duration(driving).text);
    }
}

void check_positions(subject_audit *audit)
{
    static const entry_kind kinds[] = {ENTRY_PLACE, ENTRY_POSITION, ENTRY_BORDER_CROSSING,
                                       ENTRY_LOAD};
    LIST_OF(fix) fixes = {0};
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        const entry_list *entries = &audit->timeline->entries[kinds[kind]];
        for (size_t i = 0; i < entries->count; i++) {
            const timeline_entry *entry = &entries->items[i];
            /* A position from another time than its record's is old, or was entered by hand. */
            if (entry->has_position && llabs(entry->position_time - entry->start) <= 5 * MINUTE) {
                LIST_PUSH(&fixes, (fix){entry->position_time, entry->latitude, entry->longitude});
            }
        }
    }
    LIST_SORT(&fixes, by_time);
    for (size_t i = 1; i < fixes.count; i++) {
        /* A card's holder may change vehicles within minutes, and the clocks may differ. */
        if (is_of_vehicle(audit) || fixes.items[i].time - fixes.items[i - 1].time > 10 * MINUTE) {
            compare_fixes(audit, fixes.items[i - 1], fixes.items[i]);
        }
    }
    audit->failed |= fixes.failed;
    free(fixes.items);
}
