#include "ddd/asn1_memory.h"

_Thread_local memory_arena *asn1_arena;

void *asn1_reallocate(void *old, size_t size)
{
    size_t *memory = arena_allocate(asn1_arena, sizeof(size_t) + size);
    if (memory == NULL) {
        return NULL;
    }
    memory[0] = size;
    if (old != NULL) {
        size_t old_size = ((const size_t *)old)[-1];
        memcpy(memory + 1, old, LEAST(old_size, size));
    }
    return memory + 1;
}
