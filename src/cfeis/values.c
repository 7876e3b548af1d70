/* Reading numbers and dates, and matching codes. */
#include "cfeis/values.h"

#include "base/calendar.h"
#include "base/text.h"

enum {
    MOST_DIGITS = 15, /* a double holds so many exactly */
    FIRST_YEAR = 1970,
    LAST_YEAR = 2100
};

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static bool is_digits(const char *text)
{
    return text[0] != '\0' && text[strspn(text, "0123456789")] == '\0';
}

bool cfeis_number_read(const char *text, cfeis_number *number)
{
    bool negative = *text == '-';
    int digits = 0;
    double whole = 0;
    double scale = 1;
    *number = (cfeis_number){0};
    for (text += negative || *text == '+'; *text != '\0'; text++) {
        if (*text == '.' && !number->has_point) {
            number->has_point = true;
        } else if (is_digit(*text) && ++digits <= MOST_DIGITS) {
            whole = whole * 10 + (*text - '0');
            number->decimals += number->has_point;
            scale *= number->has_point ? 10 : 1;
        } else {
            return false;
        }
    }
    /* One division of exact numbers, so 0.9 and 0.900 come out the same. */
    number->value = (negative && whole > 0 ? -whole : whole) / scale;
    return digits > 0;
}

bool cfeis_field_number(const cfeis_field *field, const char *text, cfeis_number *number)
{
    return (field->type == CFEIS_REAL || field->type == CFEIS_INTEGER) &&
           cfeis_number_read(text, number) && (field->type == CFEIS_REAL || !number->has_point);
}

static bool read_date_as(const char *form, const char *text, tacho_time *day)
{
    civil_time civil = {0};
    for (size_t i = 0; form[i] != '\0'; i++) {
        int *part = form[i] == 'Y' ? &civil.year : form[i] == 'M' ? &civil.month : &civil.day;
        if (form[i] == '/' ? text[i] != '/' : !is_digit(text[i])) {
            return false;
        }
        *part = form[i] == '/' ? *part : *part * 10 + (text[i] - '0');
    }
    if (strstr(form, "YYYY") == NULL) {
        civil.year += civil.year < FIRST_YEAR % 100 ? 2000 : 1900;
    }
    if (civil.year < FIRST_YEAR || civil.year > LAST_YEAR || !civil_is_valid(civil)) {
        return false;
    }
    *day = civil_to_time(civil);
    return true;
}

/* The document gives eight columns and no form. Within those years these three cannot be confused:
 * a year's first digits, 19 to 21, are no month. */
bool cfeis_date_read(const char *text, tacho_time *day)
{
    return strlen(text) == 8 &&
           (read_date_as("YYYYMMDD", text, day) || read_date_as("MMDDYYYY", text, day) ||
            read_date_as("MM/DD/YY", text, day));
}

bool cfeis_codes_equal(const char *a, const char *b)
{
    if (is_digits(a) && is_digits(b)) {
        return text_equal(a + strspn(a, "0"), b + strspn(b, "0"));
    }
    for (;; a++, b++) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (*a != *b || *a == '\0') {
            return *a == *b;
        }
    }
}

static bool in_range_of_letters(const cfeis_code *range, const char *text)
{
    size_t i = 0;
    while (range->first[i] != '\0' && text[i] >= range->first[i] && text[i] <= range->last[i]) {
        i++;
    }
    return range->first[i] == '\0' && text[i] == '\0';
}

/* `number` is NULL where the text is none. */
static bool allows(const cfeis_code *code, const char *text, const cfeis_number *number)
{
    cfeis_number least;
    cfeis_number most;
    if (number == NULL || !cfeis_number_read(code->first, &least)) {
        return code->last == NULL ? cfeis_codes_equal(code->first, text)
                                  : code->first[0] >= 'A' && in_range_of_letters(code, text);
    }
    if (code->last == NULL) {
        return number->value == least.value;
    }
    return cfeis_number_read(code->last, &most) && number->value >= least.value &&
           number->value <= most.value;
}

const cfeis_code *cfeis_code_of(const cfeis_field *field, const char *text)
{
    cfeis_number number;
    bool is_number = field->type == CFEIS_TEXT ? is_digits(text) && cfeis_number_read(text, &number)
                                               : cfeis_field_number(field, text, &number);
    for (const cfeis_code *code = *field->lists; code; code = cfeis_next_code(field, code)) {
        if (code->first != NULL && allows(code, text, is_number ? &number : NULL)) {
            return code;
        }
    }
    return NULL;
}

bool cfeis_erases(const cfeis_field *field, const char *text)
{
    return field->erasable && text_equal(text, "*");
}

bool cfeis_has_meanings(const cfeis_field *field)
{
    for (const cfeis_code *code = *field->lists; code; code = cfeis_next_code(field, code)) {
        if (code->meaning != NULL) {
            return true;
        }
    }
    return false;
}

bool cfeis_is_quantity(const cfeis_field *field)
{
    for (const cfeis_code *code = *field->lists; code; code = cfeis_next_code(field, code)) {
        if (code->last == NULL || code->meaning != NULL) {
            return false;
        }
    }
    return field->type == CFEIS_INTEGER || field->type == CFEIS_REAL;
}

static const char *before_item(size_t place, size_t count)
{
    return place == 0 ? "" : place + 1 == count ? " or " : ", ";
}

void cfeis_describe_values(byte_buffer *text, const cfeis_field *field, size_t most)
{
    size_t count = field->erasable;
    size_t shown = 0;
    for (const cfeis_code *code = *field->lists; code; code = cfeis_next_code(field, code)) {
        count += code->first != NULL;
    }
    for (const cfeis_code *code = *field->lists; code; code = cfeis_next_code(field, code)) {
        if (code->first != NULL && shown < most) {
            buffer_printf(text, "%s%s%s%s", before_item(shown++, count), code->first,
                          code->last == NULL ? "" : " to ", code->last == NULL ? "" : code->last);
        }
    }
    if (shown + field->erasable < count) {
        buffer_printf(text, " and %zu more", count - shown);
    } else if (field->erasable) {
        buffer_text(text, " or *");
    }
}
