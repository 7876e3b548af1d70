/* Which cards a unit's file has seen, and which vehicles a card's. */
#include "archive/facts.h"
#include "base/text.h"
#include "ddd/believable.h"

tacho_text plate_key(const char *plate)
{
    byte_buffer folded = {0};
    byte_buffer spelled = {0};
    byte_buffer key = {0};
    buffer_search_key(&folded, plate);
    buffer_file_name_part(&spelled, buffer_string(&folded));
    for (const char *next = buffer_string(&spelled); *next != '\0'; next++) {
        if (*next != '_') {
            buffer_text(&key, key.size == 0 ? "plate-" : "");
            buffer_byte(&key, (uint8_t)(*next >= 'a' && *next <= 'z' ? *next - 'a' + 'A' : *next));
        }
    }
    tacho_text result;
    TEXT_COPY(result.text, buffer_string(&key));
    buffer_free(&folded);
    buffer_free(&spelled);
    buffer_free(&key);
    return result;
}

/* A card's first application has the same uses as its second, but without their VINs. */
static void add_sighting(archive_facts *facts, file_sighting seen)
{
    for (size_t i = 0; i < facts->sightings.count; i++) {
        file_sighting *known = &facts->sightings.items[i];
        if (text_equal(known->key, seen.key) &&
            (seen.vin[0] == '\0' || text_equal(known->vin, seen.vin))) {
            known->first = LEAST(known->first, seen.first);
            known->last = MOST(known->last, seen.last);
            return;
        }
    }
    memory_arena *arena = &facts->arena;
    LIST_PUSH(&facts->sightings,
              (file_sighting){arena_text(arena, seen.key), arena_text(arena, seen.vin),
                              arena_text(arena, seen.name), seen.first, seen.last});
}

void facts_find_cards(archive_facts *facts, const entry_list *insertions)
{
    for (size_t i = 0; i < insertions->count; i++) {
        const timeline_entry *insertion = &insertions->items[i];
        if (insertion->is_driver_card && insertion->card != NULL) {
            add_sighting(facts,
                         (file_sighting){card_subject(insertion->card_nation, insertion->card).text,
                                         "", insertion->holder == NULL ? "" : insertion->holder,
                                         day_of(insertion->start),
                                         day_of(MOST(insertion->start, insertion->end))});
        }
    }
}

static void add_use(archive_facts *facts, tacho_value use)
{
    tacho_text plate =
        known_text(tacho_value_at(use, "vehicleRegistration.vehicleRegistrationNumber"));
    tacho_text vin = summary_subject(
        &(tacho_summary){.kind = TACHO_VEHICLE_UNIT,
                         .vin = known_text(tacho_value_at(use, "vehicleIdentificationNumber")).text,
                         .registration = ""});
    tacho_text key = plate_key(plate.text);
    tacho_time first = day_of(time_at(use, "vehicleFirstUse"));
    tacho_time last = MOST(first, day_of(time_at(use, "vehicleLastUse")));
    if (first != TACHO_NO_TIME && (key.text[0] != '\0' || vin.text[0] != '\0')) {
        /* A vehicle whose clock is wrong was used all the same. */
        first = first < YEAR_2000 ? facts->recorded : LEAST(first, facts->recorded);
        add_sighting(facts, (file_sighting){key.text, vin.text,
                                            key.text[0] != '\0' ? plate.text : vin.text, first,
                                            MOST(first, LEAST(last, facts->recorded))});
    }
}

void facts_find_vehicles(archive_facts *facts, tacho_file *card)
{
    for (tacho_generation generation = TACHO_GENERATION_2_1; generation >= TACHO_GENERATION_1;
         generation--) {
        tacho_value uses = block_records(card, file_card_block(card, EF_VEHICLES, generation),
                                         "CardVehicleRecord");
        for (size_t i = 0; i < tacho_value_count(uses); i++) {
            add_use(facts, tacho_value_item(uses, i));
        }
    }
}
