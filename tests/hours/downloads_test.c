/* Timelines merged from invented downloads. */
#include "hours/schedule.h"

static void release_timeline(void *timeline)
{
    tacho_timeline_free(timeline);
}

static tacho_timeline *new_timeline(void)
{
    tacho_timeline *timeline = NULL;
    assert_ok(tacho_timeline_new(&timeline, &error));
    free_at_exit(release_timeline, timeline);
    return timeline;
}

static void add_download(tacho_timeline *timeline, const story *told, tacho_kind kind,
                         tacho_verdict verdict)
{
    assert_ok(tacho_timeline_add(timeline, parsed(invented(told, kind), 0), verdict, &error));
}

static const tacho_hours *hours_of(tacho_timeline *timeline)
{
    const tacho_period *periods = NULL;
    size_t count = 0;
    tacho_hours *hours = NULL;
    assert_ok(tacho_timeline_periods(timeline, &periods, &count, &error));
    assert_ok(tacho_hours_check(periods, count, &goods, &hours, &error));
    free_at_exit(release_hours, hours);
    return hours;
}

/* Every period, day and infringement. */
static const char *described(tacho_timeline *timeline)
{
    byte_buffer text = {0};
    buffer_text(&text, listed(hours_of(timeline), ""));
    for (size_t i = 0; i < timeline->periods[0].count; i++) {
        const tacho_period *period = &timeline->periods[0].items[i];
        buffer_printf(&text, "\n%s %s %u %s %s", format_minute(period->start).text,
                      tacho_activity_name(period->activity), period->flags,
                      period->vehicle == NULL ? "-" : period->vehicle,
                      period->card == NULL ? "-" : period->card);
    }
    for (size_t i = 0; i < timeline->days.count; i++) {
        const tacho_day *day = &timeline->days.items[i];
        buffer_printf(&text, "\n%s %d km", format_day(day->date).text, day->distance_km);
    }
    return (const char *)kept(&text).data;
}

static void expect_same(tacho_timeline *first, tacho_timeline *second)
{
    const char *one = described(first);
    const char *other = described(second);
    size_t same = 0;
    while (one[same] != '\0' && one[same] == other[same]) {
        same++;
    }
    same -= LEAST(same, 40);
    cr_expect(text_equal(one, other), "%.120s\nis not\n%.120s", one + same, other + same);
}

Test(downloads, splitting_a_unit_changes_nothing)
{
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
         generation++) {
        story told = small_story(generation);
        told.lapses = 400;
        told.unit_days = 19;
        tacho_timeline *whole = new_timeline();
        tacho_timeline *parts = new_timeline();
        add_download(whole, &told, TACHO_VEHICLE_UNIT, TACHO_AUTHENTIC);
        told.unit_days = 9;
        /* Out of order, and two of them in the middle of a shift. */
        static const int hours_ago[] = {3 * 24 + 8, 0, 10 * 24 + 9};
        for (size_t i = 0; i < COUNT_OF(hours_ago); i++) {
            told.now = TEST_NOW - hours_ago[i] * HOUR;
            add_download(parts, &told, TACHO_VEHICLE_UNIT, TACHO_AUTHENTIC);
        }
        expect_same(whole, parts);
    }
}

Test(downloads, earlier_and_repeated_card_downloads_change_nothing)
{
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
         generation++) {
        story told = small_story(generation);
        told.lapses = 400;
        tacho_timeline *whole = new_timeline();
        tacho_timeline *parts = new_timeline();
        add_download(whole, &told, TACHO_DRIVER_CARD, TACHO_AUTHENTIC);
        static const int hours_ago[] = {3 * 24 + 8, 0, 10 * 24 + 9, 0, 7};
        for (size_t i = 0; i < COUNT_OF(hours_ago); i++) {
            told.now = TEST_NOW - hours_ago[i] * HOUR;
            add_download(parts, &told, TACHO_DRIVER_CARD, TACHO_AUTHENTIC);
        }
        expect_same(whole, parts);
        cr_expect_gt(hours_of(whole)->infringement_count, 0);
    }
}

Test(downloads, a_year_without_lapses_has_no_infringement)
{
    story told = story_usual(2, TACHO_GENERATION_2_2, TEST_NOW);
    told.lapses = 0;
    tacho_timeline *timeline = new_timeline();
    add_download(timeline, &told, TACHO_DRIVER_CARD, TACHO_AUTHENTIC);
    cr_expect_str_eq(listed(hours_of(timeline), ""), "");
    cr_expect_gt(timeline->days.count, 200);
}

Test(downloads, of_someone_else_are_refused)
{
    story told = small_story(TACHO_GENERATION_1);
    tacho_timeline *timeline = new_timeline();
    add_download(timeline, &told, TACHO_DRIVER_CARD, TACHO_AUTHENTIC);
    told.number++;
    cr_expect_eq(tacho_timeline_add(timeline, parsed(invented(&told, TACHO_DRIVER_CARD), 0),
                                    TACHO_AUTHENTIC, NULL),
                 TACHO_ERROR_ARGUMENT);
}

static void add_condition(tacho_timeline *timeline, int32_t code, int minute)
{
    LIST_PUSH(&timeline->entries[ENTRY_CONDITION],
              (timeline_entry){
                  .kind = ENTRY_CONDITION, .code = code, .start = FIRST_MONDAY + minute * MINUTE});
}

static int minutes_with(const period_list *periods, unsigned flag)
{
    int minutes = 0;
    for (size_t i = 0; i < periods->count; i++) {
        minutes += (periods->items[i].flags & flag) != 0 ? span_minutes(&periods->items[i]) : 0;
    }
    return minutes;
}

Test(conditions, last_until_their_end_and_out_of_scope_until_the_card_is_withdrawn)
{
    tacho_timeline *timeline = new_timeline();
    period_list *periods = &timeline->periods[0];
    spend(periods, TACHO_DRIVING, 300, 0);
    spend(periods, TACHO_UNKNOWN, 100, TACHO_CARD_OUT);
    spend(periods, TACHO_REST, 600, 0);
    add_condition(timeline, CONDITION_OUT_OF_SCOPE_BEGIN, 10);
    add_condition(timeline, CONDITION_OUT_OF_SCOPE_END, 30);
    add_condition(timeline, CONDITION_OUT_OF_SCOPE_BEGIN, 250);
    add_condition(timeline, CONDITION_FERRY_BEGIN, 500);
    add_condition(timeline, CONDITION_FERRY_END, 900);
    timeline_annotate_periods(timeline);
    cr_expect_eq(minutes_with(periods, TACHO_OUT_OF_SCOPE), 20 + 50);
    cr_expect_eq(minutes_with(periods, TACHO_FERRY), 400);
}

/* Requirement 62 names any driver card, not only the driver's. */
Test(conditions, a_card_in_the_other_slot_ends_out_of_scope_too)
{
    tacho_timeline *timeline = new_timeline();
    spend(&timeline->periods[0], TACHO_DRIVING, 300, TACHO_CARD_OUT);
    spend(&timeline->periods[1], TACHO_AVAILABILITY, 100, TACHO_CARD_OUT);
    spend(&timeline->periods[1], TACHO_AVAILABILITY, 200, 0);
    add_condition(timeline, CONDITION_OUT_OF_SCOPE_BEGIN, 10);
    timeline_annotate_periods(timeline);
    cr_expect_eq(minutes_with(&timeline->periods[0], TACHO_OUT_OF_SCOPE), 90);
}
