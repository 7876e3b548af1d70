/* Invented cards whose day records a test dictates. */
#include "support/records.h"

#include <stdlib.h>

day_record record_of(const char *text)
{
    static const char letters[] = "rawdRAWD?c";
    char *rest = NULL;
    day_record record = {.date = at(formatted("%.10s", text))};
    record.km = (int)strtol(text + strlen("2026-10-27"), &rest, 10);
    byte_buffer words = {0};
    while (*rest == ' ') {
        long hour = strtol(rest, &rest, 10);
        long minute = strtol(rest + 1, &rest, 10);
        const char *letter = strchr(letters, *rest++);
        cr_assert_not_null(letter, "%s", text);
        unsigned kind = (unsigned)(letter - letters);
        activity_change change = {.co_driver_slot = *letter == 'c',
                                  .crew = kind / 4 == 1 || *letter == 'c',
                                  .card_out = kind >= 4 && *letter != 'c',
                                  .activity = kind % 4,
                                  .minute = (unsigned)(hour * 60 + minute)};
        buffer_number(&words, activity_change_word(change), 2);
    }
    record.words = kept(&words);
    return record;
}

static tacho_bytes ring_of(const day_record *records, size_t count)
{
    enum {
        RING_SIZE = 13776
    };
    memory_arena arena = {0};
    byte_buffer contents = {0};
    tacho_value days = value_new(&arena, type_named("CardActivityRing", TACHO_GENERATION_1));
    for (size_t i = 0; i < count; i++) {
        tacho_value day = value_append_new(&arena, days);
        set_number_at(day, "activityRecordDate", records[i].date);
        set_number_at(day, "activityDayDistance", records[i].km);
        value_set_octets(tacho_value_at(day, "activityChangeInfo"), records[i].words);
    }
    activity_ring_encode(days, RING_SIZE, 0, &contents);
    arena_free(&arena);
    return kept(&contents);
}

tacho_bytes card_with_records(tacho_generation generation, const day_record *records, size_t count)
{
    static tacho_bytes blank[TACHO_GENERATION_2_2 + 1];
    if (blank[generation].size == 0) {
        story told = small_story(generation);
        told.begins = at("2024-01-06");
        told.now = told.begins + HOUR;
        blank[generation] = invented(&told, TACHO_DRIVER_CARD);
    }
    tacho_bytes ring = ring_of(records, count);
    tacho_bytes card = with_card_file(blank[generation], EF_ACTIVITY, TACHO_GENERATION_1, ring);
    return generation == TACHO_GENERATION_1 ? card
                                            : with_card_file(card, EF_ACTIVITY, generation, ring);
}

tacho_bytes card_with_days(tacho_generation generation, const char *const *days)
{
    day_record records[64];
    size_t count = 0;
    for (; days[count] != NULL; count++) {
        cr_assert_lt(count, COUNT_OF(records));
        records[count] = record_of(days[count]);
    }
    return card_with_records(generation, records, count);
}
