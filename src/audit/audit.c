/* Running the checks, for one subject or for all the files that a caller hands in. */
#include <stdlib.h>

#include "audit/checks.h"

static int by_start(const void *a, const void *b)
{
    const observation *first = a;
    const observation *second = b;
    int order = ORDER_OF(first->span.start, second->span.start);
    return order != 0 ? order : ORDER_OF(first->type, second->type);
}

tacho_status audit_finish(subject_audit *audit, tacho_error *error)
{
    check_day_records(audit);
    /* A workshop's card is in many vehicles, and records tests. */
    if (audit->timeline->kind == TACHO_DRIVER_CARD || is_of_vehicle(audit)) {
        check_activities(audit);
        check_odometer(audit);
        check_positions(audit);
        check_speeds(audit);
        check_events(audit);
        check_calibrations(audit);
        check_stays(audit);
    }
    LIST_SORT(&audit->observations, by_start);
    bool failed =
        audit->failed || audit->observations.failed || audit->stays.failed || audit->arena.failed;
    return failed ? error_no_memory(error) : TACHO_OK;
}

void audit_free(subject_audit *audit)
{
    free(audit->observations.items);
    free(audit->stays.items);
    arena_free(&audit->arena);
    *audit = (subject_audit){0};
}

struct tacho_audit {
    timeline_set set;
};

tacho_status tacho_audit_new(tacho_audit **audit, tacho_error *error)
{
    *audit = calloc(1, sizeof **audit);
    return *audit == NULL ? error_no_memory(error) : TACHO_OK;
}

void tacho_audit_free(tacho_audit *audit)
{
    if (audit != NULL) {
        timeline_set_free(&audit->set);
        free(audit);
    }
}

tacho_status tacho_audit_add(tacho_audit *audit, tacho_file *file, tacho_verdict verdict,
                             tacho_error *error)
{
    return timeline_set_add(&audit->set, file, "", verdict, "", error);
}

tacho_status tacho_audit_run(tacho_audit *audit, const tacho_zone *zone,
                             tacho_anomaly_visitor *visit, void *context, tacho_error *error)
{
    const timeline_set *set = &audit->set;
    tacho_status status = timeline_set_settle(&audit->set, error);
    for (size_t i = 0; status == TACHO_OK && i < set->timelines.count; i++) {
        subject_audit one = {.timeline = set->timelines.items[i], .zone = zone};
        for (size_t other = 0; other < set->timelines.count; other++) {
            audit_compare(&one, set->timelines.items[other]);
        }
        status = audit_finish(&one, error);
        if (status == TACHO_OK) {
            status = audit_visit(&one.observations, audit_label_of(one.timeline),
                                 &(view_range){.zone = zone}, visit, context, error);
        }
        audit_free(&one);
    }
    return status;
}
