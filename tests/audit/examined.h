/* Downloads through the public timeline and audit. */
#ifndef AUDIT_EXAMINED_H
#define AUDIT_EXAMINED_H

#include "audit/audit.h"
#include "support/records.h"

#define FOR_EACH_GENERATION(generation)                                                            \
    for (tacho_generation generation = TACHO_GENERATION_1; (generation) <= TACHO_GENERATION_2_2;   \
         (generation)++)

typedef struct examined {
    tacho_timeline *timeline; /* of the first download */
    const char *findings;     /* "time-overlap!" for a warning and "odometer-set." for a note */
    const char *seen;
    const tacho_span *spans;
    size_t span_count;
} examined;

typedef struct finding_texts {
    byte_buffer findings;
    byte_buffer seen;
    byte_buffer spans;
} finding_texts;

static inline void keep_finding(const tacho_anomaly *found, void *context)
{
    finding_texts *texts = context;
    buffer_printf(&texts->findings, "%s%c", found->type,
                  found->weight == TACHO_WARNING ? '!' : '.');
    anomaly_write_explanation(found, &texts->seen);
    buffer_append(&texts->spans, (tacho_bytes){(const uint8_t *)found->occurrences,
                                               found->occurrence_count * sizeof(tacho_span)});
}

static inline void release_timeline(void *timeline)
{
    tacho_timeline_free(timeline);
}

static inline examined examine_all(const tacho_bytes *downloads, size_t count)
{
    examined result = {.timeline = NULL};
    tacho_audit *audit = NULL;
    finding_texts texts = {.findings = {0}};
    assert_ok(tacho_timeline_new(&result.timeline, &error));
    free_at_exit(release_timeline, result.timeline);
    assert_ok(tacho_audit_new(&audit, &error));
    for (size_t i = 0; i < count; i++) {
        tacho_file *file = parsed(downloads[i], 0);
        assert_ok(tacho_audit_add(audit, file, TACHO_AUTHENTIC, &error));
        if (timeline_accepts(result.timeline, tacho_file_summary(file))) {
            assert_ok(tacho_timeline_add(result.timeline, file, TACHO_AUTHENTIC, &error));
        }
    }
    assert_ok(timeline_settle(result.timeline, &error));
    assert_ok(tacho_audit_run(audit, NULL, keep_finding, &texts, &error));
    tacho_audit_free(audit);
    result.span_count = texts.spans.size / sizeof(tacho_span);
    result.spans = (const tacho_span *)kept(&texts.spans).data;
    result.findings = (const char *)kept(&texts.findings).data;
    result.seen = (const char *)kept(&texts.seen).data;
    return result;
}

static inline examined examine(tacho_bytes download)
{
    return examine_all(&download, 1);
}

static inline tacho_day day_in(examined result, const char *date)
{
    for (size_t i = 0; i < result.timeline->days.count; i++) {
        if (result.timeline->days.items[i].date == at(date)) {
            return result.timeline->days.items[i];
        }
    }
    cr_assert_fail("there is no day %s", date);
    return (tacho_day){0};
}

static inline int driving_on(examined result, const char *date)
{
    return day_in(result, date).minutes[TACHO_DRIVING];
}

#endif
