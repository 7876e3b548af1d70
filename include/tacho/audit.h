/* What signed records say against themselves and each other, and the signs of failure or
 * manipulation that an inspector looks for (docs/audit.md). A finding accuses nobody. */
#ifndef TACHO_AUDIT_H
#define TACHO_AUDIT_H

#include <tacho/timeline.h>

TACHO_BEGIN_DECLARATIONS

typedef enum tacho_weight {
    TACHO_NOTE,
    TACHO_WARNING /* a manager should act on it */
} tacho_weight;

/* "note", "warning". */
const char *tacho_weight_name(tacho_weight weight);

/* One finding. It lasts until the visitor returns, and may gain members at its end. */
typedef struct tacho_anomaly {
    const char *type; /* "time-overlap", "recording-stopped"... */
    const char *title;
    tacho_weight weight;
    tacho_time start; /* of the first occurrence */
    tacho_time end;   /* of the last */
    bool of_vehicle;
    const char *subject; /* as in <tacho/archive.h> */
    const char *name;
    const char *seen;
    const char *innocent; /* how it can come about with nobody at fault */
    const char *advice;
    /* Repeats of one cause are one finding. */
    const tacho_span *occurrences;
    size_t occurrence_count;
} tacho_anomaly;

typedef void tacho_anomaly_visitor(const tacho_anomaly *anomaly, void *context);

/* The downloads of any number of drivers and vehicles. It holds them all in memory; for a fleet,
 * use tacho_archive_audit. */
typedef struct tacho_audit tacho_audit;

tacho_status tacho_audit_new(tacho_audit **audit, tacho_error *error);
void tacho_audit_free(tacho_audit *audit);

/* Copies what the file records. */
tacho_status tacho_audit_add(tacho_audit *audit, tacho_file *file, tacho_verdict verdict,
                             tacho_error *error);

/* Examines each driver and vehicle, and compares each card with the units that it was in. Findings
 * come by subject, and then in order of time. Their texts give times in `zone`, or with NULL in
 * UTC. */
tacho_status tacho_audit_run(tacho_audit *audit, const tacho_zone *zone,
                             tacho_anomaly_visitor *visit, void *context, tacho_error *error);

TACHO_END_DECLARATIONS

#endif
