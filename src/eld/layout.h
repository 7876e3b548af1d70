/* The lines of an output file and their fields: Appendix A 4.8.2.1, and the handbook's 4.5. One
 * table drives checking, decoding and writing. */
#ifndef ELD_LAYOUT_H
#define ELD_LAYOUT_H

#include "base/bytes.h"

/* In the file's order. A segment goes by the kind of its first line. */
typedef enum eld_kind {
    ELD_DRIVER,
    ELD_CO_DRIVER,
    ELD_POWER_UNIT,
    ELD_CARRIER,
    ELD_SHIPPING,
    ELD_CREATED,
    ELD_DEVICE,
    ELD_USER,
    ELD_VEHICLE,
    ELD_EVENT,
    ELD_ANNOTATION,
    ELD_CERTIFICATION,
    ELD_FAULT,
    ELD_LOGIN,
    ELD_ENGINE,
    ELD_UNIDENTIFIED,
    ELD_END,
    ELD_NO_KIND
} eld_kind;

typedef enum eld_field {
    FIELD_LAST_NAME,
    FIELD_FIRST_NAME,
    FIELD_USERNAME,
    FIELD_LICENCE_STATE,
    FIELD_LICENCE_NUMBER,
    FIELD_POWER_UNIT,
    FIELD_VIN,
    FIELD_TRAILERS,
    FIELD_USDOT,
    FIELD_CARRIER,
    FIELD_BASIS,
    FIELD_DAY_START,
    FIELD_UTC_OFFSET,
    FIELD_SHIPPING,
    FIELD_EXEMPT,
    FIELD_DATE,
    FIELD_TIME,
    FIELD_LATITUDE,
    FIELD_LONGITUDE,
    FIELD_TOTAL_MILES,
    FIELD_TOTAL_HOURS,
    FIELD_REGISTRATION,
    FIELD_IDENTIFIER,
    FIELD_AUTHENTICATION,
    FIELD_COMMENT,
    FIELD_ORDER,
    FIELD_ACCOUNT_TYPE,
    FIELD_ID,
    FIELD_STATUS,
    FIELD_ORIGIN,
    FIELD_TYPE,
    FIELD_CODE,
    FIELD_MILES,
    FIELD_HOURS,
    FIELD_DISTANCE,
    FIELD_VEHICLE,
    FIELD_USER,
    FIELD_MALFUNCTION,
    FIELD_DIAGNOSTIC,
    FIELD_EVENT_CHECK,
    FIELD_PLACE,
    FIELD_CERTIFIED_DATE,
    FIELD_FAULT_CODE,
    FIELD_LINE_CHECK,
    FIELD_FILE_CHECK,
    FIELD_COUNT
} eld_field;

enum {
    ELD_HEADER_LINES = ELD_USER,
    ELD_MOST_FIELDS = 17,
    ELD_MOST_ORDER = 99
};

/* Tables 6 to 9, as the file writes them. */
enum {
    TYPE_DUTY_STATUS = '1',
    TYPE_INTERMEDIATE = '2',
    TYPE_INDICATION = '3',
    CODE_OFF_DUTY = '1',
    CODE_SLEEPER = '2',
    CODE_DRIVING = '3',
    CODE_ON_DUTY = '4',
    CODE_CLEARED = '0',
    CODE_CONVEYANCE = '1',
    CODE_YARD_MOVE = '2',
    STATUS_ACTIVE = '1',
    STATUS_REPLACED = '2',
    STATUS_REQUESTED = '3',
    ORIGIN_DEVICE = '1',
    ORIGIN_DRIVER = '2',
    ORIGIN_CARRIER = '3'
};

typedef enum field_shape {
    SHAPE_NAME,  /* `least` and `most` are lengths in these */
    SHAPE_PROSE, /* a comma may have slipped into it */
    SHAPE_TRAILERS,
    SHAPE_CAPITALS,
    SHAPE_DIGITS,
    SHAPE_HEX,
    SHAPE_STATE,
    SHAPE_VIN,
    SHAPE_CHOICE,
    SHAPE_DATE,
    SHAPE_TIME,
    SHAPE_INTEGER, /* and values in these */
    SHAPE_OFFSET,
    SHAPE_TENTHS,
    SHAPE_COORDINATE
} field_shape;

typedef enum field_need {
    NEED_ALWAYS,
    NEED_NEVER,
    NEED_FROM_ENGINE /* miles and hours: Appendix A 7.19 and 7.43 */
} field_need;

typedef struct field_spec {
    const char *name;
    const char *key; /* in JSON */
    field_shape form;
    field_need need;
    int32_t least;
    int32_t most;
    const char *choices;
} field_spec;

typedef struct line_layout {
    const char *title; /* NULL within the header */
    const char *key;
    const char *codes; /* of Table 6, where the line has no type */
    uint8_t count;     /* without the line check */
    uint8_t fields[ELD_MOST_FIELDS];
} line_layout;

extern const field_spec eld_fields[FIELD_COUNT];
extern const line_layout eld_layouts[ELD_NO_KIND];

/* Negative if such a line has no such field. */
static inline int eld_position(eld_kind kind, eld_field field)
{
    const uint8_t *fields = eld_layouts[kind].fields;
    const uint8_t *found = memchr(fields, (int)field, eld_layouts[kind].count);
    return found == NULL ? -1 : (int)(found - fields);
}

/* The characters that a field of SHAPE_CHOICE may be, in a line of that kind and event type. */
const char *eld_choices(eld_kind kind, eld_field field, char type);
/* The segment whose title has the letters of this text, in any case; or ELD_NO_KIND. */
eld_kind eld_title_like(tacho_bytes text);
/* Whether the rule or the handbook spells the title so. */
bool eld_title_is_known(eld_kind segment, tacho_bytes text);

#endif
