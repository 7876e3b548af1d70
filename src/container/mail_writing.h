/* Writing a mail's header and body (RFC 5322, 2045 and 2047). */
#ifndef CONTAINER_MAIL_WRITING_H
#define CONTAINER_MAIL_WRITING_H

#include "base/buffer.h"

/* From, To, Subject, Date, Message-ID and MIME-Version. The addresses are written as they are, so
 * the caller has checked them. The subject may be any text. */
void mail_write_header(byte_buffer *mail, const char *from, const char *to, const char *subject);
/* The last field of a header, the empty line, and the body. */
void mail_write_base64(byte_buffer *mail, tacho_bytes body);
/* The same for UTF-8 text whose lines end in LF. */
void mail_write_text(byte_buffer *mail, const char *text);

#endif
