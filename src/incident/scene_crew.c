/* Who was in the slots, and what they had done before. */
#include <stdlib.h>

#include "base/text.h"
#include "incident/scene.h"

static const tacho_timeline *card_of(const tacho_incident *incident,
                                     const timeline_entry *insertion)
{
    tacho_text subject = card_subject(insertion->card_nation, insertion->card);
    for (size_t i = 0; i < incident->cards.timelines.count; i++) {
        if (text_equal(incident->cards.timelines.items[i]->subject, subject.text)) {
            return incident->cards.timelines.items[i];
        }
    }
    return NULL;
}

/* A later call wins, except that recorded driving stays. */
static void lay_over(crew_member *member, const period_list *periods)
{
    tacho_time end = member->first_minute + MINUTES_LOOKED_BACK * MINUTE;
    for (size_t i = periods_find(periods, member->first_minute);
         i < periods->count && periods->items[i].start < end; i++) {
        const tacho_period *period = &periods->items[i];
        for (tacho_time time = MOST(period->start, member->first_minute);
             is_known_time(period) && time < LEAST(period->end, end); time += MINUTE) {
            uint8_t *minute = &member->minutes[(time - member->first_minute) / MINUTE];
            *minute = *minute == TACHO_DRIVING ? *minute : (uint8_t)period->activity;
        }
    }
}

static void count_from(const crew_member *member, size_t first, int totals[TACHO_UNKNOWN + 1])
{
    for (size_t i = first; i < MINUTES_LOOKED_BACK; i++) {
        totals[member->minutes[i]]++;
    }
}

static bool is_pause(uint8_t activity)
{
    return activity == TACHO_REST || activity == TACHO_UNKNOWN;
}

static crew_pause last_pause(const crew_member *member, int least_minutes)
{
    crew_pause pause = {.least_minutes = least_minutes};
    for (size_t end = MINUTES_LOOKED_BACK; end > 0;) {
        size_t first = end;
        for (pause.rest = 0; first > 0 && is_pause(member->minutes[first - 1]); first--) {
            pause.rest += member->minutes[first - 1] == TACHO_REST;
        }
        if (end - first >= (size_t)least_minutes) {
            pause.span = (tacho_span){member->first_minute + (tacho_time)first * MINUTE,
                                      member->first_minute + (tacho_time)end * MINUTE};
            count_from(member, end, pause.since);
            break;
        }
        end = first - (first > 0);
    }
    return pause;
}

static void find_member(incident_scene *scene, int32_t slot, crew_member *member)
{
    /* The shortest part of a break, a whole one, and a reduced daily rest. */
    static const int pause_minutes[] = {15, 45, 9 * 60};
    const period_list *in_slot = &scene->vehicle->periods[slot - 1];
    size_t index = periods_find(in_slot, scene->at);
    if (index < in_slot->count && in_slot->items[index].start <= scene->at &&
        is_known_time(&in_slot->items[index])) {
        member->period = &in_slot->items[index];
    }
    member->insertion = insertion_at(scene->vehicle, slot, scene->at);
    member->first_minute = scene->at - scene->at % MINUTE - MINUTES_LOOKED_BACK * MINUTE;
    memset(member->minutes, TACHO_UNKNOWN, sizeof member->minutes);
    if (member->insertion == NULL) {
        lay_over(member, in_slot);
    } else {
        period_list own = timeline_periods_of_card(scene->vehicle, member->insertion->card);
        lay_over(member, &own);
        scene->failed |= own.failed;
        free(own.items);
        member->card = card_of(scene->incident, member->insertion);
    }
    if (member->card != NULL) {
        lay_over(member, &member->card->periods[0]);
    }
    count_from(member, MINUTES_LOOKED_BACK - MINUTES_PER_DAY, member->last_day);
    count_from(member, 0, member->last_week);
    for (size_t i = 0; i < COUNT_OF(member->pauses); i++) {
        member->pauses[i] = last_pause(member, pause_minutes[i]);
    }
}

void scene_find_crew(incident_scene *scene)
{
    find_member(scene, 1, &scene->crew[0]);
    find_member(scene, 2, &scene->crew[1]);
}
