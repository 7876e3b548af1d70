#include "sim/story.h"

#include <stdio.h>

#include "base/calendar.h"
#include "base/random.h"
#include "sim/plants.h"

enum {
    EARLY_START = 4 * 60 + 30,
    /* NationNumeric */
    CZECHIA = 0x0C,
    GERMANY = 0x0D,
    FRANCE = 0x11,
    NETHERLANDS = 0x26
};

/* Every name means "example" or "test". */
static const struct {
    const char *surname;
    const char *first_names;
} names[] = {
    {"Beispiel", "Jürgen"},  {"Przykładowska", "Żaneta"}, {"Exemple", "Hélène"},
    {"Παράδειγμα", "Νίκος"}, {"Примеров", "Иван"},        {"Voorbeeld", "Pieter"},
    {"Ejemplo", "Begoña"},   {"Příkladný", "Tomáš"},      {"Esimerkki", "Päivi"},
    {"Exemplu", "Ștefan"},   {"Pavyzdys", "Gintarė"},     {"Esempio", "Niccolò"},
    {"Sample", "Alex"},
};

static const char *const more_first_names[] = {"Anna",  "Marek", "Luca",  "Eva",  "Jan",  "Sofia",
                                               "Tomas", "Ida",   "Pavel", "Nora", "Emil", "Lena",
                                               "Karl",  "Mia",   "Otto",  "Vera"};

/* The depot, and where its lorries spend the night. */
static const story_position places[] = {
    {50.94, 6.96, GERMANY},  {53.55, 9.99, GERMANY},     {48.78, 9.18, GERMANY},
    {51.34, 12.37, GERMANY}, {51.92, 4.48, NETHERLANDS}, {48.86, 2.35, FRANCE},
    {50.08, 14.44, CZECHIA}, {49.45, 11.08, GERMANY},
};

story story_usual(uint32_t number, tacho_generation generation, tacho_time now)
{
    return (story){.number = number,
                   .generation = generation,
                   .begins = day_of(now) - 400 * DAY,
                   .now = now,
                   .unit_days = 30,
                   .speed_minutes = MINUTES_PER_DAY,
                   .previous_download = now - 29 * DAY,
                   .slots = TACHO_COMPANY_CARD << 4};
}

story_people story_people_of(const story *told)
{
    size_t family = told->number % COUNT_OF(names);
    size_t round = told->number / COUNT_OF(names);
    story_people people = {
        .surname = names[family].surname,
        .first_names = round == 0 ? names[family].first_names
                                  : more_first_names[(round - 1) % COUNT_OF(more_first_names)],
        .nation = GERMANY};
    snprintf(people.plate, sizeof people.plate, "SIM %u", 100 + told->number % 100000000);
    snprintf(people.vin, sizeof people.vin, "TESTVEH1CLE%06u", told->number % 1000000);
    return people;
}

tacho_text story_card_number(const story *told, tacho_kind kind)
{
    tacho_text number;
    snprintf(number.text, sizeof number.text, "SIM%u%09u000", (unsigned)kind,
             told->number % 1000000000);
    return number;
}

static seeded_random chance_of(const story *told, tacho_time time, uint64_t purpose)
{
    seeded_random random = {(uint64_t)told->number << 36 ^ (uint64_t)time << 2 ^ purpose};
    random_next(&random);
    return random;
}

bool story_works_on(const story *told, tacho_time date)
{
    seeded_random week = chance_of(told, monday_of(date), 1);
    return weekday_of(date) < 5 && !random_chance(&week, 70);
}

static story_position position_before(const story *told, tacho_time date)
{
    seeded_random random = chance_of(told, date, 2);
    bool at_depot = weekday_of(date) == 0 || weekday_of(date) >= 5;
    return places[at_depot ? 0
                           : (weekday_of(date) % 2 == 0 ? 2 * random_below(&random, 4)
                                                        : 1 + 2 * random_below(&random, 4))];
}

tacho_time story_last_inspection(const story *told, tacho_time before)
{
    tacho_time made = day_of(told->begins) + 4 * HOUR;
    before = told->plant == PLANT_NO_INSPECTION ? LEAST(before, told->planted_on - WEEK) : before;
    while (add_months(made, INSPECTION_MONTHS) < before) {
        made = add_months(made, INSPECTION_MONTHS);
    }
    return made;
}

/* It ends before the lorry's own driver comes, and by the visitor's clock as the shift begins. */
static story_visit visit_by(const story *visitor, tacho_time date)
{
    seeded_random random = chance_of(visitor, date, 3);
    if (weekday_of(date) != 0 || !story_works_on(visitor, date) || !random_chance(&random, 400)) {
        return (story_visit){0, 0};
    }
    unsigned ahead = (unsigned)random_between(&random, 1, 4);
    return (story_visit){EARLY_START - 20 + ahead, EARLY_START + ahead};
}

static void add_span(story_day *day, unsigned *minute, enum story_activity activity, int length)
{
    day->spans[day->span_count++] = (story_span){*minute, activity};
    *minute += (unsigned)length;
}

/* At most 4 h 20 at the wheel and 5 h 15 of work on either side of a 45-minute break. */
static void plan_shift(const story *told, story_day *day, seeded_random *random)
{
    bool lapse = random_chance(random, told->lapses);
    bool skips_break = lapse && random_chance(random, 600);
    unsigned minute = (unsigned)random_between(random, 5 * 60, 7 * 60);
    minute = day->visit.end > 0 ? EARLY_START : minute;
    add_span(day, &minute, STORY_WORK, random_between(random, 10, 20));
    add_span(day, &minute, STORY_DRIVING, random_between(random, 100, 140));
    add_span(day, &minute, STORY_WORK, random_between(random, 15, 35));
    add_span(day, &minute, STORY_DRIVING, random_between(random, 80, 120));
    add_span(day, &minute, STORY_REST,
             skips_break ? random_between(random, 15, 35) : random_between(random, 45, 65));
    add_span(day, &minute, STORY_DRIVING, random_between(random, 100, 140));
    add_span(day, &minute, random_chance(random, 400) ? STORY_AVAILABILITY : STORY_WORK,
             random_between(random, 15, 35));
    add_span(day, &minute, STORY_DRIVING,
             random_between(random, 60, 120) + (lapse && !skips_break ? 130 : 0));
    add_span(day, &minute, STORY_WORK, random_between(random, 10, 20));
    add_span(day, &minute, STORY_REST, 0);
    day->inserted = day->date + day->spans[0].minute * MINUTE + random_between(random, 0, 50);
    day->withdrawn = day->date + minute * MINUTE + random_between(random, 0, 50);
    day->has_event = random_chance(random, 60);
    day->has_overspeed = random_chance(random, 80);
}

static void cut_at_now(const story *told, story_day *day)
{
    while (day->span_count > 0 &&
           day->date + (day->spans[day->span_count - 1].minute + 1) * MINUTE > told->now) {
        day->span_count--;
        day->withdrawn = TACHO_NO_TIME;
        day->has_event = false;
        day->has_overspeed = false;
    }
}

static void plan_day_off(const story *told, story_day *day, seeded_random *random)
{
    if (random_chance(random, told->lapses / 2)) {
        day->without_card = YARD_MOVE_LENGTH;
        day->distance = 2;
    } else if (told->is_untidy && random_chance(random, 120)) {
        day->without_card = (unsigned)random_between(random, 1, 7);
        day->distance = day->without_card / 4;
    }
    if (is_planted(told, PLANT_TRIP_WITHOUT_CARD, day->date, SATURDAY)) {
        day->without_card = 95;
        day->distance = 110;
    } else if (is_planted(told, PLANT_HIDDEN_TRIP, day->date, SATURDAY)) {
        day->without_card = 0;
        day->distance = 180;
    }
}

static story_day plan_day(const story *told, tacho_time date, uint32_t odometer)
{
    story_day day = {.date = date, .odometer_before = odometer};
    seeded_random random = chance_of(told, date, 0);
    if (date + 5 * HOUR <= told->now) {
        day.visit = told->host == NULL ? day.visit : visit_by(told, date);
        day.visited = told->visitor == NULL ? day.visited : visit_by(told->visitor, date);
    }
    day.odometer_before += day.visited.end > 0 ? VISIT_KM : 0;
    day.odometer_before += is_planted(told, PLANT_ODOMETER_SET, date, 0) ? ODOMETER_ADDED : 0;
    if (story_works_on(told, date)) {
        plan_shift(told, &day, &random);
        day.skips_entry = told->is_untidy && random_chance(&random, 8);
        day.has_card_error = told->is_untidy && random_chance(&random, 10);
        cut_at_now(told, &day);
        day.from = position_before(told, date);
        day.to = position_before(told, date + DAY);
        day.from.latitude += is_planted(told, PLANT_POSITION_MOVED, date, 0) ? 1.5 : 0;
    } else if (date + DAY <= told->now) {
        plan_day_off(told, &day, &random);
    }
    for (size_t i = 1; i < day.span_count; i++) {
        if (day.spans[i - 1].activity == STORY_DRIVING) {
            day.distance += (day.spans[i].minute - day.spans[i - 1].minute) * 72 / 60;
        }
    }
    return day;
}

story_day story_day_from(const story *told, tacho_time date)
{
    story_day day = plan_day(told, day_of(told->begins), 1000 + told->number * 7919 % 400000);
    while (day.date < day_of(date)) {
        day = story_next_day(told, &day);
    }
    return day;
}

story_day story_next_day(const story *told, const story_day *day)
{
    return plan_day(told, day->date + DAY, day->odometer_before + day->distance);
}

tacho_time story_three_hour_mark(const story_day *day)
{
    unsigned left = 3 * 60;
    for (size_t i = 1; i < day->span_count; i++) {
        unsigned length = day->spans[i - 1].activity == STORY_DRIVING
                              ? day->spans[i].minute - day->spans[i - 1].minute
                              : 0;
        if (length >= left) {
            return day->date + (day->spans[i - 1].minute + left) * MINUTE;
        }
        left -= length;
    }
    return TACHO_NO_TIME;
}
