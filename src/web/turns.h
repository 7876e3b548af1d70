/* Requests that would do the same work take turns, so that the later find it in the cache. */
#ifndef WEB_TURNS_H
#define WEB_TURNS_H

#include "base/condition.h"

/* Starts as {0}. */
typedef struct work_turn {
    const char *work; /* NULL unless it is in the queue */
    struct work_turn *next;
} work_turn;

typedef struct turn_queue {
    thread_condition condition;
    work_turn *first;
} turn_queue;

void turns_init(turn_queue *queue);
void turns_destroy(turn_queue *queue);

/* Waits until fewer than `at_once` who came earlier are at that work. */
void turn_take(turn_queue *queue, work_turn *turn, const char *work, size_t at_once);
/* Does nothing if it was not taken. */
void turn_leave(turn_queue *queue, work_turn *turn);
/* Waits until nobody has a turn. */
void turns_await_quiet(turn_queue *queue);

#endif
