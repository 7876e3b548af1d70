/* Sorting downloads into the timelines of their drivers and vehicles. */
#include <stdlib.h>

#include "base/text.h"
#include "timeline/timeline.h"

/* NULL if memory ran out. */
static tacho_timeline *timeline_for(timeline_set *set, const tacho_summary *summary)
{
    for (size_t i = 0; i < set->timelines.count; i++) {
        if (timeline_accepts(set->timelines.items[i], summary)) {
            return set->timelines.items[i];
        }
    }
    tacho_timeline *timeline = NULL;
    if (tacho_timeline_new(&timeline, NULL) != TACHO_OK) {
        return NULL;
    }
    timeline->left_out = set->left_out;
    timeline->proven_only = set->proven_only;
    LIST_PUSH(&set->timelines, timeline);
    if (set->timelines.failed) {
        tacho_timeline_free(timeline);
        return NULL;
    }
    return timeline;
}

tacho_status timeline_set_add(timeline_set *set, tacho_file *file, const char *name,
                              tacho_verdict verdict, const char *reason, tacho_error *error)
{
    const tacho_summary *summary = tacho_file_summary(file);
    tacho_timeline *timeline = timeline_for(set, summary);
    if (timeline == NULL) {
        return error_no_memory(error);
    }
    LIST_PUSH(&timeline->sources,
              (timeline_source){.name = arena_text(&timeline->arena, name),
                                .verdict = verdict,
                                .reason = arena_text(&timeline->arena, reason),
                                .card_number = arena_text(&timeline->arena, summary->card_number),
                                .generation = summary->generation,
                                .first_day = summary->first_day,
                                .last_day = summary->last_day});
    return tacho_timeline_add(timeline, file, verdict, error);
}

tacho_status timeline_set_settle(timeline_set *set, tacho_error *error)
{
    tacho_status status = TACHO_OK;
    for (size_t i = 0; status == TACHO_OK && i < set->timelines.count; i++) {
        status = timeline_settle(set->timelines.items[i], error);
    }
    return status;
}

void timeline_set_free(timeline_set *set)
{
    for (size_t i = 0; i < set->timelines.count; i++) {
        tacho_timeline_free(set->timelines.items[i]);
    }
    free(set->timelines.items);
    *set = (timeline_set){0};
}
