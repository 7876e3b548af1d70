/* A moment to the second, as a person types it. */
#ifndef TEXT_TYPED_INSTANT_H
#define TEXT_TYPED_INSTANT_H

#include "base/error.h"

/* Such as "2026-10-30 14:05:09", in `zone` unless it has Z or an offset. Anything that could mean
 * two moments is TACHO_ERROR_ARGUMENT. */
tacho_status instant_parse(const char *text, const tacho_zone *zone, tacho_time *instant,
                           tacho_error *error);

#endif
