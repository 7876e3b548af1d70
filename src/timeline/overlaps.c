/* Minutes of which one download tells twice: a word that steps back, or a second record of a date.
 */
#include "timeline/day_source.h"

enum minute_marks {
    TOLD_TWICE = 1,
    CONTRADICTED = 2,
    WAS_DRIVEN = 4
};

typedef struct overlap_search {
    uint8_t activities[MINUTES_PER_DAY]; /* one more than the activity; 0 where there is none yet */
    uint8_t marks[MINUTES_PER_DAY];
} overlap_search;

static bool steps_back(const day_source *source, unsigned slot)
{
    unsigned latest = 0;
    for (size_t word = word_of_slot(source, slot, 0); word < word_count(source);
         word = word_of_slot(source, slot, word + 1)) {
        unsigned minute = word_at(source->words, word).minute;
        if (minute < latest) {
            return true;
        }
        latest = minute;
    }
    return false;
}

static void mark(overlap_search *search, unsigned start, unsigned end, unsigned marks)
{
    for (unsigned minute = start; minute < end; minute++) {
        search->marks[minute] |= (uint8_t)marks;
    }
}

/* Driving that is followed by a step back has no end. It may have lasted until the next change. */
static void mark_step_back(overlap_search *search, const day_source *source, unsigned slot,
                           const stretch *part)
{
    mark(search, part->end, part->start, TOLD_TWICE);
    if (part->activity != TACHO_DRIVING) {
        return;
    }
    unsigned end = MINUTES_PER_DAY;
    for (size_t word = word_of_slot(source, slot, 0); word < word_count(source);
         word = word_of_slot(source, slot, word + 1)) {
        unsigned minute = word_at(source->words, word).minute;
        end = minute > part->start ? LEAST(end, minute) : end;
    }
    mark(search, part->start, end, TOLD_TWICE);
    mark(search, part->end, part->start, CONTRADICTED | WAS_DRIVEN);
}

/* Two stretches of driving contradict each other too: the minute can count only once. */
static void paint(overlap_search *search, const day_source *source, unsigned slot)
{
    for (size_t word = word_of_slot(source, slot, 0), next = 0; word < word_count(source);
         word = next) {
        next = word_of_slot(source, slot, word + 1);
        stretch part = stretch_between(source, word, next);
        if (part.end < part.start) {
            mark_step_back(search, source, slot, &part);
        }
        /* Where another word covers it, nothing else would tell that it was recorded. */
        if ((part.flags & TACHO_DISPROVED) != 0) {
            mark(search, part.start, part.end, TOLD_TWICE);
        }
        unsigned end = part.activity == TACHO_UNKNOWN ? 0 : LEAST(part.end, source->presumed_from);
        for (unsigned minute = part.start; minute < end; minute++) {
            unsigned before = search->activities[minute];
            bool was_driven = part.activity == TACHO_DRIVING || before == TACHO_DRIVING + 1;
            if (before != 0 && (was_driven || before != part.activity + 1U)) {
                mark(search, minute, minute + 1,
                     TOLD_TWICE | CONTRADICTED | (was_driven ? WAS_DRIVEN : 0));
            }
            search->activities[minute] = (uint8_t)MOST(before, part.activity + 1U);
        }
    }
}

static timeline_flaw overlap_in(const day_source *sources, size_t count, unsigned slot)
{
    overlap_search search = {{0}, {0}};
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || !bytes_equal(sources[i].words, sources[i - 1].words)) {
            paint(&search, &sources[i], slot);
        }
    }
    timeline_flaw flaw = {.kind = count > 1 ? FLAW_DATE_TWICE : FLAW_STEP_BACK};
    for (int minute = 0, run = 0; minute < MINUTES_PER_DAY; minute++) {
        unsigned marks = search.marks[minute];
        run = (marks & CONTRADICTED) != 0 ? run + 1 : 0;
        flaw.longest = MOST(flaw.longest, run);
        flaw.driving += (marks & WAS_DRIVEN) != 0;
        if (marks != 0) {
            flaw.span.end = sources->date + (minute + 1) * MINUTE;
            flaw.span.start = flaw.span.start == 0 ? flaw.span.end - MINUTE : flaw.span.start;
        }
    }
    flaw.span = flaw.span.end == 0 ? (tacho_span){sources->date, sources->date + DAY} : flaw.span;
    return flaw;
}

void timeline_find_overlaps(tacho_timeline *timeline, const day_source *sources, size_t count)
{
    timeline_flaw gravest = {.kind = FLAW_NONE};
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && sources[end].ring == sources[first].ring) {
            end++;
        }
        bool is_repeated = end == first + 1 && end < count &&
                           bytes_equal(sources[first].words, sources[end].words);
        for (unsigned slot = 0; !is_repeated && slot < (sources->on_card ? 1U : 2U); slot++) {
            if (end - first > 1 || steps_back(&sources[first], slot)) {
                timeline_flaw flaw = overlap_in(sources + first, end - first, slot);
                bool is_graver = flaw.longest + flaw.driving >= gravest.longest + gravest.driving;
                gravest = is_graver ? flaw : gravest;
            }
        }
    }
    if (gravest.kind != FLAW_NONE) {
        LIST_PUSH(&timeline->overlaps, gravest);
    }
}
