/* Vehicles that only our drivers' cards know. */
#include "archive/sightings.h"
#include "support/archives.h"

#define VIN "TESTVEH1CLE000001"

static json_t *due_vehicles(const char *today)
{
    json_t *rows = json_lines(run_archive("due", "--json", "--today", today).out);
    for (size_t i = json_array_size(rows); i-- > 0;) {
        const json_t *row = json_array_get(rows, i);
        if (!text_equal(string_in(row, "of"), "vehicle") ||
            !text_equal(string_in(row, "type"), "never-downloaded")) {
            json_array_remove(rows, i);
        }
    }
    return rows;
}

static size_t count_due(void)
{
    return json_array_size(due_vehicles("2026-11-01"));
}

static void add(tacho_bytes download)
{
    expect_status(0, run_archive("add", write_scratch("download.ddd", download)));
}

/* A card on which every use has this text, padded, in place of that one. */
static tacho_bytes card_with_uses(tacho_generation generation, const char *old, const char *new)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, generation);
    tacho_bytes uses =
        joined(file_card_block(parsed(card, 0), EF_VEHICLES, generation)->contents, NO_BYTES);
    for (uint8_t *found; (found = memmem(uses.data, uses.size, old, strlen(old))) != NULL;) {
        bytes_copy(found, bytes_of_text(new));
    }
    return with_card_file(card, EF_VEHICLES, generation, uses);
}

Test(sightings, a_vehicle_is_due_until_its_unit_is_downloaded)
{
    static const char *const subjects[] = {NULL, "plate-SIM101", VIN, VIN};
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
         generation++) {
        expect_status(0, run_program("rm", "-rf", "fleet"));
        add(invented_small(TACHO_DRIVER_CARD, generation));
        cr_assert_eq(count_due(), 1);
        const json_t *duty = row_with(due_vehicles("2026-11-01"), "name", "SIM 101");
        cr_assert_str_eq(string_in(duty, "subject"), subjects[generation]);
        cr_assert_str_eq(string_in(duty, "last"), "2026-10-30");
        cr_assert_eq(json_array_size(due_vehicles("2027-11-15")), 0);
        add(invented_small(TACHO_VEHICLE_UNIT, generation));
        cr_assert_eq(count_due(), 0);
    }
}

Test(sightings, one_that_is_not_ours_stays_dismissed_when_its_vin_is_learnt)
{
    add(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
    assert_contains(expect_status(0, run_archive("retire", "--vehicle", "sim101")).out,
                    "not our vehicle");
    add(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2));
    expect_status(0, run_archive("reindex"));
    cr_assert_eq(count_due(), 0);
    expect_status(0, run_archive("retire", "--vehicle", VIN, "--undo"));
    cr_assert_eq(count_due(), 1);
}

Test(sightings, one_that_becomes_ours_after_all_is_not_taken_for_sold)
{
    add(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2));
    expect_status(0, run_archive("retire", "--vehicle", VIN, "--on", "2026-10-29"));
    add(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2));
    cr_assert_eq(
        count_rows(archive_rows(1, "due", "--today", "2027-03-01"), "type", "unit-download"), 1);
}

Test(sightings, spacing_does_not_part_a_plate_from_its_unit_but_another_vin_does)
{
    add(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1));
    add(card_with_uses(TACHO_GENERATION_1, "SIM 101", "sim-101"));
    add(card_with_uses(TACHO_GENERATION_1, "SIM 101", "???????"));
    cr_assert_eq(count_due(), 0);
    add(card_with_uses(TACHO_GENERATION_2_2, VIN, "TESTVEH1CLE000009"));
    cr_assert_eq(count_rows(due_vehicles("2026-11-01"), "subject", "TESTVEH1CLE000009"), 1);
}

Test(sightings, a_whole_plate_is_not_taken_for_part_of_one_of_ours)
{
    add(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1));
    add(card_with_uses(TACHO_GENERATION_1, "SIM 101", "SIM 10 "));
    assert_contains(run_archive("retire", "--vehicle", "SIM 10").out, "SIM 10 is not our vehicle");
    cr_assert_eq(count_due(), 0);
}

Test(sightings, the_index_says_who_was_in_what)
{
    invent_downloads(4);
    expect_status(0, run_archive("add", "in"));
    tacho_archive *archive = NULL;
    sighting_list list = {0};
    assert_ok(tacho_archive_open(scratch("fleet"), 0, NULL, &archive, &error));
    assert_ok(archive_sightings(archive, true, "D-SIM10000000010", &list, &error));
    assert_ok(archive_sightings(archive, false, VIN, &list, &error));
    cr_assert_eq(list.seen.count, 2);
    cr_assert(text_equal(list.seen.items[0].subject, VIN) && list.seen.items[0].has_files);
    cr_assert_str_eq(list.seen.items[1].subject, "D-SIM10000000010");
    sighting_list_free(&list);
    tacho_archive_close(archive);
}
