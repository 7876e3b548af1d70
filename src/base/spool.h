/* Input that is too large to hold: it goes to a file without a name, and is read as if in memory.
 */
#ifndef BASE_SPOOL_H
#define BASE_SPOOL_H

#include "base/buffer.h"

typedef struct input_spool input_spool;

/* On the disk of that folder if it can be, since the temporary folder may be memory too. */
tacho_status spool_open(const char *folder, input_spool **spool, tacho_error *error);
tacho_status spool_append(input_spool *spool, tacho_bytes bytes, tacho_error *error);
/* Ends the writing. The view is only lent, and must not be changed or freed. */
tacho_status spool_view(input_spool *spool, byte_buffer *view, tacho_error *error);
/* Gives back the memory of what has been read, which is fetched again if need be. Another thread
 * may be reading. */
void spool_shed_memory(const input_spool *spool);
void spool_close(input_spool *spool);

#endif
