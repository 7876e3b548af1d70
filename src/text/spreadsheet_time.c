#include "text/spreadsheet_time.h"

#include <strings.h>

#include "base/text.h"

enum {
    SERIAL_OF_2100 = 73051,
    LARGEST_OFFSET = 14 * HOUR
};

typedef struct number_token {
    int value;
    size_t digits;
} number_token;

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static bool is_letter(char character)
{
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
}

static number_token take_number(const char **text, size_t most_digits)
{
    number_token number = {0, 0};
    for (; is_digit(**text) && number.digits < most_digits; ++*text, number.digits++) {
        number.value = number.value * 10 + (**text - '0');
    }
    return number;
}

/* The position, from 1, of the name that the next word spells or begins; 0 leaves the word. */
static int take_name(const char **text, const char *const *names, int count)
{
    size_t length = 0;
    while (is_letter((*text)[length])) {
        length++;
    }
    for (int i = 0; length >= 3 && i < count; i++) {
        if (strncasecmp(*text, names[i], length) == 0) {
            *text += length;
            return i + 1;
        }
    }
    return 0;
}

typedef struct written_date {
    number_token numbers[3];
    int named_month_at; /* or -1 */
    char separator;
} written_date;

static bool take_date(const char **text, written_date *date)
{
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    static const char *const weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                           "friday", "saturday", "sunday"};
    take_name(text, weekdays, 7);
    *date = (written_date){.named_month_at = -1};
    bool compact = strspn(*text, "0123456789") == 8;
    for (int i = 0; i < 3; i++) {
        if (i == 1) {
            date->separator = **text;
        }
        *text += compact ? 0 : strspn(*text, " ,./-");
        date->numbers[i] = take_number(text, compact && i > 0 ? 2 : 4);
        if (date->numbers[i].digits == 0) {
            date->numbers[i].value = take_name(text, months, 12);
            if (date->numbers[i].value == 0 || date->named_month_at >= 0) {
                return false;
            }
            date->named_month_at = i;
        }
    }
    return !is_digit(**text);
}

static bool take_offset(const char **text, tacho_time *offset)
{
    bool named = strncasecmp(*text, "UTC", 3) == 0 || strncasecmp(*text, "GMT", 3) == 0;
    bool zulu = (**text | 0x20) == 'z';
    *text += named ? 3 : zulu;
    if ((**text != '+' && **text != '-') || !is_digit((*text)[1])) {
        return named || zulu;
    }
    int sign = *(*text)++ == '-' ? -1 : 1;
    *offset = take_number(text, 2).value * HOUR;
    *text += **text == ':';
    *offset = sign * (*offset + take_number(text, 2).value * MINUTE);
    return true;
}

/* The seconds since midnight, or -1. No clock at all is midnight. */
static tacho_time take_clock(const char **text)
{
    *text += strspn(*text, " ,.Tt");
    if (**text == '\0') {
        return 0;
    }
    number_token hour = take_number(text, 2);
    *text += **text == ':' || **text == '.' || **text == 'h';
    number_token minute = take_number(text, 2);
    *text += (**text == ':' || **text == '.') && is_digit((*text)[1]);
    number_token second = take_number(text, 2);
    if (**text == '.' || **text == ',') {
        *text += 1 + strspn(*text + 1, "0123456789");
    }
    *text += strspn(*text, " ");
    bool twelve_hour =
        ((**text | 0x20) == 'a' || (**text | 0x20) == 'p') && ((*text)[1] | 0x20) == 'm';
    if (hour.digits == 0 || minute.digits != 2 || minute.value > 59 || second.value > 60 ||
        hour.value * 60 + minute.value > MINUTES_PER_DAY ||
        (twelve_hour && (hour.value < 1 || hour.value > 12))) {
        return -1;
    }
    if (twelve_hour) {
        hour.value = hour.value % 12 + ((**text | 0x20) == 'p' ? 12 : 0);
        *text += 2 + strspn(*text + 2, " ");
    }
    return hour.value * HOUR + minute.value * MINUTE;
}

static tacho_time time_of(number_token year, number_token month, number_token day,
                          tacho_time since_midnight)
{
    civil_time civil = {
        .year = year.value + (year.digits == 2 ? 2000 : 0), .month = month.value, .day = day.value};
    bool valid = civil.year >= 2000 && civil.year < 2100 && civil_is_valid(civil);
    return valid ? civil_to_time(civil) + since_midnight : TACHO_NO_TIME;
}

/* A cell that has lost its format: days, and the fraction of one. */
static tacho_time serial_time(const char *text)
{
    number_token days = take_number(&text, 6);
    double fraction = 0;
    double unit = 0.1;
    for (text += *text == '.' || *text == ','; is_digit(*text); text++) {
        fraction += unit * (*text - '0');
        unit /= 10;
    }
    tacho_time time = (days.value - SERIAL_OF_1970) * DAY +
                      (tacho_time)(fraction * MINUTES_PER_DAY + 0.5) * MINUTE;
    return *text == '\0' && days.digits == 5 && time >= YEAR_2000 && days.value < SERIAL_OF_2100
               ? time
               : TACHO_NO_TIME;
}

written_time spreadsheet_time_read(const char *text)
{
    written_time time = {serial_time(text), serial_time(text), false};
    written_date date;
    if (time.day_first != TACHO_NO_TIME || !take_date(&text, &date)) {
        return time;
    }
    tacho_time clock = take_clock(&text);
    tacho_time offset = 0;
    time.has_offset = take_offset(&text, &offset);
    if (clock < 0 || *text != '\0' || offset > LARGEST_OFFSET || offset < -LARGEST_OFFSET) {
        return time;
    }
    const number_token *numbers = date.numbers;
    time.day_first = time_of(numbers[2], numbers[1], numbers[0], clock - offset);
    time.month_first = time_of(numbers[2], numbers[0], numbers[1], clock - offset);
    if (numbers[0].digits == 4) {
        time.day_first = time.month_first =
            time_of(numbers[0], numbers[1], numbers[2], clock - offset);
    } else if (date.named_month_at == 0) {
        time.day_first = time.month_first;
    } else if (date.named_month_at == 1 || date.separator == '.') {
        /* Nobody writes the month first with dots. */
        time.month_first = time.day_first;
    }
    return time;
}
