/* `tacho serve --accounts` for the benchmark, and requests to it. */
#ifndef BENCH_OFFICE_SERVER_H
#define BENCH_OFFICE_SERVER_H

#include <tacho/base.h>

void start_server(const char *archive);
void stop_server(void);
double server_peak_megabytes(void);

typedef struct fetched {
    char start[1024];
    double megabytes;
    double milliseconds;
} fetched;

/* With a `body` it is a POST. */
fetched fetch(const char *target, const char *cookie, tacho_bytes body, int expected);

#endif
