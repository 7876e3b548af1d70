/* Gathering downloads into a timeline. */
#include "timeline/timeline.h"

#include <stdlib.h>

#include "base/text.h"
#include "text/translate.h"
#include "timeline/day_source.h"

const char *tacho_activity_name(tacho_activity activity)
{
    static const char *const names[] = {TR_LATER("rest"), TR_LATER("availability"),
                                        TR_LATER("work"), TR_LATER("driving"), TR_LATER("unknown")};
    return names[LEAST((size_t)activity, (size_t)TACHO_UNKNOWN)];
}

tacho_status tacho_timeline_new(tacho_timeline **timeline, tacho_error *error)
{
    *timeline = calloc(1, sizeof **timeline);
    if (*timeline == NULL) {
        return error_no_memory(error);
    }
    /* The public functions give only activities. */
    (*timeline)->left_out = ALL_BUT_ACTIVITIES;
    return TACHO_OK;
}

void tacho_timeline_free(tacho_timeline *timeline)
{
    if (timeline == NULL) {
        return;
    }
    for (size_t kind = 0; kind < ENTRY_KIND_COUNT; kind++) {
        free(timeline->entries[kind].items);
    }
    free(timeline->sources.items);
    free(timeline->day_sources.items);
    free(timeline->periods[0].items);
    free(timeline->periods[1].items);
    free(timeline->explanations.items);
    free(timeline->flaws.items);
    free(timeline->overlaps.items);
    free(timeline->days.items);
    free(timeline->day_facts.items);
    arena_free(&timeline->arena);
    free(timeline);
}

/* A card's download has no time of its own; its last activity stands in. */
static tacho_time recency_of(tacho_file *file)
{
    const tacho_summary *summary = tacho_file_summary(file);
    file_block *ring = file->is_unit ? NULL : file_best_block(file, EF_ACTIVITY);
    tacho_value days =
        tacho_value_at(block_record(file, ring, "CardDriverActivity"), "activityDailyRecords");
    tacho_value last = tacho_value_item(days, tacho_value_count(days) - 1);
    tacho_bytes words = tacho_value_octets(tacho_value_at(last, "activityChangeInfo"));
    return MOST(summary->last_day + latest_minute(words) * MINUTE, summary->downloaded);
}

static uint64_t rank_of(tacho_verdict verdict, tacho_time recency, tacho_generation generation)
{
    return (uint64_t)verdict << RANK_VERDICT_SHIFT | (uint64_t)recency << RANK_TIME_SHIFT |
           generation;
}

static void take_identity(tacho_timeline *timeline, const tacho_summary *summary, uint64_t rank)
{
    if (timeline->subject == NULL || rank >= timeline->title_rank) {
        timeline->title_rank = rank;
        timeline->kind = summary->kind;
        timeline->subject = arena_text(&timeline->arena, summary_subject(summary).text);
        timeline->title = arena_text(&timeline->arena, summary_title(summary).text);
        timeline->identifier =
            arena_text(&timeline->arena,
                       summary->kind == TACHO_VEHICLE_UNIT ? summary->vin : summary->card_number);
        timeline->organisation = arena_text(&timeline->arena, summary->organisation);
    }
}

bool timeline_accepts(const tacho_timeline *timeline, const tacho_summary *summary)
{
    /* Two files that name nobody need not be the same person's. */
    return timeline->subject == NULL ||
           (timeline->kind == summary->kind && timeline->subject[0] != '\0' &&
            text_equal(timeline->subject, summary_subject(summary).text));
}

tacho_status tacho_timeline_add(tacho_timeline *timeline, tacho_file *file, tacho_verdict verdict,
                                tacho_error *error)
{
    const tacho_summary *summary = tacho_file_summary(file);
    if (!timeline_accepts(timeline, summary)) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "a download of %s does not belong in the timeline of %s",
                         summary_title(summary).text, timeline->title);
    }
    tacho_time recency = recency_of(file);
    size_t first_day = timeline->day_sources.count;
    timeline->settled = false;
    take_identity(timeline, summary, rank_of(verdict, recency, file->generation));
    for (size_t i = 0; i < file->blocks.count; i++) {
        file_block *block = &file->blocks.items[i];
        uint64_t rank =
            rank_of(block->failed ? TACHO_UNREADABLE : verdict, recency, block->about.generation);
        if (block->about.superseded || (block->failed && timeline->proven_only)) {
            continue;
        }
        if (file->is_unit && block->transfer == TRANSFER_ACTIVITIES) {
            timeline_take_unit_day(timeline, file, block, rank);
        } else if (!file->is_unit && block->about.id == EF_ACTIVITY) {
            timeline_take_ring(timeline, file, block, rank);
        }
        timeline_take_entries(timeline, file, block, rank);
    }
    if (file->is_unit) {
        timeline_find_stopped_recording(timeline, file, first_day);
    }
    return file->arena.failed || timeline->arena.failed ? error_no_memory(error) : TACHO_OK;
}

tacho_status timeline_settle(tacho_timeline *timeline, tacho_error *error)
{
    if (!timeline->settled) {
        timeline_merge_entries(timeline);
        timeline_merge_days(timeline);
        timeline_annotate_periods(timeline);
        timeline->settled = true;
    }
    bool failed = timeline->arena.failed || timeline->sources.failed ||
                  timeline->day_sources.failed || timeline->periods[0].failed ||
                  timeline->periods[1].failed || timeline->days.failed ||
                  timeline->day_facts.failed || timeline->flaws.failed ||
                  timeline->explanations.failed || timeline->overlaps.failed;
    for (size_t kind = 0; kind < ENTRY_KIND_COUNT; kind++) {
        failed |= timeline->entries[kind].failed;
    }
    return failed ? error_no_memory(error) : TACHO_OK;
}

tacho_status tacho_timeline_periods(tacho_timeline *timeline, const tacho_period **periods,
                                    size_t *count, tacho_error *error)
{
    tacho_status status = timeline_settle(timeline, error);
    *periods = timeline->periods[0].items;
    *count = status == TACHO_OK ? timeline->periods[0].count : 0;
    return status;
}

tacho_status tacho_timeline_days(tacho_timeline *timeline, const tacho_day **days, size_t *count,
                                 tacho_error *error)
{
    tacho_status status = timeline_settle(timeline, error);
    *days = timeline->days.items;
    *count = status == TACHO_OK ? timeline->days.count : 0;
    return status;
}
