/* Time zones, against the C library's reading of the same files and rules. */
#include <stdlib.h>
#include <time.h>

#include "base/threads.h"
#include "base/zone.h"
#include "base/zone_file.h"
#include "support/support.h"

static tacho_time system_offset(tacho_time utc)
{
    struct tm parts;
    time_t moment = utc;
    return localtime_r(&moment, &parts)->tm_gmtoff;
}

/* Every ten days, and on both sides of each change between them. */
static void expect_as_system(const char *name, const char *setting, tacho_time until)
{
    tacho_zone *zone = NULL;
    assert_ok(tacho_zone_open(name, &zone, &error));
    setenv("TZ", setting, 1);
    tzset();
    for (tacho_time time = YEAR_2000; time < until; time += 10 * DAY) {
        tacho_time low = time;
        tacho_time high = time + 10 * DAY;
        while (high - low > 1 && system_offset(low) != system_offset(high)) {
            tacho_time middle = low + (high - low) / 2;
            *(system_offset(middle) == system_offset(low) ? &low : &high) = middle;
        }
        if (zone_local(zone, low) - low != system_offset(low) ||
            zone_local(zone, high) - high != system_offset(high)) {
            cr_assert_fail("%s at %s", setting, format_iso(high).text);
        }
    }
    tacho_zone_free(zone);
}

Test(zone, agrees_with_the_c_library_for_as_long_as_a_time_real_lasts)
{
    static const char *const names[] = {"Europe/Berlin",  "Europe/Dublin",       "Europe/Istanbul",
                                        "Europe/Moscow",  "Atlantic/Azores",     "America/Nuuk",
                                        "Asia/Jerusalem", "Australia/Lord_Howe", "Asia/Kathmandu"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        expect_as_system(names[i], names[i], UINT32_MAX - 10 * DAY);
    }
}

/* No changes, and one type. */
static tacho_bytes file_with_rule(const char *rule, int32_t offset)
{
    byte_buffer file = {0};
    for (int table = 0; table < 2; table++) {
        buffer_text(&file, "TZif2");
        buffer_fill(&file, 0, 15 + 4 * 4);
        buffer_number(&file, 1, 4);
        buffer_number(&file, 1, 4);
        buffer_number(&file, (uint32_t)offset, 4);
        buffer_fill(&file, 0, 3);
    }
    buffer_printf(&file, "\n%s\n", rule);
    return kept(&file);
}

Test(zone, works_out_every_form_of_closing_rule_from_the_folder_in_tzdir)
{
    static const char *const rules[] = {
        "CET-1CEST,M3.5.0,M10.5.0/3", "AAA3BBB1:30,J59/1:15:30,J60/+22", "AAA-2BBB,59,300/0",
        "<-02>2<-01>,M3.5.0/-1,M10.5.0/0", "AAA-10BBB,M10.1.6/50,M4.2.3"};
    setenv("TZDIR", scratch("zones"), 1);
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        write_scratch("zones/Invented", file_with_rule(rules[i], 0));
        expect_as_system("Invented", rules[i], at("2030-01-01"));
    }
    tacho_zone *zone = NULL;
    cr_expect_eq(tacho_zone_open("Europe/Berlin", &zone, NULL), TACHO_ERROR_ARGUMENT);
}

static bool is_readable(tacho_bytes bytes)
{
    zone_changes changes = {0};
    bool readable = zone_file_parse(bytes, &changes);
    free(changes.items);
    return readable;
}

Test(zone, refuses_a_damaged_file)
{
    byte_buffer real = {0};
    cr_assert(zone_file_find("Europe/Berlin", &real));
    tacho_bytes whole = kept(&real);
    size_t accepted = 0;
    for (size_t size = 0; size <= whole.size; size++) {
        accepted += is_readable(bytes_slice(whole, 0, size));
    }
    cr_expect_eq(accepted, 1);
    cr_expect(is_readable(file_with_rule("", 3600)));
    cr_expect_not(is_readable(file_with_rule("", 30 * 3600)));
    cr_expect_not(is_readable(file_with_rule("CET-1CEST,M13.5.0,M10.5.0", 0)));
    cr_expect_not(is_readable(file_with_rule("CET-99999999999", 0)));
    cr_expect_not(is_readable(file_with_rule("<CET-1", 0)));

    tacho_zone *zone = NULL;
    tacho_error problem;
    write_scratch("zones/Cut", bytes_slice(whole, 0, 100));
    setenv("TZDIR", scratch("zones"), 1);
    cr_assert_eq(tacho_zone_open("Cut", &zone, &problem), TACHO_ERROR_INPUT);
    assert_contains(problem.message, "damaged");
}

Test(zone, takes_only_names_of_the_database)
{
    static const char *const wrong[] = {"", "Europe", "Europe/../Europe/Berlin", "leapseconds",
                                        "/usr/share/zoneinfo/Europe/Berlin"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        tacho_zone *zone = NULL;
        cr_expect_eq(tacho_zone_open(wrong[i], &zone, NULL), TACHO_ERROR_ARGUMENT, "%s", wrong[i]);
        cr_expect_null(zone_shared(wrong[i]));
    }
}

static void *share_warsaw(void *result)
{
    *(const tacho_zone **)result = zone_shared("Europe/Warsaw");
    return NULL;
}

Test(zone, threads_share_one_opening)
{
    thread_handle threads[4];
    const tacho_zone *zones[COUNT_OF(threads)];
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        cr_assert(thread_start(&threads[i], share_warsaw, &zones[i]));
    }
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        thread_join(threads[i]);
        cr_expect_eq(zones[i], zones[0]);
    }
    cr_expect_eq(zone_local(zones[0], at("2026-07-01")), at("2026-07-01 02:00"));
}
