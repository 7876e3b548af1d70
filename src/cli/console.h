/* Results go to standard output and messages to standard error. Text passes here, so that no
 * control character from a file or a name reaches a terminal. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include <tacho/trust.h>

#include "cli/command.h"

/* A line on standard error. */
void say(const char *format, ...) PRINTF_LIKE(1);
/* Says the error and gives the exit status that goes with it. */
exit_status fail(const tacho_error *error);

static inline exit_status conclude(tacho_status status, const tacho_error *error)
{
    return status == TACHO_OK ? EXIT_DONE : fail(error);
}

void print_text(const char *format, ...) PRINTF_LIKE(1);
void print_line(const char *format, ...) PRINTF_LIKE(1);
/* The text, then spaces up to `width` characters. */
void print_padded(const char *text, size_t width);
/* Writes what is already safe, and frees the buffer. */
exit_status print_buffer(byte_buffer *buffer);

bool prints_colour(void);
#define VERDICT_WIDTH 12
void print_verdict(tacho_verdict verdict, size_t width);

/* One line of progress that rewrites itself, shown only on a terminal. Below 0 there is no bar. */
void progress_show(double fraction, const char *format, ...) PRINTF_LIKE(2);
void progress_clear(void);

/* From now on Ctrl-C only sets a flag; a second one ends the program. */
void catch_interrupts(void);
bool interrupted(void);

#endif
