/* Which of a file's days lie outside its real first and last, because a clock was wrong. */
#include <stdlib.h>

#include "ddd/activity_ring.h"
#include "ddd/believable.h"

/* Dates further apart than a weekend belong to different groups. */
#define GROUP_GAP (3 * DAY)
/* A group this far from the rest may be this many days long and still be stray, however few days
 * were recorded after it. */
#define FAR_DAYS 14

/* The days at one end of a ring's dates. */
typedef struct end_group {
    tacho_time inner; /* its date nearest to the others */
    tacho_time gap;   /* to the nearest of the others; 0 if there are none */
    size_t count;
    size_t first_place; /* in the order of recording */
    size_t last_place;
} end_group;

/* `side` is 1 for the latest dates and -1 for the earliest. */
static bool is_in_group(const end_group *group, tacho_time date, int side)
{
    return (date - group->inner) * side >= 0;
}

static int by_time(const void *a, const void *b)
{
    return ORDER_OF(*(const tacho_time *)a, *(const tacho_time *)b);
}

static end_group group_at_end(const day_list *recorded, const tacho_time *sorted, int side)
{
    size_t last = recorded->count - 1;
    end_group group = {.inner = sorted[side > 0 ? last : 0]};
    for (size_t step = 1; step <= last && group.gap == 0; step++) {
        tacho_time next = sorted[side > 0 ? last - step : step];
        group.gap = (group.inner - next) * side > GROUP_GAP ? (group.inner - next) * side : 0;
        group.inner = group.gap == 0 ? next : group.inner;
    }
    for (size_t i = 0; i <= last; i++) {
        if (is_in_group(&group, recorded->items[i], side)) {
            group.first_place = group.count++ == 0 ? i : group.first_place;
            group.last_place = i;
        }
    }
    return group;
}

/* A stray group is small, was recorded out of its turn, and the days go on where they left off. */
static bool is_stray_group(const day_list *recorded, const end_group *group, int side)
{
    size_t before = group->first_place;
    size_t after = recorded->count - 1 - group->last_place;
    size_t out_of_turn = side > 0 ? after : before;
    bool goes_on = before == 0 || after == 0 ||
                   recorded->items[group->last_place + 1] >= recorded->items[before - 1];
    size_t most = group->gap > FAR_DAYS * DAY ? MOST(out_of_turn, FAR_DAYS) : out_of_turn;
    return group->gap > 0 && out_of_turn > 0 && goes_on && group->count <= most &&
           2 * group->count < recorded->count;
}

static bool drop_one_stray_group(day_list *recorded, tacho_time *sorted)
{
    memcpy(sorted, recorded->items, recorded->count * sizeof *sorted);
    list_sort(sorted, recorded->count, sizeof *sorted, by_time);
    end_group latest = group_at_end(recorded, sorted, 1);
    end_group earliest = group_at_end(recorded, sorted, -1);
    bool drops_latest = is_stray_group(recorded, &latest, 1);
    bool drops_earliest = is_stray_group(recorded, &earliest, -1);
    if (!drops_latest && !drops_earliest) {
        return false;
    }
    int side = drops_latest && (!drops_earliest || latest.count <= earliest.count) ? 1 : -1;
    size_t kept = 0;
    for (size_t i = 0; i < recorded->count; i++) {
        recorded->items[kept] = recorded->items[i];
        kept += !is_in_group(side > 0 ? &latest : &earliest, recorded->items[i], side);
    }
    recorded->count = kept;
    return true;
}

static void widen(time_range *range, tacho_time day)
{
    range->first = range->last == TACHO_NO_TIME ? day : LEAST(range->first, day);
    range->last = MOST(range->last, day);
}

static void widen_by_ring(time_range *range, const file_block *block, time_range possible)
{
    day_list recorded = {0};
    bool in_order = true;
    activity_ring ring;
    activity_ring_open(&ring, block->contents, block->full_size);
    for (ring_day day; activity_ring_next(&ring, &day);) {
        if (day.date >= possible.first && day.date <= possible.last) {
            /* Days that go on past the expiry without a leap show that it is the expiry that is
             * wrong. */
            possible.last = MOST(possible.last, day.date + FAR_DAYS * DAY);
            in_order &= recorded.count == 0 || recorded.items[recorded.count - 1] <= day.date;
            LIST_PUSH(&recorded, day_of(day.date));
        }
    }
    tacho_time *sorted = in_order ? NULL : calloc(recorded.count + 1, sizeof *sorted);
    for (bool more = sorted != NULL; more && recorded.count > 0;) {
        more = drop_one_stray_group(&recorded, sorted);
    }
    for (size_t i = 0; i < recorded.count; i++) {
        widen(range, recorded.items[i]);
    }
    free(sorted);
    free(recorded.items);
}

static time_range possible_days(const tacho_summary *summary)
{
    tacho_time end = MOST(summary->card_expires, summary->downloaded);
    /* Manual entries can reach back before the card was issued. */
    return (time_range){MOST(YEAR_2000, add_months(summary->card_issued, -12)),
                        end == TACHO_NO_TIME ? END_OF_TIME : end + DAY};
}

void summary_leave_out_stray_days(const tacho_file *file, tacho_summary *summary)
{
    time_range possible = possible_days(summary);
    time_range range = {TACHO_NO_TIME, TACHO_NO_TIME};
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        if (block->about.superseded) {
            continue;
        }
        if (block->dates.last != TACHO_NO_TIME) {
            widen_by_ring(&range, block, possible);
        } else if (block->about.day >= possible.first && block->about.day <= possible.last) {
            widen(&range, day_of(block->about.day));
        }
    }
    /* If no day is possible, it is the other dates that are wrong. */
    if (range.last != TACHO_NO_TIME) {
        summary->first_day = range.first;
        summary->last_day = range.last;
    }
}
