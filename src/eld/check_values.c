/* The arithmetic of the check values. */
#include "eld/check_values.h"

static uint8_t rotated(unsigned sum, unsigned bits)
{
    return (uint8_t)((sum & 0xFF) << bits | (sum & 0xFF) >> (8 - bits));
}

unsigned eld_weight(tacho_bytes text)
{
    unsigned weight = 0;
    for (size_t i = 0; i < text.size; i++) {
        weight += eld_weight_of(text.data[i]);
    }
    return weight;
}

bool eld_counts_in_event_check(eld_field field)
{
    return field == FIELD_TYPE || field == FIELD_CODE || field == FIELD_DATE ||
           field == FIELD_TIME || field == FIELD_MILES || field == FIELD_HOURS ||
           field == FIELD_LATITUDE || field == FIELD_LONGITUDE;
}

uint8_t eld_event_check(unsigned weight)
{
    return rotated(weight, 3) ^ 0xC3;
}

uint8_t eld_event_weight(uint8_t check)
{
    return rotated(check ^ 0xC3U, 5);
}

uint8_t eld_line_check(unsigned weight)
{
    return rotated(weight, 3) ^ 0x96;
}

uint16_t eld_file_check(unsigned sum_of_line_checks)
{
    return (uint16_t)((rotated(sum_of_line_checks >> 8, 3) << 8 | rotated(sum_of_line_checks, 3)) ^
                      0x969C);
}

/* 49 CFR 565.15. */
char vin_check_digit(tacho_bytes vin)
{
    static const char characters[] = "0123456789ABCDEFGHJKLMNPRSTUVWXYZ";
    static const char values[] = "012345678912345678123457923456789";
    static const int weights[] = {8, 7, 6, 5, 4, 3, 2, 10, 0, 9, 8, 7, 6, 5, 4, 3, 2};
    int sum = 0;
    if (vin.size != COUNT_OF(weights)) {
        return 0;
    }
    for (size_t i = 0; i < vin.size; i++) {
        const char *found = memchr(characters, vin.data[i], sizeof characters - 1);
        if (found == NULL) {
            return 0;
        }
        sum += weights[i] * (values[found - characters] - '0');
    }
    return "0123456789X"[sum % 11];
}
