/* What the reader of one container is given: its source, its limits, and where its files go. */
#ifndef CONTAINER_READING_H
#define CONTAINER_READING_H

#include <tacho/file.h>

#include "base/buffer.h"

enum {
    MOST_DEPTH = 8,
    MOST_ENTRIES = 100000,
    /* A nearly new card shrinks about thirtyfold. */
    MOST_EXPANSION = 100
};

#define FREE_EXPANSION ((uint64_t)TACHO_FILE_SIZE_LIMIT)
#define UNPACK_IT_YOURSELF "open it with the program that made it, and add the files in it"

/* Shared by a container and all within it. */
typedef struct container_budget {
    uint64_t outer_size;
    uint64_t expanded;
    uint64_t excess; /* beyond MOST_EXPANSION, of each container against its own bytes */
    size_t entries;
    size_t oversized_entries;
    bool is_spent;
} container_budget;

typedef struct container_reading container_reading;

/* A file in a container. `own` is the buffer behind `bytes`, if that may be taken over. */
typedef struct container_entry {
    const char *name;
    tacho_bytes bytes;
    byte_buffer *own;
    const tacho_error *failure;
} container_entry;

struct container_reading {
    const char *name;
    const char *path; /* or NULL, and `bytes` hold it */
    tacho_bytes bytes;
    uint64_t size;
    unsigned depth; /* 1 for the outermost */
    container_budget *budget;
    /* Whether a file that begins so is worth unpacking whole. */
    bool (*wants)(const char *name, tacho_bytes start);
    /* False once nothing more is to be read. */
    bool (*take)(container_reading *reading, container_entry entry);
    size_t taken;
    void *context;
};

/* Counts a file or folder. False once there are too many. */
static inline bool budget_admit_entry(container_budget *budget)
{
    budget->is_spent |= ++budget->entries > MOST_ENTRIES;
    return !budget->is_spent;
}

#endif
