#include "station/deliveries.h"
#include "support/archives.h"
#include "support/logs.h"

static void note_line(bool for_driver, const char *line, void *lines)
{
    cr_assert_not(for_driver);
    buffer_printf(lines, "%s\n", line);
}

static bool always(void *context)
{
    (void)context;
    return true;
}

Test(deliveries, only_files_that_are_fully_written_are_taken)
{
    tacho_bytes unit = invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2);
    tacho_archive *archive = NULL;
    delivery_watch watch = {0};
    byte_buffer lines = {0};
    station_options options = {scratch("box"), SECONDS(10), false, note_line,
                               always,         &lines,      false};
    assert_ok(
        tacho_archive_open(scratch("fleet"), TACHO_ARCHIVE_CREATE, test_trust(), &archive, &error));
    write_scratch("box/card.ddd.part", invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
    write_scratch("box/unit.ddd", (tacho_bytes){unit.data, unit.size - 100});
    for (int second = 0; second <= 60; second += 20) {
        delivery_watch_look(&watch, archive, &options, SECONDS(second));
    }
    write_scratch("box/unit.ddd", unit);
    delivery_watch_look(&watch, archive, &options, SECONDS(70));
    delivery_watch_look(&watch, archive, &options, SECONDS(75));
    cr_assert_eq(lines.size, 0);
    delivery_watch_look(&watch, archive, &options, SECONDS(80));
    delivery_watch_look(&watch, archive, &options, SECONDS(90));
    assert_contains(buffer_string(&lines), "authentic");
    cr_assert_eq(json_array_size(archive_rows(0, "list")), 1);
    cr_assert_eq(count_files(scratch("box")), 2);
    delivery_watch_free(&watch);
    tacho_archive_close(archive);
    buffer_free(&lines);
}

Test(deliveries, a_file_that_cannot_be_read_is_tried_again_but_not_at_every_look)
{
    tacho_archive *archive = NULL;
    delivery_watch watch = {0};
    byte_buffer lines = {0};
    station_options options = {scratch("box"), 0, false, note_line, always, &lines, false};
    assert_ok(
        tacho_archive_open(scratch("fleet"), TACHO_ARCHIVE_CREATE, test_trust(), &archive, &error));
    write_scratch("box/cut.zip", BYTES('P', 'K', 3, 4, 20, 0));
    for (int minute = 0; minute < 90; minute++) {
        delivery_watch_look(&watch, archive, &options, SECONDS(60) * minute);
    }
    cr_assert_eq(occurrences(buffer_string(&lines), "failed"), 2, "%s", buffer_string(&lines));
    delivery_watch_free(&watch);
    tacho_archive_close(archive);
    buffer_free(&lines);
}

Test(deliveries, a_us_log_is_taken_once_it_has_its_end)
{
    tacho_bytes log = invented_log_bytes("2026-10-30", 7, 1);
    tacho_archive *archive = NULL;
    delivery_watch watch = {0};
    byte_buffer lines = {0};
    station_options options = {scratch("box"), SECONDS(10), false, note_line,
                               always,         &lines,      false};
    assert_ok(tacho_archive_open(scratch("fleet"), TACHO_ARCHIVE_CREATE, NULL, &archive, &error));
    for (int second = 0; second <= 120; second += 20) {
        if (second % 80 == 0) {
            write_scratch("box/log.csv",
                          bytes_slice(log, 0, second == 0 ? log.size / 2 : log.size));
        }
        delivery_watch_look(&watch, archive, &options, SECONDS(second));
    }
    cr_assert_eq(occurrences(buffer_string(&lines), "\n"), 1);
    assert_contains(buffer_string(&lines), "): consistent\n");
    delivery_watch_free(&watch);
    tacho_archive_close(archive);
    buffer_free(&lines);
}
