/* Copying a file's day records, and reading their words. */
#include "timeline/day_source.h"

#include "ddd/believable.h"

size_t word_of_slot(const day_source *source, unsigned slot, size_t index)
{
    for (; index < word_count(source); index++) {
        activity_change change = word_at(source->words, index);
        if (change.minute < MINUTES_PER_DAY && (source->on_card || change.co_driver_slot == slot)) {
            break;
        }
    }
    return index;
}

uint16_t latest_minute(tacho_bytes words)
{
    unsigned latest = 0;
    for (size_t i = 0; i < words.size / 2; i++) {
        unsigned minute = word_at(words, i).minute;
        latest = minute < MINUTES_PER_DAY ? MOST(latest, minute) : latest;
    }
    return (uint16_t)latest;
}

stretch stretch_between(const day_source *source, size_t word, size_t next)
{
    activity_change change = word_at(source->words, word);
    stretch part = {.start = (uint16_t)change.minute,
                    .end =
                        (uint16_t)(next < word_count(source) ? word_at(source->words, next).minute
                                                             : MINUTES_PER_DAY),
                    .activity = (tacho_activity)change.activity};
    if (source->stopped != NULL && source->stopped[word] != FLAW_NONE) {
        part.activity = TACHO_UNKNOWN;
        part.flags = TACHO_DISPROVED;
    } else if (source->on_card && change.card_out) {
        part.activity = change.crew ? part.activity : TACHO_UNKNOWN;
        part.flags = TACHO_CARD_OUT | (change.crew ? TACHO_MANUAL_ENTRY : 0);
    } else {
        part.flags = (change.co_driver_slot ? TACHO_CO_DRIVER_SLOT : 0) |
                     (change.crew ? TACHO_CREW : 0) | (change.card_out ? TACHO_CARD_OUT : 0U);
    }
    return part;
}

static void add_misdated_day(tacho_timeline *timeline, const day_source *day, flaw_kind kind)
{
    timeline_flaw flaw = {.kind = kind, .span = {day->date, day->date + DAY}, .words = day->words};
    for (size_t word = word_of_slot(day, 0, 0), next = 0; word < word_count(day); word = next) {
        next = word_of_slot(day, 0, word + 1);
        stretch part = stretch_between(day, word, next);
        flaw.driving += part.activity == TACHO_DRIVING ? MOST(part.end - part.start, 0) : 0;
    }
    if (kind == FLAW_STRAY_DAY && timeline->day_sources.count > day->ring) {
        flaw.recorded_after = timeline->day_sources.items[timeline->day_sources.count - 1].date;
    }
    LIST_PUSH(&timeline->flaws, flaw);
}

static void add_day(tacho_timeline *timeline, const tacho_summary *summary, day_source day)
{
    bool is_stray = is_stray_day(summary, day.date);
    day.order = timeline->day_sources.count;
    day.words = arena_copy(&timeline->arena, day.words);
    if (!is_stray && day.date >= DAY) {
        LIST_PUSH(&timeline->day_sources, day);
    } else if (day.words.size > 0) {
        add_misdated_day(timeline, &day, FLAW_STRAY_DAY);
    }
}

/* A date that comes twice is an overlap instead. */
static void find_days_out_of_turn(tacho_timeline *timeline, size_t first)
{
    const day_source *days = timeline->day_sources.items;
    for (size_t i = first + 1; i < timeline->day_sources.count; i++) {
        bool is_alone = days[i].date < days[i - 1].date;
        for (size_t other = first; is_alone && other < timeline->day_sources.count; other++) {
            is_alone = other == i || (days[other].date != days[i].date);
        }
        if (is_alone) {
            add_misdated_day(timeline, &days[i], FLAW_DAY_OUT_OF_TURN);
        }
    }
}

void timeline_take_ring(tacho_timeline *timeline, tacho_file *file, file_block *block,
                        uint64_t rank)
{
    tacho_value days =
        tacho_value_at(block_record(file, block, "CardDriverActivity"), "activityDailyRecords");
    const tacho_summary *summary = tacho_file_summary(file);
    size_t first = timeline->day_sources.count;
    for (size_t i = 0; i < tacho_value_count(days); i++) {
        tacho_value day = tacho_value_item(days, i);
        tacho_bytes words = tacho_value_octets(tacho_value_at(day, "activityChangeInfo"));
        bool is_last = i + 1 == tacho_value_count(days);
        add_day(timeline, summary,
                (day_source){.date = day_of(time_at(day, "activityRecordDate")),
                             .rank = rank,
                             .ring = first,
                             .card = bytes_hash(bytes_of_text(summary->card_number)),
                             .words = words,
                             .distance = known_number(tacho_value_at(day, "activityDayDistance")),
                             .odometer = UNKNOWN_NUMBER,
                             .on_card = true,
                             .presumed_from = is_last ? latest_minute(words) : MINUTES_PER_DAY});
    }
    find_days_out_of_turn(timeline, first);
    timeline_find_stopped_recording(timeline, file, first);
}

void timeline_take_unit_day(tacho_timeline *timeline, tacho_file *file, file_block *block,
                            uint64_t rank)
{
    const tacho_summary *summary = tacho_file_summary(file);
    day_source day = {.date = block->about.day,
                      .rank = rank,
                      .ring = timeline->day_sources.count,
                      .words =
                          tacho_value_octets(block_record(file, block, "ActivityChangeInfoList")),
                      .distance = UNKNOWN_NUMBER,
                      .odometer = known_number(block_record(file, block, "OdometerValueMidnight")),
                      .is_withheld = unit_day_is_withheld(file, block),
                      .presumed_from = MINUTES_PER_DAY};
    if (day_of(summary->downloaded) == day.date) {
        uint16_t latest = latest_minute(day.words);
        day.presumed_from = (uint16_t)MOST((summary->downloaded - day.date) / MINUTE, latest);
    }
    if (day.is_withheld) {
        day.lock = arena_text(&timeline->arena, file_lock_on_day(file, day.date).text);
    }
    add_day(timeline, summary, day);
}

/* By the minutes alone, since a manual entry rewrites the last word. */
static bool begins_as(tacho_bytes whole, tacho_bytes start)
{
    bool same = start.size <= whole.size && (start.size >= 4 || bytes_equal(whole, start));
    for (size_t i = 0; same && i < start.size / 2; i++) {
        same = word_at(whole, i).minute == word_at(start, i).minute;
    }
    return same;
}

static size_t first_source_of(const tacho_timeline *timeline, tacho_time date)
{
    size_t low = 0;
    for (size_t high = timeline->day_sources.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (timeline->day_sources.items[middle].date < date) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

void timeline_drop_known_strays(tacho_timeline *timeline)
{
    day_source *days = timeline->day_sources.items;
    size_t count = timeline->day_sources.count;
    for (size_t i = 0; i < timeline->flaws.count; i++) {
        const timeline_flaw *flaw = &timeline->flaws.items[i];
        size_t first =
            flaw->kind == FLAW_STRAY_DAY ? first_source_of(timeline, flaw->span.start) : count;
        for (size_t j = first; j < count && days[j].date == flaw->span.start; j++) {
            days[j].is_stray |= days[j].on_card && begins_as(flaw->words, days[j].words);
        }
    }
    timeline->day_sources.count = 0;
    for (size_t i = 0; i < count; i++) {
        days[timeline->day_sources.count] = days[i];
        timeline->day_sources.count += !days[i].is_stray;
    }
}
