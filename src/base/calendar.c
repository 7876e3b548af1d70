#include "base/calendar.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/bytes.h"

/* Counting years from March puts the leap day last. Day 0 of that count is 0000-03-01. */
enum {
    DAYS_BEFORE_1970 = 719468,
    DAYS_IN_400_YEARS = 146097
};

civil_time civil_from_time(tacho_time time)
{
    uint64_t since_day_0 = (uint64_t)time + DAYS_BEFORE_1970 * (uint64_t)DAY;
    uint32_t second = (uint32_t)(since_day_0 % DAY);
    uint32_t quarters = 4 * (uint32_t)(since_day_0 / DAY) + 3;
    uint32_t century = quarters / DAYS_IN_400_YEARS;
    uint32_t in_century = quarters % DAYS_IN_400_YEARS | 3;
    uint32_t day_of_year = in_century % 1461 / 4;
    uint32_t month = (5 * day_of_year + 2) / 153;
    return (civil_time){
        .year = (int)(100 * century + in_century / 1461 + (month >= 10)),
        .month = (int)(month >= 10 ? month - 9 : month + 3),
        .day = (int)(day_of_year - (153 * month + 2) / 5 + 1),
        .hour = (int)(second / 3600),
        .minute = (int)(second / 60 % 60),
        .second = (int)(second % 60),
    };
}

tacho_time civil_to_time(civil_time civil)
{
    int64_t year = civil.year - (civil.month <= 2);
    int64_t month = (civil.month + 9) % 12;
    int64_t days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 +
                   civil.day - 1 - DAYS_BEFORE_1970;
    return days * DAY + civil.hour * HOUR + civil.minute * MINUTE + civil.second;
}

bool civil_is_valid(civil_time civil)
{
    if (civil.year < 1 || civil.year > 9999 || civil.month < 1 || civil.month > 12) {
        return false;
    }
    civil_time same = civil_from_time(civil_to_time(civil));
    return memcmp(&same, &civil, sizeof civil) == 0;
}

const char *weekday_name(tacho_time time)
{
    static const char *const names[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    return names[weekday_of(time)];
}

tacho_time add_months(tacho_time time, int months)
{
    civil_time civil = civil_from_time(time);
    int month = civil.year * 12 + civil.month - 1 + months;
    civil.year = month / 12;
    civil.month = month % 12 + 1;
    while (civil.day > 28 && !civil_is_valid(civil)) {
        civil.day--;
    }
    return civil_to_time(civil);
}

void write_iso_time(tacho_time time, char text[ISO_TIME_LENGTH])
{
    static const char pattern[ISO_TIME_LENGTH] = "0000-00-00T00:00:00Z";
    civil_time civil = civil_from_time(time);
    memcpy(text, pattern, sizeof pattern);
    write_two_digits(text, (unsigned)civil.year / 100 % 100);
    write_two_digits(text + 2, (unsigned)civil.year % 100);
    write_two_digits(text + 5, (unsigned)civil.month);
    write_two_digits(text + 8, (unsigned)civil.day);
    write_two_digits(text + 11, (unsigned)civil.hour);
    write_two_digits(text + 14, (unsigned)civil.minute);
    write_two_digits(text + 17, (unsigned)civil.second);
}

time_text format_iso(tacho_time time)
{
    time_text result = {{0}};
    write_iso_time(time, result.text);
    return result;
}

time_text format_day(tacho_time time)
{
    time_text result = format_iso(time);
    result.text[10] = '\0';
    return result;
}

time_text format_minute(tacho_time time)
{
    time_text result = format_iso(time);
    result.text[10] = ' ';
    result.text[16] = '\0';
    return result;
}

time_text format_duration(int64_t minutes)
{
    time_text result;
    if (minutes < 60) {
        snprintf(result.text, sizeof result.text, "%" PRId64 " min", minutes);
    } else if (minutes % 60 == 0) {
        snprintf(result.text, sizeof result.text, "%" PRId64 " h", minutes / 60);
    } else {
        snprintf(result.text, sizeof result.text, "%" PRId64 " h %02d", minutes / 60,
                 (int)(minutes % 60));
    }
    return result;
}

bool parse_day(const char *text, tacho_time *day)
{
    static const char pattern[] = "9999-99-99";
    int fields[3] = {0};
    size_t field = 0;
    for (size_t i = 0; i < sizeof pattern; i++) {
        if (pattern[i] == '9' && text[i] >= '0' && text[i] <= '9') {
            fields[field] = fields[field] * 10 + text[i] - '0';
        } else if (pattern[i] == text[i]) {
            field += text[i] == '-';
        } else {
            return false;
        }
    }
    civil_time civil = {.year = fields[0], .month = fields[1], .day = fields[2]};
    if (!civil_is_valid(civil) || civil.year <= 1970 || civil.year > 2105) {
        return false;
    }
    *day = civil_to_time(civil);
    return true;
}
