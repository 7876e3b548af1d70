/* Finding a unit's generation from the overviews that it refuses, and the reason to tell if it
 * refuses them all. */
#ifndef KWP_GENERATION_H
#define KWP_GENERATION_H

#include <tacho/file.h>

#include "kwp/frame.h"

/* Starts as {0}. */
typedef struct generation_search {
    bool has_version;
    uint8_t version_refusal; /* 0 if it came, or was ignored */
    bool may_be_newest;
    /* A refusal names no request, so a repeated one may have passed for the next. Both older
     * overviews are therefore asked for once more, each after a pause, before 31 is. */
    bool is_confirming;
    uint8_t reason;
} generation_search;

/* The generation whose overview to ask for first. */
tacho_generation generation_search_begin(generation_search *search);
/* The next after a refusal, or NONE. The code is 0 where the unit ignored the request. */
tacho_generation generation_search_next(generation_search *search, tacho_generation refused,
                                        uint8_t code);

#endif
