/* Regulation 165/2014, Article 34(1) and (4): a vehicle is driven with a card in its first slot. */
#include "hours/analysis.h"
#include "text/translate.h"

enum {
    /* No move that is as short as this need have left the yard. */
    LONGEST_SHUNT = 10
};

/* Driving without a card, until one goes in or the vehicle stands for 7 h. */
typedef struct cardless_spell {
    tacho_time start;
    tacho_time end;
    int driving;
    int move; /* the last, without a stop */
    tacho_time charged;
    bool was_without_any; /* a card in the second slot makes it the lighter fault */
} cardless_spell;

static bool has_second_card(const tacho_timeline *vehicle, const tacho_period *driving)
{
    const period_list *slot = &vehicle->periods[1];
    size_t index = periods_find(slot, driving->start + (driving->end - driving->start) / 2);
    return index < slot->count && slot->items[index].activity != TACHO_UNKNOWN &&
           (slot->items[index].flags & TACHO_CARD_OUT) == 0;
}

static void add_driving(cardless_spell *spell, const tacho_timeline *vehicle,
                        const tacho_period *period)
{
    spell->start = spell->driving == 0 ? period->start : spell->start;
    spell->move = (spell->end == period->start ? spell->move : 0) + span_minutes(period);
    spell->end = period->end;
    spell->driving += span_minutes(period);
    if (spell->move > LONGEST_SHUNT) {
        spell->was_without_any |= !has_second_card(vehicle, period);
        if (spell->charged == TACHO_NO_TIME) {
            spell->charged = period->end - (spell->move - LONGEST_SHUNT) * MINUTE;
        }
    }
}

static void judge(analysis *state, const cardless_spell *spell)
{
    bool without_any = spell->was_without_any;
    if (spell->charged != TACHO_NO_TIME) {
        report_infringement(state,
                            (hours_finding){{"no-card", spell->start, spell->end, spell->driving, 0,
                                             without_any ? TACHO_VERY_SERIOUS : TACHO_SERIOUS,
                                             without_any ? TR_LATER("165/2014 Art. 34(1)")
                                                         : TR_LATER("165/2014 Art. 34(4)"),
                                             NULL},
                                            spell->charged},
                            without_any ? tr("Driven for %s between %s and %s without a driver's "
                                             "card, and not as out of scope.")
                                        : tr("Driven for %s between %s and %s with a card only in "
                                             "the co-driver's slot, and not as out of scope."),
                            DURATION(spell->driving), MOMENT(state, spell->start),
                            MOMENT(state, spell->end));
    }
}

void check_driving_without_card(analysis *state, const tacho_timeline *vehicle)
{
    cardless_spell spell = {0};
    for (size_t i = 0; i < vehicle->periods[0].count; i++) {
        const tacho_period *period = &vehicle->periods[0].items[i];
        if ((period->flags & TACHO_CARD_OUT) == 0 ||
            minutes_between(spell.end, period->start) >= SHIFT_ENDING_REST) {
            judge(state, &spell);
            spell = (cardless_spell){0};
        }
        if (is_driving_without_card(period) && (period->flags & DOUBTFUL_TIME) == 0) {
            add_driving(&spell, vehicle, period);
        }
    }
    judge(state, &spell);
}
