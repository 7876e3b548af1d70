/* One download's record of one day, and the steps that turn such records into periods. */
#ifndef TIMELINE_DAY_SOURCE_H
#define TIMELINE_DAY_SOURCE_H

#include "ddd/activity_ring.h"
#include "timeline/timeline.h"

static inline size_t word_count(const day_source *source)
{
    return source->words.size / 2;
}

static inline activity_change word_at(tacho_bytes words, size_t index)
{
    return activity_change_read((uint16_t)bytes_number(words, 2 * index, 2));
}

/* The first word from `index` on that tells of the slot, or word_count. A card's words are all its
 * holder's. One with an impossible minute cannot be placed, and is passed over. */
size_t word_of_slot(const day_source *source, unsigned slot, size_t index);

/* The latest minute of any word. */
uint16_t latest_minute(tacho_bytes words);

/* What one word says, up to the next word of its slot, in minutes. */
typedef struct stretch {
    uint16_t start;
    uint16_t end; /* before `start` where the next word steps back */
    tacho_activity activity;
    unsigned flags;
    uint64_t merit;
} stretch;

typedef LIST_OF(stretch) stretch_list;

/* `next` is the slot's next word, or word_count. The merit is left at zero. */
stretch stretch_between(const day_source *source, size_t word, size_t next);

/* Marks what the records of one ring, or of one unit's file, disprove. They are the timeline's
 * from `first` on. */
void timeline_find_stopped_recording(tacho_timeline *timeline, tacho_file *file, size_t first);

/* Notes where one date's records, which are in order of rank, tell of a minute twice. */
void timeline_find_overlaps(tacho_timeline *timeline, const day_source *sources, size_t count);

/* Adds the day of `sources`, which have the best last, once its periods are merged. */
void timeline_add_totals(tacho_timeline *timeline, const day_source *sources, size_t count);

/* Copies the days of a card's ring, or a unit's one day. */
void timeline_take_ring(tacho_timeline *timeline, tacho_file *file, file_block *block,
                        uint64_t rank);
void timeline_take_unit_day(tacho_timeline *timeline, tacho_file *file, file_block *block,
                            uint64_t rank);
/* A download could not tell that its last day was stray; a later one can. The records are in
 * order of date. */
void timeline_drop_known_strays(tacho_timeline *timeline);

#endif
