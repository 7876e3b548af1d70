/* Writing HTML so that text can only ever be text. */
#ifndef REPORT_HTML_H
#define REPORT_HTML_H

#include <tacho/trust.h>

#include "base/buffer.h"

/* Like printf, but each %s is escaped, and NULL is nothing. Markup can come only from the format.
 * It knows %s, %d, %u, %zu and %%, without widths. */
void html(byte_buffer *out, const char *format, ...) PRINTF_LIKE(2);

/* Opens a table with these headings, separated by '|'. One that begins with '>' is of numbers. */
void html_open_table(byte_buffer *out, const char *headings);
void html_close_table(byte_buffer *out);
void html_verdict(byte_buffer *out, tacho_verdict verdict);

/* The style sheet of reports, which the office page shares. */
extern const char asset_report_css[];

#endif
