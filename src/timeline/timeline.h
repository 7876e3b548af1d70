/* The inside of a tacho_timeline: one model for cards and units of every generation. */
#ifndef TIMELINE_TIMELINE_H
#define TIMELINE_TIMELINE_H

#include <tacho/timeline.h>

#include "base/zone.h"
#include "ddd/file.h"
#include "timeline/explanation.h"

typedef enum entry_kind {
    ENTRY_VEHICLE_USE,
    ENTRY_INSERTION,
    ENTRY_EVENT,
    ENTRY_FAULT,
    ENTRY_OVERSPEED,
    ENTRY_PLACE,
    ENTRY_POSITION,
    ENTRY_BORDER_CROSSING,
    ENTRY_LOAD,
    ENTRY_CONDITION,
    ENTRY_CALIBRATION,
    ENTRY_SPEEDS,
    ENTRY_CLOCK_ADJUSTMENT,
    ENTRY_KIND_COUNT
} entry_kind;

/* For `left_out`: all but what tells a period's vehicle, card and conditions, and a distance. */
#define ALL_BUT_ACTIVITIES                                                                         \
    (~(1U << ENTRY_VEHICLE_USE | 1U << ENTRY_INSERTION | 1U << ENTRY_CONDITION |                   \
       1U << ENTRY_CALIBRATION))

/* Sustained over an hour or more. */
#define FASTEST_VEHICLE_KMH 150
#define UNKNOWN_NUMBER (-1)
#define UNKNOWN_SPEED 0xFF
/* A source's rank is, from the top, its verdict, the time of its download and its generation. */
#define RANK_VERDICT_SHIFT 40
#define RANK_TIME_SHIFT 2

/* UNKNOWN_NUMBER where the field is absent or says "unknown". */
static inline int32_t known_number(tacho_value value)
{
    return tacho_value_exists(value) && !value_is_unknown(value)
               ? (int32_t)tacho_value_number(value)
               : UNKNOWN_NUMBER;
}

/* Anything recorded beside the activities. Texts are NULL and numbers UNKNOWN_NUMBER where the
 * record has none. */
typedef struct timeline_entry {
    entry_kind kind;
    uint64_t rank; /* of its source */
    tacho_time start;
    tacho_time end;
    int32_t code;
    const char *description;
    const char *card;
    const char *card_nation;
    bool is_driver_card;
    const char *holder; /* or the workshop */
    const char *vehicle;
    const char *vin;
    int32_t slot; /* 1 or 2 */
    int32_t odometer;
    int32_t odometer_after;
    const char *country;
    const char *country_entered;
    const char *region;
    bool has_position;
    double latitude;
    double longitude;
    tacho_time position_time; /* a receiver without signal repeats an old position */
    int32_t authenticated;
    int32_t highest_speed; /* or the authorised one */
    int32_t average_speed;
    int32_t similar_events;
    /* Calibrations */
    int32_t w_constant;
    int32_t k_constant;
    int32_t tyre_circumference; /* mm */
    const char *tyre_size;
    tacho_time next_calibration;
    tacho_time clock_before; /* also of an adjustment */
    tacho_bytes speeds;      /* one a second */
} timeline_entry;

/* When the download of that rank was made. */
static inline tacho_time rank_recency(uint64_t rank)
{
    return (tacho_time)((rank & (((uint64_t)1 << RANK_VERDICT_SHIFT) - 1)) >> RANK_TIME_SHIFT);
}

static inline bool sets_odometer(const timeline_entry *calibration)
{
    return calibration->odometer >= 0 && calibration->odometer_after >= 0 &&
           calibration->odometer != calibration->odometer_after;
}

/* Where the day records contradict themselves. */
typedef enum flaw_kind {
    FLAW_NONE,
    FLAW_STEP_BACK,
    FLAW_DATE_TWICE,
    FLAW_STRAY_DAY,       /* it is left out */
    FLAW_DAY_OUT_OF_TURN, /* it lies among the others, and is kept */
    /* Recording had stopped, as is shown by: */
    FLAW_SESSION_NOT_CLOSED,
    FLAW_NO_DISTANCE,
    FLAW_NO_CONTINUATION
} flaw_kind;

typedef struct timeline_flaw {
    flaw_kind kind;
    tacho_span span;
    tacho_activity activity; /* that was disproved */
    bool is_last_word;       /* of a download, so that its time was only presumed */
    int longest;             /* the most minutes in a row that are contradicted */
    int driving;             /* the minutes of it that are concerned */
    /* Of a stray day */
    tacho_bytes words;
    tacho_time recorded_after;
} timeline_flaw;

typedef LIST_OF(timeline_flaw) flaw_list;

/* One download's record of one day. */
typedef struct day_source {
    tacho_time date;
    uint64_t rank; /* the higher wins, and of equals the later record */
    size_t order;
    size_t ring;   /* the same for the records of one card's application in one download */
    uint64_t card; /* the hash of its number, which differs for a renewed or replaced one */
    tacho_bytes words;
    uint8_t *stopped; /* NULL, or for each word the flaw_kind that disproves it */
    const char *lock;
    bool is_withheld;
    bool is_stray;
    int32_t distance;
    int32_t odometer;
    bool on_card;
    /* From here on the day had not yet happened: a minute, or the last word's. */
    uint16_t presumed_from;
} day_source;

typedef struct timeline_day {
    tacho_time date;
    int32_t odometer; /* at its end */
    const char *lock; /* the company that held it on a withheld day, or "" */
    bool is_withheld; /* every download gave it without activities */
    bool is_running;  /* no download came after it */
} timeline_day;

typedef LIST_OF(tacho_period) period_list;
typedef LIST_OF(timeline_entry) entry_list;
typedef LIST_OF(tacho_day) day_totals;

typedef struct timeline_source {
    const char *name;
    tacho_verdict verdict;
    const char *reason;
    const char *card_number;
    tacho_generation generation;
    tacho_time first_day;
    tacho_time last_day;
} timeline_source;

struct tacho_timeline {
    /* Set before adding */
    unsigned left_out; /* a bit for each entry_kind */
    bool proven_only;  /* blocks that verification found fault with are passed over */
    /* Whose it is, by the latest download */
    tacho_kind kind;
    bool is_of_logs; /* of US logs: it has no kind, and its days are the carrier's */
    const char *subject;
    const char *title;
    const char *identifier; /* the card number or VIN */
    const char *organisation;
    uint64_t title_rank;
    LIST_OF(timeline_source) sources;
    LIST_OF(day_source) day_sources;
    entry_list entries[ENTRY_KIND_COUNT];
    flaw_list flaws;     /* as each download shows them, so some are there more than once */
    unsigned kinds_read; /* a bit for each entry_kind that a file had a block for */
    /* Once settled */
    explanation_list explanations;
    flaw_list overlaps;
    bool settled;
    period_list periods[2]; /* a vehicle's two slots */
    day_totals days;
    LIST_OF(timeline_day) day_facts; /* beside `days` */
    memory_arena arena;
};

/* Whether it is empty, or of the same driver or vehicle. */
bool timeline_accepts(const tacho_timeline *timeline, const tacho_summary *summary);
/* Merges what has been added. */
tacho_status timeline_settle(tacho_timeline *timeline, tacho_error *error);

/* Lays a driver's entries over the settled timeline, to which nothing is added afterwards. */
void timeline_explain(tacho_timeline *timeline, const explanation_list *entries);
/* The latest entry that has changed time within the span, or NULL. */
const explanation *timeline_explanation_of(const tacho_timeline *timeline, tacho_span span);

/* The steps of adding and settling. */
void timeline_take_entries(tacho_timeline *timeline, tacho_file *file, file_block *block,
                           uint64_t rank);
void timeline_merge_entries(tacho_timeline *timeline);
void timeline_merge_days(tacho_timeline *timeline);
void timeline_annotate_periods(tacho_timeline *timeline);
/* Counts the minutes again, and gives a day to entered time that has no record. */
void timeline_recount_days(tacho_timeline *timeline);

/* Appends a period, or lengthens the last if it continues that. */
void periods_append(period_list *periods, tacho_period period);
/* The first period that ends after `time`. */
size_t periods_find(const period_list *periods, tacho_time time);

typedef bool period_test(const tacho_period *period);
/* The whole minutes of a span that lie in such periods. */
int periods_minutes(const period_list *periods, tacho_span span, period_test *counts);

/* Between two readings of the odometer, less what a calibration added. UNKNOWN_NUMBER if no vehicle
 * could have gone that way. */
int32_t timeline_distance(const tacho_timeline *timeline, tacho_span span, int32_t before,
                          int32_t after);

/* As the timeline's own days, but from midnight to midnight in a zone. The caller frees `items`. */
day_totals timeline_local_days(const tacho_timeline *timeline, const tacho_zone *zone);
/* The same, with presumed time as unknown. */
day_totals timeline_recorded_days(const tacho_timeline *timeline, const tacho_zone *zone);
/* What the holder of a card did in a vehicle; all other time is left out. */
period_list timeline_periods_of_card(const tacho_timeline *vehicle, const char *card);

/* The last two characters of a card number count its replacements and renewals. */
static inline bool is_same_holder(const char *card, const char *other_card)
{
    return strncmp(card, other_card, CARD_HOLDER_LENGTH) == 0;
}

/* Presumed time is unknown, wherever it is judged or drawn. */
static inline tacho_activity recorded_activity(const tacho_period *period)
{
    return (period->flags & TACHO_PRESUMED) != 0 ? TACHO_UNKNOWN : period->activity;
}

static inline bool is_recorded_driving(const tacho_period *period)
{
    return recorded_activity(period) == TACHO_DRIVING;
}

static inline bool is_entered(const tacho_period *period)
{
    return (period->flags & TACHO_ENTERED) != 0;
}

static inline bool is_known_time(const tacho_period *period)
{
    return recorded_activity(period) != TACHO_UNKNOWN;
}

static inline bool is_driving_without_card(const tacho_period *period)
{
    unsigned flags = period->flags & (TACHO_CARD_OUT | TACHO_MANUAL_ENTRY | TACHO_OUT_OF_SCOPE);
    return recorded_activity(period) == TACHO_DRIVING && flags == TACHO_CARD_OUT;
}

/* The timelines of whoever a set of files belongs to, in the order in which they first appear. */
typedef struct timeline_set {
    unsigned left_out;
    bool proven_only;
    LIST_OF(tacho_timeline *) timelines;
} timeline_set;

tacho_status timeline_set_add(timeline_set *set, tacho_file *file, const char *name,
                              tacho_verdict verdict, const char *reason, tacho_error *error);
tacho_status timeline_set_settle(timeline_set *set, tacho_error *error);
void timeline_set_free(timeline_set *set);

/* The days and zone that a view is limited to. Zero days are open ends. */
typedef struct view_range {
    tacho_time from;
    tacho_time to;
    const tacho_zone *zone;
} view_range;

static inline tacho_time range_start(const view_range *range)
{
    return range->from == TACHO_NO_TIME ? 0 : zone_utc(range->zone, range->from);
}

static inline tacho_time range_end(const view_range *range)
{
    return range->to == TACHO_NO_TIME ? END_OF_TIME : zone_utc(range->zone, range->to + DAY);
}

static inline bool range_has_day(const view_range *range, tacho_time day)
{
    return day >= range->from && (range->to == TACHO_NO_TIME || day <= range->to);
}

/* `end` may be TACHO_NO_TIME, for a moment. */
static inline bool range_touches(const view_range *range, tacho_time start, tacho_time end)
{
    return start < range_end(range) && MOST(end, start + 1) > range_start(range);
}

#endif
