/* The table of lines and fields, and telling titles. */
#include "eld/layout.h"

#include <tacho/eld.h>

const field_spec eld_fields[FIELD_COUNT] = {
    [FIELD_LAST_NAME] = {"last name", "lastName", SHAPE_PROSE, NEED_ALWAYS, 2, 30, NULL},
    [FIELD_FIRST_NAME] = {"first name", "firstName", SHAPE_PROSE, NEED_ALWAYS, 2, 30, NULL},
    [FIELD_USERNAME] = {"username", "username", SHAPE_NAME, NEED_ALWAYS, 4, 60, NULL},
    [FIELD_LICENCE_STATE] = {"licence's state", "licenceState", SHAPE_STATE, NEED_ALWAYS, 2, 2,
                             NULL},
    [FIELD_LICENCE_NUMBER] = {"licence number", "licenceNumber", SHAPE_NAME, NEED_ALWAYS, 1, 20,
                              NULL},
    [FIELD_POWER_UNIT] = {"power unit number", "powerUnit", SHAPE_NAME, NEED_ALWAYS, 1, 10, NULL},
    [FIELD_VIN] = {"VIN", "vin", SHAPE_VIN, NEED_NEVER, 17, 18, NULL},
    [FIELD_TRAILERS] = {"list of trailers", "trailers", SHAPE_TRAILERS, NEED_NEVER, 0, 32, NULL},
    [FIELD_USDOT] = {"USDOT number", "usdotNumber", SHAPE_DIGITS, NEED_ALWAYS, 1, 9, NULL},
    [FIELD_CARRIER] = {"carrier's name", "name", SHAPE_PROSE, NEED_ALWAYS, 4, 120, NULL},
    [FIELD_BASIS] = {"multiday basis", "basis", SHAPE_CHOICE, NEED_ALWAYS, 0, 0, "78"},
    [FIELD_DAY_START] = {"start of the day", "dayStart", SHAPE_TIME, NEED_ALWAYS, 0, 0, NULL},
    [FIELD_UTC_OFFSET] = {"offset from UTC", "hoursWest", SHAPE_OFFSET, NEED_ALWAYS, 4, 11, NULL},
    [FIELD_SHIPPING] = {"shipping document", "shippingDocument", SHAPE_PROSE, NEED_NEVER, 0, 40,
                        NULL},
    [FIELD_EXEMPT] = {"exempt configuration", "exempt", SHAPE_CHOICE, NEED_ALWAYS, 0, 0, "E0"},
    [FIELD_DATE] = {"date", "date", SHAPE_DATE, NEED_ALWAYS, 0, 0, NULL},
    [FIELD_TIME] = {"time", "time", SHAPE_TIME, NEED_ALWAYS, 0, 0, NULL},
    [FIELD_LATITUDE] = {"latitude", "latitude", SHAPE_COORDINATE, NEED_ALWAYS, -9000, 9000, NULL},
    [FIELD_LONGITUDE] = {"longitude", "longitude", SHAPE_COORDINATE, NEED_ALWAYS, -17999, 18000,
                         NULL},
    [FIELD_TOTAL_MILES] = {"total of miles", "totalMiles", SHAPE_INTEGER, NEED_FROM_ENGINE, 0,
                           9999999, NULL},
    [FIELD_TOTAL_HOURS] = {"total of engine hours", "totalHours", SHAPE_TENTHS, NEED_FROM_ENGINE, 0,
                           999999, NULL},
    [FIELD_REGISTRATION] = {"registration ID", "registrationId", SHAPE_CAPITALS, NEED_ALWAYS, 4, 4,
                            NULL},
    [FIELD_IDENTIFIER] = {"ELD identifier", "identifier", SHAPE_CAPITALS, NEED_ALWAYS, 6, 6, NULL},
    [FIELD_AUTHENTICATION] = {"authentication value", "authenticationValue", SHAPE_NAME,
                              NEED_ALWAYS, 16, INT32_MAX, NULL},
    [FIELD_COMMENT] = {"comment", "comment", SHAPE_PROSE, NEED_NEVER, 0, 60, NULL},
    [FIELD_ORDER] = {"order number", "order", SHAPE_INTEGER, NEED_ALWAYS, 1, ELD_MOST_ORDER, NULL},
    [FIELD_ACCOUNT_TYPE] = {"account type", "accountType", SHAPE_CHOICE, NEED_ALWAYS, 0, 0, "DS"},
    [FIELD_ID] = {"sequence ID", "id", SHAPE_HEX, NEED_ALWAYS, 1, 4, NULL},
    [FIELD_STATUS] = {"record status", "status", SHAPE_CHOICE, NEED_ALWAYS, 0, 0, "1234"},
    [FIELD_ORIGIN] = {"record origin", "origin", SHAPE_CHOICE, NEED_ALWAYS, 0, 0, "1234"},
    [FIELD_TYPE] = {"event type", "type", SHAPE_CHOICE, NEED_ALWAYS, 0, 0, "123"},
    [FIELD_CODE] = {"event code", "code", SHAPE_CHOICE, NEED_ALWAYS, 0, 0, "0123456789"},
    [FIELD_MILES] = {"count of miles", "miles", SHAPE_INTEGER, NEED_FROM_ENGINE, 0, 9999, NULL},
    [FIELD_HOURS] = {"count of engine hours", "hours", SHAPE_TENTHS, NEED_FROM_ENGINE, 0, 999999,
                     NULL},
    [FIELD_DISTANCE] = {"distance since a fix", "distance", SHAPE_INTEGER, NEED_ALWAYS, 0, 6, NULL},
    [FIELD_VEHICLE] = {"CMV order number", "vehicle", SHAPE_INTEGER, NEED_ALWAYS, 1, ELD_MOST_ORDER,
                       NULL},
    [FIELD_USER] = {"user order number", "user", SHAPE_INTEGER, NEED_ALWAYS, 1, ELD_MOST_ORDER,
                    NULL},
    [FIELD_MALFUNCTION] = {"malfunction flag", "malfunction", SHAPE_CHOICE, NEED_ALWAYS, 0, 0,
                           "01"},
    [FIELD_DIAGNOSTIC] = {"diagnostic flag", "diagnostic", SHAPE_CHOICE, NEED_ALWAYS, 0, 0, "01"},
    [FIELD_EVENT_CHECK] = {"event check", "eventCheck", SHAPE_HEX, NEED_ALWAYS, 2, 2, NULL},
    [FIELD_PLACE] = {"place", "place", SHAPE_PROSE, NEED_NEVER, 5, 60, NULL},
    [FIELD_CERTIFIED_DATE] = {"date certified", "certifiedDate", SHAPE_DATE, NEED_ALWAYS, 0, 0,
                              NULL},
    [FIELD_FAULT_CODE] = {"fault code", "faultCode", SHAPE_CHOICE, NEED_ALWAYS, 0, 0,
                          "PETLRSO123456"},
    [FIELD_LINE_CHECK] = {"line check", "lineCheck", SHAPE_HEX, NEED_ALWAYS, 2, 2, NULL},
    [FIELD_FILE_CHECK] = {"file check", "fileCheck", SHAPE_HEX, NEED_ALWAYS, 4, 4, NULL},
};

#define FIELDS(...)                                                                                \
    sizeof((const uint8_t[]){__VA_ARGS__}),                                                        \
    {                                                                                              \
        __VA_ARGS__                                                                                \
    }
#define WHEN FIELD_DATE, FIELD_TIME
#define WHERE FIELD_LATITUDE, FIELD_LONGITUDE
#define TOTALS FIELD_TOTAL_MILES, FIELD_TOTAL_HOURS
#define PERSON FIELD_LAST_NAME, FIELD_FIRST_NAME
#define EVENT                                                                                      \
    FIELD_ID, FIELD_STATUS, FIELD_ORIGIN, FIELD_TYPE, FIELD_CODE, WHEN, FIELD_MILES, FIELD_HOURS,  \
        WHERE, FIELD_DISTANCE, FIELD_VEHICLE

const line_layout eld_layouts[ELD_NO_KIND] = {
    {"ELD File Header Segment:", "driver", NULL,
     FIELDS(PERSON, FIELD_USERNAME, FIELD_LICENCE_STATE, FIELD_LICENCE_NUMBER)},
    {NULL, "coDriver", NULL, FIELDS(PERSON, FIELD_USERNAME)},
    {NULL, "vehicle", NULL, FIELDS(FIELD_POWER_UNIT, FIELD_VIN, FIELD_TRAILERS)},
    {NULL, "carrier", NULL,
     FIELDS(FIELD_USDOT, FIELD_CARRIER, FIELD_BASIS, FIELD_DAY_START, FIELD_UTC_OFFSET)},
    {NULL, "shipping", NULL, FIELDS(FIELD_SHIPPING, FIELD_EXEMPT)},
    {NULL, "created", NULL, FIELDS(WHEN, WHERE, TOTALS)},
    {NULL, "device", NULL,
     FIELDS(FIELD_REGISTRATION, FIELD_IDENTIFIER, FIELD_AUTHENTICATION, FIELD_COMMENT)},
    {"User List:", "users", NULL, FIELDS(FIELD_ORDER, FIELD_ACCOUNT_TYPE, PERSON)},
    {"CMV List:", "vehicles", NULL, FIELDS(FIELD_ORDER, FIELD_POWER_UNIT, FIELD_VIN)},
    {"ELD Event List:", "events", NULL,
     FIELDS(EVENT, FIELD_USER, FIELD_MALFUNCTION, FIELD_DIAGNOSTIC, FIELD_EVENT_CHECK)},
    {"ELD Event Annotations or Comments:", "annotations", NULL,
     FIELDS(FIELD_ID, FIELD_USERNAME, FIELD_COMMENT, WHEN, FIELD_PLACE)},
    {"Driver's Certification/Recertification Actions:", "certifications", "123456789",
     FIELDS(FIELD_ID, FIELD_CODE, WHEN, FIELD_CERTIFIED_DATE, FIELD_VEHICLE)},
    {"Malfunctions and Data Diagnostic Events:", "faults", "1234",
     FIELDS(FIELD_ID, FIELD_CODE, FIELD_FAULT_CODE, WHEN, TOTALS, FIELD_VEHICLE)},
    {"ELD Login/Logout Report:", "logins", "12",
     FIELDS(FIELD_ID, FIELD_CODE, FIELD_USERNAME, WHEN, TOTALS)},
    {"CMV Engine Power-Up and Shut Down Activity:", "engine", "1234",
     FIELDS(FIELD_ID, FIELD_CODE, WHEN, TOTALS, WHERE, FIELD_POWER_UNIT, FIELD_VIN, FIELD_TRAILERS,
            FIELD_SHIPPING)},
    {"Unidentified Driver Profile Records:", "unidentified", NULL,
     FIELDS(EVENT, FIELD_MALFUNCTION, FIELD_EVENT_CHECK)},
    {"End of File:", NULL, NULL, 0, {0}},
};

const char *eld_choices(eld_kind kind, eld_field field, char type)
{
    static const char *const codes[] = {"1234", "12", "012", "123456789", "12", "1234", "1234"};
    if (field == FIELD_TYPE && kind == ELD_UNIDENTIFIED) {
        return "1234567";
    }
    if (field == FIELD_CODE && eld_layouts[kind].codes != NULL) {
        return eld_layouts[kind].codes;
    }
    bool has_type = type >= '1' && type <= (kind == ELD_EVENT ? '3' : '7');
    return field == FIELD_CODE && has_type ? codes[type - '1'] : eld_fields[field].choices;
}

/* In lower case; 0 at the end. */
static int next_letter(byte_cursor *text)
{
    while (cursor_left(text) > 0) {
        int letter = cursor_u8(text) | 0x20;
        if (letter >= 'a' && letter <= 'z') {
            return letter;
        }
    }
    return 0;
}

static bool has_letters_of(tacho_bytes text, const char *title, bool may_go_on)
{
    byte_cursor given = cursor_over(text);
    byte_cursor wanted = cursor_over(bytes_of_text(title));
    for (int letter = 0; (letter = next_letter(&wanted)) != 0;) {
        if (next_letter(&given) != letter) {
            return false;
        }
    }
    return may_go_on || next_letter(&given) == 0;
}

eld_kind eld_title_like(tacho_bytes text)
{
    eld_kind kind = ELD_DRIVER;
    while (kind < ELD_NO_KIND && (eld_layouts[kind].title == NULL ||
                                  !has_letters_of(text, eld_layouts[kind].title, false))) {
        kind++;
    }
    return kind;
}

bool eld_title_is_known(eld_kind segment, tacho_bytes text)
{
    static const char *const others[] = {"CMV Engine Power-Up and Shut-Down Activity:",
                                         "Driver's Certification/Recertification Actions",
                                         "Driver\u2019s Certification/Recertification Actions:"};
    bool is_known = bytes_equal(text, bytes_of_text(eld_layouts[segment].title));
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        is_known = is_known || bytes_equal(text, bytes_of_text(others[i]));
    }
    return is_known;
}

/* Comparing letters alone sees through quotes, padding and the wide encodings. */
bool tacho_eld_recognise(const uint8_t *data, size_t size)
{
    tacho_bytes start = bytes_slice((tacho_bytes){data, size}, 0, TACHO_ELD_TELLING_SIZE);
    size_t titles = 0;
    for (size_t from = 0, at = 0; at <= start.size; at++) {
        if (at == start.size || start.data[at] == '\r' || start.data[at] == '\n') {
            tacho_bytes line = bytes_slice(start, from, at - from);
            eld_kind segment = eld_title_like(line);
            bool is_only_line = line.size == start.size;
            titles += segment != ELD_NO_KIND;
            if (segment == ELD_DRIVER ||
                (is_only_line && has_letters_of(line, eld_layouts[ELD_DRIVER].title, true))) {
                return true;
            }
            from = at + 1;
        }
    }
    return titles >= 3;
}
