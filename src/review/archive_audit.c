/* The audit of an archive, for the library's users. */
#include "review/review.h"

typedef struct audit_caller {
    tacho_anomaly_visitor *visit;
    void *context;
} audit_caller;

static tacho_status visit_findings(const review_subject *subject, void *context, tacho_error *error)
{
    const audit_caller *caller = context;
    return audit_visit(&subject->findings->observations, subject->findings->label, subject->range,
                       caller->visit, caller->context, error);
}

tacho_status tacho_archive_audit(tacho_archive *archive, const tacho_selection *selection,
                                 const tacho_zone *zone, tacho_anomaly_visitor *visit,
                                 void *context, tacho_error *error)
{
    review *opened = NULL;
    review_options options = {.range = {selection->from, selection->to, zone}};
    tacho_status status = review_of_archive(archive, selection, &options, &opened, error);
    if (status == TACHO_OK) {
        status = review_each(opened, (review_needs){.findings = true}, visit_findings,
                             &(audit_caller){visit, context}, error);
    }
    review_close(opened);
    return status;
}
