#include "base/arena.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    FIRST_CHUNK_SIZE = 4096,
    LARGEST_CHUNK_SIZE = 65536
};

struct arena_chunk {
    struct arena_chunk *previous;
    size_t size;
    uint64_t memory[];
};

bool arena_grow(memory_arena *arena, size_t size)
{
    size_t usual = arena->chunks == NULL ? FIRST_CHUNK_SIZE
                                         : LEAST(arena->chunks->size * 2, LARGEST_CHUNK_SIZE);
    size_t chunk_size = MOST(usual, size + 16);
    struct arena_chunk *chunk = size > SIZE_MAX / 2 ? NULL : calloc(1, sizeof *chunk + chunk_size);
    if (chunk == NULL) {
        arena->failed = true;
        return false;
    }
    chunk->previous = arena->chunks;
    chunk->size = chunk_size;
    arena->chunks = chunk;
    arena->next = (uint8_t *)chunk->memory;
    arena->left = chunk_size;
    return true;
}

tacho_bytes arena_copy(memory_arena *arena, tacho_bytes bytes)
{
    uint8_t *copy = arena_allocate(arena, bytes.size + 1);
    if (copy == NULL) {
        return NO_BYTES;
    }
    if (bytes.size > 0) {
        memcpy(copy, bytes.data, bytes.size);
    }
    return (tacho_bytes){copy, bytes.size};
}

const char *arena_text(memory_arena *arena, const char *text)
{
    tacho_bytes copy = arena_copy(arena, bytes_of_text(text));
    return copy.data == NULL ? "" : (const char *)copy.data;
}

const char *arena_printf(memory_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = length < 0 ? NULL : arena_allocate(arena, (size_t)length + 1);
    if (text == NULL) {
        return "";
    }
    va_start(arguments, format);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}

void arena_free(memory_arena *arena)
{
    while (arena->chunks != NULL) {
        struct arena_chunk *previous = arena->chunks->previous;
        free(arena->chunks);
        arena->chunks = previous;
    }
    *arena = (memory_arena){0};
}
