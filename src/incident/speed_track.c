/* Keeping runs of speed, and reading them by the second or as strands. */
#include "incident/speed_track.h"

#include <stdlib.h>

enum {
    /* More versions of one time than this are each searched alone. */
    MOST_OPEN_STRANDS = 8
};

static size_t length_of(tacho_span span)
{
    return (size_t)(span.end - span.start);
}

static tacho_bytes speeds_of(const speed_track *track, const speed_run *run)
{
    return bytes_slice(buffer_bytes(&track->speeds), run->offset, length_of(run->span));
}

void track_add(speed_track *track, tacho_time start, tacho_bytes speeds, size_t transfer,
               speed_standing standing)
{
    speed_run *last = track->runs.count == 0 ? NULL : &track->runs.items[track->runs.count - 1];
    tacho_span span = {start, start + (tacho_time)speeds.size};
    if (last != NULL && last->transfer == transfer && last->span.end == start) {
        last->span.end = span.end;
    } else {
        LIST_PUSH(&track->runs, (speed_run){span, 0, track->speeds.size, transfer, standing});
    }
    buffer_append(&track->speeds, speeds);
}

static int by_start(const void *a, const void *b)
{
    const speed_run *first = a;
    const speed_run *second = b;
    int order = ORDER_OF(first->span.start, second->span.start);
    return order != 0 ? order : ORDER_OF(first->offset, second->offset);
}

bool track_settle(speed_track *track)
{
    speed_periods *periods = &track->periods;
    LIST_SORT(&track->runs, by_start);
    periods->count = 0;
    tacho_time reach = 0;
    for (size_t i = 0; i < track->runs.count; i++) {
        speed_run *run = &track->runs.items[i];
        if (periods->count == 0 || run->span.start > reach) {
            LIST_PUSH(periods, run->span);
        }
        run->reach = reach = MOST(reach, run->span.end);
        if (periods->count > 0) {
            periods->items[periods->count - 1].end = reach;
        }
    }
    return !track->speeds.failed && !track->runs.failed && !periods->failed;
}

void track_free(speed_track *track)
{
    buffer_free(&track->speeds);
    free(track->runs.items);
    free(track->periods.items);
}

/* No run before this one ends after `time`. */
static size_t first_reaching(const speed_track *track, tacho_time time)
{
    size_t first = 0;
    for (size_t left = track->runs.count; left > 0;) {
        size_t half = left / 2;
        bool is_later = track->runs.items[first + half].reach <= time;
        first += is_later ? half + 1 : 0;
        left = is_later ? left - half - 1 : half;
    }
    return first;
}

bool track_touches(const speed_track *track, tacho_span span)
{
    size_t first = first_reaching(track, span.start);
    return first < track->runs.count && track->runs.items[first].span.start < span.end;
}

/* The next run from `*index` on that holds the second, or NULL. */
static const speed_run *next_holder(const speed_track *track, tacho_time time, size_t *index,
                                    uint8_t *kmh)
{
    while (*index < track->runs.count && track->runs.items[*index].span.start <= time) {
        const speed_run *run = &track->runs.items[(*index)++];
        if (time < run->span.end) {
            *kmh =
                (uint8_t)bytes_number(speeds_of(track, run), (size_t)(time - run->span.start), 1);
            return run;
        }
    }
    return NULL;
}

static void add_rival(speed_second *second, uint8_t kmh)
{
    if (memchr(second->rivals, kmh, second->rival_count) != NULL) {
        return;
    }
    if (second->rival_count < MOST_RIVALS) {
        second->rivals[second->rival_count++] = kmh;
    } else {
        second->has_more_rivals = true;
    }
}

speed_second track_second(const speed_track *track, tacho_time time)
{
    speed_second second = {.state = SECOND_ABSENT, .kmh = NO_SPEED};
    const speed_run *run = NULL;
    uint8_t kmh = 0;
    size_t first = first_reaching(track, time);
    for (size_t i = first; (run = next_holder(track, time, &i, &kmh)) != NULL;) {
        if (second.state == SECOND_ABSENT ||
            (kmh != NO_SPEED && (second.kmh == NO_SPEED || run->standing > second.standing))) {
            second = (speed_second){.state = kmh == NO_SPEED              ? SECOND_UNSET
                                             : kmh > FASTEST_RECORDED_KMH ? SECOND_BEYOND_RANGE
                                                                          : SECOND_MEASURED,
                                    .kmh = kmh,
                                    .transfer = run->transfer,
                                    .standing = run->standing};
        }
    }
    for (size_t i = first; (run = next_holder(track, time, &i, &kmh)) != NULL;) {
        if (kmh != NO_SPEED && kmh != second.kmh) {
            second.state = run->standing == second.standing ? SECOND_DISPUTED : second.state;
            add_rival(&second, kmh);
        }
    }
    return second;
}

speed_standing track_standing_of(const speed_track *track, tacho_time time, uint8_t kmh)
{
    speed_standing best = SPEED_ALTERED;
    const speed_run *run = NULL;
    uint8_t held = 0;
    for (size_t i = first_reaching(track, time);
         (run = next_holder(track, time, &i, &held)) != NULL;) {
        best = held == kmh ? MOST(best, run->standing) : best;
    }
    return best;
}

typedef struct strand {
    tacho_time start;
    byte_buffer speeds; /* empty in one that is not open */
} strand;

static tacho_time end_of(const strand *open)
{
    return open->start + (tacho_time)open->speeds.size;
}

static bool agrees(const strand *open, tacho_time start, tacho_bytes speeds)
{
    tacho_bytes shared =
        bytes_slice(buffer_bytes(&open->speeds), (size_t)(start - open->start), speeds.size);
    for (size_t i = 0; i < shared.size; i++) {
        uint8_t own = shared.data[i];
        if (own != speeds.data[i] && own != NO_SPEED && speeds.data[i] != NO_SPEED) {
            return false;
        }
    }
    return open->speeds.size > 0 && end_of(open) >= start;
}

static void weave_in(strand *open, tacho_time start, tacho_bytes speeds)
{
    open->start = open->speeds.size == 0 ? start : open->start;
    size_t from = (size_t)(start - open->start);
    size_t shared = LEAST(open->speeds.size - from, speeds.size);
    for (size_t i = 0; i < shared; i++) {
        open->speeds.data[from + i] = LEAST(open->speeds.data[from + i], speeds.data[i]);
    }
    buffer_append(&open->speeds, bytes_from(speeds, shared));
}

/* Of those that agree, the one that shares most; or NULL. */
static strand *strand_to_continue(strand *strands, tacho_time start, tacho_bytes speeds)
{
    strand *best = NULL;
    for (strand *open = strands; open < strands + MOST_OPEN_STRANDS; open++) {
        if ((best == NULL || end_of(open) > end_of(best)) && agrees(open, start, speeds)) {
            best = open;
        }
    }
    return best;
}

static strand *first_to_end(strand *strands)
{
    strand *first = strands;
    for (strand *open = strands; open < strands + MOST_OPEN_STRANDS; open++) {
        first = end_of(open) < end_of(first) ? open : first;
    }
    return first;
}

bool track_each_strand(const speed_track *track, strand_visitor *visit, void *context)
{
    strand strands[MOST_OPEN_STRANDS] = {{0}};
    for (size_t i = 0; i < track->runs.count; i++) {
        const speed_run *run = &track->runs.items[i];
        strand *open = strand_to_continue(strands, run->span.start, speeds_of(track, run));
        if (open == NULL) {
            open = first_to_end(strands);
            visit(open->start, buffer_bytes(&open->speeds), context);
            open->speeds.size = 0;
        }
        weave_in(open, run->span.start, speeds_of(track, run));
    }
    bool failed = false;
    for (strand *open = strands; open < strands + MOST_OPEN_STRANDS; open++) {
        visit(open->start, buffer_bytes(&open->speeds), context);
        failed |= open->speeds.failed;
        buffer_free(&open->speeds);
    }
    return !failed;
}
