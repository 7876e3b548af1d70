/* Waiting, under a lock, until another thread has changed something. */
#ifndef BASE_CONDITION_H
#define BASE_CONDITION_H

#include "base/threads.h"

typedef struct thread_condition {
    thread_lock lock;
    pthread_cond_t changed;
} thread_condition;

static inline void condition_init(thread_condition *condition)
{
    lock_init(&condition->lock);
    pthread_cond_init(&condition->changed, NULL);
}

/* With the lock held, in a loop that looks again. */
static inline void condition_wait(thread_condition *condition)
{
    pthread_cond_wait(&condition->changed, &condition->lock);
}

static inline void condition_announce(thread_condition *condition)
{
    pthread_cond_broadcast(&condition->changed);
}

static inline void condition_destroy(thread_condition *condition)
{
    pthread_cond_destroy(&condition->changed);
    lock_destroy(&condition->lock);
}

#endif
