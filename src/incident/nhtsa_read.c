/* What the columns and codes of NHTSA's tables mean. */
#include <stdlib.h>

#include "base/path.h"
#include "base/text.h"
#include "incident/nhtsa_sheet.h"
#include "trust/crypto.h"

const char *const nhtsa_table_names[] = {"EDRSUMM", "EDREVENT", "EDRPRECRASH", "EDRPOSTCRASH",
                                         "EDRREST"};

enum {
    UNRELATED_EVENT = 97,
    FIRST_UNTIMED = 9996,
    LAST_UNTIMED = 9999,
    /* Of a restraint's time */
    INVALID_TIME = 8888,
    FIRED_AT_UNKNOWN_TIME = 9994,
    NOT_FIRED = 9995,
    FIRED_WITHOUT_TIME = 9999
};

/* The codes that stand in for a value. */
typedef struct missing_codes {
    double invalid;
    double not_available;
} missing_codes;

static const missing_codes of_state = {8, 7};
static const missing_codes of_point = {99996, 99997};
static const missing_codes of_delta_v = {888, 997};
static const missing_codes of_time = {INVALID_TIME, 9997};
static const missing_codes of_cycles = {888888, 999997};
static const missing_codes of_count = {88, 97};

typedef struct table_reader {
    nhtsa_tables *tables;
    nhtsa_sheet sheet;
    nhtsa_fact row; /* its keys and its line */
} table_reader;

/* Codes that no list has, such as 999 for "unknown", lie above that for "invalid". */
static element_sample sample_of(double value, missing_codes codes)
{
    element_sample sample = {.state = STATE_VALID, .value = value};
    if (isnan(value) || value == codes.not_available || value == of_point.not_available) {
        sample = (element_sample){.state = STATE_NOT_AVAILABLE, .value = NO_NUMBER};
    } else if (value >= codes.invalid) {
        sample = (element_sample){.state = STATE_INVALID, .value = NO_NUMBER};
    }
    return sample;
}

static element_sample cell(table_reader *reader, size_t column, missing_codes codes)
{
    return sample_of(nhtsa_sheet_number(&reader->sheet, column), codes);
}

static void add_fact(table_reader *reader, unsigned about, element_sample sample)
{
    nhtsa_fact fact = reader->row;
    fact.about = about;
    fact.sample = sample;
    LIST_PUSH(&reader->tables->facts, fact);
}

static void add_if_there(table_reader *reader, element_id id, element_sample sample, int seat)
{
    sample.seat = seat;
    if (sample.state != STATE_NOT_AVAILABLE) {
        add_fact(reader, id, sample);
    }
}

#define MODULE_KEYS "CASEID", "VEHNO", "EDRSUMMNO"
#define EVENT_KEYS MODULE_KEYS, "EDREVENTNO"

static const char *const summary_columns[] = {MODULE_KEYS, "IGCYCDOWN"};

static void take_summary(table_reader *reader)
{
    add_if_there(reader, J_IGNITION_CYCLE_DOWNLOAD, cell(reader, KEY_EVENT, of_cycles), 0);
}

static const char *const event_columns[] = {
    EVENT_KEYS,  "EVENTDESC",     "CDCEVENT", "IGCYCRASH",    "WARNLAMP", "FILEREC",
    "MAXDVLONG", "MAXDVLONGTIME", "MAXDVLAT", "MAXDVLATTIME", "NUMEVNTS", "EVENT1TO2"};

static void take_event(table_reader *reader)
{
    /* From IGCYCRASH on. */
    static const struct {
        element_id id;
        const missing_codes *codes;
    } columns[] = {{J_IGNITION_CYCLE_EVENT, &of_cycles},     {J_SRS_LAMP, &of_state},
                   {J_RECORDING_COMPLETE, &of_state},        {J_MAX_DELTA_V, &of_delta_v},
                   {J_MAX_DELTA_V_TIME, &of_time},           {OWN_MAX_DELTA_V_LATERAL, &of_delta_v},
                   {OWN_MAX_DELTA_V_LATERAL_TIME, &of_time}, {OWN_EVENT_COUNT, &of_count},
                   {OWN_TIME_BETWEEN_EVENTS, &of_time}};
    const char *description = sheet_cell(&reader->sheet.rows, KEY_COUNT);
    add_fact(reader, FACT_DESCRIPTION,
             (element_sample){.text = arena_text(&reader->tables->arena, description)});
    if (nhtsa_sheet_number(&reader->sheet, KEY_COUNT + 1) == UNRELATED_EVENT) {
        add_fact(reader, FACT_UNRELATED, (element_sample){0});
    }
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        add_if_there(reader, columns[i].id, cell(reader, KEY_COUNT + 2 + i, *columns[i].codes), 0);
    }
}

static const char *const point_columns[] = {EVENT_KEYS, "PCODE", "PTIME", "PVALUE"};

static element_id element_of_point(int32_t code)
{
    static const struct {
        int32_t code;
        element_id id;
    } kinds[] = {{1010, J_SPEED},
                 {1020, J_THROTTLE},
                 {1030, J_PEDAL},
                 {1040, J_BRAKE},
                 {1050, J_ENGINE_SPEED},
                 {1060, J_ABS},
                 {1070, J_STABILITY_CONTROL},
                 {1080, J_STEERING},
                 {2010, J_DELTA_V_LONGITUDINAL},
                 {2020, J_DELTA_V_LATERAL},
                 {2030, J_G_LONGITUDINAL},
                 {2040, J_G_LATERAL},
                 {2050, OWN_G_NORMAL},
                 {2060, OWN_ROLL_ANGLE}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (kinds[i].code == code) {
            return kinds[i].id;
        }
    }
    return ELEMENT_COUNT;
}

static void take_point(table_reader *reader)
{
    double code = nhtsa_sheet_number(&reader->sheet, KEY_COUNT);
    element_id id = element_of_point(isnan(code) ? 0 : (int32_t)code);
    double time = nhtsa_sheet_number(&reader->sheet, KEY_COUNT + 1);
    element_sample sample =
        cell(reader, KEY_COUNT + 2,
             id < ELEMENT_COUNT && elements[id].meanings != NULL ? of_state : of_point);
    bool is_untimed =
        isnan(time) || (time >= FIRST_UNTIMED && time <= LAST_UNTIMED) || time >= of_point.invalid;
    if (id == ELEMENT_COUNT || is_untimed) {
        add_fact(reader,
                 sample.state != STATE_VALID ? FACT_EXISTS
                 : id == ELEMENT_COUNT       ? FACT_UNKNOWN_POINT
                                             : FACT_UNTIMED_POINT,
                 (element_sample){0});
        return;
    }
    sample.time = time;
    /* Part 563 counts clockwise as negative, and J1698 as positive. */
    sample.value = id == J_STEERING ? 0 - sample.value : sample.value;
    add_fact(reader, id, sample);
}

#define SEAT_COLUMNS(side)                                                                         \
    EVENT_KEYS, side "BELT", side "TRACKPOS", side "SWITCH", side "DISPOSAL", side "1STAGEDEP",    \
        side "2STAGEDEP", side "CURTDEPTIME", side "BUCKDEPTIME", side "RETRACTDEPTIME",           \
        side "SIDEDEPTIME", side "PRETENDEPTIME"

static const char *const left_columns[] = {SEAT_COLUMNS("LF")};
static const char *const right_columns[] = {SEAT_COLUMNS("RF")};

static void take_restraint(table_reader *reader, element_sample place, double code,
                           bool is_disposal)
{
    bool has_no_time = code == FIRED_AT_UNKNOWN_TIME || code == FIRED_WITHOUT_TIME;
    element_sample time =
        sample_of(code > FIRED_AT_UNKNOWN_TIME || has_no_time ? NO_NUMBER : code, of_time);
    element_sample status = place;
    status.value = code == NOT_FIRED                          ? NOT_DEPLOYED
                   : is_disposal                              ? ANOTHER_STATUS
                   : has_no_time || time.state == STATE_VALID ? DEPLOYED
                                                              : NO_NUMBER;
    status.state = isnan(status.value) ? time.state : STATE_VALID;
    if (is_filler(J_SRS_TIME, time.value) && !is_disposal) {
        status.state = STATE_INVALID;
        status.value = NO_NUMBER;
    }
    add_if_there(reader, J_SRS_STATUS, status, place.seat);
    place.state = time.state;
    place.value = time.value;
    add_if_there(reader, J_SRS_TIME, place, place.seat);
}

static void take_seat(table_reader *reader, int seat)
{
    /* From 1STAGEDEP on. The tables do not say of which kind the last two are. */
    static const element_sample devices[] = {{.device = 0},
                                             {.device = DEVICE_SECOND_STAGE},
                                             {.device = 6},
                                             {.device = 7},
                                             {.device = 8},
                                             {.device = DEVICE_OTHER, .text = "side airbag"},
                                             {.device = DEVICE_OTHER, .text = "pretensioner"}};
    add_fact(reader, FACT_EXISTS, (element_sample){0});
    add_if_there(reader, J_BUCKLE, cell(reader, KEY_COUNT, of_state), seat);
    add_if_there(reader, J_SEAT_FOREMOST, cell(reader, KEY_COUNT + 1, of_state), seat);
    bool is_disposal = nhtsa_sheet_number(&reader->sheet, KEY_COUNT + 3) == 1;
    for (size_t i = 0; i < COUNT_OF(devices); i++) {
        element_sample place = devices[i];
        place.seat = seat;
        take_restraint(reader, place, nhtsa_sheet_number(&reader->sheet, KEY_COUNT + 4 + i),
                       is_disposal && place.device == DEVICE_SECOND_STAGE);
    }
}

static void take_left_seat(table_reader *reader)
{
    take_seat(reader, 11);
}

static void take_right_seat(table_reader *reader)
{
    take_seat(reader, 13);
    add_if_there(reader, J_PASSENGER_AIRBAG_SWITCH, cell(reader, KEY_COUNT + 2, of_state), 0);
}

#define LAYOUT(columns, needed)                                                                    \
    {                                                                                              \
        columns, COUNT_OF(columns), needed, 0                                                      \
    }

static const struct table_pass {
    nhtsa_table table;
    sheet_layout layout;
    void (*take)(table_reader *reader);
} passes[] = {
    {NHTSA_SUMMARY, LAYOUT(summary_columns, KEY_EVENT), take_summary},
    {NHTSA_EVENTS, LAYOUT(event_columns, KEY_COUNT), take_event},
    {NHTSA_PRECRASH, LAYOUT(point_columns, COUNT_OF(point_columns)), take_point},
    {NHTSA_POSTCRASH, LAYOUT(point_columns, COUNT_OF(point_columns)), take_point},
    {NHTSA_RESTRAINTS, LAYOUT(left_columns, KEY_COUNT), take_left_seat},
    {NHTSA_RESTRAINTS, LAYOUT(right_columns, KEY_COUNT), take_right_seat},
};

static tacho_status read_pass(nhtsa_tables *tables, const struct table_pass *pass,
                              tacho_bytes bytes, const char *name, tacho_error *error)
{
    table_reader reader = {.tables = tables, .row = {.file = tables->files.count}};
    nhtsa_sheet_open(&reader.sheet, bytes, &pass->layout, name);
    while (nhtsa_sheet_next(&reader.sheet)) {
        for (size_t key = 0; key < KEY_COUNT; key++) {
            reader.row.keys[key] =
                key < pass->layout.needed ? nhtsa_sheet_key(&reader.sheet, key) : -1;
        }
        reader.row.line = sheet_line(&reader.sheet.rows);
        pass->take(&reader);
    }
    sheet_close(&reader.sheet.rows);
    return reader.sheet.fault.status == TACHO_OK ? TACHO_OK
                                                 : error_copy(error, &reader.sheet.fault);
}

tacho_status nhtsa_add(nhtsa_tables *tables, nhtsa_table table, tacho_bytes bytes, const char *name,
                       tacho_error *error)
{
    sha256_text hash = {""};
    tacho_status status = sha256_compute(bytes, &hash, error);
    for (size_t i = 0; status == TACHO_OK && i < COUNT_OF(passes); i++) {
        status =
            passes[i].table == table ? read_pass(tables, &passes[i], bytes, name, error) : status;
    }
    tables->present |= 1U << table;
    LIST_PUSH(&tables->files, (record_file){arena_text(&tables->arena, path_name(name)),
                                            arena_text(&tables->arena, hash.text), NULL});
    return status;
}

nhtsa_table nhtsa_table_of(const char *path)
{
    char name[256];
    TEXT_COPY(name, path_name(path));
    for (char *letter = name; *letter != '\0'; letter++) {
        *letter = (char)(*letter >= 'a' && *letter <= 'z' ? *letter - 'a' + 'A' : *letter);
    }
    /* Office programs and macOS leave hidden companions beside a file. */
    bool is_sheet =
        name[0] != '.' && name[0] != '~' &&
        (text_ends_with_any_case(name, ".csv") || text_ends_with_any_case(name, ".tsv") ||
         text_ends_with_any_case(name, ".txt"));
    nhtsa_table table = is_sheet ? 0 : NHTSA_TABLE_COUNT;
    while (table < NHTSA_TABLE_COUNT && strstr(name, nhtsa_table_names[table]) == NULL) {
        table++;
    }
    return table;
}

void nhtsa_free(nhtsa_tables *tables)
{
    free(tables->files.items);
    free(tables->facts.items);
    free(tables->events.items);
    arena_free(&tables->arena);
}
