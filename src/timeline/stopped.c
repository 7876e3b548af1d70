/* Recording that stopped. A record holds only changes, so the last activity before the stop seems
 * to go on until recording resumes. */
#include <stdlib.h>

#include "timeline/day_source.h"

enum {
    /* No vehicle is driven so long without a minute's halt, and slower than this. */
    LONG_STINT = 6 * 60,
    SLOWEST_KMH = 10,
    /* Across midnight, into or out of a day with no distance at all. */
    STINT_WITHOUT_DISTANCE = 60,
    /* Work may end at midnight with the card's withdrawal; so much of it seldom does. */
    LONG_WORK = 4 * 60,
    /* A day's driving that averages this much is borne out by its distance. */
    USUAL_KMH = 50,
    /* Between an insertion's second and its word's minute. */
    INSERTION_SLACK = 2
};

typedef struct ring_search {
    tacho_timeline *timeline;
    day_source *days;
    size_t count;
} ring_search;

static size_t last_word(const day_source *day)
{
    size_t last = word_count(day);
    for (size_t word = word_of_slot(day, 0, 0); word < word_count(day);
         word = word_of_slot(day, 0, word + 1)) {
        last = word;
    }
    return last;
}

/* The record of the day after, or with a negative `step` before. It is nearly always the next. */
static day_source *neighbour(const ring_search *search, const day_source *day, int step)
{
    size_t next = (size_t)(day - search->days) + (size_t)step;
    if (next < search->count && search->days[next].date == day->date + step * DAY) {
        return &search->days[next];
    }
    for (size_t i = 0; i < search->count; i++) {
        if (search->days[i].date == day->date + step * DAY) {
            return &search->days[i];
        }
    }
    return NULL;
}

/* Whether the first word of `later` only repeats the last of `earlier`. */
static bool carries_over(const day_source *earlier, const day_source *later)
{
    if (earlier == NULL || later == NULL || last_word(earlier) == word_count(earlier) ||
        last_word(later) == word_count(later)) {
        return false;
    }
    activity_change before = word_at(earlier->words, last_word(earlier));
    activity_change after = word_at(later->words, word_of_slot(later, 0, 0));
    return after.minute == 0 && before.activity == after.activity &&
           before.card_out == after.card_out;
}

/* False if it was already. */
static bool disprove_word(const ring_search *search, day_source *day, size_t word, flaw_kind cause)
{
    if (day->stopped == NULL) {
        day->stopped = arena_allocate(&search->timeline->arena, word_count(day));
    }
    if (day->stopped == NULL || day->stopped[word] != FLAW_NONE) {
        return false;
    }
    stretch part = stretch_between(day, word, word_of_slot(day, 0, word + 1));
    day->stopped[word] = (uint8_t)cause;
    LIST_PUSH(&search->timeline->flaws,
              (timeline_flaw){.kind = cause,
                              .span = {day->date + part.start * MINUTE,
                                       day->date + MOST(part.start, part.end) * MINUTE},
                              .activity = part.activity,
                              .is_last_word = part.start >= day->presumed_from});
    return true;
}

/* With all that repeats it on the days before and after. */
static void disprove(const ring_search *search, day_source *day, size_t word, flaw_kind cause)
{
    if (!disprove_word(search, day, word, cause)) {
        return;
    }
    day_source *here = day;
    for (bool is_first = word == word_of_slot(day, 0, 0); is_first;) {
        day_source *before = neighbour(search, here, -1);
        is_first = carries_over(before, here) &&
                   disprove_word(search, before, last_word(before), cause) &&
                   last_word(before) == word_of_slot(before, 0, 0);
        here = before;
    }
    here = day;
    for (bool is_last = word == last_word(day); is_last;) {
        day_source *after = neighbour(search, here, 1);
        is_last = carries_over(here, after) &&
                  disprove_word(search, after, word_of_slot(after, 0, 0), cause) &&
                  last_word(after) == word_of_slot(after, 0, 0);
        here = after;
    }
}

static int32_t distance_of(const ring_search *search, const day_source *day)
{
    const day_source *before = day->on_card ? NULL : neighbour(search, day, -1);
    bool has_readings = before != NULL && before->odometer > 0 && day->odometer >= before->odometer;
    return has_readings ? day->odometer - before->odometer : day->distance;
}

static bool is_recorded(const day_source *day, const stretch *part)
{
    return part->activity != TACHO_UNKNOWN &&
           (!day->on_card || (part->flags & TACHO_CARD_OUT) == 0);
}

/* A day that is still running has not had its distance written. */
static void check_distance(const ring_search *search, day_source *day)
{
    int32_t distance = day->presumed_from < MINUTES_PER_DAY ? -1 : distance_of(search, day);
    if (distance < 0 || distance * 60 >= MINUTES_PER_DAY * SLOWEST_KMH) {
        return;
    }
    for (size_t word = word_of_slot(day, 0, 0), next = 0; word < word_count(day); word = next) {
        next = word_of_slot(day, 0, word + 1);
        stretch part = stretch_between(day, word, next);
        int length = part.end - part.start;
        bool crosses_midnight = part.start == 0 || part.end == MINUTES_PER_DAY;
        if (part.activity == TACHO_DRIVING && is_recorded(day, &part) &&
            ((length >= LONG_STINT && distance * 60 < length * SLOWEST_KMH) ||
             (length >= STINT_WITHOUT_DISTANCE && crosses_midnight && distance == 0))) {
            disprove(search, day, word, FLAW_NO_DISTANCE);
        }
    }
}

static bool is_borne_out(const day_source *day)
{
    int driving = 0;
    for (size_t word = word_of_slot(day, 0, 0), next = 0; word < word_count(day); word = next) {
        next = word_of_slot(day, 0, word + 1);
        stretch part = stretch_between(day, word, next);
        driving += part.activity == TACHO_DRIVING ? MOST(part.end - part.start, 0) : 0;
    }
    return day->distance * 60 >= driving * USUAL_KMH;
}

/* When its power returns, a unit begins that day's record with what it had been recording. */
static void disprove_resumption(const ring_search *search, day_source *day)
{
    day_source *resumed = day + 1;
    if (resumed < search->days + search->count && resumed->date > day->date + DAY &&
        carries_over(day, resumed) && day->stopped != NULL &&
        day->stopped[last_word(day)] != FLAW_NONE) {
        disprove(search, resumed, word_of_slot(resumed, 0, 0), FLAW_NO_CONTINUATION);
    }
}

/* While a card is in, the unit begins each day's record at midnight. Driving that is a card's last
 * word has no known end, though a card can be downloaded from afar during a night's drive. */
static void check_continuation(const ring_search *search, day_source *day)
{
    size_t word = last_word(day);
    if (word == word_count(day)) {
        return;
    }
    stretch part = stretch_between(day, word, word_count(day));
    if (!is_recorded(day, &part) || part.activity == TACHO_REST) {
        return;
    }
    const day_source *after = neighbour(search, day, 1);
    size_t first = after == NULL ? 0 : word_of_slot(after, 0, 0);
    bool is_newest = day->presumed_from < MINUTES_PER_DAY;
    bool goes_on = !is_newest && after != NULL && first < word_count(after) &&
                   !word_at(after->words, first).card_out;
    if (goes_on || (part.activity != TACHO_DRIVING &&
                    (is_newest || (after != NULL && part.end - part.start < LONG_WORK)))) {
        return;
    }
    const day_source *before = neighbour(search, day, -1);
    if (is_newest && before != NULL && is_borne_out(before)) {
        disprove_word(search, day, word, FLAW_NO_CONTINUATION);
    } else {
        disprove(search, day, word, FLAW_NO_CONTINUATION);
    }
}

/* The event runs from the insertion that was never closed to the one at which that was noticed.
 * Only the word that ends nearest to that was left open: the one before it was ended by a change.
 */
static void check_session(const ring_search *search, tacho_span session)
{
    day_source *open_day = NULL;
    size_t open_word = 0;
    bool is_telling = false;
    tacho_time nearest = INSERTION_SLACK * MINUTE + 1;
    tacho_time noticed = session.end - session.end % MINUTE;
    for (day_source *day = search->days; day < search->days + search->count; day++) {
        bool is_near = day->date <= session.end && day->date + DAY >= session.end - MINUTE;
        for (size_t word = word_of_slot(day, 0, 0), next = 0; is_near && word < word_count(day);
             word = next) {
            next = word_of_slot(day, 0, word + 1);
            stretch part = stretch_between(day, word, next);
            tacho_time start = day->date + part.start * MINUTE;
            tacho_time off = llabs(noticed - (day->date + part.end * MINUTE));
            if (start >= session.start - INSERTION_SLACK * MINUTE && start < noticed &&
                off < nearest) {
                nearest = off;
                open_day = day;
                open_word = word;
                is_telling =
                    is_recorded(day, &part) && start < session.end - INSERTION_SLACK * MINUTE;
            }
        }
    }
    if (is_telling) {
        disprove(search, open_day, open_word, FLAW_SESSION_NOT_CLOSED);
    }
}

static void check_sessions(const ring_search *search, tacho_file *file)
{
    for (size_t i = 0; i < file->blocks.count; i++) {
        file_block *block = &file->blocks.items[i];
        tacho_value events = block->about.id == EF_EVENTS && !block->about.superseded
                                 ? block_records(file, block, "CardEventRecord")
                                 : NO_VALUE;
        for (size_t j = 0; j < tacho_value_count(events); j++) {
            tacho_value event = tacho_value_item(events, j);
            if (number_at(event, "eventType") == EVENT_SESSION_NOT_CLOSED) {
                check_session(search, (tacho_span){time_at(event, "eventBeginTime"),
                                                   time_at(event, "eventEndTime")});
            }
        }
    }
}

void timeline_find_stopped_recording(tacho_timeline *timeline, tacho_file *file, size_t first)
{
    if (first >= timeline->day_sources.count) {
        return;
    }
    ring_search search = {timeline, timeline->day_sources.items + first,
                          timeline->day_sources.count - first};
    if (!file->is_unit) {
        check_sessions(&search, file);
    }
    for (size_t i = 0; i < search.count; i++) {
        check_distance(&search, &search.days[i]);
        if (!file->is_unit) {
            check_continuation(&search, &search.days[i]);
            disprove_resumption(&search, &search.days[i]);
        }
    }
}
