/* The data elements of SAE J1698 (December 2003), and their codes. docs/incidents.md says what is
 * done where that text contradicts itself. */
#ifndef INCIDENT_ELEMENTS_H
#define INCIDENT_ELEMENTS_H

#include <stdbool.h>
#include <stdint.h>

/* clang-format off */
typedef enum element_id {
    J_DELTA_V_LONGITUDINAL, J_DELTA_V_LATERAL, J_G_LONGITUDINAL, J_G_LATERAL, J_G_TIME,
    J_SPEED, J_ENGINE_SPEED, J_THROTTLE, J_PEDAL, J_STEERING, J_BRAKE, J_TURN_SIGNAL, J_TORQUE,
    J_YAW_RATE, J_GEAR, J_ABS, J_TRACTION_CONTROL, J_STABILITY_CONTROL,
    J_VIN, J_SEAT, J_BUCKLE, J_SEAT_FOREMOST, J_SRS_STATUS, J_SRS_TIME, J_MAX_DELTA_V,
    J_MAX_DELTA_V_TIME, J_RECORDER_LAMP, J_SRS_LAMP, J_PASSENGER_AIRBAG_LAMP, J_TIRE_LAMP,
    J_ENGINE_LAMP, J_DOOR_AJAR, J_DOOR_LOCK, J_BATTERY_OFF, J_ODOMETER, J_IGNITION_CYCLE_EVENT,
    J_IGNITION_CYCLE_DOWNLOAD, J_HOURS, J_LATITUDE_DEGREE, J_LATITUDE_MINUTE, J_LATITUDE_SECOND,
    J_LONGITUDE_DEGREE, J_LONGITUDE_MINUTE, J_LONGITUDE_SECOND, J_YEAR, J_MONTH, J_DAY, J_HOUR,
    J_MINUTE, J_SECOND, J_AMBIENT_TEMPERATURE, J_CABIN_TEMPERATURE, J_CRUISE_CONTROL,
    J_PARKING_BRAKE, J_HEADLIGHTS, J_WIPERS, J_GEAR_SELECTION, J_PASSENGER_AIRBAG_SWITCH,
    J_RECORDING_COMPLETE,
    J1698_COUNT,
    /* Our own additions, which have no code. */
    OWN_RAW_DELTA_V_LONGITUDINAL = J1698_COUNT, OWN_RAW_DELTA_V_LATERAL, OWN_RAW_G_LONGITUDINAL,
    OWN_RAW_G_LATERAL, OWN_G_NORMAL, OWN_ROLL_ANGLE, OWN_MAX_DELTA_V_LATERAL,
    OWN_MAX_DELTA_V_LATERAL_TIME, OWN_EVENT_COUNT, OWN_TIME_BETWEEN_EVENTS, OWN_LATITUDE_HEMISPHERE,
    OWN_LONGITUDE_HEMISPHERE,
    ELEMENT_COUNT
} element_id;
/* clang-format on */

/* What tells an element's samples apart. */
typedef enum element_form {
    SAMPLED_ONCE,
    SAMPLED_BY_SECOND,      /* low frequency */
    SAMPLED_BY_MILLISECOND, /* high frequency */
    SAMPLED_BY_SEAT,
    SAMPLED_BY_RESTRAINT /* and by seat */
} element_form;

typedef enum element_coding {
    CODING_DEFINED,
    CODING_GUESSED, /* our copy of the text gives only the name and size */
    CODING_UNKNOWN, /* likewise, and without a guess */
    CODING_NONE
} element_coding;

enum {
    MOST_MEANINGS = 11,
    VIN_LENGTH = 17,
    DEVICE_COUNT = 15,
    DEVICE_SECOND_STAGE = 1,
    DEVICE_OTHER = 0xE
};

typedef enum restraint_status {
    NOT_DEPLOYED,
    DEPLOYED,
    ANOTHER_STATUS
} restraint_status;

typedef struct element {
    const char *section;
    const char *key;
    const char *name;
    element_form form;
    int digits; /* of its code, in hexadecimal */
    /* A quantity is (code - zero) * step, for the codes from least to most. */
    const char *unit;
    double step;
    int32_t zero;
    int32_t least;
    int32_t most;
    /* A state is its own code. These are MOST_MEANINGS words, NULL for a code without one. */
    const char *const *meanings;
    element_coding coding;
} element;

extern const element elements[ELEMENT_COUNT];
/* By the high nibble of a deployment status; NULL where that is unassigned. */
extern const char *const device_names[DEVICE_COUNT];

/* ELEMENT_COUNT if there is none. */
element_id element_named(const char *key);

static inline bool is_series(element_id id)
{
    return elements[id].form == SAMPLED_BY_SECOND || elements[id].form == SAMPLED_BY_MILLISECOND;
}

/* "s" or "ms". */
static inline const char *time_unit_of(element_id id)
{
    return elements[id].form == SAMPLED_BY_SECOND ? "s" : "ms";
}

typedef enum sample_state {
    STATE_NOT_AVAILABLE,
    STATE_INVALID,
    STATE_VALID
} sample_state;

extern const char *const state_names[STATE_VALID + 1];

typedef struct element_sample {
    sample_state state;
    double value; /* unrounded, and kept where it is invalid; or NaN */
    double time;
    int seat; /* the row, then 1 left, 2 centre or 3 right: 11 to 33 */
    int device;
    const char *text; /* the VIN; or NULL, or the name of an other device */
} element_sample;

/* Whether the sample's value lies in the element's range. One that does not is never clamped. */
bool sample_is_in_range(element_id id, const element_sample *sample);
/* Recorders fill unused places with such as -9999, which no quantity of theirs reaches. */
bool is_filler(element_id id, double value);
/* The word for a state, or NULL. */
const char *sample_meaning(element_id id, const element_sample *sample);
bool is_seat(int seat);

typedef struct code_text {
    char text[2 * VIN_LENGTH + 1];
} code_text;

/* In hexadecimal; empty where the element has no known code for it. */
code_text sample_code(element_id id, const element_sample *sample);
/* Sets the state and value, and for a VIN `vin`. False if the element has no such code, or not for
 * the sample's device. */
bool sample_from_code(element_id id, const char *code, element_sample *sample,
                      char vin[VIN_LENGTH + 1]);

#endif
