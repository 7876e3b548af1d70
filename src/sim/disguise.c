/* A field stays only if its type is known to be harmless: numbers and codes do, text and octets do
 * not unless they are listed here. */
#include <stdio.h>

#include "base/calendar.h"
#include "base/text.h"
#include "sim/anonymize.h"

enum {
    /* Beyond this many, stand-ins repeat: the search for them must not grow without end. */
    MOST_ORIGINALS = 4096
};

static unsigned stand_in_number(disguise *state, tacho_bytes original)
{
    size_t index = 0;
    while (index < state->originals.count &&
           !bytes_equal(state->originals.items[index], original)) {
        index++;
    }
    if (index == state->originals.count && index < MOST_ORIGINALS) {
        LIST_PUSH(&state->originals, arena_copy(&state->arena, original));
    }
    return (unsigned)index + 1;
}

static void disguise_text(disguise *state, tacho_value value)
{
    static const struct {
        const char *type;
        const char *prefix;
        int digits;
    } patterns[] = {{"VehicleIdentificationNumber", "ANXNYMV1N", 8},
                    {"VehicleRegistrationNumber", "ANON ", 1},
                    {"Address", "Anon place ", 1},
                    {"VuManufacturerAddress", "Anon place ", 1},
                    {"Name", "Anon ", 1},
                    {"VuManufacturerName", "Anon ", 1},
                    {"", "X", 1}};
    tacho_text original = tacho_value_text(value);
    size_t choice = 0;
    while (patterns[choice].type[0] != '\0' &&
           !text_equal(patterns[choice].type, value.type->name)) {
        choice++;
    }
    if (original.text[strspn(original.text, "?")] == '\0') {
        return;
    }
    char text[64];
    if (text_equal(value.type->name, "CardNumber")) {
        /* The last two characters count replacements and renewals, and follow a driver's cards. */
        tacho_bytes number = tacho_value_octets(value);
        snprintf(text, sizeof text, "ANON%010u%.2s",
                 stand_in_number(state, bytes_slice(number, 0, CARD_HOLDER_LENGTH)),
                 strlen(original.text) == CARD_NUMBER_LENGTH ? original.text + CARD_HOLDER_LENGTH
                                                             : "00");
    } else {
        snprintf(text, sizeof text, "%s%0*u", patterns[choice].prefix, patterns[choice].digits,
                 stand_in_number(state, bytes_of_text(original.text)));
    }
    value_set_text(value, text);
}

static void disguise_serial_number(disguise *state, tacho_value serial)
{
    uint32_t number = number_at(serial, "serialNumber");
    if (number != 0 && number != UINT32_MAX) {
        set_number_at(serial, "serialNumber",
                      900000000 + stand_in_number(state, (tacho_bytes){(const uint8_t *)&number,
                                                                       sizeof number}));
        set_number_at(serial, "monthYear", 100);
    }
}

static void disguise_position(tacho_value angle)
{
    double degrees = 0;
    if (tacho_value_degrees(angle, &degrees) && degrees != 0) {
        /* In the North Sea. Any mapping that kept distances would keep the route too. */
        value_set_degrees(angle, angle.type->form == FORM_LATITUDE ? 56 : 3);
    }
}

static void disguise_number(const disguise *state, tacho_value value)
{
    uint32_t number = tacho_value_number(value);
    tacho_time time = tacho_value_time(value);
    if (time >= YEAR_2000) {
        value_set_number(value, time - state->shift);
    } else if (text_begins_with(value.type->name, "Odometer") && number != 0 && number < 10000000) {
        value_set_number(value, number + state->odometer_shift);
    }
}

void disguise_value(disguise *state, tacho_value value)
{
    static const char *const harmless[] = {"CardStructureVersion",
                                           "DownloadInterfaceVersion",
                                           "DailyPresenceCounter",
                                           "VuDataBlockCounter",
                                           "ActivityChangeInfoList",
                                           "SpeedsPerSecond",
                                           "TyreSize",
                                           "VuSoftwareVersion"};
    const tacho_type *type = value.type;
    if (type->storage == STORED_INTEGER) {
        disguise_number(state, value);
    } else if (text_index(harmless, COUNT_OF(harmless), type->name) >= 0) {
        return;
    } else if (text_equal(type->name, "Language")) {
        value_set_text(value, "en");
    } else if (type->form == FORM_ASCII || type->form == FORM_CODED_TEXT) {
        disguise_text(state, value);
    } else if (type->form == FORM_DATE) {
        value_set_text(value, tacho_value_text(value).text[0] == '\0' ? "" : "1900-01-01");
    } else if (type->form == FORM_LATITUDE || type->form == FORM_LONGITUDE) {
        disguise_position(value);
    } else if (tacho_value_exists(tacho_value_at(value, "serialNumber"))) {
        disguise_serial_number(state, value);
    } else if (type->storage == STORED_OCTETS && !bytes_blank(tacho_value_octets(value))) {
        value_fill(value, 0);
    } else {
        for (size_t i = 0; i < tacho_value_count(value); i++) {
            disguise_value(state, tacho_value_item(value, i));
        }
    }
}
