/* The phases in which a series of speeds, one a second, falls. */
#ifndef INCIDENT_BRAKING_H
#define INCIDENT_BRAKING_H

#include "incident/speed_track.h"

#define KMH_PER_MS 3.6
#define STANDARD_GRAVITY 9.80665
/* In m/s². */
#define USUAL_THRESHOLD 3.0
#define HIGHEST_THRESHOLD 100

enum {
    /* In km/h within a second. A fall of 1 may be rounding alone. */
    TELLING_FALL = 2,
    MOST_THAT_TYRES_GIVE = 35
};

typedef struct braking_phase {
    tacho_time start;
    tacho_bytes speeds; /* from `start` on, with both ends */
    int greatest_fall;
    bool is_cut;     /* an unknown speed borders on it while the vehicle moves */
    bool has_a_leap; /* a gain that no engine gives comes just before or after it */
} braking_phase;

/* The next phase from `*index` on, in which each second falls by `least_fall` or more. One that
 * comes down to a crawl also takes in the last seconds to rest. False if there is none. */
bool braking_next(tacho_time start, tacho_bytes speeds, size_t *index, int least_fall,
                  braking_phase *phase);

static inline int braking_seconds(const braking_phase *phase)
{
    return (int)phase->speeds.size - 1;
}

static inline int braking_from(const braking_phase *phase)
{
    return phase->speeds.data[0];
}

static inline int braking_to(const braking_phase *phase)
{
    return phase->speeds.data[phase->speeds.size - 1];
}

/* In m/s², and positive. */
static inline double braking_mean(const braking_phase *phase)
{
    return (braking_from(phase) - braking_to(phase)) / KMH_PER_MS / braking_seconds(phase);
}

/* The metres of a second that begins and ends with these speeds: a trapezoid. */
static inline double metres_between(double kmh, double next_kmh)
{
    return (kmh + next_kmh) / (2 * KMH_PER_MS);
}

double braking_metres(const braking_phase *phase);

#endif
