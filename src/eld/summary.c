/* Whose file it is, and what it must be called. */
#include <stdio.h>

#include "base/text.h"
#include "eld/log.h"

enum {
    MOST_HOURS_WEST = 14,
    NAME_LETTERS = 5,
    SUFFIX_LENGTH = 9
};

static bool is_digit(uint32_t character)
{
    return character >= '0' && character <= '9';
}

static bool is_letter(uint32_t character)
{
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
}

/* Capitals and digits only, since makers write a licence with and without its hyphens. */
static const char *key_of(memory_arena *arena, const char *text)
{
    char *key = arena_allocate(arena, strlen(text) + 1);
    for (size_t length = 0; key != NULL && *text != '\0'; text++) {
        if (is_digit((uint8_t)*text) || is_letter((uint8_t)*text)) {
            key[length++] = (char)(is_digit((uint8_t)*text) ? *text : *text & ~0x20);
        }
    }
    return key == NULL ? "" : key;
}

static const char *subject_of(memory_arena *arena, const char *issuer, const char *number)
{
    const char *key = key_of(arena, number);
    return key[0] == '\0' ? "" : arena_printf(arena, "US-%s-%s", key_of(arena, issuer), key);
}

static const char *name_in(memory_arena *arena, const eld_row *person)
{
    const char *last = eld_text(person, FIELD_LAST_NAME);
    const char *first = eld_text(person, FIELD_FIRST_NAME);
    return arena_printf(arena, "%s%s%s", last, last[0] != '\0' && first[0] != '\0' ? ", " : "",
                        first);
}

static tacho_eld_vehicle vehicle_in(tacho_eld *log, const eld_row *row)
{
    const char *unit = eld_text(row, FIELD_POWER_UNIT);
    const char *vin = eld_text(row, FIELD_VIN);
    vin += vin[0] == '-';
    /* Makers write NA and the like where there is none. */
    const char *key = key_of(&log->arena, vin);
    bool has_vin = strlen(key) == (size_t)eld_fields[FIELD_VIN].least;
    return (tacho_eld_vehicle){
        has_vin ? key : subject_of(&log->arena, log->summary.usdot_number, unit), unit, vin};
}

static void list_vehicles(tacho_eld *log)
{
    size_t count = 0;
    tacho_eld_vehicle *vehicles = arena_allocate(&log->arena, ELD_MOST_ORDER * sizeof *vehicles);
    for (size_t order = 1; vehicles != NULL && order <= ELD_MOST_ORDER; order++) {
        if (log->vehicles[order] != NULL) {
            vehicles[count++] = vehicle_in(log, log->vehicles[order]);
        }
    }
    if (vehicles != NULL && count == 0 && log->header[ELD_POWER_UNIT] != NULL) {
        vehicles[count++] = vehicle_in(log, log->header[ELD_POWER_UNIT]);
    }
    log->summary.vehicles = vehicles;
    log->summary.vehicle_count = count;
}

static void read_carrier_clock(const eld_row *carrier, tacho_eld_summary *summary)
{
    const char *offset = eld_text(carrier, FIELD_UTC_OFFSET);
    int32_t west = eld_read_count(bytes_of_text(offset + (offset[0] == '-')));
    int32_t day_start = eld_read_time(eld_value(carrier, FIELD_DAY_START));
    int32_t basis = eld_read_count(eld_value(carrier, FIELD_BASIS));
    summary->utc_offset = west > 0 && west <= MOST_HOURS_WEST ? -west * (int32_t)HOUR : 0;
    summary->day_start = MOST(day_start, 0);
    summary->cycle_days = basis == 7 || basis == 8 ? basis : 0;
}

void eld_summarise_header(tacho_eld *log)
{
    const eld_row *driver = log->header[ELD_DRIVER];
    const eld_row *created = log->header[ELD_CREATED];
    tacho_eld_summary *summary = &log->summary;
    *summary = (tacho_eld_summary){
        .name = name_in(&log->arena, driver),
        .username = eld_text(driver, FIELD_USERNAME),
        .licence_state = eld_text(driver, FIELD_LICENCE_STATE),
        .licence_number = eld_text(driver, FIELD_LICENCE_NUMBER),
        .co_driver = name_in(&log->arena, log->header[ELD_CO_DRIVER]),
        .carrier = eld_text(log->header[ELD_CARRIER], FIELD_CARRIER),
        .usdot_number = eld_text(log->header[ELD_CARRIER], FIELD_USDOT),
        .registration_id = eld_text(log->header[ELD_DEVICE], FIELD_REGISTRATION),
        .identifier = eld_text(log->header[ELD_DEVICE], FIELD_IDENTIFIER),
        .comment = eld_text(log->header[ELD_DEVICE], FIELD_COMMENT),
        .is_exempt = text_equal(eld_text(log->header[ELD_SHIPPING], FIELD_EXEMPT), "E")};
    /* A number without a digit is a placeholder, which many drivers may share. */
    summary->subject =
        strpbrk(summary->licence_number, "123456789") != NULL
            ? subject_of(&log->arena, summary->licence_state, summary->licence_number)
            : subject_of(&log->arena, summary->usdot_number, summary->username);
    read_carrier_clock(log->header[ELD_CARRIER], summary);
    if (created != NULL && created->time != TACHO_NO_TIME) {
        summary->created = eld_utc(log, created->time);
    }
    list_vehicles(log);
}

eld_name eld_file_name(const tacho_eld *log, const char *suffix)
{
    char letters[] = "_____";
    const char *last_name = eld_text(log->header[ELD_DRIVER], FIELD_LAST_NAME);
    for (size_t count = 0; count < NAME_LETTERS && *last_name != '\0';) {
        uint32_t character = character_without_accent(utf8_next(&last_name));
        if (is_letter(character) || is_digit(character)) {
            letters[count++] = (char)character;
        }
    }
    unsigned last_two = 0;
    unsigned sum = 0;
    for (const char *at = eld_text(log->header[ELD_DRIVER], FIELD_LICENCE_NUMBER); *at != '\0';
         at++) {
        if (is_digit((uint8_t)*at)) {
            last_two = (last_two * 10 + (unsigned)(*at - '0')) % 100;
            sum = (sum + (unsigned)(*at - '0')) % 100;
        }
    }
    const eld_row *created = log->header[ELD_CREATED];
    civil_time date = civil_from_time(created == NULL ? 0 : created->time);
    eld_name name;
    snprintf(name.text, sizeof name.text, "%s%02u%02u%02d%02d%02d-%.9s%.*s", letters, last_two, sum,
             date.month, date.day, date.year % 100, suffix,
             (int)(SUFFIX_LENGTH - LEAST(strlen(suffix), SUFFIX_LENGTH)), "000000000");
    return name;
}
