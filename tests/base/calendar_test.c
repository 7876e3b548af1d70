#include <time.h>

#include "support/support.h"

Test(calendar, agrees_with_the_c_library_over_every_day_of_a_time_real)
{
    for (tacho_time time = 0; time <= UINT32_MAX; time += DAY + 61) {
        struct tm parts;
        char expected[32];
        time_t seconds = time;
        strftime(expected, sizeof expected, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&seconds, &parts));
        if (!text_equal(format_iso(time).text, expected) ||
            civil_to_time(civil_from_time(time)) != time ||
            weekday_of(time) != (parts.tm_wday + 6) % 7) {
            cr_assert_fail("%s", expected);
        }
    }
}

Test(calendar, reads_only_days_that_exist)
{
    tacho_time day = 0;
    cr_assert(parse_day("2024-02-29", &day));
    cr_assert_eq(day, 1709164800);
    const char *wrong[] = {"2026-02-29",  "2026-13-01", "2026-1-1", "26-01-01",
                           "2026-01-01x", "2026/01/01", "",         "2107-01-01"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        cr_assert_not(parse_day(wrong[i], &day), "%s", wrong[i]);
    }
}

Test(calendar, a_month_later_stays_within_that_month)
{
    cr_assert_eq(add_months(at("2026-01-31"), 1), at("2026-02-28"));
    cr_assert_eq(add_months(at("2024-02-29"), -12), at("2023-02-28"));
    cr_assert_eq(add_months(at("2026-12-15"), 1), at("2027-01-15"));
}
