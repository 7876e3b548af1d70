/* Gathering downloads into a timeline. */
#include "timeline/timeline.h"

#include <stdlib.h>

#include "base/text.h"
#include "ddd/activity_ring.h"

const char *tacho_activity_name(tacho_activity activity)
{
    static const char *const names[] = {"rest", "availability", "work", "driving", "unknown"};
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
    free(timeline->days.items);
    free(timeline->day_facts.items);
    arena_free(&timeline->arena);
    free(timeline);
}

static void add_day(tacho_timeline *timeline, day_source day)
{
    if (day.date >= MOST(timeline->since, DAY)) {
        day.order = timeline->day_sources.count;
        day.words = arena_copy(&timeline->arena, day.words);
        LIST_PUSH(&timeline->day_sources, day);
    }
}

static tacho_value card_days(tacho_file *file, file_block *block)
{
    return tacho_value_at(block_record(file, block, "CardDriverActivity"), "activityDailyRecords");
}

/* The minute of a day's last word. */
static uint16_t last_minute(tacho_bytes words)
{
    return (uint16_t)activity_change_read((uint16_t)bytes_number(words, words.size - 2, 2)).minute;
}

static void take_card_days(tacho_timeline *timeline, tacho_value days, uint64_t rank)
{
    for (size_t i = 0; i < tacho_value_count(days); i++) {
        tacho_value day = tacho_value_item(days, i);
        tacho_bytes words = tacho_value_octets(tacho_value_at(day, "activityChangeInfo"));
        add_day(timeline,
                (day_source){.date = day_of(time_at(day, "activityRecordDate")),
                             .rank = rank,
                             .words = words,
                             .distance = known_number(tacho_value_at(day, "activityDayDistance")),
                             .odometer = UNKNOWN_NUMBER,
                             .on_card = true,
                             .presumed_from = i + 1 == tacho_value_count(days) ? last_minute(words)
                                                                               : MINUTES_PER_DAY});
    }
}

static void take_unit_day(tacho_timeline *timeline, tacho_file *file, file_block *block,
                          uint64_t rank)
{
    tacho_time downloaded = tacho_file_summary(file)->downloaded;
    tacho_time date = block->about.day;
    add_day(
        timeline,
        (day_source){
            .date = date,
            .rank = rank,
            .words = tacho_value_octets(block_record(file, block, "ActivityChangeInfoList")),
            .distance = UNKNOWN_NUMBER,
            .odometer = known_number(block_record(file, block, "OdometerValueMidnight")),
            .presumed_from = (uint16_t)(day_of(downloaded) == date ? (downloaded - date) / MINUTE
                                                                   : MINUTES_PER_DAY)});
}

/* A card's download has no time of its own; its last activity stands in. */
static tacho_time recency_of(tacho_file *file)
{
    const tacho_summary *summary = tacho_file_summary(file);
    tacho_value days =
        file->is_unit ? NO_VALUE : card_days(file, file_best_block(file, EF_ACTIVITY));
    tacho_value last = tacho_value_item(days, tacho_value_count(days) - 1);
    tacho_time latest =
        summary->last_day +
        last_minute(tacho_value_octets(tacho_value_at(last, "activityChangeInfo"))) * MINUTE;
    return MOST(latest, summary->downloaded);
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
            take_unit_day(timeline, file, block, rank);
        } else if (!file->is_unit && block->about.id == EF_ACTIVITY) {
            take_card_days(timeline, card_days(file, block), rank);
        }
        timeline_take_entries(timeline, file, block, rank);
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
                  timeline->day_facts.failed;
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
