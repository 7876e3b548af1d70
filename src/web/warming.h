/* Working out findings in the background after the archive has changed, before anyone asks. */
#ifndef WEB_WARMING_H
#define WEB_WARMING_H

#include "web/office.h"
#include "web/turns.h"

typedef struct cache_warmer {
    const office_options *options;
    turn_queue *pages; /* it gives way to them */
    bool has_thread;
    thread_handle thread;
    thread_lock lock; /* over what follows */
    uint64_t seen;    /* what the archive looked like when the last round began */
    bool is_running;
    bool is_stopped;
} cache_warmer;

void warmer_init(cache_warmer *warmer, const office_options *options, turn_queue *pages);
/* Begins a round if the archive has accounts and has changed. */
void warmer_tend(cache_warmer *warmer);
/* Whether a round is running, or about to. */
bool warmer_is_behind(cache_warmer *warmer);
void warmer_end(cache_warmer *warmer);

#endif
