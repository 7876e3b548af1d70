/* The faults that `tacho sim vu --faults` offers. The others are for tests alone. */
#include "base/text.h"
#include "sim/unit.h"

static bool set_fault(unit_faults *faults, const char *name, const char *value)
{
    const struct {
        const char *name;
        unsigned *field;
        int64_t most;
    } numbers[] = {
        {"lose", &faults->lose, 1000},         {"damage", &faults->damage, 1000},
        {"disguise", &faults->disguise, 1000}, {"repeat", &faults->repeat, 1000},
        {"delay", &faults->delay, 1000},       {"drop", &faults->drop, 1000},
        {"pend", &faults->pend, 1000},         {"baud", &faults->highest_baud, 115200},
    };
    int64_t number = 0;
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        if (text_equal(name, numbers[i].name) &&
            parse_integer(value, 0, numbers[i].most, &number)) {
            *numbers[i].field = (unsigned)number;
            return true;
        }
    }
    byte_buffer code = {0};
    bool is_code = text_equal(name, "refuse") && parse_hex(value, &code) && code.size == 1;
    if (is_code) {
        faults->refusal = code.data[0];
    }
    buffer_free(&code);
    return is_code;
}

tacho_status unit_faults_parse(const char *text, unit_faults *faults, tacho_error *error)
{
    while (*text != '\0') {
        char item[64];
        size_t length = strcspn(text, ",");
        text_copy(item, LEAST(length + 1, sizeof item), text);
        char *value = item + strcspn(item, "=");
        if (*value != '\0') {
            *value++ = '\0';
        }
        if (!set_fault(faults, item, value)) {
            return error_set(error, TACHO_ERROR_ARGUMENT,
                             "'%.*s' is no fault; 'tacho sim vu --help' lists them", (int)length,
                             text);
        }
        text += length + (text[length] == ',');
    }
    return TACHO_OK;
}
