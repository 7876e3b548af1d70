/* Day bars, the map and the grouping of events, from timelines made for each case. */
#include "report/drawings.h"
#include "report/outlines.h"
#include "report/report.h"
#include "support/support.h"

static const char *bars_of(tacho_period *periods, size_t count, const tacho_zone *zone)
{
    tacho_day day = {.date = day_of(periods[count - 1].start)};
    tacho_timeline timeline = {.days = {.items = &day, .count = 1},
                               .periods = {{.items = periods, .count = count}}};
    byte_buffer out = {0};
    draw_weeks(&out, &timeline, &(view_range){day.date, day.date, zone}, NULL);
    return (const char *)kept(&out).data;
}

Test(bars, each_period_is_told_to_the_pointer_and_in_a_list)
{
    tacho_period periods[] = {
        {at("2026-06-03 20:00"), at("2026-06-04 06:05"), TACHO_REST, TACHO_FERRY, NULL, NULL},
        {at("2026-06-04 06:05"), at("2026-06-04 10:35"), TACHO_DRIVING, 0, "A<B", NULL},
        {at("2026-06-04 10:35"), at("2026-06-05"), TACHO_DRIVING, TACHO_PRESUMED, "A<B", NULL}};
    const char *bars = bars_of(periods, COUNT_OF(periods), NULL);
    static const char *const told[] = {"00:00–06:05 rest, 6 h 05, ferry or train",
                                       "06:05–10:35 driving, 4 h 30, A&#60;B",
                                       "10:35–24:00 unknown, 13 h 25"};
    for (size_t i = 0; i < COUNT_OF(told); i++) {
        assert_contains(bars, formatted("<title>%s</title>", told[i]));
        assert_contains(bars, formatted("<li>%s<", told[i]));
    }
    assert_contains(bars, "Thu 4 Jun");
    cr_expect_null(strstr(bars, "style="), "the page's policy forbids it");
}

Test(bars, a_period_across_the_change_of_clocks_keeps_its_true_length)
{
    tacho_period night = {
        at("2026-10-25 00:45"), at("2026-10-25 01:15"), TACHO_DRIVING, 0, NULL, NULL};
    const char *bars = bars_of(&night, 1, zone_shared("Europe/Berlin"));
    assert_contains(bars, "<li>02:45–02:15 driving, 30 min");
    cr_expect_null(strstr(bars, "width=-"));
}

typedef struct land_search {
    map_point place;
    size_t countries;
} land_search;

static void count_if_inside(const map_point *ring, size_t count, void *context)
{
    land_search *search = context;
    map_point place = search->place;
    size_t crossings = 0;
    for (size_t i = 0; i < count; i++) {
        map_point from = ring[i];
        map_point to = ring[(i + 1) % count];
        crossings += (from.latitude > place.latitude) != (to.latitude > place.latitude) &&
                     place.longitude < from.longitude + (to.longitude - from.longitude) *
                                                            (place.latitude - from.latitude) /
                                                            (to.latitude - from.latitude);
    }
    search->countries += crossings % 2;
}

Test(map, cities_lie_in_one_country_and_seas_in_none)
{
    /* Warsaw, Madrid, Luxembourg, Murmansk, Almaty and Chicago; then the Channel, the Baltic, the
     * Norwegian Sea and the Sea of Marmara. */
    static const land_search places[] = {
        {{21.01, 52.23}, 1}, {{-3.70, 40.42}, 1}, {{6.13, 49.61}, 1}, {{33.2, 68.9}, 1},
        {{76.9, 43.4}, 1},   {{-88.2, 41.8}, 1},  {{1.5, 51.0}, 0},   {{19.0, 56.0}, 0},
        {{0.0, 68.0}, 0},    {{28.2, 40.75}, 0}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        land_search search = {places[i].place, 0};
        cr_assert(outlines_visit(count_if_inside, &search));
        cr_expect_eq(search.countries, places[i].countries, "place %zu", i);
    }
}

static const char *map_at(double longitude, double latitude)
{
    timeline_entry fix = {.kind = ENTRY_POSITION,
                          .start = TEST_NOW,
                          .has_position = true,
                          .latitude = latitude,
                          .longitude = longitude};
    tacho_timeline timeline = {.entries = {[ENTRY_POSITION] = {.items = &fix, .count = 1}}};
    byte_buffer out = {0};
    cr_assert(draw_positions(&out, &timeline, &(view_range){0}));
    return (const char *)kept(&out).data;
}

Test(map, has_only_the_land_that_shows_and_its_credit)
{
    const char *luxembourg = map_at(6.13, 49.61);
    assert_contains(luxembourg, "<path class=land d=\"M");
    assert_contains(luxembourg, "Natural Earth");
    cr_expect_lt(strlen(luxembourg), 8000);
    assert_contains(map_at(-35, 45), "<path class=land d=\"\"");
    assert_contains(map_at(180, -90), "class=spot");
}

Test(events, those_alike_share_a_row_that_still_has_each)
{
    timeline_entry events[4];
    for (size_t i = 0; i < COUNT_OF(events); i++) {
        tacho_time start = at("2026-10-19 08:00") + (tacho_time)i * DAY;
        events[i] = (timeline_entry){.kind = ENTRY_EVENT,
                                     .start = start,
                                     .end = i == 2 ? TACHO_NO_TIME : start + 10 * MINUTE,
                                     .code = i == 1 ? 4 : 8,
                                     .description = i == 1 ? "no card" : "no power",
                                     .vehicle = i == 3 ? "CD 2" : "AB 1"};
    }
    tacho_timeline timeline = {.entries = {[ENTRY_EVENT] = {.items = events, .count = 4}}};
    byte_buffer out = {0};
    section_events(&out, &timeline, &(view_range){0});
    const char *section = (const char *)kept(&out).data;
    cr_expect(occurrences(section, "<tr><td") == 2 && occurrences(section, "<li>") == 3);
    assert_contains(section, "Mon 2026-10-19 08:00<br><small>last: Thu 2026-10-22 08:00");
    assert_contains(section, "<li>Wed 2026-10-21 08:00, AB 1</li>");
    assert_contains(section, ">3</td><td class=number>≥ 20 min</td><td>AB 1, CD 2<");
}
