/* From a sample to its J1698 code, and back. */
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "incident/elements.h"
#include "text/decimal.h"

#define LEAST_FILLER 9990

enum {
    /* The text prints this for the second stage, where every other device ends in 2. */
    SECOND_STAGE_ANOTHER_STATUS = 0x13
};

bool is_seat(int seat)
{
    return seat / 10 >= 1 && seat / 10 <= 3 && seat % 10 >= 1 && seat % 10 <= 3;
}

/* Negative unless the value is a small whole number. */
static int small_whole(double value)
{
    return value >= 0 && value < 100 && value == (int)value ? (int)value : -1;
}

const char *sample_meaning(element_id id, const element_sample *sample)
{
    int code = small_whole(sample->value);
    return elements[id].meanings == NULL || code < 0 || code >= MOST_MEANINGS
               ? NULL
               : elements[id].meanings[code];
}

bool is_filler(element_id id, double value)
{
    bool runs_high = id == J_ENGINE_SPEED || (id >= J_ODOMETER && id <= J_HOURS);
    return value <= -LEAST_FILLER || (value >= LEAST_FILLER && !runs_high);
}

static bool is_vin(const char *text)
{
    return text != NULL && strlen(text) == VIN_LENGTH &&
           strspn(text, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ") == VIN_LENGTH;
}

bool sample_is_in_range(element_id id, const element_sample *sample)
{
    const element *kind = &elements[id];
    if (id == J_VIN || isnan(sample->value)) {
        return id == J_VIN && is_vin(sample->text);
    }
    if (id == J_SEAT || kind->meanings != NULL) {
        return id == J_SEAT ? is_seat(small_whole(sample->value))
                            : sample_meaning(id, sample) != NULL;
    }
    int64_t value = to_millionths(sample->value);
    int64_t step = to_millionths(kind->step);
    return step == 0 ? !is_filler(id, sample->value)
                     : value >= (kind->least - kind->zero) * step &&
                           value <= (kind->most - kind->zero) * step;
}

/* The code for "not available"; that for "invalid" is one less. */
static unsigned absent_code(element_id id)
{
    if (elements[id].digits == 1) {
        return id == J_TURN_SIGNAL ? 8 : id == J_GEAR ? 0xF : 3;
    }
    return elements[id].digits == 2 ? 0xFF : 0xFFFF;
}

static unsigned valid_code(element_id id, const element_sample *sample)
{
    const element *kind = &elements[id];
    if (kind->step > 0) {
        int64_t step = to_millionths(kind->step);
        int64_t steps = (to_millionths(magnitude(sample->value)) + step / 2) / step;
        return (unsigned)(kind->zero + (sample->value < 0 ? -steps : steps));
    }
    unsigned whole = (unsigned)sample->value;
    if (id == J_SRS_STATUS) {
        return sample->device == DEVICE_SECOND_STAGE && whole == ANOTHER_STATUS
                   ? SECOND_STAGE_ANOTHER_STATUS
                   : (unsigned)sample->device << 4 | whole;
    }
    return id == J_SEAT ? whole / 10 << 4 | whole % 10 : whole;
}

code_text sample_code(element_id id, const element_sample *sample)
{
    code_text code = {""};
    const element *kind = &elements[id];
    unsigned below_absent = sample->state == STATE_INVALID;
    bool is_valid = sample->state == STATE_VALID;
    if (id == J_VIN) {
        for (size_t i = 0; i < VIN_LENGTH; i++) {
            snprintf(code.text + 2 * i, 3, "%02X",
                     is_valid ? (uint8_t)sample->text[i] : 0xFF - below_absent);
        }
    } else if (kind->coding < CODING_UNKNOWN || (kind->coding == CODING_UNKNOWN && !is_valid)) {
        snprintf(code.text, sizeof code.text, "%0*X", kind->digits,
                 is_valid ? valid_code(id, sample) : absent_code(id) - below_absent);
    }
    return code;
}

static bool vin_from_code(const char *code, element_sample *sample, char vin[VIN_LENGTH + 1])
{
    for (size_t i = 0; i < VIN_LENGTH; i++) {
        vin[i] = (char)strtoul((const char[]){code[2 * i], code[2 * i + 1], '\0'}, NULL, 16);
    }
    vin[VIN_LENGTH] = '\0';
    tacho_bytes bytes = {(const uint8_t *)vin, VIN_LENGTH};
    sample->state = is_vin(vin)              ? STATE_VALID
                    : bytes_all(bytes, 0xFE) ? STATE_INVALID
                                             : STATE_NOT_AVAILABLE;
    return sample->state != STATE_NOT_AVAILABLE || bytes_all(bytes, 0xFF);
}

/* NaN if the code cannot be one of that device. */
static double value_of_code(element_id id, int code, int device)
{
    if (id == J_SRS_STATUS) {
        int status = code == SECOND_STAGE_ANOTHER_STATUS ? ANOTHER_STATUS : code & 0xF;
        return code >> 4 == device ? status : NO_NUMBER;
    }
    if (id == J_SEAT) {
        return (code & 0xF) > 9 ? NO_NUMBER : (code >> 4) * 10 + (code & 0xF);
    }
    return elements[id].step > 0 ? (code - elements[id].zero) * elements[id].step : code;
}

bool sample_from_code(element_id id, const char *code, element_sample *sample,
                      char vin[VIN_LENGTH + 1])
{
    size_t digits = (size_t)elements[id].digits;
    sample->value = NO_NUMBER;
    if (digits == 0 || strlen(code) != digits || strspn(code, "0123456789ABCDEFabcdef") != digits) {
        return false;
    }
    if (id == J_VIN) {
        return vin_from_code(code, sample, vin);
    }
    unsigned number = (unsigned)strtoul(code, NULL, 16);
    if (number == absent_code(id) || number == absent_code(id) - 1) {
        sample->state = number == absent_code(id) ? STATE_NOT_AVAILABLE : STATE_INVALID;
        return true;
    }
    sample->state = STATE_VALID;
    sample->value = value_of_code(id, (int)number, sample->device);
    return elements[id].coding < CODING_UNKNOWN && sample_is_in_range(id, sample);
}
