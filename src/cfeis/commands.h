/* The four commands of cfeis. */
#ifndef CFEIS_COMMANDS_H
#define CFEIS_COMMANDS_H

#include "base/error.h"

/* As tacho's, in docs/formats.md. Of several files, the highest counts. */
typedef enum cfeis_exit {
    CFEIS_EXIT_DONE = 0,
    CFEIS_EXIT_FINDING = 1,
    CFEIS_EXIT_USAGE = 2,
    CFEIS_EXIT_FILE = 3
} cfeis_exit;

typedef struct cfeis_request {
    bool json;
    const char *csv_record;
    const char *output;
    char *const *operands;
    size_t count;
} cfeis_request;

cfeis_exit cfeis_run_check(const cfeis_request *request);
cfeis_exit cfeis_run_decode(const cfeis_request *request);
cfeis_exit cfeis_run_encode(const cfeis_request *request);
cfeis_exit cfeis_run_layout(const cfeis_request *request);

/* A line on standard error, safe for a terminal. */
void cfeis_say(const char *format, ...) PRINTF_LIKE(1);

#endif
