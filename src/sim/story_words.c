/* A story's day as the words that a card or a unit records. */
#include "sim/plants.h"

static void write_change(byte_buffer *words, activity_change change)
{
    buffer_number(words, activity_change_word(change), 2);
}

/* The driver enters the time since the last shift as rest at the next insertion. */
static bool has_been_entered(const story *told, const story_day *day)
{
    story_day later = {.date = day->date};
    do {
        later = story_next_day(told, &later);
    } while (later.span_count == 0 && later.date < told->now);
    return later.span_count > 0 && !later.skips_entry;
}

static void write_midnight(const story *told, const story_day *day, bool on_card,
                           byte_buffer *words)
{
    activity_change change = {.card_out = true, .crew = on_card && !day->skips_entry};
    if (is_planted(told, PLANT_SWITCH_ERROR, day->date, 1)) {
        change = (activity_change){.activity = STORY_WORK};
    } else if (on_card && is_planted(told, PLANT_SESSION_NOT_CLOSED, day->date, 2)) {
        change = (activity_change){.activity = STORY_DRIVING};
    }
    write_change(words, change);
    if (!on_card) {
        write_change(words, (activity_change){.co_driver_slot = true, .card_out = true});
    }
}

/* The other lorry's clock is ahead, so on the card the shift's first word steps back. */
static void write_visit(const story_visit *visit, bool on_card, byte_buffer *words)
{
    write_change(words, (activity_change){.activity = STORY_WORK, .minute = visit->start});
    write_change(words, (activity_change){.activity = STORY_DRIVING, .minute = visit->start + 4});
    write_change(words, (activity_change){.activity = STORY_WORK, .minute = visit->start + 12});
    write_change(words, (activity_change){.card_out = true,
                                          .activity = on_card ? STORY_REST : STORY_WORK,
                                          .minute = visit->end});
}

static void write_shift(const story *told, const story_day *day, bool on_card, byte_buffer *words)
{
    size_t count = day->span_count;
    if (on_card && (is_planted(told, PLANT_SESSION_NOT_CLOSED, day->date, 0) ||
                    is_planted(told, PLANT_RECORDS_END, day->date, 0))) {
        count = LEAST(count, FIRST_STINT + 1);
    } else if (count > 0 && (is_planted(told, PLANT_SWITCH_ERROR, day->date, 0) ||
                             (on_card && day->spans[count - 1].activity == STORY_DRIVING))) {
        /* The rest is not selected; or the card is downloaded before the drive that is under way.
         */
        count--;
    }
    for (size_t i = 0; i < count; i++) {
        bool out = i + 1 == day->span_count && day->withdrawn != TACHO_NO_TIME;
        bool is_lost =
            on_card && i == THIRD_STINT && is_planted(told, PLANT_STINT_NOT_ON_CARD, day->date, 0);
        write_change(words,
                     (activity_change){.crew = out && on_card && has_been_entered(told, day),
                                       .card_out = out,
                                       .activity = is_lost ? STORY_REST : day->spans[i].activity,
                                       .minute = day->spans[i].minute});
    }
    if (on_card && count > SECOND_STINT && is_planted(told, PLANT_STEP_BACK, day->date, 0)) {
        write_change(words, (activity_change){.crew = true,
                                              .card_out = true,
                                              .minute = day->spans[SECOND_STINT].minute});
    }
}

void story_write_changes(const story *told, const story_day *day, bool on_card, byte_buffer *words)
{
    if (!on_card && is_withheld(told, day->date)) {
        return;
    }
    if (on_card && is_planted(told, PLANT_SESSION_NOT_CLOSED, day->date, 1)) {
        write_change(words, (activity_change){.activity = STORY_DRIVING});
        return;
    }
    write_midnight(told, day, on_card, words);
    const story_visit *visit = on_card ? &day->visit : &day->visited;
    if (visit->end > 0) {
        write_visit(visit, on_card, words);
    }
    if (!on_card && day->without_card > 0) {
        write_change(words, (activity_change){.card_out = true,
                                              .activity = STORY_DRIVING,
                                              .minute = YARD_MOVE_MINUTE});
        write_change(words, (activity_change){.card_out = true,
                                              .minute = YARD_MOVE_MINUTE + day->without_card});
    }
    write_shift(told, day, on_card, words);
}

bool story_write_misdated_day(const story *told, const story_day *day, tacho_time *date,
                              byte_buffer *words)
{
    bool is_stray = is_planted(told, PLANT_STRAY_DAY, day->date, 0);
    if (!is_stray && !is_planted(told, PLANT_DATE_TWICE, day->date, 2)) {
        return false;
    }
    *date = told->planted_on + (is_stray ? STRAY_DAYS_AHEAD * DAY : 0);
    write_change(words, (activity_change){.activity = STORY_REST});
    write_change(words, (activity_change){.activity = STORY_DRIVING, .minute = 23 * 60});
    write_change(words, (activity_change){.card_out = true, .minute = 23 * 60 + 40});
    return true;
}
