/* Downloads that came through mail or a web service as base64 text. */
#ifndef DDD_BASE64_H
#define DDD_BASE64_H

#include "base/buffer.h"

/* False if the bytes are not base64 text. `only_start`: they may end anywhere. */
bool base64_unwrap(tacho_bytes bytes, bool only_start, byte_buffer *unwrapped);

#endif
