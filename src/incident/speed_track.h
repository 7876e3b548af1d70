/* A vehicle's speed for each second, from blocks that may repeat, overlap and contradict each
 * other. Nothing is filled in, and no reading is preferred but for a better signature. */
#ifndef INCIDENT_SPEED_TRACK_H
#define INCIDENT_SPEED_TRACK_H

#include "base/buffer.h"

/* Appendix 1, Speed: the operational range. */
#define FASTEST_RECORDED_KMH 220
#define NO_SPEED 0xFF

/* Worst first. */
typedef enum speed_standing {
    SPEED_ALTERED, /* its signature fails */
    SPEED_UNPROVEN,
    SPEED_PROVEN
} speed_standing;

/* Blocks that one transfer holds one after the other, without a second between them. */
typedef struct speed_run {
    tacho_span span;
    tacho_time reach; /* the latest end of this run and all before it */
    size_t offset;
    size_t transfer;
    speed_standing standing;
} speed_run;

typedef LIST_OF(tacho_span) speed_periods;

/* Starts as {0}, and is read once it is settled. */
typedef struct speed_track {
    byte_buffer speeds;
    LIST_OF(speed_run) runs;
    speed_periods periods;
} speed_track;

void track_add(speed_track *track, tacho_time start, tacho_bytes speeds, size_t transfer,
               speed_standing standing);
/* False if memory ran out, now or earlier. */
bool track_settle(speed_track *track);
void track_free(speed_track *track);

typedef enum second_state {
    SECOND_ABSENT, /* no block holds it */
    SECOND_UNSET,  /* FF */
    SECOND_BEYOND_RANGE,
    SECOND_DISPUTED, /* by blocks of equal standing */
    SECOND_MEASURED
} second_state;

enum {
    MOST_RIVALS = 3
};

typedef struct speed_second {
    second_state state;
    uint8_t kmh;
    size_t transfer;
    speed_standing standing;
    /* Other readings of it, of any standing. */
    uint8_t rivals[MOST_RIVALS];
    uint8_t rival_count;
    bool has_more_rivals;
} speed_second;

speed_second track_second(const speed_track *track, tacho_time time);
/* The best standing of the blocks that give this speed for this second. */
speed_standing track_standing_of(const speed_track *track, tacho_time time, uint8_t kmh);
bool track_touches(const speed_track *track, tacho_span span);

/* A strand is as many runs as touch and agree. Where runs disagree, each has its own. */
typedef void strand_visitor(tacho_time start, tacho_bytes speeds, void *context);
/* False if memory ran out. */
bool track_each_strand(const speed_track *track, strand_visitor *visit, void *context);

#endif
