/* The story as Appendix 1's records. Fields are found by type or name, and setting one that a
 * record lacks does nothing, so each function serves cards and units of every generation. */
#ifndef SIM_STORY_RECORDS_H
#define SIM_STORY_RECORDS_H

#include "sim/story.h"

#define STORY_COMPANY "Invented Haulage Ltd"
#define STORY_WORKSHOP "Invented Tachograph Workshop"
#define STORY_ADDRESS "1 Example Road, Nowhere"

void fill_serial_number(tacho_value serial, const story *told, uint8_t equipment);
/* The first FullCardNumber in the value. */
void fill_card_number(tacho_value value, const story *told, tacho_kind kind);
/* The first plate, VIN and holder's name in the record. */
void fill_vehicle_and_holder(tacho_value record, const story *told);

void append_calibrations(memory_arena *arena, tacho_value list, const story *told);
void append_clock_adjustments(memory_arena *arena, tacho_value list, const story *told);
void append_locks(memory_arena *arena, tacho_value list, const story *told);

/* Appends to a list of any of the record types that tell of a day: vehicle uses and card
 * insertions, places, positions, border crossings, loads, events and so on. */
void append_day_records(memory_arena *arena, tacho_value list, const story *told,
                        const story_day *day);

/* A card's or unit's download as of the story's `now`. */
void invent_card(const story *told, tacho_kind kind, byte_buffer *file);
void invent_unit(const story *told, byte_buffer *file);

static inline void invent_of_kind(const story *told, tacho_kind kind, byte_buffer *file)
{
    if (kind == TACHO_VEHICLE_UNIT) {
        invent_unit(told, file);
    } else {
        invent_card(told, kind, file);
    }
}

#endif
