#include "base/clock.h"

#include <time.h>

microseconds clock_monotonic(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return SECONDS(now.tv_sec) + now.tv_nsec / 1000;
}

tacho_time clock_utc(void)
{
    return time(NULL);
}

void clock_sleep(microseconds span)
{
    if (span > 0) {
        struct timespec wait = {span / SECONDS(1), span % SECONDS(1) * 1000};
        nanosleep(&wait, NULL);
    }
}
