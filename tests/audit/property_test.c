/* However records and words are disordered, no recorded driving goes missing in silence. */
#include "audit/examined.h"
#include "base/random.h"

enum {
    ROUNDS = 400,
    MOST_RECORDS = 16,
    MOST_WORDS = 24
};

typedef struct draft {
    tacho_time date;
    int km;
    activity_change words[MOST_WORDS];
    size_t count;
} draft;

static draft sound_day(seeded_random *random, tacho_time date)
{
    draft day = {.date = date, .km = random_chance(random, 100) ? 0 : 500};
    for (unsigned minute = 0; minute < MINUTES_PER_DAY && day.count < MOST_WORDS / 2;
         minute += (unsigned)random_between(random, 1, 300)) {
        bool is_out = random_chance(random, 200);
        day.words[day.count++] = (activity_change){.crew = is_out && random_chance(random, 600),
                                                   .card_out = is_out,
                                                   .activity = random_below(random, is_out ? 3 : 4),
                                                   .minute = minute};
    }
    return day;
}

static void disorder(seeded_random *random, draft *days, size_t *count)
{
    draft *day = &days[random_below(random, *count)];
    draft *other = &days[random_below(random, *count)];
    activity_change *word = &day->words[random_below(random, day->count)];
    activity_change *another = &day->words[random_below(random, day->count)];
    draft kept_day = *day;
    activity_change kept_word = *word;
    switch (random_below(random, 7)) {
    case 0:
        *day = *other;
        *other = kept_day;
        break;
    case 1:
        days[(*count)++] = kept_day;
        break;
    case 2:
        day->date = other->date;
        break;
    case 3:
        day->date += random_between(random, -400, 400) * DAY;
        break;
    case 4:
        *word = *another;
        *another = kept_word;
        break;
    case 5:
        day->words[day->count++] = kept_word;
        break;
    default:
        word->minute = random_below(random, word->minute + 1);
    }
}

static tacho_bytes card_of(const draft *days, size_t count)
{
    day_record records[MOST_RECORDS];
    for (size_t i = 0; i < count; i++) {
        byte_buffer words = {0};
        for (size_t word = 0; word < days[i].count; word++) {
            buffer_number(&words, activity_change_word(days[i].words[word]), 2);
        }
        records[i] = (day_record){days[i].date, days[i].km, kept(&words)};
    }
    return card_with_records(TACHO_GENERATION_1, records, count);
}

static bool is_named(examined card, tacho_time time)
{
    for (size_t i = 0; i < card.span_count; i++) {
        if (time >= card.spans[i].start && time < card.spans[i].end) {
            return true;
        }
    }
    return false;
}

/* A word lasts until the next. If that steps back, it may have lasted until the next in time. */
static unsigned end_of_word(const draft *day, size_t word)
{
    unsigned start = day->words[word].minute;
    unsigned end = word + 1 < day->count ? day->words[word + 1].minute : MINUTES_PER_DAY;
    if (end < start) {
        end = MINUTES_PER_DAY;
        for (size_t i = 0; i < day->count; i++) {
            end = day->words[i].minute > start ? LEAST(end, day->words[i].minute) : end;
        }
    }
    return end;
}

Test(property, no_minute_of_driving_is_missing_unless_a_finding_names_it)
{
    size_t counted = 0;
    size_t named = 0;
    for (uint64_t seed = 1; seed <= ROUNDS; seed++) {
        seeded_random random = {seed};
        draft days[MOST_RECORDS];
        size_t count = 0;
        for (; count < MOST_RECORDS / 2; count++) {
            days[count] = sound_day(&random, at("2026-10-19") + (tacho_time)count * DAY);
        }
        for (int step = random_between(&random, 1, 6); step > 0; step--) {
            disorder(&random, days, &count);
        }
        examined card = examine(card_of(days, count));
        for (const draft *day = days; day < days + count; day++) {
            for (size_t word = 0; word < day->count; word++) {
                unsigned end =
                    day->words[word].activity == TACHO_DRIVING ? end_of_word(day, word) : 0;
                for (unsigned minute = day->words[word].minute; minute < end; minute++) {
                    tacho_time time = day->date + minute * MINUTE;
                    bool is_counted = periods_minutes(&card.timeline->periods[0],
                                                      (tacho_span){time, time + MINUTE},
                                                      is_recorded_driving) == 1;
                    if (!is_counted && !is_named(card, time)) {
                        cr_assert_fail("seed %d loses %s", (int)seed, format_minute(time).text);
                    }
                    ++*(is_counted ? &counted : &named);
                }
            }
        }
    }
    /* Naming everything would also pass. */
    cr_expect_gt(counted, 3 * named);
    cr_expect_gt(named, 0);
}
