/* Files on their way into the archive. Each is read, hashed, verified and staged on any core. Then
 * a batch at a time is made durable, moved into place and indexed, and only then reported. So a
 * crash leaves at most staged files, which the next intake clears, and whole originals without
 * their rows, which it adopts. */
#ifndef ARCHIVE_INTAKE_H
#define ARCHIVE_INTAKE_H

#include "archive/facts.h"
#include "base/clock.h"
#include "base/threads.h"

typedef struct intake_item {
    const char *source;
    bool is_path; /* or else `bytes` hold it */
    size_t number;
    byte_buffer bytes;
    tacho_intake outcome;
    tacho_error failure;
    archive_facts facts;
    bool is_staged;
    bool needs_row;
    bool row_stands; /* but for its path */
    bool was_known;  /* to the index, when it was examined */
} intake_item;

static inline bool item_is_filed(const intake_item *item)
{
    return item->outcome == TACHO_ADDED || item->outcome == TACHO_DUPLICATE;
}

/* Whether the fault is the archive's or the system's, and not the source's. */
static inline bool item_ends_intake(const intake_item *item)
{
    return item->failure.status == TACHO_ERROR_OUTPUT || item->failure.status == TACHO_ERROR_SYSTEM;
}

typedef struct intake {
    tacho_archive *archive;
    bool rebuilding; /* the sources are the archive's own originals */
    tacho_intake_visitor *visit;
    void *context;
    int lock;
    thread_lock index_lock;
    pipeline *line;
    size_t submitted;
    LIST_OF(intake_item *) batch;
    microseconds batch_began;
    tacho_error failure;
} intake;

/* Takes the archive's lock. On success intake_end must follow. */
tacho_status intake_begin(intake *work, tacho_error *error);
/* False once the intake has failed or been stopped. The second takes the bytes over. */
bool intake_path(intake *work, const char *path, const tacho_error *failure);
bool intake_bytes(intake *work, const char *name, byte_buffer *bytes, const tacho_error *failure);
/* Finishes what is under way, and leaves the lock held. */
tacho_status intake_finish(intake *work, tacho_error *error);
void intake_end(intake *work);

/* Between intake.c and intake_commit.c. */
path_text staged_path(const intake *work, const intake_item *item);
void intake_commit(intake *work);
void intake_item_free(intake_item *item);

#endif
