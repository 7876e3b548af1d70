/* Finding hard braking in untidy speed data. */
#include "base/random.h"
#include "incident/incident.h"
#include "incident/units.h"

static void keep(const tacho_braking *braking, void *text)
{
    buffer_printf(text, "%d-%d %d>%d%s%s%s%s%s;", (int)(braking->start - TEN),
                  (int)(braking->end - TEN), braking->from_kmh, braking->to_kmh,
                  braking->is_beyond_tyres ? " beyond" : "", braking->is_cut ? " cut" : "",
                  braking->is_proven ? "" : " unproven", braking->doubt == NULL ? "" : " ",
                  braking->doubt == NULL ? "" : braking->doubt);
}

/* Each as its seconds after TEN, its speeds and its flags. */
static const char *found_in(tacho_incident *incident, double threshold)
{
    byte_buffer text = {0};
    assert_ok(tacho_incident_find(incident, threshold, keep, &text, &error));
    buffer_byte(&text, '.');
    return (const char *)kept(&text).data;
}

#define expect_found(expected, ...)                                                                \
    cr_expect_str_eq(found_in(INCIDENT_OF(unit_with(BLOCKS(__VA_ARGS__))), 0), expected)

Test(braking, the_threshold_is_a_fall_of_11_kmh_unless_another_is_given)
{
    expect_found("23-29 80>0;.", EXAMPLE_STOP);
    expect_found(".", BLOCK(TEN, 20, 80, 70, 60));
    tacho_incident *incident =
        INCIDENT_OF(unit_with(BLOCKS(BLOCK(TEN, 20, 80, 69, 69, 60, 60, 59))));
    cr_assert_str_eq(found_in(incident, 0), "20-21 80>69;.");
    cr_assert_str_eq(found_in(incident, 2.5), "20-21 80>69;22-23 69>60;.");
    cr_assert_str_eq(found_in(incident, 0.2), "20-21 80>69;22-23 69>60;24-25 60>59;.");
    cr_assert_str_eq(found_in(incident, 3.1), ".");
    cr_assert_eq(tacho_incident_find(incident, -1, keep, NULL, NULL), TACHO_ERROR_ARGUMENT);
}

Test(braking, one_across_two_blocks_is_one_in_whatever_order_and_second_they_come)
{
    tacho_bytes first = BLOCK(TEN + 17, 58, 80, 62);
    tacho_bytes second = BLOCK(TEN + 77, 0, 44, 26, 8, 1, 1, 0);
    expect_found("75-82 80>0;.", first, second);
    expect_found("75-82 80>0;.", second, first);
    expect_found("75-82 80>0;.", first, first, second, second, first);
    expect_found("75-82 80>0;.", first, BLOCK(TEN + 70, 5, 80, 62, 44, 26, 8, 1, 1, 0));
}

Test(braking, no_fall_is_made_of_a_gap_or_an_unknown_second)
{
    expect_found(".", BLOCK(TEN, 0, 80), BLOCK(TEN + 61, 0, 0));
    expect_found(".", BLOCK(TEN, 20, 80, FF, 0));
    expect_found(".", BLOCK(TEN, 20, 80, 254, 80));
    expect_found(".", BLOCK(TEN, 0, 80), BLOCK(TEN + 30, 0, 20));
    expect_found(".", BLOCK(0, 20, 80, 40));
    expect_found("20-21 80>60 cut;.", BLOCK(TEN, 20, 80, 60, FF));
    expect_found("20-22 80>40;.", BLOCK(TEN, 20, 80, 60, FF), BLOCK(TEN + 10, 10, 80, 60, 40));
}

Test(braking, what_tyres_cannot_give_and_what_no_vehicle_does_are_marked)
{
    expect_found("20-21 80>45;.", BLOCK(TEN, 20, 80, 45));
    expect_found("20-21 80>44 beyond;.", BLOCK(TEN, 20, 80, 44));
    expect_found("20-21 80>0 beyond impossible-speed;.", BLOCK(TEN, 20, 80, 0, 80));
}

Test(braking, seconds_recorded_twice_are_searched_in_both_versions_and_marked)
{
    expect_found("23-29 80>0 disputed;.", BLOCK(TEN, 0, 50), EXAMPLE_STOP);
    tacho_bytes many[32] = {EXAMPLE_STOP};
    for (uint8_t i = 1; i < 30; i++) {
        many[i] = BLOCK(TEN, 0, i);
    }
    many[30] = EXAMPLE_STOP;
    cr_assert_str_eq(found_in(INCIDENT_OF(unit_with(many)), 0), "23-29 80>0 disputed;.");
}

Test(braking, a_forged_speed_is_never_proven_and_casts_no_doubt_on_a_signed_one)
{
    tacho_bytes genuine = unit_with(BLOCKS(EXAMPLE_STOP));
    tacho_bytes forged = with_forged_speed(genuine, 5, 95);
    cr_assert_str_eq(found_in(INCIDENT_OF(forged), 0), "5-6 95>82 unproven;23-29 80>0 unproven;.");
    const char *both = "5-6 95>82 unproven disputed;23-29 80>0;.";
    cr_assert_str_eq(found_in(INCIDENT_OF(forged, genuine), 0), both);
    cr_assert_str_eq(found_in(INCIDENT_OF(genuine, forged), 0), both);
}

Test(braking, speeds_under_a_changed_vin_are_not_proven)
{
    tacho_bytes unit = unit_with(BLOCKS(EXAMPLE_STOP));
    const uint8_t *vin = memmem(unit.data, unit.size, "TESTVEH1CLE", 11);
    tacho_incident *incident = INCIDENT_OF(spliced(unit, (size_t)(vin - unit.data), 1, BYTES('B')));
    cr_assert_str_eq(found_in(incident, 0), "23-29 80>0 unproven;.");
    assert_contains(written(incident, TEN + 29, 9, 0, TACHO_INCIDENT_HTML),
                    "does not prove that they are this vehicle&#39;s");
}

Test(braking, near_a_calibration_it_may_be_a_test_signal)
{
    story told = small_story(TACHO_GENERATION_1);
    told.begins = day_of(TEN);
    tacho_incident *incident = INCIDENT_OF(unit_of_story(&told, BLOCKS(BLOCK(TEN, 20, 180, 100))));
    cr_assert_str_eq(found_in(incident, 0), "20-21 180>100 beyond workshop;.");
    assert_contains(written(incident, TEN + 21, 9, 0, TACHO_INCIDENT_HTML), "test signals");
}

Test(braking, another_vehicle_is_refused)
{
    story other = small_story(TACHO_GENERATION_1);
    other.number = 2;
    tacho_file *file = parsed(invented(&other, TACHO_VEHICLE_UNIT), 0);
    cr_assert_eq(tacho_incident_add(INCIDENT_OF(unit_with(BLOCKS(EXAMPLE_STOP))), file, "b",
                                    verified(test_trust(), file), NULL),
                 TACHO_ERROR_ARGUMENT);
}

enum {
    SECONDS = 600
};

typedef struct rebuilt {
    uint8_t speeds[SECONDS];
    bool is_joined[SECONDS]; /* to the second before */
} rebuilt;

static void rebuild(tacho_time start, tacho_bytes speeds, void *context)
{
    rebuilt *whole = context;
    for (size_t i = 0; i < speeds.size; i++) {
        size_t second = (size_t)(start - TEN) + i;
        cr_assert_eq(whole->speeds[second], FF, "second %zu is in two strands", second);
        whole->speeds[second] = speeds.data[i];
        whole->is_joined[second] = i > 0;
    }
}

Test(braking, any_cuts_of_one_drive_come_together_again)
{
    seeded_random random = {1};
    for (int round = 0; round < 200; round++) {
        uint8_t drive[SECONDS];
        bool is_held[SECONDS] = {false};
        for (size_t i = 0; i < SECONDS; i++) {
            drive[i] = (uint8_t)random_below(&random, 221);
        }
        speed_track track = {.speeds = {0}};
        for (int count = random_between(&random, 1, 25); count > 0; count--) {
            size_t first = random_below(&random, SECONDS - 60);
            track_add(&track, TEN + (tacho_time)first, (tacho_bytes){drive + first, 60},
                      random_below(&random, 3), SPEED_PROVEN);
            memset(is_held + first, true, 60);
        }
        rebuilt whole = {.is_joined = {false}};
        memset(whole.speeds, FF, SECONDS);
        cr_assert(track_settle(&track) && track_each_strand(&track, rebuild, &whole));
        bool is_right = true;
        for (size_t i = 0; i < SECONDS; i++) {
            speed_second second = track_second(&track, TEN + (tacho_time)i);
            is_right &= second.state == (is_held[i] ? SECOND_MEASURED : SECOND_ABSENT) &&
                        whole.speeds[i] == (is_held[i] ? drive[i] : FF) &&
                        second.kmh == whole.speeds[i] &&
                        whole.is_joined[i] == (i > 0 && is_held[i] && is_held[i - 1]);
        }
        cr_assert(is_right, "round %d", round);
        track_free(&track);
    }
}
