/* What the simulator's commands share. */
#ifndef CLI_SIM_H
#define CLI_SIM_H

#include "cli/inputs.h"
#include "sim/story.h"

#define GENERATION_OPTION                                                                          \
    OPTION("generation", "2.2|2.1|1", "of the invented equipment (default: 2.2)")
#define NUMBER_OPTION OPTION("number", "N", "which invented driver and lorry (default: 1)")
#define TODAY_OPTION OPTION("today", "DAY", "take this day for today")
#define ROOTS_OPTION OPTION("roots", "DIR", "write the test roots here, for --trust")

/* The story that --number, --generation and --today ask for. */
story story_from(const arguments *given);
/* Opens the operand, which must be of that sort, or else invents a file. Honours --roots. */
exit_status open_served_file(const arguments *given, const story *told, tacho_kind kind,
                             tacho_file **file);
/* Puts a retouched copy, which it takes over, in the place of an invented file. */
exit_status serve_instead(const arguments *given, const char *option, byte_buffer *retouched,
                          tacho_file **file);
/* For -o: stores the file instead of serving it. */
exit_status store_served_file(const arguments *given, const tacho_file *file);

#endif
