/* By when each request must have arrived. The HTTP library's own time-out starts again with every
 * byte, so it does not stop a trickle. */
#ifndef WEB_DEADLINES_H
#define WEB_DEADLINES_H

#include "base/clock.h"
#include "base/threads.h"

#define MOST_CONNECTIONS 128

typedef struct awaited_request {
    const void *connection; /* NULL for a free place */
    intptr_t socket;
    microseconds deadline;
} awaited_request;

/* Starts as {0}, with its lock initialised. */
typedef struct request_deadlines {
    thread_lock lock;
    awaited_request awaited[MOST_CONNECTIONS];
} request_deadlines;

void deadline_set(request_deadlines *all, const void *connection, intptr_t socket,
                  microseconds span);
/* By the time that these bytes of a body may take on a slow line. */
void deadline_extend(request_deadlines *all, const void *connection, size_t bytes);
void deadline_lift(request_deadlines *all, const void *connection);
/* Hangs up on those that are late. */
void deadlines_enforce(request_deadlines *all);

#endif
