/* An invented driver and lorry. Each day follows from their number and its date alone, so every
 * download of them, card or unit, tells the same story. */
#ifndef SIM_STORY_H
#define SIM_STORY_H

#include "base/calendar.h"
#include "ddd/activity_ring.h"
#include "trust/crypto.h"

enum story_activity {
    STORY_REST,
    STORY_AVAILABILITY,
    STORY_WORK,
    STORY_DRIVING
};

enum {
    YARD_MOVE_MINUTE = 9 * 60 + 40,
    YARD_MOVE_LENGTH = 12,
    INSPECTION_MONTHS = 24,
    /* Of a shift's spans */
    FIRST_STINT = 1,
    SECOND_STINT = 3,
    THE_BREAK = 4,
    THIRD_STINT = 5,
    /* Of planted anomalies. Days count from the Tuesday of the planting. */
    SATURDAY = 4,
    WITHHELD_DAYS = 4,
    STRAY_DAYS_AHEAD = 200,
    ODOMETER_ADDED = 900000
};

/* sim/plants.c says what each is. */
typedef enum plant_kind {
    PLANT_NOTHING,
    PLANT_SESSION_NOT_CLOSED,
    PLANT_WITHHELD_DAYS,
    PLANT_STEP_BACK,
    PLANT_DATE_TWICE,
    PLANT_STRAY_DAY,
    PLANT_RECORDS_END,
    PLANT_SWITCH_ERROR,
    PLANT_STINT_NOT_ON_CARD,
    PLANT_TRIP_WITHOUT_CARD,
    PLANT_HIDDEN_TRIP,
    PLANT_ODOMETER_SET,
    PLANT_NO_DISTANCE,
    PLANT_POSITION_MOVED,
    PLANT_IMPOSSIBLE_SPEED,
    PLANT_SPEED_IN_BREAK,
    PLANT_SENSOR_IN_BREAK,
    PLANT_CASE_OPENED,
    PLANT_CLOCK_SET,
    PLANT_CONSTANTS_JUMP,
    PLANT_NO_INSPECTION,
    PLANT_TWO_VEHICLES,
    PLANT_KIND_COUNT
} plant_kind;

typedef struct story {
    uint32_t number;
    tacho_generation generation;
    const elliptic_curve *curve; /* NULL: the usual one */
    tacho_time begins;           /* the day that the card was issued and the unit installed */
    tacho_time now;              /* of the download; nothing after it has happened */
    unsigned lapses;             /* working days in a thousand that break the rules */
    unsigned most_card_records;  /* in each ring, to shrink a card; 0 for a real size */
    /* Shunting, forgotten manual entries, stray events and a factory's unset fields. */
    bool is_untidy;
    /* On some Mondays the driver first moves the `host`'s lorry, and the `visitor` moves this one.
     */
    const struct story *host;
    const struct story *visitor;
    plant_kind plant;
    tacho_time planted_on;
    /* What a unit's download holds */
    unsigned unit_days;
    unsigned speed_minutes;
    bool has_hard_stop; /* its last stint ends with one */
    tacho_time previous_download;
    uint8_t slots; /* CardSlotsStatus */
} story;

/* A year of history up to `now`, with a month of it and a day of speed in the unit's download. */
story story_usual(uint32_t number, tacho_generation generation, tacho_time now);

typedef struct story_people {
    const char *surname;
    const char *first_names;
    uint8_t nation;
    char plate[14];
    char vin[18];
} story_people;

story_people story_people_of(const story *told);
tacho_text story_card_number(const story *told, tacho_kind kind);

typedef struct story_span {
    unsigned minute;
    enum story_activity activity;
} story_span;

typedef struct story_position {
    double latitude;
    double longitude;
    uint8_t nation;
} story_position;

/* In minutes of the day, by the clock of the lorry that is moved; all zero where there is none. */
typedef struct story_visit {
    unsigned start;
    unsigned end;
} story_visit;

#define VISIT_KM 5

typedef struct story_day {
    tacho_time date;
    /* A shift's spans, the last of which is the rest that ends it. None on a day off. */
    story_span spans[12];
    size_t span_count;
    tacho_time inserted;
    tacho_time withdrawn; /* TACHO_NO_TIME while the card is still in */
    uint32_t odometer_before;
    uint32_t distance;
    unsigned without_card; /* the minutes for which the lorry was moved on a day off */
    story_visit visit;
    story_visit visited; /* its distance comes before `odometer_before` */
    bool skips_entry;    /* the time before this shift is left unknown */
    bool has_card_error;
    bool has_event;
    bool has_overspeed;
    story_position from;
    story_position to;
} story_day;

/* The story's day of that date, or its first if that is later; and then each next one. */
story_day story_day_from(const story *told, tacho_time date);
story_day story_next_day(const story *told, const story_day *day);

bool story_works_on(const story *told, tacho_time date);
/* The last installation or periodic inspection before that moment. */
tacho_time story_last_inspection(const story *told, tacho_time before);

/* The day's ActivityChangeInfo words, as a card or a unit records them. */
void story_write_changes(const story *told, const story_day *day, bool on_card, byte_buffer *words);
/* A planted record with a wrong date, if one follows that day on the card. */
bool story_write_misdated_day(const story *told, const story_day *day, tacho_time *date,
                              byte_buffer *words);

/* When a shift's driving reaches three hours; TACHO_NO_TIME if it has not. */
tacho_time story_three_hour_mark(const story_day *day);

#endif
