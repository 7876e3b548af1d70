/* Running the built program, and others, as a user would. */
#ifndef SUPPORT_PROCESS_H
#define SUPPORT_PROCESS_H

#include <signal.h>

#include "support/support.h"

typedef struct process {
    pid_t id;
    const char *out_path;
    const char *err_path;
} process;

typedef struct outcome {
    int status; /* the exit status, or minus the signal */
    const char *out;
    const char *err;
} outcome;

const char *tacho_program(void);
const char *serial_shim(void);

/* It runs in the scratch folder, and is killed if the test ends first. */
process start_process(const char *const *words);
outcome finish_process(process running);
outcome stop_process(process running, int signal_number);
/* Waits until the file exists and holds the text. */
void await_text(const char *path, const char *part);

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define start_tacho(...) start_process(WORDS(tacho_program(), __VA_ARGS__))
#define run_tacho(...) finish_process(start_tacho(__VA_ARGS__))
#define run_program(...) finish_process(start_process(WORDS(__VA_ARGS__)))

/* The outcome, if its status is the expected one. */
outcome expect_status(int status, outcome ended);

/* Starts `tacho sim vu` with these further words, on the port "unit" in the scratch folder. */
#define start_unit(...) await_unit(start_tacho("sim", "vu", "--link", scratch("unit"), __VA_ARGS__))
process await_unit(process running);

#endif
