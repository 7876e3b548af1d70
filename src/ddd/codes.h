/* What Appendix 1's codes mean. */
#ifndef DDD_CODES_H
#define DDD_CODES_H

#include <tacho/base.h>

#define LONGEST_CODE_NAME 200

/* A name for each value of a byte, or NULL. None needs escaping in JSON. */
typedef const char *const code_table[256];

extern code_table nation_names, region_names, manufacturer_names, equipment_names, event_names,
    record_purpose_names, calibration_purpose_names, entry_type_names, condition_names,
    company_activity_names, slot_names, manual_input_names, load_type_names, operation_names,
    authentication_names, ability_names, slot_card_names;

/* "D" for Germany, or "". */
const char *nation_alpha(uint32_t code);
/* "Germany" for "D". NULL for NULL, and for a sign that no nation has. */
const char *nation_name_of(const char *alpha);
/* The name of an event or fault, whatever the code. */
const char *event_name(uint32_t code);

static inline const char *code_name(code_table codes, uint8_t code)
{
    return codes == event_names ? event_name(code) : codes[code];
}

enum equipment_type {
    EQUIPMENT_G1_AUTHORITY = 0x00,
    EQUIPMENT_MOTION_SENSOR = 0x07,
    EQUIPMENT_EUROPEAN_ROOT = 0x0D,
    EQUIPMENT_MEMBER_STATE = 0x0E,
    EQUIPMENT_UNUSED_SEAL = 0x10,
    EQUIPMENT_DRIVER_CARD_SIGN = 0x11,
    EQUIPMENT_WORKSHOP_CARD_SIGN = 0x12,
    EQUIPMENT_UNIT_SIGN = 0x13
};

enum specific_condition {
    CONDITION_OUT_OF_SCOPE_BEGIN = 1,
    CONDITION_OUT_OF_SCOPE_END = 2,
    CONDITION_FERRY_BEGIN = 3,
    CONDITION_FERRY_END = 4
};

enum event_type {
    EVENT_DRIVING_WITHOUT_CARD = 0x04,
    EVENT_SESSION_NOT_CLOSED = 0x06,
    EVENT_OVERSPEEDING = 0x07,
    EVENT_POWER_INTERRUPTION = 0x08,
    EVENT_MOTION_DATA_ERROR = 0x09,
    EVENT_MOTION_CONFLICT = 0x0A,
    FIRST_SECURITY_EVENT = 0x10,
    EVENT_CASE_OPENED = 0x17,
    FIRST_FAULT_TYPE = 0x30,
    FAULT_SENSOR = 0x35,
    FAULT_INTERNAL_SENSOR = 0x3A,
    LAST_FAULT_TYPE = 0x4F
};

#endif
