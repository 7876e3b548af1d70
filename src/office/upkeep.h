/* Checking, backing up, reindexing and pruning on a thread of their own. A process does one of
 * these at a time, and stops it before it ends. */
#ifndef OFFICE_UPKEEP_H
#define OFFICE_UPKEEP_H

#include "archive/archive.h"

typedef enum upkeep_job {
    UPKEEP_CHECK,
    UPKEEP_BACKUP, /* to the company's folder */
    UPKEEP_REINDEX,
    UPKEEP_PRUNE,
    UPKEEP_JOB_COUNT
} upkeep_job;

typedef enum upkeep_stage {
    UPKEEP_IDLE,
    UPKEEP_RUNNING,
    UPKEEP_DONE,
    UPKEEP_STOPPED,
    UPKEEP_FAILED
} upkeep_stage;

enum {
    KEPT_PROBLEMS = 40
};

typedef struct upkeep_report {
    upkeep_job job;
    upkeep_stage stage;
    size_t done;
    size_t total; /* of files; an estimate */
    tacho_time ended;
    tacho_error failure;
    size_t problem_count;
    char problems[KEPT_PROBLEMS][400]; /* the first, in the language of whoever started it */
} upkeep_report;

/* TACHO_ERROR_ARGUMENT: one is running, or a backup has no folder. */
tacho_status upkeep_start(upkeep_job job, const char *folder, const tacho_trust *trust,
                          tacho_error *error);
/* It ends soon after, but for a prune, which runs to its end. */
void upkeep_stop(void);
/* On the running or the latest one. */
upkeep_report upkeep_look(void);

#endif
