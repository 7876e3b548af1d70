/* Which days a file holds. */
#include <stdio.h>

#include "base/calendar.h"
#include "ddd/activity_ring.h"
#include "ddd/file.h"

static int by_time(const void *a, const void *b)
{
    return ORDER_OF(*(const tacho_time *)a, *(const tacho_time *)b);
}

static bool is_dated(tacho_time date)
{
    return date >= DAY && date != UINT32_MAX;
}

static void add_day(day_list *days, tacho_time date, bool *in_order)
{
    if (is_dated(date)) {
        *in_order = *in_order && (days->count == 0 || days->items[days->count - 1] <= date);
        LIST_PUSH(days, day_of(date));
    }
}

day_list file_days(const tacho_file *file)
{
    day_list days = {0};
    bool in_order = true;
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        if (block->about.superseded) {
            continue;
        }
        add_day(&days, block->about.day, &in_order);
        if (block->dates.last != TACHO_NO_TIME) {
            activity_ring ring;
            activity_ring_open(&ring, block->contents, block->full_size);
            for (ring_day day; activity_ring_next(&ring, &day);) {
                add_day(&days, day.date, &in_order);
            }
        }
    }
    if (!in_order) {
        LIST_SORT(&days, by_time);
    }
    size_t kept = 0;
    for (size_t i = 0; i < days.count; i++) {
        if (kept == 0 || days.items[kept - 1] != days.items[i]) {
            days.items[kept++] = days.items[i];
        }
    }
    days.count = kept;
    return days;
}

static void widen(time_range *range, time_range other)
{
    range->first = range->last == TACHO_NO_TIME ? other.first : LEAST(range->first, other.first);
    range->last = MOST(range->last, other.last);
}

void block_survey_ring(tacho_file *file, file_block *block)
{
    activity_ring ring;
    time_range dates = {0};
    activity_ring_open(&ring, block->contents, block->full_size);
    for (ring_day day; activity_ring_next(&ring, &day);) {
        if (is_dated(day.date)) {
            widen(&dates, (time_range){day.date, day.date});
        }
    }
    if (block->card_file != NULL) {
        block->dates = dates;
    }
    if (ring.damage != NULL) {
        char cause[256];
        snprintf(cause, sizeof cause, "%s: %s", block_title(file, block).text, ring.damage);
        file_add_damage(file, block->about.offset + CARD_OBJECT_HEADER_SIZE + ring.damage_offset,
                        false, cause);
    }
}

time_range card_day_range(const tacho_file *file)
{
    time_range range = {0};
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        if (!block->about.superseded && block->dates.last != TACHO_NO_TIME) {
            widen(&range, block->dates);
        }
    }
    return (time_range){day_of(range.first), day_of(range.last)};
}
