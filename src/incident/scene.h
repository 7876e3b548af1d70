/* All that the downloads say of the time around one instant. */
#ifndef INCIDENT_SCENE_H
#define INCIDENT_SCENE_H

#include "audit/audit.h"
#include "incident/braking.h"
#include "incident/incident.h"
#include "incident/record.h"

/* Requirement 33, in use. */
#define SPEED_TOLERANCE_KMH 6

enum {
    USUAL_SECONDS_BEFORE = 60,
    USUAL_SECONDS_AFTER = 30,
    /* J1698's low-frequency span. */
    RECORD_SECONDS_BEFORE = 8,
    RECORD_SECONDS_AFTER = 5,
    DAYS_LOOKED_BACK = 7,
    MINUTES_LOOKED_BACK = DAYS_LOOKED_BACK * MINUTES_PER_DAY
};

typedef struct scene_row {
    tacho_time time;
    speed_second second;
    double kmh;
    double metres;       /* from the instant, negative before it; NaN beyond a gap */
    double acceleration; /* m/s², since the row before */
} scene_row;

/* The last stretch of some length without recorded driving, work or availability. */
typedef struct crew_pause {
    int least_minutes;
    tacho_span span; /* empty if there is none */
    int rest;        /* the minutes that were recorded as rest; the others are unknown */
    int since[TACHO_UNKNOWN + 1];
} crew_pause;

/* Whoever was in a slot. Their minutes end with the one before the instant's. */
typedef struct crew_member {
    const tacho_period *period;      /* the slot's at the instant; NULL if that is not known */
    const timeline_entry *insertion; /* or NULL */
    const tacho_timeline *card;      /* NULL unless it is among the files */
    tacho_time first_minute;
    uint8_t minutes[MINUTES_LOOKED_BACK]; /* each a tacho_activity */
    int last_day[TACHO_UNKNOWN + 1];
    int last_week[TACHO_UNKNOWN + 1];
    crew_pause pauses[3];
} crew_member;

/* Each may be NULL. */
typedef struct entry_pair {
    const timeline_entry *before;
    const timeline_entry *after;
} entry_pair;

typedef struct scene_workshop {
    entry_pair inspections;
    const timeline_entry *amended; /* a record of another purpose since, or NULL */
    tacho_time due;                /* the next inspection, as it stood at the instant */
    bool is_near;                  /* so that speeds may be test signals */
    entry_pair clock_settings;
    entry_pair time_conflicts;
} scene_workshop;

typedef struct odometer_reading {
    tacho_time time; /* TACHO_NO_TIME if there is none */
    int32_t km;
    const char *occasion;
} odometer_reading;

typedef struct scene_place {
    odometer_reading readings[2]; /* before and after */
    double odometer;              /* estimated, or NaN */
    const char *odometer_method;
    entry_pair fixes;
    const timeline_entry *position; /* a fix with no movement between it and the instant */
} scene_place;

typedef struct scene_finding {
    const char *whose;
    observation seen;
} scene_finding;

typedef struct incident_scene {
    const tacho_incident *incident;
    const tacho_timeline *vehicle;
    const tacho_zone *zone;
    tacho_time at;
    tacho_span shown;
    LIST_OF(scene_row) rows;
    LIST_OF(braking_phase) phases;
    /* For each of the incident's transfers, the seconds that are taken from it. */
    size_t *seconds_used;
    speed_standing standing;   /* the worst of those */
    const incident_file *main; /* the one that gives most */
    crew_member crew[2];
    scene_workshop workshop;
    scene_place place;
    entry_choice events;
    LIST_OF(scene_finding) findings;
    event_record record;
    memory_arena arena;
    bool failed;
} incident_scene;

/* It borrows from the incident. Fails as tacho_incident_write does. */
tacho_status scene_new(tacho_incident *incident, const tacho_incident_options *options,
                       incident_scene **scene, tacho_error *error);
void scene_free(incident_scene *scene);

static inline const scene_row *scene_instant(const incident_scene *scene)
{
    return &scene->rows.items[scene->at - scene->shown.start];
}

static inline bool is_overdue(const incident_scene *scene)
{
    return scene->workshop.due != TACHO_NO_TIME && day_of(scene->at) > day_of(scene->workshop.due);
}

/* A receiver without signal repeats an old position. */
static inline tacho_time fix_time(const timeline_entry *fix)
{
    return fix->position_time != TACHO_NO_TIME ? fix->position_time : fix->start;
}

/* Why a second has no speed, and what else is recorded for it. Empty for a plain one. */
tacho_text second_in_words(const speed_second *second);
void scene_write_csv(const incident_scene *scene, byte_buffer *csv);

/* The steps of making one, in their order. */
void scene_find_crew(incident_scene *scene);
void scene_find_workshop(incident_scene *scene);
void scene_find_findings(incident_scene *scene);
void scene_find_place(incident_scene *scene);
void scene_fill_record(incident_scene *scene);

#endif
