#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include <tacho/base.h>

/* A moment on a clock that never jumps, or a span of it. */
typedef int64_t microseconds;

#define MILLISECONDS(count) ((microseconds)(count)*1000)
#define SECONDS(count) ((microseconds)(count)*1000000)

microseconds clock_monotonic(void);
tacho_time clock_utc(void);
/* Returns early on a signal. */
void clock_sleep(microseconds span);

#endif
