/* Judging and reading the value of one field. */
#include "eld/values.h"

#include <stdio.h>

#include "eld/check_values.h"

enum {
    MOST_TRAILERS = 3,
    LONGEST_TRAILER = 10
};

#define LARGER_THAN_ANY_FIELD ((int64_t)1000000000)

static bool is_digit(uint8_t character)
{
    return character >= '0' && character <= '9';
}

static bool is_all_digits(tacho_bytes value)
{
    size_t count = 0;
    while (count < value.size && is_digit(value.data[count])) {
        count++;
    }
    return count > 0 && count == value.size;
}

eld_number eld_read_number(tacho_bytes value)
{
    bool is_negative = value.size > 0 && value.data[0] == '-';
    size_t at = is_negative;
    int64_t whole = 0;
    for (; at < value.size && is_digit(value.data[at]); at++) {
        whole = LEAST(whole * 10 + value.data[at] - '0', LARGER_THAN_ANY_FIELD);
    }
    eld_number number = {at > (size_t)is_negative, 0, whole * 100};
    if (at < value.size) {
        tacho_bytes fraction = bytes_from(value, at + 1);
        number.is_number = value.data[at] == '.' && is_all_digits(fraction);
        number.places = fraction.size;
        if (number.is_number) {
            number.hundredths += 10 * (fraction.data[0] - '0');
            number.hundredths += fraction.size > 1 ? fraction.data[1] - '0' : 0;
        }
    }
    number.hundredths = is_negative ? -number.hundredths : number.hundredths;
    return number;
}

int32_t eld_read_count(tacho_bytes value)
{
    eld_number number = eld_read_number(value);
    return number.is_number && number.hundredths >= 0 ? (int32_t)(number.hundredths / 100) : -1;
}

int32_t eld_read_hex(tacho_bytes value)
{
    int32_t number = value.size == 0 ? -1 : 0;
    for (size_t i = 0; i < value.size; i++) {
        int letter = (value.data[i] | 0x20) - 'a';
        if (!is_digit(value.data[i]) && (letter < 0 || letter > 5)) {
            return -1;
        }
        number = (number & 0xFFFFFF) << 4 |
                 (is_digit(value.data[i]) ? value.data[i] - '0' : letter + 10);
    }
    return number;
}

/* A short one that begins with 0 has been through no spreadsheet: 0630 is not 00:06:30. */
static int32_t read_stamp(tacho_bytes value)
{
    value = eld_without_point_zero(value);
    bool is_stamp = is_all_digits(value) && value.size <= ELD_STAMP_DIGITS &&
                    (value.size == ELD_STAMP_DIGITS || value.size == 1 || value.data[0] != '0');
    return is_stamp ? eld_read_count(value) : -1;
}

int32_t eld_read_time(tacho_bytes value)
{
    int32_t digits = read_stamp(value);
    int32_t hour = digits / 10000;
    int32_t minute = digits / 100 % 100;
    int32_t second = digits % 100;
    return digits < 0 || hour > 23 || minute > 59 || second > 59
               ? -1
               : (hour * 60 + minute) * 60 + second;
}

tacho_time eld_read_date(tacho_bytes value)
{
    int32_t digits = read_stamp(value);
    civil_time date = {
        .year = 2000 + digits % 100, .month = digits / 10000, .day = digits / 100 % 100};
    bool is_in_every_month = date.month >= 1 && date.month <= 12 && date.day >= 1 && date.day <= 28;
    return is_in_every_month || civil_is_valid(date) ? civil_to_time(date) : TACHO_NO_TIME;
}

static bool has_length(const field_spec *spec, tacho_bytes value)
{
    size_t length = 0;
    for (size_t i = 0; i < value.size; i++) {
        length += (value.data[i] & 0xC0) != 0x80;
    }
    return length >= (size_t)spec->least && length <= (size_t)spec->most;
}

/* Table 5: the states, the possessions, Canada, Mexico, and all others. */
static bool is_state(tacho_bytes value)
{
    static const char codes[] = "ALAKARAZCACOCTDCDEFLGAHIIAIDILINKSKYLAMAMDMEMIMNMOMSMTNCNDNENHNJNM"
                                "NVNYOHOKORPARISCSDTNTXUTVAVTWAWIWVWY"
                                "ASGUMPPRVI"
                                "ABBCMBNBNFNSNTONPEQCSKYT"
                                "AGBNBSCHCICLCPCSDFDGGEGJHDJAMCMRMXNANLOAPUQEQISISLSOTATBTLVCYUZA"
                                "OT";
    for (const char *code = codes; *code != '\0'; code += 2) {
        if (bytes_equal(value, (tacho_bytes){(const uint8_t *)code, 2})) {
            return true;
        }
    }
    return false;
}

static bool is_vin(tacho_bytes value)
{
    tacho_bytes vin = bytes_from(value, value.data[0] == '-');
    char digit = vin_check_digit(vin);
    return digit != 0 && bytes_number(vin, 8, 1) == (uint8_t)digit;
}

/* A semicolon stands for the comma that a driver typed between two. */
static bool is_trailer_list(tacho_bytes value)
{
    size_t count = 0;
    size_t length = 0;
    for (size_t i = 0; i < value.size && length <= LONGEST_TRAILER; i++) {
        length = value.data[i] == ' ' || value.data[i] == ';' ? 0 : length + 1;
        count += length == 1;
    }
    return count <= MOST_TRAILERS && length <= LONGEST_TRAILER;
}

static bool is_in_capitals(tacho_bytes value)
{
    for (size_t i = 0; i < value.size; i++) {
        if (!is_digit(value.data[i]) && (value.data[i] < 'A' || value.data[i] > 'Z')) {
            return false;
        }
    }
    return true;
}

static eld_problem unless(bool holds, eld_problem problem)
{
    return holds ? PROBLEM_NONE : problem;
}

static eld_problem text_problem(const field_spec *spec, tacho_bytes value)
{
    if (spec->form == SHAPE_HEX && eld_read_hex(value) < 0) {
        return PROBLEM_HEX;
    }
    if (spec->form == SHAPE_DIGITS && !is_all_digits(value)) {
        return PROBLEM_INTEGER;
    }
    if (!has_length(spec, value)) {
        return PROBLEM_LENGTH;
    }
    switch (spec->form) {
    case SHAPE_TRAILERS:
        return unless(is_trailer_list(value), PROBLEM_FORMAT);
    case SHAPE_CAPITALS:
        return unless(is_in_capitals(value), PROBLEM_FORMAT);
    case SHAPE_STATE:
        return unless(is_state(value), PROBLEM_VALUE);
    case SHAPE_VIN:
        return unless(is_vin(value), PROBLEM_VIN);
    default:
        return PROBLEM_NONE;
    }
}

static bool is_choice(tacho_bytes value, const char *choices)
{
    while (*choices != '\0' && (uint8_t)*choices != value.data[0]) {
        choices++;
    }
    return value.size == 1 && *choices != '\0';
}

static eld_problem number_problem(const field_spec *spec, tacho_bytes value)
{
    eld_number number = eld_read_number(value);
    int64_t unit = spec->form == SHAPE_COORDINATE ? 1 : spec->form == SHAPE_TENTHS ? 10 : 100;
    if (spec->form == SHAPE_COORDINATE) {
        if (!number.is_number || number.places < 1 || number.places > 2) {
            return unless(is_choice(value, "XME"), PROBLEM_COORDINATE);
        }
    } else if (spec->form == SHAPE_TENTHS) {
        if (!number.is_number || number.places != 1) {
            return number.is_number ? PROBLEM_FORMAT : PROBLEM_DECIMAL;
        }
    } else if (!number.is_number || number.places > 0) {
        return PROBLEM_INTEGER;
    }
    if (number.hundredths < spec->least * unit || number.hundredths > spec->most * unit) {
        return PROBLEM_RANGE;
    }
    return unless(spec->form != SHAPE_OFFSET || value.size == 2, PROBLEM_LENGTH);
}

eld_problem eld_value_problem(const field_spec *spec, const char *choices, tacho_bytes value)
{
    switch (spec->form) {
    case SHAPE_CHOICE:
        return unless(is_choice(value, choices), PROBLEM_VALUE);
    case SHAPE_DATE:
        return unless(value.size == ELD_STAMP_DIGITS && eld_read_date(value) != TACHO_NO_TIME,
                      PROBLEM_DATE);
    case SHAPE_TIME:
        return unless(value.size == ELD_STAMP_DIGITS && eld_read_time(value) >= 0, PROBLEM_TIME);
    default:
        return spec->form >= SHAPE_INTEGER ? number_problem(spec, value)
                                           : text_problem(spec, value);
    }
}

wanted_text eld_value_wanted(const field_spec *spec, const char *choices)
{
    static const char *const fixed[SHAPE_COORDINATE + 1] = {
        [SHAPE_TRAILERS] = "up to three numbers of up to 10 characters, with a space between",
        [SHAPE_STATE] = "a code of the rule's Table 5, such as WA",
        [SHAPE_VIN] = "17 characters with a right check digit, after '-' if entered by hand",
        [SHAPE_DATE] = "a date as MMDDYY",
        [SHAPE_TIME] = "a time as HHMMSS",
        [SHAPE_OFFSET] = "two digits from 04 to 11",
        [SHAPE_TENTHS] = "from 0.0 to 99999.9, with one decimal"};
    const char *unit = spec->form == SHAPE_HEX        ? "hexadecimal digits"
                       : spec->form == SHAPE_DIGITS   ? "digits"
                       : spec->form == SHAPE_CAPITALS ? "of A to Z and 0 to 9"
                                                      : "characters";
    wanted_text wanted;
    char *text = wanted.text;
    if (fixed[spec->form] != NULL) {
        snprintf(text, sizeof wanted, "%s", fixed[spec->form]);
    } else if (spec->form == SHAPE_CHOICE) {
        snprintf(text, sizeof wanted, "one of the characters %s", choices);
    } else if (spec->form == SHAPE_COORDINATE) {
        snprintf(text, sizeof wanted, "X, M, E, or up to %d degrees with one or two decimals",
                 spec->most / 100);
    } else if (spec->form == SHAPE_INTEGER) {
        snprintf(text, sizeof wanted, "a whole number from %d to %d", spec->least, spec->most);
    } else if (spec->least == spec->most || spec->most == INT32_MAX) {
        snprintf(text, sizeof wanted, "%d %s%s", spec->least, unit,
                 spec->most == INT32_MAX ? " or more" : "");
    } else {
        snprintf(text, sizeof wanted, "%d to %d %s", spec->least, spec->most, unit);
    }
    return wanted;
}
