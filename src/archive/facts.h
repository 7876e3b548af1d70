/* All that the index knows of a file, worked out from its bytes alone. */
#ifndef ARCHIVE_FACTS_H
#define ARCHIVE_FACTS_H

#include "archive/archive.h"

/* Whole days in a row. The odometers are for finding a jump between two downloads. */
typedef struct covered_run {
    tacho_time first_day;
    tacho_time last_day;
    int32_t first_odometer;
    int32_t first_driving;
    int32_t last_odometer;
} covered_run;

typedef struct oddity {
    tacho_time day;
    tacho_gap_kind kind;
    int32_t amount;
} oddity;

typedef struct card_sighting {
    const char *subject;
    const char *name;
    tacho_time first;
    tacho_time last;
} card_sighting;

typedef struct archive_facts {
    tacho_archived_file file;
    const char *search;
    tacho_time reaches;   /* the day from which its next download is counted */
    tacho_time newest;    /* the latest moment in it, for retention */
    tacho_time expires;   /* the card, or the calibration */
    tacho_span card_days; /* the first and the last */
    /* Of authentic files only */
    LIST_OF(covered_run) cover;
    LIST_OF(oddity) oddities;
    LIST_OF(card_sighting) cards;
    LIST_OF(tacho_infringement) infringements;
    memory_arena arena;
} archive_facts;

/* `facts` starts as {0}, and must be freed in any case. Any thread may call this. */
tacho_status facts_gather(archive_facts *facts, tacho_file *file, const char *sha256,
                          tacho_trust *trust, tacho_error *error);
void facts_free(archive_facts *facts);

/* Within a transaction. Both remove what the index had under that hash or at that path. */
void facts_write(database *index, const archive_facts *facts);
void facts_erase(database *index, const tacho_archived_file *file);
/* Changes only the path of the file with that hash. */
void facts_move(database *index, const tacho_archived_file *file);

/* Whether the odometer went back, or further than that much driving can take a lorry. */
bool is_odometer_jump(int32_t before, int32_t after, int32_t driving_minutes);

/* An original's name ends with this much of its hash. */
#define NAME_HASH_LENGTH 12
/* After a reindex only its name still knows what an original's hash was. */
bool name_has_other_hash(const tacho_archived_file *file);

#endif
