/* Taking files out of what people send: zip, 7z, rar, tar, compressed files and e-mails, within
 * each other too. The limits are in docs/archive.md. */
#ifndef CONTAINER_CONTAINER_H
#define CONTAINER_CONTAINER_H

#include "base/buffer.h"

/* By its first bytes, or by its name where those are no download's. */
bool is_container(const char *name, tacho_bytes start);
bool path_is_container(const char *path);

/* Gets each file: its contents, which it may take over, or why it cannot be had. What cannot be a
 * download or a US log may come as its first bytes only. The name, such as "mail.eml: key.zip:
 * card.ddd", is only ever for showing. False ends the reading. */
typedef bool container_visitor(const char *name, byte_buffer *contents, const tacho_error *failure,
                               void *context);

/* The visitor hears something of every container, if only of itself. False if it ended the
 * reading. */
bool container_read_path(const char *path, container_visitor *visit, void *context);
bool container_read_bytes(const char *name, tacho_bytes bytes, container_visitor *visit,
                          void *context);

#endif
