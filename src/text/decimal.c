/* Rounding, writing and reading decimal numbers. */
#include "text/decimal.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/text.h"

enum {
    MOST_PLACES = 6,
    MOST_EXPONENT = 99
};

static int64_t scale_of(int places)
{
    return places == 0 ? 1 : 10 * scale_of(places - 1);
}

/* A half that binary fractions have put just below itself is still a half. */
static int64_t scaled(double number, int places)
{
    double size = LEAST(magnitude(number) * (double)scale_of(places), 9e18);
    int64_t whole = (int64_t)(size + 0.5 + 1e-7);
    return number < 0 ? -whole : whole;
}

int64_t to_millionths(double number)
{
    return scaled(number, MOST_PLACES);
}

decimal_text format_decimal(double number, int places)
{
    decimal_text written = {""};
    if (!isnan(number)) {
        int64_t size = scaled(magnitude(number), places);
        snprintf(written.text, sizeof written.text, "%s%" PRId64 "%s%.*" PRId64,
                 number < 0 && size > 0 ? "-" : "", size / scale_of(places), places > 0 ? "." : "",
                 places, size % scale_of(places));
    }
    return written;
}

decimal_text format_exact(double number)
{
    int places = MOST_PLACES;
    for (int64_t rest = isnan(number) ? 0 : to_millionths(number); places > 0 && rest % 10 == 0;
         rest /= 10) {
        places--;
    }
    return format_decimal(number, places);
}

static bool take_text(const char **text, const char *wanted)
{
    bool is_there = text_begins_with(*text, wanted);
    *text += is_there ? strlen(wanted) : 0;
    return is_there;
}

/* Returns how many there were. */
static size_t take_digits(const char **text, double *number)
{
    size_t count = strspn(*text, "0123456789");
    for (size_t i = 0; i < count; i++) {
        *number = *number * 10 + (*(*text)++ - '0');
    }
    return count;
}

static bool take_minus(const char **text)
{
    return !take_text(text, "+") &&
           (take_text(text, "-") || take_text(text, "\u2212") || take_text(text, "\u2013"));
}

/* The count of its digits; SIZE_MAX if a group is malformed. */
static size_t take_whole_part(const char **text, const char *grouping, double *number)
{
    bool may_be_grouped = **text != '0';
    size_t count = take_digits(text, number);
    may_be_grouped &= count >= 1 && count <= 3;
    while (take_text(text, grouping) || take_text(text, " ") || take_text(text, "'") ||
           take_text(text, "\u2019")) {
        if (!may_be_grouped || take_digits(text, number) != 3) {
            return SIZE_MAX;
        }
    }
    return count;
}

static double take_exponent(const char **text)
{
    if (!take_text(text, "e") && !take_text(text, "E")) {
        return 0;
    }
    double exponent = 0;
    bool is_negative = take_minus(text);
    if (take_digits(text, &exponent) == 0 || exponent > MOST_EXPONENT) {
        return NO_NUMBER;
    }
    return is_negative ? -exponent : exponent;
}

static double read_with(const char *text, const char *mark, const char *grouping)
{
    bool in_brackets = take_text(&text, "(");
    bool is_negative = in_brackets || take_minus(&text);
    double digits = 0;
    size_t whole = take_whole_part(&text, grouping, &digits);
    size_t places = take_text(&text, mark) ? take_digits(&text, &digits) : 0;
    double exponent = take_exponent(&text);
    is_negative = is_negative || take_text(&text, "-");
    if (whole == SIZE_MAX || whole + places == 0 || places > MOST_EXPONENT || isnan(exponent) ||
        !text_equal(text, in_brackets ? ")" : "")) {
        return NO_NUMBER;
    }
    int shift = (int)exponent - (int)places;
    double scale = 1;
    for (int i = 0; i < MOST(shift, -shift); i++) {
        scale *= 10;
    }
    double size = shift < 0 ? digits / scale : digits * scale;
    return size > LARGEST_DECIMAL ? NO_NUMBER : is_negative ? -size : size;
}

written_number spreadsheet_number_read(const char *text)
{
    return (written_number){read_with(text, ".", ","), read_with(text, ",", ".")};
}
