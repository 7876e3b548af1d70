/* The generated code is compiled with this header in front, so that what it decodes lives in an
 * arena and ends with it. */
#ifndef DDD_ASN1_MEMORY_H
#define DDD_ASN1_MEMORY_H

#include "base/arena.h"

/* The arena of the call that this thread is making into the generated code. */
extern _Thread_local memory_arena *asn1_arena;

/* An allocation that keeps its size in front of it. The generated code reallocates only what it
 * got from here: the pointers of a list. */
void *asn1_reallocate(void *old, size_t size);

#ifdef ASN1_GENERATED_CODE
#include <asn_internal.h>

#undef CALLOC
#undef MALLOC
#undef REALLOC
#undef FREEMEM
#define CALLOC(count, size) arena_allocate(asn1_arena, (size_t)(count) * (size))
#define MALLOC(size) arena_allocate(asn1_arena, size)
#define REALLOC(old, size) asn1_reallocate(old, size)
#define FREEMEM(memory) ((void)(memory))

/* Each field goes through one of these and half a dozen small functions below it. */
__attribute__((flatten)) per_type_decoder_f NativeInteger_decode_uper, OCTET_STRING_decode_uper;
#endif

#endif
