/* Many small allocations that end together. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/bytes.h"
#include "base/error.h"

/* Starts as {0}. `failed` is set once an allocation has returned NULL. */
typedef struct memory_arena {
    struct arena_chunk *chunks;
    uint8_t *next;
    size_t left;
    bool failed;
} memory_arena;

bool arena_grow(memory_arena *arena, size_t size);

/* Zeroed memory, aligned for any number or pointer. */
static inline void *arena_allocate(memory_arena *arena, size_t size)
{
    size_t rounded = (size + 7) & ~(size_t)7;
    if ((rounded >= arena->left || rounded < size) && !arena_grow(arena, size)) {
        return NULL;
    }
    void *memory = arena->next;
    arena->next += rounded;
    arena->left -= rounded;
    return memory;
}

/* These yield an empty result when memory runs out. */
tacho_bytes arena_copy(memory_arena *arena, tacho_bytes bytes);
const char *arena_text(memory_arena *arena, const char *text);
const char *arena_printf(memory_arena *arena, const char *format, ...) PRINTF_LIKE(2);

void arena_free(memory_arena *arena);

#endif
