/* A vehicle's speed around an instant, and crash recorders' data, as reports and as records of SAE
 * J1698 elements (docs/incidents.md). Nothing here says when or at what speed an impact happened.
 *
 * Structures are only lent, and may gain members at their end. An unknown number is NaN. */
#ifndef TACHO_INCIDENT_H
#define TACHO_INCIDENT_H

#include <tacho/trust.h>

TACHO_BEGIN_DECLARATIONS

typedef enum tacho_incident_format {
    TACHO_INCIDENT_HTML,     /* the report */
    TACHO_INCIDENT_CSV,      /* its table */
    TACHO_INCIDENT_JSON,     /* the J1698 record, with a line for each element and sample */
    TACHO_INCIDENT_JSON_LINE /* the same on one line */
} tacho_incident_format;

/* The downloads of one vehicle, and the cards of any drivers. */
typedef struct tacho_incident tacho_incident;

tacho_status tacho_incident_new(tacho_incident **incident, tacho_error *error);
void tacho_incident_free(tacho_incident *incident);

/* Copies what the file records. `verification` is that of this file, and reports call it `name`.
 * TACHO_ERROR_ARGUMENT: it is another vehicle's, or cannot be told to be the same one's. */
tacho_status tacho_incident_add(tacho_incident *incident, tacho_file *file, const char *name,
                                const tacho_verification *verification, tacho_error *error);

/* The periods that have speed data, in order, and lent until the next addition. */
tacho_status tacho_incident_periods(tacho_incident *incident, const tacho_span **periods,
                                    size_t *count, tacho_error *error);

typedef struct tacho_nearby_event {
    tacho_time start;
    tacho_time end;
    int32_t code; /* EventFaultType */
    const char *description;
} tacho_nearby_event;

typedef struct tacho_braking {
    tacho_time start; /* the second of `from_kmh` */
    tacho_time end;   /* that of `to_kmh` */
    int32_t from_kmh;
    int32_t to_kmh;
    double greatest_deceleration; /* m/s², positive, over one second */
    double mean_deceleration;
    double distance_m;
    bool is_beyond_tyres; /* over 1 g: an impact, wheel lock or loss of signal */
    bool is_cut;          /* the speed data begin or break off within it */
    bool is_proven;       /* the signatures over these speeds and over the VIN hold */
    /* NULL, "disputed" (other speeds are recorded for those seconds), "workshop", or the type of a
     * finding of <tacho/audit.h>. */
    const char *doubt;
    const char *subject; /* as in <tacho/archive.h> */
    const char *name;
    const tacho_nearby_event *events; /* and faults, within five minutes */
    size_t event_count;
} tacho_braking;

/* What it is given lasts until it returns. */
typedef void tacho_braking_visitor(const tacho_braking *braking, void *context);

/* Visits, in order of time, each braking that reaches `threshold` m/s² for a second; 0 means 3.
 * TACHO_ERROR_ARGUMENT: the threshold is not from 0 to 100. */
tacho_status tacho_incident_find(tacho_incident *incident, double threshold,
                                 tacho_braking_visitor *visit, void *context, tacho_error *error);

/* Start from zero. */
typedef struct tacho_incident_options {
    tacho_time at;          /* the instant, by the unit's clock */
    tacho_time first;       /* the first second shown; by default 60 before */
    tacho_time last;        /* by default 30 after */
    const tacho_zone *zone; /* of local times; NULL for UTC */
    void *reserved[4];
} tacho_incident_options;

/* The text is lent until the next call with this handle. TACHO_ERROR_INPUT: none of those seconds
 * has speed data. TACHO_ERROR_ARGUMENT: they leave out the instant, or reach over a day from it. */
tacho_status tacho_incident_write(tacho_incident *incident, const tacho_incident_options *options,
                                  tacho_incident_format format, const char **text,
                                  tacho_error *error);

/* The events of crash recorders. */
typedef struct tacho_edr tacho_edr;

/* `path` is a folder of NHTSA's tables, or a record that this library wrote or a person typed.
 * TACHO_ERROR_INPUT names the line and the cause. */
tacho_status tacho_edr_open(const char *path, tacho_edr **edr, tacho_error *error);
void tacho_edr_free(tacho_edr *edr);

typedef struct tacho_edr_event {
    /* NHTSA's keys; -1 in a record from elsewhere. */
    int64_t case_id;
    int64_t vehicle;
    int64_t module;
    int64_t event;
    const char *title;
    /* Speed before the crash, at the recorder's own times. */
    size_t speed_samples;
    double first_time_s;
    double first_speed_kmh;
    double last_time_s;
    double last_speed_kmh;
    double distance_m; /* between those two; unknown if the series has a gap */
    /* The longitudinal delta-V of greatest size: as stated, in the recorded series, and integrated
     * from time 0 without and with the filter. */
    double stated_max_delta_v_kmh;
    double series_max_delta_v_kmh;
    double integrated_max_delta_v_kmh;
    double filtered_max_delta_v_kmh;
    double peak_g;
    /* By J1698's rule of 0.8 km/h in 20 ms. */
    double t0_ms;
    double tend_ms;
} tacho_edr_event;

size_t tacho_edr_count(const tacho_edr *edr);
/* In the order of their keys. NULL beyond the last. */
const tacho_edr_event *tacho_edr_event_at(const tacho_edr *edr, size_t index);

/* The text is lent until the next call with this handle. */
tacho_status tacho_edr_write(tacho_edr *edr, size_t index, tacho_incident_format format,
                             const char **text, tacho_error *error);

TACHO_END_DECLARATIONS

#endif
