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
void spool_close(input_spool *spool);

/* Gives back the memory of what has been read from any view. It is fetched again if need be. */
void spools_shed_memory(void);

#endif
