/* Texts that people type into the office's forms. */
#ifndef OFFICE_TYPED_TEXT_H
#define OFFICE_TYPED_TEXT_H

#include "base/buffer.h"

/* Appends it as one line, with a single space for each run of blanks and line breaks, and none at
 * its ends. NULL is empty. TACHO_ERROR_ARGUMENT: it is not UTF-8, or has more than `longest`
 * characters. */
tacho_status typed_line(const char *typed, size_t longest, byte_buffer *line, tacho_error *error);

#endif
