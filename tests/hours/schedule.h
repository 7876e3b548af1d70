/* Schedules in short. They begin on Monday 2026-01-05 at 00:00 UTC, and are words such as D4:30:
 *   D, W, A, R, U  driving, work, availability, rest, unknown; minutes may pass 59
 *   B              busy: days of 13 h availability and 11 h rest, which break no daily rule
 *   c, f, o, p     after the length: crew, ferry, out of scope, presumed
 *   d, w, x, e     or: disproved, withheld, card out, entered in the office
 *   |  /           rest until midnight, and until Monday
 */
#ifndef TESTS_HOURS_SCHEDULE_H
#define TESTS_HOURS_SCHEDULE_H

#include <stdlib.h>

#include "hours/analysis.h"
#include "support/support.h"

#define FIRST_MONDAY ((tacho_time)1767571200)
#define HM(hours, minutes) (HOURS(hours) + (minutes))
#define TWICE(words) words " " words " "
#define THRICE(words) words " " words " " words " "

/* Days of driving that end at midnight, and a day with a reduced rest. */
#define NINE "D4:30 R0:45 D4:30 | "
#define TEN "D4:30 R0:45 D4:30 R0:45 D1 | "
#define REDUCED_DAY "A15 R9 "
/* Whole weeks that end with their rest. */
#define REGULAR_WEEK "B123 R45 "
#define REDUCED_WEEK "B144 R24 "

static const tacho_hours_options goods = {0};
static const tacho_hours_options international = {.international = true};
static const tacho_hours_options coach = {.occasional_passenger = true};

static inline tacho_time schedule_end(const period_list *periods)
{
    return periods->count == 0 ? FIRST_MONDAY : periods->items[periods->count - 1].end;
}

static inline void spend(period_list *periods, tacho_activity activity, int minutes, unsigned flags)
{
    tacho_time start = schedule_end(periods);
    periods_append(periods,
                   (tacho_period){start, start + minutes * MINUTE, activity, flags, NULL, NULL});
}

static inline void rest_until(period_list *periods, tacho_time end)
{
    spend(periods, TACHO_REST, minutes_between(schedule_end(periods), end), 0);
}

static inline void keep_busy(period_list *periods, int minutes)
{
    while (minutes > HOURS(13)) {
        int duty = minutes > HOURS(24) ? HOURS(13) : minutes - HOURS(12);
        spend(periods, TACHO_AVAILABILITY, duty, 0);
        spend(periods, TACHO_REST, HOURS(11), 0);
        minutes -= duty + HOURS(11);
    }
    spend(periods, TACHO_AVAILABILITY, minutes, 0);
}

static inline const char *take_word(period_list *periods, const char *word)
{
    static const char letters[] = "RAWDU";
    char *end = NULL;
    int minutes = HOURS((int)strtol(word + 1, &end, 10));
    minutes += *end == ':' ? (int)strtol(end + 1, &end, 10) : 0;
    static const unsigned marks[] = {TACHO_CREW,     TACHO_FERRY,     TACHO_OUT_OF_SCOPE,
                                     TACHO_PRESUMED, TACHO_DISPROVED, TACHO_WITHHELD,
                                     TACHO_CARD_OUT, TACHO_ENTERED,   0};
    unsigned flags = marks[strcspn("cfopdwxe", (char[]){*end, '\0'})];
    if (*word == 'B') {
        keep_busy(periods, minutes);
    } else if (*word == '|') {
        rest_until(periods, day_of(schedule_end(periods)) + DAY);
    } else if (*word == '/') {
        rest_until(periods, monday_of(schedule_end(periods)) + WEEK);
    } else {
        spend(periods, (tacho_activity)strcspn(letters, (char[]){*word, '\0'}), minutes, flags);
    }
    return end + (flags != 0);
}

static inline void release_hours(void *hours)
{
    tacho_hours_free(hours);
}

static inline void take_words(period_list *periods, const char *words)
{
    while (*words != '\0') {
        words = *words == ' ' ? words + 1 : take_word(periods, words);
    }
}

static inline const tacho_hours *checked(const char *words, const tacho_hours_options *options)
{
    period_list periods = {0};
    take_words(&periods, words);
    tacho_hours *hours = NULL;
    assert_ok(tacho_hours_check(periods.items, periods.count, options, &hours, &error));
    free(periods.items);
    free_at_exit(release_hours, hours);
    return hours;
}

/* "break 271/270 minor; ...", of the rules whose names begin with `rules`. */
static inline const char *listed(const tacho_hours *hours, const char *rules)
{
    const char *text = "";
    for (size_t i = 0; i < hours->infringement_count; i++) {
        const tacho_infringement *found = &hours->infringements[i];
        if (strncmp(found->rule, rules, strlen(rules)) == 0) {
            text = formatted("%s%s%s %d/%d %s", text, *text == '\0' ? "" : "; ", found->rule,
                             found->measured_minutes, found->limit_minutes,
                             tacho_severity_name(found->severity));
        }
    }
    return text;
}

static inline void expect_found(const tacho_hours_options *options, const char *rules,
                                const char *words, const char *expected)
{
    const char *found = listed(checked(words, options), rules);
    cr_expect(text_equal(found, expected), "%s: '%s', not '%s'", words, found, expected);
}

static inline const char *repeated(const char *words, int times)
{
    return times == 0 ? "" : formatted("%s %s", words, repeated(words, times - 1));
}

/* The first minute of each seriousness, counted away from the limit; 0 where there is none. */
typedef struct legal_scale {
    const char *rule;
    int limit;
    int from[TACHO_MOST_SERIOUS + 1];
} legal_scale;

/* Tries the limit, and each threshold with the minute before it, in the place of '#'. `given` is
 * what the other words add to the measure. */
static inline void expect_scale(const tacho_hours_options *options, const char *words, int given,
                                legal_scale scale)
{
    int place = (int)strcspn(words, "#");
    const char *milder = NULL;
    for (tacho_severity severity = TACHO_MINOR; severity <= TACHO_MOST_SERIOUS; severity++) {
        int from = scale.from[severity];
        for (int reached = 0; from != 0 && reached <= 1; reached++) {
            int minutes = reached ? from : from - (from > scale.limit ? 1 : -1);
            const char *name = reached ? tacho_severity_name(severity) : milder;
            expect_found(options, scale.rule,
                         formatted("%.*s0:%d%s", place, words, minutes - given, words + place + 1),
                         name == NULL
                             ? ""
                             : formatted("%s %d/%d %s", scale.rule, minutes, scale.limit, name));
        }
        milder = from == 0 ? milder : tacho_severity_name(severity);
    }
}

#endif
