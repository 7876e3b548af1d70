/* Each planted anomaly alone, in every generation. */
#include "audit/examined.h"
#include "sim/plants.h"

static story story_with(tacho_generation generation, plant_kind kind)
{
    story told = small_story(generation);
    told.begins = TEST_NOW - 60 * DAY;
    told.unit_days = 14;
    story_plant(&told, kind, TEST_NOW - WEEK);
    return told;
}

static examined examine_both(const story *told)
{
    tacho_bytes downloads[] = {invented(told, TACHO_VEHICLE_UNIT),
                               invented(told, TACHO_DRIVER_CARD)};
    return examine_all(downloads, COUNT_OF(downloads));
}

Test(planted, each_is_found_and_no_other_warning)
{
    FOR_EACH_GENERATION(generation)
    {
        for (plant_kind kind = PLANT_NOTHING + 1; kind < PLANT_TWO_VEHICLES; kind++) {
            story told = story_with(generation, kind);
            planted_anomaly planted = story_planted(&told);
            const char *findings = examine_both(&told).findings;
            const char *expected = formatted("%s%c", planted.type, planted.is_warning ? '!' : '.');
            assert_contains(findings, expected);
            cr_expect_eq(occurrences(findings, "!"),
                         planted.is_warning ? occurrences(findings, expected) : 0, "%s gives %s",
                         planted.what, findings);
        }
    }
}

Test(units, withheld_days_are_unknown_and_name_the_lock_and_the_cure)
{
    FOR_EACH_GENERATION(generation)
    {
        story told = story_with(generation, PLANT_WITHHELD_DAYS);
        examined unit = examine(invented(&told, TACHO_VEHICLE_UNIT));
        cr_expect_str_eq(unit.findings, "days-withheld!");
        assert_contains(unit.seen, LOCKING_COMPANY);
        assert_contains(unit.seen, "company card");
        const period_list *periods = &unit.timeline->periods[0];
        tacho_period withheld = periods->items[periods_find(periods, told.planted_on)];
        cr_expect_eq(withheld.flags, TACHO_WITHHELD);
        cr_expect_eq(withheld.end - withheld.start, WITHHELD_DAYS * DAY);
    }
}

Test(units, a_download_with_the_right_card_brings_withheld_days_back)
{
    story told = story_with(TACHO_GENERATION_1, PLANT_WITHHELD_DAYS);
    tacho_bytes downloads[2] = {invented(&told, TACHO_VEHICLE_UNIT)};
    told.plant = PLANT_NOTHING;
    told.now -= HOUR;
    downloads[1] = invented(&told, TACHO_VEHICLE_UNIT);
    cr_expect_str_empty(examine_all(downloads, 2).findings);
}

Test(units, distance_allows_for_a_calibration)
{
    FOR_EACH_GENERATION(generation)
    {
        story told = story_with(generation, PLANT_ODOMETER_SET);
        examined unit = examine(invented(&told, TACHO_VEHICLE_UNIT));
        cr_expect_str_eq(unit.findings, "odometer-set.");
        cr_expect_eq(day_in(unit, format_day(told.planted_on).text).distance_km,
                     (int32_t)story_day_from(&told, told.planted_on).distance);
    }
}

Test(units, a_factorys_unset_fields_and_a_makers_purpose)
{
    FOR_EACH_GENERATION(generation)
    {
        story told = small_story(generation);
        told.is_untidy = true;
        examined unit = examine(invented(&told, TACHO_VEHICLE_UNIT));
        const timeline_entry *made = unit.timeline->entries[ENTRY_CALIBRATION].items;
        cr_assert_eq(unit.timeline->entries[ENTRY_CALIBRATION].count, 3);
        cr_expect_eq(made[0].next_calibration, TACHO_NO_TIME);
        cr_expect(made[0].vin == NULL && made[0].vehicle == NULL && made[0].tyre_size == NULL);
        cr_expect_str_eq(made[1].description, "Manufacturer specific (83)");
        cr_expect_eq(occurrences(unit.findings, "!"), 0, "%s", unit.findings);
    }
}

Test(units, a_wrong_clock_casts_doubt_on_the_card_that_was_in_it)
{
    story told = story_with(TACHO_GENERATION_1, PLANT_CLOCK_SET);
    examined both = examine_both(&told);
    cr_expect_eq(occurrences(both.findings, "clock-adjusted!"), 2, "%s", both.findings);
    assert_contains(both.seen, "This card had been in it");
}

static const char *audit_of_parking(int32_t code)
{
    tacho_timeline *unit = NULL;
    assert_ok(tacho_timeline_new(&unit, &error));
    free_at_exit(release_timeline, unit);
    unit->kind = TACHO_VEHICLE_UNIT;
    tacho_time night = at("2026-10-27");
    periods_append(&unit->periods[0],
                   (tacho_period){night, night + 6 * HOUR, TACHO_REST, TACHO_CARD_OUT, NULL, NULL});
    LIST_PUSH(&unit->entries[ENTRY_EVENT],
              (timeline_entry){
                  .start = night + HOUR, .end = night + 3 * HOUR, .code = code, .description = ""});
    subject_audit audit = {.timeline = unit};
    assert_ok(audit_finish(&audit, &error));
    cr_assert_eq(audit.observations.count, 1);
    cr_expect_eq(audit.observations.items[0].type, ANOMALY_EVENT_NEAR_REST);
    const char *weight = tacho_weight_name(audit.observations.items[0].weight);
    audit_free(&audit);
    return weight;
}

Test(units, events_while_it_stands_without_a_card)
{
    cr_expect_str_eq(audit_of_parking(EVENT_MOTION_CONFLICT), "warning");
    cr_expect_str_eq(audit_of_parking(EVENT_POWER_INTERRUPTION), "note");
}
