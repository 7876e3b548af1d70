#ifndef CLI_INFO_H
#define CLI_INFO_H

#include "cli/inputs.h"

/* A download as a clerk would read it. */
void print_summary(const opened_file *opened);

#endif
