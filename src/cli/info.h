#ifndef CLI_INFO_H
#define CLI_INFO_H

#include "cli/inputs.h"

/* A download as a clerk would read it. */
void print_summary(const opened_file *opened);
/* A bar for each of its days from `since` on. */
tacho_status print_days(tacho_file *file, tacho_verdict verdict, tacho_time since,
                        tacho_error *error);

#endif
